/* Tasks on several threads end as a loop would. */
#include "index/base/parallel.h"

#include "tests/support/test.h"

enum { TASKS = 200 };

typedef struct chores {
    size_t runs[TASKS];
    bool fails[TASKS];
} chores;

static bool do_chore(void *context, size_t number, pdx_error *failure) {
    chores *all = context;
    all->runs[number]++;
    return !all->fails[number] || pdx_fail(failure, PDX_IO, "task %zu.", number);
}

TEST(each_task_before_the_first_failure_runs_once_and_that_failure_is_told) {
    for (size_t round = 0; round < 200; round++) {
        chores all = {0};
        size_t count = random_below(TASKS + 1);
        size_t first = round % 3 ? random_below(count + 1) : count;
        for (size_t i = first; i < count; i++)
            all.fails[i] = i == first || random_below(2);
        if (first < count)
            assert_fails(pdx_run_tasks(do_chore, &all, count, round % 2, &error), PDX_IO,
                         format("task %zu.", first));
        else
            assert_ok(pdx_run_tasks(do_chore, &all, count, round % 2, &error));
        for (size_t i = 0; i < TASKS; i++)
            assert_in_range(all.runs[i], i <= first && i < count, i < count);
    }
}

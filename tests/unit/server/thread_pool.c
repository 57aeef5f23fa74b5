/* The order in which a worker gives turns. */
#include "server/exec/thread_pool.h"

#include <stdatomic.h>

#include "index/base/clock.h"
#include "tests/support/test.h"

typedef struct task {
    pdx_job job;
    char letter;
} task;

static char order[64];
static size_t turns;
static atomic_bool has_begun, may_go_on;

/* '-' holds the worker while the others are submitted. An 'E' takes a whole turn. */
static bool run(pdx_job *job, uint64_t until) {
    char letter = PDX_OWNER(job, task, job)->letter;
    has_begun = true;
    until += PDX_MILLISECOND;
    while (!may_go_on || (letter == 'E' && pdx_now() < until))
        pdx_sleep(PDX_MILLISECOND / 10);
    order[turns++] = letter;
    return true;
}

static void done(pdx_job *job) {
    (void)job;
}

/* An 'e' or an 'E' may be short. */
static const char *order_of(const char *letters) {
    task tasks[sizeof order];
    pdx_pool pool;
    memset(order, 0, sizeof order);
    turns = 0;
    has_begun = may_go_on = false;
    assert_ok(pdx_pool_start(&pool, 1, &error));
    for (size_t i = 0; letters[i]; i++) {
        tasks[i] = (task){{.run = run, .done = done, .may_be_short = pdx_upper(letters[i]) == 'E'},
                          letters[i]};
        pdx_pool_submit(&pool, &tasks[i].job);
        while (!has_begun)
            pdx_sleep(PDX_MILLISECOND / 10);
    }
    may_go_on = true;
    pdx_pool_stop(&pool);
    return order;
}

TEST(a_cheap_query_overtakes_heavy_ones_and_does_not_starve_them) {
    assert_string_equal(order_of("-hhhhhhhhe"), "-ehhhhhhhh");
    assert_string_equal(order_of("-hhEEEE"), "-EhEhEE");
}

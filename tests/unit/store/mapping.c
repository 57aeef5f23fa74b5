/* Faults inside a guard, at a known instruction. */
#include "index/store/mapping.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/test.h"

enum { SIZE = 1 << 18, CAUGHT = 40, PASSED, PASSED_ON };

typedef struct plan {
    bool cuts;
    bool strays; /* reads memory that is not the file's, as a changed offset would */
    const volatile char *place;
} plan;

static bool read_after_harm(void *context, pdx_error *failure) {
    const plan *harm = context;
    (void)failure;
    return (!harm->cuts || truncate("file", 10) == 0) && *harm->place == 'x';
}

static void on_other_fault(int number) {
    (void)number;
    _exit(PASSED_ON);
}

/* In a child, because cmocka has handlers of its own for these signals. */
static int outcome_of(plan harm) {
    int status;
    write_text("file", repeat("x", SIZE));
    pid_t child = fork();
    if (child == 0) {
        pdx_mapping mapping = {0};
        struct stat file;
        int fd = open("file", O_RDONLY | O_CLOEXEC);
        signal(SIGSEGV, on_other_fault);
        if (fstat(fd, &file) != 0 || !pdx_mapping_open(&mapping, fd, &file, &error))
            _exit(1);
        harm.place = harm.strays ? mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                                 : mapping.bytes + SIZE - 1;
        if (pdx_mapping_guard(&mapping, read_after_harm, &harm, &error))
            _exit(PASSED);
        _exit(error.status == PDX_DAMAGED && !pdx_mapping_is_intact(&mapping) ? CAUGHT : 1);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

TEST(a_fault_becomes_an_error_only_if_the_file_has_changed) {
    assert_int_equal(outcome_of((plan){.cuts = false}), PASSED);
    assert_int_equal(outcome_of((plan){.cuts = true}), CAUGHT);
    assert_int_equal(outcome_of((plan){.cuts = true, .strays = true}), CAUGHT);
    assert_int_equal(outcome_of((plan){.strays = true}), PASSED_ON);
}

/* A build that is killed at any point, or finds the disk full at any, leaves the old index whole.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/sample_inputs.h"
#include "tests/support/test.h"

#define OLD "the old index"

static const char *const kinds[] = {"mem", "st", "paths", "join", "lcp"};

/* This program has its own versions of the calls that need room on the disk. */
static struct {
    bool lacks_nameless_files;
    size_t calls_left; /* that succeed, plus 1; 0 for all */
} disk;

static bool is_full(void) {
    if (disk.calls_left != 1) {
        disk.calls_left -= disk.calls_left > 0;
        return false;
    }
    errno = ENOSPC;
    return true;
}

int open(const char *path, int flags, ...) {
    bool nameless = (flags & O_TMPFILE) == O_TMPFILE;
    if (nameless && disk.lacks_nameless_files) {
        errno = EOPNOTSUPP;
        return -1;
    }
    return (nameless || flags & O_CREAT) && is_full()
               ? -1
               : (int)syscall(SYS_openat, AT_FDCWD, path, flags, 0600);
}

/* The last one that succeeds is short. */
ssize_t write(int file, const void *bytes, size_t size) {
    return is_full() ? -1
                     : syscall(SYS_write, file, bytes, size - (disk.calls_left == 1) * size / 2);
}

int fsync(int file) {
    (void)file;
    return is_full() ? -1 : 0;
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    return is_full() ? -1 : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int rename(const char *from, const char *to) {
    return is_full() ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

/* Starts a build over the old index, in a process that has stopped itself if it is `traced`. */
static pid_t start_build(const sample *which, bool compress, size_t calls_left, bool traced) {
    write_text("x.pdx", OLD);
    write_text("errors", "");
    pid_t child = fork();
    require(child >= 0, "cannot fork");
    if (child > 0)
        return child;
    dup2(open("errors", O_WRONLY), STDERR_FILENO);
    disk.calls_left = calls_left;
    if (traced && (ptrace(PTRACE_TRACEME, 0, NULL, NULL) != 0 || raise(SIGSTOP) != 0))
        _exit(126);
    _exit((int)sample_build(which, compress ? "-o x.pdx" : "--no-compress -o x.pdx"));
}

static int wait_for(pid_t child) {
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static size_t remove_temporary_files(void) {
    glob_t found = {0};
    size_t count = glob(".pathdex-*.tmp", 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; i < count; i++)
        unlink(found.gl_pathv[i]);
    globfree(&found);
    return count;
}

/* Files change only in system calls, so a kill before each of them is a kill at any point. */
static void kill_everywhere(const sample *which, bool compress, pdx_span new) {
    size_t files = count_files();
    size_t kills = 0;
    for (;; kills++) {
        pid_t child = start_build(which, compress, 0, true);
        int status = wait_for(child);
        require(WIFSTOPPED(status), "this machine does not let a process trace its child");
        /* It stops at the start and at the end of each call. */
        for (size_t stops = 0; stops <= 2 * kills && WIFSTOPPED(status); stops++) {
            assert_int_equal(ptrace(PTRACE_SYSCALL, child, NULL, NULL), 0);
            status = wait_for(child);
        }
        if (!WIFSTOPPED(status)) {
            assert_true(status == 0 && pdx_span_equal(read_file("x.pdx"), new));
            break;
        }
        kill(child, SIGKILL);
        assert_int_equal(wait_for(child), SIGKILL);
        pdx_span file = read_file("x.pdx");
        /* Each run for itself: the heap that it inherits changes how many calls it makes. */
        bool replaced = !pdx_span_is(file, OLD);
        assert_true(!replaced || pdx_span_equal(file, new));
        assert_in_range(remove_temporary_files(), 0, !replaced);
        assert_int_equal(count_files(), files);
    }
    assert_true(kills > 10);
}

static void fill_the_disk_everywhere(const sample *which, bool compress, pdx_span new) {
    size_t files = count_files();
    size_t calls = 0;
    for (int status; (status = wait_for(start_build(which, compress, ++calls, false))) != 0;) {
        assert_true(WIFEXITED(status) && WEXITSTATUS(status) == CLI_FAILED);
        assert_string_equal(read_file("errors").data,
                            "pathdex: cannot write x.pdx: No space left on device\n");
        assert_string_equal(read_file("x.pdx").data, OLD);
        assert_int_equal(count_files(), files);
    }
    assert_true(calls > 10 && pdx_span_equal(read_file("x.pdx"), new));
}

/* Over the kinds, each pairing of compression and file system comes up. */
static void try_builds(void (*with_faults)(const sample *, bool compress, pdx_span new)) {
    for (size_t i = 0; i < PDX_COUNT(kinds); i++) {
        const sample *which = first_sample(kinds[i]);
        bool compress = i % 2;
        disk.lacks_nameless_files = i / 2 % 2;
        sample_write_own(which);
        assert_int_equal(wait_for(start_build(which, compress, 0, false)), 0);
        with_faults(which, compress, read_file("x.pdx"));
    }
}

TEST(killed_before_each_system_call) {
    try_builds(kill_everywhere);
}

TEST(out_of_disk_at_each_call_that_needs_room) {
    try_builds(fill_the_disk_everywhere);
}

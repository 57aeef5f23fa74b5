#include "tests/support/programs.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xxhash.h>

#include "index/base/clock.h"

/* Only so that a hang ends: no test measures time. */
#define PATIENCE (120 * PDX_SECOND)

static void kill_if_running(void *context) {
    const process *running = context;
    if (running->pid > 0) {
        kill(-running->pid, SIGKILL);
        waitpid(running->pid, NULL, 0);
    }
}

static void redirect(int fd, const char *path, int flags) {
    int opened = open(path, flags, 0600);
    if (opened < 0 || dup2(opened, fd) < 0)
        _exit(126);
    close(opened);
}

static const char *programs_folder(void) {
    const char *folder = getenv("PATHDEX_BIN");
    return from_start(folder ? folder : "build");
}

process *start(const char *command) {
    static unsigned serial;
    const char *script = format("PATH='%s':$PATH; %s", programs_folder(), command);
    process *running = keep(calloc(1, sizeof *running));
    running->out_path = write_text(format("%u.out", ++serial), "");
    running->err_path = write_text(format("%u.err", serial), "");
    running->pid = fork();
    require(running->pid >= 0, "cannot fork");
    setpgid(running->pid, running->pid);
    if (running->pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        signal(SIGPIPE, SIG_DFL);
        redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
        redirect(STDOUT_FILENO, running->out_path, O_WRONLY);
        redirect(STDERR_FILENO, running->err_path, O_WRONLY);
        execl("/bin/sh", "sh", "-c", script, (char *)NULL);
        _exit(127);
    }
    at_end(kill_if_running, running);
    return running;
}

static bool has_ended(process *running) {
    int status;
    if (running->pid > 0 && waitpid(running->pid, &status, WNOHANG) == running->pid) {
        running->pid = 0;
        running->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return running->pid == 0;
}

process *finish(process *running) {
    for (uint64_t deadline = pdx_now() + PATIENCE; !has_ended(running); pdx_sleep(PDX_MILLISECOND))
        require(pdx_now() < deadline, "a process hangs: %s", read_file(running->err_path).data);
    running->out = read_file(running->out_path).data;
    running->err = read_file(running->err_path).data;
    unlink(running->out_path);
    unlink(running->err_path);
    return running;
}

const char *output_of(const process *ended) {
    require(ended->status == 0 && !ended->err[0], "status %d: %s", ended->status, ended->err);
    return ended->out;
}

void assert_ended(const process *ended, int status, const char *part) {
    require(ended->status == status, "status %d, not %d: %s", ended->status, status, ended->err);
    assert_has(ended->err, part);
    require(!strstr(ended->err, "Sanitizer") && !strstr(ended->err, "runtime error"), "%s",
            ended->err);
}

const char *await_log(process *running, const char *part) {
    for (uint64_t deadline = pdx_now() + PATIENCE;; pdx_sleep(2 * PDX_MILLISECOND)) {
        bool ended = has_ended(running);
        const char *log = read_file(running->err_path).data;
        const char *found = strstr(log, part);
        if (found && strchr(found, '\n'))
            return found + strlen(part);
        require(!ended && pdx_now() < deadline, "'%s' does not come in: %s", part, log);
    }
}

process *launch_daemon(const char *arguments) {
    process *daemon = start(format("exec pathdexd --listen 127.0.0.1:0 %s", arguments));
    const char *address = await_log(daemon, "listening on ");
    daemon->address = format("%.*s", (int)strcspn(address, "\n"), address);
    return daemon;
}

process *start_daemon(const char *arguments) {
    process *daemon = launch_daemon(arguments);
    await_log(daemon, "ready");
    return daemon;
}

void stop_daemon(process *daemon) {
    require(daemon->pid > 0 && kill(daemon->pid, SIGTERM) == 0, "the daemon is gone");
    assert_ended(finish(daemon), 0, "stopping on SIGTERM");
}

void build_index(const char *name, const char *text) {
    output_of(run("pathdex build mem %s -o %s.pdx", write_text("input", text), name));
}

static const char *endless_graph(void) {
    return format("S\ta\tA\nS\tb\tA\nL\ta\t+\ta\t+\nL\ta\t+\tb\t+\nL\tb\t+\ta\t+\nL\tb\t+\tb\t+\n"
                  "S\tc\t%s\nS\td\t%s\n",
                  repeat("GC", 300000), repeat("GGC", 10000));
}

/* Dozens of tests need it, and under a sanitizer the build takes seconds. */
void build_endless_index(const char *flags) {
    const char *graph = endless_graph();
    const char *kept = format("%s/endless-%016" PRIx64 "%s.pdx", programs_folder(),
                              XXH3_64bits(graph, strlen(graph)), flags);
    output_of(run("[ '%s' -nt '%s/pathdex' ] || pathdex build mem %s %s -o '%s'; cp '%s' x.pdx",
                  kept, programs_folder(), write_text("input", graph), flags, kept, kept));
}

const char *no_flood(void) {
    return repeat("N", 500);
}

const char *endless_count(const char *earlier_items, const char *more_options) {
    return format("[\"x\", [%s\"%s\"], {\"count\": true, \"min_length\": 1%s}]", earlier_items,
                  repeat("GN", 30000), more_options);
}

void build_demo(void) {
    output_of(run("d='%s'; pathdex build mem $d/gene.xgfa -o gene.pdx && "
                  "pathdex build st $d/banana.txt -o banana.pdx && "
                  "pathdex build paths $d/glycans.tsv -o glycans.pdx && "
                  "pathdex build lcp $d/laugh.tsv -o laugh.pdx && "
                  "pathdex build join $d/taste.order $d/price.order -o fruit.pdx",
                  from_start("docs/demo")));
}

/* pathdex shell: scripts from a pipe, and a session through a pseudo-terminal. */
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "index/base/clock.h"
#include "index/base/file_io.h"
#include "protocol/methods.h"
#include "tests/support/daemon_control.h"
#include "tests/support/programs.h"

static process *script(const process *daemon, const char *lines) {
    return run("pathdex shell --server %s < %s", daemon->address, write_text("script", lines));
}

TEST(every_method_has_an_example_that_works) {
    build_demo();
    process *daemon = start_daemon(".");
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++) {
        const char *help = output_of(script(daemon, format("help %s", pdx_methods[i].name)));
        assert_has(help, format("Example: %s", pdx_methods[i].name));
        if (i == PDX_METHOD_AUTH)
            continue;
        const char *answer =
            output_of(script(daemon, format("mode table\n%s", strstr(help, "Example: ") + 9)));
        assert_has(answer, " ms)\n");
        require(i == PDX_METHOD_SLOWLOG || !strstr(answer, "(0 rows"), "%s", help);
    }
    stop_daemon(daemon);
}

TEST(words_become_items_and_options) {
    const char *const cases[][2] = {
        {"# a comment\n\nmem.find CCTGAAGCTTCATAGCGGAT --min-length 20",
         "0\t20\t>left>del>right\t44\t8\n"},
        {"mem find gene CCTGAAGCTTCATAGCGGAT TTT min_length=20 --count",
         "CCTGAAGCTTCATAGCGGAT\t1\nTTT\t0\n"},
        {"join.reach apple plum plum apple", "apple plum\ttrue\nplum apple\tfalse\n"},
        {"join.reach pear apple graphs=0", "true\n"},
        {"join.successors 3 --ids --count", "2\n"},
        {"st.contains 0 4 na  0 3 na", "0 4 na\ttrue\n0 3 na\tfalse\n"},
        {"st.locus banana x\nuse banana\nst.reach banana nan", "null\ntrue\n"},
        {"st.subpatterns nan 'an' --proper", "0\t1\n"},
        {"use fruit\nmode json\njoin.predecessors plum\nquit\nnonsense",
         "[[\"plum\",\"pear\",\"apple\"]]\n"},
        {"call join.ids fruit '[\"fig\", \"a b\"]'", "[2,null]\n"},
        {"lcp.matching_statistics ahx", "[1,2,0]\n"},
        {"mem gene TTCAGTCATAGC -l 12 --count", "1\n"},
        {"lcp ms ahx\nuse laugh\nms ah", "[1,2,0]\n[1,2]\n"},
        {"use fruit\nreach apple plum\nuse banana\nreach na ana", "true\nfalse\n"},
    };
    build_demo();
    process *daemon = start_daemon(".");
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(output_of(script(daemon, cases[i][0])), cases[i][1]);
    stop_daemon(daemon);
}

TEST(a_mistake_names_its_line_and_the_script_goes_on) {
    const char *const cases[][2] = {
        {"mem.fnid A", "line 2: there is no command 'mem.fnid'; did you mean mem.find?"},
        {"predecessors plum", "did you mean join.predecessors?"},
        {"zzzzzz", "'help' lists them"},
        {"use friut", "there is no index 'friut'; did you mean fruit?"},
        {"mem.find A min_lenght=3", "there is no option 'min_lenght'; did you mean min_length?"},
        {"mem.find A --mode", "--mode needs a value"},
        {"mem.find A mode=best", "bad_argument: mode must be one of"},
        {"join.reach fig", "join.reach takes pairs, and a word is missing"},
        {"join.reach 'fig plum", "word 2 has no closing quote"},
        {"join.ids fig page=1", "there is no option 'page'"},
        {"use absent.pdx", "absent.pdx: cannot open"},
        {"use", "usage: use INDEX"},
    };
    build_demo();
    process *daemon = start_daemon(".");
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        process *ended = script(daemon, format("ping\n%s\nping\n", cases[i][0]));
        assert_ended(ended, 1, cases[i][1]);
        assert_string_equal(ended->out, "pong\npong\n");
    }
    stop_daemon(daemon);
}

TEST(a_file_needs_no_daemon_and_its_names_stay_text) {
    write_text("g.tsv", "k=v\tnaïve 名\nk=v\t\"q\\\nk=v\t12\n");
    output_of(run("pathdex build join --separator tab g.tsv -o g.pdx"));
    write_text("script", "mode table\njoin.reach 'k=v' \"naïve 名\" 12 \"\\\"q\\\\\"\n");
    assert_has(output_of(run("pathdex shell g.pdx < script")),
               "query         reaches\n------------  -------\nk=v naïve 名  true\n12 \"q\\\\       "
               "false\n(2 rows, ");
    assert_string_equal(output_of(run("printf 'use g.pdx\\njoin.ids 12' | pathdex shell")), "3\n");
}

TEST(a_query_has_linkages_where_its_index_has) {
    write_text("g.tsv", "id\tglycan\nfour\tGal(b1-4)GlcNAc\nthree\tGal(b1-3)GlcNAc\n");
    output_of(run("pathdex build paths g.tsv --linkages -o with.pdx"));
    output_of(run("pathdex build paths g.tsv -o without.pdx"));
    process *daemon = start_daemon(".");
    assert_string_equal(output_of(script(daemon, "paths.trees with Gal(b1-4)GlcNAc")), "four\n");
    assert_string_equal(output_of(script(daemon, "use with\ntrees Gal(b1-3)GlcNAc\n"
                                                 "trees without Gal(b1-3)GlcNAc")),
                        "three\nfour\nthree\n");
    stop_daemon(daemon);
}

TEST(the_name_of_a_file_is_a_query_and_gets_a_note) {
    build_demo();
    write_text("reads.fa", ">r\nATGGCGTACCTGAAGCTTCAGG\n");
    assert_ended(run("echo find reads.fa | pathdex shell gene.pdx"), 0, "reads no files");
    assert_string_equal(output_of(run("echo find \\'reads.fa\\' | pathdex shell gene.pdx")), "");
}

TEST(hello_is_answered_while_the_daemon_loads) {
    build_index("x", ">chr\nGATTACA\n");
    int lease = hold_back("x.pdx");
    process *daemon = launch_daemon("x.pdx");
    assert_has(output_of(script(daemon, "hello")), "state\tloading\n");
    close(lease);
    assert_string_equal(script(daemon, "mem.find GATTACA min_length=7 --count")->out, "1\n");
    stop_daemon(daemon);
}

TEST(help_has_a_line_for_each_kind) {
    build_demo();
    assert_has(output_of(run("echo help | pathdex shell gene.pdx")),
               "reload\n  mem.find mem.haplotypes mem.sample mem.locate mem.align\n  st.reach ");
}

static void build_chain(size_t count) {
    output_of(
        run("seq %zu | sed s/^/v/ | pathdex build join --format ranking - -o chain.pdx", count));
}

TEST(a_script_gets_every_page_and_a_closed_pipe_is_quiet) {
    build_chain(50000);
    assert_string_equal(
        output_of(run("echo join.successors v1 | pathdex shell chain.pdx | sort -u | wc -l")),
        "50000\n");
    assert_int_equal(count_lines(output_of(
                         run("echo join.successors v1 | pathdex shell chain.pdx | head -n 1"))),
                     1);
}

typedef struct terminal {
    int keys;
    process *shell;
    pdx_buffer unread;
} terminal;

static void close_terminal(void *context) {
    terminal *open = context;
    close(open->keys);
    pdx_buffer_free(&open->unread);
}

/* Returns what came before the text, and leaves what follows it. */
static const char *await(terminal *open, const char *text) {
    const char *found;
    while (!(found = pdx_span_find(pdx_buffer_view(&open->unread), text))) {
        char bytes[4096];
        ssize_t size = poll(&(struct pollfd){open->keys, POLLIN, 0}, 1, 60000) == 1
                           ? read(open->keys, bytes, sizeof bytes)
                           : 0;
        require(size > 0, "no '%s' in '%.*s'", text, (int)open->unread.size, open->unread.data);
        pdx_buffer_append(&open->unread, bytes, (size_t)size);
    }
    const char *before = format("%.*s", (int)(found - open->unread.data), open->unread.data);
    pdx_buffer_drop(&open->unread, strlen(before) + strlen(text));
    /* A prompt comes just before the editor takes single keys. */
    for (struct termios mode;
         strstr(text, "> ") && tcgetattr(open->keys, &mode) == 0 && (mode.c_lflag & ICANON);)
        pdx_sleep(PDX_MILLISECOND);
    return before;
}

static const char *type(terminal *open, const char *keys, const char *awaited) {
    assert_true(pdx_write_fully(open->keys, keys, strlen(keys)));
    return await(open, awaited);
}

/* setsid makes it the controlling terminal, so that Ctrl-C is a signal. */
static terminal *open_terminal(const char *arguments) {
    terminal *open = keep(calloc(1, sizeof *open));
    int screen;
    assert_int_equal(openpty(&open->keys, &screen, NULL, NULL, &(struct winsize){12, 100, 0, 0}),
                     0);
    /* The shell must not hold these keys, so that closing them hangs it up. */
    assert_int_equal(fcntl(open->keys, F_SETFD, FD_CLOEXEC), 0);
    at_end(close_terminal, open);
    open->shell =
        start(format("TERM=dumb HOME=. exec setsid --ctty --wait pathdex shell %s <> %s >&0 2>&0",
                     arguments, ttyname(screen)));
    await(open, "Ctrl-D leaves");
    await(open, "> ");
    close(screen);
    return open;
}

static void leave(terminal *open) {
    assert_true(pdx_write_fully(open->keys, "\004", 1));
    if (finish(open->shell)->status != 0) {
        await(open, "pathdex: ");
        require(false, "status %d: %s", open->shell->status, await(open, "\n"));
    }
}

static void set_flow(const terminal *shown, int action) {
    int screen = open(ptsname(shown->keys), O_RDWR | O_NOCTTY);
    assert_true(screen >= 0 && tcflow(screen, action) == 0);
    close(screen);
}

/* The pauses let the shell get stuck in a write. If it is slower, the signals only come earlier. */
static void signal_while_stalled(terminal *open, const char *keys, int number, size_t times) {
    enum { PAUSE_MS = 50 };
    pid_t group = tcgetpgrp(open->keys);
    assert_true(group > 1);
    set_flow(open, TCOOFF);
    assert_true(pdx_write_fully(open->keys, keys, strlen(keys)));
    while (times-- > 0) {
        pdx_sleep(PAUSE_MS * PDX_MILLISECOND);
        assert_int_equal(kill(group, number), 0);
    }
    pdx_sleep(PAUSE_MS * PDX_MILLISECOND);
    set_flow(open, TCOON);
}

static void ping_and_leave(terminal *open) {
    assert_has(type(open, "ping\r", "chain> "), "pong");
    leave(open);
}

TEST(tab_completes_and_the_history_keeps_no_token) {
    build_demo();
    write_text("tokens", "query a-token-of-enough-letters\n");
    chmod("tokens", 0600);
    process *daemon = start_daemon("--token-file tokens .");
    terminal *open = open_terminal(format("--server %s", daemon->address));
    assert_has(type(open, "join.reach fig fig\r", "pathdex> "), "denied: ");
    type(open, "auht a-token-of-enough-letters\r", "pathdex> ");
    type(open, "auth\r", "Token: ");
    assert_null(strstr(type(open, "a-token-of-enough-letters\r", "role is query"), "letters"));
    await(open, "pathdex> ");
    type(open, "auth a-token-of-enough-letters\r", "pathdex> ");
    type(open, "us\tfr\t\r", "fruit> ");
    assert_has(type(open, "join.\t", "fruit> "), "join.successors");
    assert_has(type(open, "pre\tplum --cou\t\r", "(1 row, "), "count\r\n-----\r\n    3\r\n");
    await(open, "fruit> ");
    type(open, "mem.find mo\tsm\t", "smem ");
    type(open, "\003", "fruit> ");
    leave(open);
    open = open_terminal("fruit.pdx");
    assert_has(type(open, "\020\r", "(1 row, "), "    3\r\n");
    await(open, "fruit> ");
    leave(open);
    struct stat file;
    assert_true(stat(".pathdex_history", &file) == 0 && (file.st_mode & 077) == 0);
    assert_null(strstr(read_file(".pathdex_history").data, "letters"));
    stop_daemon(daemon);
}

TEST(a_long_answer_comes_a_screen_at_a_time) {
    build_chain(3000);
    terminal *open = open_terminal("chain.pdx");
    assert_in_range(count_lines(type(open, "join.successors v1\r", "to stop --")), 8, 12);
    assert_in_range(count_lines(type(open, " ", "to stop --")), 8, 11);
    assert_has(type(open, "q", "chain> "), "(stopped after 18 rows, ");
    type(open, "join.successors v1\r", "to stop --");
    assert_has(type(open, "a", "chain> "), "(3000 rows, ");
    leave(open);
}

TEST(ctrl_c_ends_the_query_and_not_the_shell) {
    build_endless_index("");
    terminal *open = open_terminal("x.pdx");
    type(open, "mem.find " ENDLESS_QUERY "\r", "to stop --");
    type(open, "\003", "x> ");
    type(open, "mode tsv\r", "x> ");
    type(open, "mem.find " ENDLESS_QUERY "\r", "to stop --");
    type(open, "a", "\n");
    assert_has(type(open, "\003", "x> "), "cancelled: ");
    const char *after = type(open, "ping\r", "x> ");
    assert_true(strstr(after, "pong") && !strstr(after, "connected again"));
    leave(open);
}

TEST(ctrl_c_drops_a_line_while_the_editor_is_busy_with_it) {
    build_chain(10);
    terminal *open = open_terminal("chain.pdx");
    for (size_t round = 0; round < 10; round++) {
        type(open, repeat("x", 2000), "x");
        type(open, "\003", "chain> ");
    }
    ping_and_leave(open);
}

TEST(an_interrupt_of_the_editors_drawing_is_no_failure) {
    build_chain(10);
    terminal *open = open_terminal("chain.pdx");
    signal_while_stalled(open, " ", SIGINT, 1);
    await(open, "chain> ");
    ping_and_leave(open);
}

TEST(a_resize_during_the_editors_drawing_is_no_failure) {
    build_chain(10);
    terminal *open = open_terminal("chain.pdx");
    signal_while_stalled(open, " ", SIGWINCH, 1);
    ping_and_leave(open);
}

TEST(a_second_interrupt_loses_no_output) {
    build_chain(10);
    terminal *open = open_terminal("chain.pdx");
    signal_while_stalled(open, "", SIGINT, 2);
    assert_has(await(open, "chain> "), "\n");
    ping_and_leave(open);
}

TEST(an_interrupted_line_is_not_run_by_an_enter_that_waits) {
    build_chain(10);
    terminal *open = open_terminal("chain.pdx");
    type(open, "quit", "quit");
    signal_while_stalled(open, " \r", SIGINT, 1);
    await(open, "chain> ");
    type(open, "ping\r", "pong");
    await(open, "chain> ");
    leave(open);
}

TEST(ctrl_c_cancels_the_work_at_the_daemon) {
    build_endless_index("");
    process *daemon = start_daemon("x.pdx");
    terminal *open = open_terminal(format("--server %s", daemon->address));
    type(open, format("mem.find %s min_length=1 --count\r", repeat("GN", 500)), "\n");
    output_of(
        run("until pathdex call stats --server %s | grep -q '\"queries\":1'; do sleep 0.02; done",
            daemon->address));
    const char *cancelled = type(open, "\003", "pathdex> ");
    assert_true(strstr(cancelled, "cancelled: ") && !strstr(cancelled, "does not answer"));
    leave(open);
    stop_daemon(daemon);
}

TEST(it_reconnects_to_a_daemon_that_has_come_back) {
    build_chain(10);
    process *daemon = start_daemon("--listen unix:socket chain.pdx");
    terminal *open = open_terminal("chain --server unix:socket");
    stop_daemon(daemon);
    assert_has(type(open, "join.reach v1 v2\r", "chain> "), "cannot connect");
    for (size_t round = 0; round < 2; round++) {
        daemon = start_daemon("--listen unix:socket chain.pdx");
        const char *answer = type(open, "join.reach v1 v2\r", "chain> ");
        assert_true(strstr(answer, "connected again") && strstr(answer, "true"));
        stop_daemon(daemon);
    }
    leave(open);
}

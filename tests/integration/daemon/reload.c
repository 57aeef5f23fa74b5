/* Reloading indexes and settings; the memory of indexes; mapped files. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/daemon_control.h"

#define GENOME "GATTACAGGCCTTAACGTACGATCGGA"

/* old.pdx and new.pdx hold the same genome under those names. served/x.pdx is the old one. */
static void build_versions(void) {
    output_of(run("mkdir served && for v in old new; do printf '>%%s\\n" GENOME "\\n' $v | "
                  "pathdex build mem --no-compress - -o $v.pdx; done; cp old.pdx served/x.pdx"));
}

static const char *find_in(pdx_client *client, const char *index) {
    return call(client, "mem.find", format("[\"%s\", [\"" GENOME "\"]]", index));
}

static const char *reload(pdx_client *client) {
    return call(client, "reload", "[]");
}

TEST(new_changed_and_removed_files_take_effect) {
    build_versions();
    output_of(run("cp old.pdx served/gone.pdx; cp old.pdx served/same.pdx; cp old.pdx named.pdx"));
    process *daemon = start_daemon("--loops 2 served named.pdx");
    pdx_client *client = connect_to(daemon);
    pdx_client *other = connect_to(daemon);
    assert_has(find_in(other, "x"), ">old");
    install("new.pdx", "served/x.pdx");
    output_of(run("cp new.pdx served/born.pdx; rm served/gone.pdx named.pdx"));
    assert_string_equal(
        reload(client),
        "{\"added\":[\"born\"],\"changed\":[\"x\"],\"removed\":[\"gone\",\"named\"],"
        "\"unchanged\":[\"same\"],\"needs_restart\":[]}");
    assert_has(find_in(other, "x"), ">new");
    assert_has(find_in(other, "born"), ">new");
    assert_has(find_in(other, "gone"), "no_index: ");
    install("old.pdx", "named.pdx");
    kill(daemon->pid, SIGHUP);
    await_log(daemon, "reloaded: 1 added, 0 changed, 0 removed, 3 unchanged");
    assert_has(find_in(other, "named"), ">old");
    stop_daemon(daemon);
}

TEST(a_bad_file_leaves_the_old_index_serving) {
    const char *const cases[][2] = {
        {"head -c 300 new.pdx > cut && mv cut served/x.pdx",
         "served/x.pdx: the index is cut short"},
        {"echo text > served/x.pdx", "served/x.pdx: not an index"},
        {"mv served away", "served: cannot list: No such file"},
        {"mv away served; cp old.pdx served/x.pdx; cp new.pdx first/x.pdx",
         "first/x.pdx: an index named 'x' is loaded already"},
    };
    build_versions();
    assert_int_equal(mkdir("first", 0700), 0);
    process *daemon = start_daemon("first served");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        output_of(run("%s; cp new.pdx first/good%zu.pdx", cases[i][0], i));
        assert_ended(run("pathdex call reload --server %s", daemon->address), 1, cases[i][1]);
        assert_has(find_in(client, "x"), ">old");
        assert_has(find_in(client, format("good%zu", i)), ">new");
    }
    assert_int_equal(stat_of(client, "failed_reloads"), PDX_COUNT(cases));
    stop_daemon(daemon);
}

TEST(settings_take_effect_unless_they_are_bad_or_fixed) {
    build_versions();
    write_text("d.conf", "threads = 2\nmax_reply = 1M\nmax_nesting = 9\nindex = old.pdx\n");
    process *daemon = start_daemon("-c d.conf --max-nesting 8");
    pdx_client *client = connect_to(daemon);
    write_text("d.conf", "threads = 3\nmax_reply = 2M\nmax_nesting = 7\nindex = new.pdx\n");
    assert_has(reload(client),
               "\"removed\":[\"old\"],\"unchanged\":[],\"needs_restart\":[\"threads\"]");
    const char *hello = call(client, "hello", "[]");
    assert_has(hello, "\"threads\":2,");
    assert_has(hello, "\"max_nesting\":8,\"max_reply\":2097152,");
    write_text("d.conf", "max_reply = 3M\nmax_queue = many\n");
    assert_has(reload(client), "internal: nothing is reloaded: d.conf:2: max_queue must be");
    output_of(run("rm d.conf && mkfifo d.conf"));
    assert_has(reload(client), "d.conf is not a regular file");
    assert_string_equal(call(client, "hello", "[]"), hello);
    assert_has(find_in(client, "new"), ">new");
    stop_daemon(daemon);
}

TEST(no_request_can_name_a_path) {
    build_versions();
    process *daemon = start_daemon("served");
    pdx_client *client = connect_to(daemon);
    assert_has(call(client, "reload", "[\"new.pdx\"]"), "bad_argument: reload takes no arguments");
    const char *const names[] = {"new", "new.pdx", "../new", "served/x", "./x"};
    for (size_t i = 0; i < PDX_COUNT(names); i++)
        assert_has(find_in(client, names[i]), "no_index: ");
    stop_daemon(daemon);
}

TEST(queries_are_served_while_a_reload_waits_for_its_file) {
    build_versions();
    process *daemon = start_daemon("served");
    pdx_client *admin = connect_to(daemon);
    install("new.pdx", "served/x.pdx");
    int lease = hold_back("served/x.pdx");
    send_request(admin, "reload", "[]");
    await_that(fcntl(lease, F_GETLEASE) != F_WRLCK);
    assert_has(find_in(admin, "x"), ">old");
    close(lease);
    assert_has(next_response(admin, NULL), "\"changed\":[\"x\"]");
    assert_has(find_in(admin, "x"), ">new");
    stop_daemon(daemon);
}

TEST(a_sighup_during_the_first_load_is_not_lost) {
    build_versions();
    int lease = hold_back("served/x.pdx");
    process *daemon = launch_daemon("served");
    await_that(fcntl(lease, F_GETLEASE) != F_WRLCK);
    install("new.pdx", "served/late.pdx");
    kill(daemon->pid, SIGHUP);
    close(lease);
    await_log(daemon, "reloaded: 1 added");
    stop_daemon(daemon);
}

TEST(a_query_in_flight_keeps_its_index_until_it_ends) {
    build_endless_index("");
    process *daemon = start_daemon("--timeout-ms 0 x.pdx");
    pdx_client *client = connect_to(daemon);
    uint64_t size = stat_of(client, "index_bytes");
    uint64_t msgid = send_request(client, "mem.find", endless_count("", ""));
    unlink("x.pdx");
    assert_has(reload(client), "\"removed\":[\"x\"]");
    assert_has(find_in(client, "x"), "no_index: ");
    assert_int_equal(stat_of(client, "queries"), 1);
    assert_int_equal(stat_of(client, "index_bytes"), size);
    assert_ok(pdx_client_cancel(client, msgid, &error));
    assert_has(next_response(client, NULL), "cancelled: ");
    await_that(stat_of(client, "index_bytes") == 0);
    stop_daemon(daemon);
}

TEST(indexes_stay_within_their_budget) {
    build_versions();
    size_t size = strtoul(
        output_of(run("pathdex info --json old.pdx | sed 's/.*memory_bytes\"://'")), NULL, 10);
    assert_ended(
        run("pathdexd --listen 127.0.0.1:0 --max-index-memory %zu old.pdx new.pdx", 2 * size - 1),
        1, format("new.pdx: it needs %zu bytes, and %zu of max_index_memory's", size, size));
    process *daemon = start_daemon(format("--loops 2 --max-index-memory %zu served", 2 * size));
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < 4; i++) {
        install(i % 2 ? "old.pdx" : "new.pdx", "served/x.pdx");
        assert_has(reload(client), "\"changed\":[\"x\"]");
    }
    install("old.pdx", "served/y.pdx");
    assert_has(reload(client), "\"added\":[\"y\"]");
    install("new.pdx", "served/x.pdx");
    assert_has(reload(client), "served/x.pdx: it needs");
    assert_has(find_in(client, "x"), ">old");
    unlink("served/y.pdx");
    assert_has(reload(client), "served/x.pdx: it needs");
    assert_has(reload(client), "\"changed\":[\"x\"]");
    await_that(stat_of(client, "index_bytes") == size);
    stop_daemon(daemon);
}

TEST(only_uncompressed_files_are_mapped_and_any_can_be_locked) {
    build_versions();
    build_index("packed", format(">packed\n" GENOME "%s\n", repeat("A", 9000)));
    process *daemon = start_daemon("--mmap --mlock served packed.pdx");
    pdx_client *client = connect_to(daemon);
    const char *maps = read_file(format("/proc/%d/maps", daemon->pid)).data;
    assert_has(maps, "served/x.pdx");
    assert_null(strstr(maps, "packed.pdx"));
    await_log(daemon, "packed.pdx is compressed, so it is read and not mapped");
    /* The sanitizers make mlock do nothing. */
    assert_true(IS_SANITIZED ||
                kibibytes_of(daemon, "VmLck") * 1024 >= stat_of(client, "index_bytes"));
    install("new.pdx", "served/x.pdx");
    assert_has(find_in(client, "x"), ">old");
    assert_has(find_in(client, "packed"), ">packed");
    assert_has(reload(client), "\"changed\":[\"x\"]");
    assert_has(find_in(client, "x"), ">new");
    stop_daemon(daemon);
}

TEST(a_mapped_file_that_is_changed_in_place_gives_errors_until_a_reload) {
    const char *const harms[] = {
        ": > x.pdx",
        "truncate -s 5000 x.pdx",
        /* A sanitizer would itself stop at the stray reads that other bytes lead to. */
        format("tr '\\000' '\\%s' < whole.pdx | dd of=x.pdx conv=notrunc bs=1M status=none",
               IS_SANITIZED ? "000" : "377"),
    };
    build_endless_index("--no-compress");
    install("x.pdx", "whole.pdx");
    process *daemon = start_daemon("--mmap --timeout-ms 0 --http 127.0.0.1:0 x.pdx whole.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(harms); i++) {
        send_request(client, "mem.find", endless_count("", ""));
        assert_string_equal(call(client, "mem.find", WORKER_QUERY), WORKER_ANSWER);
        output_of(run("%s", harms[i]));
        assert_has(next_response(client, NULL), "internal: the index's file was changed in place");
        assert_has(call(client, "mem.find", WORKER_QUERY), "changed in place");
        assert_has(call(client, "info", "[\"x\"]"), "changed in place");
        assert_has(call(client, "indexes", "[]"), "[{\"name\":\"x\",\"kind\":\"mem\",\"error\":");
        assert_string_equal(find_in(client, "whole"), "[[]]");
        assert_has(http_get(daemon, "/readyz"), "HTTP/1.1 503 ");
        assert_ended(run("pathdex status --server %s", daemon->address), 1, "damaged, not ready");
        install("whole.pdx", "x.pdx");
        assert_has(reload(client), "\"changed\":[\"x\"]");
        assert_has(http_get(daemon, "/readyz"), "HTTP/1.1 200 ");
    }
    stop_daemon(daemon);
}

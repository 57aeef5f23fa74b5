/* Cancelling, clients that are gone or stall, and a full queue. */
#include <poll.h>
#include <sys/socket.h>

#include "tests/support/daemon_control.h"

static process *serve(const char *arguments) {
    build_endless_index("");
    return start_daemon(format("--timeout-ms 0 --shutdown-ms 0 %s x.pdx", arguments));
}

TEST(cancel_stops_one_request_whether_it_runs_or_waits) {
    enum { QUERIES = 6 };
    process *daemon = serve("--threads 1");
    pdx_client *client = connect_to(daemon);
    pdx_client *other = connect_to(daemon);
    uint64_t ids[QUERIES];
    for (size_t i = 0; i < QUERIES; i++)
        ids[i] =
            send_request(client, "mem.find", endless_count(repeat("\"\",", i % 2 * 20000), ""));
    assert_string_equal(call(client, "cancel", "[999]"), "false");
    assert_has(call(client, "cancel", "[\"1\"]"), "bad_argument: cancel takes one argument");
    assert_string_equal(call(other, "cancel", format("[%zu]", (size_t)ids[0])), "false");
    for (size_t i = QUERIES; i-- > 0;) {
        uint64_t answered;
        assert_int_equal(stat_of(other, "queries"), i + 1);
        assert_string_equal(call(client, "cancel", format("[%zu]", (size_t)ids[i])), "true");
        assert_string_equal(next_response(client, &answered), "cancelled: the client asked for it");
        assert_int_equal(answered, ids[i]);
    }
    assert_int_equal(stat_of(other, "buffer_bytes"), 0);
    stop_daemon(daemon);
}

TEST(work_stops_when_its_client_closes) {
    process *daemon = serve("--listen 127.0.0.1:0,unix:d.sock --max-pipeline 3");
    pdx_client *admin = connect_to(daemon);
    /* With three the pipeline is full, and so the daemon is not reading. */
    for (size_t i = 0; i < 4; i++) {
        size_t queries = i % 2 ? 3 : 1;
        pdx_client *client = pdx_client_connect(i < 2 ? daemon->address : "unix:d.sock", 0, &error);
        assert_ok(client);
        for (size_t q = 0; q < queries; q++)
            send_request(client, "mem.find", endless_count("", ""));
        await_that(pdx_client_send(client, &error) && stat_of(admin, "queries") == queries);
        pdx_client_close(client);
        await_that(stat_of(admin, "queries") == 0);
    }
    assert_int_equal(stat_of(admin, "abandoned_queries"), 8);
    stop_daemon(daemon);
}

TEST(a_full_queue_is_busy_but_for_what_needs_no_worker) {
    process *daemon = serve("--max-queue 2 --loops 2");
    pdx_client *hog = connect_to(daemon);
    pdx_client *client = connect_to(daemon);
    uint64_t first = send_request(hog, "mem.find", endless_count("", ""));
    send_request(hog, "mem.find", endless_count("", ""));
    assert_string_equal(call(hog, "ping", "[]"), PONG);
    assert_has(call(client, "mem.find", WORKER_QUERY), "busy: 2 queries are waiting or running");
    assert_string_equal(call(client, "mem.find", "[\"x\", [\"N\"]]"), "[[]]");
    assert_has(call(client, "reload", "[]"), "\"unchanged\":[\"x\"]");
    assert_ok(pdx_client_cancel(hog, first, &error));
    assert_has(next_response(hog, NULL), "cancelled: ");
    assert_string_equal(call(client, "mem.find", WORKER_QUERY), WORKER_ANSWER);
    stop_daemon(daemon);
}

TEST(an_idle_client_is_closed_but_not_one_that_waits_for_its_answer) {
    write_text("d.conf", "");
    process *daemon = serve("-c d.conf");
    pdx_client *waiting = connect_to(daemon);
    int idle = connect_bare(daemon);
    uint64_t msgid = send_request(waiting, "mem.find", endless_count("", ""));
    write_text("d.conf", "idle_timeout_ms = 1\n");
    assert_has(call(waiting, "reload", "[]"), "\"unchanged\"");
    assert_string_equal(read_until_closed(idle), "");
    assert_string_equal(read_until_closed(connect_bare(daemon)), "");
    assert_int_equal(stat_of(waiting, "idle"), 2);
    assert_ok(pdx_client_cancel(waiting, msgid, &error));
    assert_has(next_response(waiting, NULL), "cancelled: ");
    stop_daemon(daemon);
}

TEST(dripping_does_not_put_off_the_timeout) {
    process *daemon = serve("--read-timeout-ms 300");
    pdx_client *admin = connect_to(daemon);
    int socket = connect_bare(daemon);
    send_bytes(socket, BYTES("\x94\x00\x07\xdb\x00\x10\x00\x00"));
    for (size_t drops = 0; poll(&(struct pollfd){socket, POLLIN, 0}, 1, 10) == 0; drops++) {
        require(drops < 12000, "the client is never closed");
        send_bytes(socket, BYTES("x"));
    }
    assert_has(read_until_closed(socket), "[1,7,[0,\"timeout: the request stalled for 300 ms");
    assert_int_equal(stat_of(admin, "slow_sender"), 1);
    stop_daemon(daemon);
}

TEST(a_client_that_reads_nothing_is_closed) {
    process *daemon = serve("--write-timeout-ms 100");
    pdx_client *admin = connect_to(daemon);
    pdx_client *deaf = connect_to(daemon);
    for (size_t i = 0; i < 8; i++)
        send_request(deaf, "mem.find", "[\"x\", [\"" ENDLESS_QUERY "\"], {\"page\": 40000}]");
    await_that(stat_of(admin, "slow_reader") == 1 && stat_of(admin, "buffer_bytes") == 0);
    await_log(daemon, ": slow_reader");
    stop_daemon(daemon);
}

/* Streams, limits and clients that misbehave. Others are served all the while. */
#include <errno.h>
#include <poll.h>
#include <sys/socket.h>

#include "index/base/clock.h"
#include "tests/support/daemon_control.h"

#define ENDLESS(options) "[\"x\", [\"" ENDLESS_QUERY "\"], {" options "}]"

static process *serve(const char *arguments) {
    build_endless_index("");
    return start_daemon(format("%s x.pdx", arguments));
}

static void assert_answer(pdx_client *client, const char *params, const char *part) {
    const char *answer = call(client, "mem.find", params);
    assert_has(answer, part);
}

/* Too much work for the loop thread, so a worker must be free for it. */
static void assert_workers_serve(const process *daemon) {
    assert_answer(connect_to(daemon), WORKER_QUERY, WORKER_ANSWER);
}

static void reset(int socket) {
    /* Connecting to "no address" resets a TCP connection. */
    assert_int_equal(connect(socket, &(struct sockaddr){AF_UNSPEC, ""}, sizeof(struct sockaddr)),
                     0);
}

TEST(requests_may_drip_and_the_client_may_half_close) {
    process *daemon = serve("");
    int socket = connect_bare(daemon);
    send_bytes(socket, pack_json("[2, \"a notification\", []]"));
    pdx_span ping = pack_json("[0, 4294967295, \"ping\", []]");
    for (size_t i = 0; i < ping.size; i++)
        send_bytes(socket, (pdx_span){ping.data + i, 1});
    send_bytes(socket, BYTES("\x94\x00\x02\xc4\x04ping\x90"));
    send_bytes(socket, pack_json("[0, 3, 7, []]"));
    send_bytes(socket, pack_json(format("[0, 4, \"mem.find\", %s]",
                                        endless_count("", ", \"timeout_ms\": 30"))));
    shutdown(socket, SHUT_WR);
    assert_string_equal(
        read_until_closed(socket),
        "[1,4294967295,null,\"pong\"]\n[1,2,null,\"pong\"]\n"
        "[1,3,[1,\"bad_argument: the method must be a name, not an integer\"],null]\n"
        "[1,4,[0,\"timeout: no answer within 30 ms, near item 0 of the batch; ask for less at "
        "once, or raise the option timeout_ms\"],null]\n");
    stop_daemon(daemon);
}

/* The shorter the match, the more look-ups it takes, so that a few requests overtake others. */
static size_t length_of_request(size_t request) {
    return request % 100 == 0 ? 1 + request / 100 % 3 : 4 + request % 10;
}

TEST(a_long_pipeline_gets_every_response_once) {
    enum { REQUESTS = 3000 };
    process *daemon = serve("--max-pipeline 8");
    pdx_client *client = connect_to(daemon);
    const size_t requests = rounds_of(REQUESTS);
    bool answered[REQUESTS + 1] = {false};
    for (size_t i = 1; i <= requests; i++)
        send_request(client, "mem.find",
                     format("[\"x\", [\"%s\"], {\"min_length\": %zu, \"count\": true}]",
                            repeat("A", length_of_request(i)), length_of_request(i)));
    for (size_t i = 0; i < requests; i++) {
        uint64_t msgid;
        const char *count = next_response(client, &msgid);
        assert_true(msgid <= requests && !answered[msgid]);
        answered[msgid] = true;
        assert_string_equal(count, format("[%d]", 1 << length_of_request(msgid)));
    }
    stop_daemon(daemon);
}

/* Most requests share one shape, as in a request batch. Among them are bad ones and very large
 * ones. */
static const char *mixed_item(size_t request, const char **answer) {
    enum { LONG_BATCH = 3000 };
    if (request % 401 == 0) {
        *answer = format("[%s4096]", repeat("0,", LONG_BATCH));
        return format("%s\"%s\"", repeat(format("\"%s\",", repeat("N", 100)), LONG_BATCH),
                      repeat("A", 12));
    }
    if (request % 307 == 0) {
        *answer = "bad_argument: item 0 of the batch: expected text, not an integer";
        return "7";
    }
    *answer = request % 50 == 0 ? "[4096]" : "[0]";
    return format("\"%s\"", repeat(request % 50 == 0 ? "A" : "N", 12));
}

TEST(pipelines_of_several_clients_keep_each_answer_with_its_request) {
    enum { CLIENTS = 3, REQUESTS = 1500 };
    process *daemon = serve("--loops 1");
    pdx_client *clients[CLIENTS];
    const char *answers[REQUESTS + 1];
    for (size_t c = 0; c < CLIENTS; c++) {
        clients[c] = connect_to(daemon);
        for (size_t i = 1; i <= REQUESTS; i++)
            send_request(clients[c], "mem.find",
                         format("[\"x\", [%s], {\"min_length\": 12, \"count\": true}]",
                                mixed_item(i, &answers[i])));
    }
    for (size_t i = 0; i < (size_t)CLIENTS * REQUESTS; i++) {
        uint64_t msgid;
        const char *answer = next_response(clients[i % CLIENTS], &msgid);
        assert_in_range(msgid, 1, REQUESTS);
        assert_string_equal(answer, answers[msgid]);
    }
    assert_int_equal(stat_of(clients[0], "requests"), CLIENTS * REQUESTS);
    assert_int_equal(stat_of(clients[0], "buffer_bytes"), 0);
    stop_daemon(daemon);
}

TEST(bytes_that_are_no_request_close_only_their_connection) {
    const struct {
        pdx_span bytes;
        const char *response;
    } cases[] = {
        {BYTES("GET / HTTP/1.1\r\n\r\n"), ""},
        {BYTES("\xdd\xff\xff\xff\xff"), ""},
        {BYTES("\x94\x01\x01\xc0\xc0"), ""},
        {BYTES("\x94\x00\x01\xa4ping\x90\xc1"), "[1,1,null,\"pong\"]\n"},
        {BYTES("\x94\x00\x05\xdb\x7f\xff\xff\xff"), "[1,5,[1,\"too_large: "},
        {BYTES("\x94\x00\x06\xa0\xdd\x7f\xff\xff\xff"), "[1,6,[1,\"too_large: "},
        {BYTES("\x94\x00\x07\xa0\x91\x91\x91\x91\x91\x91"), "levels of nesting"},
    };
    process *daemon = serve("--max-nesting 6");
    pdx_client *other = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        int socket = connect_bare(daemon);
        send_bytes(socket, cases[i].bytes);
        const char *response = read_until_closed(socket);
        assert_has(response, cases[i].response);
        assert_int_equal(count_lines(response), cases[i].response[0] != 0);
        assert_string_equal(call(other, "ping", "[]"), PONG);
    }
    int socket = connect_bare(daemon);
    send_bytes(socket, BYTES("\x94\x00\x09\xa4pi"));
    shutdown(socket, SHUT_WR);
    const char *response = read_until_closed(socket);
    assert_has(response, "[1,9,[1,\"bad_argument: the stream ends inside this request");
    stop_daemon(daemon);
}

TEST(a_client_that_sends_too_much_still_learns_why) {
    process *daemon = serve("--max-request 64K");
    assert_answer(connect_to(daemon), format("[\"x\", [\"%s\"]]", repeat("ACGT", 1000000)),
                  "too_large: the message has more than 65536 bytes");
    stop_daemon(daemon);
}

TEST(an_answer_past_a_limit_is_an_error_and_pages_still_fit) {
    process *daemon = serve("--max-reply 100K --timeout-ms 2000");
    pdx_client *client = connect_to(daemon);
    assert_answer(client, ENDLESS(""), "too_large: the answer passes 102400 bytes near item 0");
    assert_answer(client, ENDLESS("\"page\": 1000000000"), "]]],\"next\":\"");
    assert_answer(client, endless_count("", ", \"timeout_ms\": 900000"),
                  "timeout: no answer within 2000 ms");
    stop_daemon(daemon);
}

TEST(endless_queries_hold_up_neither_other_clients_nor_their_own) {
    process *daemon = serve("--threads 1 --timeout-ms 0 --shutdown-ms 0");
    pdx_client *hog = connect_to(daemon);
    for (size_t i = 0; i < 20; i++)
        send_request(hog, "mem.find", endless_count("", ""));
    assert_string_equal(call(hog, "ping", "[]"), PONG);
    assert_workers_serve(daemon);
    stop_daemon(daemon);
    for (size_t i = 0; i < 20; i++)
        assert_string_equal(next_response(hog, NULL), "cancelled: the daemon is stopping");
}

TEST(a_client_that_never_reads_is_no_longer_read) {
    enum { MOST = 64 << 20, STALLED_MS = 1000 };
    process *daemon = serve("--shutdown-ms 0");
    int socket = connect_bare(daemon);
    pdx_span request = pack_json("[0, 1, \"mem.find\", " ENDLESS("\"page\": 500") "]");
    size_t sent = 0;
    while (sent < MOST && poll(&(struct pollfd){socket, POLLOUT, 0}, 1, STALLED_MS) > 0) {
        pdx_span rest = pdx_span_skip(request, sent % request.size);
        ssize_t size = send(socket, rest.data, rest.size, MSG_DONTWAIT);
        require(size > 0 || errno == EAGAIN, "the daemon closed the connection");
        sent += size > 0 ? (size_t)size : 0;
    }
    assert_true(sent < MOST);
    assert_workers_serve(daemon);
    stop_daemon(daemon);
}

TEST(work_stops_when_its_client_resets) {
    process *daemon = serve("--timeout-ms 0 --shutdown-ms 4000000");
    int socket = connect_bare(daemon);
    send_bytes(socket, pack_json(format("[0, 1, \"mem.find\", %s]", endless_count("", ""))));
    send_bytes(socket, pack_json("[0, 2, \"mem.find\", " ENDLESS("\"page\": 100000") "]"));
    assert_int_equal(poll(&(struct pollfd){socket, POLLIN, 0}, 1, 60000), 1);
    reset(socket);
    assert_workers_serve(daemon);
    /* The daemon would wait for an hour if the endless query were still running. */
    stop_daemon(daemon);
}

TEST(clients_past_the_limit_are_closed) {
    process *daemon = serve("--max-clients 2");
    pdx_client *first = connect_to(daemon);
    assert_string_equal(call(connect_to(daemon), "ping", "[]"), PONG);
    assert_string_equal(read_until_closed(connect_bare(daemon)), "");
    await_log(daemon, "refusing new clients");
    assert_string_equal(call(first, "ping", "[]"), PONG);
    stop_daemon(daemon);
}

TEST(a_full_budget_refuses_only_large_requests_and_only_for_a_while) {
    enum { HOGS = 45, PINGS = 30000, TIGHT = 3 << 20 };
    process *daemon = serve("--max-buffers 4M --timeout-ms 0");
    pdx_client *client = connect_to(daemon);
    assert_has(call(client, "hello", "[]"), "\"max_request\":524288,");
    pdx_span hog = pack_json(format("[0, 1, \"mem.find\", %s]", endless_count("", "")));
    int hogs[HOGS];
    for (size_t i = 0; i < HOGS; i++) {
        uint64_t held = stat_of(client, "buffer_bytes");
        hogs[i] = connect_bare(daemon);
        send_bytes(hogs[i], hog);
        send_bytes(hogs[i], pack_json("[0, 2, \"ping\", []]"));
        assert_int_equal(poll(&(struct pollfd){hogs[i], POLLIN, 0}, 1, 60000), 1);
        /* Queries that grow together may all be refused, so those that must stay grow in turn. */
        if (held <= TIGHT)
            await_that(stat_of(client, "buffer_bytes") > held + 4 * hog.size);
    }
    assert_workers_serve(daemon);
    const char *large = format("[\"x\", [\"%s\"]]", repeat("C", 500000));
    assert_answer(client, large, "busy: the daemon's buffers are full");
    assert_answer(client,
                  format("[\"x\", [%s\"\"]]", repeat("\"CCCCCCCCCCCCCCCCCCCCCCCCCCCCCC\",", 15000)),
                  "busy: ");
    assert_answer(client, ENDLESS(""), "busy: ");
    for (size_t i = 0; i < rounds_of(PINGS); i++)
        pdx_client_request(client, "ping", 0, NULL);
    for (size_t i = 0; i < rounds_of(PINGS); i++)
        assert_string_equal(next_response(client, NULL), PONG);
    for (size_t i = 0; i < HOGS; i++)
        reset(hogs[i]);
    for (size_t tries = 0; strcmp(call(client, "mem.find", large), "[[]]") != 0; tries++) {
        require(tries < 1000, "the budget is not given back");
        pdx_sleep(10 * PDX_MILLISECOND);
    }
    stop_daemon(daemon);
}

TEST(a_batch_that_is_unpacked_on_a_worker_is_answered_alike) {
    process *daemon = serve("--shutdown-ms 0");
    pdx_client *client = connect_to(daemon);
    const char *many = repeat("\"\",", 50000);
    assert_answer(client, format("[\"x\", [%s\"A\"], {\"min_length\": 1, \"count\": true}]", many),
                  format("[%s2]", repeat("0,", 50000)));
    assert_answer(client, format("[\"x\", [%s7]]", many), "item 50000 of the batch: expected text");
    send_request(client, "mem.find", endless_count(many, ""));
    assert_string_equal(call(client, "ping", "[]"), PONG);
    stop_daemon(daemon);
    assert_has(next_response(client, NULL), "cancelled: ");
}

/* What a daemon shows of itself: stats, slowlog, log, HTTP, status and systemd. */
#include <signal.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "tests/support/daemon_control.h"

static process *serve(const char *arguments) {
    build_endless_index("");
    return start_daemon(format("--http 127.0.0.1:0 %s x.pdx", arguments));
}

TEST(stats_add_up_over_all_loops) {
    process *daemon = serve("--loops 3");
    pdx_client *client = NULL;
    for (size_t i = 0; i < 5; i++) {
        client = connect_to(daemon);
        call(client, "mem.find", WORKER_QUERY);
        call(client, "mem.find", "[\"absent\", []]");
        call(client, "nothing", "[]");
    }
    const char *stats = call(client, "stats", "[]");
    assert_has(stats, "\"loops\":3,\"clients\":5,\"queries\":0,\"indexes\":1,");
    assert_has(stats, "\"connections\":5,\"requests\":15,");
    assert_has(stats, "\"errors\":{\"unknown_method\":5,\"bad_argument\":0,\"no_index\":5,");
    assert_has(stats, "\"methods\":{\"mem.find\":{\"calls\":10,\"errors\":5,");
    assert_true(stat_of(client, "resident_bytes") > stat_of(client, "index_bytes"));
    stop_daemon(daemon);
}

TEST(the_slowlog_keeps_the_latest_slow_requests) {
    write_text("d.conf", "slow_ms = 4000000\n");
    process *daemon = serve("-c d.conf");
    pdx_client *client = connect_to(daemon);
    call(client, "mem.find", WORKER_QUERY);
    assert_string_equal(call(client, "slowlog", "[]"), "[]");
    write_text("d.conf", "slow_ms = 0\n");
    call(client, "reload", "[]");
    for (size_t i = 0; i < 200; i++)
        call(client, "ping", "[]");
    call(client, "mem.find", endless_count("\"A\",", ", \"timeout_ms\": 1"));
    write_text("slow.json", call(client, "slowlog", "[]"));
    const char *lines = output_of(run("tr '{' '\\n' < slow.json | sed 1d; echo"));
    assert_int_equal(count_lines(lines), 128);
    const char *newest = format("%.*s", (int)strcspn(lines, "\n"), lines);
    assert_has(newest, "\"method\":\"mem.find\",\"index\":\"x\",\"items\":2,");
    assert_has(newest, "\"outcome\":\"timeout\",\"client\":\"127.0.0.1:");
    stop_daemon(daemon);
}

TEST(the_log_has_levels_and_no_name_can_forge_a_line) {
    write_text("d.conf", "index = .\n");
    build_index("x", ">a\nACGT\n");
    process *daemon = start_daemon("-c d.conf");
    pdx_client *client = connect_to(daemon);
    call(client, "info", "[\"x\"]");
    write_text("d.conf", "index = .\nlog_level = debug\n");
    call(client, "reload", "[]");
    call(client, "indexes", "[]");
    write_text("d.conf", "index = .\nlog_level = error\n");
    install("x.pdx", "a\npathdexd: forged\033[2J.pdx");
    call(client, "reload", "[]");
    kill(daemon->pid, SIGTERM);
    assert_ended(finish(daemon), 0, "a\\x0apathdexd: forged\\x1b[2J.pdx: an index's name must be");
    assert_has(daemon->err, ": indexes(): ok in ");
    assert_null(strstr(daemon->err, "info(x)"));
    assert_null(strstr(daemon->err, "stopping"));
    assert_ended(run("pathdexd --log-level loud"), 2, "must be error, warning, info or debug");
}

TEST(promtool_accepts_the_metrics) {
    build_index("odd", ">a\nACGT\n");
    install("odd.pdx", "a \"b\" \\ {c=\xc3\xa9}.pdx");
    process *daemon = serve("a\\ *.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < 3; i++)
        call(client, "mem.find", i > 0 ? WORKER_QUERY : "[\"x\", 7]");
    const char *response = http_get(daemon, "/metrics");
    const char *body = strstr(response, "\r\n\r\n");
    require(body, "%s", response);
    body += 4;
    assert_has(response, format("Content-Length: %zu\r\n", strlen(body)));
    assert_has(body, "\npathdex_ready 1\n");
    assert_has(body, "\npathdex_requests_total 3\n");
    assert_has(body, "\npathdex_errors_total{code=\"bad_argument\"} 1\n");
    assert_has(body, "_bucket{method=\"mem.find\",le=\"+Inf\"} 3\n");
    assert_has(body, "{index=\"a \\\"b\\\" \\\\ {c=\xc3\xa9}\",kind=\"mem\",");
    output_of(run("promtool check metrics < %s", write_text("metrics", body)));
    assert_int_not_equal(run("sed 's/\\\\\"/\"/' metrics | promtool check metrics")->status, 0);
    stop_daemon(daemon);
}

TEST(http_refuses_what_it_does_not_serve) {
    write_tokens();
    process *daemon = serve("--token-file tokens");
    const char *const cases[][2] = {
        {"GET /metrics HTTP/1.1\r\n\r\n", "HTTP/1.1 401 "},
        {"GET /metrics HTTP/1.1\r\nAuthorization: Bearer x" METRICS_TOKEN "\r\n\r\n",
         "HTTP/1.1 401 "},
        {"GET /metrics HTTP/1.1\r\nA: b\r\nauthorization: bearer " METRICS_TOKEN "\r\n\r\n",
         "\npathdex_ready 1\n"},
        {"GET /readyz?verbose HTTP/1.0\n\n", "\r\n\r\nready\n"},
        {"GET /../tokens HTTP/1.1\r\n\r\n", "HTTP/1.1 404 "},
        {"POST /healthz HTTP/1.1\r\n\r\n", "HTTP/1.1 405 "},
        {"hello\r\n\r\n", "HTTP/1.1 400 "},
    };
    for (size_t i = 0; i < 100; i++)
        send_bytes(connect_bare(&(process){.address = http_address(daemon)}), BYTES("GET /hea"));
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_has(http_exchange(daemon, cases[i][0]), cases[i][1]);
    assert_true(
        pdx_span_ends_with(pdx_span_of(http_exchange(daemon, "HEAD /healthz HTTP/1.1\r\n\r\n")),
                           "Content-Length: 3\r\n\r\n"));
    assert_string_equal(http_exchange(daemon, format("GET /%s", repeat("a", 17000))), "");
    stop_daemon(daemon);
}

static int listen_as_systemd(void) {
    const struct sockaddr_un address = {AF_UNIX, "notify"};
    const struct timeval patience = {.tv_sec = 120};
    int systemd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(systemd, (const struct sockaddr *)&address, sizeof address), 0);
    setsockopt(systemd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return systemd;
}

static const char *next_notice(int systemd, int flags) {
    char text[64] = "";
    return format("%s", recv(systemd, text, sizeof text - 1, flags) > 0 ? text : "none");
}

TEST(every_sign_of_readiness_follows_loading_and_draining) {
    build_endless_index("");
    int systemd = listen_as_systemd();
    int lease = hold_back("x.pdx");
    process *waiting = start("pathdex status --wait --server unix:d.sock");
    process *daemon = start("NOTIFY_SOCKET=notify exec pathdexd --listen unix:d.sock --http "
                            "127.0.0.1:0 --timeout-ms 0 --shutdown-ms 4000000 x.pdx");
    await_log(daemon, "listening on ");
    daemon->address = "unix:d.sock";
    assert_has(http_get(daemon, "/healthz"), "HTTP/1.1 200 ");
    assert_has(http_get(daemon, "/readyz"), "503 Service Unavailable");
    assert_has(http_get(daemon, "/metrics"), "\npathdex_ready 0\n");
    assert_ended(run("pathdex status --timeout 1 --server unix:d.sock"), 1, "loading, not ready");
    assert_string_equal(next_notice(systemd, MSG_DONTWAIT), "none");
    close(lease);

    assert_string_equal(next_notice(systemd, 0), "READY=1");
    assert_has(http_get(daemon, "/readyz"), "HTTP/1.1 200 ");
    const char *status = output_of(finish(waiting));
    assert_has(status, "state\tready\nversion\t" PDX_VERSION "\nrole\tadmin\n");
    assert_has(status, "\nindex\tx\tmem\t");
    kill(daemon->pid, SIGHUP);
    assert_string_equal(next_notice(systemd, 0), "RELOADING=1");
    assert_string_equal(next_notice(systemd, 0), "READY=1");

    pdx_client *client = connect_to(daemon);
    send_request(client, "mem.find", endless_count("", ""));
    assert_string_equal(call(client, "ping", "[]"), PONG);
    kill(daemon->pid, SIGTERM);
    assert_string_equal(next_notice(systemd, 0), "STOPPING=1");
    assert_has(http_get(daemon, "/readyz"), "\r\n\r\nstopping\n");
    assert_has(http_get(daemon, "/healthz"), "HTTP/1.1 200 ");
    stop_daemon(daemon);
    assert_has(next_response(client, NULL), "cancelled: ");
    assert_ended(run("pathdex status --server unix:d.sock"), 1, "cannot connect to unix:d.sock");
    close(systemd);
}

TEST(status_shows_what_the_role_may_see) {
    write_tokens();
    process *daemon = serve("--token-file tokens");
    const char *status = format("pathdex status --server %s", daemon->address);
    assert_string_equal(output_of(run("%s", status)),
                        "state\tready\nversion\t" PDX_VERSION "\nrole\tnone\n");
    assert_has(output_of(run("%s --token-file tokens", status)), "role\tquery\nindex\tx\t");
    const char *json = output_of(run("PATHDEX_TOKEN=" ADMIN_TOKEN " %s --json", status));
    assert_string_equal(unpack_all(pack_json(json)), json);
    assert_has(json, "},\"stats\":{\"state\":\"ready\",");
    assert_ended(run("PATHDEX_TOKEN=wrong %s --wait", status), 1, "denied: ");
    stop_daemon(daemon);
}

TEST(systemd_accepts_the_unit) {
    /* It checks that the program exists, and only warns of a key that it does not know. */
    output_of(run("sed \"s|/usr/local/bin|${PATH%%%%:*}|\" '%s' > pathdexd.service",
                  from_start("conf/pathdexd.service")));
    assert_string_equal(output_of(run("systemd-analyze verify ./pathdexd.service")), "");
    assert_ended(run("systemd-analyze security --offline=true --threshold=20 ./pathdexd.service"),
                 0, "");
}

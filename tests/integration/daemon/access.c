/* Tokens, TLS and Unix sockets. */
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/daemon_control.h"

#define AUTH(token) "[0, 1, \"auth\", [\"" token "\"]]"

static process *serve(const char *arguments) {
    build_endless_index("");
    write_tokens();
    return start_daemon(format("%s x.pdx", arguments));
}

TEST(each_role_may_do_its_part_and_no_more) {
    const char *const for_admins[] = {"stats", "slowlog", "reload"};
    const char *const for_queries[] = {"ping", "methods", "indexes", "info", "cancel", "nothing"};
    process *daemon = serve("--token-file tokens");
    pdx_client *client = connect_to(daemon);
    assert_has(call(client, "hello", "[]"), "\"role\":\"none\"");
    for (size_t i = 0; i < PDX_COUNT(for_queries); i++)
        assert_has(call(client, for_queries[i], "[]"), "denied: this daemon needs a token");
    assert_has(call(client, "mem.find", WORKER_QUERY), "denied: ");
    assert_has(call(client, "reload", "[]"), "denied: ");
    assert_has(call(client, "auth", "[7]"), "bad_argument: auth takes one argument");
    assert_has(call(client, "auth", "[\"" METRICS_TOKEN "\"]"), "denied: ");
    assert_string_equal(call(client, "auth", "[\"" QUERY_TOKEN "\"]"), "\"query\"");
    assert_string_equal(call(client, "mem.find", WORKER_QUERY), WORKER_ANSWER);
    assert_has(call(client, "auth", "[\"\"]"), "denied: ");
    for (size_t i = 0; i < PDX_COUNT(for_admins); i++)
        assert_has(call(client, for_admins[i], "[]"), "needs a token of the role admin");
    assert_string_equal(call(client, "auth", "[\"" ADMIN_TOKEN "\"]"), "\"admin\"");
    for (size_t i = 0; i < PDX_COUNT(for_admins); i++)
        assert_null(strstr(call(client, for_admins[i], "[]"), "denied: "));
    stop_daemon(daemon);
}

TEST(before_auth_a_client_gets_few_bytes_and_few_tries) {
    process *daemon = serve("--token-file tokens --auth-timeout-ms 0");
    pdx_span large =
        pack_json(format("[0, 2, \"mem.find\", [\"x\", [\"%s\"]]]", repeat("N", 2000)));
    int socket = connect_bare(daemon);
    send_bytes(socket, (pdx_span){large.data, 40});
    assert_has(read_until_closed(socket), "[1,2,[1,\"denied: ");
    socket = connect_bare(daemon);
    for (size_t i = 0; i < 3; i++)
        send_bytes(socket, pack_json(AUTH("a-guess-0123456789")));
    send_bytes(socket, pack_json(AUTH(ADMIN_TOKEN)));
    const char *answers = read_until_closed(socket);
    assert_int_equal(count_lines(answers), 3);
    assert_null(strstr(answers, "admin"));
    socket = connect_bare(daemon);
    send_bytes(socket, pack_json(AUTH(QUERY_TOKEN)));
    send_bytes(socket, large);
    shutdown(socket, SHUT_WR);
    assert_string_equal(read_until_closed(socket), "[1,1,null,\"query\"]\n[1,2,null,[[]]]\n");
    stop_daemon(daemon);
}

TEST(a_reload_revokes_and_demotes_connected_clients) {
    write_text("d.conf", "token_file = tokens\nauth_timeout_ms = 0\n");
    process *daemon = serve("-c d.conf --loops 2");
    pdx_client *admin = open_client((pdx_client_options){daemon->address, .token = ADMIN_TOKEN});
    pdx_client *user = open_client((pdx_client_options){daemon->address, .token = QUERY_TOKEN});
    int silent = connect_bare(daemon);
    write_text("tokens", "");
    assert_has(call(admin, "reload", "[]"), "nothing is reloaded: tokens: it holds no token");
    assert_string_equal(call(user, "ping", "[]"), PONG);
    write_text("tokens", "admin " ADMIN_TOKEN "\n");
    assert_has(call(admin, "reload", "[]"), "\"unchanged\"");
    assert_has(call(user, "ping", "[]"), "denied: ");
    write_text("tokens", "query " ADMIN_TOKEN "\n");
    write_text("d.conf", "token_file = tokens\nauth_timeout_ms = 1\n");
    assert_has(call(admin, "reload", "[]"), "\"unchanged\"");
    assert_string_equal(read_until_closed(silent), "");
    assert_has(call(admin, "reload", "[]"), "denied: ");
    assert_string_equal(call(admin, "ping", "[]"), PONG);
    stop_daemon(daemon);
}

TEST(tokens_reach_no_log_and_no_command_line) {
    process *daemon = serve("--token-file tokens --log-level debug --slow-ms 0");
    const char *ping = format("pathdex call ping --server %s", daemon->address);
    write_text("mine", ADMIN_TOKEN "\n");
    assert_string_equal(output_of(run("%s --token-file mine", ping)), PONG "\n");
    assert_string_equal(output_of(run("cat mine | %s --token-file -", ping)), PONG "\n");
    assert_string_equal(output_of(run("PATHDEX_TOKEN_FILE=tokens %s", ping)), PONG "\n");
    assert_string_equal(output_of(run("PATHDEX_TOKEN=$(cat mine) %s", ping)), PONG "\n");
    assert_ended(run("%s", ping), 1, "denied: this daemon needs a token");
    const process *mistakes[] = {
        run("PATHDEX_TOKEN=x$(cat mine) %s", ping),
        run("%s --token $(cat mine)", ping),
        run("pathdex call auth $(cat mine) --server %s", daemon->address),
        run("pathdexd --stdio --token $(cat mine)"),
        run("echo token = $(cat mine) | pathdexd --stdio -c -"),
    };
    for (size_t i = 0; i < PDX_COUNT(mistakes); i++) {
        assert_int_not_equal(mistakes[i]->status, 0);
        require(!strstr(mistakes[i]->err, "0123456789"), "%s", mistakes[i]->err);
    }
    pdx_client *admin = open_client((pdx_client_options){daemon->address, .token = ADMIN_TOKEN});
    call(admin, ADMIN_TOKEN, "[]");
    call(admin, "info", "[\"" ADMIN_TOKEN "\"]");
    const char *slowlog = call(admin, "slowlog", "[]");
    assert_has(slowlog, "\"method\":\"auth\"");
    stop_daemon(daemon);
    assert_has(daemon->err, "gave a wrong token");
    assert_null(strstr(format("%s%s", slowlog, daemon->err), "0123456789"));
}

/* NAME.pem, which signs itself, and NAME.key. */
static void make_certificate(const char *name, const char *subject) {
    assert_ended(run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
                     "-subj /CN=%s -addext subjectAltName=%s -keyout %s.key -out %s.pem",
                     name, subject, name, name),
                 0, "");
}

#define TLS "--tls-certificate d.pem --tls-key d.key"

TEST(tls_carries_large_requests_and_replies) {
    make_certificate("d", "IP:127.0.0.1");
    process *daemon = serve(TLS " --token-file tokens --timeout-ms 0");
    assert_has(daemon->address, "tls://127.0.0.1:");
    pdx_client *client = open_client(
        (pdx_client_options){daemon->address, .token = ADMIN_TOKEN, .ca_file = "d.pem"});
    const size_t reads = rounds_of(200000);
    const char *many = repeat("\"NNNNNNNNNNNNNNNNNNNN\",", reads);
    assert_string_equal(
        call(client, "mem.find", format("[\"x\", [%s\"\"], {\"count\": true}]", many)),
        format("[%s0]", repeat("0,", reads)));
    write_text("reads.fa", format(">r\n%s\n", repeat("GC", 15)));
    const char *gaf = output_of(run("pathdex mem x.pdx reads.fa --strand forward 2>notes"));
    assert_true(strlen(gaf) > 8 << 20);
    assert_true(strcmp(gaf, output_of(run("pathdex mem x reads.fa --server %s --tls-ca d.pem "
                                          "--strand forward --token-file tokens 2>notes",
                                          daemon->address))) == 0);
    pdx_client *leaving = pdx_client_open(
        &(pdx_client_options){daemon->address, .token = QUERY_TOKEN, .ca_file = "d.pem"}, &error);
    assert_ok(leaving);
    send_request(leaving, "mem.find", endless_count("", ""));
    assert_string_equal(call(leaving, "ping", "[]"), PONG);
    pdx_client_close(leaving);
    await_that(stat_of(client, "queries") == 0);
    stop_daemon(daemon);
}

TEST(clients_verify_the_certificate_which_a_reload_renews) {
    make_certificate("d", "IP:127.0.0.1");
    make_certificate("other", "DNS:localhost");
    process *daemon = serve(TLS);
    const char *port = strrchr(daemon->address, ':');
    const char *ping = "pathdex call ping --server";
    assert_string_equal(output_of(run("PATHDEX_TLS_CA=d.pem %s %s", ping, daemon->address)),
                        PONG "\n");
    assert_ended(run("%s %s", ping, daemon->address), 1, "not trusted: self-signed certificate");
    assert_ended(run("%s %s --tls-ca other.pem", ping, daemon->address), 1, "not trusted");
    assert_ended(run("%s tls://localhost%s --tls-ca d.pem", ping, port), 1, "hostname mismatch");
    assert_ended(run("%s %s --tls-ca tokens", ping, daemon->address), 1,
                 "tokens: cannot use it as");
    assert_ended(run("%s 127.0.0.1%s --tls-ca d.pem", ping, port), 1,
                 "--tls-ca needs a server like");
    assert_ended(run("%s 127.0.0.1%s", ping, port), 1, "denied: this port speaks TLS");

    pdx_client *early = open_client((pdx_client_options){daemon->address, .ca_file = "d.pem"});
    install("other.pem", "d.pem");
    assert_has(call(early, "reload", "[]"), "nothing is reloaded: d.key: cannot use it as");
    install("other.key", "d.key");
    assert_has(call(early, "reload", "[]"), "\"unchanged\"");
    assert_string_equal(output_of(run("%s tls://localhost%s --tls-ca other.pem", ping, port)),
                        PONG "\n");
    assert_ended(run("%s %s --tls-ca other.pem", ping, daemon->address), 1, "IP address mismatch");
    assert_string_equal(call(early, "ping", "[]"), PONG);
    stop_daemon(daemon);
    assert_ended(run("pathdexd --stdio --tls-key d.key"), 1, "TLS needs both");
    assert_ended(run("pathdexd --stdio --tls-key d.key --tls-certificate absent"), 1,
                 "absent: cannot use it as a PEM certificate: No such file");
}

TEST(a_handshake_that_stalls_is_given_up) {
    make_certificate("d", "IP:127.0.0.1");
    process *daemon = serve(TLS " --read-timeout-ms 50");
    int silent = connect_bare(daemon);
    int begun = connect_bare(daemon);
    send_bytes(begun, BYTES("\x16\x03\x01\x02"));
    assert_string_equal(read_until_closed(silent), "");
    assert_string_equal(read_until_closed(begun), "");
    stop_daemon(daemon);
}

TEST(openssls_own_client_is_served) {
    make_certificate("d", "IP:127.0.0.1");
    process *daemon = serve(TLS);
    /* The last byte is no request, so the daemon closes, and that ends the client. */
    write_bytes("request", BYTES("\x94\x00\x01\xa4ping\x90\xc1"));
    const char *client =
        format("openssl s_client -quiet -verify_return_error -CAfile d.pem -connect %s",
               daemon->address + strlen("tls://"));
    for (int minor = 2; minor <= 3; minor++) {
        assert_ended(run("%s -tls1_%d < request > response", client, minor), 0, "");
        assert_string_equal(unpack_all(read_file("response")), "[1,1,null,\"pong\"]\n");
    }
    stop_daemon(daemon);
}

TEST(a_unix_socket_serves_beside_tcp_and_leaves_no_file) {
    struct stat file;
    process *killed = serve("--listen unix:d.sock");
    kill(killed->pid, SIGKILL);
    finish(killed);
    process *daemon = start_daemon("--listen 127.0.0.1:0,unix:d.sock --socket-mode 600 x.pdx");
    assert_int_equal(stat("d.sock", &file), 0);
    assert_int_equal(file.st_mode, S_IFSOCK | 0600);
    assert_ended(run("pathdexd --listen unix:d.sock"), 1, "address already in use");
    assert_ended(run("pathdexd --listen unix:x.pdx"), 1, "address already in use");
    assert_int_equal(access("x.pdx", F_OK), 0);
    assert_ended(run("pathdexd --listen unix:%s", repeat("s", 200)), 2, "must have 1 to 107 bytes");
    assert_string_equal(output_of(run("pathdex call ping --server unix:d.sock")), PONG "\n");
    assert_string_equal(call(connect_to(daemon), "ping", "[]"), PONG);
    stop_daemon(daemon);
    assert_int_equal(access("d.sock", F_OK), -1);
}

TEST(a_stricter_policy_of_the_system_holds) {
    make_certificate("d", "IP:127.0.0.1");
    write_text("policy.cnf", "openssl_conf = a\n[a]\nssl_conf = b\n[b]\nsystem_default = "
                             "c\n[c]\nMinProtocol = TLSv1.3\n");
    setenv("OPENSSL_CONF", "policy.cnf", 1);
    process *daemon = serve(TLS);
    unsetenv("OPENSSL_CONF");
    const char *address = daemon->address + strlen("tls://");
    assert_ended(run("openssl s_client -tls1_2 -connect %s < /dev/null", address), 1,
                 "protocol version");
    assert_ended(run("pathdex status --server %s --tls-ca d.pem", daemon->address), 0, "");
    stop_daemon(daemon);
    assert_null(strstr(daemon->err, "clients will refuse"));
}

TEST(an_expired_certificate_gets_a_warning) {
    make_certificate("d", "IP:127.0.0.1");
    assert_ended(run("openssl x509 -in d.pem -signkey d.key -days -1 -out old.pem"), 0, "");
    process *daemon = serve("--tls-certificate old.pem --tls-key d.key");
    stop_daemon(daemon);
    assert_has(daemon->err, "old.pem: the certificate has expired");
}

TEST(a_token_sees_only_the_indexes_that_it_names) {
    build_index("x", ">chr\nGATTACA\n");
    build_index("xy", ">chr\nGATTACA\n");
    write_text("tokens", "admin " ADMIN_TOKEN "\n" QUERY_TOKEN " indexes=other,x # a guest\n");
    write_text("mine", QUERY_TOKEN " indexes=x\n");
    process *daemon = start_daemon("--http 127.0.0.1:0 --token-file tokens x.pdx xy.pdx");
    pdx_client *admin = open_client((pdx_client_options){daemon->address, .token = ADMIN_TOKEN});
    pdx_client *guest = open_client((pdx_client_options){daemon->address, .token = QUERY_TOKEN});
    const char *refusal = "no_index: there is no index 'xy'; the daemon has 'x'";
    assert_string_equal(call(guest, "info", "[\"xy\"]"), refusal);
    assert_string_equal(call(guest, "mem.find", format("[\"xy\", [\"%s\"]]", repeat("A", 300000))),
                        refusal);
    assert_string_equal(call(guest, "indexes", "[]"),
                        format("[%s]", call(admin, "info", "[\"x\"]")));
    assert_has(call(admin, "indexes", "[]"), "\"xy\"");
    assert_has(http_exchange(daemon, "GET /metrics HTTP/1.1\r\nAuthorization: Bearer " QUERY_TOKEN
                                     "\r\n\r\n"),
               " 401 ");
    assert_has(output_of(run("pathdex status --server %s --token-file mine", daemon->address)),
               "index\tx\t");
    write_text("tokens", "admin " ADMIN_TOKEN "\n" QUERY_TOKEN " indexes=xy\n");
    call(admin, "reload", "[]");
    assert_has(call(guest, "info", "[\"x\"]"), "no index 'x'; the daemon has 'xy'");
    const char *const mistakes[][2] = {
        {"admin " ADMIN_TOKEN " indexes=x", "tokens:1: only a token for queries"},
        {QUERY_TOKEN " indexes=", "tokens:1: expected names with commas"},
        {QUERY_TOKEN " indexes=x, xy", "tokens:1: expected names with commas"},
        {QUERY_TOKEN " index=x", "tokens:1: expected a token"},
        {QUERY_TOKEN "\n" QUERY_TOKEN " indexes=x", "tokens:2: an earlier line has this token"},
    };
    for (size_t i = 0; i < PDX_COUNT(mistakes); i++) {
        write_text("tokens", mistakes[i][0]);
        assert_has(call(admin, "reload", "[]"), mistakes[i][1]);
    }
    stop_daemon(daemon);
}

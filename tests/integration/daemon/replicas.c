/* Clients that reconnect: through conf/haproxy.cfg, through a list, and to a daemon that restarts.
 */
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "protocol/address.h"
#include "tests/support/daemon_control.h"

enum { REPLICAS = 3, COMMANDS = 6, PIPELINE = 40 };

#define COMMAND "pathdex mem -l 6"

static void prepare(void) {
    const char *genome = random_text(20000, "ACGT");
    build_index("x", format(">chr\n%s\n", genome));
    pdx_buffer reads = {0};
    for (size_t i = 0; i < 400; i++)
        pdx_buffer_text(&reads,
                        format(">r%zu\n%.100s%s\n", i, genome + random_below(19900), no_flood()));
    write_text("reads.fa", keep_text(&reads));
    const char *lines = output_of(run(COMMAND " x.pdx reads.fa > expected; wc -l < expected"));
    require(strtoul(lines, NULL, 10) > 200000, "%s lines are too few for several pages", lines);
    write_tokens();
}

static process *start_replica(void) {
    return start_daemon("--http 127.0.0.1:0 --token-file tokens x.pdx");
}

static pdx_client *admin_of(const process *daemon) {
    return open_client((pdx_client_options){daemon->address, .token = ADMIN_TOKEN});
}

/* The project's own file, with this test's ports. haproxy inherits its socket, which is bound. */
static process *start_haproxy(process **replicas) {
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {0}};
    socklen_t size = sizeof address;
    int front = socket(AF_INET, SOCK_STREAM, 0);
    require(front >= 0 && bind(front, (struct sockaddr *)&address, size) == 0 &&
                listen(front, 128) == 0 &&
                getsockname(front, (struct sockaddr *)&address, &size) == 0,
            "cannot listen");
    const char *edits = format("s/bind .*:7739/bind fd@%d/; s/maxconn .*/maxconn 200/", front);
    for (size_t i = 0; i < REPLICAS; i++)
        edits = format("%s; s/127.0.0.1:774%zu port .*/%s port %s/", edits, i + 1,
                       replicas[i]->address, strchr(http_address(replicas[i]), ':') + 1);
    output_of(run("sed '%s' '%s' > haproxy.cfg", edits, from_start("conf/haproxy.cfg")));
    process *haproxy = start("exec /usr/sbin/haproxy -db -f haproxy.cfg");
    close(front);
    haproxy->address = format("%s", pdx_address_name_of((struct sockaddr *)&address, size).text);
    return haproxy;
}

/* Its output is not read past the first byte until the file "go" exists, so it is amid its pages.
 */
static process *start_held_command(const char *server, size_t number) {
    const char *out = write_text(format("got%zu", number), "");
    process *command = start(
        format("{ " COMMAND
               " x reads.fa --token-file tokens --retry 120 --server %s || echo failed >&2; } | "
               "{ dd bs=1 count=1 status=none; until [ -e go ]; do sleep 0.05; done; cat; } > %s; "
               "cmp %s expected",
               server, out, out));
    await_that(read_file(out).size > 0);
    return command;
}

static const char *query_for(size_t number) {
    return format("[\"x\", [%s\"\"], {\"count\": true}]", repeat("\"\",", number));
}

static void check_pipeline(pdx_client *client, uint64_t first) {
    bool answered[PIPELINE] = {false};
    for (size_t i = 0; i < PIPELINE; i++) {
        uint64_t msgid;
        const char *answer = next_response(client, &msgid);
        require(msgid - first < PIPELINE && !answered[msgid - first], "an answer comes twice");
        answered[msgid - first] = true;
        assert_string_equal(answer, format("[%s0]", repeat("0,", msgid - first)));
    }
    assert_string_equal(call(client, "ping", "[]"), PONG);
}

static void kill_one_of_three(size_t victim) {
    process *replicas[REPLICAS];
    pdx_client *admins[REPLICAS];
    pdx_client *clients[REPLICAS];
    process *commands[COMMANDS];
    const size_t command_count = REPLICAS * rounds_of(COMMANDS / REPLICAS);
    for (size_t i = 0; i < REPLICAS; i++)
        admins[i] = admin_of(replicas[i] = start_replica());
    process *haproxy = start_haproxy(replicas);
    unlink("go");
    for (size_t i = 0; i < REPLICAS; i++) {
        clients[i] =
            open_client((pdx_client_options){haproxy->address, QUERY_TOKEN, .retry_ms = 120000});
        assert_string_equal(call(clients[i], "ping", "[]"), PONG);
    }
    for (size_t i = 0; i < command_count; i++)
        commands[i] = start_held_command(haproxy->address, i);
    uint64_t orphans = stat_of(admins[victim], "clients") - 1;
    assert_int_equal(orphans, (REPLICAS + command_count) / REPLICAS);
    /* Stopped, it takes requests that it will never answer. */
    kill(replicas[victim]->pid, SIGSTOP);
    write_text("go", "");
    for (size_t i = 0; i < REPLICAS * PIPELINE; i++)
        send_request(clients[i / PIPELINE], "mem.find", query_for(i % PIPELINE));
    kill(replicas[victim]->pid, SIGKILL);
    finish(replicas[victim]);
    for (size_t i = 0; i < REPLICAS; i++)
        check_pipeline(clients[i], 2);
    for (size_t i = 0; i < command_count; i++)
        assert_string_equal(output_of(finish(commands[i])), "");
    uint64_t connections = 0;
    for (size_t i = 1; i < REPLICAS; i++) {
        connections += stat_of(admins[(victim + i) % REPLICAS], "connections") - 1;
        stop_daemon(replicas[(victim + i) % REPLICAS]);
    }
    assert_int_equal(connections, REPLICAS + command_count);
    kill(haproxy->pid, SIGTERM);
    finish(haproxy);
}

TEST(one_of_three_replicas_is_killed_under_load) {
    prepare();
    for (size_t round = 0; round < soak_factor(); round++)
        kill_one_of_three(round % REPLICAS);
}

TEST(haproxy_sends_nobody_to_a_replica_that_is_loading) {
    prepare();
    install("x.pdx", "late.pdx");
    int lease = hold_back("late.pdx");
    process *replicas[REPLICAS] = {
        start_replica(), start_replica(),
        launch_daemon("--http 127.0.0.1:0 --token-file tokens late.pdx")};
    process *haproxy = start_haproxy(replicas);
    await_log(haproxy, "replicas/three is DOWN");
    for (size_t i = 0; i < 2 * REPLICAS; i++)
        assert_string_equal(call(admin_of(haproxy), "ping", "[]"), PONG);
    close(lease);
    await_log(haproxy, "replicas/three is UP");
    assert_has(call(admin_of(haproxy), "indexes", "[]"), "\"late\"");
}

TEST(a_command_moves_along_its_list_of_replicas) {
    prepare();
    process *replicas[] = {start_replica(), start_replica()};
    process *command = start_held_command(
        format("unix:absent,%s,%s", replicas[0]->address, replicas[1]->address), 0);
    stop_daemon(replicas[0]);
    write_text("go", "");
    output_of(finish(command));
    assert_int_equal(stat_of(admin_of(replicas[1]), "connections"), 2);
    stop_daemon(replicas[1]);
}

TEST(pages_never_mix_two_versions_of_an_index) {
    prepare();
    process *first = start_replica();
    build_index("x", format(">chr\n%s\n", random_text(20000, "ACGT")));
    process *second = start_replica();
    process *command = start_held_command(format("%s,%s", first->address, second->address), 0);
    kill(first->pid, SIGKILL);
    finish(first);
    write_text("go", "");
    assert_ended(finish(command), 1, "stale_page: ");
    stop_daemon(second);
}

TEST(a_query_outlives_a_restart_and_so_does_its_cancelling) {
    const char *arguments = "--listen unix:d.sock --timeout-ms 0 --shutdown-ms 0 x.pdx";
    build_endless_index("");
    process *daemon = start_daemon(arguments);
    pdx_client *client = open_client((pdx_client_options){"unix:d.sock", .retry_ms = 120000});
    pdx_client *hasty = open_client((pdx_client_options){"unix:d.sock", .retry_ms = 1});
    uint64_t msgid = send_request(client, "mem.find", endless_count("", ""));
    assert_string_equal(call(client, "ping", "[]"), PONG);
    assert_string_equal(call(hasty, "ping", "[]"), PONG);
    stop_daemon(daemon);
    pdx_client_request(hasty, "ping", 0, NULL);
    assert_fails(pdx_client_wait(hasty, &(msgpack_object){0}, &error), PDX_IO,
                 "and reconnecting failed: cannot connect to unix:d.sock");
    assert_ok(pdx_client_cancel(client, msgid, &error));
    daemon = launch_daemon(arguments);
    assert_string_equal(next_response(client, NULL), "cancelled: the client asked for it");
    assert_string_equal(call(client, "mem.find", WORKER_QUERY), WORKER_ANSWER);
    stop_daemon(daemon);
}

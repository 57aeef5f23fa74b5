/* The C client and the commands, with a daemon that is frozen and across a fork. */
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/daemon_control.h"

enum { SHORT_PATIENCE_MS = 300, NEVER_MS = 1000000 };

static void freeze(const process *daemon) {
    require(kill(daemon->pid, SIGSTOP) == 0 && waitpid(daemon->pid, NULL, WUNTRACED) > 0,
            "cannot stop it");
}

static void thaw_and_stop(process *daemon) {
    kill(daemon->pid, SIGCONT);
    stop_daemon(daemon);
}

static void close_client(void *client) {
    pdx_client_close(client);
}

static pdx_client *open_patiently(const char *address, uint64_t retry_ms, int patience_ms) {
    pdx_client *client = pdx_client_open_patiently(
        &(pdx_client_options){address, .retry_ms = retry_ms}, patience_ms, &error);
    assert_ok(client);
    at_end(close_client, client);
    return client;
}

static bool pings(pdx_client *client) {
    pdx_client_request(client, "ping", 0, NULL);
    return pdx_client_wait(client, &(msgpack_object){0}, &error);
}

TEST(a_frozen_daemon_is_lost_or_failed_over_or_meets_the_timeout) {
    build_endless_index("");
    process *first = start_daemon("x.pdx");
    process *second = start_daemon("x.pdx");
    pdx_client *alone = open_patiently(first->address, 0, SHORT_PATIENCE_MS);
    pdx_client *timed = open_patiently(first->address, 0, NEVER_MS);
    pdx_client *moving = open_patiently(format("%s,%s", first->address, second->address), NEVER_MS,
                                        SHORT_PATIENCE_MS);
    assert_ok(pings(moving));
    freeze(first);
    assert_fails(pings(alone), PDX_IO, "no sign of life for 0.6 s");
    pdx_client_set_timeout(timed, 50);
    assert_fails(pings(timed), PDX_TIMEOUT, "within 50 ms");
    assert_string_equal(call(moving, "mem.find", WORKER_QUERY), WORKER_ANSWER);
    assert_ended(run("pathdex status --wait --timeout 1 --server %s", first->address), 1,
                 "no sign of life for 2 s");
    thaw_and_stop(first);
    stop_daemon(second);
}

TEST(a_slow_query_goes_on_although_the_pipeline_is_full) {
    build_endless_index("");
    process *daemon = start_daemon("--timeout-ms 0 --shutdown-ms 0 --max-pipeline 1 x.pdx");
    pdx_client *admin = connect_to(daemon);
    pdx_client *client = open_patiently(daemon->address, 0, NEVER_MS);
    pdx_client_set_timeout(client, 20);
    send_request(client, "mem.find", endless_count("", ""));
    bool has_response = true;
    assert_ok(pdx_client_poll(client, 100, &(pdx_response){0}, &has_response, &error));
    assert_false(has_response);
    assert_has(call(admin, "stats", "[]"), "\"hello\":{\"calls\":5");
    stop_daemon(daemon);
}

TEST(a_child_process_makes_its_own_connection) {
    build_endless_index("");
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    send_request(client, "mem.find", WORKER_QUERY);
    const pid_t child = fork();
    if (child == 0) {
        const bool is_refused = !pdx_client_receive(client, &(pdx_response){0}, &error) &&
                                strstr(error.message, "before a fork");
        const bool is_answered = is_refused && pings(client);
        pdx_client_close(client);
        _exit(is_answered ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
    assert_string_equal(next_response(client, NULL), WORKER_ANSWER);
    assert_string_equal(call(client, "ping", "[]"), PONG);
    stop_daemon(daemon);
}

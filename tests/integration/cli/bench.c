/* pathdex bench, and the samples that it draws. */
#include <signal.h>
#include <stdlib.h>

#include "index/base/clock.h"
#include "protocol/methods.h"
#include "tests/support/rpc.h"

static double figure(const char *json, const char *key) {
    const char *at = strstr(json, format("\"%s\":", key));
    require(at, "no %s in %s", key, json);
    return strtod(at + strlen(key) + 3, NULL);
}

static const char *calls_of(const process *daemon, const char *method) {
    const char *stats = call(connect_to(daemon), "stats", "[]");
    const char *at = strstr(stats, format("\"%s\":", method));
    require(at, "no %s in %s", method, stats);
    return at;
}

TEST(every_query_can_be_drawn_from_its_index) {
    build_demo();
    process *daemon = start_daemon(".");
    for (const pdx_method *method = pdx_methods; method < pdx_methods + PDX_METHOD_COUNT;
         method++) {
        if (!method->kind)
            continue;
        const char *json = output_of(
            run("pathdex bench gene %s -n 60 -c 2 -p 3 -b 5 --length 9 --json --server %s",
                method->name, daemon->address));
        assert_has(json, "\"answered\":60,");
        assert_has(json, "\"errors\":{}");
    }
    stop_daemon(daemon);
}

TEST(samples_occur_in_their_index_and_follow_the_seed) {
    build_demo();
    write_text("loop.tsv", "a b x\na c x\nb a é\nc a z\nc c é\n");
    build_index("knot", "S\ta\tACGTTGC\nS\tb\tTGCAAT\nL\ta\t+\tb\t+\t3M\nL\tb\t+\ta\t-\t0M\n"
                        "L\ta\t-\ta\t+\t0M\n");
    output_of(run("pathdex build lcp loop.tsv -o loop.pdx"));
    process *daemon = start_daemon(".");
    const char *const cases[][4] = {
        {"mem", "knot", "mem.find", "min_length=9 --count | grep -c '[^0]$'"},
        {"st", "banana", "st.locus", "| grep -c '[0-9]$'"},
        {"lcp", "loop", "lcp.matching_statistics", "| grep -c '8,9]$'"}};
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        const char *shell = format("pathdex shell %s --server %s", cases[i][1], daemon->address);
        const char *draw = format("echo %s.sample $(seq 50) length=%d | %s | cut -f2", cases[i][0],
                                  i == 1 ? 3 : 9, shell);
        const char *filter = strchr(cases[i][3], '|');
        assert_string_equal(output_of(run("echo %s $(%s) %.*s | %s %s", cases[i][2], draw,
                                          (int)(filter - cases[i][3]), cases[i][3], shell, filter)),
                            "50\n");
        assert_string_equal(output_of(run("%s", draw)), output_of(run("%s", draw)));
        assert_true(count_lines(output_of(run("%s | sort -u", draw))) >= 3);
    }
    assert_has(call(connect_to(daemon), "lcp.sample", "[\"laugh\", [1, 2, 3, 4, 5, 6]]"), "ah");
    assert_has(call(connect_to(daemon), "st.sample", "[\"banana\", [1], {\"length\": 100001}]"),
               "at most 100000");
    stop_daemon(daemon);
}

TEST(a_mix_follows_its_weights_and_the_daemon_agrees_on_the_counts) {
    build_demo();
    process *daemon = start_daemon(".");
    const char *json =
        output_of(run("pathdex bench fruit 'join.reach weight=3 --ids' 'st.locus an na batch=7' "
                      "-n 4000 -c 5 -p 200 --json --server %s",
                      daemon->address));
    const char *second = strstr(json, "st.locus");
    assert_in_range(figure(json, "answered"), 2800, 3200);
    assert_int_equal(figure(json, "answered") + figure(second, "answered"), 4000);
    assert_int_equal(figure(calls_of(daemon, "join.reach"), "calls"), figure(json, "answered"));
    assert_int_equal(figure(calls_of(daemon, "st.locus"), "calls"), figure(second, "answered"));
    assert_int_equal(figure(second, "batch"), 7);
    assert_true(0 < figure(json, "p50") && figure(json, "p50") <= figure(json, "p99.9"));
    stop_daemon(daemon);
}

TEST(errors_are_counted_and_files_are_read) {
    build_demo();
    write_text("pairs", "# a comment\nfig plum\n\nfig\tquince\n");
    process *ended = run("pathdex bench fruit.pdx --queries pairs -n 10 --json");
    assert_ended(
        ended, 0,
        "the first error was bad_argument: item 0 of the batch: there is no vertex 'quince'");
    assert_has(ended->out, "\"answered\":5,");
    assert_has(ended->out, "\"errors\":{\"bad_argument\":5}");
    assert_has(output_of(run("pathdex bench gene.pdx -n 9 -b 2 --queries %s",
                             from_start("docs/demo/reads.fa"))),
               "\nmem.find         9       0");
    assert_ended(run("pathdex bench fruit.pdx 'join.reach fig quince' -n 3"), 1,
                 "no request succeeded");
    assert_ended(run("echo fig | pathdex bench fruit.pdx --queries -"), 1,
                 "standard input:1: join.reach takes pairs");
    assert_ended(run("pathdex bench fruit.pdx mem.find"), 1, "wrong_kind: ");
    assert_ended(run("pathdex bench fruit.pdx join.raech"), 1, "did you mean join.reach?");
    assert_ended(run("pathdex bench fruit.pdx -c 2"), 2, "a private daemon has one connection");
    assert_ended(run("pathdex bench fruit -p 0"), 2, "--pipeline must be a number from 1");
}

/* A closed loop would have one slow request. All that were planned in the pause must count. */
TEST(at_a_fixed_rate_a_pause_is_charged_to_every_request_that_waits) {
    build_demo();
    process *daemon = start_daemon("fruit.pdx");
    process *load = start(format(
        "exec pathdex bench fruit ping -r 1000 -p 1 -s 1000 --json --server %s", daemon->address));
    output_of(run("until pathdex call stats --server %s | grep -q '\"ping\":'; do sleep 0.01; done",
                  daemon->address));
    uint64_t before = pdx_now();
    kill(daemon->pid, SIGSTOP);
    pdx_sleep(500 * PDX_MILLISECOND);
    kill(daemon->pid, SIGCONT);
    double calls = figure(calls_of(daemon, "ping"), "calls");
    while (figure(calls_of(daemon, "ping"), "calls") < calls + 500 &&
           pdx_now() - before < 60 * PDX_SECOND)
        pdx_sleep(20 * PDX_MILLISECOND);
    kill(load->pid, SIGINT);
    const char *json = output_of(finish(load));
    assert_true(figure(json, "mean") * figure(json, "answered") > 50e6);
    assert_true(figure(json, "answered") <= 1000 * figure(json, "seconds") + 2);
    stop_daemon(daemon);
}

TEST(redis_gets_the_same_load) {
    write_text("keys", "present other\nabsent\n");
    process *redis = start("exec redis-server --port 0 --unixsocket redis.sock --save ''");
    output_of(run(
        "until redis-cli -s redis.sock set present value > /dev/null 2>&1; do sleep 0.02; done"));
    const char *json = output_of(run(
        "pathdex bench --redis --server unix:redis.sock --queries keys -n 1000 -c 3 -p 7 --json"));
    assert_has(json, "\"answered\":1000,");
    assert_int_equal(figure(json, "response_bytes"),
                     500 * (strlen("$5\r\nvalue\r\n") + strlen("$-1\r\n")));
    assert_has(output_of(run("redis-cli -s redis.sock info stats")), "keyspace_hits:500");
    kill(redis->pid, SIGTERM);
    finish(redis);
}

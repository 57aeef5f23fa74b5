/* What each method answers, and what it refuses, over TCP. */
#include "tests/support/rpc.h"

#define BUBBLE                                                                                     \
    "S\t1\tACGGT\nS\t2\tC\nS\t3\tA\nS\t4\tTTGAC\nL\t1\t+\t2\t+\t0M\nL\t1\t+\t3\t+\t0M\n"           \
    "L\t2\t+\t4\t+\t0M\nL\t3\t+\t4\t+\t0M\nP\tref\t1+,3+,4+\t*\n"

static char *find(pdx_client *client, const char *queries, const char *options) {
    return call(client, "mem.find", format("[\"x\", [%s], {%s}]", queries, options));
}

TEST(the_daemon_describes_itself) {
    build_index("x", BUBBLE);
    process *daemon = start_daemon("--threads 3 --max-request 1M x.pdx");
    pdx_client *client = connect_to(daemon);
    assert_string_equal(call(client, "ping", "[]"), "\"pong\"");
    const char *hello = call(client, "hello", "[]");
    assert_has(hello, "\"ready\":true,\"threads\":3,\"limits\":{\"max_request\":1048576,");
    const char *methods = call(client, "methods", "[]");
    assert_has(methods,
               "{\"name\":\"mem.find\",\"arguments\":[\"index\",\"sequences\",\"options\"]");
    assert_has(methods, "{\"name\":\"min_length\",\"type\":\"integer\",\"default\":19,");
    const char *info = call(client, "info", "[\"x\"]");
    assert_has(info, "\"letters\":12,\"nodes\":4,\"links\":4,");
    assert_string_equal(call(client, "indexes", "[]"), format("[%s]", info));
    assert_string_equal(output_of(run("pathdex info --json x.pdx")), format("%s\n", info));
    stop_daemon(daemon);
}

TEST(each_option_of_mem_find_reaches_the_index) {
    const char *const cases[][2] = {
        {"", "[[]]"},
        {"\"min_length\": 4", "[[[0,4,\">1\",5,1],[0,9,\">1>2>4\",11,1],[5,9,\">4\",5,0]]]"},
        {"\"min_length\": 4, \"mode\": \"maximal\"", "[[[0,9,\">1>2>4\",11,1]]]"},
        {"\"min_length\": 1, \"mode\": \"smem\"", "[[[0,9,\">1>2>4\",11,1]]]"},
        {"\"min_length\": 4, \"nodes\": 3", "[[[0,9,\">1>2>4\",11,1]]]"},
        {"\"min_length\": 4, \"haplotypes\": true", "[[[0,4,\">1\",5,1],[5,9,\">4\",5,0]]]"},
        {"\"min_length\": 4, \"count\": true, \"mode\": null", "[3]"},
    };
    build_index("x", BUBBLE);
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(find(client, "\"cggucTTGA\"", cases[i][0]), cases[i][1]);
    assert_string_equal(find(client, "\"\", \"TCAAGACCG\"", "\"min_length\": 9"),
                        "[[],[[0,9,\"<4<2<1\",11,1]]]");
    assert_string_equal(find(client, "\"TCAAGACCG\"", "\"min_length\": 9, \"strand\": \"forward\""),
                        "[[]]");
    stop_daemon(daemon);
}

TEST(a_wrong_request_says_what_to_change) {
    const char *const cases[][3] = {
        {"mem.fnid", "[]", "unknown_method: there is no method 'mem.fnid'"},
        {"ping", "[1]", "bad_argument: ping takes no arguments"},
        {"info", "[]", "bad_argument: info takes one argument"},
        {"info", "[\"y\\n\"]", "no_index: there is no index 'y\\x0a'; the daemon has 'x'"},
        {"mem.find", "[\"x\"]", "bad_argument: mem.find takes the index, a list of sequences"},
        {"mem.find", "[7, []]", "bad_argument: the index must be a name, not an integer"},
        {"mem.find", "[\"x\", \"ACGT\"]", "bad_argument: the batch must be a list of sequences"},
        {"mem.find", "[\"x\", [\"A\", null]]", "bad_argument: item 1 of the batch: expected text"},
        {"mem.find", "[\"x\", [], [1]]", "bad_argument: the options must be a map"},
        {"mem.find", "[\"x\", [], {\"l\": 3}]", "no option 'l'; it has timeout_ms, count, page,"},
        {"mem.find", "[\"x\", [], {\"min_length\": 0}]", "must be an integer of at least 1, not 0"},
        {"mem.find", "[\"x\", [], {\"nodes\": 1.5}]", "at least 1, not a float"},
        {"mem.find", "[\"x\", [], {\"mode\": \"best\"}]", "one of all, maximal, smem, not 'best'"},
        {"mem.find", "[\"x\", [], {\"count\": 1}]", "count must be true or false"},
        {"mem.find", "[\"x\", [], {\"after\": \"A\"}]", "bad_argument: after needs page"},
    };
    build_index("x", BUBBLE);
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        const char *answer = call(client, cases[i][0], cases[i][1]);
        assert_has(answer, cases[i][2]);
    }
    stop_daemon(daemon);
}

TEST(a_batch_split_among_workers_keeps_its_order) {
    const char *genome = random_text(20000, "ACGT");
    pdx_buffer queries = {0};
    pdx_buffer wanted = {0};
    for (size_t i = 0; i < 3000; i++) {
        size_t length = i == 700 ? 15000 : random_between(30, 90);
        size_t at = random_below(20000 - length);
        const char *comma = i > 0 ? "," : "";
        pdx_buffer_text(&queries, format("%s\"%.*s\"", comma, (int)length, genome + at));
        pdx_buffer_text(&wanted, format("%s[[0,%zu,\">g\",20000,%zu]]", comma, length, at));
    }
    build_index("x", format(">g\n%s\n", genome));
    process *daemon = start_daemon("--threads 7 x.pdx");
    const char *got = find(connect_to(daemon), keep_text(&queries), "\"min_length\": 30");
    assert_true(strcmp(got, format("[%s]", keep_text(&wanted))) == 0);
    stop_daemon(daemon);
}

static char *token_of(const char *page) {
    const char *token = strstr(page, "\"next\":");
    require(token, "no page: %s", page);
    token += strlen("\"next\":");
    return format("%.*s", (int)strlen(token) - 1, token);
}

TEST(pages_go_on_at_any_replica) {
    const char *queries = "\"CGGTCTTGA\", \"\", \"TCAAGACCG\"";
    const char *const pages[] = {
        "[[[0,4,\">1\",5,1],[0,9,\">1>2>4\",11,1]],[],[]]",
        "[[[5,9,\">4\",5,0]],[],[[0,4,\"<4\",5,1]]]",
        "[[],[],[[0,9,\"<4<2<1\",11,1],[5,9,\"<1\",5,0]]]",
    };
    build_index("x", BUBBLE);
    output_of(run("mkdir copy && pathdex build mem input --no-compress -o copy/x.pdx"));
    process *daemons[] = {start_daemon("x.pdx"), start_daemon("copy")};
    const char *token = "null";
    for (size_t i = 0; i < PDX_COUNT(pages); i++) {
        const char *page = find(connect_to(daemons[i % 2]), queries,
                                format("\"min_length\": 4, \"page\": 2, \"after\": %s", token));
        token = token_of(page);
        assert_string_equal(page, format("{\"items\":%s,\"next\":%s}", pages[i], token));
    }
    assert_string_equal(token, "null");
    stop_daemon(daemons[0]);
    stop_daemon(daemons[1]);
}

TEST(a_token_for_another_call_is_stale) {
    build_index("x", BUBBLE);
    build_index("y", BUBBLE "S\t5\tA\n");
    process *daemon = start_daemon("x.pdx y.pdx");
    pdx_client *client = connect_to(daemon);
    const char *token = token_of(find(client, "\"CGGTCTTGA\"", "\"min_length\": 4, \"page\": 1"));
    const char *const calls[][4] = {
        {"y", "CGGTCTTGA", "4", token},  {"x", "CGGTCTTGC", "4", token},
        {"x", "CGGTCTTGA", "3", token},  {"x", "CGGTCTTGA", "4", format("\"B%s", token + 2)},
        {"x", "CGGTCTTGA", "4", "\"\""}, {"x", "CGGTCTTGA", "4", "\"not a token!\""},
    };
    for (size_t i = 0; i < PDX_COUNT(calls); i++) {
        const char *answer =
            call(client, "mem.find",
                 format("[\"%s\", [\"%s\"], {\"min_length\": %s, \"page\": 5, \"after\": %s}]",
                        calls[i][0], calls[i][1], calls[i][2], calls[i][3]));
        assert_has(answer, "stale_page: ");
    }
    stop_daemon(daemon);
}

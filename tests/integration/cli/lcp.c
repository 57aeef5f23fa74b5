/* The lcp methods over TCP, and the lcp commands. */
#include "clients/lib/client.h"
#include "tests/support/lcp_model.h"
#include "tests/support/rpc.h"

/* Its strings: the empty one twice, !ah, !ahah..., ah, ahah..., h, haha... */
static void build_laugh(void) {
    output_of(run("pathdex build lcp %s -o x.pdx", from_start("docs/demo/laugh.tsv")));
}

TEST(the_methods_answer_and_name_what_is_wrong) {
    const char *const cases[][3] = {
        {"array", "", "[0,0,3,0,2,0,1]"},
        {"array", ", {\"reduced\": true}", "[0,3,0,2,0,1]"},
        {"array", ", {\"reduced\": true, \"count\": true}", "6"},
        {"array", ", {\"page\": 7}", "{\"items\":[0,0,3,0,2,0,1],\"next\":null}"},
        {"order", ", {\"count\": true}", "8"},
        {"order", ", {\"reduced\": true}",
         "[[\"start\",\"inf\"],[\"end\",\"inf\"],[\"end\",\"sup\"],[\"even\",\"inf\"],"
         "[\"even\",\"sup\"],[\"odd\",\"inf\"],[\"odd\",\"sup\"]]"},
        {"between",
         ", [[\"odd\",\"sup\",\"odd\",\"sup\"], [\"end\",\"sup\",\"end\",\"inf\"], "
         "[\"even\",\"inf\",\"even\",\"inf\"]]",
         "[-1,3,2]"},
        {"matching_statistics", ", [\"ahah!\", \"\", \"h\\u00e9ha!\"]",
         "[[1,2,3,4,1],[],[1,0,1,2,3]]"},
        {"array", ", [1]", "bad_argument: the options must be a map, not a list"},
        {"order", ", {}, {}", "bad_argument: lcp.order takes the index and perhaps options; got 3"},
        {"between", ", [[\"odd\",\"inf\",\"odd\",\"max\"]]",
         "bad_argument: item 0 of the batch: a side is inf or sup, not 'max'"},
        {"between", ", [[\"odd\",\"inf\",\"none\",\"sup\"]]",
         "bad_argument: item 0 of the batch: there is no node 'none'; lcp.order lists the names"},
    };
    build_laugh();
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(
            call(client, format("lcp.%s", cases[i][0]), format("[\"x\"%s]", cases[i][1])),
            cases[i][2]);
    assert_has(call(client, "lcp.between", "[\"x\", [[\"odd\", \"end\"]]]"), "with their sides");
    assert_has(call(client, "lcp.between", "[\"x\", [[1, \"inf\", 2, \"inf\"]]]"), "is a name");
    assert_has(call(client, "methods", "[]"),
               "\"lcp.array\",\"arguments\":[\"index\",\"options\"]");
    stop_daemon(daemon);
}

/* The rows of all pages as one list. */
static const char *paged(pdx_client *client, const char *method, const char *reduced) {
    pdx_buffer rows = {0};
    for (const char *after = "null}"; rows.size == 0 || strcmp(after, "null}") != 0;) {
        const char *page = call(client, method,
                                format("[\"x\", {\"reduced\": %s, \"page\": %zu, \"after\": %s]",
                                       reduced, random_between(1, 900), after));
        assert_has(page, "],\"next\":");
        after = strrchr(page, ':') + 1;
        pdx_buffer_put(&rows, rows.size == 0 ? '[' : ',');
        pdx_buffer_span(&rows, pdx_span_between(strchr(page, '[') + 1, strrchr(page, ']')));
    }
    pdx_buffer_put(&rows, ']');
    return keep_text(&rows);
}

TEST(pages_add_up_to_the_answer_and_pass_the_reply_limit) {
    write_text("g.tsv", lcp_text(lcp_random(30000, 40000, 3)));
    assert_ended(run("pathdex build lcp g.tsv -o x.pdx"), 0, "a row of one column");
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < 4; i++) {
        const char *method = i % 2 ? "lcp.order" : "lcp.array";
        const char *reduced = i / 2 ? "true" : "false";
        assert_string_equal(paged(client, method, reduced),
                            call(client, method, format("[\"x\", {\"reduced\": %s}]", reduced)));
    }
    assert_has(call(client, "lcp.array", "[\"x\", {\"page\": 1, \"after\": \"BB\"}]"),
               "stale_page");
    stop_daemon(daemon);
    daemon = start_daemon("x.pdx --max-reply 64K");
    assert_has(call(connect_to(daemon), "lcp.order", "[\"x\"]"),
               "too_large: the answer passes 65536 bytes; ask for it in pages");
    const char *order = output_of(run("pathdex lcp order x --server %s", daemon->address));
    assert_int_equal(count_lines(order), 60000);
    assert_string_equal(order, output_of(run("pathdex lcp order x.pdx")));
    stop_daemon(daemon);
}

TEST(a_long_match_on_a_dense_graph_meets_its_deadline) {
    write_text("g.tsv", lcp_text(lcp_random(5000, 100000, 2)));
    assert_ended(run("pathdex build lcp g.tsv -o x.pdx"), 0, "a row of one column");
    write_text("long.fa", format(">long\n%s\n", random_text(1000000, "AC")));
    assert_ended(run("pathdex lcp ms x.pdx long.fa --timeout-ms 20"), 1,
                 "no answer within 20 ms, near query 'long'");
}

TEST(commands_take_arguments_files_and_standard_input) {
    const char *const cases[][2] = {
        {"pathdex lcp array x.pdx", "0\n0\n3\n0\n2\n0\n1\n"},
        {"pathdex lcp array x.pdx --count --json", "{\"count\":7}\n"},
        {"pathdex lcp order x.pdx | sed -n 2,3p", "start\tsup\nend\tinf\n"},
        {"pathdex lcp order x.pdx --json | tail -n 1", "{\"node\":\"odd\",\"side\":\"sup\"}\n"},
        {"pathdex lcp between x.pdx odd sup odd sup even inf even sup",
         "odd\tsup\todd\tsup\t-1\neven\tinf\teven\tsup\t2\n"},
        {"printf 'end  inf end sup\\r\\n\\n' | pathdex lcp between x.pdx - --json",
         "{\"query\":[\"end\",\"inf\",\"end\",\"sup\"],\"lcp\":3}\n"},
        {"echo '\"end\", inf,end,sup' | pathdex lcp between x.pdx -", "end\tinf\tend\tsup\t3\n"},
        {"pathdex lcp ms x.pdx haha 'a\th'", "haha\t1 2 3 4\na\\th\t1 0 1\n"},
        {"printf '\\n>one x\\nha\\nha\\n>none\\n' | pathdex lcp ms x.pdx - --json",
         "{\"query\":\"one\",\"lengths\":[1,2,3,4]}\n{\"query\":\"none\",\"lengths\":[]}\n"},
        {"printf '>ha\\nah\\n' | pathdex lcp ms x.pdx - --format lines", ">ha\t0 1 2\nah\t1 2\n"},
        {"pathdex call lcp.array x.pdx '{\"reduced\": true}'", "[0,3,0,2,0,1]\n"},
        {"echo 'v v z' | pathdex build lcp - -o y.pdx && pathdex lcp array y.pdx", "-1\n"},
        {"pathdex lcp array y.pdx --reduced", ""},
    };
    build_laugh();
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(output_of(run("%s", cases[i][0])), cases[i][1]);
    assert_ended(run("pathdex lcp between x.pdx odd inf"), 2, "a query is 4 words");
    assert_ended(run("echo odd inf end | pathdex lcp between x.pdx -"), 1,
                 "standard input:1: a query is 4 words");
    assert_ended(run("pathdex lcp ms x.pdx reads.fq"), 0, "there is no file 'reads.fq'");
    build_index("other", ">a\nACGT\n");
    assert_ended(run("pathdex lcp array other.pdx"), 1, "wrong_kind");
}

TEST(info_says_how_matches_are_found) {
    write_text("g.fa", ">a\nGATTACAGATC\n");
    const char *info =
        output_of(run("pathdex build lcp g.fa --de-bruijn 3 -o x.pdx && pathdex info x.pdx"));
    assert_has(info, "wheeler\ttrue\nmatching_statistics\tlcp\n");
    assert_string_equal(output_of(run("pathdex lcp ms x.pdx cagauuN")), "cagauuN\t1 2 3 4 5 6 0\n");
    assert_string_equal(output_of(run("pathdex lcp between x.pdx ATT inf GAT sup")),
                        "ATT\tinf\tGAT\tsup\t1\n");
    write_text("g.tsv", "a c x\nb c z\na d y\n");
    assert_has(output_of(run("pathdex build lcp g.tsv -o x.pdx && pathdex info x.pdx")),
               "wheeler\tfalse\nmatching_statistics\tnode_sets\n");
}

TEST(a_build_that_cannot_go_on_says_why) {
    write_text("g.tsv", "a\tb\tx\nb\tc\n");
    assert_ended(run("pathdex build lcp g.tsv -o x.pdx"), 1, "g.tsv:2: the edge from 'b' to 'c'");
    assert_ended(run("pathdex build lcp g.tsv --de-bruijn 0 -o x.pdx"), 2, "at least 1");
    assert_ended(run("pathdex build lcp g.tsv --labels words -o x.pdx"), 2, "letters or codes");
    assert_ended(run("pathdex build lcp g.tsv --format obo -o x.pdx"), 2, "--format must be");
}

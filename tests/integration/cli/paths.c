/* The paths methods over TCP, and the paths commands. */
#include "tests/support/rpc.h"

#define LEWIS_X "[[\"GlcNAc\", \"Gal\", \"Fuc\"], [-1, 0, 0]]"

static void build_glycans(const char *flags) {
    output_of(
        run("pathdex build paths %s -o x.pdx %s", from_start("docs/demo/glycans.tsv"), flags));
}

TEST(the_methods_answer_and_name_what_is_wrong) {
    const char *const cases[][3] = {
        {"paths.find", "[" LEWIS_X ", [[], []], [[\"new\"], [-1]]]", "[[[0,3,7],[0,3,9]],[],[[]]]"},
        {"paths.find", "[" LEWIS_X "], {\"count\": true}", "[[3,3]]"},
        {"paths.find", "[[[\"Man\"], [-1]]], {\"names\": true}", "[[[[11,\"core_fucose\",null]]]]"},
        {"paths.trees", "[" LEWIS_X "]", "[[\"lewis_x\",\"sialyl_lewis_x\"]]"},
        {"paths.trees", "[" LEWIS_X ", [[], []]], {\"count\": true}", "[2,4]"},
        {"paths.nodes", "[5]",
         "[{\"label\":\"Neu5Ac\",\"name\":null,\"tree\":\"sialyl_lewis_x\",\"parent\":4}]"},
        {"paths.nodes", "[0, 13]",
         "bad_argument: item 1 of the batch: there is no node 13; ids are from 0 to 12"},
        {"paths.find", "[[\"a\", \"b\"]]", "expected two lists [labels, parents]"},
        {"paths.find", "[[[\"a\"], []]]", "there are 1 labels and 0 parents"},
        {"paths.find", "[[[1], [-1]]]", "label 0: expected text"},
        {"paths.trees", "[[[\"a\", \"b\"], [-1, 1]]]",
         "node 1 must be an earlier node or -1, not 1"},
    };
    build_glycans("");
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_has(call(client, cases[i][0], format("[\"x\", %s]", cases[i][1])), cases[i][2]);
    stop_daemon(daemon);
}

/* Requires the page's items, and returns its token as JSON. */
static const char *expect_page(pdx_client *client, const char *method, const char *options,
                               const char *items) {
    char *page = call(client, method, format("[\"x\", [" LEWIS_X ", " LEWIS_X "], {%s}]", options));
    assert_has(page, format("{\"items\":%s,\"next\":", items));
    page[strlen(page) - 1] = 0;
    return strrchr(page, ':') + 1;
}

TEST(pages_keep_a_list_for_every_leaf) {
    build_glycans("");
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    const char *next = expect_page(client, "paths.find", "\"page\": 4", "[[[0,3,7],[0]],[[],[]]]");
    assert_has(call(client, "paths.find",
                    format("[\"x\", [" LEWIS_X ", [[\"GlcNAc\", \"Gal\", \"Fuc\"], [-1, 0, 1]]], "
                           "{\"page\": 4, \"after\": %s}]",
                           next)),
               "stale_page");
    next = expect_page(client, "paths.find", format("\"page\": 5, \"after\": %s", next),
                       "[[[],[3,9]],[[0,3,7],[]]]");
    next = expect_page(client, "paths.find", format("\"page\": 3, \"after\": %s", next),
                       "[[[],[]],[[],[0,3,9]]]");
    assert_string_equal(next, "null");
    next = expect_page(client, "paths.trees", "\"page\": 3",
                       "[[\"lewis_x\",\"sialyl_lewis_x\"],[\"lewis_x\"]]");
    expect_page(client, "paths.trees", format("\"page\": 3, \"after\": %s", next),
                "[[],[\"sialyl_lewis_x\"]]");
    stop_daemon(daemon);
}

TEST(a_query_may_be_in_any_notation) {
    const char *const queries[] = {
        "'Gal(b1-4)[Fuc(a1-3)]GlcNAc'",
        "'(Gal,Fuc)GlcNAc'",
        "GlcNAc/Gal GlcNAc/Fuc",
        "'<GlcNAc><Gal/><Fuc/></GlcNAc>'",
        "'digraph { GlcNAc -> {Gal Fuc} }'",
        "'RES 1b:GlcNAc 2b:Gal 3b:Fuc LIN 1:1o(4+1)2d 2:1o(3+1)3d'",
        "query.tsv",
        "- < query.tsv",
    };
    build_glycans("");
    write_text("query.tsv", "1\t\tGlcNAc\n2\t1\tGal\n3\t1\tFuc\n");
    for (size_t i = 0; i < PDX_COUNT(queries); i++) {
        const process *found = run("pathdex paths find x.pdx --count %s | cut -f 1,2", queries[i]);
        assert_string_equal(found->out, "GlcNAc/Gal\t3\nGlcNAc/Fuc\t3\n");
        assert_int_equal(count_lines(found->err),
                         strstr(queries[i], "(b1-") || strstr(queries[i], "(4+1)"));
    }
}

TEST(commands_print_rows_and_follow_the_linkages_of_the_index) {
    build_glycans("--linkages");
    assert_string_equal(output_of(run("pathdex paths find x.pdx 'Fuc(a1-6)GlcNAc'")),
                        "GlcNAc/a1-6/Fuc\tcore_fucose\t15\t*\tFuc(a1-6)GlcNAc\n");
    write_text("motifs.csv", "name,motif\nfucose,Fuc(a1-6)GlcNAc\nnot,!Fuc(a1-2)Gal\n");
    assert_ended(run("pathdex paths trees x.pdx motifs.csv"), 1,
                 "motifs.csv:3: '!Fuc' holds a negation");
    assert_string_equal(run("pathdex paths trees x.pdx motifs.csv --skip-invalid --json")->out,
                        "{\"tree\":\"core_fucose\",\"query\":\"fucose\"}\n");
    assert_string_equal(output_of(run("echo 1 | pathdex paths nodes x.pdx -")),
                        "1\tb1-4\t*\tlewis_x\t0\n");
    assert_ended(run("pathdex paths find x.pdx GlcNac/Gal"), 0, "no node has the label 'GlcNac'");
    assert_ended(run("pathdex paths nodes x.pdx one"), 1, "expected one node id");
    assert_ended(run("pathdex paths find x.pdx a --format owl"), 2, "--format must be newick");
}

TEST(labels_stay_text_and_long_answers_are_whole) {
    write_text("t.csv", "1,,a/b\n2,1,\"tab\there\"\n");
    output_of(run("pathdex build paths t.csv --separator comma -o x.pdx"));
    assert_has(output_of(run("pathdex paths find x.pdx 'a\\/b/tab\\there'")),
               "a\\/b/tab\\there\t1\t0\t1\t");
    assert_has(output_of(run("pathdex paths find x.pdx 'a\\/b/tab\\there' --json")),
               "{\"path\":[\"a/b\",\"tab\\u0009here\"],\"tree\":\"1\",\"node\":0,\"name\":\"1\"");
    write_text("t.nwk", format("(%sA)A;", repeat("A,", 120000)));
    output_of(run("pathdex build paths t.nwk -o x.pdx"));
    assert_int_equal(count_lines(output_of(run("pathdex paths find x.pdx A"))), 120002);
    write_text("g.dot", "digraph { a }");
    assert_ended(run("pathdex build paths t.nwk g.dot -o x.pdx"), 1, "build an index of each");
}

/* Two cliques have the nodes for the path, and neither has it alone. */
TEST(a_hard_search_ends_at_its_deadline) {
    const char *nodes = "{a b c d e f g h i j k l m n o p q r s t}";
    write_text("g.dot", repeat(format("digraph { node [label=A]; %s -> %s }\n", nodes, nodes), 2));
    output_of(run("pathdex build paths g.dot -o x.pdx"));
    assert_has(output_of(run("pathdex paths find x.pdx %sA --count", repeat("A/", 19))), "\t40\t");
    assert_ended(run("pathdex paths find x.pdx %sA --timeout-ms 100", repeat("A/", 20)), 1,
                 "timeout: ");
    assert_ended(run("pathdex build paths g.dot -o x.pdx --spanning-tree"), 0,
                 "keeps 38 of 760 arcs");
    assert_has(output_of(run("pathdex info x.pdx --json")), "\"spanning_tree\":true");
}

/* The st methods over TCP, and the st commands. */
#include "tests/support/rpc.h"

/* Ids: 1 to 7 are the leaves from "banana$" to "$"; then 8 "ana", 9 "na", 10 "a" and the root. */
static void build_banana(const char *flags) {
    write_text("banana.txt", "banana\n");
    assert_int_equal(run("pathdex build st banana.txt -o x.pdx %s", flags)->status, 0);
}

TEST(the_methods_answer_alike_with_and_without_labels) {
    const char *const cases[][3] = {
        {"st.reach", "[[1, 8], [8, 9], [9, 8], [6, 9], [3, 3], [7, 11]]",
         "[true,true,false,false,true,true]"},
        {"st.reach", "[[\"an\", \"n\"], [2, \"b\"], [\"x\", 1]], {\"patterns\": true}",
         "[true,false,null]"},
        {"st.locus", "[\"\", \"an\", \"ban\", \"nab\", \"A\"]", "[11,8,1,null,null]"},
        {"st.nodes", "[9, 11]",
         "[{\"id\":9,\"start\":2,\"length\":2,\"parent\":11,\"link\":10,\"interval\":[8,9],"
         "\"labels\":[[1,5],[8,9]]},{\"id\":11,\"start\":0,\"length\":0,\"parent\":null,"
         "\"link\":null,\"interval\":[1,11],\"labels\":[[1,11]]}]"},
        {"st.contains", "[[0, 4, 3, 6], [0, 3, 3, 6], [6, 6, 2, 2]]", "[true,false,true]"},
        {"st.contains",
         "[[\"an\", \"na\"], [0, 4, \"na\"], [\"ban\", 5, 6], [0, 6, \"x\"], [\"x\", 0, 0]], "
         "{\"patterns\": true}",
         "[false,true,true,false,null]"},
        {"st.subpatterns", "[[\"nan\", \"an\", \"ax\", \"an\"], []]",
         "[[[0,0],[0,1],[0,3],[1,1],[1,3],[3,1],[3,3]],[]]"},
        {"st.subpatterns", "[[\"nan\", \"an\"]], {\"proper\": true}", "[[[0,1]]]"},
        {"st.subpatterns", "[[\"nan\", \"an\"], [\"b\"]], {\"count\": true}", "[3,1]"},
    };
    for (int stored = 0; stored < 2; stored++) {
        build_banana(stored ? "" : "--max-memory 8");
        process *daemon = start_daemon("x.pdx");
        pdx_client *client = connect_to(daemon);
        for (size_t i = 0; i < PDX_COUNT(cases); i++)
            assert_string_equal(call(client, cases[i][0], format("[\"x\", %s]", cases[i][1])),
                                cases[i][2]);
        assert_has(
            call(client, "info", "[\"x\"]"),
            format("\"nodes\":11,\"labels\":14,\"labels_stored\":%s", stored ? "true" : "false"));
        stop_daemon(daemon);
    }
}

TEST(an_id_or_a_range_out_of_bounds_is_named) {
    const char *const cases[][3] = {
        {"st.reach", "[[1, 1], [1, 12]]",
         "item 1 of the batch: there is no node 12; ids are from 1 to 11"},
        {"st.reach", "[[4294967297, 1]]", "there is no node 4294967297"},
        {"st.reach", "[[1]]", "expected node ids [u, v], not a list of 1"},
        {"st.reach", "[[1, \"a\"]]", "found text; with the option 'patterns'"},
        {"st.nodes", "[0]", "there is no node 0"},
        {"st.nodes", "[-3]", "-3 is out of bounds"},
        {"st.contains", "[[0, 7, 0, 1]]", "the range [0, 7) is out of bounds; the text ends at 6"},
        {"st.contains", "[[0, 6, 3, 2]]", "the range [3, 2) ends before it begins"},
        {"st.contains", "[[0, \"a\", 1, 2]], {\"patterns\": true}", "expected positions"},
        {"st.subpatterns", "[\"a\"]", "expected a list of patterns, not text"},
        {"st.subpatterns", "[[\"a\", 1]]", "item 0 of the batch: pattern 1: expected text"},
        {"st.locus", "[], {\"page\": 1}", "st.locus has no option 'page'"},
    };
    build_banana("");
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        const char *answer = call(client, cases[i][0], format("[\"x\", %s]", cases[i][1]));
        assert_has(answer, "bad_argument: ");
        assert_has(answer, cases[i][2]);
    }
    assert_has(call(client, "mem.find", "[\"x\", []]"), "wrong_kind: the kind of 'x' is st");
    stop_daemon(daemon);
    assert_ended(run("pathdex export gfa x.pdx"), 1, "only a mem index holds a GFA");
}

TEST(commands_take_arguments_files_and_standard_input) {
    const char *const cases[][2] = {
        {"pathdex st reach x.pdx 1 8 na 8 x 1", "1\t8\ttrue\nna\t8\tfalse\nx\t1\t*\n"},
        {"pathdex st reach x.pdx 1 8 --patterns --json",
         "{\"query\":[\"1\",\"8\"],\"answer\":null}\n"},
        {"printf '1  8\\r\\n\\n9\\t10\\n' | pathdex st reach x.pdx -", "1\t8\ttrue\n9\t10\ttrue\n"},
        {"pathdex st locus x.pdx banana.txt", "banana\t1\n"},
        {"pathdex st locus x.pdx an 8 \"$(printf 'a\\tb\\\\')\"", "an\t8\n8\t*\na\\tb\\\\\t*\n"},
        {"pathdex st nodes x.pdx n 11 x", "n\t9\t2\t2\t11\t10\t8-9\t1-5,8-9\n11\t11\t0\t0\t*\t*\t1-"
                                          "11\t1-11\nx\t*\t*\t*\t*\t*\t*\t*\n"},
        {"pathdex st contains x.pdx 0 4 3 6 0 3 na", "0\t4\t3\t6\ttrue\n0\t3\tna\tfalse\n"},
        {"pathdex st subpatterns x.pdx an nan --proper", "1\t0\tnan\tan\n"},
        {"pathdex st subpatterns x.pdx an nan --count", "3\n"},
        {"echo b | pathdex st subpatterns x.pdx - --json",
         "{\"i\":0,\"j\":0,\"outer\":\"b\",\"inner\":\"b\"}\n"},
    };
    build_banana("");
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(output_of(run("%s", cases[i][0])), cases[i][1]);
    assert_ended(run("pathdex st reach x.pdx 1 2 3"), 2, "a query is two nodes");
    assert_ended(run("pathdex st contains x.pdx absent.tsv"), 2, "there is no such file");
    process *ended = run("pathdex st reach x.pdx 1 2 8 9 8 99 1 1");
    assert_ended(ended, 1, "query '8 99': there is no node 99");
    assert_string_equal(ended->out, "1\t2\ttrue\n8\t9\ttrue\n");
    assert_ended(run("echo -1 2 | pathdex st reach x.pdx -"), 1, "input:1: -1 is out of bounds");
    assert_ended(run("pathdex st nodes x.pdx 99999999999999999999"), 1, "9 is out of bounds");
    assert_ended(run("pathdex st subpatterns x.pdx absent.txt"), 2, "no file 'absent.txt'");
    assert_ended(run("printf 'a\\nan \\n' | pathdex st locus x.pdx -"), 0,
                 ":2: the blanks around 'an '");
    assert_ended(run("echo '\"1\" 2' | pathdex st reach x.pdx -"), 0, ":1: the quotes around");
    assert_ended(run("pathdex st reach x.pdx /dev/null"), 0, "holds no queries");
    assert_ended(run("pathdex st locus x.pdx absent.txt"), 0, "note: there is no file");
    assert_ended(run("pathdex build st %s -o y.pdx", write_text("a.md", "> a\nb\n")), 0,
                 "as FASTA");
    assert_ended(run("printf '1 2\\n1 2 3\\n' | pathdex st reach x.pdx -"), 1,
                 "standard input:2: ");
    assert_ended(run("pathdex build st banana.txt -o y.pdx --max-memory lots"), 2,
                 "must be a size");
    assert_ended(run("pathdex build st banana.txt -o y.pdx --max-memory 8"), 0,
                 "the inner nodes' 6 labels would take 24 bytes, and --max-memory is 8");
}

TEST(long_lists_come_in_order_and_in_pages) {
    enum { LENGTH = 300 };
    pdx_buffer patterns = {0};
    pdx_buffer pairs = {0};
    pdx_buffer queries = {0};
    pdx_buffer answers = {0};
    for (size_t i = 0; i < LENGTH; i++) {
        pdx_buffer_text(&patterns, format("%s\n", repeat("a", i + 1)));
        for (size_t j = 0; j < LENGTH; j++) {
            pdx_buffer_text(&pairs, j <= i ? format("%zu\t%zu\n", i, j) : "");
            pdx_buffer_text(&queries, format("%zu %zu\n", i + 1, j + 1));
            pdx_buffer_text(&answers,
                            format("%zu\t%zu\t%s\n", i + 1, j + 1, i <= j ? "true" : "false"));
        }
    }
    write_text("patterns", keep_text(&patterns));
    write_text("queries", keep_text(&queries));
    output_of(run("pathdex build st %s -o x.pdx", write_text("text", repeat("a", LENGTH))));
    process *daemon = start_daemon("--threads 3 --max-reply 32K x.pdx");
    const char *got = output_of(
        run("pathdex st subpatterns x patterns --server %s | cut -f 1,2", daemon->address));
    assert_true(strcmp(got, keep_text(&pairs)) == 0);
    /* Far more than one reply holds, so the client must halve its batches. */
    const char *nodes = "cut -d ' ' -f 2 queries | head -n 3000 | pathdex st nodes";
    assert_true(strcmp(output_of(run("%s x - --server %s", nodes, daemon->address)),
                       output_of(run("%s x.pdx -", nodes))) == 0);
    stop_daemon(daemon);
    assert_true(strcmp(output_of(run("pathdex st reach x.pdx queries")), keep_text(&answers)) == 0);
}

TEST(records_are_listed_and_no_string_spans_two) {
    write_text("a.fa", ">one\nacg\n>two\nTA\n");
    write_text("b.fa", ">three\nCG\n");
    output_of(run("pathdex build st a.fa b.fa -o x.pdx"));
    assert_has(output_of(run("pathdex info x.pdx")),
               "records\tone\t0\t3\nrecords\ttwo\t4\t2\nrecords\tthree\t7\t2\n");
    assert_has(output_of(run("pathdex call info x.pdx")),
               "\"records\":[{\"name\":\"one\",\"offset\":0,\"length\":3},");
    assert_string_equal(output_of(run("pathdex st locus x.pdx gt Ta ACG")),
                        "gt\t*\nTa\t5\nACG\t1\n");
    assert_ended(run("pathdex build st a.fa %s -o y.pdx", write_text("plain", "abc")), 1,
                 "plain: several inputs must all be FASTA");
}

TEST(many_records_are_asked_for_by_number) {
    output_of(run("pathdex build st %s -o x.pdx", write_text("a.fa", repeat(">r\nAC\n", 5000))));
    assert_has(output_of(run("pathdex call info x.pdx")), "\"record_count\":5000,\"records\":null");
    assert_has(output_of(run("pathdex info x.pdx")), "records\tr\t14997\t2\n");
    assert_string_equal(output_of(run("pathdex call st.records x.pdx [4999]")),
                        "[{\"name\":\"r\",\"offset\":14997,\"length\":2}]\n");
    assert_ended(run("pathdex call st.records x.pdx [5000]"), 1, "there is no record 5000");
}

TEST(ten_million_equal_letters_build_on_a_small_stack) {
    const size_t n = rounds_of(10000000);
    write_text("text", repeat("aaaaaaaaaa", n / 10));
    output_of(run("ulimit -s 512; pathdex build st text -o x.pdx"));
    /* After the n + 1 leaves come a^(n - 1) down to a, and the root. */
    assert_string_equal(output_of(run("pathdex st nodes x.pdx aaa | cut -f 2,4,8")),
                        format("%zu\t3\t1-%zu,%zu-%zu\n", 2 * n - 2, n - 2, n + 2, 2 * n - 2));
}

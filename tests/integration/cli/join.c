/* The join methods over TCP, and the join commands. */
#include "clients/lib/client.h"
#include "tests/support/join_model.h"
#include "tests/support/rpc.h"

/* Ids: pear, apple, fig, plum, lime. */
static void build_fruit(void) {
    const char *demo = from_start("docs/demo");
    output_of(run("pathdex build join %s/taste.order %s/price.order -o x.pdx", demo, demo));
}

TEST(the_methods_answer_and_name_what_is_wrong) {
    const char *const cases[][3] = {
        {"reach", "[[\"pear\", \"fig\"], [\"pear\", \"apple\"], [\"fig\", \"fig\"]]",
         "[true,false,true]"},
        {"reach", "[[0, 1], [1, 0]], {\"ids\": true, \"graphs\": [1]}", "[false,true]"},
        {"predecessors", "[\"plum\", \"pear\"]", "[[\"plum\",\"pear\",\"apple\"],[\"pear\"]]"},
        {"successors", "[0, 4], {\"ids\": true, \"count\": true}", "[4,1]"},
        {"common", "[[\"pear\", \"apple\"], [\"lime\", \"apple\"]]", "[[],[\"apple\"]]"},
        {"common", "[[\"apple\", \"lime\"]], {\"graphs\": [1, 0]}", "[[\"apple\"]]"},
        {"common", "[[\"apple\"], [\"lime\", \"apple\"]], {\"graphs\": [1]}",
         "[[\"apple\"],[\"apple\"]]"},
        {"ids", "[\"fig\", \"kiwi\"]", "[2,null]"},
        {"names", "[2]", "[\"fig\"]"},
        {"names", "[5]", "there is no vertex 5; ids are from 0 to 4"},
        {"successors", "[\"fig\", \"kiwi\"]",
         "bad_argument: item 1 of the batch: there is no vertex 'kiwi'"},
        {"reach", "[[0, 1]]", "the option 'ids' takes numbers"},
        {"reach", "[[\"fig\"]]", "expected a pair"},
        {"reach", "[], {\"graphs\": [2]}", "there is no graph 2; they are from 0 to 1"},
        {"reach", "[], {\"graphs\": []}", "graphs must be a list of one or more"},
        {"common", "[[\"fig\"]]", "one vertex for each of the 2 graphs, not 1"},
    };
    build_fruit();
    process *daemon = start_daemon("x.pdx");
    pdx_client *client = connect_to(daemon);
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_has(call(client, format("join.%s", cases[i][0]), format("[\"x\", %s]", cases[i][1])),
                   cases[i][2]);
    stop_daemon(daemon);
}

/* The digits and commas of a list of lists, in which each number ends with a comma. */
static void append_numbers(pdx_buffer *out, const char *json, const char *end) {
    for (; json < end; json++)
        if (pdx_is_digit(*json))
            pdx_buffer_text(out, format("%c%s", *json, pdx_is_digit(json[1]) ? "" : ","));
}

TEST(pages_of_any_size_add_up_to_the_answer) {
    const char *const flags[] = {"", "--method search", "--max-memory 0"};
    const char *batch = "\"x\", [1400, 3, 700, 1499], {\"ids\": true";
    for (size_t round = 0; round < 6; round++) {
        write_text("a.tsv", model_digraph(round < 3 ? SHAPE_PATH : SHAPE_CYCLIC, 1500, 1)->text);
        write_text("b.tsv", model_digraph(SHAPE_PATH, 1500, 1)->text);
        assert_int_equal(
            run("pathdex build join a.tsv b.tsv -o x.pdx %s", flags[round % 3])->status, 0);
        process *daemon = start_daemon("x.pdx");
        pdx_client *client = connect_to(daemon);
        const char *whole = call(client, "join.predecessors", format("[%s}]", batch));
        pdx_buffer wanted = {0};
        pdx_buffer paged = {0};
        append_numbers(&wanted, whole, whole + strlen(whole));
        for (const char *after = "null}"; paged.size == 0 || strcmp(after, "null}") != 0;) {
            const char *page = call(
                client, "join.predecessors",
                format("[%s, \"page\": %zu, \"after\": %s]", batch, random_between(1, 150), after));
            assert_has(page, "\"next\":");
            after = strrchr(page, ':') + 1;
            append_numbers(&paged, page, after);
        }
        assert_string_equal(keep_text(&paged), keep_text(&wanted));
        stop_daemon(daemon);
    }
}

TEST(commands_take_arguments_files_and_standard_input) {
    const char *const cases[][2] = {
        {"pathdex join reach x.pdx pear fig fig plum", "pear\tfig\ttrue\nfig\tplum\tfalse\n"},
        {"printf 'fig  plum\\r\\n\\nplum,fig\\n' | pathdex join reach x.pdx - --graphs 0 --json",
         "{\"query\":[\"fig\",\"plum\"],\"answer\":true}\n{\"query\":[\"plum\",\"fig\"],\"answer\":"
         "false}\n"},
        {"printf '# pairs\\n\"pear\";\"fig\";3\\n' | pathdex join reach x.pdx -",
         "pear\tfig\ttrue\n"},
        {"printf 'pear\\t3\\n' | pathdex join predecessors x.pdx -", "pear\tpear\n"},
        {"pathdex join successors x.pdx 2 --ids | sort", "2\t2\n2\t4\n"},
        {"pathdex join predecessors x.pdx lime --count --json",
         "{\"query\":\"lime\",\"count\":5}\n"},
        {"pathdex join common x.pdx lime apple", "lime\tapple\tapple\n"},
        {"pathdex export join-graph x.pdx --no-steiner",
         "pear\tfig\npear\tplum\napple\tfig\napple\tplum\nfig\tlime\nplum\tlime\n"},
    };
    build_fruit();
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(output_of(run("%s", cases[i][0])), cases[i][1]);
    assert_ended(run("pathdex join reach x.pdx pear"), 2,
                 "a query is 2 vertices, and there is no such file");
    assert_ended(run("echo pear | pathdex join reach x.pdx -"), 1,
                 "standard input:1: a query is 2 vertices");
    assert_ended(run("pathdex join successors x.pdx kiwi"), 1, "there is no vertex 'kiwi'");
    assert_ended(run("pathdex join common x.pdx fig fig --graphs 1,0"), 2, "must be ascending");
}

TEST(info_names_each_class_and_method) {
    const char *const cases[][2] = {
        {"a b\nb c\nc b\nd\n", "\"components\":3,\"class\":\"path\",\"predecessors\":\"tree\""},
        {"a b\nc d\n", "\"path-forest\""},
        {"a b\nc b\nc d\n", "\"unoriented-path\""},
        {"a b\na c\n", "\"out-tree\""},
        {"b a\nc a\nd e\n", "\"in-forest\""},
        {"a b\nc b\nb d\nb e\n", "\"unoriented-tree\""},
        {"a b\nb c\na c\n",
         "\"general\",\"predecessors\":\"cover\",\"successors\":\"cover\",\"labels\":true"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        write_text("g", cases[i][0]);
        assert_has(
            output_of(
                run("pathdex build join g --format edges -o x.pdx && pathdex info x.pdx --json")),
            cases[i][1]);
    }
    assert_ended(run("pathdex build join g g --method cover,tree -o x.pdx"), 1,
                 "g: --method tree needs a forest");
    assert_ended(run("pathdex build join g --method cover,tree -o x.pdx"), 2,
                 "one for each of the 1 inputs");
    assert_ended(run("pathdex build join g --max-memory 1K -o x.pdx"), 0,
                 "the predecessors cannot be stored");
    assert_has(output_of(run("pathdex info x.pdx --json")), "\"search\",\"labels\":false");
    assert_ended(run("echo 'x y' | pathdex build join g - -o x.pdx"), 0,
                 "warning: it shares no vertex");
}

TEST(a_special_method_is_used_where_it_wins_and_says_why_where_it_cannot) {
    write_text("grid.awk", "BEGIN { for (v = 0; v < 150 * 150; v++) {\n"
                           "    if (v % 150 < 149 && (rand() < kept)) print v, v + 1\n"
                           "    if (v < 149 * 150 && (rand() < kept)) print v, v + 150 } }\n");
    const char *const cases[][2] = {
        {"awk -v kept=1 -f grid.awk | awk '$1 % 150 < 4'",
         "\"class\":\"general\",\"predecessors\":\"cover\""},
        {"awk -v kept=0.9 -f grid.awk", "\"class\":\"planar\",\"predecessors\":\"planar\""},
        {"(awk -v kept=1 -f grid.awk; echo 1000 20000)", "\"class\":\"nearly-planar\""},
        {"awk -v kept=1 -f grid.awk", "\"class\":\"planar-st\",\"predecessors\":\"planar-st\""},
        {"awk 'BEGIN { for (v = 0; v < 4096; v++) for (b = 1; b < 4096; b *= 2) if (int(v / b) % "
         "2) "
         "print v - b, v }'",
         "\"predecessors\":\"lattice\""},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        const char *info = output_of(
            run("%s > g.tsv; pathdex build join g.tsv -o x.pdx && pathdex info x.pdx --json",
                cases[i][0]));
        assert_has(info, cases[i][1]);
    }
    assert_ended(run("pathdex build join g.tsv --method planar -o x.pdx"), 1,
                 "g.tsv: --method planar needs a graph that is planar but for 64 vertices");
    assert_ended(run("pathdex build join g.tsv --method lattice --max-memory 1M -o x.pdx"), 0,
                 "the method asked for cannot be stored");
    write_text("k.tsv", "a c\na d\nb c\nb d\n");
    assert_ended(run("pathdex build join k.tsv --method planar-st -o x.pdx"), 1,
                 "k.tsv: --method planar-st needs");
    assert_ended(run("pathdex build join k.tsv --method lattice -o x.pdx"), 1,
                 "and no vertex lies between all four");
}

TEST(one_ontology_gives_two_graphs) {
    write_text("o.obo", "[Term]\nid: a\nis_a: b\nis_a: c\nrelationship: BFO:50 c\n");
    assert_ended(run("pathdex build join o.obo o.obo:BFO:50 -o x.pdx"), 0,
                 "targets that no term of it defines (2)");
    assert_string_equal(output_of(run("pathdex join successors x.pdx a | sort")), "a\ta\na\tc\n");
    assert_ended(run("pathdex build join o.obo:is_a -o o.obo"), 2, "is an input");
}

TEST(steiner_names_are_no_real_names) {
    write_text("a.order", "_s0\n__s0\nc\nd\nw\nx\ny\nz\n");
    write_text("b.order", "d\nc\n__s0\n_s0\nz\ny\nx\nw\n");
    const char *graph = output_of(
        run("pathdex build join a.order b.order -o x.pdx && pathdex export join-graph x.pdx"));
    assert_int_equal(count_lines(graph), 8);
    assert_has(graph, "_s0\t___s0\n__s0\t___s0\n");
}

TEST(flags_say_how_each_ranking_goes) {
    write_text("a.csv", "name,taste,price\npear,30,2\nfig,10,5\napple,20,2\n");
    const char *const cases[][2] = {
        {"a.csv --rank-by taste", "pear\tapple\napple\tfig\n"},
        {"a.csv --rank-by 3 --ties rows", "pear\tapple\napple\tfig\n"},
        {"a.csv --rank-order rows", "pear\tfig\nfig\tapple\n"},
        {"a.csv a.csv --rank-by taste,price --rank-order ascending,descending",
         "fig\tapple\napple\tpear\n"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_string_equal(
            output_of(run("pathdex build join %s -o x.pdx 2>notes && pathdex export join-graph "
                          "x.pdx --no-steiner",
                          cases[i][0])),
            cases[i][1]);
    assert_ended(run("pathdex build join a.csv --rank-order up -o x.pdx"), 2,
                 "--rank-order must be ascending, descending or rows, not 'up'");
    assert_ended(run("echo a b | pathdex build join - --ties rows -o x.pdx"), 1,
                 "no input is read as one; give --format ranking");
}

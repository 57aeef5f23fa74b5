/* The mem kind from the command line: alignments, haplotypes, alphabets and --max-memory. */
#include "tests/support/rpc.h"

TEST(matches_name_the_rows_that_hold_them) {
    build_index("x", ">a,1\nACGGTCA-TTGAC\n>b%\nACGGTCAGTTGAC\n>c\nACGGTCA-TTGAC\n");
    write_text("reads.fa", ">r\nGTCAATGACC\n>s\nTCAGTT\n");
    assert_string_equal(
        output_of(run("pathdex mem x.pdx reads.fa -l 6 --mode smem --names | cut -f1,13-")),
        "r\thc:i:2\thn:Z:a%2C1,c\ns\thc:i:1\thn:Z:b%25\n");
    const char *json = output_of(run("pathdex mem x.pdx reads.fa -l 6 --mode smem --names --json"));
    assert_has(json, ",\"haplotypes\":[\"a,1\",\"c\"]}\n");
    const char *info = output_of(run("pathdex info x.pdx"));
    assert_has(info, "height\t2\nexempt_labels\t0\n");
}

TEST(an_index_of_format_1_knows_its_haplotypes) {
    process *daemon = start_daemon(from_start("tests/fixtures/mem-1.pdx"));
    pdx_client *client = connect_to(daemon);
    assert_string_equal(
        call(client, "mem.haplotypes", "[\"mem-1\", [\">1\", \"<4<3\", \">1>2>4\", \">2>3\"]]"),
        "[[\"ref\",\"alt\"],[\"ref\",\"part\"],[\"alt\"],[]]");
    assert_string_equal(
        call(client, "mem.find",
             "[\"mem-1\", [\"TTGCACTTGAC\"], {\"min_length\": 11, \"names\": true}]"),
        "[[[0,11,\">1>2>4\",25,7,[\"alt\"]]]]");
    assert_string_equal(
        call(client, "mem.haplotypes", "[\"mem-1\", [\">4\", \">2>3\"], {\"count\": true}]"),
        "[3,0]");
    const char *refusal = call(client, "mem.haplotypes", "[\"mem-1\", [\">4\", \">5\"]]");
    assert_has(refusal, "item 1");
    assert_has(refusal, "the graph has no node '5'");
    const char *page =
        call(client, "mem.haplotypes", "[\"mem-1\", [\">4\", \">2\"], {\"page\": 2}]");
    assert_has(page, "{\"items\":[[\"ref\",\"alt\"],[]],\"next\":\"");
    const char *token = strrchr(page, ':') + 1;
    assert_string_equal(
        call(client, "mem.haplotypes",
             format("[\"mem-1\", [\">4\", \">2\"], {\"page\": 2, \"after\": %s]", token)),
        "{\"items\":[[\"part\"],[\"alt\"]],\"next\":null}");
    stop_daemon(daemon);
}

TEST(queries_are_read_in_the_alphabet_of_the_index) {
    write_text("poem.txt", "To be, or not to be,\nthat is the question.\n");
    write_text("p.fa", ">p\nMKQELFIPNNX*\n");
    write_text("q.fa", ">q\n or NOT to be\n>r\nqelfipnnx\n");
    output_of(run("pathdex build mem --alphabet text ./poem.txt -o t.pdx"));
    assert_string_equal(
        output_of(run("pathdex mem t.pdx q.fa -l 4 | cut -f1-4,6,8")),
        "q\t13\t0\t4\t>poem.txt\t6\nq\t13\t7\t13\t>poem.txt\t13\nq\t13\t9\t13\t>poem.txt\t1\n");
    assert_ended(run("tr -d '*' < p.fa | pathdex build mem - -o p.pdx"), 0, "do not look like DNA");
    output_of(run("pathdex build mem --alphabet protein p.fa -o p.pdx"));
    assert_string_equal(output_of(run("pathdex mem p.pdx q.fa -l 4 | cut -f1-4,6,8")),
                        "r\t9\t0\t8\t>p\t2\n");
    const char *info = output_of(run("pathdex info p.pdx"));
    assert_has(info, "format_version\t4\n");
}

TEST(max_hits_gives_one_row_for_a_frequent_smem) {
    build_index("x", "S\ta\tGATTACAGATTACA\nS\tb\tCCGTTGC\nP\tp\ta+\n");
    write_text("reads.fa", ">r\nGATTACANCCGTTGC\n");
    const char *const find = "pathdex mem x.pdx reads.fa -l 7 --mode smem --max-hits";
    assert_string_equal(output_of(run("%s 1 --names", find)),
                        "r\t15\t0\t7\t+\t*\t0\t0\t0\t7\t7\t255\thc:i:0\n"
                        "r\t15\t8\t15\t+\t>b\t7\t0\t7\t7\t7\t255\thc:i:0\n");
    assert_string_equal(output_of(run("%s 1 --count", find)), "r\t2\n");
    assert_string_equal(output_of(run("%s 2 --count", find)), "r\t3\n");
    assert_ended(run("pathdex mem x.pdx reads.fa --max-hits 1"), 2, "--max-hits needs --mode smem");
    assert_ended(run("pathdex call mem.find x.pdx '[\"ACGT\"]' '{\"max_hits\": 1}'"), 1,
                 "bad_argument: max_hits needs the mode smem");
}

static const char *notes_of(const char *arguments) {
    return output_of(run("pathdex mem %s 2>&1 >matches.gaf", arguments));
}

TEST(matches_shorter_than_the_index_is_tuned_for_are_exact_and_noted) {
    const char *genome = random_text(3000, "ACGT");
    build_index("x", format(">g\n%s\n", genome));
    write_text("reads.fa", format(">r\n%s\n", mutate(format("%.200s", genome + 900), 12, "ACGT")));
    output_of(run("pathdex build mem input --min-length 25 -o y.pdx"));
    assert_has(output_of(run("pathdex info y.pdx")), "min_length\t25\nseed_stride\t8\n");
    assert_string_equal(notes_of("y.pdx reads.fa -l 25"), "");
    assert_has(notes_of("y.pdx reads.fa"), "build it with --min-length 19");
    assert_has(notes_of("y.pdx reads.fa -l 7"), "build it with --min-length 7");
    assert_string_equal(output_of(run("cat matches.gaf")),
                        output_of(run("pathdex mem x.pdx reads.fa -l 7")));
    assert_ended(run("pathdex build mem input --min-length 0 -o y.pdx"), 2, "--min-length must be");
    assert_ended(run("pathdex build mem input --min-length 9 --alphabet text -o y.pdx"), 2,
                 "is for DNA");
}

TEST(a_flood_of_matches_is_noted_once) {
    const char *element = random_text(100, "ACGT");
    pdx_buffer copies = {0};
    for (size_t i = 0; i < 1000; i++)
        pdx_buffer_text(&copies, format(">c%zu\n%s\n", i, mutate(element, 3, "ACGT")));
    build_index("x", keep_text(&copies));
    write_text("reads.fa", repeat(format(">r\n%s\n", element), 40));
    const char *notes = notes_of("x.pdx reads.fa --mode maximal");
    assert_has(notes, "--mode smem keeps only");
    assert_int_equal(count_lines(notes), 1);
    assert_string_equal(notes_of("x.pdx reads.fa --mode smem"), "");
    assert_string_equal(notes_of("x.pdx reads.fa -l 99"), "");
}

/* A plain chain, with a knot of one-letter nodes in its middle. */
static const char *knotted_chain(void) {
    enum { CHAIN = 100, KNOT = 3000 };
    pdx_buffer graph = {0};
    for (size_t i = 0; i < CHAIN; i++) {
        pdx_buffer_text(&graph, format("S\tc%zu\t%s\nL\tc%zu\t+\tc%zu\t+\n", i,
                                       random_text(1, "ACGT"), i, (i + 1) % CHAIN));
        for (size_t k = 0; i == CHAIN / 2 && k < 3 * (size_t)KNOT; k++) {
            if (k < KNOT)
                pdx_buffer_text(&graph, format("S\tk%zu\t%s\n", k, random_text(1, "ACGT")));
            pdx_buffer_text(&graph, format("L\tk%zu\t+\tk%zu\t+\n", k % KNOT, random_below(KNOT)));
        }
    }
    return keep_text(&graph);
}

TEST(max_memory_costs_a_tangle_time_and_then_names_it) {
    build_index("x", knotted_chain());
    write_text("reads.fa", format(">r\n%s\n", random_text(14, "ACGT")));
    const char *matches = output_of(run("pathdex mem x.pdx reads.fa -l 11 | sort"));
    assert_true(count_lines(matches) > 10);
    assert_ended(run("pathdex build mem input -o y.pdx --max-memory 12M"), 0,
                 "to stay within --max-memory");
    assert_string_equal(output_of(run("pathdex mem y.pdx reads.fa -l 11 | sort")), matches);
    process *refused = run("pathdex build mem input -o z.pdx --max-memory 1M");
    assert_ended(refused, 1, "the graph is densest in the region from segment 'k");
    assert_ended(refused, 1, "but --max-memory is 1M");
}

TEST(a_founder_graph_goes_without_its_suffix_tree_where_it_must) {
    const char *text = random_text(100000, "ACGT");
    write_text("rows.fa", format(">a\n%s\n>b\n%s\n", text, mutate(text, 3000, "ACGT")));
    write_text("reads.fa", format(">r\n%.300s\n", text));
    assert_string_equal(output_of(run("pathdex build mem --msa rows.fa -o x.pdx 2>&1")), "");
    assert_has(output_of(run("pathdex info x.pdx")),
               "seed_table\ttrue\nsuffix_array\tfalse\nsuffix_tree\ttrue\nt3_length\t");
    const char *matches = output_of(run("pathdex mem x.pdx reads.fa"));
    assert_has(matches, "r\t300\t0\t300\t");

    assert_ended(run("pathdex build mem --msa rows.fa -o x.pdx --max-memory 20M"), 0,
                 "the suffix tree of T3' is left out: it needs");
    assert_has(output_of(run("pathdex info x.pdx")), "suffix_tree\tfalse\nt3_length\t");
    assert_string_equal(output_of(run("pathdex mem x.pdx reads.fa")), matches);

    assert_string_equal(
        output_of(run("pathdex build mem --msa rows.fa --no-suffix-tree -o x.pdx 2>&1")), "");
    assert_has(output_of(run("pathdex info x.pdx")), "suffix_tree\tfalse\n");

    write_text("turn.gfa", "M\t1\t4\nX\t1\t3\nB\t1\t1\nS\t0\tAC\nS\t1\tGG\nL\t0\t+\t1\t-\t0M\n");
    assert_ended(run("pathdex build mem turn.gfa -o x.pdx"), 0,
                 "left out: a link has an overlap or changes strand");
}

TEST(max_memory_names_a_large_sequence_or_alignment) {
    const char *text = random_text(400000, "ACGT");
    write_text("a.fa", format(">small\nACGT\n>large\n%s\n", text));
    write_text("b.fa", format(">a\n%s\n>b\n%s\n", text, text));
    assert_ended(run("pathdex build mem a.fa -o x.pdx --max-memory 10M"), 1, "segment 'large'");
    assert_ended(
        run("pathdex build mem --msa b.fa -o x.pdx --max-memory 10M"), 1,
        "b.fa: the alignment of 2 rows over columns 1 to 400000 is too large: the build needs");
    output_of(run("pathdex build mem a.fa -o x.pdx --max-memory 20M"));
}

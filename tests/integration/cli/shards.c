/* pathdex build mem --shard, mem --partial, gather, and the workflow that runs them. */
#include "tests/support/mem_model.h"
#include "tests/support/programs.h"

enum { COMPONENTS = 4, NODES = 5 };

/*
 * Components that spell nearly the same, so that the longest match is now in one and now in
 * another. Their nodes alternate in the file. The reads have three names in all.
 */
static void write_graph_and_reads(void) {
    model_graph *graph = model_new();
    for (size_t place = 0; place < NODES; place++) {
        const char *label = random_text(random_between(4, 12), "ACGT");
        for (size_t c = 0; c < COMPONENTS; c++) {
            size_t step = model_add_node(graph, mutate(label, random_below(2), "ACGT"));
            if (place > 0)
                model_add_link(graph, step - 2 * COMPONENTS, step);
            if (place > 1 && random_below(2))
                model_add_link(graph, step - 4 * COMPONENTS, step + random_below(2));
        }
    }
    model_add_random_paths(graph, MODEL_PATHS);
    write_text("graph.gfa",
               format("%sS\ta b\tGATTACAG\nS\tc\tCAGTT\nL\ta b\t+\tc\t+\t3M\n", model_gfa(graph)));
    pdx_buffer reads = {0};
    for (size_t i = 0; i < 60; i++)
        pdx_buffer_text(
            &reads, format(">r%zu\n%s\n", i / 2 % 3, i % 20 == 7 ? "N" : model_read(graph, 30)));
    pdx_buffer_text(&reads, ">r0\nTTACAGTT\n");
    write_text("reads.fa", keep_text(&reads));
    output_of(run("pathdex build mem graph.gfa -o whole.pdx"));
}

static void build_shards(const char *input, size_t shards) {
    for (size_t k = 1; k <= shards; k++)
        assert_ended(run("pathdex build mem %s --shard %zu/%zu -o s%zu.pdx", input, k, shards, k),
                     0, "");
}

static const char *gathered(const char *options, size_t shards, size_t slices) {
    return output_of(run("set -e; rm -f *.part; for k in $(seq %zu); do for i in $(seq %zu); do "
                         "pathdex mem s$k.pdx reads.fa %s --partial $i/%zu > $k-$i.part; "
                         "done; done; pathdex gather *.part",
                         shards, slices, options, slices));
}

/* The lines up to their third tab or comma: in GAF and JSON alike, the read and the start. */
static const char *places_of(const char *output) {
    return output_of(run("tr , '\\t' < %s | cut -f 1-3", write_text("output", output)));
}

/* No order is promised among the matches that start at one place of a read. */
static void assert_as_unsharded(const char *output, const char *options) {
    const char *whole = output_of(run("pathdex mem whole.pdx reads.fa %s", options));
    require(count_lines(whole) > 0, "%s finds nothing", options);
    assert_string_equal(sort_lines(output), sort_lines(whole));
    assert_string_equal(places_of(output), places_of(whole));
}

TEST(sharded_output_equals_unsharded) {
    const char *const modes[] = {"all", "maximal", "smem"};
    const char *const others[] = {"",
                                  "--count",
                                  "--nodes 2 --strand forward",
                                  "--haplotypes",
                                  "--names --json",
                                  "--count --json --haplotypes --nodes 1"};
    write_graph_and_reads();
    build_shards("graph.gfa", 3);
    for (size_t m = 0; m < PDX_COUNT(modes); m++)
        for (size_t i = 0; i < PDX_COUNT(others); i++) {
            const char *options = format("-l 5 --mode %s %s", modes[m], others[i]);
            assert_as_unsharded(gathered(options, 3, 1 + (m == i)), options);
        }
}

TEST(max_hits_counts_the_rows_of_all_shards) {
    const char *const others[] = {"", "--count", "--names --json", "--haplotypes",
                                  "--nodes 1 --count"};
    write_graph_and_reads();
    build_shards("graph.gfa", 3);
    for (size_t i = 0; i < 2 * PDX_COUNT(others); i++) {
        const char *options =
            format("-l 3 --mode smem --max-hits %zu %s", 1 + i % 2, others[i / 2]);
        const char *output = gathered(options, 3, 1);
        assert_as_unsharded(output, options);
        assert_true(i > 0 || strstr(output, "\t*\t0\t0\t0\t"));
    }
}

TEST(the_numbers_of_shards_and_slices_change_no_byte) {
    write_graph_and_reads();
    const char *whole =
        output_of(run("pathdex mem whole.pdx reads.fa -l 3 --partial 1/1 | pathdex gather -"));
    assert_as_unsharded(whole, "-l 3");
    build_shards("graph.gfa", 2);
    assert_string_equal(gathered("-l 3", 2, 3), whole);
    build_shards("graph.gfa", COMPONENTS + 2);
    assert_string_equal(gathered("-l 3", COMPONENTS + 2, 1), whole);
}

TEST(a_match_that_is_filtered_out_still_ends_the_smems_of_other_shards) {
    write_text("graph.gfa", "S\ta\tGATT\nS\tb\tACAG\nL\ta\t+\tb\t+\nS\tc\tATTAC\nP\tp\tc+\n");
    write_text("reads.fa", ">r\nGATTACAG\n>r\nCATTACC\n");
    build_shards("graph.gfa", 2);
    const char *const filters[] = {"--haplotypes", "--nodes 1"};
    for (size_t i = 0; i < PDX_COUNT(filters); i++)
        assert_string_equal(gathered(format("-l 5 --mode smem %s", filters[i]), 2, 1),
                            "r\t7\t1\t6\t+\t>c\t5\t0\t5\t5\t5\t255\n");
    assert_string_equal(gathered("-l 5 --mode smem --count", 2, 3), "r\t1\nr\t2\n");
}

TEST(smems_are_counted_across_pages) {
    write_text("graph.fa", format(">a\n%s\n>b\n%sACG\n", repeat("ACN", 25000), repeat("ACN", 9)));
    write_text("reads.fa", ">none\nN\n>x\nAC\n>x\nAC\n>none\nN\n>x\nACNAC\n>y\nACG\n>none\nN\n");
    build_shards("graph.fa", 2);
    assert_string_equal(gathered("-l 2 --mode smem --strand forward --count", 2, 1),
                        "none\t0\nx\t25010\nx\t25010\nnone\t0\nx\t50020\ny\t1\nnone\t0\n");
}

TEST(components_are_dealt_out_evenly_with_their_haplotypes) {
    write_text("graph.gfa", format("S\ta\tAC\nS\tb\t%s\nS\tc\tGT\nS\td\t%s\nS\te\tA\nS\tf\tC\n"
                                   "L\tc\t-\ta\t+\nP\tp\tc-,a+\nP\tq\tb+\nP\tjump\te+,f-\n",
                                   repeat("G", 40), repeat("T", 27)));
    build_shards("graph.gfa", 2);
    assert_string_equal(output_of(run("pathdex export gfa s1.pdx")),
                        "H\tVN:Z:1.0\nS\ta\tAC\nS\tc\tGT\nL\ta\t-\tc\t+\t0M\nP\tp\tc-,a+\t*\n");
    assert_string_equal(output_of(run("pathdex export gfa s2.pdx | cut -f 2 | tr '\\n' ' '")),
                        "VN:Z:1.0 b d e f q jump ");
    assert_has(output_of(run("pathdex info s2.pdx")), "shard\t2\nshards\t2\n");
    output_of(run("gzip < graph.gfa | pathdex build mem - --shard 2/2 -o again.pdx"));
    assert_true(pdx_span_equal(read_file("again.pdx"), read_file("s2.pdx")));
}

TEST(many_components_differ_by_one_at_most) {
    pdx_buffer records = {0};
    for (size_t i = 0; i < 200; i++)
        pdx_buffer_text(&records, format(">%zu\n%s\n", i, repeat("A", 1 + i * 7 % 50)));
    build_shards(write_text("graph.fa", keep_text(&records)), 6);
    assert_string_equal(
        output_of(
            run("for f in s?.pdx; do pathdex info $f | grep ^letters; done | uniq -c | xargs")),
        "6 letters 850\n");
}

TEST(a_shard_may_be_empty) {
    write_text("rows.fa", ">a\nGATT-CA\n>b\nGATTACA\n");
    write_text("reads.fa", ">a\nGATTCA\n>b\nGATTACA\n");
    const char *const alphabets[] = {"dna", "protein"};
    for (size_t i = 0; i < PDX_COUNT(alphabets); i++) {
        assert_ended(run("pathdex build mem rows.fa --alphabet %s --max-memory 1G --shard 2/2 -o "
                         "s2.pdx",
                         alphabets[i]),
                     0, "shard 2 of 2 is empty, as the input has 1 connected component");
        assert_has(output_of(run("pathdex info s2.pdx")), "letters\t0\nnodes\t0\n");
        assert_string_equal(output_of(run("pathdex export gfa s2.pdx")), "H\tVN:Z:1.0\n");
        assert_string_equal(output_of(run("pathdex mem s2.pdx reads.fa -l 1 --mode smem --count")),
                            "a\t0\nb\t0\n");
        assert_string_equal(output_of(run("pathdex call mem.sample s2.pdx [1]")), "[\"\"]\n");
    }
    output_of(run("pathdex build mem rows.fa --shard 1/2 -o s1.pdx"));
    assert_has(output_of(run("pathdex export gfa s1.pdx")), "M\t2\t7\n");
}

TEST(gather_refuses_what_is_not_one_whole_result) {
    write_text("reads.fa", ">r\nGATTACA\n>s\nGATTACA\n");
    write_text("other.fa", ">r\nGATTACA\n>s\nGATTACC\n");
    build_shards("reads.fa", 2);
    gathered("-l 4", 2, 1);
    output_of(run("pathdex build mem other.fa --shard 2/2 -o other.pdx"));
    const char *const cases[][2] = {
        {"cat 1-1.part", "are of the same shard and slice"},
        {"pathdex mem s2.pdx reads.fa -l 4", "bad:1: this is no partial result"},
        {"true", "bad:1: this is no partial result"},
        {"head -n 2 2-1.part", "bad:2: the partial result is damaged or cut short"},
        {"sed '2{h;d};3G' 2-1.part", "bad:3: the partial result is damaged"},
        {"cat 2-1.part 2-1.part", "bad:5: there is more after the end"},
        {"pathdex mem s2.pdx reads.fa -l 5 --partial 1/1", "bad are from different options"},
        {"pathdex mem s2.pdx reads.fa -l 4 --partial 1/2", "different numbers of slices"},
        {"pathdex mem s2.pdx other.fa -l 4 --partial 1/1", "different reads"},
        {"pathdex mem other.pdx reads.fa -l 4 --partial 1/1", "different graphs"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_ended(run("%s > bad; pathdex gather 1-1.part bad", cases[i][0]), 1, cases[i][1]);
    assert_ended(run("pathdex gather 2-1.part"), 1, "no file has shard 1/2 with --partial 1/1");
    assert_ended(run("pathdex gather 1-1.part"), 1, "no file has shard 2/2");
    assert_ended(run("pathdex build mem reads.fa -o x.pdx --shard 0/2"), 2, "--shard must be like");
    assert_ended(run("pathdex mem s1.pdx reads.fa --partial 3/2"), 2, "--partial must be like");
}

TEST(gather_skips_blank_lines_and_keeps_every_byte) {
    const char *header = "\npathdex partial 1\t1\t1\t1\t1\t7\t7\t0\t0\t0\r\n \n";
    write_text("one", format("%s0\t0\t5\t1\tr\351 \n\nend\t1\t7\n\n", header));
    assert_string_equal(output_of(run("pathdex gather one")), "r\351 \n");
    write_text("none", format("%send\t0\t7\n\n", header));
    assert_string_equal(output_of(run("pathdex gather none")), "");
    write_text("lost", format("%s0\t0\t5\t1\tr\n\nend\t0\t7\n", header));
    assert_ended(run("pathdex gather lost"), 1, "lost:6: the partial result is damaged");
}

static const process *run_workflow(const char *settings) {
    return run("HOME=$PWD XDG_CACHE_HOME=$PWD snakemake -s '%s' --cores 2 --config graph=graph.gfa "
               "\"reads=['first reads.fa', 'rest.fa.gz']\" 'output=my matches.gaf' %s >&2",
               from_start("conf/Snakefile"), settings);
}

TEST(the_workflow_gives_the_same_and_keeps_its_shards) {
    write_graph_and_reads();
    output_of(
        run("head -n 10 reads.fa > 'first reads.fa'; tail -n +11 reads.fa | gzip > rest.fa.gz"));
    assert_ended(run_workflow("shards=6 slices=2 'mem_options=-l 5 --mode smem'"), 0, "rule build");
    assert_as_unsharded(read_file("my matches.gaf").data, "-l 5 --mode smem");
    const process *again = run_workflow("shards=6 'mem_options=-l 7 --count'");
    assert_ended(again, 0, "rule find");
    assert_null(strstr(again->err, "rule build"));
    assert_as_unsharded(read_file("my matches.gaf").data, "-l 7 --count");
    assert_ended(run_workflow("shard=6"), 1, "unknown setting 'shard'");
}

/* Aligned FASTA, Clustal and Stockholm: what they give, and what is refused. */
#include "tests/support/indexes.h"

static const char *exported(const char *text) {
    return exported_gfa(mem_index_of(text, (pdx_mem_build_options){0}));
}

TEST(every_format_gives_the_same_graph) {
    const char *const files[] = {
        ">a one\nacgu.\nngca\n>b\nAC~TA ?GCA\n",
        "CLUSTAL W (1.83) multiple sequence alignment\n\n\na  ACGT- 4\nb  AC-TA 4\n   ** *\n\n"
        "a  NGCA 8\nb  NGCA 8\n   ****\n",
        "MUSCLE (3.8) multiple sequence alignment\na ACGT-\nb AC-TA\n  \na NGCA\nb NGCA",
        "# STOCKHOLM 1.0\n#=GF ID x\n\na ACGU.\n#=GR a SS ..<>.\nb AC-UA\n#=GC RF xxxxx\n\nb NGCA\n"
        "a NGCA\n//\n",
    };
    const char *wanted = exported(">a\nACGT-NGCA\n>b\nAC-TANGCA\n");
    assert_has(wanted, "M\t2\t9\nX\t1\t");
    for (size_t i = 0; i < PDX_COUNT(files); i++)
        assert_string_equal(exported(files[i]), wanted);
}

TEST(a_fasta_without_gaps_is_an_alignment_only_if_told) {
    const char *file = ">a\nACRT\n>b\nACRT\n";
    assert_has(exported(file), "S\ta\tACRT\nS\tb\tACRT\n");
    const pdx_index *index = mem_index_as(file, PDX_DNA, (pdx_mem_read_options){.msa = true},
                                          (pdx_mem_build_options){0});
    assert_has(exported_gfa(index), "S\t2\tR\n");
    assert_has(exported_gfa(index), "P\tb\t0+,1+,2+,3+\t*\n");
}

TEST(whole_headers_name_rows_whose_first_words_are_equal) {
    const char *graph = exported(">Homo sapiens\nA-C\n>Homo erectus\nAGC\n");
    assert_has(graph, "P\tHomo sapiens\t");
    assert_has(graph, "P\tHomo erectus\t");
}

TEST(a_row_of_clustal_may_start_with_a_hash) {
    assert_string_equal(exported("CLUSTAL\n# x\n#made by hand\n#1 AC-T 3\nb#2 ACGT 4\n"),
                        exported(">#1\nAC-T\n>b#2\nACGT\n"));
}

TEST(the_alignments_of_one_file_make_one_graph) {
    assert_string_equal(
        exported("# STOCKHOLM 1.0\na A\n//\n# STOCKHOLM 1.0\nb C\nc G\n//\n"),
        "H\tVN:Z:1.0\nS\t0\tA\nS\t1\tC\nS\t2\tG\nP\ta\t0+\t*\nP\tb\t1+\t*\nP\tc\t2+\t*\n");
}

TEST(proteins_are_aligned_too) {
    const pdx_index *index = mem_index_as(">a\nMKN-U*\n>b\nmknlu*\n", PDX_PROTEIN,
                                          (pdx_mem_read_options){0}, (pdx_mem_build_options){0});
    assert_has(exported_gfa(index), "\tNL\n");
    assert_int_equal(info_number(index, "exempt_labels"), 0);
}

static void assert_refused(const char *file, bool msa, const char *message) {
    pdx_sequence_graph graph = {0};
    assert_fails(pdx_mem_read(&graph, write_text("in", file), &(pdx_mem_read_options){.msa = msa},
                              NULL, &error),
                 PDX_BAD_INPUT, message);
    pdx_sequence_graph_free(&graph);
}

TEST(bad_input_names_its_line_and_cause) {
    const char *const cases[][2] = {
        {">a\nAC\n>b\nA-C\n", "in:3: row 'b' has 3 columns, but 'a' has 2"},
        {">a\nA-C\n>b\n>c\nAGC\n", "in:3: row 'b' has 0 columns"},
        {">a\nAC\n>b\n--\n", "in:3: row 'b' has no letters"},
        {">a\nAC\n>a\nA-\n", "in:3: the name 'a' is used twice, first at line 1"},
        {">a\nA-\n>b\nA*\n", "in:4: '*' is not a letter of DNA; for proteins"},
        {">a\nACGTTGCAACGTTGCAACGTA\n>b\n.....A........T......\n",
         "in:3: row 'b' seems to have '.'"},
        {">a\nACGTTGCAAGGCTTAACGGATCCAT\n>b\n..A..T..C...A..G..C...T..\n", "in:3: row 'b' seems"},
        {"CLUSTAL\n\na AC\nb AC\n\na GG\n", "in:4: row 'b' has 2 columns, but 'a' has 4"},
        {"CLUSTAL\n\na AC\na AC\n", "in:4: the name 'a' is used twice, first at line 3"},
        {"CLUSTAL\n\na AC\nb\n", "in:4: expected a name, then blanks, then letters"},
        {"CLUSTAL\n\na A1C\n", "in:3: '1' is not a letter"},
        {"CLUSTAL\n", "in:1: the file is empty"},
        {"# STOCKHOLM 1.0\na AC\n", "in:2: no line '//' ends the alignment"},
        {"# STOCKHOLM 1.0\na AC\n//\n# STOCKHOLM 1.0\na AC\n//\n",
         "in:5: the name 'a' is used twice"},
    };
    for (size_t i = 0; i < 2 * PDX_COUNT(cases); i++)
        assert_refused(cases[i / 2][0], i % 2, cases[i / 2][1]);
    assert_refused(">a\nAC\n>b\nACG\n", true, "in:3: row 'b' has 3 columns");
    assert_refused(">a\nAC\nG-\n", false,
                   "in:3: the line has an alignment gap, in the only sequence");
    assert_refused("@a\nA-\n+\nII\n@b\nAC\n+\nII\n", false,
                   "in:2: the line has an alignment gap, in FASTQ");
    assert_refused("S\ta\tAC\n", true, "in:1: this is GFA, not an alignment");
}

/* Alignments in every format: what they give, and what is refused. */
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
        ">none\n---------\n>a\nACGT-NGCA\n>gaps\n....~----\n>b\nAC-TANGCA\n",
        " 2 9\na         ACGT-NGCA\nb         AC-TA ?GCA\n",
        "2 9\na ACGT-\nb AC-TA\n\nNGCA\nNGCA\n",
        "2 9 I\na ACGT-\nb AC-TA\na NGCA\nb NGCA\n",
        "2\t9\na ACGT-\n  NG\nCA\nb AC-TA\nNGCA",
        "  2  9\n\na\nACGT-NGCA\nb\n..-.A....\n",
        "#NEXUS\nbegin data;\ndimensions ntax=2 nchar=9;\nformat datatype=dna gap=-;\nmatrix\n"
        "a ACGT-NGCA\nb AC-TANGCA\n;\nend;\n",
        "#nexus [a [nested]\ncomment; matrix] BEGIN TAXA; DIMENSIONS NTAX=3; TAXLABELS a b 'c;'; "
        "END;\n"
        "BEGIN CHARACTERS; DIMENSIONS NCHAR = 9; FORMAT DATATYPE=RNA INTERLEAVE MISSING=x GAP=:\n"
        "MATCHCHAR=. SYMBOLS=\"A C G U\"; MATRIX\n'a' ACGU: [5]\nb ..:.A\n\na {A G}GCA\nb "
        "X...;END;\n"
        "begin trees; tree t = [&R] (a,b); end;",
        "#NEXUS\nbegin data; dimensions nchar=9; format interleave=no; matrix a\nACGT-\n(AC)GCA b "
        "AC-TA\n"
        "?GCA; end;",
        "##maf version=1\n# x\n\na score=0\ns a 0 8 + 40 ACGT-NGCA\nq a 9999-9999\ns b 3 8 - 39 "
        "AC-TANGCA\n"
        "i b N 0 C 0\ne c 0 5 + 9 I\n\n##eof maf\n",
        "a\ns a 0 8 + 8 ACGT-NGCA\ns b 0 8 + 8 AC-TANGCA\n",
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

TEST(names_may_hold_blanks_or_touch_their_letters) {
    const char *wanted = exported(">H. sap\nACGT-A\n>H. erectus\nAC-TTA\n");
    assert_string_equal(exported("2 6\nH. sap    ACG\nH. erectusAC-\nT-A\nTTA\n"), wanted);
    assert_string_equal(exported("2 6\nH. sap    ACG\nT-A\nH. erectusAC-\nTTA\n"), wanted);
    assert_string_equal(
        exported("#NEXUS\nbegin data; matrix\n'H. sap' ACGT-A\n'H. erectus' AC-TTA;"), wanted);
    assert_string_equal(exported("#NEXUS\nbegin data; format interleave; matrix\n'H. sap' ACG\n"
                                 "'H. erectus' AC-\nH._sap T-A\nH._erectus TTA;"),
                        wanted);
    assert_has(exported("#NEXUS\nbegin data; matrix\n'it''s' AC;"), "P\tit's\t");
    assert_has(exported("1 2\na_name_of_over_ten_columns AC\n"), "P\ta_name_of_over_ten_columns\t");
    assert_has(exported("a\ns x 0 2 + 9 AC\ns x 5 2 + 9 AG\n"), "P\tx:5-7\t");
}

TEST(phylip_in_any_layout_gives_its_rows) {
    for (size_t round = 0; round < rounds_of(40); round++) {
        const size_t rows = random_between(2, 5);
        const size_t columns = random_between(12, 40);
        const size_t width = random_between(5, 45);
        const size_t lines = (columns + width - 1) / width;
        const bool is_interleaved = round % 2;
        const char *letters = random_text(rows * columns, "ACGTACGT-");
        const char *fasta = "";
        const char *phylip = format("%zu %zu\n", rows, columns);
        for (size_t i = 0; i < rows * lines; i++) {
            const size_t row = is_interleaved ? i % rows : i / lines;
            const size_t from = width * (is_interleaved ? i / rows : i % lines);
            const char *name = format(round % 4 < 2 ? "sequence_%zu" : "s%zu ", row);
            phylip = format("%s%s%.*s\n", phylip, from == 0 ? name : "",
                            (int)pdx_min(width, columns - from), letters + row * columns + from);
            if (from == 0)
                fasta = format("%s>%s\n%.*s\n", fasta, name, (int)columns, letters + row * columns);
        }
        assert_string_equal(
            exported(phylip),
            exported_gfa(mem_index_as(fasta, PDX_DNA, (pdx_mem_read_options){.msa = true},
                                      (pdx_mem_build_options){0})));
    }
}

#define EITHER_ORDER "2 4\na AC\nc G\ng T\nt AC\n"

TEST(a_format_says_which_order_of_phylip_is_meant) {
    pdx_mem_read_options reading = {.format = PDX_SEQUENCES_PHYLIP_SEQUENTIAL};
    assert_has(
        exported_gfa(mem_index_as(EITHER_ORDER, PDX_DNA, reading, (pdx_mem_build_options){0})),
        "P\tg\t");
    reading.format = PDX_SEQUENCES_PHYLIP_INTERLEAVED;
    assert_has(
        exported_gfa(mem_index_as(EITHER_ORDER, PDX_DNA, reading, (pdx_mem_build_options){0})),
        "P\tc\t");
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
        {">a\n--\n>b\n--\n", "in:4: the file is empty"},
        {EITHER_ORDER, "in:2: the rows may be sequential or interleaved"},
        {"2 4 G\nG 2\n", "in:1: the option G of PAML is not read"},
        {"2 4\n", "in:1: no rows follow"},
        {"3 4\nx1 ACGT\nx2 ACGT\n", "in:3: no layout of PHYLIP fits: there are 2 rows"},
        {"2 4\nx1 ACGT\nx2 ACG", "in:3: no layout of PHYLIP fits: row 'x2' has 3 columns"},
        {"1 4\nx1 ACGT\nx2 ACGT\n", "in:3: no layout of PHYLIP fits"},
        {"2 2\nx1 AC\nx1 AG\n", "in:3: the name 'x1' is used twice, first at line 2"},
        {"1 2\nx1 AC\n1 2\nx1 AG\n", "in:4: the name 'x1' is used twice, first in an earlier"},
        {"9999999999999 9999999999999\nx AC\n", "in:2: no layout of PHYLIP fits"},
        {"#NEXUS\nbegin trees; tree t = (a,b); end;\n", "in:1: this NEXUS file has no matrix"},
        {"#NEXUS\nbegin data; matrix\na AC\n", "in:3: no ';' ends the matrix"},
        {"#NEXUS\n[\nbegin data; matrix a AC;\n", "in:2: no ']' ends the comment"},
        {"#NEXUS\nbegin data; dimensions ntax=2; matrix\na AC;", "in:3: the matrix has 1 rows"},
        {"#NEXUS\nbegin data; dimensions nchar=3; matrix\na AC;", "in:3: row 'a' has 2 columns"},
        {"#NEXUS\nbegin data; format datatype=standard;",
         "in:2: this NEXUS matrix has the datatype"},
        {"#NEXUS\nbegin data; format transpose;", "in:2: a NEXUS matrix with TRANSPOSE"},
        {"#NEXUS\nbegin data; matrix a AC; end;\nbegin data; matrix",
         "in:3: this NEXUS file has more"},
        {"##maf\na\ns x 0 2 + 9 AC\n\na\n", "in:5: this MAF has more than one block"},
        {"##maf\na\ns x 0 3 + 9 AC", "in:3: row 'x' has 2 letters, but its size is 3"},
        {"##maf\na\ns x 0 3\n", "in:3: an s line of MAF needs"},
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

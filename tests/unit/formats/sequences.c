/* FASTA, FASTQ and GFA: what they give, seen through the export, and what is refused. */
#include <stdlib.h>

#include "tests/support/mem_model.h"

#define HEADER "H\tVN:Z:1.0\n"

/* The export reads no seeds, and on a tangle few are much quicker to build. */
static const char *exported(const char *text) {
    return exported_gfa(mem_index_of(text, (pdx_mem_build_options){.fanout = 4}));
}

TEST(fasta_may_be_wrapped_spaced_and_in_lower_case) {
    assert_string_equal(
        exported("; a comment\n\n> a first record\nacgu \n\nRY n\n>empty\n>b\tmore\nGG"),
        HEADER "S\ta\tACGTRYN\nS\tb\tGG\n");
}

TEST(fastq_qualities_may_look_like_headers) {
    assert_string_equal(exported("@a\nACGT\n+\n@III\n@e\n\n+\n\n@b\nGG\nT\n+b\n>I\n+\n"),
                        HEADER "S\ta\tACGT\nS\tb\tGGT\n");
}

TEST(names_cannot_corrupt_a_path) {
    assert_string_equal(exported(">c.12A>G<x\nAC\n"), HEADER "S\tc.12A%3EG%3Cx\tAC\n");
    assert_string_equal(exported("S\ta b\tAC\nL\ta b\t+\ta b\t+\t*\n"),
                        HEADER "S\ta%20b\tAC\nL\ta%20b\t+\ta%20b\t+\t0M\n");
}

TEST(gfa_lines_come_in_any_order) {
    assert_string_equal(exported("# comment\n"
                                 "P\tone path\tx,1+,y-\t*\n"
                                 "W\ts\t1\tchr\t0\t2\t<y\n"
                                 "W\ts\t1\tchr\t5\t8\t>y<x,1\n"
                                 "L\ty\t+\tx,1\t-\t0M\tSR:i:0\n"
                                 "L\tx,1\t+\ty\t-\n"
                                 "S\tx,1\tA\tLN:i:1\n"
                                 "S\ty\tCG\n"),
                        HEADER "S\tx,1\tA\nS\ty\tCG\nL\tx,1\t+\ty\t-\t0M\n"
                               "P\tone path\tx,1+,y-\t*\nP\ts#1#chr\ty-\t*\n"
                               "P\ts#1#chr:5-8\ty+,x,1-\t*\n");
}

TEST(assemblers_lines_and_walks_without_coordinates_are_taken) {
    const char *walk = "W\ts\t0\tc\t*\t*\t>u\n";
    assert_string_equal(exported(format("S\tu\tAC\na\tu\t0\tread:1-2\t+\t2\n%s", repeat(walk, 3))),
                        HEADER
                        "S\tu\tAC\nP\ts#0#c\tu+\t*\nP\ts#0#c:*-*\tu+\t*\nP\ts#0#c:*-*@5\tu+\t*\n");
}

TEST(xgfa_comes_back_as_it_was) {
    const char *graph = "M\t3\t7\nX\t1\t3\t6\nB\t1\t2\t1\nS\t0\tAC\nS\t1\tGGT\nS\t2\tGT\n"
                        "L\t0\t+\t1\t+\t0M\nL\t0\t+\t2\t+\t0M\nS\t3\tTA\nL\t1\t+\t3\t+\t0M\n"
                        "P\ta\t0+,1+,3+\t*\nP\tb\t0+,2+\t*\nP\tc\t0+,1+,3+\t*\n";
    assert_string_equal(exported(graph), graph);
}

TEST(haplotypes_with_cycles_come_back_as_they_were) {
    for (size_t round = 0; round < 30; round++) {
        model_graph *graph = model_new();
        for (size_t nodes = round < 25 ? random_between(1, 8) : 200; nodes > 0; nodes--)
            model_add_node(graph, "A");
        for (size_t i = 0; i < 2 * graph->steps; i++)
            model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
        model_add_random_paths(graph, random_between(1, MODEL_PATHS));
        const char *text = model_gfa(graph);
        assert_string_equal(strstr(exported(text), "P\t"), strstr(text, "P\t"));
    }
}

TEST(overlaps_come_back_as_they_were) {
    assert_string_equal(
        exported("S\ta\tACGTN\nS\tb\tgunA\nL\ta\t+\tb\t+\t2M1=\nL\ta\t+\ta\t+\t*\n"),
        HEADER "S\ta\tACGTN\nS\tb\tGTNA\nL\ta\t+\ta\t+\t0M\nL\ta\t+\tb\t+\t3M\n");
}

static const char *exported_as(const char *text, pdx_alphabet alphabet) {
    return exported_gfa(
        mem_index_as(text, alphabet, (pdx_mem_read_options){0}, (pdx_mem_build_options){0}));
}

TEST(other_alphabets_keep_their_letters) {
    assert_string_equal(exported_as(">p\nmku x\nN?*\n", PDX_PROTEIN), HEADER "S\tp\tMKUXNX*\n");
    assert_string_equal(exported_as(">t one\n# To-be, \n\n@ or\n>u\né\n", PDX_TEXT),
                        HEADER "S\tt\t# To-be, @ or\nS\tu\té\n");
    assert_string_equal(exported_as("S\ta\t A b \n", PDX_TEXT), HEADER "S\ta\t A b \n");
    assert_string_equal(exported_as("A tale > a list\r\n", PDX_TEXT),
                        HEADER "S\tinput\tA tale > a list\n");
}

static void assert_refused(const char *text, pdx_alphabet alphabet, bool strict,
                           const char *message) {
    pdx_sequence_graph graph = {.alphabet = alphabet};
    const char *path = write_text("in", text);
    const pdx_sequence_reading reading = {.rules.strict = strict};
    assert_fails(pdx_sequence_graph_read(&graph, &path, 1, &reading, NULL, &error), PDX_BAD_INPUT,
                 message);
    pdx_sequence_graph_free(&graph);
}

TEST(other_alphabets_refuse_what_they_cannot_hold) {
    const char *const cases[][2] = {
        {"S\ta\tAC\nL\ta\t+\ta\t-\t0M\n", "in:2: the link changes strand, but the alphabet text"},
        {"ab\xff\n", "in: byte 2 is '\\xff', which no text holds"},
        {">a\nab\xff\n", "in:2: '\\xff' is not a letter"},
        {"\n", "in:1: the file is empty"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        assert_refused(cases[i][0], PDX_TEXT, false, cases[i][1]);
}

TEST(bad_input_names_its_line_and_cause) {
    const char *const cases[][2] = {
        {"", "in:1: the file is empty"},
        {">a\n", "in:1: the file is empty"},
        {"\nACGT\n", "in:2: expected FASTA"},
        {">a\nAC\n>\nAC\n", "in:3: the header has no name"},
        {">a\nAC\nA1C\n", "in:3: '1' is not a letter"},
        {">a\nAC>b\nAC\n", "in:2: '>' is not a letter"},
        {">a\nA-C\n", "in:2: '-' is an alignment gap"},
        {">a\nAC\n>a\nAC\n", "in:3: the name 'a' is used twice"},
        {">caf\1\nAC\n", "in:1: the name 'caf\\x01' holds a control character or is not UTF-8"},
        {"@a\nACGT\n", "in:1: read 'a' has no '+' line"},
        {"@a\nACGT\n+\nIII\n@b\nAC\n+\nII\n", "in:4: read 'a' has 4 letters but not as many"},
        {"H\tVN:Z:2.0\n", "in:1: GFA 2 is not supported"},
        {"S\t1\t4\tACGT\n", "in:1: GFA 2 is not supported; 'gfapy-convert FILE'"},
        {"E\t*\t1+\t2+\t3\t4$\t0\t1\t1M\n", "in:1: GFA 2 is not supported"},
        {"LOCUS       X 4 bp\n", "in:1: this is GenBank, which is not read; 'seqret FILE"},
        {"#mega\n!Title x;\n", "in:1: this is MEGA"},
        {"@HD\tVN:1.6\n", "in:1: this is SAM; 'pathdex mem' and"},
        {"r\t4\t*\t0\t0\t*\t*\t0\t0\tAC\t*\n", "in:1: this is SAM"},
        {"BAM\1\n", "in:1: this is BAM"},
        {"S a ACGT\n", "in:1: a GFA line starts with"},
        {"S\ta\tAC\nZ\tb\n", "in:2: a GFA line starts with"},
        {"S\ta\n", "in:1: an S line needs a name and a sequence"},
        {"S\ta\t*\tLN:i:4\n", "in:1: segment 'a' has '*'"},
        {"S\ta\tAC-T\n", "in:1: the sequence of segment 'a' holds '-'"},
        {"S\ta\tAC\nS\ta\tAC\n", "in:2: the name 'a' is used twice"},
        {"S\ta\tAC\nL\ta\t+\ta\n", "in:2: an L line needs two segments"},
        {"S\ta\tAC\nL\ta\t+\ta\t>\t0M\n", "in:2: the orientation of 'a' must be + or -"},
        {"S\ta\tAA\nL\ta\t+\ta\t+\t1\n", "in:2: the overlap '1' is neither * nor like 31M"},
        {"S\ta\tAC\nL\ta\t+\tb\t+\t0M\nS\tc\tA\n", "in:2: no S line defines the segment 'b'"},
        {"S\ta\tAC\nP\tp\ta+,b+\t*\n", "in:2: no S line defines the segment 'b'"},
        {"S\t0\tAC\nP\tp\t+,0+\t*\n", "in:2: no S line defines the segment ''"},
        {"S\ta\tAC\nP\tp\ta+,a\t*\n", "in:2: the step 'a' of path 'p' does not end in + or -"},
        {"S\ta\tAC\nP\tp\ta+\t*\nP\tp\ta-\t*\n", "in:3: the path name 'p' is used twice"},
        {"S\ta\tAC\nW\ts\t1\tc\t0\t2\ta\n", "in:2: a walk is steps like"},
        {"M\t1\nS\ta\tAC\n", "in:1: an M line needs"},
        {"M\t1\t2\nB\t1\nS\ta\tAC\n", "in:2: an xGFA needs an M, an X and a B line; the X"},
        {"M\t1\t2\nX\t1\tx\n", "in:2: 'x' is not a column or a height"},
        {"M\t1\t2\nX\t1\t2\nB\t1\nS\ta\tAC\n", "in:3: the B line has 1 blocks"},
        {"M\t1\t2\nX\t2\t1\nB\t1\t1\nS\ta\tAC\n", "in:2: the columns must ascend"},
        {"M\t1\t2\nX\t1\nB\t2\nS\ta\tAC\n", "in:3: the heights add up to 2, but there are 1"},
    };
    for (size_t i = 0; i < 2 * PDX_COUNT(cases); i++)
        assert_refused(cases[i / 2][0], PDX_DNA, i % 2, cases[i / 2][1]);
}

TEST(strict_rules_refuse_what_is_otherwise_mended) {
    const char *const cases[][2] = {
        {"S\ta\tAC\nL\ta\t+\ta\t+\t1M\n", "in:2: 'a' and 'a' differ at letter 1 of their overlap"},
        {"S\ta\tAA\nL\ta\t+\ta\t+\t2M\n", "in:2: the overlap 2M must be shorter than segment 'a'"},
        {"S\ta\tAA\nL\ta\t+\ta\t+\t1M1I\n", "in:2: the overlap '1M1I' has insertions or deletions"},
        {"S\ta\tAA\nL\ta\t+\ta\t+\t1X\n", "in:2: the overlap '1X' has mismatches"},
        {"S\ta\tAA\nL\ta\t+\ta\t+\t1M\nL\ta\t-\ta\t-\t*\n", "in:3: the link has the overlap 0M"},
        {"S\ta\tAC\nP\tp\ta+;a+\t*\n", "in:2: path 'p' has a jump"},
        {"S\ta\tAC\nL\ta\t+\ta\t+\tOM\n", "in:2: the overlap 'OM' is neither"},
        {">0 L:+:7:+\nACGT\n", "in:1: the link to '7' has no record"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        assert_refused(cases[i][0], PDX_DNA, true, cases[i][1]);
        assert_has(exported(cases[i][0]), HEADER "S\t");
    }
}

/* The readers of graphs with a letter on each edge. */
#include "tests/support/lcp_model.h"

static void take_note(void *notes, const char *message) {
    pdx_buffer_text(notes, format("\n%s", message));
}

static void put_node(pdx_buffer *out, const pdx_node_names *names, uint32_t node) {
    pdx_buffer scratch = {0};
    pdx_span name = pdx_node_name(names, node, &scratch);
    assert_int_equal(pdx_node_named(names, name), node);
    pdx_buffer_span(out, name);
    pdx_buffer_free(&scratch);
}

/* Like "edges 2: a-x-b", with a letter that is no printable ASCII as #code; or the error. */
static const char *outline(const char *path, pdx_edge_labelled_options options) {
    pdx_edge_labelled graph = {0};
    pdx_buffer out = {0};
    pdx_buffer notes = {0};
    const pdx_progress progress = {.note = take_note, .context = &notes};
    bool ok = pdx_edge_labelled_read(&graph, &path, 1, &options, &progress, &error);
    const pdx_node_names names = pdx_edge_labelled_names(&graph);
    pdx_buffer_text(&out, ok ? format("%s %zu:", graph.format, graph.nodes) : error.message);
    for (size_t i = 0; ok && i < graph.edges.count; i++) {
        pdx_edge edge = graph.edges.items[i];
        pdx_buffer_put(&out, ' ');
        put_node(&out, &names, edge.tail);
        pdx_buffer_text(&out, format(edge.letter - '!' < 94 ? "-%c-" : "-#%u-", edge.letter));
        put_node(&out, &names, edge.head);
    }
    pdx_buffer_text(&out, keep_text(&notes));
    pdx_edge_labelled_free(&graph);
    return keep_text(&out);
}

#define OUTLINE(text, ...)                                                                         \
    outline(write_text("f", (text)), (pdx_edge_labelled_options){__VA_ARGS__})
#define READS(text, wanted) assert_string_equal(OUTLINE((text), 0), (wanted))
#define SAYS(text, part) assert_has(OUTLINE((text), 0), (part))

TEST(edge_lists) {
    const char *const twins[] = {
        "007\t7\tx\n7\tb\t5\nalone\n",
        "\xef\xbb\xbf# edges\r\n007  7 x\r\n\r\n7 b 5\r\nalone",
        "label,weight,source,target\nx,1,\"007\", 7\n5,2,7,b\n,,alone,\n",
        "u;v;letter\n007;7;x\n7;b;5\nalone;;\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        SAYS(twins[i], "edges 4: 007-x-7 7-5-b\nf:");
    READS("a b x\nb\n",
          "edges 2: a-x-b\nf:2: a row of one column, like 'b', is a node and no edge");
    READS("a\tb\t\xc3\xa9\nb\ta\t\" \"\n", "edges 2: a-#233-b b-#32-a");
    READS("S 1 A\nL 1 C\n", "edges 3: S-A-1 L-C-1");
    assert_string_equal(OUTLINE("a b 65\nb a 1000\n", .labels = PDX_LABELS_ARE_CODES),
                        "edges 2: a-A-b b-#1000-a");
}

TEST(an_edge_list_may_have_headings_and_weights) {
    const char *const twins[] = {
        "a b x 0.5\nb a y 2\n",
        "Ends,,Values\nfrom,to,letter\n-,-,-\na,b,x\nb,a,y\n",
        "state,next,input\na,b,x\nb,a,y\n",
        "u;v;letter;weight\na;b;x;0,5\nb;a;y;2\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        assert_has(format("%s\n", OUTLINE(twins[i], 0)), "edges 2: a-x-b b-y-a\n");
    SAYS("aa bb xy\nbb aa z\n", "f:1: the label 'xy' has several letters");
}

TEST(a_bad_edge_gets_its_line_and_cause) {
    SAYS("a\tb\tx\nb\tc\n", "f:2: the edge from 'b' to 'c' has no label");
    SAYS("a b x\n\nb c xy\n", "f:3: the label 'xy' has several letters");
    SAYS("a b 65\n", "--labels codes reads it as a character code");
    SAYS("a\tb\tx\n\tc\tx\n", "f:2: column 1, of the edge's tail, is empty");
    SAYS("0 a b x\n", "f:1: the row has 4 columns, not 3");
    SAYS("# nothing\n", "f: there is no node in it");
    SAYS(">r\nACGT\n", "f:1: these are sequences, not a graph; --de-bruijn K");
    assert_has(OUTLINE("a b x\n", .both_strands = true), "are for GFA and FASTA");
}

TEST(dot) {
    READS(
        "strict digraph { edge [label=x]; a -> b -> c; edge [label=y]; a -> b; b -> c [label=z] }",
        "dot 3: a-x-b b-z-c");
    READS("digraph { a -> b [label=65]; b -> a [color=red, label=\"x\"]; c [label=no] }",
          "dot 3: a-A-b b-x-a");
    READS("digraph { edge [label=x]; a -> b -> c; { edge [label=y] c -> d } d -> a }",
          "dot 4: a-x-b b-x-c c-y-d d-x-a");
    READS("digraph { a -> { b -> c [label=y] } [label=x] }", "dot 3: b-y-c a-x-b a-x-c");
    READS("graph { a -- b [label=\"\\\\\"] }", "dot 2: a-\\-b b-\\-a");
    SAYS("digraph { a -> b [label=7] }", "a-#7-b\nf:1:25: the label 7 is a character code");
    assert_string_equal(OUTLINE("digraph { a -> b [label=7] }", .labels = PDX_LABELS_ARE_LETTERS),
                        "dot 2: a-7-b");
    SAYS("digraph {\na -> b [label=x]\nb -> c\n}", "f:3:3: the edge from 'b' to 'c' has no label");
    SAYS("digraph {\nedge [label=x]\na -> b [label=\"\"] }",
         "f:3:15: the edge from 'a' to 'b' has");
    SAYS("digraph {\na -> b [label=xy] }", "f:2:15: the label 'xy' has several letters");
    SAYS("digraph { a -> b [label=1114112] }", "the label 1114112 is no character code");
}

static const char *triple(const char *letters, const char *out, const char *in) {
    write_text("t.L", letters);
    write_text("t.out", out);
    write_text("t.in", in);
    return outline("t", (pdx_edge_labelled_options){0});
}

TEST(triples) {
    const char *wanted = "triple 4: 0-b-3 0-a-1 1-a-2";
    assert_string_equal(triple("baa\r\n", "0010111\n", "1010101"), wanted);
    assert_string_equal(outline("t.in", (pdx_edge_labelled_options){0}), wanted);
    assert_string_equal(triple("b aa \n", "001 01 1 1", "1010101"), wanted);
    assert_string_equal(triple("b  ", "0010111", "1010101"), "triple 4: 0-b-3 0-#32-1 1-#32-2");
    assert_string_equal(triple("baaa", "0010111", "1010101"),
                        "t.L:1:4: the files disagree: this one has 4 letters, and t.out has 3 "
                        "edges (0s)");
    assert_has(triple("baa", "0010111", "10101\n001"), "t.in:2:2: the files disagree");
    assert_has(triple("baa", "00101111", "1010101"),
               "t.out:1:8: the files disagree: this one has 5 nodes (1s), and t.in has 4");
    assert_has(triple("baa", "001011", "101001"), "two different letters enter node 2");
    assert_has(triple("baa", "0010111", "0110101"), "t.in:1:3: no edge enters node 1");
    assert_has(triple("baa", "0010121", "1010101"), "t.out:1:6: expected 0 or 1");
    assert_has(triple("baa", "0010111", "101010"), "t.in:1:6: no 1 ends node 3");
    assert_has(outline(write_text("alone.L", "a"), (pdx_edge_labelled_options){0}), "alone.out");
}

TEST(gfa_is_spelled_out) {
    READS("S\ta\tAc\nS\tb\tu\nL\tb\t-\ta\t-\t*\n", "gfa 4: a:0-A-a:1 a:1-C-a:2 a:2-T-b:1");
    READS("S\ta\tACG\nS\tb\tCGTT\nL\ta\t+\tb\t+\t2M\n",
          "gfa 6: a:0-A-a:1 a:1-C-a:2 a:2-G-a:3 b:3-T-b:4 a:3-T-b:3");
    READS("S\ta\tA\nS\tb\tC\nL\ta\t+\tb\t-\t0M\n",
          "gfa 6: a:0-A-a:1 b:0-C-b:1 a:1-G-<b:1 b:1-T-<a:1\n"
          "a link changes strand, so both strands are spelled out");
    assert_string_equal(OUTLINE("S\tp\tMu*\n", .alphabet = PDX_PROTEIN),
                        "gfa 4: p:0-M-p:1 p:1-U-p:2 p:2-*-p:3");
    SAYS("S\ta\tAC\nL\ta\t+\tz\t+\t0M\n", "f:2: ");
}

/* Pieces of a circle, some of them turned over, in which each overlaps the next two. */
TEST(overlaps_are_counted_once) {
    enum { PIECES = 9, STRIDE = 10, LENGTH = 27 };
    const char *circle = repeat(random_text(PIECES * STRIDE, "ACGT"), 3);
    for (size_t round = 0; round < 8; round++) {
        size_t turned = round > 0 ? random_below(1 << PIECES) : 0;
        pdx_buffer gfa = {0};
        for (size_t i = 0; i < PIECES; i++) {
            const char *piece = format("%.*s", LENGTH, circle + i * STRIDE);
            bool is_turned = turned >> i & 1;
            pdx_buffer_text(
                &gfa, format("S\t%zu\t%s\n", i, is_turned ? reverse_complement(piece) : piece));
            for (size_t ahead = 1; ahead <= 1 + round % 2; ahead++) {
                size_t next = (i + ahead) % PIECES;
                pdx_buffer_text(&gfa,
                                format("L\t%zu\t%c\t%zu\t%c\t%zuM\n", i, "+-"[is_turned], next,
                                       "+-"[turned >> next & 1], LENGTH - ahead * STRIDE));
            }
        }
        const pdx_index *index = lcp_index_of(write_text("f", keep_text(&gfa)),
                                              (pdx_edge_labelled_options){.both_strands = true});
        pdx_run lengths = lcp_lengths(index, round % 4 < 2 ? circle : reverse_complement(circle));
        assert_int_equal(lengths.items[strlen(circle) - 1], strlen(circle));
        assert_true(round % 2 || info_number(index, "nodes") == 2 * PIECES * STRIDE);
    }
}

TEST(de_bruijn_graphs) {
    assert_string_equal(OUTLINE(">a\nacu\nG\n>b\nCTA\n", .de_bruijn = 2),
                        "fasta 6: AC-T-CT CT-G-TG CT-A-TA $$-A-$A $A-C-AC");
    assert_string_equal(OUTLINE(">a\nAC\n", .de_bruijn = 3, .both_strands = true),
                        "fasta 5: $$$-A-$$A $$A-C-$AC $$$-G-$$G $$G-T-$GT");
    assert_string_equal(OUTLINE("@a\nACAC\n+\n!!!!\n", .de_bruijn = 2), "fasta 2: AC-A-CA CA-C-AC");
    assert_has(OUTLINE("", .de_bruijn = 2), "f:1: the file is empty");
    assert_has(OUTLINE("a b x\n", .de_bruijn = 2), "f:1: ");
    assert_has(OUTLINE(">a\nAC\n", .de_bruijn = 2, .format = "dot"), "goes with the format fasta");
}

TEST(the_start_arrow_of_an_automaton_is_passed_over) {
    const char *const twins[] = {
        "start [shape=point]; start -> p",
        "node [shape=none]; x; node [shape=circle]; x -> p",
        "x [style=invis]; x -> p [label=\"\"]",
        "x [label=\" \"]; x -> p [label=start]",
        "\"\" -> p; __start1 -> p",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++) {
        const char *text = format("digraph { %s; p -> q [label=a] }", twins[i]);
        SAYS(text, "dot 2: p-a-q\nf: '");
        SAYS(text, "only mark a start state");
    }
    READS("digraph { start [shape=point]; start -> p [label=a] }", "dot 2: start-a-p");
    SAYS("digraph { x -> p; p -> q [label=a] }", "the edge from 'x' to 'p' has no label");
    SAYS("digraph { start -> p; p -> start [label=a] }",
         "the edge from 'start' to 'p' has no label");
}

TEST(an_edge_list_may_be_a_data_frame) {
    const char *const twins[] = {
        "from\tto\tletter\n1\tp\tq\tx\n2\tq\tp\ty\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" \"p\" \"q\" \"x\"\n\"2\" \"q\" \"p\" \"y\"\n",
        ",state,next,input\n0,p,q,x\n1,q,p,y\n",
        ",u,v,label\n0,p,q,x\n1,q,p,y\n",
        "0,1,2\np,q,x\nq,p,y\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        assert_has(format("%s\n", OUTLINE(twins[i], 0)), "edges 2: p-x-q q-y-p\n");
    READS("0,1,2\n1,0,y\n", "edges 2: 0-2-1 1-y-0");
}

TEST(no_other_graph_is_taken_for_an_edge_list) {
    SAYS("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 5\n",
         "this is Matrix Market, which only `build join` reads");
    SAYS("% x\n*Vertices 2\n", "this is Pajek");
    assert_has(outline(write_text("f.sif", "a pp b\n"), (pdx_edge_labelled_options){0}),
               "this is SIF");
}

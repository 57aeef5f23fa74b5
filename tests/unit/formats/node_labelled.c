/* The readers of trees and labelled digraphs. */
#include "index/formats/node_labelled/node_labelled.h"
#include "tests/support/test.h"

static pdx_buffer notes;

static void take_note(void *context, const char *message) {
    (void)context;
    pdx_buffer_text(&notes, format("%s\n", message));
}

static void put_node(pdx_buffer *out, const pdx_node_labelled *read, size_t v) {
    pdx_span name = pdx_node_labelled_name(read, v);
    pdx_buffer_span(out, pdx_node_labelled_label(read, v));
    pdx_buffer_text(out, name.size > 0 ? "=" : "");
    pdx_buffer_span(out, name);
}

/* Like "tree: root >child=name >>grandchild", or "graph: a b 0-1"; or the error. Then the notes. */
static const char *outline(const char *text, pdx_node_labelled_options options) {
    pdx_node_labelled read = {0};
    pdx_buffer out = {0};
    bool ok = pdx_node_labelled_read(&read, write_text("f", text), &options,
                                     &(pdx_progress){.note = take_note}, &error);
    for (size_t tree = 0; ok && tree < pdx_node_labelled_trees(&read); tree++) {
        pdx_buffer_text(&out, tree > 0 ? " | " : "");
        pdx_buffer_span(&out, pdx_texts_at(&read.tree_names, tree));
        pdx_buffer_put(&out, ':');
        for (size_t v = read.tree_starts.items[tree]; v < read.tree_starts.items[tree + 1]; v++) {
            pdx_buffer_put(&out, ' ');
            for (size_t up = v; !read.is_digraph && (up = read.parents.items[up]) != PDX_NONE;)
                pdx_buffer_put(&out, '>');
            put_node(&out, &read, v);
        }
    }
    for (size_t i = 0; ok && i < read.arcs.count; i++)
        pdx_buffer_text(&out, format(" %u-%u", pdx_arc_tail(read.arcs.items[i]),
                                     pdx_arc_head(read.arcs.items[i])));
    pdx_buffer_text(&out, ok ? "" : error.message);
    pdx_buffer_text(&out, notes.size > 0 ? format("\n%s", keep_text(&notes)) : "");
    notes = (pdx_buffer){0};
    pdx_node_labelled_free(&read);
    return keep_text(&out);
}

#define READS(text, wanted, ...)                                                                   \
    assert_string_equal(outline((text), (pdx_node_labelled_options){__VA_ARGS__}), (wanted))
#define SAYS(text, part, ...)                                                                      \
    assert_has(outline((text), (pdx_node_labelled_options){__VA_ARGS__}), (part))

TEST(newick) {
    READS("Gal;\n((a:1e-3,'b; it''s':0.1)90:2[x,(y],\n O'Hara_x y)r;",
          "f:1: Gal | f:2: r >90 >>a >>b; it's >O'Hara_x y", 0);
    READS("# note\n[&R [nested]] (,()):0.0{3}", "f:  > > >>", .format = "newick");
    READS("[&R] (a[&&NHX:S=human:D=Y],b:[&x={1,S=2},S=\"a,b\"]1)[&&NHX:S=all];",
          "f: all >human=a >a,b=b", .label = "S");
    SAYS("(a,b);", "no node of this newick file has the --label 'S'", .label = "S");
    SAYS("(a,b);\n(a,(b,c);", "f:2:9: expected ',' or ')', found ';'; --skip-invalid", 0);
    SAYS("(a,b))c;", "f:1:6: expected ';' after the root", 0);
    SAYS("(GO:x1,b);", "'x1' is no branch length", 0);
    SAYS("('a,b);\n", "no quote on this line closes", 0);
    SAYS("(a[x,b);", "no ] closes this comment", 0);
    SAYS("((a)x#H1,#H1);", "'#H1' is a reticulation", 0);
    READS("(a;(b)c;",
          "f:2: c >b\nskipped: f:1:3: expected ',' or ')', found ';(b)c;'\nf: skipped 1 in all\n",
          .skip_invalid = true);
}

TEST(nexus) {
    READS("#nexus\nbegin taxa; taxlabels x 'y z'; end;\nbegin data; matrix x AC[tree;]GT; tree q; "
          "end;\n"
          "BEGIN TREES; tree * 'my tree' [p=1] = [&U] (1,2)1; end;\n"
          "begin trees; translate 1 'y z', 2 x; tree t=(1,2,w); end;",
          "my tree: 1 >x >y z | t:  >y z >x >w", 0);
    SAYS("#NEXUS\nbegin trees;\ntranslate 1 a b, 2 c;", "TRANSLATE needs pairs", 0);
    SAYS("#NEXUS\nbegin trees;\ntree (a,b);", "f:3:6: expected '='", 0);
}

TEST(iupac) {
    READS("Neu5Ac(a2-3)Gal(b1-4)[Fuc(a1-3)][Xyl(1-2)]GlcNAc(b1-\n[Fuc(α1→6)]2,5-Anhydro-Man\nGlc",
          "f:1: GlcNAc >Gal >>Neu5Ac >Fuc >Xyl | f:2: 2,5-Anhydro-Man >Fuc | f:3: Glc", 0);
    READS("Gal(β1→4)[Man(a1-P-6)]Glc(b1-?)", "f: Glc >b1-4 >>Gal >a1-P-6 >>Man", .linkages = true);
    READS("name,glycan,note\n\"a,\"\"b\"\"\",Gal(b1-4)Glc,\"x\ny\"\n", "a,\"b\": Glc >Gal", 0);
    READS("Gal(b1-4)Glc\t007\n", "007: Glc >Gal", 0);
    READS("Glc(b1-3)2,5-Anhydro-Tal\n", "f: 2,5-Anhydro-Tal >Glc", 0);
    const char *const bad[][2] = {
        {"[Gal(b1-4)Glc", "never closed"},        {"Gal(b1-4)]Glc", "no '[' opens"},
        {"Gal(b1-4Glc", "expected a linkage"},    {"[Gal(b1-4)]4)Glc", "no '(' opens"},
        {"Gal(b1-4)[Fuc]Glc", "has no linkage"},  {"Glc(a1-2)[Gal(b1-4)]", "ends in a branch"},
        {"!Fuc(a1-2)Gal", "holds a negation"},    {"Monosaccharide(a1-2)Gal", "holds a wildcard"},
        {"Gal{Fuc(a1-2)}", "a floating part"},    {"Foob1-4Glc", "without parentheses"},
        {"Gal(b1-4)[]Glc", "end in one residue"}, {"Gal(b1-4)(a1-2)Glc", "expected a residue"},
    };
    for (size_t i = 0; i < PDX_COUNT(bad); i++) {
        const char *text = format("1\tMan(a1-2)Man\n2\t%s\n3\tRha\n", bad[i][0]);
        SAYS(text, bad[i][1], 0);
        SAYS(text, "1: Man >Man | 3: Rha\nskipped: f:2: ", .skip_invalid = true);
    }
    SAYS("Gal(b1-?)Glc", "(b1-?) is a wildcard", .is_query = true, .linkages = true);
    READS("Gal(b1-?)Glc", "f: Glc >Gal", .is_query = true);
}

TEST(glycoct) {
    const char *good =
        "RES\n1b:b-dglc-HEX-1:5\n2s:n-acetyl\n3b:gal\nLIN\n1:1d(2+1)2n\n2:1o(3|4+1)3d\n";
    READS(good, "f: b-dglc-HEX-1:5=1 >2+1 >>n-acetyl=2 >3|4+1 >>gal=3", .linkages = true);
    READS("RES 1b:x 2b:y LIN 1:2o(4+1)1d\nRES 1b:z", "f:1: y=2 >x=1 | f:2: z=1", 0);
    SAYS("RES\n1r:r1\nREP\nREP1:2o(4+1)2d=-1--1\nRES\n2b:x\nRES\n1b:y",
         "f:2: y=1\nskipped: f:2: GlycoCT's REP is not supported", .skip_invalid = true);
    SAYS(format("%sUND\nUND1:100.0:100.0\n", good), "expected a floating part", 0);
    SAYS("RES 1b:x 2b:y LIN 1:1o(4+1)2d 2:2o(4+1)1d", "form a ring", 0);
    SAYS("RES 1b:x 2b:y", "2 unconnected parts", 0);
    SAYS("RES 1b:x LIN 1:1o(4+1)9d", "there is no residue 9", 0);
}

TEST(kcf) {
    const char *head =
        "ENTRY   G1   Glycan\nNODE  3\n  1 Gal -8 2\n  2 GlcNAc 1.5 0\n  3 LFuc -8 -2\n";
    READS(format("%sEDGE 2\n  1 1:b1 2:4\n  2 2:3 3:a1\n///\nENTRY Glycan\nNODE 1\n 1 Glc 0 0\n///",
                 head),
          "G1: GlcNAc=2 >b1-4 >>Gal=1 >a1-3 >>LFuc=3 | f:2: Glc=1", .linkages = true);
    SAYS(format("%sEDGE 2\n 1 1 2\n 2 3 2\nBRACKET 1 0 0 0 0\n 1 n\n///", head),
         "G1: GlcNAc=2 >Gal=1 >LFuc=3\nf:9: the repeating unit", 0);
    SAYS(format("%sEDGE 2\n 1 1 2\n///", head), "announces '2' lines, and 1 follow", 0);
    SAYS(format("%sEDGE 1\n 1 1 2\n///", head), "from the root to node 3", 0);
    SAYS(format("%sEDGE 3\n 1 1 2\n 2 2 3\n 3 3 1\n///", head), "form a ring", 0);
    SAYS(format("%sEDGE 1\n 1 1 7\n///\nENTRY G2\nNODE 1\n 1 Glc 0 0\n", head),
         "G2: Glc=1\nskipped: f:7:2: there is no node 7", .skip_invalid = true);
}

TEST(xml) {
    SAYS("\n<?xml version='1.0' encoding='ISO-8859-2'?><!DOCTYPE a SYSTEM 'absent.dtd' [<!ENTITY e "
         "'<e/>'>]><a id='\xb3'>&nbsp;<x:b><![CDATA[<no/>]]>&e;</x:b><!-- <no/> --><c/></a>",
         "f: a=ł >x:b >>e >c\nf:2:108: the DTD is not read, so the entity &nbsp; is left out", 0);
    READS("<a><b k='v'/></a>", "f: a >v", .label = "k");
    SAYS("<a>\n<b></a>", "f:2:6: this is not well-formed XML: mismatched tag", 0);
    SAYS("<!DOCTYPE a [<!ENTITY e SYSTEM 'f'>]><a>&e;</a>",
         "the external entity 'f' is not supported", 0);
}

TEST(kgml) {
    const char *entries =
        "<?xml version='1.0'?><!-- <x> --><pathway name='p'>"
        "<entry id='7' name='hsa:1 hsa:2'><graphics name='CASP8, CAP4...'/></entry>"
        "<entry id='9' type='group'><component id='7'/><component id='8'/></entry>"
        "<entry id='8' name='hsa:3'/><entry id='5' name='hsa:4'><graphics name='BID'/></entry>";
    const char *text =
        format("%s<relation entry1='9' entry2='5'><subtype name='inhibition'/></relation>"
               "<relation entry1='5' entry2='7'/></pathway>",
               entries);
    SAYS(text, "p: CASP8=7 hsa:3=8 BID=5 !BID=!5 0-3 1-3 2-0\nf: boxes with several genes (1)", 0);
    SAYS(text, "p: hsa:1=7 hsa:2=7 hsa:3=8 hsa:4=5 !hsa:4=!5", .label = "name");
    SAYS(format("%s\n<relation entry1='5' entry2='6'/></pathway>", entries),
         "f:2: there is no entry '6'", 0);
}

TEST(dot) {
    READS("/* c */ strict DiGraph \"g\" { rankdir=LR; a:p:n -> {b \"c\\\"\" b} -> -1.5 [label=no] "
          "// x\n"
          "# line\n b [shape=box; label=\"x\" + \"\\N\"][color=red] <<i>h</i>> }",
          "g: a=a xb=b c\"=c\" -1.5=-1.5 <i>h</i>=<i>h</i> 0-1 0-2 1-3 2-3", 0);
    READS("digraph { a; subgraph s { node [label=L]; a; b } c; subgraph s { d } -> e, f }",
          "f: a=a L=b c=c L=d e=e f=f 0-4 0-5 1-4 1-5 3-4 3-5", 0);
    READS("graph { a -- b } graph h { a }", "f:1: a=a b=b | h: a=a 0-1 1-0", 0);
    READS("digraph { b -> c; a -> b }", "f: a=a >b=b >>c=c", .is_query = true);
    READS(format("digraph %sa%s", repeat("{", 100000), repeat("}", 100000)), "f: a=a", 0);
    SAYS("digraph { a -> b -> a }", "has a cycle", .is_query = true);
    SAYS("digraph { a -> b; c -> b }", "'b' has two parents", .is_query = true);
    SAYS("digraph {\na -- b }", "f:2:3: expected '->' in a digraph", 0);
    SAYS("digraph { a -> b", "expected a statement or '}', found the end", 0);
    SAYS("digraph { a -> }\ndigraph { b }", "f:2: b=b\nskipped", .skip_invalid = true);
}

TEST(tables) {
    const char *const twins[] = {
        "3\t1\tc d\n1\t1\ta\n2\t1\tb\n",
        "3\t|\t1\t|\tc d\t|\t\t|\n1\t|\t1\t|\ta\t|\t\t|\n2\t|\t1\t|\tb\t|\t\t|\n",
        "\xef\xbb\xbf,,\r\nrank,Parent ID,id\r\n\"c d\",1,3\r\n,,\r\na,,1\r\n# x\r\nb, 1, 2",
        "sep=;\n3;1;c d;0,5\n1;NULL;a;1,5\n2;1;b;\n",
        "3  1 \"c d\"\n1 -1 a # the root\n2 1 b\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        READS(twins[i], "1: a=1 >c d=3 >b=2", 0);
    READS("My tree,,\nKeys,,Values\nid,parent,label\n,,-\n1,,a\n",
          "1: a=1\nf:3: this line is taken as a header, and what is above it as a title\n", 0);
    READS("r,,x\nb,c,parent\nc,r,y\n", "r: x=r >y=c >>parent=b", 0);
    READS("Title\nnode,up,kind\n1,,a\n",
          "1: a=1\nf:1: this line is taken as a heading\nf:2: this line is taken as a heading\n",
          0);
    READS("b,a\na,\nc,c\n", "a: a=a >b=b | c: c=c", 0);
    READS("id,parent,x,y\n1,,a,b\n", "1: b=1", .label = "y");
    READS("1,,a,b\n", "1: b=1", .label = "4");
    SAYS("1\t\tcaf\xe9 é\n", "1: café é=1\nf:1:7: bytes that are not UTF-8", 0);
    SAYS("1,,a\n#2,1,b\n", "f:2: a line that starts with # is a comment", 0);
    SAYS("1,,a\n1,,b\n", "f:2: the id '1' has an earlier row", 0);
    SAYS("1,,a\n2,3,b\n3,2,c\n", "f:2: the parents of '2' lead to '2', which is its own ancestor",
         0);
    SAYS("1,,a\n2,\"1,b\n", "f:2:3: no quote closes", 0);
    SAYS("1,,a\n3,2,c\n2,9,b\n", "f:3: the parent '9' has no row", 0);
    SAYS("1,,a\n3,2,c\n2,9,b\n", "f:2: the parents of '3' lead to '2', which is skipped",
         .skip_invalid = true);
    SAYS("one\ntwo\n", "in none of the formats", 0);
}

TEST(label_paths) {
    READS("a b/c\\/d//\\*\\t\\x01/\nx", "f:1: a b >c/d >> >>>*\t\x01 >>>> | f:2: x",
          .is_query = true);
    SAYS("a/*/b", "f:1:3: the wildcard * is not supported", .is_query = true);
}

TEST(a_damaged_file_is_read_or_refused_with_its_place) {
    const char *const samples[][2] = {
        {"newick", "((a:1,'b''c')x[&&NHX:S=1]:2{1},d)r;\n(e);"},
        {"nexus",
         "#NEXUS begin taxa; taxlabels a 'b'; end; begin trees; translate 1 a; tree t=(1,b); end;"},
        {"iupac", "id,glycan\n1,\"Gal(b1-4)[Fuc(a1-3)[Xyl(a1-P-2)]Man(a1-2)]Glc\"\n2,Glc(b1-\n"},
        {"glycoct", "RES\n1b:x\n2s:y\nLIN\n1:1o(4+1)2d\nRES 1b:z;"},
        {"kcf", "ENTRY G\nNODE 2\n 1 a 0 0\n 2 b 1 0\nEDGE 1\n 1 1:a1 2:4\n///\n"},
        {"kgml", "<pathway><entry id='1' type='group'><component id='1'/></entry><relation "
                 "entry1='1' entry2='1'/></pathway>"},
        {"dot", "digraph g { node [label=\"\\N\"]; subgraph s { a:p -> {b <c>} } -> d, e; x=1 }"},
        {"table", "id,parent,label\n1,,\"a\"\"\"\n2,1,b\n3,2,c\n"},
        {"path", "a/b\\x41/\\/c\n"},
    };
    size_t refused = 0;
    for (size_t round = 0; round < 6000; round++) {
        const char *const *sample = samples[round % PDX_COUNT(samples)];
        char *text = mutate(sample[1], random_between(1, 4), format("%s\n\t #", sample[1]));
        text[random_below(4) > 0 ? strlen(text) : random_below(strlen(text))] = 0;
        pdx_node_labelled_options options = {.format = random_below(2) ? sample[0] : NULL,
                                             .linkages = random_below(2),
                                             .skip_invalid = random_below(2),
                                             .is_query = random_below(2)};
        error.status = PDX_OK;
        outline(text, options);
        refused += error.status != PDX_OK;
        require(error.status == PDX_OK || strstr(error.message, "f:"), "%s", error.message);
    }
    assert_in_range(refused, 1000, 5500);
}

TEST(a_separator_inside_a_glycan_does_not_split_it) {
    READS("Neu5,9Ac2(a2-3)Gal", "f: Gal >Neu5,9Ac2", 0);
    READS("Gal(b1-4) GlcNAc", "f: GlcNAc >Gal", 0);
    READS("G1 Gal(b1-4)Glc", "G1: Glc >Gal", 0);
    READS("Man5,Gal(b1-4)Glc", "Man5: Glc >Gal", 0);
}

TEST(what_is_no_residue_is_refused) {
    const char *const bad[] = {
        "Foo5Acα2-3Gal", "Foob4GlcNAc",     "Foob?-4Glc",       "not determined", "NA",
        ">G1",           "[Gal(b1-4)]3Gal", "Gal(b1-4)Glc(b1-3"};
    for (size_t i = 0; i < PDX_COUNT(bad); i++)
        SAYS(format("1\tGal(b1-4)Glc\n2\t%s\n", bad[i]), "f:2: ", 0);
    SAYS("RES 1b:x 2b:y LIN 1:1o(3|6+1)2d", "(3|6+1) is a wildcard", .is_query = true,
         .linkages = true);
    SAYS("(a,*)b;", "the wildcard * is not supported", .is_query = true);
}

TEST(the_header_of_glycans_is_known_by_its_words) {
    READS("id,glycan\n1,Gal(b1-4)Glc\nid,glycan\n2,Man\n", "1: Glc >Gal | 2: Man", 0);
    READS("ID,Hexose\n1,Gal(b1-4)Glc\n", "1: Glc >Gal", 0);
    READS("G1\tQui4N\nG2\tGal(b1-4)Glc\n", "G1: Qui4N | G2: Glc >Gal", 0);
    READS("note,motif,motif_name\nx,Gal(b1-4)Glc,lactose\n", "lactose: Glc >Gal", 0);
}

TEST(nexus_leaves_get_the_taxa_that_are_meant) {
    READS(
        "#NEXUS begin taxa; title x; taxlabels A B; end; begin taxa; title y; taxlabels C D; end; "
        "begin trees; link taxa=x; tree t=(1,2); end;",
        "t:  >A >B", 0);
    SAYS("#NEXUS begin trees; translate 1 Homo sapiens, 2 Pan paniscus;", "TRANSLATE needs pairs",
         0);
    SAYS("#NEXUS begin trees; translate 1 A, 2 B; tree t=(1,3);", "has the taxon 3", 0);
    SAYS("#NEXUS begin data; matrix A C; end; begin trees; tree t=(1);", "stays that number", 0);
}

TEST(kcf_positions_overrule_the_drawing) {
    READS("ENTRY G\nNODE 3\n 1 Gal 0 5\n 2 Glc 0 0\n 3 S 4 0\nEDGE 2\n 1 1:b1 2:4\n 2 3 2:6\n",
          "G: Glc=2 >Gal=1 >S=3", 0);
}

TEST(no_row_of_a_table_is_cut_short_or_lost) {
    SAYS("1 1 no rank\n2 1 species\n", "f:2: the row has 3 fields, and an earlier one 4", 0);
    SAYS("id,parent,label\n1,,Homo sapiens, L.\n", "f:2: the row has 4 fields", 0);
    SAYS("1,,r\n2,1,x\n4", "f:3: the row has 1 fields", 0);
    SAYS("a\tzz\tfoo\nr\t\troot\n", "f:1: the parent 'zz' has no row", 0);
    READS("id,pid,name\n1,,r\n2,1.0,\"a\tb\"\n", "1: r=1 >a\tb=2", .label = "name");
}

TEST(quotes_and_comments_hide_the_structure_of_newick) {
    SAYS("[a (b); c] ('[x':1[&n=\"a]b\",m={\"[\"}],'y]'[it's \"],'it\\'s','\\')",
         "f:  >[x >y] >it's >\\\nf:1:54: a quote after a backslash", 0);
    READS("(a[&n=\"x]\"],b[&&NHX:n=5\":m=3\"]);", "f:  >x]=a >5\":m=3\"=b", .label = "n");
    READS("(s#H1,t#H1,s#1#chr2,#3);(s#H1);", "f:1:  >s#H1 >t#H1 >s#1#chr2 >#3 | f:2:  >s#H1", 0);
    SAYS("((a)x#H1,x#H1);", "f:1:10: 'x#H1' is a reticulation", 0);
    READS(" 1 2\n\n(a)b;\n(c)d;", "f:1: b >a | f:2: d >c", 0);
    READS("(a)b\n(c)d\n", "f:1: b >a | f:2: d >c", 0);
    SAYS("(a:x,'b;c;d'[e;f;g]);(h);", "f:2:  >h\nskipped: f:1:4: ", .skip_invalid = true);
    READS("#NEXUS begin x; set y=\"[\" z=\"a;begin trees;tree t=b;\"; end; begin trees;\n"
          "translate 1 'a,;[', 2 b#2[,;]; tree 't=(;' [&x=\"]\"] = (1,2); end;",
          "t=(;:  >a,;[ >b#2", 0);
    READS("#NEXUS begin taxa; taxlabels a b; end; begin trees; translate 1 c; tree s=(1,2); end;"
          "begin trees; tree t=(1,2); end; begin taxa; taxlabels d; end; begin trees; tree u=(1);",
          "s:  >c >b | t:  >a >b | u:  >d", 0);
}

TEST(brackets_of_a_glycan_hold_a_branch_or_a_modifier) {
    READS("Gal(b1-4)(Fuc(a1-3)[Xyl(1-2)]Man(a1-3))Glc", "f: Glc >Gal >Man >>Fuc >>Xyl", 0);
    READS("(3S)Gal(b1-4)[Fuc[2Me](a1-3)](6S)Glc(3S,4P)", "f: (6S)Glc(3S,4P) >(3S)Gal >Fuc[2Me]", 0);
    READS("id,glycan\n\"x[1],(y)#2\",Gal(b1-4)Glc\n", "x[1],(y)#2: Glc >Gal", 0);
    SAYS("Gal(b1-4)(Fuc(a1-3)]Glc", "no '[' opens the ']' before 'Glc'", 0);
}

TEST(quotes_and_comments_hide_the_structure_of_dot) {
    READS("digraph { \"a:b -> {c}; //\":\"p:q\":n -> /* } \" */ \"#d\" # -> e\n }",
          "f: a:b -> {c}; //=a:b -> {c}; // #d=#d 0-1", 0);
    SAYS("digraph { s#1#x -> s#2#x }", "f: s#1#x=s#1#x s#2#x=s#2#x 0-1\nf:1:11: the # of 's#1#x'",
         0);
    SAYS("digraph { a -> #1\n b }", "f:1:16: this # starts a comment", 0);
    SAYS("digraph { a /* b }", "f:1:13: no */ closes this comment", 0);
}

TEST(a_subgraph_is_known_by_its_name_and_its_parent) {
    READS("digraph { subgraph x { subgraph s { a } } subgraph y { subgraph s { b } -> c } }",
          "f: a=a b=b c=c 1-2", 0);
    READS("digraph { subgraph s { a } -> b; subgraph s { c } subgraph s { a } -> d }",
          "f: a=a b=b c=c d=d 0-1 0-3 2-3", 0);
    READS("digraph { node [label=x]; subgraph s { a } node [label=y]; subgraph s { b } }",
          "f: x=a y=b", 0);
}

static void assert_too_large(const char *text, const char *part) {
    SAYS(text, part, .skip_invalid = true);
    assert_int_equal(error.status, PDX_TOO_LARGE);
}

TEST(nesting_has_a_limit) {
    assert_too_large(repeat("(", PDX_MAX_TREE_NESTING + 2), "f:1:10000001: parentheses nest more");
    assert_too_large(format("Gal(b1-4)%s", repeat("[", PDX_MAX_TREE_NESTING + 1)), "branches nest");
    assert_too_large(repeat("<a>", PDX_MAX_MARKUP_NESTING + 2), "f:1:6000001: elements nest more");
    assert_too_large(format("graph{%s", repeat("{", PDX_MAX_MARKUP_NESTING + 2)),
                     "f:1:2000007: subgraphs nest more");
    const char *comment =
        format("%s%s", repeat("[", PDX_MAX_COMMENT_NESTING), repeat("]", PDX_MAX_COMMENT_NESTING));
    READS(format("(a%s);", comment), "f:  >a", 0);
    SAYS(format("(a[%s]);", comment), "nest at most 100 deep", 0);
}

TEST(groups_and_malformed_graphs_have_a_limit) {
    const char *list = repeat("a,", 5000);
    assert_too_large(format("digraph {\n%sa -> %sa }", list, list), "f:2:10003: the groups up to");
    assert_too_large(format("<pathway><entry id='1' type='group'>%s</entry>%s</pathway>",
                            repeat("<component id='1'/>", 4000),
                            repeat("<relation entry1='1' entry2='1'/>", 4000)),
                     "stand for more than 20000000 arcs and members");
    SAYS(repeat("digraph {\n", 1000), "too many graphs are left open", .skip_invalid = true);
}

TEST(a_table_of_parents_may_be_a_data_frame) {
    const char *const twins[] = {
        "id\tparent\tlabel\n1\tr\tNA\tA\n2\ts\tr\tB\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" \"r\" NA \"A\"\n\"2\" \"s\" \"r\" \"B\"\n",
        ",Unnamed: 0,taxon,parent,label\n0,0,r,,A\n1,1,s,r,B\n",
        ",0,1,2\n0,r,,A\n1,s,r,B\n",
        "\"\",\"parent\",\"label\"\n\"r\",NA,\"A\"\n\"s\",\"r\",\"B\"\n",
        "parent\tlabel\nr\tNA\tA\ns\tr\tB\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        SAYS(twins[i], "r: A=r >B=s", 0);
    SAYS(",parent,name\n0,,r\n1,r,s\n", "r: r=r >s=s", 0);
    SAYS(",parent,name\n0,,A\n1,0.0,B\n", "0: A=0 >B=1\nf:1: the row names are taken as the ids",
         0);
    SAYS("id\tglycan\n1\tg\tGal(b1-4)Glc\n", "g: Glc >Gal\nf:1: the header is one heading short",
         0);
    SAYS("*Vertices 2\n1 a\n", "this is Pajek", 0);
}

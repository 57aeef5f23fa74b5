/* The readers of graphs with named vertices. */
#include "tests/support/digraph_outline.h"

TEST(edge_lists) {
    const char *const twins[] = {
        "007\t7\n7\ta#b\nalone\n",
        "# arcs\r\n007  7 0.5\r\n\r\n7 a#b {}\r\nalone",
        "source,target,weight\n\"007\", 7,1\n7,a#b,2\nalone,,\n",
        "% sym\n007;7;0\n7;a#b\nalone\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        READS("f", twins[i], "edges 4: 007>7 7>a#b");
    READS("f", "New York,Boston\nBoston,Salem\n", "edges 3: New York>Boston Boston>Salem");
    READS("f", "source\ttarget\nsource\ta\n", "edges 3: source>target source>a");
    READS("f", "2 2\n1 2\n2 1\n", "edges 2: 2>2 1>2 2>1");
    SAYS("f", "Roads\nstart,stop\n1,2\n2,3\n3,1\n",
         "edges 3: 1>2 2>3 3>1\nf:2: this line is taken as a header");
    SAYS("f", "a b x\n", "f:1: an arc is the first two columns");
    SAYS("f", "a\tb\n\tc\n", "f:2: column 1, of the arc's tail, is empty");
    SAYS("f", "# nothing\n", "there is no vertex in it");
    SAYS("f", "<?xml version='1.0'?><sbml/>", "this is XML");
}

TEST(rankings) {
    READS("f", "c\n\nb \na", "ranking 3: c>b b>a");
    READS("f.order", "New York, NY\t9\nBoston\n", "ranking 2: New York, NY>Boston");
    SAYS("f.tsv", "c\nb\n", "edges 2:\nf.tsv: this is read as an edge list, of 0 arcs");
    SAYS("f", "New York\nBoston\n", "give --format ranking");
    SAYS("f", "a\nb\na\n", "f:3: 'a' comes twice");
}

TEST(metis_and_dimacs) {
    READS("f", "% x\n5 4\n2 3 5\n\n% y\n4\n\n", "metis 5: 1>2 1>3 1>5 3>4");
    READS("f.graph", "2 1 011 2\n7 8 2 9\n7 8 1 9\n", "metis 2: 1>2 2>1");
    SAYS("f.metis", "2 1\n3\n\n", "f.metis:2: there is no vertex 3");
    SAYS("f.metis", "3 5\n2\n", "f.metis:1: this announces 5 arcs, and the file has 1");
    SAYS("f.metis", "1 0\n\n1\n", "more lines than the 1 vertices");
    READS("f", "c roads\np sp 4 2\nn 1 s\na 1 2 70\ne 2 3\n", "dimacs 4: 1>2 2>3 3>2");
    SAYS("f", "p sp 2 1\nx 1 2\n", "f:2: expected a line like 'a 1 2'");
    SAYS("f", "p sp 2000000000 1\na 1 2\n", "too short for 2000000000 vertices");
}

TEST(obo) {
    const char *text =
        "format-version: 1.2\n\n[Term]\nis_a: X:2 {a=\"!\"} ! two\nid: X:1\n"
        "relationship: part_of Y:9! elsewhere\nrelationship: part_of X:2 {gci_relation=\"in\"}\n"
        "[Term]\nid: X:2\ndef: \"is_a: X:1\"\n[Typedef]\nid: part_of\nis_a: overlaps\n";
    READS("f", text, "obo 2: X:1>X:2");
    assert_has(OUTLINE("f", text, .relations = pdx_span_of("part_of")),
               "obo 3: X:1>Y:9\nf: targets that no term of it defines (1)");
    assert_has(OUTLINE("f", text, .relations = pdx_span_of("is_a,part_of")),
               "obo 3: X:1>X:2 X:1>Y:9\n");
    assert_has(OUTLINE("f", text, .relations = pdx_span_of("partof")),
               "no term has the relation 'partof'; they have is_a, part_of");
    assert_has(OUTLINE("f", "a b\nb c\n", .relations = pdx_span_of("is_a")),
               "only OBO has relations");
    SAYS("f.obo", "[Term]\nname: x\n", "f.obo:1: the term has no id");
}

TEST(obo_modifiers_and_comments_are_no_structure) {
    const char *const twins[] = {
        "is_a: b#1",
        "is_a: b#1{note=\"no gci_relation=x, gci_relation=y\"}",
        "is_a: b#1 ! {gci_relation=x}",
        "is_a: b\\#1 {a=\"\\\"}\"} ! [Term]",
        "is_a: a {note=\"hi! }\", gci_relation=\"in\"}\nis_a: b#1",
        "def: \"long\" \\\n  [PMID:1]\ncomment: \"x\"\n[]\n! is_a: c\nis_a: b#1",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        READS("f", format("[Term]\nid: a\n%s\n[term] ! two\nid: b#1\n[Term]\nid: a\n", twins[i]),
              "obo 2: a>b#1");
    SAYS("f", "[Term]\n id : a\n is_a : b\n", "obo 2: a>b");
    SAYS("f", "[Term]\nid: a\nis_a: \\\n b", "f:3:8: expected an id");
}

TEST(newick_is_recognised_whatever_ends_it) {
    const char *const twins[] = {"(a,'b)')r", "2 1\n(a,'b)')r;", "[x] (a,'b)')r; [y]\n",
                                 "(a,\n'b)')r;\n# z\n"};
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        READS("f", twins[i], "newick 3: r>a r>b)");
    READS("f", "(0,1)\t(0,2)\n(0,2)\tx\n", "edges 3: (0,1)>(0,2) (0,2)>x");
}

TEST(dot_and_newick) {
    READS("f", "digraph { a [label=x]; a:p -> {b c} }", "dot 3: a>b a>c");
    READS("f", "((3,4)1,2)0;", "newick 5: 0>1 1>3 1>4 0>2");
    SAYS("f", "((a,b)95,c);",
         "newick 5: node0@0>node1@0 node1@0>a node1@0>b node0@0>c\nf: the numbers on 1 inner");
    SAYS("f", "(a,a)b;", "two nodes are called 'a'");
    READS("f.nwk", "(a,b", "f.nwk:1:5: expected ',' or ')', found the end");
}

TEST(a_header_says_which_columns_hold_the_names) {
    READS("f", "target,source\nb,a\n", "edges 2: a>b");
    READS("f", ",source,target,kind\n0,a,b,x\n", "edges 2: a>b");
    READS("f", "\"\",\"parent\",\"child\"\n\"1\",\"a\",\"b\"\n", "edges 2: a>b");
    READS("f.order", "name\tscore\npear\t3\nfig\t2\n", "ranking 2: pear>fig");
    READS("f.order", "rank\tname\n1\tpear\n2\tfig\n", "ranking 2: pear>fig");
    READS("f.order", "1\t0.9\n7\t0.5\n", "ranking 2: 1>7");
}

TEST(what_only_looks_like_an_edge_list_is_not_read_as_one) {
    READS("f", "a b {'weight': 1, 'c': 2}\n", "edges 2: a>b");
    READS("f", "from,to\na\tb,c\nc,d\n", "edges 3: a\tb>c c>d");
    READS("f.tsv", "a,1\nb,2\na,1\tb,2\n", "edges 2: a,1>b,2");
    READS("f", "a\tb\nb\t|\t1\n", "edges 3: a>b b>|");
    SAYS("f", "source,target,weight\n", "there is no vertex in it");
    SAYS("f.graph", "4 5\n2 3\n3\n4\n\n", "this announces 5 arcs");
    SAYS("f", "graph [\n directed 1\n]", "this is GML");
    SAYS("f", "*Vertices 2\n", "this is Pajek");
    SAYS("f.order", "C\n#1 hit\nC#\n", "f.order:2: a line that starts with # is a comment");
}

TEST(titles_and_headers_are_no_arcs) {
    const char *const twins[] = {
        "Details,,Values\nsource,target,weight\n,,-\na,b,1\nb,c,2\nc,d,3\n",
        "Edge,Edge\nSource Node,Target Node\na,b\nb,c\nc,d\n",
        "My list of arcs\nfrom to\n---- --\na b\nb c\nc d\n",
        "Title\nDate:;2024-01-31\n;\nfrom;to\na;b\nb;c\nc;d\n",
        "from,to\na,b\nfrom,to\nb,c\nc,d\n",
        "```csv\nfrom,to\na,b\nb,c\nc,d\n```\n",
        "gene_a\tgene_b\na\tb\nb\tc\nc\td\n",
        ",package,dependency\n0,a,b\n1,b,c\n2,c,d\n",
        "left,right,km\na,b,1\nb,c,2\nc,d,3\n",
        "child_id,child_name,parent_id,parent_name\na,A,b,B\nb,B,c,C\nc,C,d,D\n",
        "a\tb\t\"two\nlines\"\nb\xc2\xa0\tc\nc\td\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        GIVES("f", twins[i], "edges 4: a>b b>c c>d");
    SAYS("f", "Keys,\nfrom,to\na,b\n", "f:2: this line is taken as a header, and what is above");
    SAYS("f", "from,to,n\na,b,1\nTotal,,1\n", "f:3: this row is read like any other");
    SAYS("f", "left right\na b\nb c\nc a\na c\nb a\nc b\n", "f:1: no other arc touches the first");
}

TEST(arcs_are_no_titles_or_headers) {
    READS("f", "a b\nhead tail\nb c\n", "edges 5: a>b head>tail b>c");
    SAYS("f", "a,b,x\nc\nd\ne\n", "edges 5: a>b\n");
    READS("f", "1,2\nfrom,to\n3,4\n", "edges 6: 1>2 from>to 3>4");
    READS("f", "node_1,node_2\nnode_3,node_4\nnode_4,node_5\nnode_5,node_3\n",
          "edges 5: node_1>node_2 node_3>node_4 node_4>node_5 node_5>node_3");
    READS("f", "\"a\tb\nc\"\td\n", "edges 4: \"a>b c\">d");
}

TEST(a_ranking_may_be_a_spreadsheet) {
    const char *const twins[] = {
        "rank;name;score\n1;pear;9,5\n2;fig;7\n",
        "Fruit,,\nscore,name,rank\n-,,\n9.5,pear,1\n7,fig,2\n",
        "Rank\tName\n1.0\tpear\n2.0\tfig\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        SAYS("f", twins[i], "ranking 2: pear>fig");
    SAYS("f.order", "fruit\tprice\npear\t3\nfig\t2\n", "ranking 2: pear>fig\nf.order:1: this line");
    SAYS("f", "name\npear\n", "f:1: 'name' is the first of the ranking");
}

TEST(the_row_names_of_a_data_frame_are_no_vertices) {
    const char *const twins[] = {
        "from\tto\n1\ta\tb\n2\tb\tc\n",
        "from\tto\t\n1\ta\tb\n2\tb\tc\n",
        "from to\n7 a b\n3 b c\n",
        "from to\ne1 a b\ne2 b c\n",
        "\"left\" \"right\" \"w\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" 1\n",
        "V1\tV2\n1\ta\tb\n2\tb\tc\n",
        "\"V1\",\"V2\"\n\"a\",\"b\"\n\"b\",\"c\"\n",
        "\"\";\"left\";\"right\"\n\"1\";\"a\";\"b\"\n\"2\";\"b\";\"c\"\n",
        ",0,1\n0,a,b\n1,b,c\n",
        "0,1\na,b\nb,c\n",
        ",Unnamed: 0,u,v\n0,0,a,b\n1,1,b,c\n",
        "index,left,right\n5,a,b\n9,b,c\n",
        "0,a,b\n1,b,c\n",
        "\"4\"\t\"a\"\t\"b\"\n\"2\"\t\"b\"\t\"c\"\n",
        "regulator,target\na,b\nb,c\n",
        "Arcs\nfrom\tto\n1\ta\tb\n2\tb\tc\n",
    };
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        SAYS("f", twins[i], "edges 3: a>b b>c\nf:");
    SAYS("f", "from to\n1 1 2\n2 2 3\n", "edges 3: 1>2 2>3\nf:1: the header is one heading short");
    GIVES("f", "\"1\" 5 6\n\"2\" 6 7\n", "edges 3: 5>6 6>7");
    SAYS("f", "0,5,6\n1,6,7\n", "though the first counts the rows");
    GIVES("f", "\"from\" \"to\"\n\"1\" \"say \\\"a\\\"\" \"b\"\n", "edges 2: say \"a\">b");
    SAYS("f", "from,to\na,b\nb,NA\n", "f:3: 'NA' is a name like any other");
    SAYS("f", ",from,to\n0,1,2.0\n1,2,\n", "f:2: '2.0' is a name like any other");
    SAYS("f", "left,right\na,b\nb,c\n", "f:1: no other arc touches the first");
}

TEST(a_weight_without_a_heading_makes_no_row_names) {
    GIVES("f", "from to\na b 0.5\nc d 0.7\n", "edges 4: a>b c>d");
    READS("f", "from to\n1 2 0.5\n2 3 0.7\n", "edges 3: 1>2 2>3");
    GIVES("f", "from to\n5 2 1\n2 3 7\n", "edges 3: 5>2 2>3");
    SAYS("f", "from to\na b binds\nb c binds\n", "edges 3: a>b b>c\nf:1: the third column has no");
    READS("f", "1 2 7\n2 3 2\n3 4 1\n", "edges 4: 1>2 2>3 3>4");
    READS("f", "V1 V2\nV3 V4\nV4 V2\n", "edges 4: V1>V2 V3>V4 V4>V2");
    GIVES("f", "Trips\n1 2\n2 3\n", "edges 4: 1>2 2>3");
}

TEST(a_line_of_counts_is_no_arc) {
    SAYS("f", "4 2\n0 1\n1 2\n", "edges 3: 0>1 1>2\nf:1: this line is taken to count");
    SAYS("f", "3 2\n2 1\n1 0\n", "edges 4: 3>2 2>1 1>0\nf:1: this line is read as an arc");
    assert_string_equal(OUTLINE("f", "4 2\n0 1\n1 2\n", .format = pdx_span_of("edges")),
                        "edges 4: 4>2 0>1 1>2");
}

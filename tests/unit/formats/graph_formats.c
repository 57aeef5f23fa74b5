/* The formats of graphs that would pass for edge lists: each is read, or is named. */
#include "tests/support/digraph_outline.h"

TEST(sif) {
    READS("f.sif", "a\tpp\tb\nb\tpp\tc\n", "sif 3: a>b b>c");
    READS("f.sif", "a 1 b c\nb -1 c\nalone\n", "sif 4: a>b a>c b>c");
    READS("f.sif", "New York\tis near\tSalem\n", "sif 2: New York>Salem");
    GIVES("f.sif", "source\tinteraction\ttarget\na\tpp\tb\n", "sif 2: a>b");
    SAYS("f.txt", "a pp b\nc pd d\n", "sif 4: a>b c>d\nf.txt: this is read as SIF");
    GIVES("f", "a likes b\nb likes c\n", "sif 3: a>b b>c");
    GIVES("f", "a\t1\tb\nb\t-1\tc\n", "sif 3: a>b b>c");
    SAYS("f.sif", "a pp b\nb c\n", "f.sif:2: a line of SIF has a source, a relation and targets");
    const char *text = "a pp b\nb pd c\n";
    assert_string_equal(OUTLINE("f.sif", text, .relations = pdx_span_of("pd")), "sif 3: b>c");
    assert_has(OUTLINE("f.sif", text, .relations = pdx_span_of("dp")),
               "no line has the relation 'dp'; they have pp, pd");
    READS("f", "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE_DB\na\tpp\tb\tx\n",
          "edges 2: a>b");
    GIVES("f", "a b pp\nb c pp\n", "edges 3: a>b b>c");
}

TEST(adjacency_lists) {
    const char *wanted = "adjlist 4: a>b a>c b>d";
    READS("f.adjlist", "a b c\nb d\n", wanted);
    READS("f", "#make.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b c\nb d\nc\nd\n", wanted);
    const char *const twins[] = {"a b c\nb d\n", "a,b,c\nb,d\nc\n", "a: b c\nb: d\nc:\n",
                                 "a : [b, c]\nb : [d]\n"};
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        SAYS("f", twins[i], format("%s\nf: this is read as an adjacency list", wanted));
    GIVES("f", "0 1 2\n1 2\n2\n", "adjlist 3: 0>1 0>2 1>2");
    GIVES("f", "0: 1 2 #\n1: #\n", "adjlist 3: 0>1 0>2");
    GIVES("f", "GO:1 GO:2\nGO:2 GO:3\n", "edges 3: GO:1>GO:2 GO:2>GO:3");
    GIVES("f", "1 2 1\n2 3 1\n4\n", "edges 4: 1>2 2>3");
    GIVES("f", "a b 0.5\nb c\n", "edges 3: a>b b>c");
}

TEST(arrows) {
    const char *const twins[] = {"a -> b\nb -> c\n", "a --> b => c\n", "a\t→\tb\nc <- b\n",
                                 "\"a\" -> b [label=x];\nb -> c; # end\n"};
    for (size_t i = 0; i < PDX_COUNT(twins); i++)
        READS("f", twins[i], "arrows 3: a>b b>c");
    SAYS("f", "a->b\nb->c\n", "arrows 3: a>b b>c\nf: each arrow is read as an arc");
    SAYS("f", "a -> b 0.5\nb -> c\t2\n", "arrows 3: a>b b>c\nf: the number that ends each line");
    READS("f", "0 -> 1,2\n1 -- 2\n3\n", "arrows 4: 0>1 0>2 1>2 2>1");
    SAYS("f", "New York -> Salem\n", "2: New York>Salem\nf:1: 'New York' is one vertex");
    SAYS("f", "a -> b\nb -> c,,d\n", "f:2:8: expected a name");
    SAYS("f", "a -> b, c -> d\n", "only the last arrow may have several names");
    READS("f", "c.76A->G\tx\nx\tc.9T->C\n", "edges 3: c.76A->G>x x>c.9T->C");
}

#define MATRIX "%%MatrixMarket matrix "

TEST(matrix_market) {
    READS("f", MATRIX "coordinate real general\n% x\n\n4 4 2\n1 2 .5\n2 3 -1e3\n",
          "mtx 4: 1>2 2>3");
    READS("f", "# x\n%matrixmarket MATRIX coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n",
          "mtx 2: 2>1 1>2 2>2");
    READS("f", MATRIX "coordinate complex hermitian\n2 2 1\n2 1 0 1\n", "mtx 2: 2>1 1>2");
    READS("f", MATRIX "array real general\n2 2\n0\n0.0e+00\n3\n-0\n", "mtx 2: 1>2");
    READS("f", MATRIX "array integer symmetric\n3 3\n0\n0\n1\n0\n0\n1\n", "mtx 3: 3>1 1>3 3>3");
    READS("f", MATRIX "array real skew-symmetric\n3 3\n0\n0\n1\n", "mtx 3: 3>2 2>3");
    const char *const faults[][2] = {
        {"coordinate real general\n2 2 1\n1 2 0\n", "1>2\nf:3: an entry that is listed is an arc"},
        {"coordinate real general\n2 3 0\n", "f:2: the matrix has 2 rows and 3 columns"},
        {"coordinate real general\n2 2 2\n1 2 1\n",
         "f:2: this announces 2 entries, and the file has 1"},
        {"coordinate real general\n2 2 1\n1 2\n", "expected a value"},
        {"coordinate pattern general\n2 2 1\n0 1\n", "f:3: there is no vertex 0"},
        {"coordinate pattern general\n3000000000 3000000000 0\n", "the file is too short for"},
        {"coordinate pattern general\n", "the file ends before the matrix's size"},
        {"sparse real general\n", "f:1:23: expected coordinate or array"},
    };
    for (size_t i = 0; i < PDX_COUNT(faults); i++)
        SAYS("f", format("%s%s", MATRIX, faults[i][0]), faults[i][1]);
}

static const char *graphml(const char *keys, const char *body) {
    return format(
        "<!-- x --><graphml xmlns:y='y'>%s<graph edgedefault='directed'>%s</graph></graphml>", keys,
        body);
}

TEST(graphml_has_nested_and_undirected_parts) {
    READS("f",
          graphml("",
                  "<edge source='a' target='b'/><node id='a'><port name='p'/></node>"
                  "<node id='b'><graph edgedefault='undirected'><node id='c&amp;'/>"
                  "<edge source='b' target='c&amp;'/></graph><data key='k'><node id='no'/></data>"
                  "</node><edge source='a' target='c&amp;' directed='false'/><node id='d'/>"),
          "graphml 4: a>b b>c& c&>b a>c& c&>a");
    SAYS("f",
         "<?xml version='1.0' encoding='ISO-8859-2'?><g:graphml xmlns:g='g'><g:graph>"
         "<g:edge source='\xb3' target='b'/></g:graph></g:graphml>",
         "graphml 2: ł>b\nf:1:67: the graph has no edgedefault");
    SAYS("f", graphml("", "<edge source='a' target='b'/>"), "no node has the id 'a'");
    SAYS("f", graphml("", "<edge source='a'/>"), "the edge has no target");
    SAYS("f", graphml("", "<hyperedge/>"), "a hyperedge is not supported");
    SAYS("f", "<graphml><graph edgedefault='directed'><node id='a'/>", "it ends too early");
}

TEST(graphml_names_vertices_by_their_data_where_ids_are_made_up) {
    const char *key =
        "<key id='k' for='node' attr.name='name'/><key id='e' for='edge' attr.name='name'/>";
    const char *body =
        "<data key='k'>g</data><node id='?0'><data key='k'>a</data></node><node id='?1'>"
        "<data key='k'> b\n</data></node><edge source='?0' target='?1'/>";
    char *made_up = (char *)graphml(key, body);
    char *own = (char *)graphml(key, body);
    for (char *at = made_up; (at = strchr(at, '?')) != NULL;)
        *at = 'n';
    SAYS("f", made_up, "2: a>b\nf: each vertex is called by its name; --vertex-names id");
    assert_string_equal(OUTLINE("f", made_up, .vertex_names = pdx_span_of("id")),
                        "graphml 2: n0>n1");
    SAYS("f", own, "2: ?0>?1\nf: each vertex is called by its id; --vertex-names name");
    assert_string_equal(OUTLINE("f", own, .vertex_names = pdx_span_of("name")), "graphml 2: a>b");
    assert_has(OUTLINE("f", own, .vertex_names = pdx_span_of("size")),
               "the node '?0' has no 'size'");
    GIVES("f", graphml(format("%s<key id='s' attr.name='SUID'/>", key), body), "graphml 2: a>b");
    const char *drawn = "<node id='n0'><data key='d'><y:Shape><y:NodeLabel>a<y:Model> </y:Model>"
                        "</y:NodeLabel></y:Shape></data></node><node id='n1'><data key='d'>"
                        "<y:NodeLabel>";
    const char *end = "</y:NodeLabel></data></node><edge source='n0' target='n1'/>";
    GIVES("f", graphml("", format("%sb%s", drawn, end)), "graphml 2: a>b");
    SAYS("f", graphml("", format("%sa%s", drawn, end)),
         "n0>n1\nf: each vertex is called by its id, as");
}

TEST(escaped_edges) {
    READS("f", PDX_ESCAPED_EDGES_MARK "\nfrom\tto\n# x\n#a\\t\t \\\\\\x1b\n\n\t\"b\"\n",
          "escaped 6: from>to #a\t> \\\x1b >\"b\"");
    SAYS("f", PDX_ESCAPED_EDGES_MARK "\na\\x00\tb\n", "f:2:2: expected \\\\, \\t");
    SAYS("f", PDX_ESCAPED_EDGES_MARK "\na\tb\\", "f:2:4: expected");
    SAYS("f", PDX_ESCAPED_EDGES_MARK "\na b\n", "f:2: expected two names");
    READS("f", "a\\t\tb\t\n" PDX_ESCAPED_EDGES_MARK "\n", "escaped 2: a\t>b");
    READS("f", "C:\\new\tD:\\\\x\n", "edges 2: C:\\new>D:\\\\x");
}

TEST(other_formats_are_named_whatever_comments_precede_them) {
    const char *const cases[][2] = {
        {"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Arcs\n1 2\n", "Pajek"},
        {"*network x\n*vertices 2\n", "Pajek"},
        {"Version 1\ngraph\n[\n node [ id 1 ]\n]\n", "GML"},
        {"graph_for_greach\n2\n0: 1 #\n1: #\n", "GRAIL's format"},
        {"3 2\n0 2 1 2\n1 0\n2 0\n", "the reachability benchmarks' list"},
        {"<gexf><graph/></gexf>", "GEXF"},
        {"<gxl></gxl>", "GXL"},
        {"<graph label='x'>\n</graph>", "XGMML"},
        {"<rdf:RDF>\n</rdf:RDF>", "XML"},
        {"DL n=2\nformat = edgelist1\ndata:\n1 2\n", "UCINET"},
        {"LEDA.GRAPH\nvoid\nvoid\n", "LEDA"},
        {"a 1\nb {}\nb 0\n", "NetworkX's multiline"},
        {"1 a\n2 b\n#\n1 2\n", "TGF"},
        {"nodedef>name VARCHAR\na\n", "GDF"},
        {"(tlp \"2.3\"\n(nodes 0 1))", "Tulip"},
        {">>graph6<<Ch\n", "graph6"},
        {"{\"nodes\": []}", "JSON"},
        {"[\n {\"source\": 1}\n]", "JSON"},
        {"graph TD\n a --> b\n", "Mermaid"},
        {"<http://a> <http://p> <http://b> .\n", "RDF"},
        {"S\ta\tA\nS\tb\tC\nL\ta\t+\tb\t+\t0M\n", "GFA"},
    };
    const char *const comments[] = {"", "% x\n\n%y\n", "# x y\n", "/* x\ny */\n// z\n"};
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        for (size_t c = 0; c < PDX_COUNT(comments); c++)
            SAYS("f", format("%s%s", comments[c], cases[i][0]), format("this is %s", cases[i][1]));
    SAYS("f", "# a\nb\nc\n# b\nd\n", "this is LGL");
    SAYS("f.g6", "Ch\n", "convert it with: python3 -c");
    SAYS("f", "0 1 0\n0 0 1\n0 0 0\n", "this is an adjacency matrix");
    SAYS("f", ",a,b\na,0,2.5\nb,0,0\n", "this is an adjacency matrix");
    SAYS("f", "a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n", "this is an adjacency matrix");
}

TEST(a_vertex_may_be_named_as_a_format_starts) {
    READS("f", "graph\tTD\nTD\tx\n", "edges 3: graph>TD TD>x");
    READS("f", "{'a'}\t{}\n", "edges 2: {'a'}>{}");
    READS("f", "S\tL\t1\nL\t-\t2\n", "edges 3: S>L L>-");
    READS("f", "dl n\nn x\n", "edges 3: dl>n n>x");
    READS("f", "<b>\t</b>\n", "edges 2: <b>></b>");
    READS("f", "Version\t1\n1\t2\n", "edges 3: Version>1 1>2");
    READS("f.net", "a b\nb c\n", "edges 3: a>b b>c");
    assert_has(OUTLINE("f", "*Vertices x\n", .format = pdx_span_of("edges")), "2: *Vertices>x");
}

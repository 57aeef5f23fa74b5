#include "tests/support/sample_inputs.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "index/base/file_io.h"
#include "index/formats/digraphs/digraphs.h"

#define TWICE(text) text text
#define TIMES_8(text) TWICE(TWICE(TWICE(text)))

#define BUBBLE                                                                                     \
    "S\ta\tGATTACAGGCTTAACCGTAGCATCGGATCC\nS\tb\tT\nS\tc\tGGA\nS\td\tCCATNGTTGACAGTCA\n"           \
    "L\ta\t+\tb\t+\t0M\nL\ta\t+\tc\t-\t*\nL\tb\t+\td\t+\t0M\nL\tc\t-\td\t+\t0M\n"
#define OVERLAP "S\ta\tTTGACCAG\nS\tb\tCAGTTACAG\nL\ta\t+\tb\t+\t3M\nL\tb\t+\tb\t+\t3M\n"
#define GENOMES ">one first\nGATTACAGATTACCA\nTTGACAGN\n>two\nacagattaccuttg\n"
#define READS "@r1\nGATTACAGAT\n+\nIIIIIIIIII\n@r2 x\nTTACAG\nGA\n+r2 x\n@IIIII\nII\n"
#define ROWS ">a\n--GATTACAGGCTTAACC\n>b\nTTGATTTCAGG--TAACC\n>c\nTTGANTACAGGCTTAA--\n"
#define GLYCANS "id,glycan\ng1,\"Gal(b1-4)[Fuc(a1-3)]GlcNAc\"\ng2,Man(a1-P-6)Man(a1-2)Glc(b1-\n"
#define NEWICK "((A:0.1,B[&&NHX:S=x])A:2,('C d',(A)A)B)A;\n[note](B,A)A;\n"
#define NEXUS                                                                                      \
    "#NEXUS\nbegin taxa; title t; taxlabels A 'B c'; end;\nbegin trees; link taxa=t;\n"            \
    "translate 1 A, 2 'B c';\ntree * first = [&U] (1,2)R;\nend;\n"
#define DOT                                                                                        \
    "strict digraph g {\nnode [label=A]; edge [label=65]\na -> b -> c -> a -> d [label=\"C\"];\n"  \
    "e [label=<B>]; /* note */ subgraph s { c:p -> {e b} }\ne -> \"b\" + \"\"\n}\n"

enum { VERTICES = 70 };

static void put_arc(pdx_buffer *text, size_t from, size_t to, const char *end) {
    pdx_buffer_number(text, from);
    pdx_buffer_put(text, '\t');
    pdx_buffer_number(text, to);
    pdx_buffer_text(text, end);
}

/* A tree and a path, with arcs in both directions. */
static void make_trees(pdx_buffer *text) {
    for (size_t v = 1; v < VERTICES; v++)
        put_arc(text, v % 9 ? v * 5 / 6 : v, v % 9 ? v : v * 5 / 6, "\n");
    pdx_buffer_put(text, '\f');
    for (size_t v = 1; v < VERTICES; v++)
        put_arc(text, (v - (v % 31 != 0)) * 3 % VERTICES, (v - (v % 31 == 0)) * 3 % VERTICES, "\n");
}

/* A grid, and a dense digraph with a cycle. */
static void make_digraphs(pdx_buffer *text) {
    enum { WIDTH = 7 };
    for (size_t v = 1; v < VERTICES; v++) {
        put_arc(text, v - (v % WIDTH != 0), v, "\n");
        put_arc(text, v < WIDTH ? v : v - WIDTH, v, "\n");
    }
    pdx_buffer_text(text, "\f9\t3\n");
    for (size_t v = 1; v < VERTICES; v++) {
        put_arc(text, v / 3, v, "\n");
        put_arc(text, v * v * v % 67 % v, v, "\n");
    }
}

/* A small grid, twice. */
static void make_grids(pdx_buffer *text) {
    enum { WIDTH = 4, CELLS = 20 };
    for (size_t v = 0; v < 2 * (size_t)CELLS; v++) {
        size_t cell = v % CELLS;
        pdx_buffer_text(text, v == CELLS ? "\f" : "");
        put_arc(text, cell - (cell % WIDTH != 0), cell, "\n");
        put_arc(text, cell < WIDTH ? cell : cell - WIDTH, cell, "\n");
    }
}

/* It is not Wheeler. */
static void make_automaton(pdx_buffer *text) {
    for (size_t v = 0; v < VERTICES / 2; v++) {
        put_arc(text, v, (v * 7 + 1) % (VERTICES / 2), v % 3 ? "\tA\n" : "\tC\n");
        put_arc(text, v, v * v % (VERTICES / 2), v % 2 ? "\tG\n" : "\tA\n");
    }
}

#define TAXA "1\t|\t1\t|\tno rank\t|\n2\t|\t1\t|\tgenus\t|\n3\t|\t2\t|\tspecies\t|\n"
#define TAXON_NAMES                                                                                \
    "1\t|\tA\t|\tA <a>\t|\tscientific name\t|\n2\t|\tB\t|\t\t|\tscientific name\t|\n"              \
    "2\t|\tA\t|\t\t|\tsynonym\t|\n"
#define LINEAGES "Feature ID\tTaxon\ng\td__A; p__; c__B\nh\td__C;c__B\ng\td__A;c__B\n"
#define ONTOLOGY                                                                                   \
    "[Term]\nid: T:1\nname: A {x=\"y\"} ! z\nalt_id: T:9\nis_a:\n[Term]\nid: T:2\nname: B\\W\n"    \
    "is_a: T:9\nrelationship: R:1 T:4\n[Term]\nid: T:3\nname: B\nis_obsolete: true\n"              \
    "replaced_by: T:1\nconsider: T:2\n[Typedef]\nid: R:1\nname: part of\nxref: R:2\n"

const sample samples[] = {
    {"mem", "graph.gfa", "gfa", "",
     "H\tVN:Z:1.1\n" BUBBLE
     "L\td\t+\td\t+\t0M\nP\tp\ta+,b+,d+,d+\t*\nW\ts\t1\tchr\t0\t49\t>a<c>d\n",
     NULL},
    {"mem", "overlap.gfa", "gfa", "--max-memory 9M", OVERLAP "P\tp\ta+,b+,b+\t3M,3M\n", NULL},
    {"mem", "blocks.xgfa", "xgfa", "",
     "M\t2\t9\nX\t1\t5\nB\t1\t2\nS\t0\tGATT\nS\t1\tACAGG\nS\t2\tTCAGG\nL\t0\t+\t1\t+\t0M\n"
     "L\t0\t+\t2\t+\t0M\nP\tx\t0+,1+\t*\nP\ty\t0+,2+\t*\n",
     NULL},
    {"mem", "a.fa b.fq", "fasta", "", GENOMES "\f" READS, NULL},
    {"mem", "repeat.fa", "fasta", "", ">r\n" TIMES_8(TIMES_8("ACACAC")) "GT\n", NULL},
    {"mem", "sampled.gfa", "gfa", "--min-length 19",
     BUBBLE "S\tr\t" TIMES_8(TIMES_8("ACACAC")) "NNGT\nL\td\t+\tr\t-\t0M\n", NULL},
    {"mem", "rows.fa", "fasta", "", ROWS, NULL},
    {"mem", "rows.aln", "clustal", "--objective height",
     "CLUSTAL W\n\na GATT-CAG 7\nb GATTACAG 8\n  **** ***\n\na GCTTA\nb GCATA\n", NULL},
    {"mem", "rows.sto", "stockholm", "--alphabet protein",
     "# STOCKHOLM 1.0\n#=GF ID x\na MKV.LAGE\nb MKVWLAXE\n#=GC RF xxx.xxxx\n//\n", NULL},
    {"mem", "prose.txt", "text", "--alphabet text", "a rose is a rose is a rose\n", NULL},
    {"mem", "two.gfa", "gfa", "--alphabet protein", OVERLAP "S\tc\tMKV*\n", NULL},
    {"mem", "parts.gfa", "gfa", "--shard 2/2",
     OVERLAP "S\tc\tGATTACA\nS\td\tTT\nL\tc\t+\td\t-\t*\nP\tp\tc+,d-\t*\nS\te\tA\n", NULL},
    {"mem", "one.fa", "fasta", "--shard 2/3", ">a\nGATTACA\n", NULL},

    {"st", "text.txt", "text", "", "abracadabra, cadabra, abra\n", NULL},
    {"st", "bytes", "raw", "--max-memory 0", TIMES_8("GATTACAAAC") "GAT", NULL},
    {"st", "a.fa", "fasta", "", GENOMES, NULL},
    {"st", "a.fa b.fq", "fasta", "", GENOMES "\f" READS, NULL},

    {"paths", "trees.nwk", "newick", "", NEWICK, NULL},
    {"paths", "deep.nwk", "newick", "", TIMES_8("(((((") "B" TIMES_8(",A)A)A,B)A)A)B") ";", NULL},
    {"paths", "tags.nhx", "newick", "--label S --skip-invalid", "(a,b;\n" NEWICK, NULL},
    {"paths", "trees.nex", "nexus", "", NEXUS, NULL},
    {"paths", "glycans.csv", "iupac", "--linkages", GLYCANS, NULL},
    {"paths", "glycans.txt", "iupac", "--skip-invalid", "Gal(b1-4)Glc\nGal(b1-4)[\nGlc\n", NULL},
    {"paths", "g.glycoct", "glycoct", "--linkages --skip-invalid",
     "RES\n1b:b-dglc-HEX-1:5\n2s:n-acetyl\n3b:b-dgal-HEX-1:5\nLIN\n1:1d(2+1)2n\n2:1o(3|4+1)3d\n",
     NULL},
    {"paths", "g.kcf", "kcf", "--linkages --skip-invalid",
     "ENTRY G1 Glycan\nNODE 3\n 1 Glc 0 0\n 2 Gal -8 2.5\n 3 Fuc -8 -2\nEDGE 2\n 1 2:b1 1:4\n"
     " 2 3:a1 1:3\nBRACKET 1 0 0 0 0\n 1 n\n///\n",
     NULL},
    {"paths", "page.xml", "xml", "",
     "<?xml version='1.0' encoding='ISO-8859-2'?>\n<!DOCTYPE A [<!ENTITY e '<B/>'>]>\n"
     "<A id='r'><B><A/>&e;</B><![CDATA[x]]></A>\n",
     NULL},
    {"paths", "map.xml", "kgml", "",
     "<pathway name='p'><entry id='1' name='k:1'><graphics name='A, Z...'/></entry>"
     "<entry id='2' name='B'/><entry id='3' type='group'><component id='1'/></entry>"
     "<relation entry1='3' entry2='2'><subtype name='inhibition'/></relation>"
     "<relation entry1='2' entry2='1'/></pathway>",
     NULL},
    {"paths", "graph.dot", "dot", "", DOT, NULL},
    {"paths", "graph.gv", "dot", "--spanning-tree --skip-invalid", DOT, NULL},
    {"paths", "table.csv", "table", "", "id,parent,label\n1,,A\n2,1,\"B,\"\"\xe9\"\n3,2,A\n", NULL},
    {"paths", "nodes.dmp", "table", "--skip-invalid", "1\t|\t1\t|\tA\t|\n2\t|\t1\t|\tB\t|\n", NULL},
    {"paths", "paths", "path", "--format path", "A/B\\x41/\\/C\nA/A\n", NULL},
    {"paths", "names.dmp nodes.dmp", "table", "", TAXON_NAMES "\f" TAXA, NULL},
    {"paths", "gtdb.tsv", "lineages", "--skip-invalid", LINEAGES, NULL},
    {"paths", "ranks.csv", "lineages", "",
     ",Kingdom,Phylum,Class\na,A(99),B(80),NA\nb,A(99),,A(7)\n", NULL},
    {"paths", "clades.xml", "phyloxml", "--format phyloxml",
     "<phyloxml><phylogeny><name>t</name><clade id_source='r'><name>A</name><clade><taxonomy>"
     "<code>B</code></taxonomy></clade></clade></phylogeny></phyloxml>",
     NULL},
    {"paths", "genes.xml", "kgml", "--label name",
     "<!DOCTYPE pathway SYSTEM 'k.dtd'><pathway name='&p;'><entry id='1' name='A B'/>"
     "<relation entry1='1' entry2='1'><subtype name='inhibition'/></relation></pathway>",
     NULL},
    {"paths", "terms.obo", "obo", "", ONTOLOGY, NULL},
    {"paths", "frame.tsv", "table", "", "parent\tlabel\nr\tNA\tA\ns\tr\tB\n", NULL},

    {"join", "tree.tsv path.tsv", "edges", "", NULL, make_trees},
    {"join", "grid.tsv dense.tsv", "edges", "", NULL, make_digraphs},
    {"join", "a.csv b.order", "edges,ranking", "--max-memory 0",
     "source,target\na,b\nb,c\n\"c\",a\nd\n\f1\tb\n2\ta\n3\td\n", NULL},
    {"join", "names", "ranking", "", "first\nsecond\nthird\n", NULL},
    {"join", "graph.dot", "dot", "--method cover", DOT, NULL},
    {"join", "a.nwk b.nex", "newick", "", "((A,B)90,C)r;\n\f" NEXUS, NULL},
    {"join", "a.tsv b.tsv", "edges", "--method planar-st,lattice", NULL, make_grids},
    {"join", "a.tsv b.tsv", "edges", "--method planar", NULL, make_grids},
    {"join", "k33.dot", "dot", "--method planar",
     "digraph { {a b c} -> {d e f}; f -> g -> h; d -> h }", NULL},
    {"join", "a.metis b.dimacs", "metis,dimacs", "--method search",
     "% note\n3 3 11\n5 2 1 3 1\n5 3 1\n5\n\fc note\np sp 3 2\na 1 2 7\ne 2 3\n", NULL},
    {"join", "scores.csv", "ranking", "",
     "\"\";\"score\";\"pvalue\"\n\"a\";1.200,5;NA\n\"b\";-2;0,1\n\"c\";7 %;1e-3\n\"d\";7;0,1\n",
     NULL},
    {"join", "ranks", "ranking", "--rank-by 1 --ties rows", "2nd b\n=1 a\n3. c\n", NULL},
    {"join", "frame", "edges", "", "from to\n1 \"a \\\"x\\\"\" b\n2 b NA\n", NULL},
    {"join", "counted", "edges", "", "4 2\n0 1\n1 2\n", NULL},
    {"join", "net", "sif", "net:pp", "a pp b c\nb pd c\nd\n", NULL},
    {"join", "a b", "adjlist", "", "a b c\nb c\nc\n\fa: [b, c]\nb: d #\n", NULL},
    {"join", "typed", "arrows", "", "a -> b <- \"c\" [w=1];\nb -- d, e # x\n", NULL},
    {"join", "exported", "escaped", "", PDX_ESCAPED_EDGES_MARK "\na\\t\\x1b\t\\\\\n\t#\n", NULL},
    {"join", "a b", "mtx", "",
     "%%MatrixMarket matrix coordinate real general\n% x\n3 3 2\n1 2 .5\n2 3 0\n\f"
     "%%MatrixMarket matrix array complex skew-symmetric\n3 3\n0 0\n1 0\n0 2e1\n",
     NULL},
    {"join", "drawn", "graphml", "",
     "<!DOCTYPE graphml [<!ENTITY e 'A'>]><graphml><key id='k' for='node' attr.name='name'/>"
     "<graph edgedefault='directed'><node id='n0'><data key='k'>&e;</data><graph><node id='n1'>"
     "<data key='k'>B</data><data key='y'><y:NodeLabel>b</y:NodeLabel></data></node></graph></node>"
     "<edge source='n0' target='n1' directed='false'/></graph></graphml>",
     NULL},
    {"join", "terms.obo", "obo", "terms.obo:is_a,part_of",
     "format-version: 1.2\n\n[Term]\nid: T:1\n\n[Term]\nid: T:2\nis_a: T:1 ! one\n\n[Term]\n"
     "id: T:3\nrelationship: part_of T:2 {x=\"y\"}\n\n[Typedef]\nid: part_of\n",
     NULL},
    {"join", "named.obo", "obo", "named.obo:is_a,part_of", ONTOLOGY, NULL},
    {"join", "nodes.dmp names.dmp merged.dmp", "edges", "", TAXA "\f" TAXON_NAMES "\f9\t|\t2\t|\n",
     NULL},
    {"join", "gtdb.tsv", "lineages", "", LINEAGES, NULL},
    {"join", "ott.csv", "parents", "--format parents", "id,parent,name\n1,,A\n2,1,A\n", NULL},

    {"lcp", "edges.tsv", "edges", "", NULL, make_automaton},
    {"lcp", "a.csv b.csv", "edges", "--labels codes",
     "from,to,label\na,b,65\nb,c,C\nd\n\fc,b,\xc3\xa9\nc,e,955\n", NULL},
    {"lcp", "graph.dot", "dot", "", DOT, NULL},
    {"lcp", "t.L t.out t.in", "triple", "", "ACCG\f00101011\f10100101", NULL},
    {"lcp", "graph.gfa", "gfa", "", BUBBLE, NULL},
    {"lcp", "overlap.gfa", "gfa", "--alphabet protein", OVERLAP, NULL},
    {"lcp", "a.fa b.fq", "fasta", "--de-bruijn 4 --both-strands", GENOMES "\f" READS, NULL},
    {"lcp", "automaton", "dot", "", "digraph { x [shape=point]; x -> p; p -> p [label=a] }", NULL},
};

const size_t sample_count = PDX_COUNT(samples);

const sample *first_sample(const char *kind) {
    for (const sample *each = samples; each < samples + sample_count; each++)
        if (strcmp(each->kind, kind) == 0)
            return each;
    abort();
}

pdx_buffer sample_text(const sample *which) {
    pdx_buffer text = {0};
    if (which->text)
        pdx_buffer_text(&text, which->text);
    else
        which->make(&text);
    return text;
}

void put_file(const char *path, pdx_span bytes) {
    unlink(path);
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0 || !pdx_write_fully(file, bytes.data, bytes.size) || close(file) != 0) {
        perror(path);
        abort();
    }
}

void sample_write(const sample *which, pdx_span text) {
    for (pdx_span names = pdx_span_of(which->files); names.size > 0;) {
        const pdx_excerpt name = pdx_excerpt_of(pdx_span_cut(&names, ' '));
        put_file(name.text, names.size > 0 ? pdx_span_cut(&text, '\f') : text);
    }
}

void sample_write_own(const sample *which) {
    pdx_buffer text = sample_text(which);
    sample_write(which, pdx_buffer_view(&text));
    pdx_buffer_free(&text);
}

cli_exit run_in_process(const cli_command *command, const char *arguments) {
    char line[512];
    char *words[sizeof line / 2 + 1];
    char *rest = NULL;
    int count = 0;
    snprintf(line, sizeof line, "pathdex %s", arguments);
    while ((words[count] = strtok_r(count == 0 ? line : NULL, " ", &rest)) != NULL)
        count++;
    return command->run(command, count, words);
}

cli_exit sample_build(const sample *which, const char *more) {
    const cli_command *const commands[] = {&cli_build_mem, &cli_build_st, &cli_build_paths,
                                           &cli_build_join, &cli_build_lcp};
    char arguments[256];
    snprintf(arguments, sizeof arguments, "%s %s %s", which->files,
             which->options ? which->options : "", more);
    for (size_t i = 0; i < PDX_COUNT(commands); i++)
        if (strcmp(commands[i]->name + strlen("build "), which->kind) == 0)
            return run_in_process(commands[i], arguments);
    abort();
}

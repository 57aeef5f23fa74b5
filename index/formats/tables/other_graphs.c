#include "index/formats/tables/other_graphs.h"

#include <stdio.h>
#include <strings.h>

/* A document's lines after the comments at its top. */
typedef struct opening {
    pdx_span text; /* all of the document */
    pdx_span rest; /* from the first such line on */
    pdx_span line; /* that line */
} opening;

enum { SAMPLE_LINES = 1000 };

static bool starts_with(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0;
}

static const char *skip_any_comments(const char *at) {
    for (;;) {
        at = pdx_skip_comments(at);
        const char *end = starts_with(at, "/*") ? strstr(at, "*/") : NULL;
        if (!end && *at != '%' && !starts_with(at, "//"))
            return at;
        at = end ? end + 2 : strchrnul(at, '\n');
    }
}

/* The next line that is neither blank nor a comment. It is empty at the end. */
static pdx_span next_line(pdx_span *rest) {
    const char *at = rest->size > 0 ? skip_any_comments(rest->data) : rest->data;
    *rest = pdx_span_between(at, rest->data + rest->size);
    return pdx_span_trim(pdx_span_cut(rest, '\n'));
}

pdx_span pdx_xml_root(const char *text) {
    const char *at = pdx_skip_comments(text);
    if (*at != '<')
        return pdx_span_of("");
    while (at && (at[1] == '?' || at[1] == '!')) {
        at = starts_with(at, "<!--") ? strstr(at, "-->") : at + 1;
        at = at ? strchr(at, '<') : NULL;
    }
    pdx_span name = at ? (pdx_span){at + 1, strcspn(at + 1, " \t\n/>")} : pdx_span_of("");
    if (pdx_span_has(name, ':'))
        pdx_span_cut(&name, ':');
    return name;
}

const char *pdx_matrix_market_banner(const char *text) {
    for (const char *at = pdx_skip_space(text); *at == '%' || *at == '#';
         at = pdx_skip_space(strchrnul(at, '\n')))
        if (*at == '%' && (starts_with(at + strspn(at, "%"), "MatrixMarket") ||
                           starts_with(at + strspn(at, "% "), "MatrixMarket matrix")))
            return at;
    return NULL;
}

static bool is_matrix_market(const opening *top) {
    return pdx_matrix_market_banner(top->text.data) != NULL;
}

static bool is_graphml(const opening *top) {
    return pdx_span_is(pdx_xml_root(top->rest.data), "graphml");
}

static bool is_gexf(const opening *top) {
    return pdx_span_is(pdx_xml_root(top->rest.data), "gexf");
}

static bool is_gxl(const opening *top) {
    return pdx_span_is(pdx_xml_root(top->rest.data), "gxl");
}

static bool is_xgmml(const opening *top) {
    return pdx_span_is(pdx_xml_root(top->rest.data), "graph") &&
           pdx_span_find(top->rest, "</graph>");
}

static bool is_xml(const opening *top) {
    const char *last = memrchr(top->rest.data, '<', *top->rest.data == '<' ? top->rest.size : 0);
    pdx_span root = pdx_xml_root(top->rest.data);
    return root.size > 0 && last && last[1] == '/' && pdx_span_find(pdx_span_of(last), ">") &&
           memmem(last, strlen(last), root.data, root.size) && !pdx_span_has(top->line, '\t');
}

static bool is_gml(const opening *top) {
    pdx_span rest = top->rest;
    for (size_t lines = 0; lines < 8; lines++) {
        pdx_span line = next_line(&rest);
        if (starts_with(line.data, "graph"))
            return *pdx_skip_space(line.data + strlen("graph")) == '[';
        if (!pdx_span_is_any(pdx_span_word(&line), "Creator Version comment"))
            return false;
    }
    return false;
}

static bool is_json(const opening *top) {
    const char *at = top->rest.data;
    char second = *pdx_skip_space(at + (*at != 0));
    return (*at == '{' && second == '"') ||
           (*at == '[' && pdx_is_one_of(second, "{[") && !pdx_span_has(top->line, '\t') &&
            !pdx_span_has(top->rest, ';'));
}

static bool is_ucinet(const opening *top) {
    const char *at = top->rest.data;
    if (!starts_with(at, "dl") || !pdx_is_one_of(at[2], " \t\n,"))
        return false;
    at += 2 + strspn(at + 2, " \t\n,");
    return pdx_upper(*at) == 'N' && *pdx_skip_space(at + 1 + pdx_is_letter(at[1])) == '=';
}

static bool is_mermaid(const opening *top) {
    pdx_span line = top->line;
    return pdx_span_is_any(pdx_span_word(&line), "graph flowchart") &&
           pdx_span_is_any(pdx_span_trim(pdx_span_cut(&line, ';')), "TD TB BT LR RL") &&
           pdx_span_mentions(top->rest, "--> ---");
}

static bool is_n_triples(const opening *top) {
    return pdx_is_one_of(*top->rest.data, "<_") && pdx_span_find(top->line, "> ") &&
           pdx_span_ends_with(top->line, " .");
}

static bool is_gfa(const opening *top) {
    const char *at =
        pdx_span_starts_with(top->line, "S\t") ? pdx_span_find(top->rest, "\nL\t") : NULL;
    if (!at)
        return pdx_span_starts_with(top->line, "H\tVN:Z:");
    pdx_span link = pdx_span_between(at + strlen("\nL\t"), strchrnul(at + 1, '\n'));
    for (size_t end = 0; end < 2; end++) {
        pdx_span_cut(&link, '\t');
        if (!pdx_span_is_any(pdx_span_cut(&link, '\t'), "+ -"))
            return false;
    }
    return true;
}

/* How many whole numbers the line is, or 0 if it has anything else. It keeps the first two. */
static size_t count_numbers(pdx_span line, uint64_t *first) {
    size_t count = 0;
    for (uint64_t value; line.size > 0; count++) {
        if (!pdx_parse_number(pdx_span_word(&line), &value))
            return 0;
        if (count < 2)
            first[count] = value;
    }
    return count;
}

/* Below a line of counts, each has a vertex, how many heads follow, and those. */
static bool is_degree_list(const opening *top) {
    pdx_span rest = top->rest;
    uint64_t counts[2];
    uint64_t row[2];
    size_t width = count_numbers(next_line(&rest), counts);
    size_t lines = 0;
    bool has_heads = false;
    bool is_ragged = false;
    for (pdx_span line; width > 0 && lines < SAMPLE_LINES && (line = next_line(&rest)).size > 0;) {
        size_t count = count_numbers(line, row);
        if (count < 2 || row[1] != count - 2 || row[0] - lines++ > 1)
            return false;
        has_heads |= count > 2;
        is_ragged |= count != 3;
    }
    return width > 0 && width <= 2 && has_heads && is_ragged &&
           (lines == SAMPLE_LINES || lines == counts[0]);
}

/* Lines of an id and a label, a lone #, and then the arcs between those ids. */
static bool is_tgf(const opening *top) {
    pdx_span line = top->line;
    uint64_t first;
    if (!pdx_parse_number(pdx_span_word(&line), &first) || first > 1)
        return false;
    pdx_span rest = top->rest;
    for (uint64_t id = first, read; rest.size > 0; id++) {
        line = pdx_span_trim(pdx_span_cut(&rest, '\n'));
        if (pdx_span_is(line, "#")) {
            line = next_line(&rest);
            return pdx_parse_number(pdx_span_word(&line), &read) && read < id &&
                   pdx_parse_number(pdx_span_word(&line), &read) && read < id;
        }
        if (!pdx_parse_number(pdx_span_word(&line), &read) || read != id ||
            pdx_parse_number(pdx_span_word(&line), &read))
            return false;
    }
    return false;
}

/* Each "# tail" is followed by its heads, and one of the first is a tail further down. */
static bool is_lgl(const opening *top) {
    pdx_span rest = top->text;
    pdx_span tail = pdx_span_cut(&rest, '\n');
    if (!pdx_span_starts_with(tail, "# ") || pdx_span_has(pdx_span_skip(tail, 2), ' '))
        return false;
    rest.size = pdx_min(rest.size, 1 << 16);
    const pdx_span sample = rest;
    for (size_t lines = 0; lines < 20 && rest.size > 0; lines++) {
        pdx_span line = pdx_span_cut(&rest, '\n');
        pdx_span head = pdx_span_word(&line);
        if (pdx_span_is(head, "#"))
            continue;
        if (line.size > 0 && !pdx_span_has(line, '.'))
            return false;
        char wanted[sizeof(pdx_excerpt) + 8];
        snprintf(wanted, sizeof wanted, "\n# %s\n", PDX_SHOW(head));
        if (pdx_span_find(sample, wanted))
            return true;
    }
    return false;
}

/* A vertex and its degree, and then a line for each head with a dictionary. */
static bool is_multiline_list(const opening *top) {
    pdx_span rest = top->rest;
    uint64_t degree = 0;
    for (size_t lines = 0; degree == 0 && lines < SAMPLE_LINES; lines++) {
        pdx_span line = next_line(&rest);
        pdx_span_word(&line);
        if (!pdx_parse_number(pdx_span_trim(line), &degree))
            return false;
    }
    pdx_span line = next_line(&rest);
    pdx_span_word(&line);
    return pdx_span_starts_with(pdx_span_trim(line), "{");
}

#define PYTHON(imports, code) "python3 -c \"import " imports ",sys; " code "\" FILE"
#define NETWORKX(graph) PYTHON("networkx as n", "n.write_graphml(" graph ",'g.graphml')")
#define IGRAPH(format) PYTHON("igraph", "igraph.load(sys.argv[1],'" format "').save('g.graphml')")

typedef struct known_format {
    pdx_other_graph named;
    const char *marks; /* with which its first line may start, with | between */
    bool (*shows)(const opening *top);
    const char *extensions; /* for where the content does not tell */
} known_format;

static const known_format formats[] = {
    {{"Matrix Market", "mtx", NULL}, "", is_matrix_market, ""},
    {{"GraphML", "graphml", NULL}, "", is_graphml, ""},
    {{"SIF", "sif", NULL}, "", NULL, "sif"},
    {{"an adjacency list", "adjlist", NULL}, "", NULL, "adjlist"},
    {{"GEXF", NULL, NETWORKX("n.DiGraph(n.to_dict_of_lists(n.read_gexf(sys.argv[1])))")},
     "",
     is_gexf,
     ""},
    {{"GXL", NULL, "gxl2gv FILE >g.dot"}, "", is_gxl, ""},
    {{"XGMML", NULL, NULL}, "", is_xgmml, ""},
    {{"XML", NULL, NULL}, "<?xml|<!DOCTYPE", is_xml, ""},
    {{"GML", NULL, IGRAPH("gml")}, "Creator \"", is_gml, ""},
    {{"Pajek", NULL, IGRAPH("pajek")}, "*Vertices|*Network|*Arcs|*Edges", NULL, ""},
    {{"UCINET's DL", NULL, IGRAPH("dl")}, "", is_ucinet, ""},
    {{"LGL", NULL, IGRAPH("lgl")}, "", is_lgl, "lgl"},
    {{"LEDA", NULL, NETWORKX("n.read_leda(sys.argv[1])")}, "LEDA.GRAPH", NULL, ""},
    {{"graph6", NULL, NETWORKX("n.read_graph6(sys.argv[1])")}, ">>graph6<<", NULL, "g6"},
    {{"sparse6", NULL, NETWORKX("n.read_sparse6(sys.argv[1])")}, ">>sparse6<<", NULL, "s6"},
    {{"NetworkX's multiline adjacency list", NULL,
      NETWORKX("n.read_multiline_adjlist(sys.argv[1],create_using=n.DiGraph)")},
     "",
     is_multiline_list,
     ""},
    {{"GRAIL's format of reachability benchmarks (.gra)", NULL,
      "grep '^[0-9]*:' FILE | tr -d ':#' >g.adjlist"},
     "graph_for_greach",
     NULL,
     ""},
    {{"the reachability benchmarks' list of vertices with their degrees", NULL,
      "awk '/^[0-9]/ && n++ { $2 = \"\"; print }' FILE >g.adjlist"},
     "",
     is_degree_list,
     ""},
    {{"Ligra's adjacency graph", NULL, NULL},
     "AdjacencyGraph\n|WeightedAdjacencyGraph\n",
     NULL,
     ""},
    {{"TGF", NULL, "sed '1,/^#/d' FILE | cut -d' ' -f1,2 >g.edges"}, "", is_tgf, "tgf"},
    {{"GDF", NULL, "sed '1,/^edgedef>/d' FILE | cut -d, -f1,2 >g.edges"}, "nodedef>", NULL, ""},
    {{"NetDraw's VNA", NULL, NULL}, "*Node data|*Node properties|*Tie data", NULL, ""},
    {{"Tulip's TLP", NULL, NULL}, "(tlp ", NULL, ""},
    {{"Harwell-Boeing", NULL, PYTHON("scipy.io as s", "s.mmwrite('g.mtx',s.hb_read(sys.argv[1]))")},
     "",
     NULL,
     "hb rb rua"},
    {{"JSON", NULL, NULL}, "", is_json, ""},
    {{"Mermaid", NULL, NULL}, "", is_mermaid, ""},
    {{"PlantUML", NULL, NULL}, "@startuml", NULL, ""},
    {{"RDF", NULL, NULL}, "@prefix |@base ", is_n_triples, ""},
    {{"GFA", NULL, NULL}, "", is_gfa, ""},
};

static bool has_mark(const opening *top, const char *marks) {
    for (pdx_span rest = pdx_span_of(marks); rest.size > 0;) {
        pdx_span mark = pdx_span_cut(&rest, '|');
        if (strncasecmp(top->rest.data, mark.data, mark.size) == 0)
            return true;
    }
    return false;
}

const pdx_other_graph *pdx_other_graph_shown(const pdx_document *document) {
    opening top = {.text = pdx_document_text(document)};
    top.rest = pdx_span_between(skip_any_comments(top.text.data), top.text.data + top.text.size);
    top.line = next_line(&(pdx_span){top.rest.data, top.rest.size});
    for (const known_format *each = formats; each < formats + PDX_COUNT(formats); each++)
        if (has_mark(&top, each->marks) || (each->shows && each->shows(&top)))
            return &each->named;
    return NULL;
}

const pdx_other_graph *pdx_other_graph_named(const pdx_document *document) {
    for (const known_format *each = formats; each < formats + PDX_COUNT(formats); each++)
        if (pdx_document_is_named(document, each->extensions))
            return &each->named;
    return NULL;
}

bool pdx_fail_other_graph(pdx_document *document, const pdx_other_graph *found,
                          const char *formats_read, pdx_error *error) {
    const char *start = skip_any_comments(pdx_document_text(document).data);
    if (found->conversion)
        return pdx_document_fail(document, start, error,
                                 "this is %s, unless --format names another; convert it with: %s",
                                 found->title, found->conversion);
    return pdx_document_fail(
        document, start, error, "this is %s, which %s; a graph must be %s, which --format names",
        found->title, found->join_format ? "only `build join` reads" : "is not read", formats_read);
}

bool pdx_refuse_other_graph(pdx_document *document, const char *formats_read, pdx_error *error) {
    const pdx_other_graph *found = pdx_other_graph_shown(document);
    found = found ? found : pdx_other_graph_named(document);
    return !found || pdx_fail_other_graph(
                         document, &(pdx_other_graph){found->title, found->join_format, NULL},
                         formats_read, error);
}

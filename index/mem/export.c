/* The indexed graph as GFA 1 or xGFA. */
#include <inttypes.h>

#include "index/mem/internal.h"

typedef struct exporter {
    const pdx_mem *index;
    const mem_graph *graph;
    bool strict; /* only what the specification of GFA 1 allows */
    FILE *out;
} exporter;

/* A name is visible ASCII, starts with neither '*' nor '=', and holds neither "+," nor "-,". */
static bool is_forbidden(pdx_span name, size_t at) {
    unsigned char c = (unsigned char)name.data[at];
    if (c <= ' ' || c > '~')
        return true;
    return at == 0 ? c == '*' || c == '=' : c == ',' && pdx_is_one_of(name.data[at - 1], "+-");
}

static void put_name(const exporter *to, pdx_span name) {
    for (size_t i = 0; i < name.size; i++)
        if (to->strict && is_forbidden(name, i))
            fprintf(to->out, "%%%02X", (unsigned char)name.data[i]);
        else
            putc_unlocked(name.data[i], to->out);
}

static void put_node(const exporter *to, size_t node) {
    put_name(to, pdx_name_at(&to->graph->names, node));
}

static char sign_of(uint32_t step) {
    return step & 1 ? '-' : '+';
}

static pdx_span label_of(const mem_graph *graph, size_t node) {
    return (pdx_span){(const char *)graph->text + graph->label_starts[node],
                      mem_label_length(graph, node)};
}

static void put_segment(const exporter *to, size_t node) {
    pdx_span label = label_of(to->graph, node);
    fputs("S\t", to->out);
    put_node(to, node);
    fputc('\t', to->out);
    for (size_t i = 0; i < label.size; i++)
        putc_unlocked(mem_is_dna(to->graph) ? label.data[i] & ~0x20 : label.data[i], to->out);
    fputc('\n', to->out);
}

/* The links that leave nodes [begin, end). */
static void put_links(const exporter *to, size_t begin, size_t end) {
    const mem_graph *graph = to->graph;
    for (uint32_t tail = (uint32_t)(2 * begin); tail < 2 * end; tail++) {
        for (size_t e = graph->edge_starts[tail]; e < graph->edge_starts[tail + 1]; e++) {
            uint32_t head = graph->edges[e];
            if (!mem_edge_is_link(tail, head))
                continue;
            fputs("L\t", to->out);
            put_node(to, tail >> 1);
            fprintf(to->out, "\t%c\t", sign_of(tail));
            put_node(to, head >> 1);
            fprintf(to->out, "\t%c\t%zuM\n", sign_of(head), mem_overlap(graph, e));
        }
    }
}

static void put_numbers(char type, const uint64_t *numbers, size_t count, FILE *out) {
    fputc(type, out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "\t%" PRIu64, numbers[i]);
    fputc('\n', out);
}

/* As xGFA has it: each block's segments, then the links from the block before. */
static void put_graph(const exporter *to) {
    const mem_blocks *blocks = &to->index->blocks;
    size_t nodes = to->graph->nodes;
    bool in_blocks = blocks->count > 0 && !to->strict;
    if (in_blocks) {
        put_numbers('M', blocks->alignment, 2, to->out);
        put_numbers('X', blocks->columns, blocks->count, to->out);
        put_numbers('B', blocks->heights, blocks->count, to->out);
    } else {
        fputs("H\tVN:Z:1.0\n", to->out);
    }
    size_t linked = 0;
    for (size_t block = 0, begin = 0; begin < nodes && !ferror(to->out); block++) {
        size_t end = in_blocks ? begin + blocks->heights[block] : nodes;
        for (size_t node = begin; node < end; node++)
            put_segment(to, node);
        put_links(to, linked, begin);
        linked = begin;
        begin = end;
    }
    put_links(to, linked, nodes);
}

/* In GFA 1, no path may be called as a segment is. */
static bool put_path(const exporter *to, const mem_run *by_visit, size_t path) {
    const mem_haplotypes *haplotypes = &to->index->haplotypes;
    pdx_span name = pdx_name_at(&haplotypes->names, path);
    bool clashes =
        to->strict && pdx_name_table_find(pdx_mem_node_names(to->index), name) != PDX_NONE;
    fputs(clashes ? "P\tpath_" : "P\t", to->out);
    put_name(to, name);
    mem_haplotype at = haplotypes->firsts[path];
    for (char separator = '\t';; separator = ',') {
        fputc(separator, to->out);
        put_node(to, at.step >> 1);
        fputc(sign_of(at.step), to->out);
        if (at.length <= 1)
            break;
        if (!mem_haplotypes_advance(haplotypes, by_visit, &at))
            return false;
    }
    fputs("\t*\n", to->out);
    return true;
}

/* Why GFA cannot hold it, or NULL. */
static const char *fault_of(pdx_span label, bool strict) {
    if (strict)
        return pdx_count_letters(label) < label.size ? "plain GFA has only the letters A to Z"
                                                     : NULL;
    return pdx_span_has(label, '\t') || pdx_span_has(label, '\n') || pdx_span_has(label, '\r') ||
                   pdx_span_is(label, "*")
               ? "it has a tab or a line end, or is '*'"
               : NULL;
}

static bool check_labels(const exporter *to, pdx_error *error) {
    const mem_graph *graph = to->graph;
    bool may_fail = to->strict ? !mem_is_dna(graph) : graph->alphabet == PDX_TEXT;
    for (size_t node = 0; may_fail && node < graph->nodes; node++) {
        const char *fault = fault_of(label_of(graph, node), to->strict);
        if (fault)
            return pdx_fail_argument(error, "GFA cannot hold the text of '%s': %s",
                                     PDX_SHOW(pdx_name_at(&graph->names, node)), fault);
    }
    return true;
}

static bool put_index(const pdx_mem *index, bool strict, FILE *out, pdx_error *error) {
    const exporter to = {index, &index->graph, strict, out};
    if (!check_labels(&to, error))
        return false;
    mem_run *by_visit = mem_haplotypes_runs_by_visit(&index->haplotypes, error);
    if (!by_visit)
        return false;
    put_graph(&to);
    bool sound = true;
    for (size_t path = 0; sound && path < index->haplotypes.names.count && !ferror(out); path++)
        sound = put_path(&to, by_visit, path);
    pdx_free(by_visit);
    return pdx_store_require(sound, "haplotype.runs", error);
}

bool pdx_mem_export_gfa(const pdx_mem *index, FILE *out, pdx_error *error) {
    return put_index(index, false, out, error);
}

bool pdx_mem_export_plain_gfa(const pdx_mem *index, FILE *out, pdx_error *error) {
    return put_index(index, true, out, error);
}

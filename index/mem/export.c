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
    put_name(to, pdx_mem_node_name(to->index, node, &(pdx_mem_name_room){0}));
}

static char sign_of(uint32_t step) {
    return step & 1 ? '-' : '+';
}

/* For the alphabets other than DNA. */
static pdx_span label_of(const mem_graph *graph, size_t node) {
    return (pdx_span){(const char *)graph->text + graph->nodes[node].start,
                      mem_label_length(graph, node)};
}

static void put_segment(const exporter *to, size_t node) {
    mem_place first = mem_first_place(to->graph, (uint32_t)(2 * node));
    fputs("S\t", to->out);
    put_node(to, node);
    fputc('\t', to->out);
    for (size_t i = 0; i < mem_label_length(to->graph, node); i++)
        putc_unlocked(mem_letter_at(to->graph, mem_move(first, i)), to->out);
    fputc('\n', to->out);
}

/* The links that leave nodes [begin, end). */
static void put_links(const exporter *to, size_t begin, size_t end) {
    const mem_graph *graph = to->graph;
    for (uint32_t tail = (uint32_t)(2 * begin); tail < 2 * end; tail++) {
        const mem_edges edges = mem_edges_of(graph, tail);
        for (size_t edge = 0; edge < edges.count; edge++) {
            uint32_t head = mem_edge_head(&edges, edge);
            if (!mem_edge_is_link(tail, head))
                continue;
            fputs("L\t", to->out);
            put_node(to, tail >> 1);
            fprintf(to->out, "\t%c\t", sign_of(tail));
            put_node(to, head >> 1);
            fprintf(to->out, "\t%c\t%zuM\n", sign_of(head), mem_edge_overlap(graph, &edges, edge));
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
    size_t nodes = to->graph->node_count;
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
static bool put_path(const exporter *to, size_t path, mem_record_cursor *cursor, pdx_error *error) {
    const mem_haplotypes *haplotypes = &to->index->haplotypes;
    pdx_span name = pdx_name_at(&haplotypes->names, path);
    bool clashes = to->strict && pdx_mem_node_named(to->index, name) != PDX_NONE;
    fputs(clashes ? "P\tpath_" : "P\t", to->out);
    put_name(to, name);
    const mem_haplotype *first = &haplotypes->firsts[path];
    pdx_visit at = {first->step, first->visit};
    for (uint64_t done = 0; at.step != PDX_NONE && !ferror(to->out); done++) {
        fputc(done == 0 ? '\t' : ',', to->out);
        put_node(to, at.step >> 1);
        fputc(sign_of(at.step), to->out);
        if (!pdx_store_require(done < first->length, "haplotype.firsts", error) ||
            !mem_haplotypes_advance(haplotypes, &at, cursor, error))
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
    for (size_t node = 0; may_fail && node < graph->node_count; node++) {
        const char *fault = fault_of(label_of(graph, node), to->strict);
        if (fault)
            return pdx_fail_argument(
                error, "GFA cannot hold the text of '%s': %s",
                PDX_SHOW(pdx_mem_node_name(to->index, node, &(pdx_mem_name_room){0})), fault);
    }
    return true;
}

static bool put_index(const pdx_mem *index, bool strict, FILE *out, pdx_error *error) {
    const exporter to = {index, &index->graph, strict, out};
    if (!check_labels(&to, error))
        return false;
    put_graph(&to);
    mem_record_cursor cursor = {0};
    bool ok = true;
    for (size_t path = 0; ok && path < index->haplotypes.names.count && !ferror(out); path++)
        ok = put_path(&to, path, &cursor, error);
    mem_cursor_free(&cursor);
    return ok;
}

bool pdx_mem_export_gfa(const pdx_mem *index, FILE *out, pdx_error *error) {
    return put_index(index, false, out, error);
}

bool pdx_mem_export_plain_gfa(const pdx_mem *index, FILE *out, pdx_error *error) {
    return put_index(index, true, out, error);
}

/* The indexed graph as GFA 1 or xGFA. */
#include <inttypes.h>

#include "index/mem/parts.h"

static void put_name(const pdx_name_list *names, size_t id, FILE *out) {
    pdx_span name = pdx_name_at(names, id);
    fwrite(name.data, 1, name.size, out);
}

static char sign_of(uint32_t step) {
    return step & 1 ? '-' : '+';
}

static void put_segment(const mem_graph *graph, size_t node, FILE *out) {
    const uint8_t *label = graph->text + graph->label_starts[node];
    fputs("S\t", out);
    put_name(&graph->names, node, out);
    fputc('\t', out);
    for (size_t i = 0, length = mem_label_length(graph, node); i < length; i++)
        putc_unlocked(mem_is_dna(graph) ? label[i] & ~0x20 : label[i], out);
    fputc('\n', out);
}

/* The links that leave nodes [begin, end). */
static void put_links(const mem_graph *graph, size_t begin, size_t end, FILE *out) {
    for (uint32_t from = (uint32_t)(2 * begin); from < 2 * end; from++) {
        for (size_t e = graph->edge_starts[from]; e < graph->edge_starts[from + 1]; e++) {
            uint32_t to = graph->edges[e];
            if (!mem_edge_is_link(from, to))
                continue;
            fputs("L\t", out);
            put_name(&graph->names, from >> 1, out);
            fprintf(out, "\t%c\t", sign_of(from));
            put_name(&graph->names, to >> 1, out);
            fprintf(out, "\t%c\t%zuM\n", sign_of(to), mem_overlap(graph, e));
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
static void put_graph(const mem_graph *graph, const mem_blocks *blocks, FILE *out) {
    if (blocks->count > 0) {
        put_numbers('M', blocks->alignment, 2, out);
        put_numbers('X', blocks->columns, blocks->count, out);
        put_numbers('B', blocks->heights, blocks->count, out);
    } else {
        fputs("H\tVN:Z:1.0\n", out);
    }
    size_t linked = 0;
    for (size_t block = 0, begin = 0; begin < graph->nodes && !ferror(out); block++) {
        size_t end = blocks->count > 0 ? begin + blocks->heights[block] : graph->nodes;
        for (size_t node = begin; node < end; node++)
            put_segment(graph, node, out);
        put_links(graph, linked, begin, out);
        linked = begin;
        begin = end;
    }
    put_links(graph, linked, graph->nodes, out);
}

static bool put_path(const pdx_mem *index, const mem_run *by_visit, size_t path, FILE *out) {
    fputs("P\t", out);
    put_name(&index->haplotypes.names, path, out);
    mem_haplotype at = index->haplotypes.firsts[path];
    for (char separator = '\t';; separator = ',') {
        fputc(separator, out);
        put_name(&index->graph.names, at.step >> 1, out);
        fputc(sign_of(at.step), out);
        if (at.length <= 1)
            break;
        if (!mem_haplotypes_advance(&index->haplotypes, by_visit, &at))
            return false;
    }
    fputs("\t*\n", out);
    return true;
}

/* A text can hold what would end a field of GFA. */
static bool check_labels(const mem_graph *graph, pdx_error *error) {
    for (size_t node = 0; graph->alphabet == PDX_TEXT && node < graph->nodes; node++) {
        pdx_span label = {(const char *)graph->text + graph->label_starts[node],
                          mem_label_length(graph, node)};
        if (pdx_span_has(label, '\t') || pdx_span_has(label, '\n') || pdx_span_has(label, '\r') ||
            pdx_span_is(label, "*"))
            return pdx_fail_argument(
                error, "GFA cannot hold the text of '%s': it has a tab or a line end, or is '*'",
                PDX_SHOW(pdx_name_at(&graph->names, node)));
    }
    return true;
}

bool pdx_mem_export_gfa(const pdx_mem *index, FILE *out, pdx_error *error) {
    if (!check_labels(&index->graph, error))
        return false;
    mem_run *by_visit = mem_haplotypes_runs_by_visit(&index->haplotypes, error);
    if (!by_visit)
        return false;
    put_graph(&index->graph, &index->blocks, out);
    bool sound = true;
    for (size_t path = 0; sound && path < index->haplotypes.names.count && !ferror(out); path++)
        sound = put_path(index, by_visit, path, out);
    pdx_free(by_visit);
    return pdx_store_require(sound, "haplotype.runs", error);
}

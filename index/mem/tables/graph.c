#include "index/mem/tables/graph.h"

#include "index/base/bit_vector.h"
#include "index/base/sort.h"

/* The section "graph". */
typedef struct graph_record {
    uint64_t alphabet, nodes, text_size, links;
} graph_record;

size_t mem_graph_text_bytes(const mem_graph *graph) {
    return mem_is_dna(graph) ? (graph->text_size + 3) / 4 : graph->text_size;
}

/* One or two nodes lie between two landmarks, on average. */
unsigned mem_graph_landmark_bits(const mem_graph *graph) {
    return pdx_bits_for(graph->text_size / pdx_max(graph->node_count, 1));
}

size_t mem_graph_landmarks(const mem_graph *graph) {
    return graph->node_count > 0 ? (graph->text_size >> mem_graph_landmark_bits(graph)) + 2 : 0;
}

size_t mem_graph_block_words(const mem_graph *graph) {
    return graph->text_size / MEM_BLOCK / 64 + 1;
}

/* The first run that ends after `at`. */
static size_t run_from(const mem_ambiguous *runs, size_t at) {
    return pdx_lower_bound(runs->ends, 0, runs->count, at + 1);
}

size_t mem_count_bases_in_runs(const mem_ambiguous *runs, mem_place place, size_t limit) {
    size_t run = run_from(runs, place.at);
    if (run < runs->count && runs->starts[run] <= place.at)
        return 0;
    if (mem_is_reverse(place))
        return run > 0 ? pdx_min(limit, place.at + 1 - runs->ends[run - 1]) : limit;
    return run < runs->count ? pdx_min(limit, runs->starts[run] - place.at) : limit;
}

char mem_letter_at(const mem_graph *graph, mem_place place) {
    if (!mem_is_dna(graph))
        return (char)graph->text[place.at];
    if (mem_count_bases(graph, place, 1) == 1)
        return "ACGT"[mem_code_at(graph, place)];
    char letter = graph->ambiguous.letters[run_from(&graph->ambiguous, place.at)];
    return (char)(mem_is_reverse(place) && pdx_is_letter(letter) ? pdx_complement(letter) : letter);
}

static bool save_ambiguous(const mem_graph *graph, pdx_writer *writer, pdx_error *error) {
    const mem_ambiguous *runs = &graph->ambiguous;
    return runs->count == 0 ||
           (pdx_writer_add_array(writer, "ambiguous.starts", runs->starts, runs->count, error) &&
            pdx_writer_add_array(writer, "ambiguous.ends", runs->ends, runs->count, error) &&
            pdx_writer_add_array(writer, "ambiguous.letters", runs->letters, runs->count, error) &&
            pdx_writer_add_array(writer, "ambiguous.blocks", runs->blocks,
                                 mem_graph_block_words(graph), error));
}

bool mem_graph_save(const mem_graph *graph, pdx_writer *writer, pdx_error *error) {
    const graph_record record = {graph->alphabet, graph->node_count, graph->text_size,
                                 graph->links};
    return pdx_writer_add_array(writer, "graph", &record, 1, error) &&
           pdx_writer_add_array(writer, "text", graph->text, mem_graph_text_bytes(graph), error) &&
           pdx_writer_add_array(writer, "nodes", graph->nodes, graph->node_count + 1, error) &&
           pdx_writer_add_array(writer, "node.landmarks", graph->landmarks,
                                mem_graph_landmarks(graph), error) &&
           pdx_writer_add_array(writer, "edges", graph->far_edges, graph->far_size, error) &&
           (!graph->overlaps || pdx_writer_add_array(writer, "edge.overlaps", graph->overlaps,
                                                     graph->far_size, error)) &&
           save_ambiguous(graph, writer, error);
}

static bool open_record(mem_graph *graph, const pdx_store *store, pdx_error *error) {
    const graph_record *record;
    if (!pdx_store_get_sized(store, "graph", record, 1, error) ||
        !pdx_store_require(record->alphabet < PDX_ALPHABETS && record->nodes <= PDX_MAX_SEGMENTS &&
                               record->text_size >= 2 * (size_t)MEM_PAD &&
                               record->text_size <= UINT32_MAX && record->links <= UINT32_MAX,
                           "graph", error))
        return false;
    *graph = (mem_graph){.alphabet = (pdx_alphabet)record->alphabet,
                         .gap = record->alphabet != PDX_DNA,
                         .node_count = record->nodes,
                         .text_size = record->text_size,
                         .links = record->links};
    graph->landmark_bits = mem_graph_landmark_bits(graph);
    return true;
}

static bool labels_are_sound(const void *context, size_t begin, size_t end) {
    const mem_graph *graph = context;
    for (const mem_node *node = graph->nodes + begin; node < graph->nodes + end; node++)
        if (node[0].start + graph->gap >= node[1].start ||
            node[1].start > graph->text_size - MEM_PAD ||
            (graph->gap > 0 && graph->text[node[1].start - 1] != 0))
            return false;
    return true;
}

static bool list_is_sound(const mem_graph *graph, uint32_t word) {
    size_t offset = word & ((1U << MEM_EDGE_BITS) - 1);
    return word >> MEM_EDGE_BITS != MEM_FAR ||
           (offset < graph->far_size && graph->far_edges[offset] < graph->far_size - offset);
}

static bool edges_are_sound(const void *context, size_t begin, size_t end) {
    const mem_graph *graph = context;
    for (uint32_t step = (uint32_t)begin; step < end; step++) {
        if (!list_is_sound(graph, graph->nodes[step >> 1].edges[step & 1]))
            return false;
        const mem_edges edges = mem_edges_of(graph, step);
        for (size_t edge = 0; edge < edges.count; edge++) {
            size_t node = mem_edge_head(&edges, edge) >> 1;
            if (node >= graph->node_count ||
                (graph->overlaps &&
                 mem_edge_overlap(graph, &edges, edge) >= mem_label_length(graph, node)))
                return false;
        }
    }
    return true;
}

static bool landmarks_are_sound(const void *context, size_t begin, size_t end) {
    const mem_graph *graph = context;
    for (size_t i = begin; i < end; i++) {
        size_t at = i << graph->landmark_bits;
        size_t node = graph->landmarks[i];
        if (node >= graph->node_count || (node > 0 && graph->nodes[node].start > at) ||
            (node + 1 < graph->node_count && graph->nodes[node + 1].start <= at))
            return false;
    }
    return true;
}

static bool open_ambiguous(mem_graph *graph, const pdx_store *store, pdx_error *error) {
    mem_ambiguous *runs = &graph->ambiguous;
    return !mem_is_dna(graph) || !pdx_store_has(store, "ambiguous.starts") ||
           (pdx_store_get(store, "ambiguous.starts", runs->starts, &runs->count, error) &&
            pdx_store_get_sized(store, "ambiguous.ends", runs->ends, runs->count, error) &&
            pdx_store_get_sized(store, "ambiguous.letters", runs->letters, runs->count, error) &&
            pdx_store_get_sized(store, "ambiguous.blocks", runs->blocks,
                                mem_graph_block_words(graph), error) &&
            pdx_store_require(pdx_ascends(runs->ends, runs->count), "ambiguous.ends", error));
}

/* Comparisons of bytes stop at the padding, and at a query's letters that match nothing. */
static bool bytes_are_sound(const mem_graph *graph) {
    static const uint8_t pad[MEM_PAD];
    return mem_is_dna(graph) ||
           (memcmp(graph->text, pad, MEM_PAD) == 0 &&
            memcmp(graph->text + graph->text_size - MEM_PAD, pad, MEM_PAD) == 0 &&
            !memchr(graph->text, UINT8_MAX, graph->text_size));
}

bool mem_graph_open(mem_graph *graph, const pdx_store *store, pdx_error *error) {
    if (!open_record(graph, store, error))
        return false;
    size_t nodes = graph->node_count;
    size_t landmarks = mem_graph_landmarks(graph);
    return pdx_store_get_sized(store, "text", graph->text, mem_graph_text_bytes(graph), error) &&
           pdx_store_get_sized(store, "nodes", graph->nodes, nodes + 1, error) &&
           pdx_store_get_sized(store, "node.landmarks", graph->landmarks, landmarks, error) &&
           pdx_store_get(store, "edges", graph->far_edges, &graph->far_size, error) &&
           (!pdx_store_has(store, "edge.overlaps") ||
            pdx_store_get_sized(store, "edge.overlaps", graph->overlaps, graph->far_size, error)) &&
           pdx_store_require(bytes_are_sound(graph), "text", error) &&
           pdx_store_require(graph->nodes[0].start == MEM_PAD &&
                                 graph->nodes[nodes].start == graph->text_size - MEM_PAD,
                             "nodes", error) &&
           pdx_store_require_all(store, "nodes", labels_are_sound, graph, nodes, error) &&
           pdx_store_require_all(store, "edges", edges_are_sound, graph, 2 * nodes, error) &&
           pdx_store_require_all(store, "node.landmarks", landmarks_are_sound, graph, landmarks,
                                 error) &&
           open_ambiguous(graph, store, error);
}

#include "index/mem/tables/graph.h"

#include "index/base/sort.h"

static size_t stride_count(const mem_graph *graph) {
    return graph->nodes > 0 ? graph->text_size / MEM_NODE_STRIDE + 1 : 0;
}

static void copy_labels(const pdx_sequence_graph *input, uint8_t *text, uint32_t *starts) {
    size_t at = MEM_PAD + 1;
    size_t from = 0;
    for (size_t node = 0; node < input->label_ends.count; node++, at += 2) {
        starts[node] = (uint32_t)at;
        for (size_t end = input->label_ends.items[node]; from < end; from++)
            text[at++] = input->alphabet == PDX_DNA
                             ? mem_text_byte(input->letters.data[from])
                             : (uint8_t)pdx_fold(input->alphabet, input->letters.data[from]);
    }
    starts[input->label_ends.count] = (uint32_t)at;
}

static void fill_strides(const mem_graph *graph, uint32_t *strides) {
    uint32_t node = 0;
    for (size_t i = 0; i < stride_count(graph); i++) {
        while (node + 1 < graph->nodes && graph->label_starts[node + 1] <= i * MEM_NODE_STRIDE)
            node++;
        strides[i] = node;
    }
}

static bool build_edges(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error) {
    size_t count = 2 * input->links.count;
    if (count > UINT32_MAX)
        return pdx_fail(error, PDX_TOO_LARGE, "an index holds at most %u links", UINT32_MAX / 2);
    uint64_t *pairs = pdx_allocate(count, sizeof *pairs, error);
    uint32_t *starts = pdx_allocate_zeroed(2 * graph->nodes + 1, sizeof *starts, error);
    uint32_t *edges = pdx_allocate(count, sizeof *edges, error);
    graph->edge_starts = starts;
    graph->edges = edges;
    bool ok = pairs && starts && edges;
    if (ok) {
        for (size_t i = 0; i < input->links.count; i++) {
            pdx_link link = input->links.items[i];
            pairs[2 * i] = (uint64_t)link.from << 32 | link.to;
            pairs[2 * i + 1] = (uint64_t)(link.to ^ 1) << 32 | (link.from ^ 1);
        }
        graph->edge_count = pdx_sort_unique(pairs, count);
        for (size_t i = 0; i < graph->edge_count; i++) {
            starts[pairs[i] >> 32]++;
            edges[i] = (uint32_t)pairs[i];
        }
        pdx_counts_to_starts(starts, 2 * graph->nodes);
    }
    pdx_free(pairs);
    return ok;
}

static size_t edge_between(const mem_graph *graph, uint32_t from, uint32_t to) {
    return pdx_lower_bound(graph->edges, graph->edge_starts[from], graph->edge_starts[from + 1],
                           to);
}

static bool build_overlaps(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error) {
    if (input->overlaps.count == 0)
        return true;
    uint32_t *overlaps = pdx_allocate_zeroed(graph->edge_count, sizeof *overlaps, error);
    graph->overlaps = overlaps;
    for (size_t i = 0; overlaps && i < input->overlaps.count; i++) {
        pdx_link link = input->links.items[i];
        overlaps[edge_between(graph, link.from, link.to)] = input->overlaps.items[i];
        overlaps[edge_between(graph, link.to ^ 1, link.from ^ 1)] = input->overlaps.items[i];
    }
    return overlaps != NULL;
}

static unsigned set_of_byte(uint8_t byte, uint8_t letter) {
    return byte == letter ? 1U << mem_code(letter) : MEM_SET_N;
}

unsigned mem_set_about(const mem_graph *graph, mem_place place, uint8_t letter) {
    if (graph->text[place.at] != 0)
        return set_of_byte(graph->text[place.at], letter);
    uint32_t step = mem_step_at(graph, mem_flip(mem_move(mem_flip(place), 1)));
    unsigned set = 0;
    for (size_t e = graph->edge_starts[step];
         e < graph->edge_starts[step + 1] && !mem_set_forks(set); e++)
        set |= set_of_byte(graph->text[mem_entry_place(graph, e).at], letter);
    return set;
}

static void fill_sides(const mem_graph *graph, uint8_t *text) {
    for (uint32_t step = 0; step < 2 * graph->nodes; step++) {
        unsigned set = 0;
        for (size_t e = graph->edge_starts[step]; e < graph->edge_starts[step + 1]; e++) {
            set |= mem_set_at(graph, mem_entry_place(graph, e));
            set |= (graph->edges[e] ^ step) & 1 ? MEM_SET_TURN : 0;
        }
        mem_place side = mem_move(mem_first_place(graph, step), mem_label_length(graph, step >> 1));
        text[side.at] = (uint8_t)(side.reverse ? mem_set_complement(set) : set);
    }
}

bool mem_graph_build(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error) {
    size_t nodes = input->label_ends.count;
    *graph = (mem_graph){.text_size = input->letters.size + 2 * (nodes + MEM_PAD),
                         .nodes = nodes,
                         .names = pdx_names_list(&input->segments),
                         .alphabet = input->alphabet};
    if (graph->text_size > UINT32_MAX)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the input has %zu letters in %zu nodes, but in one index the letters plus "
                        "twice the nodes must stay below %u; build it in parts with --shard",
                        input->letters.size, nodes, UINT32_MAX - 2 * MEM_PAD);
    uint8_t *text = pdx_allocate_table(graph->text_size, 1, error);
    uint32_t *starts = pdx_allocate(nodes + 1, sizeof *starts, error);
    uint32_t *strides = pdx_allocate(stride_count(graph), sizeof *strides, error);
    graph->text = text;
    graph->label_starts = starts;
    graph->stride_nodes = strides;
    if (!text || !starts || !strides || !build_edges(graph, input, error) ||
        !build_overlaps(graph, input, error))
        return false;
    memset(text, 0, graph->text_size);
    copy_labels(input, text, starts);
    fill_strides(graph, strides);
    if (mem_is_dna(graph))
        fill_sides(graph, text);
    return true;
}

void mem_graph_free(mem_graph *graph) {
    pdx_free(graph->text);
    pdx_free(graph->label_starts);
    pdx_free(graph->stride_nodes);
    pdx_free(graph->edge_starts);
    pdx_free(graph->edges);
    pdx_free(graph->overlaps);
}

/* A reader of format 1 would pass over these sections, and then give wrong answers. */
static bool save_format_2(const mem_graph *graph, pdx_writer *writer, pdx_error *error) {
    const uint32_t alphabet = graph->alphabet;
    if (mem_is_dna(graph) && !graph->overlaps)
        return true;
    pdx_writer_need_version(writer, 2);
    return pdx_writer_add_array(writer, "alphabet", &alphabet, 1, error) &&
           (!graph->overlaps || pdx_writer_add_array(writer, "edge.overlaps", graph->overlaps,
                                                     graph->edge_count, error));
}

bool mem_graph_save(const mem_graph *graph, pdx_writer *writer, pdx_error *error) {
    return pdx_writer_add_array(writer, "text", graph->text, graph->text_size, error) &&
           pdx_writer_add_array(writer, "node.starts", graph->label_starts, graph->nodes + 1,
                                error) &&
           pdx_writer_add_array(writer, "node.strides", graph->stride_nodes, stride_count(graph),
                                error) &&
           pdx_writer_add_array(writer, "edge.starts", graph->edge_starts, 2 * graph->nodes + 1,
                                error) &&
           pdx_writer_add_array(writer, "edges", graph->edges, graph->edge_count, error) &&
           save_format_2(graph, writer, error);
}

static bool labels_are_sound(const mem_graph *graph) {
    static const uint8_t pad[MEM_PAD];
    const uint32_t *starts = graph->label_starts;
    if (graph->nodes > PDX_MAX_SEGMENTS || starts[0] != MEM_PAD + 1 ||
        (size_t)starts[graph->nodes] - 1 + MEM_PAD != graph->text_size)
        return false;
    for (size_t node = 0; node < graph->nodes; node++)
        if ((size_t)starts[node] + 3 > starts[node + 1] || starts[node + 1] > graph->text_size ||
            !mem_side_is_at(graph, starts[node] - 1) ||
            !mem_side_is_at(graph, starts[node + 1] - 2))
            return false;
    return memcmp(graph->text, pad, MEM_PAD) == 0 &&
           memcmp(graph->text + graph->text_size - MEM_PAD, pad, MEM_PAD) == 0 &&
           !memchr(graph->text, MEM_NO_BASE, graph->text_size);
}

static bool open_alphabet(mem_graph *graph, const pdx_store *store, pdx_error *error) {
    const uint32_t *alphabet = &(uint32_t){PDX_DNA};
    if (pdx_store_has(store, "alphabet") &&
        !pdx_store_get_below(store, "alphabet", &alphabet, 1, PDX_ALPHABETS, error))
        return false;
    graph->alphabet = (pdx_alphabet)*alphabet;
    return true;
}

static bool open_overlaps(mem_graph *graph, const pdx_store *store, pdx_error *error) {
    if (!pdx_store_has(store, "edge.overlaps"))
        return true;
    bool ok =
        pdx_store_get_sized(store, "edge.overlaps", graph->overlaps, graph->edge_count, error);
    for (size_t e = 0; ok && e < graph->edge_count; e++)
        ok = pdx_store_require(graph->overlaps[e] < mem_label_length(graph, graph->edges[e] >> 1),
                               "edge.overlaps", error);
    return ok;
}

bool mem_graph_open(mem_graph *graph, const pdx_store *store, pdx_error *error) {
    if (!open_alphabet(graph, store, error) ||
        !pdx_store_get(store, "text", graph->text, &graph->text_size, error) ||
        !pdx_store_get_names(store, "node.names", &graph->names, error))
        return false;
    size_t nodes = graph->nodes = graph->names.count;
    size_t strides = stride_count(graph);
    return pdx_store_get_sized(store, "node.starts", graph->label_starts, nodes + 1, error) &&
           pdx_store_get_sized(store, "node.strides", graph->stride_nodes, strides, error) &&
           pdx_store_get_sized(store, "edge.starts", graph->edge_starts, 2 * nodes + 1, error) &&
           pdx_store_get(store, "edges", graph->edges, &graph->edge_count, error) &&
           pdx_store_require(labels_are_sound(graph), "node.starts", error) &&
           pdx_store_require(pdx_all_below(graph->stride_nodes, strides, nodes), "node.strides",
                             error) &&
           pdx_store_require(pdx_is_partition(graph->edge_starts, 2 * nodes, graph->edge_count) &&
                                 pdx_all_below(graph->edges, graph->edge_count, 2 * nodes),
                             "edges", error) &&
           open_overlaps(graph, store, error);
}

#include "index/mem/build/graph_build.h"

#include "index/base/bit_vector.h"
#include "index/base/sort.h"

static void place_labels(const mem_graph *graph, const pdx_sequence_graph *input, mem_node *nodes,
                         uint32_t *landmarks) {
    nodes[0].start = MEM_PAD;
    for (size_t node = 1; node <= graph->node_count; node++)
        nodes[node].start =
            (uint32_t)(MEM_PAD + input->label_ends.items[node - 1] + node * graph->gap);
    uint32_t node = 0;
    for (size_t i = 0, count = mem_graph_landmarks(graph); i < count; i++) {
        while (node + 1 < graph->node_count && nodes[node + 1].start <= i << graph->landmark_bits)
            node++;
        landmarks[i] = node;
    }
}

static void copy_bytes(const mem_graph *graph, const pdx_sequence_graph *input, uint8_t *text) {
    for (size_t node = 0; node < graph->node_count; node++) {
        pdx_span label = pdx_label_of(input, node);
        for (size_t i = 0; i < label.size; i++)
            text[graph->nodes[node].start + i] = (uint8_t)pdx_fold(input->alphabet, label.data[i]);
    }
}

typedef struct run_lists {
    pdx_u32s starts, ends;
    PDX_VECTOR(char) letters;
} run_lists;

static bool add_ambiguous(run_lists *runs, uint32_t at, char letter, pdx_error *error) {
    size_t count = runs->ends.count;
    if (count > 0 && runs->ends.items[count - 1] == at &&
        runs->letters.items[count - 1] == letter) {
        runs->ends.items[count - 1]++;
        return true;
    }
    return pdx_push(&runs->starts, at, error) && pdx_push(&runs->letters, letter, error) &&
           pdx_push(&runs->ends, at + 1, error);
}

static bool pack_dna(mem_graph *graph, pdx_span letters, uint8_t *text, pdx_error *error) {
    run_lists runs = {0};
    uint64_t *blocks = pdx_allocate_zeroed(mem_graph_block_words(graph), sizeof *blocks, error);
    bool ok = blocks != NULL;
    for (size_t i = 0, at = MEM_PAD; ok && i < letters.size; i++, at++) {
        if (mem_is_base(letters.data[i])) {
            text[at / 4] |= (uint8_t)(mem_base_code(letters.data[i]) << (2 * (at % 4)));
        } else {
            pdx_bits_set(blocks, at / MEM_BLOCK);
            ok = add_ambiguous(&runs, (uint32_t)at, pdx_upper(letters.data[i]), error);
        }
    }
    graph->ambiguous = (mem_ambiguous){runs.starts.items, runs.ends.items, runs.letters.items,
                                       runs.ends.count, blocks};
    return ok;
}

/* For each step, the steps that may follow, in any order and perhaps repeated. */
typedef struct adjacency {
    uint32_t *starts, *heads;
} adjacency;

static bool list_edges(adjacency *all, const pdx_sequence_graph *input, pdx_error *error) {
    size_t steps = 2 * input->label_ends.count;
    all->starts = pdx_allocate_zeroed(steps + 1, sizeof *all->starts, error);
    all->heads = pdx_allocate(2 * input->links.count, sizeof *all->heads, error);
    if (!all->starts || !all->heads)
        return false;
    for (size_t i = 0; i < input->links.count; i++) {
        all->starts[input->links.items[i].from]++;
        all->starts[input->links.items[i].to ^ 1]++;
    }
    pdx_counts_to_ends(all->starts, steps);
    for (size_t i = 0; i < input->links.count; i++) {
        pdx_link link = input->links.items[i];
        all->heads[--all->starts[link.from]] = link.to;
        all->heads[--all->starts[link.to ^ 1]] = link.from ^ 1;
    }
    return true;
}

/* The word of mem_node for the heads, or PDX_NONE if they need a list. */
static uint32_t near_word(const mem_graph *graph, uint32_t step, const pdx_u32s *heads) {
    size_t length = mem_label_length(graph, step >> 1);
    if (heads->count >= MEM_FAR ||
        (heads->count > 0 && mem_count_bases(graph, mem_first_place(graph, step), length) < length))
        return PDX_NONE;
    uint32_t word = (uint32_t)heads->count << MEM_EDGE_BITS;
    for (size_t i = 0; i < heads->count; i++) {
        uint32_t distance = heads->items[i] - step + MEM_NEAR_BIAS;
        mem_place first = mem_first_place(graph, heads->items[i]);
        if (distance >= 2 * MEM_NEAR_BIAS || !mem_is_dna(graph) ||
            mem_count_bases(graph, first, 1) == 0)
            return PDX_NONE;
        word |= (distance << 2 | mem_code_at(graph, first)) << (i * MEM_NEAR_BITS);
    }
    return word;
}

static bool add_list(pdx_u32s *far, const pdx_u32s *heads, uint32_t *word, pdx_error *error) {
    if (far->count >> MEM_EDGE_BITS != 0)
        return pdx_fail(
            error, PDX_TOO_LARGE,
            "the graph has too many links for one index; build it in parts with --shard");
    *word = (uint32_t)MEM_FAR << MEM_EDGE_BITS | (uint32_t)far->count;
    bool ok = pdx_push(far, (uint32_t)heads->count, error);
    for (size_t i = 0; ok && i < heads->count; i++)
        ok = pdx_push(far, heads->items[i], error);
    return ok;
}

static bool take_heads(pdx_u32s *heads, const adjacency *all, uint32_t step, pdx_error *error) {
    heads->count = 0;
    for (size_t i = all->starts[step]; i < all->starts[step + 1]; i++)
        if (!pdx_push(heads, all->heads[i], error))
            return false;
    return pdx_u32s_sort_unique(heads, error);
}

static bool build_edges(mem_graph *graph, const pdx_sequence_graph *input, mem_node *nodes,
                        pdx_error *error) {
    if (input->links.count > UINT32_MAX / 2)
        return pdx_fail(error, PDX_TOO_LARGE, "an index holds at most %u links", UINT32_MAX / 2);
    adjacency all;
    pdx_u32s heads = {0};
    pdx_u32s far = {0};
    bool ok = list_edges(&all, input, error);
    for (uint32_t step = 0; ok && step < 2 * graph->node_count; step++) {
        uint32_t *word = &nodes[step >> 1].edges[step & 1];
        ok = take_heads(&heads, &all, step, error);
        *word = input->overlaps.count > 0 && heads.count > 0 ? PDX_NONE
                                                             : near_word(graph, step, &heads);
        ok = ok && (*word != PDX_NONE || add_list(&far, &heads, word, error));
        for (size_t i = 0; i < heads.count; i++)
            graph->links += mem_edge_is_link(step, heads.items[i]);
    }
    graph->far_edges = far.items;
    graph->far_size = far.count;
    pdx_free(heads.items);
    pdx_free(all.starts);
    pdx_free(all.heads);
    return ok;
}

static size_t far_edge_between(const mem_graph *graph, uint32_t from, uint32_t to) {
    const mem_edges edges = mem_edges_of(graph, from);
    size_t first = (size_t)(edges.far - graph->far_edges);
    return pdx_lower_bound(graph->far_edges, first, first + edges.count, to);
}

static bool build_overlaps(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error) {
    if (input->overlaps.count == 0 || !graph->far_edges)
        return true;
    uint32_t *overlaps = pdx_allocate_zeroed(graph->far_size, sizeof *overlaps, error);
    graph->overlaps = overlaps;
    for (size_t i = 0; overlaps && i < input->overlaps.count; i++) {
        pdx_link link = input->links.items[i];
        overlaps[far_edge_between(graph, link.from, link.to)] = input->overlaps.items[i];
        overlaps[far_edge_between(graph, link.to ^ 1, link.from ^ 1)] = input->overlaps.items[i];
    }
    return overlaps != NULL;
}

bool mem_graph_build(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error) {
    size_t count = input->label_ends.count;
    size_t gap = input->alphabet != PDX_DNA;
    *graph = (mem_graph){.text_size = input->letters.size + gap * count + 2 * (size_t)MEM_PAD,
                         .gap = gap,
                         .node_count = count,
                         .alphabet = input->alphabet};
    if (graph->text_size > UINT32_MAX)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the input has %zu letters in %zu nodes, but in one index the letters%s "
                        "must stay below %u; build it in parts with --shard",
                        input->letters.size, count, gap > 0 ? " plus the nodes" : "",
                        UINT32_MAX - 2 * MEM_PAD);
    graph->landmark_bits = mem_graph_landmark_bits(graph);
    uint8_t *text = pdx_allocate_zeroed(mem_graph_text_bytes(graph), 1, error);
    mem_node *nodes = pdx_allocate_zeroed(count + 1, sizeof *nodes, error);
    uint32_t *landmarks = pdx_allocate(mem_graph_landmarks(graph), sizeof *landmarks, error);
    graph->text = text;
    graph->nodes = nodes;
    graph->landmarks = landmarks;
    if (!text || !nodes || !landmarks)
        return false;
    place_labels(graph, input, nodes, landmarks);
    if (!mem_is_dna(graph))
        copy_bytes(graph, input, text);
    return (!mem_is_dna(graph) || pack_dna(graph, pdx_buffer_view(&input->letters), text, error)) &&
           build_edges(graph, input, nodes, error) && build_overlaps(graph, input, error);
}

void mem_graph_free(mem_graph *graph) {
    pdx_free(graph->text);
    pdx_free(graph->nodes);
    pdx_free(graph->landmarks);
    pdx_free(graph->far_edges);
    pdx_free(graph->overlaps);
    pdx_free(graph->ambiguous.starts);
    pdx_free(graph->ambiguous.ends);
    pdx_free(graph->ambiguous.letters);
    pdx_free(graph->ambiguous.blocks);
}

/*
 * The sequence graph as queries walk it. Only the forward strand is stored.
 *
 * The text is the labels one after another, between MEM_PAD letters of padding. DNA is packed, and
 * its letters other than bases are packed as A and listed beside it. Other alphabets take a byte a
 * letter, with a 0 after each label.
 */
#ifndef PDX_MEM_GRAPH_H
#define PDX_MEM_GRAPH_H

#include "index/base/sort.h"
#include "index/mem/mem.h"
#include "index/mem/tables/packed_dna.h"

/*
 * `edges` says, for each strand, which steps may follow. Its top two bits are their number, up to
 * 2. Each has a field of MEM_NEAR_BITS: its distance from the step itself, and below that the base
 * with which it starts. Any other edges, and all of a node with an ambiguous letter, have the
 * number MEM_FAR, and the remaining bits are an offset into the graph's `far_edges`.
 */
typedef struct mem_node {
    uint32_t start; /* of its label in the text */
    uint32_t edges[2];
} mem_node;

enum { MEM_NEAR_BITS = 15, MEM_NEAR_BIAS = 1 << 12, MEM_EDGE_BITS = 30, MEM_FAR = 3 };

/* The runs of one letter that is no base, ascending. They match nothing, and are kept for export.
 */
typedef struct mem_ambiguous {
    const uint32_t *starts, *ends;
    const char *letters;
    size_t count;
    const uint64_t *blocks; /* a bit for each MEM_BLOCK letters of the text: whether it has one */
} mem_ambiguous;

enum { MEM_BLOCK = 256 };

typedef struct mem_graph {
    const uint8_t *text;
    size_t text_size; /* in letters, with the padding */
    size_t gap;       /* between two labels: 0 for DNA, and otherwise 1 */
    size_t node_count;
    const mem_node *nodes;     /* one more, with the start that a further label would have */
    const uint32_t *landmarks; /* the node at every 2^landmark_bits letters of the text */
    unsigned landmark_bits;
    const uint32_t *far_edges; /* lists, each a count and so many ascending steps */
    const uint32_t *overlaps;  /* beside far_edges, which then holds every edge; or NULL */
    size_t far_size;
    size_t links;
    mem_ambiguous ambiguous;
    pdx_alphabet alphabet;
} mem_graph;

/*
 * A place is a position in the graph: a letter of the text, in the step that reads it. A step is a
 * node on one strand: 2 * node, plus 1 if reversed. "Position" alone is one in a query.
 */
typedef struct mem_place {
    uint32_t at, step;
} mem_place;

typedef struct mem_range {
    uint32_t begin, end;
} mem_range;

/* The steps that may follow one, ascending. */
typedef struct mem_edges {
    size_t count;
    const uint32_t *far; /* NULL if they are `near` */
    uint32_t near[2];
} mem_edges;

bool mem_graph_save(const mem_graph *graph, pdx_writer *writer, pdx_error *error);
bool mem_graph_open(mem_graph *graph, const pdx_store *store, pdx_error *error);

/* What follows from `text_size`, `node_count` and `alphabet`. */
size_t mem_graph_text_bytes(const mem_graph *graph);
unsigned mem_graph_landmark_bits(const mem_graph *graph);
size_t mem_graph_landmarks(const mem_graph *graph);
size_t mem_graph_block_words(const mem_graph *graph);

static inline bool mem_is_dna(const mem_graph *graph) {
    return graph->alphabet == PDX_DNA;
}

static inline size_t mem_label_length(const mem_graph *graph, size_t node) {
    return graph->nodes[node + 1].start - graph->nodes[node].start - graph->gap;
}

static inline size_t mem_graph_letters(const mem_graph *graph) {
    return graph->text_size - 2 * (size_t)MEM_PAD - graph->gap * graph->node_count;
}

static inline uint32_t mem_near_head(uint32_t step, uint32_t word, unsigned edge) {
    return step + ((word >> edge * MEM_NEAR_BITS & ((1U << MEM_NEAR_BITS) - 1)) >> 2) -
           MEM_NEAR_BIAS;
}

static inline mem_edges mem_edges_of(const mem_graph *graph, uint32_t step) {
    uint32_t word = graph->nodes[step >> 1].edges[step & 1];
    if (word >> MEM_EDGE_BITS == MEM_FAR) {
        const uint32_t *list = graph->far_edges + (word & ((1U << MEM_EDGE_BITS) - 1));
        return (mem_edges){.count = list[0], .far = list + 1};
    }
    return (mem_edges){.count = word >> MEM_EDGE_BITS,
                       .near = {mem_near_head(step, word, 0), mem_near_head(step, word, 1)}};
}

static inline uint32_t mem_edge_head(const mem_edges *edges, size_t edge) {
    return edges->far ? edges->far[edge] : edge == 0 ? edges->near[0] : edges->near[1];
}

/* The edge that leads to a step, or their number if none does. */
static inline size_t mem_edge_to(const mem_edges *edges, uint32_t head) {
    const size_t edge =
        pdx_lower_bound(edges->far ? edges->far : edges->near, 0, edges->count, head);
    return edge < edges->count && mem_edge_head(edges, edge) == head ? edge : edges->count;
}

/* The letters that the two ends of an edge share. */
static inline size_t mem_edge_overlap(const mem_graph *graph, const mem_edges *edges, size_t edge) {
    return edges->far && graph->overlaps ? graph->overlaps[edges->far + edge - graph->far_edges]
                                         : 0;
}

/* Each link is two edges, one for each strand. This is true of the one that stands for both. */
static inline bool mem_edge_is_link(uint32_t from, uint32_t to) {
    return (from & 1) == (to & 1) ? !(from & 1) : from <= (to ^ 1);
}

static inline size_t mem_degree(const mem_graph *graph, uint32_t step) {
    return mem_edges_of(graph, step).count;
}

static inline const uint32_t *mem_landmark(const mem_graph *graph, size_t at) {
    return graph->landmarks + (at >> graph->landmark_bits);
}

/* The node that holds a letter of the text. */
static inline uint32_t mem_node_at(const mem_graph *graph, size_t at) {
    const uint32_t *landmark = mem_landmark(graph, at);
    uint32_t node = landmark[0];
    for (uint32_t count = landmark[1] - node + 1; count > 1; count -= count / 2)
        node += graph->nodes[node + count / 2].start <= at ? count / 2 : 0;
    return node;
}

static inline bool mem_is_reverse(mem_place place) {
    return place.step & 1;
}

static inline bool mem_place_equals(mem_place one, mem_place other) {
    return one.at == other.at && one.step == other.step;
}

/* The same letter on the other strand. */
static inline mem_place mem_flip(mem_place place) {
    return (mem_place){place.at, place.step ^ 1};
}

/* The place `count` letters further along its strand, in the same label. */
static inline mem_place mem_move(mem_place place, size_t count) {
    return (mem_place){(uint32_t)(mem_is_reverse(place) ? place.at - count : place.at + count),
                       place.step};
}

static inline mem_place mem_first_place(const mem_graph *graph, uint32_t step) {
    const mem_node *node = &graph->nodes[step >> 1];
    return (mem_place){step & 1 ? node[1].start - 1 - (uint32_t)graph->gap : node[0].start, step};
}

static inline mem_place mem_last_place(const mem_graph *graph, uint32_t step) {
    return mem_flip(mem_first_place(graph, step ^ 1));
}

/* The letters of its step from the place on. */
static inline size_t mem_room(const mem_graph *graph, mem_place place) {
    const mem_node *node = &graph->nodes[place.step >> 1];
    return mem_is_reverse(place) ? place.at + 1 - node[0].start
                                 : node[1].start - graph->gap - place.at;
}

/* The same for the whole text, whatever nodes it passes. */
static inline size_t mem_room_in_text(const mem_graph *graph, mem_place place) {
    return mem_is_reverse(place) ? place.at + 1 - MEM_PAD : graph->text_size - MEM_PAD - place.at;
}

/*
 * mem_room, and on through the nodes that come next in the text, until it has `enough`. Each node
 * must be the only one that leads to the next, or with `is_backward` the only one that follows it.
 */
static inline size_t mem_unjoined_room(const mem_graph *graph, mem_place place, bool is_backward,
                                       size_t enough) {
    const uint32_t stride = mem_is_reverse(place) ? -2U : 2U;
    const uint32_t only_edge =
        1U << (MEM_EDGE_BITS - 2) | (MEM_NEAR_BIAS + (is_backward ? stride : -stride));
    size_t room = mem_room(graph, place);
    for (uint32_t step = place.step; room < enough; room += mem_label_length(graph, step >> 1)) {
        uint32_t tail = is_backward ? step : (step + stride) ^ 1;
        if (graph->nodes[tail >> 1].edges[tail & 1] >> 2 != only_edge)
            break;
        step += stride;
    }
    return room;
}

/* The letters of its step before the place. */
static inline size_t mem_offset(const mem_graph *graph, mem_place place) {
    return mem_room(graph, mem_flip(place)) - 1;
}

/* The first letter that an edge adds to a walk. */
static inline mem_place mem_entry_place(const mem_graph *graph, const mem_edges *edges,
                                        size_t edge) {
    return mem_move(mem_first_place(graph, mem_edge_head(edges, edge)),
                    mem_edge_overlap(graph, edges, edge));
}

/* mem_count_bases by a search of the runs. */
size_t mem_count_bases_in_runs(const mem_ambiguous *runs, mem_place place, size_t limit);

/* How many letters from the place on are bases, up to `limit`. Other alphabets give `limit`. */
static inline size_t mem_count_bases(const mem_graph *graph, mem_place place, size_t limit) {
    const mem_ambiguous *runs = &graph->ambiguous;
    if (runs->count == 0)
        return limit;
    size_t first = place.at / MEM_BLOCK;
    size_t last = mem_move(place, limit).at / MEM_BLOCK;
    bool is_near =
        (runs->blocks[first / 64] >> first % 64 | runs->blocks[last / 64] >> last % 64) & 1;
    return is_near || limit > MEM_BLOCK ? mem_count_bases_in_runs(runs, place, limit) : limit;
}

/* The letter as its step reads it: a byte, or a base's code, where all that is no base reads as A.
 */
static inline unsigned mem_code_at(const mem_graph *graph, mem_place place) {
    return mem_is_dna(graph) ? mem_packed_letter(graph->text, place.at) ^ (place.step & 1) * 3
                             : graph->text[place.at];
}

static inline bool mem_has_code(const mem_graph *graph, mem_place place, unsigned code) {
    return mem_code_at(graph, place) == code && mem_count_bases(graph, place, 1) == 1;
}

/* MEM_WORD_LETTERS letters of DNA from the place on, without regard to the end of its label. */
static inline uint64_t mem_word_at(const mem_graph *graph, mem_place place) {
    return mem_is_reverse(place) ? mem_word_flip(mem_packed_before(graph->text, place.at + 1))
                                 : mem_packed_from(graph->text, place.at);
}

/* The letter as users write it. */
char mem_letter_at(const mem_graph *graph, mem_place place);

#endif

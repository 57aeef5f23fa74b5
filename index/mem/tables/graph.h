/*
 * The sequence graph as queries walk it. The text is MEM_PAD zeros, then side, label and side for
 * each node, then MEM_PAD zeros. Only the forward strand is stored.
 */
#ifndef PDX_MEM_GRAPH_H
#define PDX_MEM_GRAPH_H

#include "index/mem/alphabet.h"
#include "index/mem/mem.h"

enum { MEM_PAD = 32, MEM_NODE_STRIDE = 64 };

typedef struct mem_graph {
    const uint8_t *text;
    size_t text_size;
    size_t nodes;
    const uint32_t *label_starts; /* nodes + 1: where each label starts, and where the next would */
    const uint32_t *stride_nodes; /* the node at each MEM_NODE_STRIDE-th byte of the text */
    const uint32_t *edge_starts;  /* by step (2 * node, plus 1 if reversed), into `edges` */
    const uint32_t *edges;        /* the steps that may follow, ascending */
    const uint32_t *overlaps;     /* by edge, the letters that its two ends share; or NULL */
    size_t edge_count;
    pdx_name_list names;
    pdx_alphabet alphabet;
} mem_graph;

/* A letter of the text as one strand reads it. */
typedef struct mem_place {
    uint32_t at;
    bool reverse;
} mem_place;

/* It borrows the names of `input`, and does not save them. Free it whether this succeeds or not. */
bool mem_graph_build(mem_graph *graph, const pdx_sequence_graph *input, pdx_error *error);
void mem_graph_free(mem_graph *graph);
bool mem_graph_save(const mem_graph *graph, pdx_writer *writer, pdx_error *error);
bool mem_graph_open(mem_graph *graph, const pdx_store *store, pdx_error *error);

static inline bool mem_is_dna(const mem_graph *graph) {
    return graph->alphabet == PDX_DNA;
}

/* How many bases of a packed word one letter takes. */
static inline size_t mem_letter_width(const mem_graph *graph) {
    return mem_is_dna(graph) ? 1 : 4;
}

static inline bool mem_side_is_at(const mem_graph *graph, size_t at) {
    return mem_is_dna(graph) ? mem_is_side(graph->text[at]) : graph->text[at] == 0;
}

/* Whether a match can hold the byte of the text, as far as the sorted arrays tell. */
static inline bool mem_is_indexed(const mem_graph *graph, size_t at) {
    return mem_is_dna(graph) ? mem_is_base(graph->text[at]) : graph->text[at] != 0;
}

static inline size_t mem_overlap(const mem_graph *graph, size_t edge) {
    return graph->overlaps ? graph->overlaps[edge] : 0;
}

/* Each link is two edges, one for each strand. This is true of the one that stands for both. */
static inline bool mem_edge_is_link(uint32_t from, uint32_t to) {
    return (from & 1) == (to & 1) ? !(from & 1) : from <= (to ^ 1);
}

/* How many steps may follow the step. */
static inline size_t mem_degree(const mem_graph *graph, uint32_t step) {
    return graph->edge_starts[step + 1] - graph->edge_starts[step];
}

static inline size_t mem_label_length(const mem_graph *graph, size_t node) {
    return graph->label_starts[node + 1] - graph->label_starts[node] - 2;
}

static inline size_t mem_graph_letters(const mem_graph *graph) {
    return graph->text_size - 2 * (MEM_PAD + graph->nodes);
}

/* The step that holds the place. Short nodes are counted off in groups, which spares branches. */
static inline uint32_t mem_step_at(const mem_graph *graph, mem_place place) {
    enum { GROUP = 8 };
    uint32_t node = graph->stride_nodes[place.at / MEM_NODE_STRIDE];
    while ((size_t)node + GROUP < graph->nodes) {
        const uint32_t *later = graph->label_starts + node + 1;
        uint32_t passed = 0;
        for (size_t i = 0; i < GROUP; i++)
            passed += later[i] <= place.at;
        node += passed;
        if (passed < GROUP)
            return node << 1 | place.reverse;
    }
    while (node + 1 < graph->nodes && graph->label_starts[node + 1] <= place.at)
        node++;
    return node << 1 | place.reverse;
}

static inline mem_place mem_first_place(const mem_graph *graph, uint32_t step) {
    const uint32_t *start = &graph->label_starts[step >> 1];
    return (mem_place){step & 1 ? start[1] - 3 : start[0], step & 1};
}

/* The same letter on the other strand. */
static inline mem_place mem_flip(mem_place place) {
    return (mem_place){place.at, !place.reverse};
}

/* The place `count` letters further along its strand, in the same label. */
static inline mem_place mem_move(mem_place place, size_t count) {
    return (mem_place){(uint32_t)(place.reverse ? place.at - count : place.at + count),
                       place.reverse};
}

/* The first letter that an edge adds to a walk. */
static inline mem_place mem_entry_place(const mem_graph *graph, size_t edge) {
    return mem_move(mem_first_place(graph, graph->edges[edge]), mem_overlap(graph, edge));
}

/* For DNA: the set of the letter at the place, or of those behind the side there, on its strand. */
static inline unsigned mem_set_at(const mem_graph *graph, mem_place place) {
    unsigned set = mem_set_of(graph->text[place.at]);
    return place.reverse ? mem_set_complement(set) : set;
}

/* For DNA, the paper's rext and lext: the letters that can follow the place, and precede it. */
static inline unsigned mem_set_after(const mem_graph *graph, mem_place place) {
    return mem_set_at(graph, mem_move(place, 1));
}

static inline unsigned mem_set_before(const mem_graph *graph, mem_place place) {
    return mem_set_at(graph, mem_flip(mem_move(mem_flip(place), 1)));
}

/*
 * mem_set_at for the other alphabets, whose sets would not fit a side: one that tells the same of
 * `letter`. All other letters stand in it as an N.
 */
unsigned mem_set_about(const mem_graph *graph, mem_place place, uint8_t letter);

/* These two serve every alphabet, for a set of which only `letter` and a fork will be asked. */
static inline unsigned mem_letters_at(const mem_graph *graph, mem_place place, uint8_t letter) {
    return mem_is_dna(graph) ? mem_set_at(graph, place) : mem_set_about(graph, place, letter);
}

static inline unsigned mem_letters_before(const mem_graph *graph, mem_place place, uint8_t letter) {
    return mem_is_dna(graph) ? mem_set_before(graph, place)
                             : mem_set_about(graph, mem_move(mem_flip(place), 1), letter);
}

/* A number that two places share only if the same letters precede them. */
static inline uint64_t mem_class_before(const mem_graph *graph, mem_place place) {
    if (mem_is_dna(graph))
        return mem_set_before(graph, place);
    return graph->text[place.at - 1] != 0 ? graph->text[place.at - 1] : (uint64_t)place.at << 8;
}

/* The letter at an indexed place, as the first of a packed word. */
static inline uint64_t mem_word_at(const mem_graph *graph, mem_place place) {
    return mem_is_dna(graph) ? (uint64_t)__builtin_ctz(mem_set_at(graph, place)) << 62
                             : (uint64_t)graph->text[place.at] << 56;
}

static inline bool mem_ends_label(const mem_graph *graph, mem_place place) {
    return mem_side_is_at(graph, mem_move(place, 1).at);
}

#endif

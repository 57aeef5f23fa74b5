/*
 * The long chains of a graph. A chain is a path without forks: each of its links is the only one at
 * both its ends. Its letters are stored once more as one string, so a query is compared with all of
 * them at once, however the nodes are numbered and turned. No chain has a letter that is no base.
 *
 * A chain is cut into pieces where it changes strand, and where a haplotype joins or leaves it. So
 * inside a piece, every node has the same visits.
 */
#ifndef PDX_MEM_TABLES_CHAINS_H
#define PDX_MEM_TABLES_CHAINS_H

#include "index/mem/tables/graph.h"

/* The section "chains". */
typedef struct mem_chain_settings {
    uint64_t text_size;  /* in letters, with MEM_PAD at each end */
    uint64_t least_left; /* a query with fewer letters left goes node by node */
} mem_chain_settings;

/* A node of a chain. Those of one chain are consecutive. */
typedef struct mem_chain_member {
    uint32_t step;  /* that reads along the chain */
    uint32_t start; /* of its label in the chains' text */
    uint32_t piece;
} mem_chain_member;

/* The members of a piece, and of its whole chain. */
typedef struct mem_chain_piece {
    mem_range own, chain;
} mem_chain_piece;

enum { MEM_CHAIN_WORD = 32 };

/* Which of MEM_CHAIN_WORD nodes are members, and how many nodes before them are. */
typedef struct mem_chain_word {
    uint32_t bits, before;
} mem_chain_word;

/* All zeros is a graph without long chains. */
typedef struct mem_chains {
    mem_chain_settings settings;
    const mem_chain_member *members;
    size_t member_count;
    const mem_chain_piece *pieces;
    size_t piece_count;
    const mem_chain_word *words;
    const uint32_t *by_node; /* the members, in the order of their nodes */
    const uint8_t *text;     /* as the graph's is, but with no gaps */
    pdx_lce lce;             /* for the alphabets other than DNA */
} mem_chains;

bool mem_chains_save(const mem_chains *chains, const mem_graph *graph, pdx_writer *writer,
                     pdx_error *error);
bool mem_chains_open(mem_chains *chains, const mem_graph *graph, const pdx_store *store,
                     pdx_error *error);

static inline size_t mem_chain_words(const mem_graph *graph) {
    return graph->node_count / MEM_CHAIN_WORD + 1;
}

static inline size_t mem_chain_text_bytes(const mem_chains *chains, const mem_graph *graph) {
    return mem_is_dna(graph) ? (chains->settings.text_size + 3) / 4 : chains->settings.text_size;
}

/* There must be chains. */
static inline bool mem_is_chained(const mem_chains *chains, uint32_t node) {
    return chains->words[node / MEM_CHAIN_WORD].bits >> node % MEM_CHAIN_WORD & 1;
}

/* How many nodes before this one are members. */
static inline size_t mem_chained_before(const mem_chains *chains, uint32_t node) {
    const mem_chain_word word = chains->words[node / MEM_CHAIN_WORD];
    return word.before +
           (size_t)__builtin_popcount(word.bits & ((1U << node % MEM_CHAIN_WORD) - 1));
}

static inline const mem_chain_member *mem_member_of(const mem_chains *chains, uint32_t node) {
    return &chains->members[chains->by_node[mem_chained_before(chains, node)]];
}

/* The step that comes `distance` steps before one in its chain. */
static inline uint32_t mem_chain_step_before(const mem_chains *chains, uint32_t step,
                                             size_t distance) {
    const mem_chain_member *member = mem_member_of(chains, step >> 1);
    return member->step == step ? (member - distance)->step : (member + distance)->step ^ 1;
}

#endif

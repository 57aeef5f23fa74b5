/* The arrays of an lcp index, as the file holds them and the queries read them. */
#ifndef PDX_LCP_INTERNAL_H
#define PDX_LCP_INTERNAL_H

#include "index/lcp/graph.h"
#include "index/lcp/lcp.h"

typedef struct lcp_settings {
    uint64_t nodes, edges;
    uint64_t distinct;       /* strings */
    uint64_t longest;        /* finite value of the array */
    uint32_t naming;         /* a pdx_naming */
    uint32_t kmer_length;    /* of a de Bruijn graph, or 0 */
    uint32_t context_length; /* 0 for a Wheeler graph, which needs no contexts */
    uint8_t was_sorted;      /* so the first step was skipped */
    uint8_t alphabet;        /* a pdx_alphabet */
    uint8_t both_strands, unused;
    char format[8]; /* ends in a NUL */
} lcp_settings;

/* An edge of a Wheeler graph. Its ends are states: state s has its strings at 2s and 2s + 1. */
typedef struct lcp_transition {
    uint32_t tail, head;
    /* By side: what the head's string shares with the letter and the tail's. Infinite if equal. */
    uint32_t shared[2];
} lcp_transition;

/* Transitions ascend by letter and tail. Those of a letter are cut into buckets by their tails. */
typedef struct lcp_wheeler {
    const lcp_transition *transitions;
    const uint32_t *buckets;       /* offsets into the transitions */
    const uint32_t *first_buckets; /* by letter - 1, and then their number */
    const uint32_t *shifts;        /* by letter - 1: a bucket has 2^shift tails */
} lcp_wheeler;

/* The strings of `context_length` letters that are read backwards from nodes, and those nodes. */
typedef struct lcp_contexts {
    const uint64_t *keys;   /* ascending, as lcp_prepend makes them */
    const uint32_t *starts; /* count + 1 offsets into `nodes` */
    const uint32_t *nodes;  /* ascending for each key */
    size_t count;
    lcp_graph graph;
} lcp_contexts;

struct pdx_lcp {
    const lcp_settings *settings;
    pdx_node_names names;
    const uint32_t *alphabet; /* ascending codes: letter c is the one at c - 1 */
    size_t letters;
    uint32_t ascii[128];     /* the letter that each of those characters is in a pattern, or 0 */
    const uint32_t *order;   /* by place: the string */
    const uint32_t *places;  /* by string */
    const uint32_t *lengths; /* by place */
    pdx_range_min values;    /* by place; the first is 0 */
    lcp_wheeler wheeler;
    lcp_contexts contexts;
};

/* Equal strings share all their length, and no string sorts after a longer one that it starts. */
static inline bool lcp_repeats(const uint32_t *values, const uint32_t *lengths, size_t place) {
    return values[place] == lengths[place];
}

bool lcp_write_names(const pdx_node_names *names, pdx_writer *writer, pdx_error *error);
bool lcp_open_names(pdx_lcp *index, const pdx_store *store, pdx_error *error);

/* The `sample` of the kind. */
void lcp_sample(const void *view, uint64_t seed, size_t length, pdx_buffer *out);

#endif

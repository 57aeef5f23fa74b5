/*
 * Whether a motif lies at one node. Going down, it pairs the children of each pair wherever their
 * labels fit. Going up, a pair holds if a bipartite matching gives each child of the motif's node a
 * pair of its own that holds. After Matula, Subtree isomorphism in O(n^(5/2)), 1978; the matching
 * here is by single augmenting paths.
 */
#ifndef PDX_PATHS_MATCH_EMBEDDING_H
#define PDX_PATHS_MATCH_EMBEDDING_H

#include "index/paths/match/motif.h"

typedef struct paths_pair {
    uint32_t node, id;   /* of the motif and of the index */
    uint32_t rank;       /* of `id` among its siblings */
    uint32_t first, end; /* the pairs of its children, by the motif's node */
    uint32_t width;      /* how many children `id` has */
    bool holds, is_matched;
} paths_pair;

/* A child of the index's node, during one matching. */
typedef struct paths_seat {
    uint32_t owner;  /* a pair, or PDX_NONE */
    uint32_t wanted; /* by the pair through which the search has reached it */
    uint32_t search; /* the last that has */
} paths_seat;

/* A node of the motif that looks for another seat, and the seat that it would give up. */
typedef struct paths_move {
    uint32_t search; /* the last that has reached it */
    uint32_t seat;
} paths_move;

/* All zeros is a valid one. */
typedef struct paths_embedding {
    PDX_VECTOR(paths_pair) pairs;
    size_t next; /* pair */
    bool is_rising;
    uint32_t child;     /* going down, the next of the motif; going up, the next one's first pair */
    uint32_t seated;    /* copies of that child */
    uint32_t free_from; /* its pairs before this one have no free seat */
    pdx_u32s children;
    PDX_VECTOR(paths_seat) seats;
    pdx_u32s movers;              /* the queue of a search, as pairs */
    PDX_VECTOR(paths_move) moves; /* by node of the motif */
    uint32_t search;
    size_t work;
} paths_embedding;

/* The motif's root fits that node. */
bool paths_embedding_begin(paths_embedding *embedding, uint32_t id, pdx_error *error);

/* PDX_FOUND if the motif lies there, and PDX_DONE if not. */
pdx_event paths_embedding_run(paths_embedding *embedding, const paths_motif *motif,
                              pdx_error *error);

/* Once it is found. */
bool paths_embedding_nodes(paths_embedding *embedding, pdx_u32s *ids, pdx_error *error);

size_t paths_embedding_bytes(const paths_embedding *embedding);
void paths_embedding_free(paths_embedding *embedding);

#endif

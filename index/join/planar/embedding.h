/* Planar embeddings, through libplanarity: Boyer and Myrvold's edge addition, in linear time. */
#ifndef PDX_JOIN_PLANAR_EMBEDDING_H
#define PDX_JOIN_PLANAR_EMBEDDING_H

#include "index/base/digraph.h"

/*
 * Each vertex's neighbours in their order around it. If the graph is not planar, its neighbours in
 * a subdivision of K5 or K3,3 instead. All zeros is an empty one.
 */
typedef struct join_embedding {
    bool is_planar;
    pdx_u32s starts, neighbours;
} join_embedding;

/* The library numbers its records with an int, and takes about so many bytes for a vertex. */
enum { JOIN_MOST_EMBEDDED = INT32_MAX / 16, JOIN_EMBEDDING_BYTES = 300 };

/* Each edge is a pdx_arc from its lower vertex to its higher. This sorts them. */
bool join_embed(join_embedding *embedding, size_t count, pdx_u64s *edges, pdx_error *error);
void join_embedding_free(join_embedding *embedding);

static inline size_t join_embedded_degree(const join_embedding *embedding, size_t vertex) {
    return embedding->starts.items[vertex + 1] - embedding->starts.items[vertex];
}

static inline const uint32_t *join_around(const join_embedding *embedding, size_t vertex) {
    return embedding->neighbours.items + embedding->starts.items[vertex];
}

#endif

/* Pieces: the form in which the explicit graph, and a planar graph's sides, take a graph. */
#ifndef PDX_JOIN_PIECES_H
#define PDX_JOIN_PIECES_H

#include "index/join/internal.h"

/*
 * A graph as pieces, in each of which reachability is a comparison. A component's entries are a
 * piece and a rank, as the tail and head of a pdx_arc, in ascending order. One component reaches
 * another exactly if it enters a piece at a rank no later than the other leaves it.
 */
enum { JOIN_ENTERS, JOIN_LEAVES };

typedef struct join_pieces {
    pdx_u64s entries[2];
    uint64_t *starts[2]; /* by component, and one more */
} join_pieces;

/* Free the result whether this succeeds or not. */
bool join_find_pieces(const join_graph *graph, join_pieces *pieces, pdx_error *error);
void join_pieces_free(join_pieces *pieces);

/* Entries in any order of the components. All zeros is an empty one. */
typedef struct join_loose_entries {
    pdx_u64s entries[2];
    pdx_u32s components[2];
} join_loose_entries;

static inline bool join_add_loose(join_loose_entries *loose, size_t role, uint32_t component,
                                  uint64_t entry, pdx_error *error) {
    return pdx_push(&loose->entries[role], entry, error) &&
           pdx_push(&loose->components[role], component, error);
}

static inline size_t join_loose_count(const join_loose_entries *loose) {
    return loose->entries[JOIN_ENTERS].count + loose->entries[JOIN_LEAVES].count;
}

void join_loose_free(join_loose_entries *loose);

#endif

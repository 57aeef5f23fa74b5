/* Pieces: the form in which the explicit graph, and a planar graph's sides, take a graph. */
#ifndef PDX_JOIN_PIECES_H
#define PDX_JOIN_PIECES_H

#include "index/join/piece_entries.h"

/* The entries, grouped by component. */
typedef struct join_pieces {
    pdx_u64s entries[2];
    uint64_t *starts[2]; /* by component, and one more */
} join_pieces;

/* Free the result whether this succeeds or not. */
bool join_find_pieces(const join_graph *graph, join_pieces *pieces, pdx_error *error);
void join_pieces_free(join_pieces *pieces);

#endif

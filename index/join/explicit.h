/* The stages of making the explicit join graph. */
#ifndef PDX_JOIN_EXPLICIT_H
#define PDX_JOIN_EXPLICIT_H

#include "index/join/parts.h"

/*
 * Vertices that share a component in every graph are a knot: a subcomponent, in section 1.1 of the
 * paper. Knots are numbered so that none reaches an earlier one in all graphs.
 */
typedef struct join_knots {
    size_t count;
    uint32_t *vertices; /* the first of each */
    uint32_t *of;       /* by vertex */
} join_knots;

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

/* Each appends arcs that connect the first vertices of the knots. */
bool join_add_steiner_graph(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                            pdx_error *error);
bool join_add_reduction(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                        pdx_error *error);

#endif

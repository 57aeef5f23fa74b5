/* The stages of making the explicit join graph. */
#ifndef PDX_JOIN_EXPLICIT_STAGES_H
#define PDX_JOIN_EXPLICIT_STAGES_H

#include "index/join/pieces.h"

/*
 * Vertices that share a component in every graph are a knot: a subcomponent, in section 1.1 of the
 * paper. Knots are numbered so that none reaches an earlier one in all graphs.
 */
typedef struct join_knots {
    size_t count;
    uint32_t *vertices; /* the first of each */
    uint32_t *of;       /* by vertex */
} join_knots;

/* Each appends arcs that connect the first vertices of the knots. */
bool join_add_steiner_graph(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                            pdx_error *error);
bool join_add_reduction(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                        pdx_error *error);

#endif

/*
 * A sequence graph along one axis. Each connected component has coordinates of its own, from 0. A
 * node starts no sooner than those before it end, so alleles share a range, as in an alignment.
 */
#ifndef PDX_CLI_DRAW_GRAPH_AXIS_H
#define PDX_CLI_DRAW_GRAPH_AXIS_H

#include "index/mem/mem.h"

typedef struct draw_axis {
    uint32_t *starts;     /* by node */
    uint32_t *components; /* by node: the first node of its component */
} draw_axis;

/* Free the axis whether this succeeds or not. */
bool draw_axis_build(draw_axis *axis, const pdx_mem *index, pdx_error *error);
void draw_axis_free(draw_axis *axis);

#endif

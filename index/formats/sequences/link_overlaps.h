/* Gives each link its overlap, so that a path through overlapping segments spells one sequence. */
#ifndef PDX_FORMATS_SEQUENCES_LINK_OVERLAPS_H
#define PDX_FORMATS_SEQUENCES_LINK_OVERLAPS_H

#include "index/formats/sequences/graph_draft.h"

/*
 * A link for which that fails is left out, with a note, and the paths through it get a cut. Under
 * strict rules it is an error.
 */
bool pdx_settle_overlaps(pdx_graph_draft *draft, pdx_error *error);

#endif

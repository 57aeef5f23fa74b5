/* The fewest vertex-disjoint paths that cover a DAG: a maximum matching of tails with heads. */
#ifndef PDX_BASE_PATH_COVER_H
#define PDX_BASE_PATH_COVER_H

#include "index/base/digraph.h"

/*
 * Sets each vertex's successor on its path, or PDX_NONE. It stops after O(m sqrt n) work, which on
 * rare graphs leaves a few paths more than the fewest.
 */
bool pdx_path_cover(const pdx_digraph *graph, uint32_t *next, pdx_error *error);

#endif

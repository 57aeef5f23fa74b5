/* A path with a jump, or through a link that was left out, spells no one sequence. */
#ifndef PDX_FORMATS_SEQUENCES_PATH_PIECES_H
#define PDX_FORMATS_SEQUENCES_PATH_PIECES_H

#include "index/formats/sequences/sequence_graph.h"

/*
 * Splits paths before some of the graph's steps, none of which is the first of its path. The pieces
 * of NAME are NAME#1, NAME#2 and so on, and each is a sequence of its own.
 */
bool pdx_split_paths(pdx_sequence_graph *graph, pdx_u64s *cuts, pdx_error *error);

#endif

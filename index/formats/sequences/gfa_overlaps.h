/* The checks that make a path through overlapping segments spell one sequence. */
#ifndef PDX_FORMATS_SEQUENCES_GFA_OVERLAPS_H
#define PDX_FORMATS_SEQUENCES_GFA_OVERLAPS_H

#include "index/formats/sequences/sequence_graph.h"

/* Checks the graph's last links, which come from `link_lines` of the file. */
bool pdx_check_overlaps(const pdx_sequence_graph *graph, const pdx_u32s *link_lines,
                        const pdx_lines *lines, pdx_error *error);

#endif

/* Makes the segments of a graph from the nodes of a GBZ that some path visits. */
#ifndef PDX_MEM_GBZ_NODES_H
#define PDX_MEM_GBZ_NODES_H

#include "index/formats/gbz/gbz.h"
#include "index/formats/sequences/sequence_graph.h"

/*
 * The graph's letters end with the labels of all nodes, from `first_letter` on. `segments` gets for
 * each node the segment that it is, or is a part of; or PDX_NONE. With `by_translation`, and if the
 * file has one, those are the segments of the GFA that it was made from.
 */
bool mem_add_gbz_nodes(pdx_sequence_graph *graph, const pdx_gbz *gbz, size_t first_letter,
                       bool by_translation, uint32_t *segments, pdx_error *error);

static inline bool mem_fail_partial_segment(pdx_span name, pdx_error *error) {
    return pdx_fail(error, PDX_BAD_INPUT,
                    "a path passes only a part of the segment '%s'; leave out --segment-names",
                    PDX_SHOW(name));
}

#endif

/*
 * Moves all haplotypes along a contig together, in one direction, and encodes the record of each
 * step. Each waits in a queue at its next node, and the order of a queue is the order of that
 * step's visits.
 *
 * A haplotype that has an inversion passes the reference there on the other strand. It jumps over
 * that part in its own sweep, and the other sweep takes it along as a guest.
 */
#ifndef PDX_MEM_VARIANTS_SWEEP_H
#define PDX_MEM_VARIANTS_SWEEP_H

#include "index/mem/variants/layout.h"

/* Appends the records of the contig's nodes, the first of which is `first_node` of the graph, and
 * the first visits of its pieces. A piece without letters gets the step PDX_NONE. */
bool mem_sweep_contig(const mem_contig *contig, const mem_layout *layout, uint32_t first_node,
                      pdx_encoded_paths *paths, pdx_error *error);

#endif

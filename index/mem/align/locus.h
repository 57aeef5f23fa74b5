/*
 * Whether two alignments of one part of a read are at the same locus, and so no rivals. They are if
 * their walks soon join, at about the same letter of the read. They also are if they lie on two
 * alleles of a bubble: neither leads to the other, and they join on both sides.
 */
#ifndef PDX_MEM_ALIGN_LOCUS_H
#define PDX_MEM_ALIGN_LOCUS_H

#include "index/mem/align/nearby.h"
#include "index/mem/align/read.h"

/* PDX_FOUND if they are, and PDX_DONE if not. `nearby` is two, for scratch. */
pdx_event mem_share_locus(const mem_graph *graph, const mem_candidate *one,
                          const mem_candidate *other, mem_nearby *nearby, int64_t *work_left,
                          pdx_error *error);

#endif

/*
 * Most segments of a GFA are named by numbers that lie close together, and most of a pangenome's
 * file is paths through them. This reads such steps without hashing, and long paths on all cores.
 */
#ifndef PDX_FORMATS_SEQUENCES_GFA_NUMBERED_STEPS_H
#define PDX_FORMATS_SEQUENCES_GFA_NUMBERED_STEPS_H

#include "index/base/memory.h"
#include "index/base/text.h"

/* All zeros is an empty table. It need not hold every segment that has a number. */
typedef struct pdx_segment_numbers {
    uint64_t first;
    pdx_u32s segments; /* by number, from `first` on; or PDX_NONE */
} pdx_segment_numbers;

/* Segments come in the order of their ids. */
bool pdx_segment_numbers_add(pdx_segment_numbers *table, pdx_span name, size_t segment,
                             pdx_error *error);

/* The segment of that name, or PDX_NONE if the table does not know. */
uint32_t pdx_segment_numbers_find(const pdx_segment_numbers *table, pdx_span name);

/*
 * Moves steps from the start of `text` to `steps`, for as long as the table knows them. They are
 * like ">12" in a walk, and otherwise like "12+,". The last step is always left in the text.
 */
bool pdx_take_numbered_steps(const pdx_segment_numbers *table, bool is_walk, pdx_span *text,
                             pdx_u32s *steps, pdx_error *error);

#endif

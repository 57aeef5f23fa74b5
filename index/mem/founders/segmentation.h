/*
 * Cuts an alignment into semi-repeat-free blocks, the longest or the tallest of which is as small
 * as it can be. Each column gets the nearest end of a block that starts there. Whether a limit can
 * be kept then takes one pass from the right, and the limit is found by bisection.
 *
 * A label with a letter that matches nothing is exempt. So are the first and the last label of each
 * row, if a row starts or ends with gaps, has such a letter, or occurs inside another: the property
 * would then need huge blocks, or be out of reach.
 */
#ifndef PDX_MEM_FOUNDERS_SEGMENTATION_H
#define PDX_MEM_FOUNDERS_SEGMENTATION_H

#include "index/mem/founders/repeats.h"
#include "index/mem/mem.h"

enum { MEM_SEGMENTATION_BYTES_PER_COLUMN = 20 };

/* `cuts` gets the first column of each block, then the number of columns. */
bool mem_segment(mem_repeats *repeats, pdx_mem_objective objective, pdx_u32s *cuts,
                 const pdx_progress *progress, pdx_error *error);

#endif

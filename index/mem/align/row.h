/* Writes an alignment as GAF has it: a path with offsets, and a CIGAR. */
#ifndef PDX_MEM_ALIGN_ROW_H
#define PDX_MEM_ALIGN_ROW_H

#include "index/base/buffer.h"
#include "index/mem/align/alignment.h"

/* Fills in all but the query, the quality and is_primary. The path and the CIGAR lie in `text`. */
bool mem_write_row(const pdx_mem *index, const mem_operations *operations, const mem_scores *scores,
                   pdx_buffer *text, pdx_mem_alignment *row, pdx_error *error);

#endif

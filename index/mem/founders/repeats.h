/*
 * How long a label must be to be semi-repeat-free: to occur in the rows only where they enter its
 * block. The rows' suffixes at a column are runs of ranks in the suffix array of all rows, and a
 * label must outgrow what its suffix shares with the two that border its run. A column costs
 * O(rows log rows).
 */
#ifndef PDX_MEM_FOUNDERS_REPEATS_H
#define PDX_MEM_FOUNDERS_REPEATS_H

#include "index/formats/sequences/alignment.h"

/* Beyond the alignment's own: a copy of its letters, and two arrays. */
enum { MEM_REPEATS_BYTES_PER_LETTER = 9 };

typedef struct mem_row {
    uint32_t begin, end; /* in the alignment's letters */
    /* At the column last measured: */
    uint32_t offset;
    uint32_t need; /* letters, which may be more than remain. One that matches nothing suffices */
} mem_row;

typedef struct mem_repeats {
    const pdx_alignment *alignment;
    mem_row *rows;
    bool has_unknown; /* some letter matches nothing */
    uint32_t *ranks, *lcp;
    uint32_t *sorted, *shared; /* scratch, by row */
} mem_repeats;

/* Free the result whether this succeeds or not. */
bool mem_repeats_build(mem_repeats *repeats, const pdx_alignment *alignment, pdx_error *error);
void mem_repeats_free(mem_repeats *repeats);

/* Measures the rows that have a letter in columns [from, to), for a block that starts at `from`. */
void mem_repeats_measure(mem_repeats *repeats, size_t from, size_t to);

#endif

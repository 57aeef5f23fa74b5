/*
 * The inner loop of alignment: Gotoh's recurrence for affine gaps, on a few letters of one node and
 * a band of the read. Column j is the state after j letters of the node. Each column starts one
 * position further into the read, so a row of cells is a diagonal, and a match stays in its row.
 *
 * Cells are unsigned and saturate at 0, which stands for "unreachable".
 */
#ifndef PDX_MEM_ALIGN_TILE_H
#define PDX_MEM_ALIGN_TILE_H

#include "index/mem/align/scores.h"

enum { MEM_TILE_LETTERS = 16, MEM_CELLS_AT_ONCE = 16 };

typedef struct mem_tile_task {
    size_t width;           /* a multiple of MEM_CELLS_AT_ONCE */
    size_t letter_count;    /* at least 1 */
    const uint8_t *letters; /* of the node, as codes */
    const uint8_t *read;    /* the code that cell 0 of column 0 takes next */
    uint16_t *columns;      /* column 0 is given, and letter_count more are filled */
    /* For each cell, its score once the node's next letter is deleted. They are given for column 0,
     * and are replaced by those of the last column. */
    uint16_t *deletions;
    const mem_scores *scores;
    int32_t peak, drop; /* a cell is live within `drop` of `peak` and of its column's highest */
} mem_tile_task;

typedef struct mem_tile_summary {
    int32_t highest; /* of the columns that were filled */
    /* Of the last column: its highest score, the first cell that has it, and the first and last
     * live cells. If none is live, those two mean nothing. */
    int32_t score, best, low, high;
} mem_tile_summary;

typedef mem_tile_summary mem_tile_filler(const mem_tile_task *task);

/* The fastest that the processor can run, or else the one that every processor can. */
mem_tile_filler *mem_tile_filler_for(bool portable);

#endif

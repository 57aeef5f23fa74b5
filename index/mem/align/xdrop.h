/*
 * Aligns a read onwards from one of its letters, to all walks that leave that letter's place, by
 * dynamic programming with an X-drop: cells that fall too far below the best are not continued.
 * After Zhang, Berman and Miller, Alignments without low-scoring regions, 1998.
 *
 * The work is cut into tiles (tile.h), which are taken in the order of their positions in the read.
 * So walks that join arrive at about the same time and share a tile, and a cycle is simply passed
 * again, at a later position. The graph needs no order and no coordinates.
 *
 * A tile costs time in proportion to the drop, whatever the error rate. Where a graph offers too
 * many walks for each letter of the read, only the best few go on.
 */
#ifndef PDX_MEM_ALIGN_XDROP_H
#define PDX_MEM_ALIGN_XDROP_H

#include "index/mem/align/alignment.h"
#include "index/mem/align/tile.h"

/* A read is given as codes, with this many on each side that may be read. Only bases match. */
enum { MEM_CODE_PAD = 64, MEM_READ_N = 4, MEM_GRAPH_N = 5 };

/* The cell of the starting letter, and the most that a drop and all that is forgiven may be. */
enum { MEM_START_SCORE = 8192, MEM_MAX_DROP = 4096, MEM_MAX_FORGIVEN = 3072 };

typedef struct mem_xdrop_task {
    const uint8_t *read; /* from the letter after the one to start from */
    int32_t length;      /* of that rest of the read */
    mem_aligned_letter start;
    int32_t drop;
    int32_t bonus;   /* for reaching the end */
    int32_t to_beat; /* only a result with a higher merit is wanted */
    int32_t enough;  /* letters, after which it may stop early if no choice of walks is open */
    bool keeps_to_haplotypes;
    bool forgives; /* the score may sink by a quarter of a match for each letter, beside the drop */
} mem_xdrop_task;

typedef struct mem_tile {
    mem_place first; /* of its letters. The first tile has none, and is at the starting letter */
    uint32_t letter_count, width;
    int32_t y;        /* of cell 0 in column 0, from the start */
    uint32_t cells;   /* where its columns are, and after them the first and last deletions */
    uint32_t sources; /* the first of its links, or PDX_NONE */
    uint8_t letters[MEM_TILE_LETTERS];
} mem_tile;

/* A tile whose last column feeds another's first. */
typedef struct mem_tile_link {
    uint32_t tile, next;
} mem_tile_link;

/* A tile that is still to be filled. */
typedef struct mem_arrival {
    mem_place first;
    mem_range visits;    /* of the haplotypes that it keeps to */
    int32_t score, best; /* the highest of its first column, and where in the read that is */
    int32_t low, high;   /* the positions of its first and last live cells */
    uint32_t sources;
} mem_arrival;

/* Set the first three fields, and leave the rest zeros. */
typedef struct mem_xdrop {
    const pdx_mem *index;
    const mem_scores *scores;
    mem_tile_filler *fill;

    mem_xdrop_task task;
    PDX_VECTOR(mem_tile) tiles;
    PDX_VECTOR(mem_tile_link) links;
    PDX_VECTOR(mem_arrival) arrivals;
    PDX_VECTOR(uint16_t) cells;
    mem_visit_ranges onward;
    int32_t peak, front; /* the highest score and position that a tile has begun with */
    int64_t credit;      /* of work, which grows as the front moves */
    uint64_t work;       /* since it was zeroed; it does not depend on pauses */
    bool stopped_early;
    /* The best end so far. Its cell has the score `merit`, less the bonus if it `reaches_end`. */
    int32_t merit;
    uint32_t best_tile; /* PDX_NONE if none beats what was asked */
    bool reaches_end;
} mem_xdrop;

bool mem_xdrop_begin(mem_xdrop *xdrop, const mem_xdrop_task *task, pdx_error *error);

/* PDX_FOUND if an end beats what was asked, and PDX_DONE if none does. */
pdx_event mem_xdrop_run(mem_xdrop *xdrop, int64_t *work_left, pdx_error *error);

size_t mem_xdrop_bytes(const mem_xdrop *xdrop);
void mem_xdrop_free(mem_xdrop *xdrop);

static inline uint16_t *mem_tile_column(const mem_xdrop *xdrop, const mem_tile *tile,
                                        size_t column) {
    return xdrop->cells.items + tile->cells + column * tile->width;
}

static inline uint16_t *mem_tile_deletions(const mem_xdrop *xdrop, const mem_tile *tile,
                                           bool is_last) {
    return mem_tile_column(xdrop, tile, tile->letter_count + 1 + is_last);
}

/* The cell of a column at a position, or 0 if that is outside the band. */
static inline int32_t mem_tile_cell(const mem_tile *tile, const uint16_t *cells, size_t column,
                                    int32_t y) {
    const uint32_t i = (uint32_t)(y - tile->y - (int32_t)column);
    return i < tile->width ? cells[i] : 0;
}

#endif

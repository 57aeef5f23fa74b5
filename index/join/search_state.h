/* The state of a search of a join index. */
#ifndef PDX_JOIN_SEARCH_STATE_H
#define PDX_JOIN_SEARCH_STATE_H

#include "index/base/bit_vector.h"
#include "index/join/internal.h"

/* A breadth-first search over components, for a side that has no sets. */
typedef struct join_walk {
    pdx_u32s queue;
    size_t next;
    size_t size;                   /* the vertices of the queue */
    uint64_t *seen;                /* a bit for each component */
    PDX_VECTOR(join_range) ranges; /* also of a set that a side does not store as they are */
} join_walk;

/* What a query knows of one graph's set. */
typedef struct join_operand {
    const join_graph *graph;
    size_t number; /* of the graph */
    const join_side *side;
    bool is_known; /* as ranges; otherwise labels test its members */
    join_ranges ranges;
    size_t size;
    /* The range, or the gap between two, that the last test met. */
    join_range last;
    bool last_held;
    join_range room[JOIN_MAX_TREE_RANGES];
    join_walk walk;
} join_operand;

enum { JOIN_RUN = 512 };

typedef enum join_stage { JOIN_BEGIN, JOIN_WALK, JOIN_REPORT, JOIN_ENDED } join_stage;

struct pdx_join_search {
    const pdx_join *index;
    size_t work;            /* since the last pause */
    join_operand *reaching; /* whose walk a paused pdx_join_reach is in */

    pdx_join_query query;
    join_stage stage;
    join_operand *outer; /* whose ranges are run through */
    join_operand *inner; /* that the range tree joins with it, or NULL */
    join_ranges ranges;  /* of the outer one, that are left */
    join_cursor cursor, bookmark;
    uint32_t *found; /* JOIN_RUN, from the first report on: a search for reach stays small */

    size_t count;
    join_operand operands[];
};

/* Sets the ranges and the size, where the operand's side is not searched. */
bool join_look_up_set(join_operand *operand, uint32_t vertex, pdx_error *error);

bool join_walk_begin(join_operand *operand, const join_side *side, uint32_t vertex,
                     pdx_error *error);

static inline bool join_walk_is_over(const join_walk *walk) {
    return walk->next == walk->queue.count;
}

static inline bool join_walk_has_seen(const join_walk *walk, uint32_t component) {
    return pdx_bits_has(walk->seen, component);
}

/* Follows the arcs of the next component, to those from `least` on. Adds to `work`. */
bool join_walk_step(join_operand *operand, uint32_t least, size_t *work, pdx_error *error);

/* Makes the operand known, from a walk that is over. */
bool join_walk_end(join_operand *operand, pdx_error *error);

#endif

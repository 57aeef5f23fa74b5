/*
 * What an st index is made of. The suffix tree is its suffix and LCP arrays. "Boundary i" is
 * between the suffixes of rank i - 1 and i, and belongs to their lowest common ancestor.
 *
 * A leaf's suffix link is the next shorter suffix, and terminators sort first. So in the post-order
 * of the suffix-link tree the leaves come first, in text order: the leaf at position p has the id
 * p + 1. Only the inner nodes need a table, and the root is the last of them.
 */
#ifndef PDX_ST_INTERNAL_H
#define PDX_ST_INTERNAL_H

#include "index/base/range_min.h"
#include "index/base/wavelet.h"
#include "index/st/st.h"

typedef struct st_inner {
    uint32_t boundary; /* its first */
    uint32_t low;      /* of its interval */
    uint32_t first_label, label_count;
} st_inner;

typedef struct st_settings {
    uint64_t is_fasta;
    uint64_t max_memory;
    uint64_t labels; /* of all nodes, stored or not */
    uint64_t has_labels;
} st_settings;

struct pdx_st {
    const st_settings *settings;
    pdx_records records;
    const uint8_t *text; /* a 0 stands for each terminator, and may be a letter of a plain text */
    size_t leaves;       /* the size of the text, and of the five arrays below */
    const uint32_t *suffixes, *ranks;
    pdx_range_min lcp;      /* by boundary; a terminator is common to no two suffixes */
    const uint32_t *owners; /* by boundary: the id of its node */
    pdx_wavelet positions;  /* of `suffixes` */
    const st_inner *inner;  /* by id - leaves - 1 */
    size_t inner_count;
    /*
     * Of the inner nodes below the root. A label is the interval of some node, and is kept as its
     * id.
     */
    const uint32_t *labels;
    size_t label_count;
};

static inline uint32_t st_root(const pdx_st *index) {
    return (uint32_t)(index->leaves + index->inner_count);
}

static inline const st_inner *st_inner_of(const pdx_st *index, uint32_t id) {
    return &index->inner[id - index->leaves - 1];
}

/* The record that holds a position. */
static inline size_t st_record_at(const pdx_st *index, size_t position) {
    size_t record = 0;
    for (size_t count = index->records.names.count; count > 1; count -= count / 2)
        record += index->records.starts[record + count / 2] <= position ? count / 2 : 0;
    return record;
}

static inline uint32_t st_low(const pdx_st *index, uint32_t id) {
    return id > index->leaves ? st_inner_of(index, id)->low
                              : index->records.starts[st_record_at(index, id - 1)] + 1;
}

/* The ranks of the suffixes that share `length` letters with the one of rank `rank`. */
static inline pdx_st_range st_ranks_around(const pdx_st *index, size_t rank, size_t length) {
    if (length == 0)
        return (pdx_st_range){0, index->leaves};
    return (pdx_st_range){pdx_range_min_previous_below(&index->lcp, rank, length),
                          pdx_range_min_next_below(&index->lcp, rank + 1, length)};
}

/* An interval as one number that sorts by its upper end. */
static inline uint64_t st_interval(uint32_t low, uint32_t id) {
    return (uint64_t)id << 32 | low;
}

/*
 * Of sorted intervals, moves those that lie in no other to the end, and returns where they start.
 */
static inline size_t st_drop_subsumed(uint64_t *intervals, size_t count) {
    size_t kept = count;
    for (uint64_t covered_from = UINT64_MAX; count-- > 0;) {
        uint64_t interval = intervals[count];
        bool outside = interval >> 32 < covered_from;
        intervals[kept - 1] = interval;
        kept -= outside;
        covered_from = outside ? (uint32_t)interval : covered_from;
    }
    return kept;
}

/* Where a node's string occurs. A leaf's range takes in its terminator. */
pdx_st_range st_string_of(const pdx_st *index, uint32_t id);

#endif

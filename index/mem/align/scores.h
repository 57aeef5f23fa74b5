/* How an alignment is scored. A gap of k letters costs gap_open + k * gap_extend. */
#ifndef PDX_MEM_ALIGN_SCORES_H
#define PDX_MEM_ALIGN_SCORES_H

#include "index/base/base.h"

typedef struct mem_scores {
    int32_t match, mismatch, gap_open, gap_extend; /* all positive */
} mem_scores;

static inline int64_t mem_lesser(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t mem_greater(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int64_t mem_gap_cost(const mem_scores *scores, size_t length) {
    return length > 0 ? scores->gap_open + scores->gap_extend * (int64_t)length : 0;
}

/* What an alignment loses by one letter that differs. */
static inline int32_t mem_substitution_cost(const mem_scores *scores) {
    return scores->match + scores->mismatch;
}

/*
 * An alignment's merit is its score, plus this for each end of the read that it reaches. So one
 * wrong letter near an end is aligned and not clipped.
 */
static inline int32_t mem_end_bonus(const mem_scores *scores) {
    return mem_substitution_cost(scores);
}

#endif

/*
 * What is known of the SMEMs of one stretch of a query, and what remains to be asked.
 *
 * A piece of a match is a match. So any SMEM that is not yet known holds one of the shortest pieces
 * of min_length or more that no known match holds. A cursor passes those pieces from left to right.
 * It passes a piece, or a known match, once that holds a core: a range for which all matches that
 * hold it have been seen. A known match that the cursor has passed is an SMEM, with all its copies.
 */
#ifndef PDX_MEM_SMEM_INTERVALS_H
#define PDX_MEM_SMEM_INTERVALS_H

#include "index/mem/search/starts.h"
#include "index/mem/search/window.h"

/* All zeros is a valid one. */
typedef struct mem_intervals {
    uint32_t query; /* in the group */
    mem_range stretch;
    uint32_t cursor;
    uint32_t settled_end; /* of the last SMEM before the cursor */
    /* The matches that lie in no other; both their ends ascend. The cursor has passed some. */
    PDX_VECTOR(mem_range) known;
    size_t passed;
    PDX_VECTOR(mem_range) cores;
    mem_range
        capped; /* a match that has more than max_hits copies, so that the rest do not matter */
    PDX_VECTOR(mem_range) crowded; /* the matches whose copies are not held */
    mem_starts copies; /* the starts of matches that were known, as a heap by position */
    size_t tidy_count; /* of the copies, when they were last tidied */
    mem_starts smems;  /* those of the SMEMs before the cursor, until the caller takes them */
} mem_intervals;

/* The next range for which all matches that hold it must be found. */
typedef struct mem_question {
    mem_range range;
    bool is_match; /* it is known, and only its copies are not */
    /* For a piece: the part of the query after the cursor that no known match touches. */
    mem_range gap;
} mem_question;

void mem_intervals_begin(mem_intervals *all, mem_range stretch);

/* Moves the cursor as far as it can go. PDX_DONE at the end of the stretch. */
pdx_event mem_intervals_ask(mem_intervals *all, const mem_context *context, mem_question *question);

/* Whether a match may be an SMEM that the cursor has not passed. */
static inline bool mem_intervals_want(const mem_intervals *all, mem_range match) {
    return match.end > all->settled_end &&
           !mem_is_strictly_inside(all->known.items, all->known.count, match);
}

/* For a match that is wanted, and starts at the cursor or after it. `ends` is as in
 * mem_longest_extension. */
bool mem_intervals_add(mem_intervals *all, mem_context *context, mem_range match,
                       const mem_place *ends, size_t count);

/* Marks a known match as capped if more than `max_hits` distinct starts of it are held. */
void mem_intervals_cap(mem_intervals *all, mem_range match, uint64_t max_hits);

/* Whether nothing more is needed for the question: its piece is held, or its copies do not matter.
 */
bool mem_intervals_answer(const mem_intervals *all, const mem_question *question);

size_t mem_intervals_bytes(const mem_intervals *all);
void mem_intervals_free(mem_intervals *all);

#endif

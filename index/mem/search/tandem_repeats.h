/*
 * In a tandem repeat there are many long matches, and comparing each in full is quadratic.
 *
 * For DNA, a long match that turns out to be periodic is followed as far as the query and the text
 * keep that period. Any later match inside both ranges compares one period, and skips the rest.
 *
 * For bytes, where an earlier match covers the query, the query equals that match's text, and text
 * against text is an LCE query. So, as in the Z algorithm, each letter is compared once.
 */
#ifndef PDX_MEM_SEARCH_TANDEM_REPEATS_H
#define PDX_MEM_SEARCH_TANDEM_REPEATS_H

#include "index/mem/search/query.h"

enum { MEM_LONG_MATCH = 8 * MEM_COMPARED_LETTERS, MEM_TANDEMS = 4 };

/* The graph's text, or that of its chains. */
typedef struct mem_text {
    const uint8_t *letters;
    size_t size;        /* in letters, with the padding */
    const pdx_lce *lce; /* NULL for DNA */
} mem_text;

/* A strand of a query from x on, against the text from a place on, for at most `limit` letters. */
typedef struct mem_comparison {
    const mem_query *query;
    bool strand;
    size_t x;
    mem_place place;
    size_t limit;
} mem_comparison;

/* A range of a packed strand and one of the text, which have the same period. */
typedef struct mem_tandem {
    const uint8_t *strand;
    size_t period;
    mem_range in_query, in_text;
} mem_tandem;

/* Of one text. All zeros is right for a new group of queries. */
typedef struct mem_tandem_repeats {
    mem_tandem tandems[MEM_TANDEMS];
    size_t tandems_found;
    size_t debt; /* letters spent on finding them, which matches must cover before the next */
    /* For bytes: the match that ends furthest in `query`, and where it starts in the text. */
    const mem_query *query;
    mem_range known;
    size_t known_at;
} mem_tandem_repeats;

size_t mem_long_match_length(mem_tandem_repeats *memory, const mem_text *text,
                             const mem_comparison *asked, int64_t *work_left);

#endif

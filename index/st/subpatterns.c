/*
 * Which of k patterns, of L letters in all, occur in which, in O((L + output) log k).
 *
 * A pattern that occurs in the text is a range of suffix ranks, and these ranges nest: they form a
 * forest in which a pattern's ancestors are its prefixes. The patterns that start at some offset of
 * another are then one path to a root. Its lower end is found through skew-binary jump pointers
 * (Myers, An applicative random-access stack, 1983), and it is followed only until it meets a path
 * already taken for the same outer pattern. So each pair is visited once.
 */
#include "index/base/sort.h"
#include "index/st/internal.h"

enum { FUEL = 512 };

/* Entry 0 stands above all roots, and fits everywhere. */
typedef struct entry {
    uint32_t first_rank, end_rank, length;
    uint32_t pattern;
    uint32_t parent, jump, depth;
    uint32_t taken_for; /* the last outer pattern that holds it, plus 1 */
} entry;

#define ABSENT UINT32_MAX

struct pdx_st_subpatterns {
    const pdx_st *index;
    const pdx_span *patterns;
    size_t count, located;
    uint32_t *positions; /* by pattern: one occurrence, or ABSENT */
    PDX_VECTOR(entry) forest;
    size_t outer, offset;
    size_t least_inner;
    pdx_u64s inners; /* of the outer pattern; sorted once all its offsets are done */
    size_t given;
    int64_t fuel;
};

pdx_st_subpatterns *pdx_st_subpatterns_open(const pdx_st *index, const pdx_span *patterns,
                                            size_t count, pdx_st_containment from,
                                            pdx_error *error) {
    if (count >= UINT32_MAX) {
        pdx_error_set(error, PDX_TOO_LARGE, "there are %u patterns or more", UINT32_MAX);
        return NULL;
    }
    pdx_st_subpatterns *search = pdx_allocate(1, sizeof *search, error);
    if (!search)
        return NULL;
    *search = (pdx_st_subpatterns){.index = index,
                                   .patterns = patterns,
                                   .count = count,
                                   .positions = pdx_allocate(count, sizeof(uint32_t), error),
                                   .outer = from.outer,
                                   .least_inner = from.inner,
                                   .fuel = FUEL};
    if (search->positions && pdx_push(&search->forest, ((entry){.end_rank = UINT32_MAX}), error))
        return search;
    pdx_st_subpatterns_close(search);
    return NULL;
}

void pdx_st_subpatterns_close(pdx_st_subpatterns *search) {
    if (!search)
        return;
    pdx_free(search->positions);
    pdx_free(search->forest.items);
    pdx_free(search->inners.items);
    pdx_free(search);
}

size_t pdx_st_subpatterns_bytes(const pdx_st_subpatterns *search) {
    return search->count * sizeof(uint32_t) + search->forest.capacity * sizeof(entry) +
           search->inners.capacity * sizeof(uint64_t);
}

/* The entry or its lowest ancestor that the suffix of `rank` starts with, within `room` letters. */
static uint32_t lowest_fit(const entry *forest, uint32_t at, size_t rank, size_t room) {
    while (forest[at].end_rank <= rank || forest[at].length > room) {
        const entry *far = &forest[forest[at].jump];
        at = far->end_rank <= rank || far->length > room ? forest[at].jump : forest[at].parent;
    }
    return at;
}

static int compare_entries(const void *a, const void *b) {
    const entry *left = a;
    const entry *right = b;
    return pdx_order((uint64_t)left->first_rank << 32 | left->length,
                     (uint64_t)right->first_rank << 32 | right->length);
}

static void link_forest(entry *forest, size_t count) {
    pdx_sort(forest + 1, count - 1, sizeof *forest, compare_entries);
    for (uint32_t at = 1; at < count; at++) {
        uint32_t parent = lowest_fit(forest, at - 1, forest[at].first_rank, SIZE_MAX);
        const entry *above = &forest[parent];
        const entry *far = &forest[above->jump];
        bool even = above->depth - far->depth == far->depth - forest[far->jump].depth;
        forest[at].parent = parent;
        forest[at].depth = above->depth + 1;
        forest[at].jump = even ? far->jump : parent;
    }
}

static bool locate_next(pdx_st_subpatterns *search, pdx_error *error) {
    enum { LOOKUP_UNITS = 8, LETTERS_PER_UNIT = 16 };
    const pdx_st *index = search->index;
    size_t pattern = search->located++;
    size_t length = search->patterns[pattern].size;
    pdx_st_range found;
    search->fuel -= LOOKUP_UNITS + (int64_t)length / LETTERS_PER_UNIT;
    search->positions[pattern] = ABSENT;
    if (pdx_st_find(index, search->patterns[pattern], &found) && found.end < index->leaves) {
        pdx_st_range ranks = st_ranks_around(index, index->ranks[found.begin], length);
        entry added = {.first_rank = (uint32_t)ranks.begin,
                       .end_rank = (uint32_t)ranks.end,
                       .length = (uint32_t)length,
                       .pattern = (uint32_t)pattern};
        search->positions[pattern] = (uint32_t)found.begin;
        if (!pdx_push(&search->forest, added, error))
            return false;
    }
    if (search->located == search->count)
        link_forest(search->forest.items, search->forest.count);
    return true;
}

/* Adds the patterns that start at the next offset of the outer one. */
static bool try_offset(pdx_st_subpatterns *search, size_t length, pdx_error *error) {
    entry *forest = search->forest.items;
    size_t offset = search->offset++;
    size_t rank = search->index->ranks[search->positions[search->outer] + offset];
    uint32_t at = 0;
    for (size_t count = search->forest.count; count > 1; count -= count / 2)
        at += forest[at + count / 2].first_rank <= rank ? (uint32_t)(count / 2) : 0;
    for (at = lowest_fit(forest, at, rank, length - offset);
         at > 0 && forest[at].taken_for != search->outer + 1; at = forest[at].parent) {
        forest[at].taken_for = (uint32_t)search->outer + 1;
        if (forest[at].pattern >= search->least_inner &&
            !pdx_push(&search->inners, forest[at].pattern, error))
            return false;
    }
    if (offset == length)
        pdx_sort_unique(search->inners.items, search->inners.count);
    return true;
}

pdx_event pdx_st_subpatterns_next(pdx_st_subpatterns *search, pdx_st_containment *pair,
                                  pdx_error *error) {
    while (search->outer < search->count) {
        if (search->fuel-- <= 0) {
            search->fuel = FUEL;
            return PDX_PAUSED;
        }
        size_t length = search->patterns[search->outer].size;
        if (search->located < search->count) {
            if (!locate_next(search, error))
                return PDX_FAILED;
        } else if (search->positions[search->outer] != ABSENT && search->offset <= length) {
            if (!try_offset(search, length, error))
                return PDX_FAILED;
        } else if (search->given < search->inners.count) {
            *pair = (pdx_st_containment){search->outer, search->inners.items[search->given++]};
            return PDX_FOUND;
        } else {
            search->outer++;
            search->offset = search->least_inner = search->given = search->inners.count = 0;
        }
    }
    return PDX_DONE;
}

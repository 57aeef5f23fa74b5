/*
 * Whether one substring occurs in another.
 *
 * Between nodes this is the paper's Algorithm 2: a binary search in the labels of one for the id of
 * the other. The searches of a batch advance together without branches, each prefetching its next
 * probe, so their cache misses overlap.
 *
 * Between any two ranges, which the paper leaves open, it takes linear space: the inner range
 * occurs in the outer exactly if one of the suffixes that start with it starts early enough in the
 * outer. That is one range-emptiness query on the suffix array, in O(log n).
 */
#include "index/st/internal.h"

enum { GROUP = 128 };

bool pdx_st_contains(const pdx_st *index, pdx_st_range outer, pdx_st_range inner) {
    enum { NEAR = 192 };
    size_t length = inner.end - inner.begin;
    if (length > outer.end - outer.begin)
        return false;
    if (length == 0 || (outer.begin <= inner.begin && inner.end <= outer.end))
        return true;
    /*
     * The nearest suffixes first, whose entries lie side by side. A rare string has no more, and a
     * frequent one mostly has one among them that is in range.
     */
    const uint32_t *lcp = index->lcp.values;
    size_t slack = outer.end - outer.begin - length;
    size_t rank = index->ranks[inner.begin];
    size_t first = rank;
    size_t last = rank;
    __builtin_prefetch(index->suffixes + rank);
    while (last - rank < NEAR && last + 1 < index->leaves && lcp[last + 1] >= length)
        if (index->suffixes[++last] - outer.begin <= slack)
            return true;
    while (rank - first < NEAR && first > 0 && lcp[first] >= length)
        if (index->suffixes[--first] - outer.begin <= slack)
            return true;
    if (last - rank < NEAR && rank - first < NEAR)
        return false;
    pdx_st_range ranks = st_ranks_around(index, rank, length);
    return pdx_wavelet_any(&index->positions, ranks.begin, ranks.end, outer.begin,
                           outer.begin + slack);
}

/* The labels among which the first that ends at `id` or later is, if any does. */
typedef struct label_search {
    const uint32_t *labels;
    uint32_t count;
    uint32_t id;
} label_search;

static void narrow_all(label_search *searches, size_t count) {
    uint8_t open[GROUP];
    size_t open_count = 0;
    for (size_t i = 0; i < count; i++) {
        open[open_count] = (uint8_t)i;
        open_count += searches[i].count > 1;
    }
    while (open_count > 0) {
        size_t still_open = 0;
        for (size_t i = 0; i < open_count; i++) {
            label_search *search = &searches[open[i]];
            uint32_t half = search->count / 2;
            search->labels += half * (search->labels[half - 1] < search->id);
            search->count -= half;
            __builtin_prefetch(search->labels + search->count / 2);
            open[still_open] = open[i];
            still_open += search->count > 1;
        }
        open_count = still_open;
    }
}

static void reach_by_labels(const pdx_st *index, const pdx_st_pair *pairs, size_t count,
                            bool *answers) {
    const uint32_t leaves = (uint32_t)index->leaves;
    const uint32_t root = st_root(index);
    const uint32_t records = (uint32_t)index->records.names.count;
    label_search searches[GROUP];
    uint8_t stored[GROUP];
    size_t stored_count = 0;
    /* The one label of a leaf, or of the root, is its own interval. */
    for (size_t i = 0; i < count; i++) {
        searches[i] = (label_search){&pairs[i].to, 1, pairs[i].from};
        stored[stored_count] = (uint8_t)i;
        stored_count += pairs[i].to > leaves && pairs[i].to < root;
    }
    for (size_t i = 0; i < stored_count; i++)
        __builtin_prefetch(st_inner_of(index, pairs[stored[i]].to));
    for (size_t i = 0; i < stored_count; i++) {
        label_search *search = &searches[stored[i]];
        const st_inner *node = st_inner_of(index, pairs[stored[i]].to);
        search->labels = index->labels + node->first_label;
        /* Labels that hold leaves come first, and there is at most one for each record. */
        search->count = (uint32_t)pdx_min(node->label_count, search->id <= leaves ? records : root);
        __builtin_prefetch(search->labels + search->count / 2);
    }
    narrow_all(searches, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t label = *searches[i].labels;
        __builtin_prefetch(st_inner_of(index, label > leaves ? label : root));
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t label = *searches[i].labels;
        answers[i] = (searches[i].id <= label) & (st_low(index, label) <= searches[i].id);
    }
}

void pdx_st_reach(const pdx_st *index, const pdx_st_pair *pairs, size_t count, bool *answers) {
    if (index->settings->has_labels) {
        for (size_t i = 0; i < count; i += GROUP)
            reach_by_labels(index, pairs + i, pdx_min(GROUP, count - i), answers + i);
        return;
    }
    for (size_t i = 0; i < count; i++)
        answers[i] = pdx_st_contains(index, st_string_of(index, pairs[i].from),
                                     st_string_of(index, pairs[i].to));
}

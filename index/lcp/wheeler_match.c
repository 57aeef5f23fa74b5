/*
 * Matching statistics on a Wheeler graph, in O(log n) time a letter at worst. After Conte,
 * Cotumaccio, Gagie, Manzini, Prezza and Sciortino, Computing matching statistics on Wheeler DFAs,
 * DCC 2023.
 *
 * A match ends at an interval of states. If none of them has the next letter, the nearest that do
 * lie on either side, and a range minimum says how much of the match each of those keeps. So the
 * match is cut in one go, not a letter at a time. It may lie strictly between the infimum and the
 * supremum of a state and start neither, which is why what it shares with both is carried along.
 */
#include "index/lcp/matching.h"

size_t lcp_first_from(const lcp_wheeler *wheeler, uint32_t letter, size_t state) {
    const uint32_t *bucket = wheeler->buckets + wheeler->first_buckets[letter - 1] +
                             (state >> wheeler->shifts[letter - 1]);
    size_t at = bucket[0];
    size_t count = bucket[1] - at;
    for (; count > 1; count -= count / 2)
        at += wheeler->transitions[at + count / 2 - 1].tail < state ? count / 2 : 0;
    return at + (count == 1 && wheeler->transitions[at].tail < state);
}

/* The longest end of the match that reaches the tail of the transition `next` or the one before. */
static uint32_t longest_kept(const pdx_lcp *index, const lcp_interval *match, uint32_t letter,
                             size_t next) {
    const lcp_wheeler *wheeler = &index->wheeler;
    size_t kept = 0;
    if (next > wheeler->buckets[wheeler->first_buckets[letter - 1]]) {
        size_t state = wheeler->transitions[next - 1].tail;
        kept = pdx_min(match->shared[0], pdx_range_min_of(&index->values, 2 * state + 2,
                                                          2 * (size_t)match->first + 1));
    }
    if (next < wheeler->buckets[wheeler->first_buckets[letter]]) {
        size_t state = wheeler->transitions[next].tail;
        kept = pdx_max(kept, pdx_min(match->shared[1],
                                     pdx_range_min_of(&index->values, 2 * (size_t)match->last + 2,
                                                      2 * state + 1)));
    }
    return (uint32_t)kept;
}

/* Keeps the last `length` letters. The interval grows over the strings that start with them. */
static void shorten(const pdx_lcp *index, lcp_interval *match, uint32_t length) {
    const pdx_range_min *values = &index->values;
    match->length = length;
    if (match->shared[0] >= length) {
        size_t first = pdx_range_min_previous_below(values, 2 * (size_t)match->first, length);
        match->first = (uint32_t)(first / 2);
        match->shared[0] = first % 2 ? values->values[first] : length;
    }
    if (match->shared[1] >= length) {
        size_t end = pdx_range_min_next_below(values, 2 * (size_t)match->last + 2, length);
        match->last = (uint32_t)((end - 1) / 2);
        match->shared[1] = end % 2 ? values->values[end] : length;
    }
}

/* What the longer match shares with a string of the transition's head. */
static uint32_t shared_beyond(const lcp_interval *match, const lcp_transition *transition,
                              size_t side) {
    bool from_the_end = transition->tail == (side ? match->last : match->first);
    size_t shared = from_the_end ? match->shared[side] : match->length;
    return (uint32_t)pdx_min(shared + 1, transition->shared[side]);
}

void lcp_interval_extend(const pdx_lcp *index, lcp_interval *match, uint32_t letter) {
    const lcp_wheeler *wheeler = &index->wheeler;
    /* So that a failure finds its values on their way. */
    __builtin_prefetch(index->values.values + 2 * (size_t)match->first);
    size_t begin = lcp_first_from(wheeler, letter, match->first);
    size_t end = lcp_first_from(wheeler, letter, (size_t)match->last + 1);
    if (begin >= end) {
        uint32_t length = longest_kept(index, match, letter, begin);
        if (length > 0)
            shorten(index, match, length);
        else
            *match = lcp_whole_interval(index);
        begin = lcp_first_from(wheeler, letter, match->first);
        end = lcp_first_from(wheeler, letter, (size_t)match->last + 1);
    }
    /* Only in a file that lies: every letter of the alphabet is on some edge. */
    if (begin >= end) {
        *match = lcp_whole_interval(index);
        return;
    }
    const lcp_transition *low = &wheeler->transitions[begin];
    const lcp_transition *high = &wheeler->transitions[end - 1];
    *match = (lcp_interval){low->head,
                            high->head,
                            match->length + 1,
                            {shared_beyond(match, low, 0), shared_beyond(match, high, 1)}};
}

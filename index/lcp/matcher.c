/* Takes a pattern a letter at a time through the way of matching that the index has. */
#include "index/base/characters.h"
#include "index/base/sort.h"
#include "index/lcp/matching.h"

enum { RUN = 256, INTERVAL_WORK = 8, FRONTIER_WORK = 16 };

struct pdx_lcp_matcher {
    const pdx_lcp *index;
    pdx_span rest; /* of the pattern */
    lcp_interval interval;
    lcp_frontier frontier;
    bool in_letter;  /* the frontier paused */
    bool owes_pause; /* the lengths before it went first */
    size_t work;
    uint32_t lengths[RUN];
};

pdx_lcp_matcher *pdx_lcp_matcher_open(const pdx_lcp *index, pdx_error *error) {
    pdx_lcp_matcher *matcher = pdx_allocate_zeroed(1, sizeof *matcher, error);
    if (matcher)
        matcher->index = index;
    return matcher;
}

void pdx_lcp_matcher_close(pdx_lcp_matcher *matcher) {
    if (matcher)
        lcp_frontier_free(&matcher->frontier);
    pdx_free(matcher);
}

size_t pdx_lcp_matcher_bytes(const pdx_lcp_matcher *matcher) {
    const lcp_frontier *frontier = &matcher->frontier;
    return sizeof *matcher +
           (frontier->before.extras.capacity + frontier->now.extras.capacity) * sizeof(uint32_t);
}

static void clear_match(pdx_lcp_matcher *matcher) {
    matcher->interval = lcp_whole_interval(matcher->index);
    lcp_frontier_clear(&matcher->frontier);
}

void pdx_lcp_match(pdx_lcp_matcher *matcher, pdx_span pattern) {
    matcher->rest = pattern;
    matcher->in_letter = false;
    clear_match(matcher);
}

/* 0 for a character that is on no edge. */
static uint32_t take_letter(pdx_lcp_matcher *matcher) {
    const pdx_lcp *index = matcher->index;
    uint32_t code = pdx_take_character(&matcher->rest);
    if (code < PDX_COUNT(index->ascii))
        return index->ascii[code];
    size_t at = pdx_lower_bound(index->alphabet, 0, index->letters, code);
    return at < index->letters && index->alphabet[at] == code ? (uint32_t)at + 1 : 0;
}

static pdx_event next_length(pdx_lcp_matcher *matcher, uint32_t *length, pdx_error *error) {
    const pdx_lcp *index = matcher->index;
    bool is_wheeler = index->settings->context_length == 0;
    if (!matcher->in_letter) {
        if (matcher->rest.size == 0)
            return PDX_DONE;
        if (pdx_pauses(&matcher->work, is_wheeler ? INTERVAL_WORK : FRONTIER_WORK))
            return PDX_PAUSED;
        uint32_t letter = take_letter(matcher);
        if (letter == 0)
            clear_match(matcher);
        else if (is_wheeler)
            lcp_interval_extend(index, &matcher->interval, letter);
        else if (!lcp_frontier_begin(index, &matcher->frontier, letter, error))
            return PDX_FAILED;
    }
    matcher->in_letter =
        !is_wheeler && !lcp_frontier_go_on(index, &matcher->frontier, &matcher->work);
    *length = is_wheeler ? matcher->interval.length : matcher->frontier.length;
    return matcher->in_letter ? PDX_PAUSED : PDX_FOUND;
}

pdx_event pdx_lcp_next_lengths(pdx_lcp_matcher *matcher, pdx_run *lengths, pdx_error *error) {
    if (matcher->owes_pause) {
        matcher->owes_pause = false;
        return PDX_PAUSED;
    }
    pdx_event event = PDX_FOUND;
    *lengths = (pdx_run){matcher->lengths, 0};
    while (lengths->count < RUN &&
           (event = next_length(matcher, &matcher->lengths[lengths->count], error)) == PDX_FOUND)
        lengths->count++;
    if (lengths->count == 0 || event == PDX_FAILED)
        return event;
    matcher->owes_pause = event == PDX_PAUSED;
    return PDX_FOUND;
}

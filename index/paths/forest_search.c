/*
 * Searches a forest. A label of the query is one backward-search step, as in the XBW transform. The
 * starts of a short path are a stored list. Those of a longer one cost O(log n) each: a
 * range-minimum search for the next node that reaches far enough, and another for its ancestor.
 */
#include "index/base/sort.h"
#include "index/paths/internal.h"

void paths_match_classes(const pdx_paths *index, const paths_match *above, paths_match *match) {
    size_t begin = index->label_classes[match->label];
    size_t end = index->label_classes[match->label + 1];
    if (above) {
        begin = pdx_lower_bound(index->class_parents, begin, end, (uint64_t)above->begin + 1);
        end = pdx_lower_bound(index->class_parents, begin, end, (uint64_t)above->end + 1);
    }
    match->begin = (uint32_t)begin;
    match->end = (uint32_t)end;
}

/* The ancestor is the last node before it in preorder that is as high. */
static uint32_t start_of(const pdx_paths *index, uint32_t end, uint32_t length) {
    uint32_t depth = index->depths.values[end] + 1 - length;
    size_t place = pdx_range_min_previous_below(&index->depths, end, (uint64_t)depth + 1);
    return index->ids ? index->ids[place] : (uint32_t)place;
}

pdx_event paths_starts_in_forest(pdx_paths_search *search, const paths_match *match, pdx_run *run,
                                 pdx_error *error) {
    enum { START_WORK = 4 };
    const pdx_paths *index = search->index;
    if (match->length <= index->settings->listed) {
        const paths_list *list = &index->lists[match->length - 1];
        return paths_give(search, list->starts + list->offsets[match->begin],
                          list->offsets[match->end] - list->offsets[match->begin], run);
    }
    if (search->stage == PATHS_BEGIN) {
        search->stage = PATHS_GATHER;
        search->cursor = index->deep_offsets[match->begin];
        search->gathered.count = 0;
    }
    for (size_t end = index->deep_offsets[match->end]; search->cursor < end; search->cursor++) {
        search->cursor = pdx_range_min_next_below(&index->deep_reach, search->cursor,
                                                  (uint64_t)~match->length + 1);
        if (search->cursor >= end)
            break;
        if (pdx_pauses(&search->work, START_WORK))
            return PDX_PAUSED;
        uint32_t node = index->deep_ends[search->cursor];
        /* A start comes before its end, so an earlier page has this one. */
        if (!index->ids && node < search->from)
            continue;
        if (!pdx_push(&search->gathered, start_of(index, node, match->length), error))
            return PDX_FAILED;
    }
    return pdx_u32s_sort_unique(&search->gathered, error)
               ? paths_give(search, search->gathered.items, search->gathered.count, run)
               : PDX_FAILED;
}

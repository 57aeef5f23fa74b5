/*
 * Matches the nodes of a query, each once, and hands its leaves to the search for the index's
 * shape.
 */
#include <assert.h>

#include "index/paths/internal.h"

pdx_paths_search *pdx_paths_search_open(const pdx_paths *index, pdx_error *error) {
    pdx_paths_search *search = pdx_allocate_zeroed(1, sizeof *search, error);
    if (search)
        search->index = index;
    return search;
}

void pdx_paths_search_close(pdx_paths_search *search) {
    if (!search)
        return;
    pdx_free(search->matches.items);
    pdx_free(search->leaves.items);
    pdx_free(search->gathered.items);
    pdx_free(search->layers.items);
    pdx_free(search->layer_ends.items);
    pdx_buffer_free(&search->verdicts);
    pdx_free(search->trials.items);
    pdx_free(search->on_path);
    pdx_free(search->candidates.items);
    pdx_free(search->kept.items);
    pdx_free(search);
}

size_t pdx_paths_search_bytes(const pdx_paths_search *search) {
    size_t words = search->leaves.capacity + search->gathered.capacity + search->layers.capacity +
                   2 * search->layer_ends.capacity + search->candidates.capacity +
                   search->kept.capacity;
    return words * sizeof(uint32_t) + search->matches.capacity * sizeof(paths_match) +
           search->verdicts.capacity + search->trials.capacity * sizeof(paths_trial) +
           (search->on_path ? search->index->nodes / 8 : 0);
}

bool pdx_paths_set_query(pdx_paths_search *search, const pdx_paths_step *steps, size_t count,
                         size_t *leaves, pdx_error *error) {
    pdx_u32s *found = &search->leaves;
    if (!pdx_reserve(&search->matches, count + 1, error) || !pdx_reserve(found, count, error))
        return false;
    search->steps = steps;
    search->matches.count = found->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (steps[i].parent != PDX_NONE && steps[i].parent >= i)
            return pdx_fail_argument(error, "the parent of node %zu must come before it", i);
        found->items[i] = (uint32_t)i;
        if (steps[i].parent != PDX_NONE)
            found->items[steps[i].parent] = PDX_NONE;
    }
    for (size_t i = 0; i < count; i++)
        if (found->items[i] != PDX_NONE)
            found->items[found->count++] = (uint32_t)i;
    *leaves = found->count;
    return true;
}

static void match_next(pdx_paths_search *search) {
    const pdx_paths_step *step = &search->steps[search->matches.count];
    assert(search->matches.items); /* pdx_paths_set_query has made room */
    const paths_match *above =
        step->parent != PDX_NONE ? &search->matches.items[step->parent] : NULL;
    paths_match match = {.label = PDX_NONE, .length = above ? above->length + 1 : 1};
    if (!above || above->label != PDX_NONE)
        match.label = pdx_name_table_find(&search->index->labels, step->label);
    if (match.label != PDX_NONE && paths_is_forest(search->index))
        paths_match_classes(search->index, above, &match);
    search->matches.items[search->matches.count++] = match;
}

void pdx_paths_seek_starts(pdx_paths_search *search, size_t leaf, uint64_t from) {
    search->leaf = search->leaves.items[leaf];
    search->from = from;
    search->stage = PATHS_BEGIN;
}

pdx_event pdx_paths_next_starts(pdx_paths_search *search, pdx_run *starts, pdx_error *error) {
    enum { MATCH_WORK = 4 };
    while (search->matches.count <= search->leaf) {
        if (pdx_pauses(&search->work, MATCH_WORK))
            return PDX_PAUSED;
        match_next(search);
    }
    if (search->stage == PATHS_ENDED || search->matches.items[search->leaf].label == PDX_NONE)
        return PDX_DONE;
    return paths_is_forest(search->index)
               ? paths_starts_in_forest(search, &search->matches.items[search->leaf], starts, error)
               : paths_next_in_digraph(search, starts, error);
}

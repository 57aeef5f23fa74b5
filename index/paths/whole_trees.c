/*
 * The trees that hold every path of a query. Leaf by leaf, the trees so far and the leaf's starts
 * take turns to skip ahead, so the work follows the shorter of the two.
 */
#include "index/base/sort.h"
#include "index/paths/internal.h"

static size_t tree_count(const pdx_paths_search *search) {
    return search->index->tree_names.count;
}

/* The first tree from `tree` on that holds all earlier leaves, or the number of trees. */
static size_t next_candidate(pdx_paths_search *search, size_t tree) {
    const pdx_u32s *candidates = &search->candidates;
    if (search->tree_leaf == 0)
        return pdx_max(tree, search->first_tree);
    search->candidate =
        pdx_lower_bound(candidates->items, search->candidate, candidates->count, tree);
    return search->candidate < candidates->count ? candidates->items[search->candidate]
                                                 : tree_count(search);
}

/* Passes the starts that lie before a tree, which spares a digraph from trying them. */
static void skip_to(pdx_paths_search *search, size_t tree) {
    pdx_run *unread = &search->unread;
    search->from = search->index->tree_starts[next_candidate(search, tree)];
    size_t passed = pdx_max(pdx_lower_bound(unread->items, 0, unread->count, search->from), 1);
    *unread = (pdx_run){unread->items + passed, unread->count - passed};
}

static void begin_leaf(pdx_paths_search *search, size_t leaf) {
    pdx_u32s before = search->candidates;
    search->candidates = search->kept;
    search->kept = before;
    search->kept.count = search->candidate = search->unread.count = 0;
    search->tree_leaf = leaf;
    if (leaf < search->leaves.count)
        pdx_paths_seek_starts(search, leaf, search->index->tree_starts[next_candidate(search, 0)]);
}

void pdx_paths_seek_trees(pdx_paths_search *search, uint64_t from) {
    search->first_tree = pdx_min(from, tree_count(search));
    begin_leaf(search, 0);
}

/* A query without paths is in every tree. */
static pdx_event next_of_all(pdx_paths_search *search, pdx_run *trees, pdx_error *error) {
    if (search->first_tree == tree_count(search))
        return PDX_DONE;
    search->kept.count = 0;
    if (!pdx_push(&search->kept, (uint32_t)search->first_tree++, error))
        return PDX_FAILED;
    *trees = (pdx_run){search->kept.items, 1};
    return PDX_FOUND;
}

pdx_event pdx_paths_next_trees(pdx_paths_search *search, pdx_run *trees, pdx_error *error) {
    enum { TREE_WORK = 2 };
    if (search->leaves.count == 0)
        return next_of_all(search, trees, error);
    while (search->tree_leaf < search->leaves.count) {
        if (pdx_pauses(&search->work, TREE_WORK))
            return PDX_PAUSED;
        pdx_event event = search->unread.count > 0
                              ? PDX_FOUND
                              : pdx_paths_next_starts(search, &search->unread, error);
        if (event == PDX_DONE) {
            begin_leaf(search, search->kept.count > 0 ? search->tree_leaf + 1 : SIZE_MAX);
            continue;
        }
        if (event != PDX_FOUND)
            return event;
        size_t tree =
            pdx_part_of(search->index->tree_starts, tree_count(search), search->unread.items[0]);
        bool holds =
            search->unread.items[0] >= search->from && next_candidate(search, tree) == tree;
        if (holds && !pdx_push(&search->kept, (uint32_t)tree, error))
            return PDX_FAILED;
        skip_to(search, tree + 1);
        if (holds && search->tree_leaf + 1 == search->leaves.count) {
            *trees = (pdx_run){&search->kept.items[search->kept.count - 1], 1};
            return PDX_FOUND;
        }
    }
    return PDX_DONE;
}

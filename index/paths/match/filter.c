#include "index/paths/match/filter.h"

enum { MOST_PATHS = 64, PATH_WORK = 4 };

void paths_filter_begin(paths_filter *filter) {
    filter->paths.count = filter->by_node.count = filter->gathered.count = filter->next = 0;
    filter->chosen = PDX_NONE;
    filter->least_cost = UINT64_MAX;
    filter->is_gathering = false;
}

/* The paths that go on from those above with one label. With none above, it begins one. */
static bool add_paths(paths_filter *filter, paths_node_paths above, uint32_t label,
                      pdx_error *error) {
    for (size_t i = 0; i < pdx_max(above.count, above.is_vague); i++) {
        const paths_match *before = above.is_vague ? NULL : &filter->paths.items[above.first + i];
        paths_match path = {label, above.is_vague ? 1 : before->length + 1, 0, 0};
        paths_match_classes(filter->search->index, before, &path);
        if (path.begin < path.end && !pdx_push(&filter->paths, path, error))
            return false;
    }
    return true;
}

/* A start that is not stored, or that must be sorted among others, costs more. */
static uint64_t cost_of(const paths_filter *filter, paths_node_paths all, size_t depth) {
    const pdx_paths *index = filter->search->index;
    uint64_t cost = 0;
    for (size_t i = 0; i < all.count; i++) {
        const paths_match *path = &filter->paths.items[all.first + i];
        const bool is_stored = path->length <= index->settings->listed;
        const uint32_t *offsets =
            is_stored ? index->lists[path->length - 1].offsets : index->deep_offsets;
        const bool is_ready = all.count == 1 && path->length == depth + 1;
        cost += (uint64_t)(offsets[path->end] - offsets[path->begin]) * (!is_stored ? 4
                                                                         : is_ready ? 2
                                                                                    : 3);
    }
    return cost;
}

static bool add_node(paths_filter *filter, const paths_motif *motif, pdx_error *error) {
    const paths_motif_node *node = &motif->nodes.items[filter->next];
    const paths_word label = node->label;
    paths_node_paths above = node->parent != PDX_NONE ? filter->by_node.items[node->parent]
                                                      : (paths_node_paths){.is_vague = true};
    above.is_vague |= (uint64_t)above.count * label.count > MOST_PATHS;
    above.count = above.is_vague ? 0 : above.count;
    paths_node_paths own = {(uint32_t)filter->paths.count, 0,
                            !node->is_needed || label.count > MOST_PATHS};
    if (!own.is_vague && label.count == 1 && !add_paths(filter, above, label.first, error))
        return false;
    for (uint32_t id = 0; !own.is_vague && label.count > 1 && id < motif->index->labels.list.count;
         id++)
        if (paths_word_holds(motif, label, id) && !add_paths(filter, above, id, error))
            return false;
    own.count = (uint32_t)filter->paths.count - own.first;
    const uint64_t cost = node->is_needed && node->linkage.count == 0 ? 0
                          : own.is_vague                              ? UINT64_MAX
                                         : cost_of(filter, own, node->depth);
    if (cost < filter->least_cost) {
        filter->least_cost = cost;
        filter->chosen = (uint32_t)filter->next;
    }
    return pdx_push(&filter->by_node, own, error);
}

/* The motif's root lies so many levels above each start. */
static bool gather(paths_filter *filter, pdx_run starts, size_t levels, pdx_error *error) {
    const pdx_range_min *depths = &filter->search->index->depths;
    if (!pdx_reserve(&filter->gathered, filter->gathered.count + starts.count, error))
        return false;
    for (size_t i = 0; i < starts.count; i++) {
        const uint32_t start = starts.items[i];
        if (levels == 0)
            filter->gathered.items[filter->gathered.count++] = start;
        else if (depths->values[start] >= levels)
            filter->gathered.items[filter->gathered.count++] =
                (uint32_t)pdx_range_min_previous_below(depths, start,
                                                       depths->values[start] - levels + 1);
    }
    return true;
}

static pdx_event gather_starts(paths_filter *filter, const paths_motif *motif, pdx_error *error) {
    const paths_node_paths all = filter->by_node.items[filter->chosen];
    pdx_paths_search *search = filter->search;
    for (; filter->next < all.count; filter->next++, search->stage = PATHS_BEGIN) {
        const paths_match *path = &filter->paths.items[all.first + filter->next];
        const size_t levels = motif->nodes.items[filter->chosen].depth + 1 - path->length;
        pdx_run starts = {0};
        const pdx_event event = paths_starts_in_forest(search, path, &starts, error);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event;
        filter->candidates = starts;
        if (event == PDX_FOUND && all.count == 1 && levels == 0)
            return PDX_DONE;
        if (!gather(filter, starts, levels, error))
            return PDX_FAILED;
    }
    if (!pdx_u32s_sort_unique(&filter->gathered, error))
        return PDX_FAILED;
    filter->candidates = (pdx_run){filter->gathered.items, filter->gathered.count};
    return PDX_DONE;
}

pdx_event paths_filter_run(paths_filter *filter, const paths_motif *motif, pdx_error *error) {
    for (; !filter->is_gathering && filter->next < motif->nodes.count && filter->least_cost > 0;
         filter->next++) {
        if (pdx_pauses(&filter->search->work, PATH_WORK))
            return PDX_PAUSED;
        if (!add_node(filter, motif, error))
            return PDX_FAILED;
    }
    if (filter->chosen == PDX_NONE || filter->least_cost == 0) {
        filter->candidates = (pdx_run){NULL, filter->least_cost == 0 ? 0 : motif->index->nodes};
        return PDX_DONE;
    }
    if (!filter->is_gathering) {
        filter->is_gathering = true;
        filter->next = 0;
        filter->search->stage = PATHS_BEGIN;
    }
    return gather_starts(filter, motif, error);
}

size_t paths_filter_bytes(const paths_filter *filter) {
    return pdx_paths_search_bytes(filter->search) + pdx_vector_bytes(&filter->paths) +
           pdx_vector_bytes(&filter->by_node) + pdx_vector_bytes(&filter->gathered);
}

void paths_filter_free(paths_filter *filter) {
    pdx_paths_search_close(filter->search);
    pdx_free(filter->paths.items);
    pdx_free(filter->by_node.items);
    pdx_free(filter->gathered.items);
}

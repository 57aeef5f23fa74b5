/*
 * Searches a digraph. Sets of nodes are carried from the leaf's label back to the root's, in O(Lm)
 * for L labels. That finds walks, and a walk is simple in a DAG, or if its labels differ. Otherwise
 * the problem is NP-complete, and each start is tried by backtracking inside those sets. What
 * follows the step into a strongly connected component does not depend on the way there, so it is
 * tried once.
 */
#include "index/base/bit_vector.h"
#include "index/base/sort.h"
#include "index/paths/internal.h"

enum { UNTRIED, LEADS_ON, DEAD_END };

static size_t layer_begin(const pdx_paths_search *search, size_t layer) {
    return layer > 0 ? search->layer_ends.items[layer - 1] : 0;
}

/* Sets `may_repeat`. It is hopeless if the path needs a label more often than the graph has it. */
static bool count_labels(pdx_paths_search *search, bool *hopeless, pdx_error *error) {
    pdx_u32s *labels = &search->gathered;
    size_t length = search->matches.items[search->leaf].length;
    if (!pdx_reserve(labels, 2 * length, error))
        return false;
    for (size_t step = search->leaf, i = 0; i < length; step = search->steps[step].parent)
        labels->items[i++] = search->matches.items[step].label;
    pdx_sort_u32(labels->items, length, labels->items + length);
    for (size_t i = 1, times = 1; i < length; i++) {
        times = labels->items[i] == labels->items[i - 1] ? times + 1 : 1;
        search->may_repeat |= times > 1;
        *hopeless |= times > pdx_degree(&search->index->labelled, labels->items[i]);
    }
    search->work += length;
    return true;
}

static bool add_layer(pdx_paths_search *search, const uint32_t *nodes, size_t count,
                      pdx_error *error) {
    pdx_u32s *layers = &search->layers;
    if (!search->may_repeat)
        layers->count = search->layer_ends.count = 0;
    if (!pdx_reserve(layers, layers->count + count + 1, error))
        return false;
    search->cursor = layers->count;
    for (size_t i = 0; i < count; i++)
        layers->items[layers->count++] = nodes[i];
    search->gathered.count = 0;
    search->work += count / 8;
    return pdx_push(&search->layer_ends, layers->count, error);
}

/* Leaves the path empty, as the next search needs it. */
static void drop_trials(pdx_paths_search *search) {
    for (; search->trials.count > 0; search->trials.count--)
        search->on_path[search->layers.items[search->trials.items[search->trials.count - 1].entry] /
                        64] = 0;
}

static bool begin(pdx_paths_search *search, pdx_error *error) {
    const pdx_paths *index = search->index;
    uint32_t label = search->matches.items[search->leaf].label;
    bool hopeless = false;
    drop_trials(search);
    search->stage = PATHS_GATHER;
    search->step = search->leaf;
    search->may_repeat = false;
    search->layers.count = search->layer_ends.count = 0;
    return (index->settings->shape != PATHS_CYCLIC || count_labels(search, &hopeless, error)) &&
           add_layer(search, pdx_heads(&index->labelled, label),
                     hopeless ? 0 : pdx_degree(&index->labelled, label), error);
}

/* Done once the last layer is the root's, or is empty. */
static pdx_event carry_back(pdx_paths_search *search, pdx_error *error) {
    const pdx_paths *index = search->index;
    for (uint32_t above; (above = search->steps[search->step].parent) != PDX_NONE;
         search->step = above) {
        uint32_t label = search->matches.items[above].label;
        for (; search->cursor < search->layers.count; search->cursor++) {
            uint32_t node = search->layers.items[search->cursor];
            const uint32_t *tails = pdx_heads(&index->inward, node);
            size_t count = pdx_degree(&index->inward, node);
            if (pdx_pauses(&search->work, 1 + count))
                return PDX_PAUSED;
            for (size_t i = 0; i < count; i++)
                if (index->node_labels[tails[i]] == label &&
                    !pdx_push(&search->gathered, tails[i], error))
                    return PDX_FAILED;
        }
        if (!pdx_u32s_sort_unique(&search->gathered, error) ||
            !add_layer(search, search->gathered.items, search->gathered.count, error))
            return PDX_FAILED;
        if (search->cursor == search->layers.count)
            break;
    }
    return PDX_DONE;
}

static bool begin_backtracking(pdx_paths_search *search, pdx_error *error) {
    search->stage = PATHS_BACKTRACK;
    search->cursor =
        pdx_lower_bound(search->layers.items, search->cursor, search->layers.count, search->from);
    search->verdicts.size = 0;
    if (!pdx_buffer_reserve(&search->verdicts, search->layers.count))
        return pdx_buffer_ok(&search->verdicts, error);
    memset(search->verdicts.data, UNTRIED, search->layers.count);
    if (!search->on_path)
        search->on_path =
            pdx_allocate_zeroed(search->index->nodes / 64 + 1, sizeof(uint64_t), error);
    return search->on_path && pdx_reserve(&search->trials, search->layer_ends.count, error);
}

static uint32_t node_at(const pdx_paths_search *search, size_t trial) {
    return search->layers.items[search->trials.items[trial].entry];
}

static void flip(pdx_paths_search *search, uint32_t node) {
    search->on_path[node / 64] ^= UINT64_C(1) << (node % 64);
}

static void push_trial(pdx_paths_search *search, size_t entry) {
    uint32_t node = search->layers.items[entry];
    search->trials.items[search->trials.count++] =
        (paths_trial){entry, search->index->outward.starts[node]};
    flip(search, node);
}

static void pop_trial(pdx_paths_search *search, char verdict) {
    const uint32_t *components = search->index->components;
    size_t last = --search->trials.count;
    flip(search, node_at(search, last));
    if (last > 0 && components[node_at(search, last)] != components[node_at(search, last - 1)])
        search->verdicts.data[search->trials.items[last].entry] = verdict;
}

/* Tries one arc, or steps back. True once the path is known to go on to the leaf. */
static bool advance(pdx_paths_search *search) {
    const pdx_paths *index = search->index;
    paths_trial *trial = &search->trials.items[search->trials.count - 1];
    uint32_t node = search->layers.items[trial->entry];
    if (trial->arc == index->outward.starts[node + 1]) {
        pop_trial(search, DEAD_END);
        return false;
    }
    uint32_t head = index->outward.heads[trial->arc++];
    size_t layer = search->layer_ends.count - 1 - search->trials.count;
    size_t end = search->layer_ends.items[layer];
    size_t entry = pdx_lower_bound(search->layers.items, layer_begin(search, layer), end, head);
    if (entry == end || search->layers.items[entry] != head || pdx_bits_has(search->on_path, head))
        return false;
    /* A dead end without any nodes to avoid is one with them too. */
    char verdict = search->verdicts.data[entry];
    if (layer == 0 || (verdict == LEADS_ON && index->components[head] != index->components[node]))
        return true;
    if (verdict != DEAD_END)
        push_trial(search, entry);
    return false;
}

static pdx_event backtrack(pdx_paths_search *search, pdx_run *run) {
    while (search->trials.count > 0 || search->cursor < search->layers.count) {
        if (pdx_pauses(&search->work, 1))
            return PDX_PAUSED;
        if (search->trials.count == 0 && search->layers.items[search->cursor++] < search->from)
            continue;
        if (search->trials.count == 0)
            push_trial(search, search->cursor - 1);
        if (!advance(search))
            continue;
        while (search->trials.count > 0)
            pop_trial(search, LEADS_ON);
        *run = (pdx_run){&search->layers.items[search->cursor - 1], 1};
        return PDX_FOUND;
    }
    return PDX_DONE;
}

pdx_event paths_next_in_digraph(pdx_paths_search *search, pdx_run *run, pdx_error *error) {
    if (search->stage == PATHS_BEGIN && !begin(search, error))
        return PDX_FAILED;
    if (search->stage == PATHS_GATHER) {
        pdx_event event = carry_back(search, error);
        if (event != PDX_DONE)
            return event;
        if (!search->may_repeat)
            return paths_give(search, search->layers.items, search->layers.count, run);
        if (!begin_backtracking(search, error))
            return PDX_FAILED;
    }
    return backtrack(search, run);
}

/*
 * Opens a search, walks the sides that have no sets, and answers whether one vertex reaches
 * another.
 */
#include "index/join/search_state.h"

#include "index/base/sort.h"

pdx_join_search *pdx_join_search_open(const pdx_join *index, uint64_t graphs, pdx_error *error) {
    size_t total = index->names.count;
    size_t count = (size_t)__builtin_popcountll(graphs);
    size_t last = count > 0 ? 63 - (size_t)__builtin_clzll(graphs) : total;
    if (last >= total) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "there is no graph %zu; they are from 0 to %zu",
                      last, total - 1);
        return NULL;
    }
    /* One is opened for each request, and malloc has a cache that calloc lacks. */
    pdx_join_search *search = pdx_allocate(1, sizeof *search + count * sizeof(join_operand), error);
    if (!search)
        return NULL;
    *search = (pdx_join_search){.index = index};
    for (size_t g = 0; g < total; g++) {
        if (!(graphs >> g & 1))
            continue;
        search->operands[search->count++] = (join_operand){.graph = &index->graphs[g], .number = g};
    }
    return search;
}

void pdx_join_search_close(pdx_join_search *search) {
    for (size_t i = 0; search && i < search->count; i++) {
        pdx_free(search->operands[i].walk.queue.items);
        pdx_free(search->operands[i].walk.seen);
        pdx_free(search->operands[i].walk.ranges.items);
    }
    if (search)
        pdx_free(search->found);
    pdx_free(search);
}

size_t pdx_join_search_bytes(const pdx_join_search *search) {
    size_t bytes = 0;
    for (size_t i = 0; i < search->count; i++) {
        const join_walk *walk = &search->operands[i].walk;
        bytes += walk->queue.capacity * sizeof(uint32_t) +
                 walk->ranges.capacity * sizeof(join_range) +
                 (walk->seen ? join_vertex_count(search->index) / 8 : 0);
    }
    return bytes;
}

static bool visit(join_operand *operand, uint32_t component, pdx_error *error) {
    join_walk *walk = &operand->walk;
    if (!pdx_push(&walk->queue, component, error))
        return false;
    pdx_bits_set(walk->seen, component);
    walk->size += join_width(operand->graph, component);
    return true;
}

bool join_walk_begin(join_operand *operand, const join_side *side, uint32_t vertex,
                     pdx_error *error) {
    join_walk *walk = &operand->walk;
    if (!walk->seen &&
        !(walk->seen = pdx_allocate_zeroed(side->arcs.count / 64 + 1, sizeof *walk->seen, error)))
        return false;
    for (size_t i = 0; i < walk->queue.count; i++)
        walk->seen[walk->queue.items[i] / 64] = 0;
    walk->queue.count = walk->next = walk->size = 0;
    operand->side = side;
    return visit(operand, operand->graph->components[vertex], error);
}

bool join_walk_step(join_operand *operand, uint32_t least, size_t *work, pdx_error *error) {
    join_walk *walk = &operand->walk;
    const pdx_digraph *arcs = &operand->side->arcs;
    uint32_t component = walk->queue.items[walk->next++];
    *work += pdx_degree(arcs, component);
    for (size_t i = arcs->starts[component]; i < arcs->starts[component + 1]; i++)
        if (arcs->heads[i] >= least && !join_walk_has_seen(walk, arcs->heads[i]) &&
            !visit(operand, arcs->heads[i], error))
            return false;
    return true;
}

bool join_walk_end(join_operand *operand, pdx_error *error) {
    join_walk *walk = &operand->walk;
    const uint32_t *starts = operand->graph->component_starts;
    if (!pdx_u32s_sort_unique(&walk->queue, error) ||
        !pdx_reserve(&walk->ranges, walk->queue.count, error))
        return false;
    join_range *ranges = walk->ranges.items;
    size_t count = 0;
    for (size_t i = 0; i < walk->queue.count; i++) {
        uint32_t component = walk->queue.items[i];
        if (count == 0 || ranges[count - 1].end != starts[component])
            ranges[count++].begin = starts[component];
        ranges[count - 1].end = starts[component + 1];
    }
    operand->ranges = (join_ranges){ranges, count};
    operand->size = walk->size;
    operand->is_known = true;
    return true;
}

/* Backwards, and no further than the topological order allows. */
static pdx_event reach_by_walking(pdx_join_search *search, join_operand *operand, uint32_t from,
                                  uint32_t to, pdx_error *error) {
    uint32_t wanted = operand->graph->components[from];
    if (search->reaching != operand &&
        !join_walk_begin(operand, &operand->graph->sides[PDX_JOIN_PREDECESSORS], to, error))
        return PDX_FAILED;
    search->reaching = NULL;
    while (!join_walk_has_seen(&operand->walk, wanted)) {
        if (join_walk_is_over(&operand->walk))
            return PDX_DONE;
        if (pdx_pauses(&search->work, 1)) {
            search->reaching = operand;
            return PDX_PAUSED;
        }
        if (!join_walk_step(operand, wanted, &search->work, error))
            return PDX_FAILED;
    }
    return PDX_FOUND;
}

static pdx_event reach_in(pdx_join_search *search, join_operand *operand, uint32_t from,
                          uint32_t to, pdx_error *error) {
    const join_graph *graph = operand->graph;
    if (graph->labels)
        return join_labels_reach(graph, graph->components[from], graph->components[to]) ? PDX_FOUND
                                                                                        : PDX_DONE;
    const join_side *before = &graph->sides[PDX_JOIN_PREDECESSORS];
    const join_side *after = &graph->sides[PDX_JOIN_SUCCESSORS];
    if (join_is_searched(before) && join_is_searched(after))
        return reach_by_walking(search, operand, from, to, error);
    /* In an out-tree, the successors are one range. */
    bool holds = join_is_searched(before) ||
                         (graph->settings->shape == JOIN_OUT_TREE && !join_is_searched(after))
                     ? join_set_holds(after, from, to)
                     : join_set_holds(before, to, from);
    return holds ? PDX_FOUND : PDX_DONE;
}

pdx_event pdx_join_reach(pdx_join_search *search, uint32_t from, uint32_t to, pdx_error *error) {
    join_operand *end = search->operands + search->count;
    for (const join_operand *operand = search->operands; operand < end; operand++)
        if (operand->graph->components[from] > operand->graph->components[to])
            return PDX_DONE;
    pdx_event event = PDX_FOUND;
    for (join_operand *operand = search->reaching ? search->reaching : search->operands;
         operand < end && event == PDX_FOUND; operand++)
        event = reach_in(search, operand, from, to, error);
    return event;
}

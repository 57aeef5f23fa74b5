#include "index/mem/align/nearby.h"

#include "index/base/digraph.h"

static uint32_t *slot_of(const mem_nearby *nearby, uint32_t step) {
    const size_t mask = nearby->slots.count - 1;
    size_t slot = step * UINT64_C(0x9e3779b97f4a7c15) >> 32 & mask;
    while (nearby->slots.items[slot] != PDX_NONE &&
           nearby->steps.items[nearby->slots.items[slot]].entry.step != step)
        slot = (slot + 1) & mask;
    return &nearby->slots.items[slot];
}

const mem_nearby_step *mem_nearby_find(const mem_nearby *nearby, uint32_t step) {
    const uint32_t found = *slot_of(nearby, step);
    return found == PDX_NONE ? NULL : &nearby->steps.items[found];
}

/* The letters are on the nodes, so the first walk to reach a step is a shortest. */
static bool reach(mem_nearby *nearby, mem_nearby_step step, pdx_error *error) {
    uint32_t *slot = slot_of(nearby, step.entry.step);
    if (*slot != PDX_NONE)
        return true;
    if (!pdx_push(&nearby->steps, step, error))
        return false;
    *slot = (uint32_t)nearby->steps.count - 1;
    return mem_frontier_push(&nearby->frontier, pdx_min((size_t)step.distance, UINT32_MAX), *slot,
                             error);
}

bool mem_nearby_search(mem_nearby *nearby, const mem_graph *graph, mem_place origin,
                       mem_nearby_limits limits, pdx_error *error) {
    nearby->steps.count = nearby->frontier.count = 0;
    if (!pdx_reserve(&nearby->slots, 2 * limits.most, error))
        return false;
    nearby->slots.count = 2 * limits.most;
    memset(nearby->slots.items, UINT8_MAX, nearby->slots.count * sizeof *nearby->slots.items);
    bool ok = reach(
        nearby, (mem_nearby_step){origin, PDX_NONE, (int64_t)mem_room(graph, origin) - 1}, error);
    while (ok && nearby->frontier.count > 0 && nearby->steps.count < limits.most) {
        const uint32_t number = pdx_arc_head(mem_frontier_pop(&nearby->frontier));
        const mem_nearby_step from = nearby->steps.items[number];
        if ((size_t)from.distance > limits.distance && nearby->steps.count >= limits.least)
            break;
        const mem_edges edges = mem_edges_of(graph, from.entry.step);
        for (size_t edge = 0; ok && edge < edges.count && nearby->steps.count < limits.most;
             edge++) {
            const mem_place entry = mem_entry_place(graph, &edges, edge);
            ok = reach(
                nearby,
                (mem_nearby_step){entry, number, from.distance + (int64_t)mem_room(graph, entry)},
                error);
        }
    }
    return ok;
}

size_t mem_nearby_bytes(const mem_nearby *nearby) {
    return pdx_vector_bytes(&nearby->steps) + pdx_vector_bytes(&nearby->slots) +
           pdx_vector_bytes(&nearby->frontier);
}

void mem_nearby_free(mem_nearby *nearby) {
    pdx_free(nearby->steps.items);
    pdx_free(nearby->slots.items);
    pdx_free(nearby->frontier.items);
}

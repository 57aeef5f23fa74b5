#include "index/mem/haplotypes/step_order.h"

#include "index/base/digraph.h"
#include "index/base/sort.h"

/* Smaller ranges are taken together. */
enum { FEWEST_STEPS = 1 << 16 };

/* Paths go both ways, so a range that no edge leaves upwards has no edge into it from above either.
 */
static bool list_arcs(mem_range *steps, const pdx_encoded_paths *paths, size_t all, pdx_u64s *arcs,
                      pdx_error *error) {
    steps->end = (uint32_t)pdx_min(steps->begin + (size_t)FEWEST_STEPS, all);
    for (uint32_t step = steps->begin; step < steps->end; step++) {
        mem_record record = mem_encoded_record(paths, step);
        for (size_t edge = 0; edge < record.edges; edge++) {
            const uint32_t head = mem_record_take_edge(&record, all).step;
            if (head == PDX_NONE)
                continue;
            if (head < steps->begin)
                return mem_fail_one_way(error);
            steps->end = (uint32_t)pdx_max(steps->end, (head | 1) + 1);
            if (!pdx_push(arcs, pdx_arc(step - steps->begin, head - steps->begin), error))
                return false;
        }
    }
    return true;
}

static bool sort_steps(mem_step_order *part, const pdx_digraph *graph, pdx_error *error) {
    const size_t count = graph->count;
    size_t components = 0;
    if (!pdx_digraph_components(graph, part->turns, &components, error))
        return false;
    uint32_t *by_number = pdx_allocate(count, sizeof *by_number, error);
    uint32_t *starts = pdx_allocate(components + 1, sizeof *starts, error);
    const bool ok = by_number && starts;
    for (uint32_t i = 0; ok && i < count; i++)
        by_number[i % 2 ? count - 1 - i / 2 : i / 2] = i;
    if (ok)
        pdx_sort_by_key(by_number, count, part->turns, components, part->order, starts);
    for (uint32_t turn = 0; ok && turn < count; turn++)
        part->turns[part->order[turn]] = turn;
    pdx_free(by_number);
    pdx_free(starts);
    return ok;
}

bool mem_step_order_next(mem_step_order *part, const pdx_encoded_paths *paths, size_t all,
                         pdx_error *error) {
    pdx_u64s arcs = {0};
    pdx_digraph graph = {0};
    mem_step_order_free(part);
    *part = (mem_step_order){.steps.begin = part->steps.end};
    bool ok = list_arcs(&part->steps, paths, all, &arcs, error);
    const size_t count = part->steps.end - part->steps.begin;
    ok = ok && pdx_digraph_build(&graph, count, arcs.items, arcs.count, error);
    pdx_free(arcs.items);
    ok = ok && (part->order = pdx_allocate(count, sizeof *part->order, error)) &&
         (part->turns = pdx_allocate(count, sizeof *part->turns, error)) &&
         sort_steps(part, &graph, error);
    pdx_digraph_free(&graph);
    return ok;
}

void mem_step_order_free(mem_step_order *part) {
    pdx_free(part->order);
    pdx_free(part->turns);
}

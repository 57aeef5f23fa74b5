/* What the decompositions share in making a side. */
#include "index/join/build_stages.h"

bool join_layout_begin(join_layout *layout, const join_graph *graph, pdx_join_direction direction,
                       size_t room, pdx_error *error) {
    size_t count = graph->settings->components;
    *layout = (join_layout){.graph = graph,
                            .direction = direction,
                            .count = count,
                            .room = room,
                            .starts = pdx_allocate_zeroed(count, sizeof(uint32_t), error),
                            .sets = pdx_allocate_zeroed(count, sizeof(join_set), error)};
    return layout->starts && layout->sets;
}

void join_layout_free(join_layout *layout) {
    pdx_free(layout->starts);
    pdx_free(layout->sets);
}

bool join_share_sets(const join_attempt *attempt, const join_set *by_component, join_side *side,
                     pdx_error *error) {
    join_set *sets = pdx_allocate(attempt->names->count, sizeof *sets, error);
    for (size_t v = 0; sets && v < attempt->names->count; v++)
        sets[v] = by_component[attempt->graph->components[v]];
    return (side->sets = sets) != NULL;
}

void join_side_clear(join_side *side) {
    pdx_free(side->order);
    pdx_free(side->places);
    pdx_free(side->sets);
    pdx_free(side->ranges.items);
    pdx_free(side->place_starts);
    pdx_free(side->points);
    pdx_free(side->tops);
    pdx_free(side->local_starts);
    *side = (join_side){.arcs = side->arcs};
}

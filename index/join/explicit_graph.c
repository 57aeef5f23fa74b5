/* The explicit join graph: a cycle through each knot, and arcs between the knots. */
#include "index/join/explicit_stages.h"

#include "index/base/sort.h"

static bool are_tied(const pdx_join *index, uint32_t a, uint32_t b) {
    for (size_t g = 0; g < index->names.count; g++)
        if (index->graphs[g].components[a] != index->graphs[g].components[b])
            return false;
    return true;
}

/* Sorts the vertices by their components, graph by graph. `room` has 3n + 1 numbers. */
static const uint32_t *sort_vertices(const pdx_join *index, uint32_t *room) {
    size_t count = join_vertex_count(index);
    const uint32_t *sorted = NULL;
    for (size_t g = index->names.count; g-- > 0; sorted = room + g % 2 * count)
        pdx_sort_by_key(sorted, count, index->graphs[g].components,
                        index->graphs[g].settings->components, room + g % 2 * count,
                        room + 2 * count);
    return room;
}

static bool tie_knots(const pdx_join *index, const uint32_t *sorted, join_knots *knots,
                      pdx_u64s *arcs, pdx_error *error) {
    size_t count = join_vertex_count(index);
    for (size_t i = 0, first = 0; i < count; i++) {
        bool ends = i + 1 == count || !are_tied(index, sorted[i], sorted[i + 1]);
        knots->vertices[knots->count] = sorted[first];
        knots->of[sorted[i]] = (uint32_t)knots->count;
        if ((!ends || i > first) &&
            !pdx_push(arcs, pdx_arc(sorted[i], sorted[ends ? first : i + 1]), error))
            return false;
        knots->count += ends;
        first = ends ? i + 1 : first;
    }
    return true;
}

/* With one graph, the knots are its components. */
static bool add_components(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                           pdx_error *error) {
    const pdx_digraph *outward = &index->graphs[0].sides[PDX_JOIN_SUCCESSORS].arcs;
    for (size_t c = 0; c < outward->count; c++)
        for (size_t i = outward->starts[c]; i < outward->starts[c + 1]; i++)
            if (!pdx_push(arcs, pdx_arc(knots->vertices[c], knots->vertices[outward->heads[i]]),
                          error))
                return false;
    return true;
}

bool pdx_join_graph(const pdx_join *index, bool steiner, pdx_u64s *arcs, pdx_error *error) {
    size_t count = join_vertex_count(index);
    uint32_t *room = pdx_allocate_zeroed(5 * count + 1, sizeof *room, error);
    if (!room)
        return false;
    join_knots knots = {.vertices = room + 3 * count + 1, .of = room + 4 * count + 1};
    bool ok = tie_knots(index, sort_vertices(index, room), &knots, arcs, error);
    if (!steiner)
        ok = ok && join_add_reduction(index, &knots, arcs, error);
    else
        ok = ok && (index->names.count > 1 ? join_add_steiner_graph : add_components)(index, &knots,
                                                                                      arcs, error);
    arcs->count = pdx_sort_unique(arcs->items, arcs->count);
    pdx_free(room);
    return ok;
}

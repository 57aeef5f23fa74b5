/* Writes the sections of a join index, and opens them again. */
#include <stdio.h>

#include "index/base/sort.h"
#include "index/join/build_stages.h"

/* The name of a section. `graph` is a number or "pair", and `direction` may be NEITHER. */
enum { NEITHER = 2, PAIR = PDX_JOIN_MAX_GRAPHS };

typedef struct section {
    char name[48];
} section;

static section section_of(size_t graph, size_t direction, const char *part) {
    static const char *const sides[] = {"before.", "after.", ""};
    section made;
    if (graph == PAIR)
        snprintf(made.name, sizeof made.name, "pair.%s%s", sides[direction], part);
    else
        snprintf(made.name, sizeof made.name, "%zu.%s%s", graph, sides[direction], part);
    return made;
}

/* These use the `g`, `d`, `writer` or `store`, and `error` around them. */
#define NAME(part) (section_of(g, d, (part)).name)
#define PUT(part, items, count) pdx_writer_add_array(writer, NAME(part), (items), (count), error)
#define GET(part, target, count) pdx_store_get_sized(store, NAME(part), (target), (count), error)
#define REQUIRE(sound, part) pdx_store_require((sound), NAME(part), error)

static bool write_side(const pdx_join *index, size_t g, size_t d, pdx_writer *writer,
                       pdx_error *error) {
    const join_graph *graph = &index->graphs[g];
    const join_side *side = &graph->sides[d];
    size_t count = join_vertex_count(index);
    if (join_is_special(side->method))
        pdx_writer_need_version(writer, 2);
    return pdx_writer_add_digraph(writer, NAME("arcs"), &side->arcs, error) &&
           PUT("order", side->order, side->width) && PUT("places", side->places, side->width) &&
           (!side->place_starts || PUT("firsts", side->place_starts, count + 1)) &&
           (!side->points || PUT("points", side->points, count)) &&
           (!side->local_starts || (PUT("tops", side->tops, side->top_count) &&
                                    PUT("locals", side->local_starts, count + 1))) &&
           (!side->sets || (PUT("sets", side->sets, count) &&
                            PUT("ranges", side->ranges.items, side->ranges.count))) &&
           (!graph->labels ||
            PUT("hubs", graph->hubs[d], graph->labels[side->arcs.count].starts[d]));
}

static bool write_graph(const pdx_join *index, size_t g, pdx_writer *writer, pdx_error *error) {
    const join_graph *graph = &index->graphs[g];
    size_t d = NEITHER;
    size_t components = graph->settings->components;
    return PUT("settings", graph->settings, 1) &&
           PUT("components", graph->components, join_vertex_count(index)) &&
           PUT("component.starts", graph->component_starts, components + 1) &&
           (!graph->labels || PUT("labels", graph->labels, components + 1)) &&
           write_side(index, g, 0, writer, error) && write_side(index, g, 1, writer, error);
}

static const join_side *side_in_pair(const pdx_join *index, size_t d, bool is_outer) {
    return &index->graphs[(index->settings->outer == 1) == is_outer].sides[d];
}

static bool write_pair(const pdx_join *index, size_t d, pdx_writer *writer, pdx_error *error) {
    const join_pair *pair = &index->pairs[d];
    size_t g = PAIR;
    return (!pair->point_starts ||
            PUT("points", pair->point_starts, side_in_pair(index, d, true)->width + 1)) &&
           (!pair->rows || PUT("rows", pair->rows, join_pair_rows(pair->width) * pair->width)) &&
           (!pair->useful_starts || (PUT("useful", pair->useful.items, pair->useful.count) &&
                                     PUT("starts", pair->useful_starts, pair->width + 1)));
}

bool join_write(const pdx_join *index, pdx_writer *writer, pdx_error *error) {
    bool ok = pdx_writer_add_array(writer, "settings", index->settings, 1, error) &&
              pdx_writer_add_name_table(writer, "vertices", index->vertices, error) &&
              pdx_writer_add_names(writer, "graph.names", index->names, error);
    for (size_t g = 0; ok && g < index->names.count; g++)
        ok = write_graph(index, g, writer, error);
    return ok && write_pair(index, 0, writer, error) && write_pair(index, 1, writer, error);
}

static bool ranges_are_sound(join_ranges ranges, size_t count) {
    unsigned outside = 0;
    for (size_t i = 0; i < ranges.count; i++)
        outside |= ranges.items[i].begin >= ranges.items[i].end || ranges.items[i].end > count;
    return !outside;
}

static bool sets_are_sound(const join_side *side, size_t count) {
    size_t bound = side->method == PDX_JOIN_TREE      ? count
                   : side->method == PDX_JOIN_LATTICE ? side->top_count
                                                      : side->ranges.count;
    unsigned outside = 0;
    for (const join_set *set = side->sets; set < side->sets + count; set++)
        outside |= set->begin >= set->end || set->end > bound ||
                   (set->next != PDX_NONE && set->next >= count);
    return !outside;
}

/* The export relies on it to end. */
static bool is_topological(const pdx_digraph *arcs, size_t d) {
    unsigned wrong = 0;
    for (size_t v = 0; v < arcs->count; v++)
        for (size_t i = arcs->starts[v]; i < arcs->starts[v + 1]; i++)
            wrong |= d == PDX_JOIN_PREDECESSORS ? arcs->heads[i] >= v : arcs->heads[i] <= v;
    return !wrong;
}

static bool open_hubs(join_graph *graph, size_t g, size_t d, const pdx_store *store,
                      pdx_error *error) {
    size_t count = graph->settings->components;
    unsigned descends = 0;
    for (size_t c = 0; c < count; c++)
        descends |= graph->labels[c].starts[d] > graph->labels[c + 1].starts[d];
    return REQUIRE(!descends, "hubs") &&
           GET("hubs", graph->hubs[d], graph->labels[count].starts[d]);
}

static bool open_order(join_side *side, size_t count, size_t g, size_t d, const pdx_store *store,
                       pdx_error *error) {
    bool is_planar = side->method == PDX_JOIN_PLANAR;
    return pdx_store_get(store, NAME("order"), side->order, &side->width, error) &&
           REQUIRE((is_planar ? side->width < UINT32_MAX : side->width == count) &&
                       pdx_all_below(side->order, side->width, count),
                   "order") &&
           pdx_store_get_below(store, NAME("places"), &side->places, side->width, side->width,
                               error) &&
           (!is_planar || pdx_store_get_partition(store, NAME("firsts"), &side->place_starts, count,
                                                  side->width, error));
}

static bool open_sets(join_side *side, size_t count, size_t g, size_t d, const pdx_store *store,
                      pdx_error *error) {
    if (side->method == PDX_JOIN_PLANAR_ST)
        return GET("points", side->points, count);
    return GET("sets", side->sets, count) &&
           pdx_store_get(store, NAME("ranges"), side->ranges.items, &side->ranges.count, error) &&
           (side->method != PDX_JOIN_LATTICE ||
            (pdx_store_get(store, NAME("tops"), side->tops, &side->top_count, error) &&
             REQUIRE(pdx_all_below(side->tops, side->top_count, count), "tops") &&
             pdx_store_get_partition(store, NAME("locals"), &side->local_starts, count,
                                     side->ranges.count, error))) &&
           REQUIRE(ranges_are_sound(side->ranges, side->width) && sets_are_sound(side, count),
                   "sets");
}

static bool open_side(pdx_join *index, size_t g, size_t d, const pdx_store *store,
                      pdx_error *error) {
    join_graph *graph = &index->graphs[g];
    join_side *side = &graph->sides[d];
    size_t count = join_vertex_count(index);
    uint64_t method = graph->settings->methods[d];
    side->method = (pdx_join_method)method;
    return REQUIRE(method > PDX_JOIN_AUTO && method <= PDX_JOIN_LATTICE, "method") &&
           pdx_store_get_digraph(store, NAME("arcs"), graph->settings->components, &side->arcs,
                                 error) &&
           REQUIRE(is_topological(&side->arcs, d), "arcs") &&
           open_order(side, count, g, d, store, error) &&
           (!graph->labels || open_hubs(graph, g, d, store, error)) &&
           (join_is_searched(side) || open_sets(side, count, g, d, store, error));
}

static bool open_graph(pdx_join *index, size_t g, const pdx_store *store, pdx_error *error) {
    join_graph *graph = &index->graphs[g];
    size_t d = NEITHER;
    size_t count = join_vertex_count(index);
    if (!GET("settings", graph->settings, 1))
        return false;
    const join_graph_settings *settings = graph->settings;
    return REQUIRE(settings->shape <= JOIN_GENERAL && settings->components <= count &&
                       settings->format[sizeof settings->format - 1] == 0,
                   "settings") &&
           pdx_store_get_below(store, NAME("components"), &graph->components, count,
                               settings->components, error) &&
           pdx_store_get_partition(store, NAME("component.starts"), &graph->component_starts,
                                   settings->components, count, error) &&
           (!settings->has_labels || GET("labels", graph->labels, settings->components + 1)) &&
           open_side(index, g, 0, store, error) && open_side(index, g, 1, store, error);
}

static bool open_pair(pdx_join *index, size_t d, const pdx_store *store, pdx_error *error) {
    join_pair *pair = &index->pairs[d];
    size_t g = PAIR;
    size_t count = join_vertex_count(index);
    const join_side *outer = side_in_pair(index, d, true);
    const join_side *inner = side_in_pair(index, d, false);
    if (!index->settings->has_pair[d])
        return true;
    if (!REQUIRE(index->settings->outer < 2 && index->names.count > 1 && !join_is_searched(outer) &&
                     !join_is_searched(inner) &&
                     (outer->place_starts ? !index->settings->has_useful[d] : !inner->place_starts),
                 "rows") ||
        (inner->place_starts && !GET("points", pair->point_starts, outer->width + 1)))
        return false;
    size_t width = pair->width =
        inner->place_starts ? pair->point_starts[outer->width] : outer->width;
    return REQUIRE(!pair->point_starts || pdx_is_partition(pair->point_starts, outer->width, width),
                   "points") &&
           pdx_store_get_below(store, NAME("rows"), &pair->rows, join_pair_rows(width) * width,
                               inner->width, error) &&
           (!index->settings->has_useful[d] ||
            (pdx_store_get(store, NAME("useful"), pair->useful.items, &pair->useful.count, error) &&
             REQUIRE(ranges_are_sound(pair->useful, count), "useful") &&
             pdx_store_get_partition(store, NAME("starts"), &pair->useful_starts, count,
                                     pair->useful.count, error)));
}

bool join_open(void *view, const pdx_store *store, pdx_error *error) {
    pdx_join *index = view;
    bool ok = pdx_store_get_sized(store, "settings", index->settings, 1, error) &&
              pdx_store_get_name_table(store, "vertices", &index->vertices, error) &&
              pdx_store_get_names(store, "graph.names", &index->names, error) &&
              pdx_store_require(
                  index->names.count > 0 && index->names.count <= PDX_JOIN_MAX_GRAPHS &&
                      join_vertex_count(index) > 0 && join_vertex_count(index) <= PDX_MAX_VERTICES,
                  "graph.names", error);
    for (size_t g = 0; ok && g < index->names.count; g++)
        ok = open_graph(index, g, store, error);
    return ok && open_pair(index, 0, store, error) && open_pair(index, 1, store, error) &&
           join_open_terms(index, store, error);
}

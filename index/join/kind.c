/* Describes a join index. */
#include "index/join/internal.h"

static const char *const method_names[] = {"auto",   "tree",      "cover",  "search",
                                           "planar", "planar-st", "lattice"};

bool pdx_join_method_named(pdx_span name, pdx_join_method *method, pdx_error *error) {
    for (size_t i = 0; i < PDX_COUNT(method_names); i++) {
        *method = (pdx_join_method)i;
        if (pdx_span_is(name, method_names[i]))
            return true;
    }
    return pdx_fail_argument(error, "--method must be " PDX_JOIN_METHODS ", not '%s'",
                             PDX_SHOW(name));
}

static void describe_graph(const void *view, size_t g, pdx_info *info) {
    const pdx_join *index = view;
    const join_graph *graph = &index->graphs[g];
    const join_graph_settings *settings = graph->settings;
    pdx_info_add_span(info, "name", pdx_name_at(&index->names, g));
    pdx_info_add_text(info, "format", settings->format);
    pdx_info_add_number(info, "vertices", settings->vertices);
    pdx_info_add_number(info, "arcs", settings->arcs);
    pdx_info_add_number(info, "components",
                        settings->components - (join_vertex_count(index) - settings->vertices));
    pdx_info_add_text(info, "class", join_class_name(settings));
    pdx_info_add_text(info, "predecessors",
                      method_names[graph->sides[PDX_JOIN_PREDECESSORS].method]);
    pdx_info_add_text(info, "successors", method_names[graph->sides[PDX_JOIN_SUCCESSORS].method]);
    pdx_info_add_flag(info, "labels", graph->labels != NULL);
    const join_side *sides = graph->sides;
    bool is_special = join_is_special(sides[0].method);
    pdx_info_add_number(info, "cover_paths", is_special ? 0 : settings->paths);
    pdx_info_add_number(info, "cover_ranges",
                        is_special ? 0 : sides[0].ranges.count + sides[1].ranges.count);
    if (sides[0].method == PDX_JOIN_PLANAR)
        pdx_info_add_number(info, "apices", settings->paths);
    if (is_special)
        pdx_info_add_number(info, "entries",
                            sides[0].ranges.count + sides[1].ranges.count + sides[0].top_count +
                                sides[1].top_count);
}

static void describe_join(const void *view, pdx_info *info) {
    const pdx_join *index = view;
    pdx_info_add_number(info, "vertices", join_vertex_count(index));
    pdx_info_add_number(info, "max_memory", index->settings->max_memory);
    pdx_info_add_number(info, "range_trees",
                        (uint64_t)(index->pairs[0].rows != NULL) + (index->pairs[1].rows != NULL));
    pdx_info_add_number(info, "useful_ranges",
                        index->pairs[0].useful.count + index->pairs[1].useful.count);
    if (index->terms.aliases.list.count > 0)
        pdx_info_add_number(info, "aliases", index->terms.aliases.list.count);
    if (index->terms.obsolete.count > 0)
        pdx_info_add_number(info, "obsolete", index->terms.obsolete.count);
    pdx_info_add_number(info, "graph_count", index->names.count);
    pdx_info_add_parts(info, "graphs", (pdx_info_parts){view, index->names.count, describe_graph});
}

const pdx_kind pdx_join_kind = {
    .name = "join", .view_size = sizeof(pdx_join), .open = join_open, .describe = describe_join};

size_t pdx_join_graphs(const pdx_join *index) {
    return index->names.count;
}

const pdx_name_table *pdx_join_vertices(const pdx_join *index) {
    return &index->vertices;
}

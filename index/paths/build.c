/* Builds a paths index: names and labels, then what searches a forest or a digraph. */
#include <stdio.h>

#include "index/base/sort.h"
#include "index/paths/internal.h"

enum { DEFAULT_BYTES_A_NODE = 40 };

typedef struct builder {
    const pdx_node_labelled *input;
    size_t count;
    size_t room; /* in bytes, that is not yet taken */
    paths_settings settings;
    pdx_writer *writer;
    const pdx_progress *progress;
    pdx_error *error;
} builder;

static void take_room(builder *build, size_t bytes) {
    build->room -= pdx_min(build->room, bytes);
}

static bool add(builder *build, const char *name, const uint32_t *values, size_t count) {
    take_room(build, count * sizeof *values);
    return pdx_writer_add_array(build->writer, name, values, count, build->error);
}

static bool add_forest(builder *build, const uint32_t *parents, const uint32_t *labels,
                       const uint32_t *ids) {
    const paths_forest forest = {build->count, build->input->labels.ends.count, parents, labels,
                                 ids};
    return paths_add_forest(&forest, build->room, &build->settings, build->writer, build->progress,
                            build->error);
}

/* Sources are tried first, so that a digraph which is a forest is its own spanning forest. */
static void order_roots(const pdx_digraph *graph, uint32_t *has_tail, uint32_t *roots) {
    for (size_t i = 0; i < pdx_digraph_arcs(graph); i++)
        has_tail[graph->heads[i]] = 1;
    pdx_sort_by_key(NULL, graph->count, has_tail, 2, roots, (uint32_t[3]){0});
}

static void note_lost_arcs(const builder *build, size_t kept) {
    pdx_error note;
    pdx_error_set(
        &note, PDX_OK,
        "the spanning tree keeps %zu of %zu arcs, and paths over the others are not found", kept,
        (size_t)build->settings.arcs);
    if (kept < build->settings.arcs)
        pdx_note(build->progress, note.message);
}

static bool add_spanning_forest(builder *build, const pdx_digraph *graph) {
    size_t count = build->count;
    uint32_t *ids = pdx_allocate_zeroed(5 * count, sizeof *ids, build->error);
    if (!ids)
        return false;
    uint32_t *parent_ids = ids + count;
    uint32_t *places = ids + 2 * count;
    uint32_t *parents = ids + 3 * count;
    uint32_t *labels = ids + 4 * count;
    size_t kept = 0;
    order_roots(graph, labels, places);
    bool ok = pdx_digraph_search(graph, places, ids, parent_ids, build->error);
    for (uint32_t place = 0; ok && place < count; place++) {
        uint32_t id = ids[place];
        places[id] = place;
        parents[place] = parent_ids[id] != PDX_NONE ? places[parent_ids[id]] : PDX_NONE;
        labels[place] = build->input->node_labels.items[id];
        kept += parent_ids[id] != PDX_NONE;
    }
    build->settings.shape = PATHS_SPANNING;
    ok = ok && add(build, "parents", parent_ids, count) && add(build, "ids", ids, count) &&
         add_forest(build, parents, labels, ids);
    if (ok)
        note_lost_arcs(build, kept);
    pdx_free(ids);
    return ok;
}

static bool add_label_lists(builder *build) {
    size_t labels = build->input->labels.ends.count;
    uint32_t *nodes = pdx_allocate(build->count + labels + 1, sizeof *nodes, build->error);
    if (nodes)
        pdx_sort_by_key(NULL, build->count, build->input->node_labels.items, labels, nodes,
                        nodes + build->count);
    bool ok = nodes && add(build, "label.nodes", nodes, build->count) &&
              add(build, "label.starts", nodes + build->count, labels + 1);
    pdx_free(nodes);
    return ok;
}

static bool add_digraph(builder *build, const pdx_digraph *graph) {
    pdx_digraph inward = {0};
    size_t component_count = 0;
    uint32_t *components = pdx_allocate(build->count, sizeof *components, build->error);
    bool ok = components &&
              pdx_digraph_components(graph, components, &component_count, build->error) &&
              pdx_digraph_reverse(&inward, graph, build->error) && add_label_lists(build) &&
              pdx_writer_add_digraph(build->writer, "inward", &inward, build->error);
    build->settings.shape = component_count < build->count ? PATHS_CYCLIC : PATHS_DAG;
    if (ok && build->settings.shape == PATHS_CYCLIC)
        ok = pdx_writer_add_digraph(build->writer, "outward", graph, build->error) &&
             add(build, "components", components, build->count);
    pdx_digraph_free(&inward);
    pdx_free(components);
    return ok;
}

/* Also where no glycan has one, so that the index does not pass for one that dropped them. */
static bool add_linkages(builder *build) {
    const pdx_node_labelled *input = build->input;
    const pdx_u32s *known = &input->node_linkages;
    if (build->settings.linkages ||
        (known->count == 0 && !paths_is_glycan_format(build->settings.format)))
        return true;
    paths_residue *all = pdx_allocate_zeroed(build->count, sizeof *all, build->error);
    for (size_t id = 0; all && id < build->count; id++) {
        const uint32_t parent = input->parents.items[id];
        all[id].linkage = id < known->count ? known->items[id] : 0;
        if (parent != PDX_NONE)
            all[parent].children |= 1U << pdx_min(id - parent - 1, PATHS_NEAR_CHILDREN);
    }
    bool ok = all &&
              pdx_writer_add_names(build->writer, "linkages", pdx_names_list(&input->linkages),
                                   build->error) &&
              pdx_writer_add_array(build->writer, "residues", all, build->count, build->error);
    pdx_free(all);
    return ok;
}

static bool add_structure(builder *build, bool spanning_tree) {
    const pdx_node_labelled *input = build->input;
    if (!input->is_digraph) {
        build->settings.arcs = build->count - pdx_node_labelled_trees(input);
        return add(build, "parents", input->parents.items, build->count) && add_linkages(build) &&
               add_forest(build, input->parents.items, input->node_labels.items, NULL);
    }
    /* A self-loop is on no simple path. */
    pdx_digraph graph;
    bool ok =
        pdx_digraph_build(&graph, build->count, input->arcs.items, input->arcs.count, build->error);
    build->settings.arcs = ok ? pdx_digraph_arcs(&graph) : 0;
    ok = ok && (spanning_tree ? add_spanning_forest : add_digraph)(build, &graph);
    pdx_digraph_free(&graph);
    return ok;
}

bool pdx_paths_build(const pdx_node_labelled *input, const pdx_paths_options *options,
                     pdx_writer *writer, const pdx_progress *progress, pdx_error *error) {
    size_t count = input->node_labels.count;
    if (count == 0)
        return pdx_fail(error, PDX_BAD_INPUT, "there are no nodes to index");
    builder build = {
        .input = input,
        .count = count,
        .room = count * (options->bytes_a_node > 0 ? options->bytes_a_node : DEFAULT_BYTES_A_NODE),
        .settings = {.linkages = options->linkages, .skipped = input->skipped},
        .writer = writer,
        .progress = progress,
        .error = error,
    };
    snprintf(build.settings.format, sizeof build.settings.format, "%s", input->format);
    take_room(&build, sizeof build.settings);
    return pdx_writer_add_name_table(writer, "labels", pdx_names_table(&input->labels), error) &&
           pdx_writer_add_names(writer, "node.names", pdx_texts_list(&input->node_names), error) &&
           pdx_writer_add_names(writer, "tree.names", pdx_texts_list(&input->tree_names), error) &&
           add(&build, "tree.starts", input->tree_starts.items, input->tree_starts.count) &&
           add(&build, "node.labels", input->node_labels.items, count) &&
           add_structure(&build, options->spanning_tree) &&
           pdx_writer_add_array(writer, "settings", &build.settings, 1, error);
}

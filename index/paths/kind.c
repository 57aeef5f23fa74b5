/* Opens and describes a paths index and its nodes. */
#include <stdio.h>

#include "index/base/sort.h"
#include "index/paths/internal.h"

static bool open_names(pdx_paths *index, const pdx_store *store, pdx_error *error) {
    return pdx_store_get_sized(store, "settings", index->settings, 1, error) &&
           pdx_store_require(index->settings->shape <= PATHS_SPANNING &&
                                 index->settings->listed <= PATHS_MAX_LISTED &&
                                 index->settings->format[sizeof index->settings->format - 1] == 0,
                             "settings", error) &&
           pdx_store_get_name_table(store, "labels", &index->labels, error) &&
           pdx_store_get(store, "node.labels", index->node_labels, &index->nodes, error) &&
           pdx_store_require(
               index->nodes > 0 && index->nodes <= PDX_MAX_LABELLED_NODES &&
                   pdx_all_below(index->node_labels, index->nodes, index->labels.list.count),
               "node.labels", error) &&
           pdx_store_get_names(store, "node.names", &index->node_names, error) &&
           pdx_store_get_names(store, "tree.names", &index->tree_names, error) &&
           pdx_store_get_partition(store, "tree.starts", &index->tree_starts,
                                   index->tree_names.count, index->nodes, error);
}

/* Nodes, and their offsets by class. */
static bool open_by_class(const pdx_paths *index, const pdx_store *store, const char *name,
                          const char *offsets_name, const uint32_t **nodes,
                          const uint32_t **offsets, pdx_error *error) {
    size_t count = 0;
    return pdx_store_get(store, name, *nodes, &count, error) &&
           pdx_store_require(pdx_all_below(*nodes, count, index->nodes), name, error) &&
           pdx_store_get_partition(store, offsets_name, offsets, index->classes, count, error);
}

static bool open_lists(pdx_paths *index, const pdx_store *store, pdx_error *error) {
    for (size_t length = 1; length <= index->settings->listed; length++) {
        paths_list *list = &index->lists[length - 1];
        char names[2][40];
        snprintf(names[0], sizeof names[0], "list.%zu", length);
        snprintf(names[1], sizeof names[1], "list.%zu.offsets", length);
        if (!open_by_class(index, store, names[0], names[1], &list->starts, &list->offsets, error))
            return false;
    }
    return true;
}

static bool open_linkages(pdx_paths *index, const pdx_store *store, pdx_error *error) {
    if (!pdx_store_has(store, "residues"))
        return true;
    bool ok = pdx_store_get_names(store, "linkages", &index->linkages, error) &&
              pdx_store_get_sized(store, "residues", index->residues, index->nodes, error);
    for (size_t id = 0; ok && id < index->nodes; id++) {
        const paths_residue each = index->residues[id];
        ok = pdx_store_require(each.linkage <= index->linkages.count &&
                                   (uint64_t)each.children >> pdx_min(index->nodes - id - 1, 32) ==
                                       0,
                               "residues", error);
    }
    return ok;
}

static bool open_forest(pdx_paths *index, const pdx_store *store, pdx_error *error) {
    size_t count = index->nodes;
    return pdx_store_get_sized(store, "parents", index->parents, count, error) &&
           open_linkages(index, store, error) &&
           (index->settings->shape != PATHS_SPANNING ||
            pdx_store_get_below(store, "ids", &index->ids, count, count, error)) &&
           pdx_store_get_minima(store, "depths", count, &index->depths, error) &&
           pdx_store_get(store, "class.parents", index->class_parents, &index->classes, error) &&
           pdx_store_get_partition(store, "label.classes", &index->label_classes,
                                   index->labels.list.count, index->classes, error) &&
           open_lists(index, store, error) &&
           open_by_class(index, store, "deep.ends", "deep.offsets", &index->deep_ends,
                         &index->deep_offsets, error) &&
           pdx_store_get_minima(store, "deep.reach", index->deep_offsets[index->classes],
                                &index->deep_reach, error);
}

static bool open_digraph(pdx_paths *index, const pdx_store *store, pdx_error *error) {
    size_t count = index->nodes;
    return pdx_store_get_below(store, "label.nodes", &index->labelled.heads, count, count, error) &&
           pdx_store_get_partition(store, "label.starts", &index->labelled.starts,
                                   index->labels.list.count, count, error) &&
           pdx_store_get_digraph(store, "inward", count, &index->inward, error) &&
           (index->settings->shape != PATHS_CYCLIC ||
            (pdx_store_get_digraph(store, "outward", count, &index->outward, error) &&
             pdx_store_get_sized(store, "components", index->components, count, error)));
}

static bool open_paths(void *view, const pdx_store *store, pdx_error *error) {
    return open_names(view, store, error) &&
           (paths_is_forest(view) ? open_forest : open_digraph)(view, store, error);
}

static size_t bytes_of(const pdx_name_list *list) {
    return list->count > 0 ? list->ends[list->count - 1] + list->count * sizeof *list->ends : 0;
}

static void describe_paths(const void *view, pdx_info *info) {
    static const char *const shapes[] = {"forest", "dag", "cyclic", "forest"};
    const pdx_paths *index = view;
    const paths_settings *settings = index->settings;
    pdx_info_add_text(info, "format", settings->format);
    pdx_info_add_text(info, "shape", shapes[settings->shape]);
    pdx_info_add_flag(info, "spanning_tree", settings->shape == PATHS_SPANNING);
    pdx_info_add_flag(info, "linkages", settings->linkages != 0);
    pdx_info_add_number(info, "linkage_kinds", index->linkages.count);
    pdx_info_add_number(info, "trees", index->tree_names.count);
    pdx_info_add_number(info, "nodes", index->nodes);
    pdx_info_add_number(info, "arcs", settings->arcs);
    pdx_info_add_number(info, "labels", index->labels.list.count);
    pdx_info_add_number(info, "skipped", settings->skipped);
    pdx_info_add_number(info, "name_bytes",
                        bytes_of(&index->labels.list) +
                            index->labels.slot_count * sizeof(uint32_t) +
                            bytes_of(&index->node_names) + bytes_of(&index->tree_names) +
                            bytes_of(&index->linkages) +
                            (index->residues ? index->nodes * sizeof(paths_residue) : 0));
    if (!paths_is_forest(index))
        return;
    pdx_info_add_number(info, "depth", settings->depth);
    pdx_info_add_number(info, "listed_length", settings->listed);
    pdx_info_add_number(info, "path_letters",
                        pdx_min(settings->path_letters, (UINT64_C(1) << 53) - 1));
}

const pdx_kind pdx_paths_kind = {.name = "paths",
                                 .view_size = sizeof(pdx_paths),
                                 .open = open_paths,
                                 .describe = describe_paths};

size_t pdx_paths_nodes(const pdx_paths *index) {
    return index->nodes;
}

pdx_span pdx_paths_tree_name(const pdx_paths *index, size_t tree) {
    return pdx_name_at(&index->tree_names, tree);
}

size_t pdx_paths_tree_of(const pdx_paths *index, uint32_t id) {
    return pdx_part_of(index->tree_starts, index->tree_names.count, id);
}

bool pdx_paths_has_linkages(const pdx_paths *index) {
    return index->settings->linkages != 0;
}

bool pdx_paths_has_cycles(const pdx_paths *index) {
    return index->settings->shape == PATHS_CYCLIC;
}

bool pdx_paths_digraph(const pdx_paths *index, pdx_digraph *graph, pdx_error *error) {
    if (!paths_is_forest(index))
        return pdx_digraph_reverse(graph, &index->inward, error);
    *graph = (pdx_digraph){0};
    pdx_u64s arcs = {0};
    bool ok = true;
    for (size_t id = 0; ok && id < index->nodes; id++)
        ok = index->parents[id] >= index->nodes ||
             pdx_push(&arcs, pdx_arc(index->parents[id], id), error);
    ok = ok && pdx_digraph_build(graph, index->nodes, arcs.items, arcs.count, error);
    pdx_free(arcs.items);
    return ok;
}

pdx_paths_node pdx_paths_node_of(const pdx_paths *index, uint32_t id) {
    return (pdx_paths_node){
        .label = pdx_name_at(&index->labels.list, index->node_labels[id]),
        .name =
            id < index->node_names.count ? pdx_name_at(&index->node_names, id) : pdx_span_of(""),
        .tree = pdx_paths_tree_name(index, pdx_paths_tree_of(index, id)),
        .linkage = index->residues && index->residues[id].linkage > 0
                       ? pdx_name_at(&index->linkages, index->residues[id].linkage - 1)
                       : pdx_span_of(""),
        .parent = index->parents ? index->parents[id] : PDX_NONE,
    };
}

/* A table of lineages as the trees of their taxa. A row's id is a leaf below its last taxon. */
#include "index/formats/node_labelled/reader.h"
#include "index/formats/taxonomies/lineage_table.h"

typedef struct tree_builder {
    node_labelled_reader *reader;
    pdx_lineage_table table;
    pdx_names taxa; /* each is its parent's node and its name */
    pdx_u32s nodes; /* of those */
    pdx_names ids;
    pdx_u32s leaves; /* of those */
    pdx_buffer key;
} tree_builder;

/* Goes down from `node`. */
static bool add_taxon(tree_builder *build, pdx_span name, uint32_t *node) {
    node_labelled_reader *reader = build->reader;
    const uint32_t parent = *node;
    uint32_t taxon;
    build->key.size = 0;
    pdx_buffer_append(&build->key, &parent, sizeof parent);
    pdx_buffer_span(&build->key, name);
    if (!pdx_buffer_ok(&build->key, reader->error) ||
        !pdx_names_add(&build->taxa, pdx_buffer_view(&build->key), &taxon, reader->error))
        return false;
    if (taxon < build->nodes.count) {
        *node = build->nodes.items[taxon];
        return true;
    }
    return draft_add(reader, parent, node) && draft_set_label(reader, *node, name) &&
           (parent != PDX_NONE || draft_set_name(reader, *node, name)) &&
           pdx_push(&build->nodes, *node, reader->error);
}

static bool has_this_lineage(const tree_builder *build, uint32_t node) {
    const draft_node *nodes = build->reader->nodes.items;
    for (size_t i = build->table.taxa.count; i-- > 0;)
        if ((node = nodes[node].parent) == PDX_NONE ||
            !pdx_span_equal(draft_text(build->reader, nodes[node].label),
                            build->table.taxa.items[i]))
            return false;
    return nodes[node].parent == PDX_NONE;
}

static bool add_row(tree_builder *build) {
    node_labelled_reader *reader = build->reader;
    const pdx_lineage_table *table = &build->table;
    uint32_t node = PDX_NONE;
    uint32_t id;
    if (table->id.size > 0 && !pdx_names_add(&build->ids, table->id, &id, reader->error))
        return false;
    if (table->id.size > 0 && id < build->leaves.count)
        return has_this_lineage(build, build->leaves.items[id]) ||
               reader_fail(reader, table->rows.row,
                           "the id '%s' has an earlier row, with another lineage",
                           PDX_SHOW(table->id));
    for (size_t i = 0; i < table->taxa.count; i++)
        if (!add_taxon(build, table->taxa.items[i], &node))
            return false;
    return table->id.size == 0 ||
           (draft_add(reader, node, &node) && draft_set_label(reader, node, table->id) &&
            draft_set_name(reader, node, table->id) &&
            pdx_push(&build->leaves, node, reader->error));
}

/* It is the path of its taxa, and is called by its id. */
static bool add_query(tree_builder *build) {
    const pdx_lineage_table *table = &build->table;
    uint32_t node = PDX_NONE;
    for (size_t i = 0; i < table->taxa.count; i++)
        if (!draft_add(build->reader, node, &node) ||
            !draft_set_label(build->reader, node, table->taxa.items[i]))
            return false;
    return node == PDX_NONE || commit_tree(build->reader, table->id);
}

bool read_lineages(node_labelled_reader *reader) {
    const pdx_node_labelled_options *options = reader->options;
    tree_builder build = {.reader = reader};
    bool ok = pdx_lineage_table_open(&build.table, reader->document, options->separator,
                                     options->label, reader->error);
    reader->met_label = true;
    if (ok && !options->format)
        pdx_document_note(reader->document, NULL,
                          "this is read as lineages, each from its root down; --format %s",
                          options->is_query ? "path keeps semicolons in a label"
                                            : "table reads ids and their parents");
    for (pdx_read read;
         ok && (read = pdx_lineage_table_next(&build.table, reader->error)) != PDX_READ_END;)
        ok = (read == PDX_READ_ONE && (options->is_query ? add_query : add_row)(&build)) ||
             reject_row(reader);
    ok = ok && (reader->nodes.count == 0 || commit_forest(reader));
    pdx_lineage_table_close(&build.table);
    pdx_names_free(&build.taxa);
    pdx_free(build.nodes.items);
    pdx_names_free(&build.ids);
    pdx_free(build.leaves.items);
    pdx_buffer_free(&build.key);
    return ok;
}

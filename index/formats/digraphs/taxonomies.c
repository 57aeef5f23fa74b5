/* Lineages and tables of parents, with an arc from each taxon to its parent, as in nodes.dmp. */
#include "index/formats/digraphs/reader.h"
#include "index/formats/node_labelled/node_labelled.h"
#include "index/formats/taxonomies/lineage_table.h"

typedef struct taxonomy {
    digraph_reader *reader;
    pdx_node_labelled trees;
    pdx_term_names names;
    uint32_t *uses;     /* by label */
    uint32_t *vertices; /* by node */
    pdx_buffer lineage;
} taxonomy;

bool resembles_lineages(const digraph_reader *reader) {
    return pdx_shows_lineages(reader->document, reader->options->separator, true);
}

static pdx_span lineage_of(taxonomy *taxa, uint32_t node) {
    uint32_t nodes[PDX_MAX_LINEAGE + 1];
    size_t count = 0;
    for (; node != PDX_NONE && count < PDX_COUNT(nodes); node = taxa->trees.parents.items[node])
        nodes[count++] = node;
    for (taxa->lineage.size = 0; count-- > 0;) {
        pdx_buffer_span(&taxa->lineage, pdx_node_labelled_label(&taxa->trees, nodes[count]));
        pdx_buffer_text(&taxa->lineage, count > 0 ? ";" : "");
    }
    return pdx_buffer_view(&taxa->lineage);
}

/* Without an id, a taxon is called by its name, or by its lineage if others have that name. */
static bool add_taxon(taxonomy *taxa, uint32_t node) {
    pdx_error *error = taxa->reader->error;
    const uint32_t parent = taxa->trees.parents.items[node];
    const pdx_span label = pdx_node_labelled_label(&taxa->trees, node);
    pdx_span id = pdx_node_labelled_name(&taxa->trees, node);
    if (id.size == 0)
        id = taxa->uses[taxa->trees.node_labels.items[node]] > 1 ? lineage_of(taxa, node) : label;
    const size_t prefix = pdx_rank_prefix(label);
    const bool is_id = pdx_span_equal(id, label);
    uint32_t term;
    if (!pdx_buffer_ok(&taxa->lineage, error) ||
        !graph_add_vertex(taxa->reader, id, &taxa->vertices[node]) ||
        (parent != PDX_NONE &&
         !graph_add_arc(taxa->reader, taxa->vertices[node], taxa->vertices[parent])))
        return false;
    return (is_id && prefix == 0) ||
           (pdx_names_add(&taxa->names.ids, id, &term, error) &&
            (is_id || pdx_term_names_add(&taxa->names, term, label, PDX_TERM_NAME, error)) &&
            (prefix == 0 || pdx_term_names_add(&taxa->names, term, pdx_span_skip(label, prefix),
                                               PDX_SYNONYM, error)));
}

static bool read_taxonomy(digraph_reader *reader, pdx_node_labelled_options options) {
    const pdx_span column = reader->options->vertex_names;
    const pdx_excerpt heading = pdx_excerpt_of(column);
    options.label = column.size > 0 ? heading.text : NULL;
    options.separator = reader->options->separator;
    options.cannot_skip = options.prefers_names = true;
    taxonomy taxa = {.reader = reader};
    const pdx_u32s *labels = &taxa.trees.node_labels;
    bool ok =
        pdx_node_labelled_parse(&taxa.trees, reader->document, &options, reader->error) &&
        (taxa.uses = pdx_allocate_zeroed(2 * labels->count, sizeof *taxa.uses, reader->error));
    taxa.vertices = ok ? taxa.uses + labels->count : NULL;
    for (size_t v = 0; ok && v < labels->count; v++)
        taxa.uses[labels->items[v]]++;
    for (uint32_t v = 0; ok && v < labels->count; v++)
        ok = add_taxon(&taxa, v);
    ok = ok && graph_keep_names(reader->into, &taxa.names, reader->error);
    pdx_node_labelled_free(&taxa.trees);
    pdx_term_names_free(&taxa.names);
    pdx_free(taxa.uses);
    pdx_buffer_free(&taxa.lineage);
    return ok;
}

bool read_lineage_graph(digraph_reader *reader) {
    return read_taxonomy(reader, (pdx_node_labelled_options){.format = "lineages"});
}

bool read_parent_graph(digraph_reader *reader) {
    return read_taxonomy(reader, (pdx_node_labelled_options){.format = "table"});
}

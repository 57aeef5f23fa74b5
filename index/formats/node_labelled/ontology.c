/* An ontology as a digraph: each term is labelled by its name, and has arcs to its subclasses. */
#include "index/formats/taxonomies/ontology.h"

#include "index/formats/node_labelled/reader.h"

static bool draft_terms(node_labelled_reader *reader, const pdx_term_names *terms) {
    const char *key = reader->options->label ? reader->options->label : "name";
    const bool by_name = strcmp(key, "name") == 0;
    uint32_t *labels = pdx_term_labels(terms, reader->error);
    bool ok = labels != NULL;
    reader->met_label = by_name || strcmp(key, "id") == 0;
    for (uint32_t term = 0, node; ok && term < terms->ids.ends.count; term++) {
        const pdx_span id = pdx_names_at(&terms->ids, term);
        ok = draft_add(reader, PDX_NONE, &node) && draft_set_name(reader, node, id) &&
             draft_set_label(reader, node,
                             by_name && labels[term] != PDX_NONE
                                 ? pdx_texts_at(&terms->names, labels[term])
                                 : id);
    }
    pdx_free(labels);
    return ok;
}

bool read_ontology(node_labelled_reader *reader) {
    pdx_ontology ontology = {0};
    bool ok = pdx_ontology_read(&ontology, reader->document, pdx_span_of("is_a"), reader->error) &&
              draft_terms(reader, &ontology.terms);
    for (size_t i = 0; ok && i < ontology.arcs.count; i++) {
        const uint64_t arc = ontology.arcs.items[i];
        ok = pdx_push(&reader->arcs, pdx_arc(pdx_arc_head(arc), pdx_arc_tail(arc)), reader->error);
    }
    pdx_ontology_free(&ontology);
    return (ok && (reader->nodes.count == 0 ||
                   commit_digraph(reader, reader_text(reader).data, pdx_span_of("")))) ||
           reject_record(reader);
}

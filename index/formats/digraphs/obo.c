/* An ontology in OBO, whose vertices are the ids of its terms. */
#include "index/formats/digraphs/reader.h"
#include "index/formats/taxonomies/ontology.h"

bool is_obo(const digraph_reader *reader) {
    return pdx_is_obo(pdx_document_text(reader->document));
}

static bool add_terms(digraph_reader *reader, const pdx_ontology *ontology) {
    const pdx_names *terms = &ontology->terms.ids;
    uint32_t *ids = pdx_allocate(terms->ends.count, sizeof *ids, reader->error);
    bool ok = ids != NULL;
    for (size_t term = 0; ok && term < terms->ends.count; term++)
        ok = graph_add_vertex(reader, pdx_names_at(terms, term), &ids[term]);
    ok = ok && graph_add_arcs(reader, &ontology->arcs, ids);
    pdx_free(ids);
    return ok;
}

bool read_obo(digraph_reader *reader) {
    const pdx_span wanted = reader->options->relations;
    pdx_ontology ontology = {0};
    bool ok = pdx_ontology_read(&ontology, reader->document,
                                wanted.size > 0 ? wanted : pdx_span_of("is_a"), reader->error);
    reader->relations = ontology.relations;
    ontology.relations = (pdx_names){0};
    ok = ok && graph_check_relations(reader, "term") && add_terms(reader, &ontology) &&
         graph_keep_names(reader->into, &ontology.terms, reader->error);
    pdx_ontology_free(&ontology);
    return ok;
}

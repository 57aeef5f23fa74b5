/* Labels the nodes of NCBI's nodes.dmp by the scientific names of names.dmp, in either order. */
#include "index/formats/node_labelled/node_labelled.h"

/* `missing` counts the nodes without a name, which their ids then label. */
static bool relabel(pdx_node_labelled *labelled, size_t *missing, pdx_error *error) {
    const pdx_term_names *taxa = &labelled->taxa;
    uint32_t *names = pdx_term_labels(taxa, error);
    bool ok = names != NULL;
    pdx_names_free(&labelled->labels);
    for (size_t v = 0; ok && v < labelled->node_labels.count; v++) {
        const pdx_span id = pdx_node_labelled_name(labelled, v);
        uint32_t taxon;
        const bool is_named = pdx_names_find(&taxa->ids, id, &taxon) && names[taxon] != PDX_NONE;
        *missing += !is_named;
        ok = pdx_names_add(&labelled->labels,
                           is_named ? pdx_texts_at(&taxa->names, names[taxon]) : id,
                           &labelled->node_labels.items[v], error);
    }
    pdx_free(names);
    return ok;
}

bool pdx_node_labelled_name_taxa(pdx_node_labelled *labelled,
                                 const pdx_node_labelled_options *options,
                                 const pdx_progress *progress, pdx_error *error) {
    const bool has_names = labelled->taxa.named.count > 0;
    size_t missing = 0;
    if (!has_names)
        return !labelled->awaits_names ||
               pdx_fail(error, PDX_BAD_INPUT,
                        "nodes.dmp has no names for --label name; give names.dmp as an input too");
    if (!labelled->format || strcmp(labelled->format, "table") != 0)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "names.dmp only names the taxa of nodes.dmp; give that as the other input");
    if (options->label && !labelled->awaits_names)
        return true;
    if (!relabel(labelled, &missing, error))
        return false;
    pdx_term_names_free(&labelled->taxa);
    if (missing == labelled->node_labels.count)
        return pdx_fail(error, PDX_BAD_INPUT, "names.dmp has none of the ids of the nodes");
    pdx_error note;
    pdx_error_set(&note, PDX_OK,
                  "taxa that have no scientific name in names.dmp (%zu) are labelled by their ids",
                  missing);
    if (missing > 0)
        pdx_note(progress, note.message);
    return true;
}

#include "index/formats/taxonomies/term_names.h"

bool pdx_term_names_add(pdx_term_names *terms, uint32_t term, pdx_span name, pdx_name_class class,
                        pdx_error *error) {
    if (terms->named.count == PDX_NONE - 1)
        return pdx_fail(error, PDX_TOO_LARGE, "more than %u names of terms", PDX_NONE - 1);
    return name.size == 0 || (pdx_texts_add(&terms->names, name, error) &&
                              pdx_push(&terms->named, ((pdx_named_term){term, class}), error));
}

uint32_t *pdx_term_labels(const pdx_term_names *terms, pdx_error *error) {
    uint32_t *labels = pdx_allocate(terms->ids.ends.count, sizeof *labels, error);
    if (labels)
        memset(labels, 0xff, terms->ids.ends.count * sizeof *labels);
    for (size_t i = terms->named.count; labels && i-- > 0;)
        if (pdx_is_label(terms->named.items[i].class))
            labels[terms->named.items[i].term] = (uint32_t)i;
    return labels;
}

void pdx_term_names_free(pdx_term_names *terms) {
    pdx_names_free(&terms->ids);
    pdx_texts_free(&terms->names);
    pdx_free(terms->named.items);
    pdx_free(terms->obsolete.items);
    pdx_texts_free(&terms->replacements);
    *terms = (pdx_term_names){0};
}

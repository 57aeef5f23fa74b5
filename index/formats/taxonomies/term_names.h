/* What the terms of an ontology, or the taxa of a taxonomy, are called besides their ids. */
#ifndef PDX_FORMATS_TAXONOMIES_TERM_NAMES_H
#define PDX_FORMATS_TAXONOMIES_TERM_NAMES_H

#include "index/base/names.h"

/* Where terms share a name, it means those that have it in the earliest of these classes. */
typedef enum pdx_name_class {
    PDX_OTHER_ID, /* an alt_id, a merged taxon's id, or a name that was made unique */
    PDX_TERM_NAME,
    PDX_OBSOLETE_NAME,
    PDX_SYNONYM,
} pdx_name_class;

typedef struct pdx_named_term {
    uint32_t term; /* among the ids */
    pdx_name_class class;
} pdx_named_term;

/* All zeros is empty. */
typedef struct pdx_term_names {
    pdx_names ids;
    pdx_texts names;
    PDX_VECTOR(pdx_named_term) named; /* one for each name */
    pdx_u32s obsolete;                /* terms */
    /* Two for each of those: the ids that replace it, and those to consider. An LF ends each id. */
    pdx_texts replacements;
} pdx_term_names;

/* Whether a name of that class is the one to show for its term. */
static inline bool pdx_is_label(pdx_name_class class) {
    return class == PDX_TERM_NAME || class == PDX_OBSOLETE_NAME;
}

/* An empty name is passed over. */
bool pdx_term_names_add(pdx_term_names *terms, uint32_t term, pdx_span name, pdx_name_class class,
                        pdx_error *error);

/* By term, the place of its first label among the names, or PDX_NONE. The caller frees it. */
uint32_t *pdx_term_labels(const pdx_term_names *terms, pdx_error *error);

void pdx_term_names_free(pdx_term_names *terms);

#endif

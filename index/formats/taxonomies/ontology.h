/* An ontology in OBO: its terms, with an arc from each to the targets of the chosen relations. */
#ifndef PDX_FORMATS_TAXONOMIES_ONTOLOGY_H
#define PDX_FORMATS_TAXONOMIES_ONTOLOGY_H

#include "index/base/digraph.h"
#include "index/formats/io/document.h"
#include "index/formats/taxonomies/term_names.h"

/* All zeros is empty. */
typedef struct pdx_ontology {
    pdx_term_names terms; /* by first appearance, with the targets that no term defines */
    pdx_u64s arcs;
    pdx_names relations; /* the ids and names of those that terms have, however they were chosen */
} pdx_ontology;

bool pdx_is_obo(pdx_span text);

/* `wanted` has ids or names, with commas between. Free it whether this succeeds or not. */
bool pdx_ontology_read(pdx_ontology *ontology, pdx_document *document, pdx_span wanted,
                       pdx_error *error);
void pdx_ontology_free(pdx_ontology *ontology);

#endif

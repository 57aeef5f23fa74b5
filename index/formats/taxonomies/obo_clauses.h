/* The clauses of an OBO file that say what its terms are called and how they are related. */
#ifndef PDX_FORMATS_TAXONOMIES_OBO_CLAUSES_H
#define PDX_FORMATS_TAXONOMIES_OBO_CLAUSES_H

#include "index/base/names.h"
#include "index/formats/io/document.h"

typedef enum obo_tag {
    OBO_ID,
    OBO_NAME,
    OBO_ALT_ID,
    OBO_RELATIONSHIP, /* is_a too. The value is the target */
    OBO_REPLACED_BY,
    OBO_CONSIDER,
    OBO_XREF, /* only of a Typedef */
} obo_tag;

typedef struct obo_clause {
    obo_tag tag;
    uint32_t relation; /* of a relationship, among `relations` */
} obo_clause;

typedef struct obo_stanza {
    size_t first, end, id; /* clauses */
    bool is_term;          /* or else a Typedef */
    bool is_obsolete;
} obo_stanza;

/* All zeros is empty. */
typedef struct obo_clauses {
    PDX_VECTOR(obo_stanza) stanzas;
    PDX_VECTOR(obo_clause) clauses;
    pdx_texts values; /* one for each clause, without escapes, modifiers and comments */
    pdx_names relations;
} obo_clauses;

/* Free them whether this succeeds or not. */
bool obo_read_clauses(pdx_document *document, obo_clauses *into, pdx_error *error);
void obo_clauses_free(obo_clauses *clauses);

#endif

/* The words of the IUPAC notations: linkages, and the names of residues. */
#ifndef PDX_FORMATS_NODE_LABELLED_IUPAC_WORDS_H
#define PDX_FORMATS_NODE_LABELLED_IUPAC_WORDS_H

#include "index/formats/node_labelled/reader.h"

#define COMMON_SUGARS "Glc Gal Man Fuc Neu Xyl Rha Ara Rib Fru Kdo Kdn Ido Hex Sia"

/* Where it starts so. */
static inline bool take_prefix(pdx_span *rest, const char *prefix) {
    bool found =
        rest->size > 0 && rest->data[0] == prefix[0] && pdx_span_starts_with(*rest, prefix);
    *rest = pdx_span_skip(*rest, found ? strlen(prefix) : 0);
    return found;
}

static inline bool starts_with_one_of(pdx_span text, const char *set) {
    return text.size > 0 && pdx_is_one_of(text.data[0], set);
}

/* A linkage as it is written, with any part missing. */
typedef struct iupac_linkage {
    char anomer;         /* 'a', 'b', '?' or 0 */
    pdx_span own, other; /* the positions on the residue and on its parent */
    bool has_dash;
} iupac_linkage;

/* Takes the like of "a", "β" or "beta". It is 0 if there is none. */
char take_anomer(pdx_span *rest);

/* Takes digits, and the signs of unknown and alternative positions. */
pdx_span take_position(pdx_span *rest);

/* Takes the like of "b1-4", "β1→4" or "b4", or as much of that as there is. */
iupac_linkage take_linkage_fields(pdx_span *rest);

/* Whether it starts like "(b1-" or "(1→". */
bool opens_linkage(pdx_span text);

/* Writes it like "b1-4". True if `anomeric_carbon` was needed to tell its positions. */
bool spell_linkage(iupac_linkage linkage, char anomeric_carbon, pdx_buffer *out);

typedef struct monosaccharide {
    char name[4];
    char configuration; /* that the condensed name implies: 'D', 'L', or 0 for a class */
    char anomeric_carbon;
} monosaccharide;

typedef struct iupac_residue {
    pdx_span text;
    const monosaccharide *sugar; /* the first that it names, or NULL */
    bool is_short;               /* what follows has no parentheses, as in "Galb1-4" */
} iupac_residue;

/* The one whose name starts the text, or NULL. */
const monosaccharide *find_sugar(pdx_span text);

/* `in_short_form` if an earlier linkage of the glycan had no parentheses. */
iupac_residue take_residue_text(pdx_span *rest, bool in_short_form);

/* The size of the like of "(6S)", "[9Ac]" or "(3S,6S)" at the start, or 0. */
size_t modifier_size(pdx_span text);

/* Whether it is the name of a glycan array's spacer, like "Sp8". */
bool is_array_spacer(pdx_span text);

/* Whether it starts like "b-D-Gal", "D-Galp" or "DGalp". `with_anomer` allows only the first. */
bool is_extended_name(pdx_span name, bool with_anomer);

/* Writes "GlcNAc" for "b-D-GlcpNAc". For a sugar that it does not know it is false. */
bool condense_name(pdx_span name, char *anomer, pdx_buffer *out);

/* Fails for wildcards, repeats and text that is no residue. */
bool check_residue(node_labelled_reader *reader, const char *place, pdx_span residue);

/* As holds_linkage, but for the short and extended notations too. */
bool holds_iupac(pdx_span text);

#endif

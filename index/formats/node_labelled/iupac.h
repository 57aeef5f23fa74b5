/* The IUPAC notations of one glycan: condensed, short and extended. */
#ifndef PDX_FORMATS_NODE_LABELLED_IUPAC_H
#define PDX_FORMATS_NODE_LABELLED_IUPAC_H

#include "index/formats/node_labelled/glycan_notes.h"

/* It starts as zeros, but for `reader` and `notes`, and may draft many glycans in turn. */
typedef struct iupac_parser {
    node_labelled_reader *reader;
    glycan_notes *notes;
    const char *place;
    pdx_span rest;
    bool is_short, is_extended; /* the glycan, by what was read of it so far */
    pdx_u32s waiting;    /* nodes whose parent is further right; PDX_NONE where a branch opens */
    pdx_buffer branches; /* the bracket of each that is open */
    pdx_buffer label, linkage;
} iupac_parser;

/* Errors name `place`. */
bool draft_iupac(iupac_parser *parser, const char *place, pdx_span text);
void iupac_parser_free(iupac_parser *parser);

#endif

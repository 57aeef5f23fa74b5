/* What the nodes of an edge-labelled graph are called. Names that follow a rule are not spelled
 * out. */
#ifndef PDX_FORMATS_EDGE_LABELLED_NODE_NAMES_H
#define PDX_FORMATS_EDGE_LABELLED_NODE_NAMES_H

#include "index/base/names.h"

typedef enum pdx_naming {
    PDX_NAMED_AS_GIVEN,
    PDX_NAMED_BY_NUMBER, /* from 0 */
    PDX_NAMED_BY_PLACE,  /* "s:3" follows 3 letters of segment s; "<s:3" is on its other strand */
    PDX_NAMED_BY_KMER,
    PDX_NAMING_COUNT
} pdx_naming;

/* Distinct windows of one text, and their hash table. */
typedef struct pdx_kmers {
    pdx_span text;
    size_t length;          /* of each */
    const uint32_t *starts; /* by node */
    const uint32_t *slots;  /* as in pdx_names */
    size_t slot_count;
} pdx_kmers;

/* It owns nothing. */
typedef struct pdx_node_names {
    pdx_naming naming;
    size_t count;
    pdx_name_table table; /* the names as given, or the segments */
    /* By place: each step's first node, then the count; and the place of that node. */
    const uint32_t *firsts;
    const uint32_t *first_places;
    pdx_kmers kmers;
} pdx_node_names;

/* The name may lie in `scratch`, whose failure the caller checks. */
pdx_span pdx_node_name(const pdx_node_names *names, uint32_t node, pdx_buffer *scratch);

/* PDX_NONE if there is none. */
uint32_t pdx_node_named(const pdx_node_names *names, pdx_span name);

/* The slot that holds the `length` letters at `kmer`, or the empty one where they belong. */
size_t pdx_kmers_slot(const pdx_kmers *kmers, const char *kmer);

#endif

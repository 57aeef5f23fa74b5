/*
 * FASTA whose headers hold the links of a de Bruijn graph, without their overlap.
 *
 *     >EDGE_1:EDGE_2,EDGE_3';     FASTG, of SPAdes and MEGAHIT. EDGE_3' is the other strand
 *     >1 LN:i:31 L:+:2:+ L:-:3:+  the unitigs of BCALM2, GGCAT, Minia and Logan
 */
#ifndef PDX_FORMATS_SEQUENCES_HEADER_LINKS_H
#define PDX_FORMATS_SEQUENCES_HEADER_LINKS_H

#include "index/formats/sequences/graph_draft.h"

/* The records of a file, whose letters are the last of the graph's. */
typedef struct pdx_fasta_record {
    uint64_t line;
    size_t begin, end; /* in the graph's letters */
} pdx_fasta_record;

typedef struct pdx_fasta_record_list {
    pdx_texts headers;
    PDX_VECTOR(pdx_fasta_record) all;
} pdx_fasta_record_list;

typedef enum pdx_header_links { PDX_NO_HEADER_LINKS, PDX_FASTG, PDX_UNITIGS } pdx_header_links;

pdx_header_links pdx_header_links_of(const pdx_fasta_record_list *records);

/* Adds the records as segments, and their links. */
bool pdx_add_linked_records(pdx_graph_draft *draft, const pdx_fasta_record_list *records,
                            pdx_header_links style, const pdx_lines *lines, pdx_error *error);

#endif

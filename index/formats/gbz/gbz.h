/*
 * A GBZ file of the versions 1 to 3, taken apart but not interpreted. Its specification is
 * SERIALIZATION.md in each of the projects simple-sds, gbwt and gbwtgraph, by Jouni Siren.
 *
 * Node v is the GBWT's nodes 2v and 2v + 1, and 0 is the endmarker, at which paths start and end.
 * Path i is its sequences 2i and, reversed, 2i + 1.
 */
#ifndef PDX_FORMATS_GBZ_GBZ_H
#define PDX_FORMATS_GBZ_GBZ_H

#include "index/formats/gbz/simple_sds.h"

typedef struct pdx_gbz_path_name {
    uint32_t sample, contig, phase, fragment;
} pdx_gbz_path_name;

/* All zeros is valid for pdx_gbz_free. */
typedef struct pdx_gbz {
    uint64_t sequences, size; /* `size` counts their steps and their endmarkers */
    uint64_t first_node, node_count;
    /* The records: the endmarker's, and then two for each node from `first_node` on. */
    pdx_sds_sparse record_starts;
    pdx_buffer records;
    pdx_buffer reference_samples; /* separated by blanks */
    /* Each of these is empty where the file has none. */
    pdx_buffer path_names; /* a pdx_gbz_path_name for each path */
    pdx_texts samples, contigs;
    pdx_texts segments;
    pdx_sds_sparse segment_starts; /* their first nodes */

    pdx_sds_sparse label_starts; /* in the letters that were appended */
} pdx_gbz;

/* `start` is as pdx_source_peek gives it. Text could start with the word, but not with the zeros.
 */
static inline bool pdx_starts_as_gbz(pdx_span start) {
    enum { TAG_AND_VERSION = 8 };
    return pdx_span_starts_with(start, "GBZ ") && start.size >= TAG_AND_VERSION &&
           start.data[TAG_AND_VERSION - 1] == 0;
}

/* Appends the labels to `letters`. Messages give the cause; the caller adds the file. */
bool pdx_gbz_read(pdx_gbz *gbz, pdx_source *source, pdx_buffer *letters,
                  const pdx_progress *progress, pdx_error *error);
void pdx_gbz_free(pdx_gbz *gbz);

#endif

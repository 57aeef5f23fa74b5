/* Decodes the record of one node of a GBWT. */
#ifndef PDX_FORMATS_GBZ_GBWT_RECORD_H
#define PDX_FORMATS_GBZ_GBWT_RECORD_H

#include "index/base/memory.h"
#include "index/base/text.h"

typedef struct pdx_gbwt_edge {
    uint64_t head; /* a node of the GBWT */
    uint64_t rank; /* there, of the first visit that takes it */
    uint64_t visits;
} pdx_gbwt_edge;

/* All zeros is a valid one. */
typedef struct pdx_gbwt_record {
    PDX_VECTOR(pdx_gbwt_edge) edges; /* ascending */
    pdx_u64s runs;                   /* as pdx_arc(length, edge) */
    uint64_t visits;                 /* fewer than 2^32 */
} pdx_gbwt_record;

bool pdx_gbwt_record_decode(pdx_gbwt_record *record, pdx_span bytes, pdx_error *error);
void pdx_gbwt_record_free(pdx_gbwt_record *record);

/* PDX_BAD_INPUT for records that are no paths. Returns false. */
static inline bool pdx_gbwt_fail(pdx_error *error, const char *cause) {
    return pdx_fail(error, PDX_BAD_INPUT, "the GBZ is damaged: %s", cause);
}

#endif

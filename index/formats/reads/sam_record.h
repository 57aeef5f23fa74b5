/* What a record of SAM, BAM or CRAM says of its read. */
#ifndef PDX_FORMATS_READS_SAM_RECORD_H
#define PDX_FORMATS_READS_SAM_RECORD_H

#include "index/base/text.h"

/* The spans are valid until the next record is read. */
typedef struct pdx_sam_record {
    pdx_span name;
    pdx_span letters; /* as stored, so on the strand of the reference */
    uint64_t flags;
    bool is_hard_clipped;
} pdx_sam_record;

#endif

/* The first bytes of binary files that people give where text is read. */
#ifndef PDX_FORMATS_IO_BINARY_FORMATS_H
#define PDX_FORMATS_IO_BINARY_FORMATS_H

#include "index/base/text.h"

#define PDX_SAM_ADVICE                                                                             \
    "'pathdex mem' and 'lcp ms' take it as reads, and 'samtools fasta FILE' converts it"

/* `start` is decompressed. */
static inline bool pdx_starts_as_bam(pdx_span start) {
    return pdx_span_starts_with(start, "BAM\1");
}

/* Its version follows. */
static inline bool pdx_starts_as_cram(pdx_span start) {
    return pdx_span_starts_with(start, "CRAM") && start.size > 4 && start.data[4] >= 1 &&
           start.data[4] <= 4;
}

#endif

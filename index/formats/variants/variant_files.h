/* Tells VCF and BCF from other files, without htslib. */
#ifndef PDX_FORMATS_VARIANTS_VARIANT_FILES_H
#define PDX_FORMATS_VARIANTS_VARIANT_FILES_H

#include "index/formats/io/decompress.h"

static inline bool pdx_starts_as_bcf(pdx_span start) {
    return pdx_span_starts_with(start, "BCF\2");
}

/* `start` is as pdx_source_peek gives it. */
static inline bool pdx_starts_as_variants(pdx_span start) {
    return pdx_starts_as_bcf(start) || pdx_span_starts_with(start, "##fileformat=VCF");
}

/* False also for what is no regular file, since that could not be read again. */
bool pdx_is_variant_file(const char *path);

#endif

/*
 * The structures of the serialization format of simple-sds, read from a stream of 64-bit elements.
 * A length in the file is never trusted: memory grows only as the bytes arrive.
 */
#ifndef PDX_FORMATS_GBZ_SIMPLE_SDS_H
#define PDX_FORMATS_GBZ_SIMPLE_SDS_H

#include "index/base/names.h"
#include "index/base/progress.h"
#include "index/formats/io/decompress.h"

typedef struct pdx_sds {
    pdx_source *source;
    uint64_t offset;  /* of the next byte */
    const char *part; /* of the file that is being read, for messages */
    const pdx_progress *progress;
    pdx_error *error;
} pdx_sds;

/* PDX_BAD_INPUT that names the part and the offset. Returns false. */
bool pdx_sds_fail(const pdx_sds *in, const char *cause);

bool pdx_sds_read(pdx_sds *in, void *bytes, size_t size);

/* Appends a vector's items, of that size each. */
bool pdx_sds_vector(pdx_sds *in, size_t item_size, pdx_buffer *out);

/* Appends what a vector of bytes holds in zstd, which must be `size` bytes. */
bool pdx_sds_compressed(pdx_sds *in, uint64_t size, pdx_buffer *out);

bool pdx_sds_skip_optional(pdx_sds *in);
bool pdx_sds_require_end(pdx_sds *in);

typedef struct pdx_sds_integers {
    uint64_t count, width;
    pdx_buffer bits;
} pdx_sds_integers;

/* Ascending integers in the code of Elias and Fano. All zeros is valid for pdx_sds_sparse_free. */
typedef struct pdx_sds_sparse {
    uint64_t length; /* of the vector of bits */
    pdx_buffer high;
    pdx_sds_integers low;
} pdx_sds_sparse;

/* It checks that they ascend. */
bool pdx_sds_sparse_read(pdx_sds *in, pdx_sds_sparse *vector);
void pdx_sds_sparse_free(pdx_sds_sparse *vector);

/* Cuts a sequence into parts that start at the integers of a sparse vector. */
typedef struct pdx_sds_parts {
    const pdx_sds_sparse *starts;
    uint64_t total;      /* where the last ends */
    uint64_t begin, end; /* of the present part */
    uint64_t taken, bit;
} pdx_sds_parts;

pdx_sds_parts pdx_sds_parts_of(const pdx_sds_sparse *starts, uint64_t total);

/* False after the last. No part passes `total`. */
bool pdx_sds_next_part(pdx_sds_parts *parts);

/* A string array, as where its strings start and their bytes, which are appended. */
bool pdx_sds_strings(pdx_sds *in, bool is_compressed, pdx_sds_sparse *starts, pdx_buffer *bytes);

/* The same into an empty list; and a dictionary, less its order. */
bool pdx_sds_texts(pdx_sds *in, pdx_texts *texts);
bool pdx_sds_dictionary(pdx_sds *in, pdx_texts *texts);

#endif

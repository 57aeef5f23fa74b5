/* An open index of any kind. It never changes, so any number of threads may query it. */
#ifndef PDX_INDEX_H
#define PDX_INDEX_H

#include "index/store/kind.h"

typedef struct pdx_index {
    const pdx_kind *kind;
    void *view; /* the kind's own type, such as pdx_mem */
    pdx_store *store;
    char checksum[17]; /* in hexadecimal */
} pdx_index;

#define PDX_INDEX_SUFFIX ".pdx"

/* The caller closes it. Errors start with the path. */
pdx_index *pdx_index_open(const char *path, pdx_error *error);

/* Every use of a mapped index, describing it included, belongs inside pdx_store_guard. */
pdx_index *pdx_index_open_as(const char *path, const pdx_load_options *options, pdx_error *error);

void pdx_index_close(pdx_index *index);

void pdx_index_describe(const pdx_index *index, pdx_info *info);

/* The name of the index in that file: its stem, as a piece of `path`. */
pdx_span pdx_index_name(const char *path);

#endif

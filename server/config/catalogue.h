/*
 * The indexes that the daemon serves, by name. A catalogue does not change once it is loaded; a
 * reload makes another, which shares the indexes whose files are the same.
 */
#ifndef PDX_SERVER_CONFIG_CATALOGUE_H
#define PDX_SERVER_CONFIG_CATALOGUE_H

#include "index/index.h"

typedef struct pdx_resident {
    atomic_size_t catalogues; /* that hold it */
    pdx_index *index;
    /* What it was loaded from, and how. */
    char *path;
    struct stat file;
    bool map, lock;
    /* Its share of the memory of all indexes. */
    size_t bytes;
    atomic_size_t *all_bytes;
} pdx_resident;

/* All zeros is an empty one. */
typedef struct pdx_catalogue {
    pdx_names names;
    PDX_VECTOR(pdx_resident *) residents; /* in the order of the names */
} pdx_catalogue;

/* The last catalogue to let go of it frees it. */
void pdx_resident_release(pdx_resident *resident);

/* For a name that is new. The catalogue then holds the resident as well. */
bool pdx_catalogue_add(pdx_catalogue *catalogue, pdx_span name, pdx_resident *resident,
                       pdx_error *error);

/* NULL if there is none. */
pdx_resident *pdx_catalogue_get(const pdx_catalogue *catalogue, pdx_span name);

/* `kind` may be NULL for any. */
const pdx_index *pdx_catalogue_find(const pdx_catalogue *catalogue, const char *scope,
                                    pdx_span name, const char *kind, pdx_error *error);

/* Whether no mapped file has been changed under it. */
bool pdx_catalogue_is_intact(const pdx_catalogue *catalogue);

void pdx_catalogue_free(pdx_catalogue *catalogue);

#endif

/* The indexes that the daemon serves, by name. It does not change once it is loaded. */
#ifndef PDX_SERVER_CATALOGUE_H
#define PDX_SERVER_CATALOGUE_H

#include <stdatomic.h>

#include "index/index.h"

/* All zeros is an empty one. */
typedef struct pdx_catalogue {
    pdx_names names;
    PDX_VECTOR(pdx_index *) indexes; /* in the order of the names */
} pdx_catalogue;

/* Adds an index file, or each .pdx in a folder. It skips what is left once `stop` is set. */
bool pdx_catalogue_add(pdx_catalogue *catalogue, const char *path, const atomic_bool *stop,
                       pdx_error *error);

/* `kind` may be NULL for any. */
const pdx_index *pdx_catalogue_find(const pdx_catalogue *catalogue, pdx_span name, const char *kind,
                                    pdx_error *error);

void pdx_catalogue_free(pdx_catalogue *catalogue);

#endif

/* What every index kind provides, so that the daemon and the tools can treat them alike. */
#ifndef PDX_STORE_KIND_H
#define PDX_STORE_KIND_H

#include "index/base/info_fields.h"
#include "index/store/store.h"

typedef struct pdx_kind {
    const char *name;
    size_t view_size;
    /*
     * Points a zeroed view at the store's sections. A file can pass its checksums and still lie,
     * so this checks whatever keeps a query inside the arrays.
     */
    bool (*open)(void *view, const pdx_store *store, pdx_error *error);
    void (*describe)(const void *view, pdx_info *info);
    /* Appends up to `length` letters that the index holds in a row. NULL if it holds no text. */
    void (*sample)(const void *view, uint64_t seed, size_t length, pdx_buffer *out);
    /* A file older than this format version goes through `upgrade` before it is opened. */
    uint32_t oldest_version;
    pdx_upgrade *upgrade;
} pdx_kind;

#endif

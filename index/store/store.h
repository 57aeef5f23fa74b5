/* A .pdx file in memory. Loading checks every byte of the file. */
#ifndef PDX_STORE_STORE_H
#define PDX_STORE_STORE_H

#include "index/base/digraph.h"
#include "index/base/names.h"
#include "index/base/range_min.h"
#include "index/store/damage.h"
#include "index/store/mapping.h"
#include "index/store/writer.h"

typedef struct pdx_store pdx_store;

typedef struct pdx_store_summary {
    const char *kind;
    uint32_t version;
    bool compressed, mapped, locked;
    uint64_t file_bytes;
    uint64_t memory_bytes;
    uint64_t checksum; /* of the loaded content: the same with and without compression */
} pdx_store_summary;

/*
 * Fails with PDX_NOT_AN_INDEX, PDX_NEWER_VERSION, PDX_CUT_SHORT or PDX_DAMAGED for what the file
 * holds. The message gives the cause; the caller adds the path.
 */
pdx_store *pdx_store_load(const char *path, pdx_error *error);
void pdx_store_free(pdx_store *store);

typedef struct pdx_load_options {
    bool map;  /* use the file's own pages, unless it is compressed */
    bool lock; /* keep it from being paged out */
    /* Is asked before any section is loaded, and may refuse. It may be NULL. */
    bool (*admit)(void *context, uint64_t memory_bytes, pdx_error *error);
    void *context;
} pdx_load_options;

pdx_store *pdx_store_load_as(const char *path, const pdx_load_options *options, pdx_error *error);

/* Writes today's sections from those of an older format version. */
typedef bool pdx_upgrade(const pdx_store *old, pdx_writer *writer, pdx_error *error);

/* Replaces the sections in memory. The summary still describes the file, but for that memory. */
bool pdx_store_upgrade(pdx_store *store, pdx_upgrade *upgrade, pdx_error *error);

/* The sections of a mapped store may be read only inside this: see pdx_mapping_guard. */
bool pdx_store_guard(pdx_store *store, pdx_guarded *work, void *context, pdx_error *error);

/* False for a mapped store whose file has been changed. */
bool pdx_store_is_intact(pdx_store *store);

const pdx_store_summary *pdx_store_summarise(const pdx_store *store);

/* For a section that not every index has. */
bool pdx_store_has(const pdx_store *store, const char *name);

/* The section's items and their number. The store owns them, aligned to 64 bytes. */
const void *pdx_store_section(const pdx_store *store, const char *name, size_t item_size,
                              size_t *count, pdx_error *error);

/* The same for a section that must hold exactly `count` items. */
const void *pdx_store_sized_section(const pdx_store *store, const char *name, size_t item_size,
                                    size_t count, pdx_error *error);

/* These two assign to the pointer `target` and yield whether the section is good. */
#define pdx_store_get(store, name, target, count, error)                                           \
    (((target) = pdx_store_section((store), (name), sizeof *(target), (count), (error))) != NULL)
#define pdx_store_get_sized(store, name, target, count, error)                                     \
    (((target) = pdx_store_sized_section((store), (name), sizeof *(target), (count), (error))) !=  \
     NULL)

/* What pdx_writer_add_names wrote. */
bool pdx_store_get_names(const pdx_store *store, const char *name, pdx_name_list *list,
                         pdx_error *error);

/* What the writer's functions of these names wrote, checked. */
bool pdx_store_get_name_table(const pdx_store *store, const char *name, pdx_name_table *table,
                              pdx_error *error);
bool pdx_store_get_digraph(const pdx_store *store, const char *name, size_t count,
                           pdx_digraph *graph, pdx_error *error);
bool pdx_store_get_minima(const pdx_store *store, const char *name, size_t count,
                          pdx_range_min *minima, pdx_error *error);

/* `lce->text` is set, and has `size` bytes. */
bool pdx_store_get_lce(const pdx_store *store, const char *name, size_t size, pdx_lce *lce,
                       pdx_error *error);

/* A section of exactly `count` values, each below `bound`. */
bool pdx_store_get_below(const pdx_store *store, const char *name, const uint32_t **values,
                         size_t count, size_t bound, pdx_error *error);

/* A section of `parts + 1` offsets that ascend from 0 to `total`. */
bool pdx_store_get_partition(const pdx_store *store, const char *name, const uint32_t **starts,
                             size_t parts, size_t total, pdx_error *error);

/* Whether the items from `begin` to `end` of some section are sound. Any thread may call it. */
typedef bool pdx_item_test(const void *context, size_t begin, size_t end);

/* pdx_store_require for a test of `count` items, which several threads share if they are many. */
bool pdx_store_require_all(const pdx_store *store, const char *section, pdx_item_test *test,
                           const void *context, size_t count, pdx_error *error);

/* The same for values that must be at least `least` and below `bound`. */
bool pdx_store_require_between(const pdx_store *store, const char *section, const uint32_t *values,
                               size_t count, size_t least, size_t bound, pdx_error *error);

#endif

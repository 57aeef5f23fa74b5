/* Writes a .pdx file, a section at a time. Nothing appears at the path before the commit. */
#ifndef PDX_STORE_WRITER_H
#define PDX_STORE_WRITER_H

#include "index/base/digraph.h"
#include "index/base/error.h"
#include "index/base/lce.h"
#include "index/base/names.h"
#include "index/base/progress.h"

typedef struct pdx_writer pdx_writer;

/* `progress` may be NULL; otherwise it must outlive the writer. */
pdx_writer *pdx_writer_open(const char *path, const char *kind, bool compress,
                            const pdx_progress *progress, pdx_error *error);

/* Sections that are kept in memory: their entries, with only name and size, and their bytes. */
typedef struct pdx_kept_sections {
    struct pdx_section_entry *entries;
    void **bytes;
    size_t count;
} pdx_kept_sections;

/* A writer without a file, whose sections are taken in place of a commit. The taker frees them. */
pdx_writer *pdx_writer_open_in_memory(pdx_error *error);
pdx_kept_sections pdx_writer_take_sections(pdx_writer *writer);

/* Writes the array out at once, so the caller may free it. A name has at most 23 bytes. */
bool pdx_writer_add(pdx_writer *writer, const char *name, const void *items, size_t count,
                    size_t item_size, pdx_error *error);

#define pdx_writer_add_array(writer, name, items, count, error)                                    \
    pdx_writer_add((writer), (name), (items), (count), sizeof *(items), (error))

/* Writes the sections NAME and NAME.ends. */
bool pdx_writer_add_names(pdx_writer *writer, const char *name, pdx_name_list list,
                          pdx_error *error);

/* Those, and NAME.slots. */
bool pdx_writer_add_name_table(pdx_writer *writer, const char *name, pdx_name_table table,
                               pdx_error *error);

/* Writes the sections NAME and NAME.starts. */
bool pdx_writer_add_digraph(pdx_writer *writer, const char *name, const pdx_digraph *graph,
                            pdx_error *error);

/* Writes the values as NAME, and the table that it makes for their minima as NAME.minima. */
bool pdx_writer_add_minima(pdx_writer *writer, const char *name, const uint32_t *values,
                           size_t count, pdx_error *error);

/* Writes the sections NAME.ranks, NAME.lcp and NAME.minima, but not the text. */
bool pdx_writer_add_lce(pdx_writer *writer, const char *name, const pdx_lce *lce, pdx_error *error);

/* For content that a reader of an older format version would take wrongly. */
void pdx_writer_need_version(pdx_writer *writer, uint32_t version);

bool pdx_writer_commit(pdx_writer *writer, pdx_error *error);

/* Frees the writer, which may be NULL. Without a commit, the path is as it was. */
void pdx_writer_close(pdx_writer *writer);

#endif

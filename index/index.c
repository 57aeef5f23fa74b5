#include "index/index.h"

#include <inttypes.h>
#include <stdio.h>

#include "index/join/join.h"
#include "index/lcp/lcp.h"
#include "index/mem/mem.h"
#include "index/paths/paths.h"
#include "index/st/st.h"

static const pdx_kind *const kinds[] = {&pdx_mem_kind, &pdx_st_kind, &pdx_paths_kind,
                                        &pdx_join_kind, &pdx_lcp_kind};

static bool open_view(void *context, pdx_error *error) {
    pdx_index *index = context;
    return index->kind->open(index->view, index->store, error);
}

static bool load(pdx_index *index, const char *path, const pdx_load_options *options,
                 pdx_error *error) {
    index->store = pdx_store_load_as(path, options, error);
    if (!index->store)
        return false;
    const pdx_store_summary *summary = pdx_store_summarise(index->store);
    snprintf(index->checksum, sizeof index->checksum, "%016" PRIx64, summary->checksum);
    for (size_t i = 0; i < PDX_COUNT(kinds); i++)
        if (strcmp(kinds[i]->name, summary->kind) == 0)
            index->kind = kinds[i];
    if (!index->kind)
        return pdx_fail(error, PDX_NEWER_VERSION,
                        "the index kind '%s' is from a newer version; upgrade pathdex",
                        summary->kind);
    if (summary->version < index->kind->oldest_version &&
        !pdx_store_upgrade(index->store, index->kind->upgrade, error))
        return false;
    index->view = pdx_allocate_zeroed(1, index->kind->view_size, error);
    return index->view && pdx_store_guard(index->store, open_view, index, error);
}

pdx_index *pdx_index_open(const char *path, pdx_error *error) {
    return pdx_index_open_as(path, &(pdx_load_options){0}, error);
}

pdx_index *pdx_index_open_as(const char *path, const pdx_load_options *options, pdx_error *error) {
    pdx_index *index = pdx_allocate_zeroed(1, sizeof *index, error);
    if (index && load(index, path, options, error))
        return index;
    pdx_index_close(index);
    pdx_error_prefix(error, "%s", path);
    return NULL;
}

void pdx_index_close(pdx_index *index) {
    if (!index)
        return;
    pdx_free(index->view);
    pdx_store_free(index->store);
    pdx_free(index);
}

void pdx_index_describe(const pdx_index *index, pdx_info *info) {
    const pdx_store_summary *summary = pdx_store_summarise(index->store);
    info->count = 0;
    pdx_info_add_text(info, "kind", summary->kind);
    pdx_info_add_number(info, "format_version", summary->version);
    pdx_info_add_text(info, "checksum", index->checksum);
    pdx_info_add_flag(info, "compressed", summary->compressed);
    pdx_info_add_number(info, "file_bytes", summary->file_bytes);
    pdx_info_add_number(info, "memory_bytes", summary->memory_bytes);
    index->kind->describe(index->view, info);
}

pdx_span pdx_index_name(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *file = slash ? slash + 1 : path;
    const char *dot = strrchr(file, '.');
    return (pdx_span){file, dot && dot != file ? (size_t)(dot - file) : strlen(file)};
}

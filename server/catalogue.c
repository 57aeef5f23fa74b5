#include "server/catalogue.h"

#include <dirent.h>
#include <sys/stat.h>

#include "index/base/clock.h"
#include "server/log.h"

static bool add_file(pdx_catalogue *catalogue, const char *path, pdx_error *error) {
    pdx_span name = pdx_index_name(path);
    uint32_t id;
    if (!pdx_is_printable(name))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "%s: an index's name must be UTF-8 without control characters", path);
    if (pdx_names_find(&catalogue->names, name, &id))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "%s: an index named '%s' is loaded already; rename one of the files", path,
                        PDX_SHOW(name));
    uint64_t start = pdx_now();
    pdx_index *index = pdx_index_open(path, error);
    if (!index || !pdx_push(&catalogue->indexes, index, error)) {
        pdx_index_close(index);
        return false;
    }
    pdx_log_info("loaded '%s' (%s, %.1f MiB) in %.2f s", PDX_SHOW(name), index->kind->name,
                 (double)pdx_store_summarise(index->store)->memory_bytes / (1 << 20),
                 (double)(pdx_now() - start) / PDX_SECOND);
    return pdx_names_add(&catalogue->names, name, &id, error);
}

static int is_index_file(const struct dirent *entry) {
    return entry->d_name[0] != '.' &&
           pdx_span_ends_with(pdx_span_of(entry->d_name), PDX_INDEX_SUFFIX);
}

static bool add_folder(pdx_catalogue *catalogue, const char *folder, const atomic_bool *stop,
                       pdx_error *error) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_index_file, alphasort);
    if (count < 0)
        return pdx_fail_errno(error, "%s: cannot list", folder);
    if (count == 0)
        pdx_log_problem("%s holds no " PDX_INDEX_SUFFIX " file", folder);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        if (ok && !*stop) {
            char *path = pdx_format(error, "%s/%s", folder, entries[i]->d_name);
            ok = path && add_file(catalogue, path, error);
            pdx_free(path);
        }
        pdx_free(entries[i]);
    }
    pdx_free(entries);
    return ok;
}

bool pdx_catalogue_add(pdx_catalogue *catalogue, const char *path, const atomic_bool *stop,
                       pdx_error *error) {
    struct stat file;
    if (stat(path, &file) == 0 && S_ISDIR(file.st_mode))
        return add_folder(catalogue, path, stop, error);
    return *stop || add_file(catalogue, path, error);
}

static void refuse_name(const pdx_catalogue *catalogue, pdx_span name, pdx_error *error) {
    enum { SHOWN = 8 };
    pdx_name_list names = pdx_names_list(&catalogue->names);
    pdx_error_set(error, PDX_NO_INDEX, "there is no index '%s'; the daemon has%s", PDX_SHOW(name),
                  names.count == 0 ? " none" : "");
    for (size_t i = 0; i < pdx_min(names.count, SHOWN); i++)
        pdx_error_set(error, PDX_NO_INDEX, "%s%s '%s'", error->message, i > 0 ? "," : "",
                      PDX_SHOW(pdx_name_at(&names, i)));
    if (names.count > SHOWN)
        pdx_error_set(error, PDX_NO_INDEX, "%s and more; indexes() lists them", error->message);
}

const pdx_index *pdx_catalogue_find(const pdx_catalogue *catalogue, pdx_span name, const char *kind,
                                    pdx_error *error) {
    uint32_t id;
    if (!pdx_names_find(&catalogue->names, name, &id)) {
        refuse_name(catalogue, name, error);
        return NULL;
    }
    const pdx_index *index = catalogue->indexes.items[id];
    if (!kind || strcmp(kind, index->kind->name) == 0)
        return index;
    pdx_error_set(error, PDX_WRONG_KIND, "the kind of '%s' is %s, and this method needs %s",
                  PDX_SHOW(name), index->kind->name, kind);
    return NULL;
}

void pdx_catalogue_free(pdx_catalogue *catalogue) {
    for (size_t i = 0; i < catalogue->indexes.count; i++)
        pdx_index_close(catalogue->indexes.items[i]);
    pdx_free(catalogue->indexes.items);
    pdx_names_free(&catalogue->names);
}

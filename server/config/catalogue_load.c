#include "server/config/catalogue_load.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>

#include "index/base/clock.h"
#include "protocol/codes.h"
#include "server/monitor/log.h"

/* How long an index waits for the room of those that only queries in flight still hold. */
#define ROOM_PATIENCE (10 * PDX_SECOND)

typedef struct loader {
    pdx_catalogue_loader *loading;
    pdx_catalogue *catalogue;
    PDX_VECTOR(char *) paths; /* of the files */
    size_t lasting_bytes;     /* of the old catalogue and the new */
    pdx_resident *next;
    pdx_error *error;
} loader;

/* After a failure: whether loading goes on. */
static bool tolerate(const loader *self) {
    if (!self->loading->old)
        return false;
    pdx_log(PDX_LOG_ERROR, "%s", self->error->message);
    if (self->loading->failures++ == 0)
        self->loading->first_failure = *self->error;
    return true;
}

static bool list_path(loader *self, char *path) {
    if (path && pdx_push(&self->paths, path, self->error))
        return true;
    pdx_free(path);
    return false;
}

static int is_index_file(const struct dirent *entry) {
    return entry->d_name[0] != '.' &&
           pdx_span_ends_with(pdx_span_of(entry->d_name), PDX_INDEX_SUFFIX);
}

static bool is_in_folder(const char *path, const char *folder) {
    size_t size = strlen(folder);
    return strncmp(path, folder, size) == 0 && strrchr(path, '/') == path + size;
}

static bool had_folder(const pdx_catalogue *old, const char *folder) {
    for (size_t i = 0; old && i < old->residents.count; i++)
        if (is_in_folder(old->residents.items[i]->path, folder))
            return true;
    return false;
}

/* A folder that cannot be listed, say because its mount is away, keeps its indexes. */
static bool keep_folder(const loader *self, const char *folder) {
    const pdx_catalogue *old = self->loading->old;
    pdx_error_set_errno(self->error, "%s: cannot list", folder);
    bool ok = tolerate(self);
    for (size_t i = 0; ok && i < old->residents.count; i++) {
        pdx_span name = pdx_names_at(&old->names, i);
        if (is_in_folder(old->residents.items[i]->path, folder) &&
            !pdx_catalogue_get(self->catalogue, name))
            ok = pdx_catalogue_add(self->catalogue, name, old->residents.items[i], self->error);
    }
    return ok;
}

static bool list_folder(loader *self, const char *folder) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_index_file, alphasort);
    if (count < 0)
        return keep_folder(self, folder);
    if (count == 0)
        pdx_log(PDX_LOG_WARNING, "%s holds no " PDX_INDEX_SUFFIX " file", folder);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && list_path(self, pdx_format(self->error, "%s/%s", folder, entries[i]->d_name));
        pdx_free(entries[i]);
    }
    pdx_free(entries);
    return ok;
}

static bool list_files(loader *self, const char *path) {
    const pdx_catalogue *old = self->loading->old;
    struct stat file;
    bool found = stat(path, &file) == 0;
    bool gone = !found && errno == ENOENT;
    if (found ? S_ISDIR(file.st_mode) : had_folder(old, path))
        return list_folder(self, path);
    if (gone && old) {
        pdx_log(PDX_LOG_WARNING, "%s does not exist, so it is not served", path);
        return true;
    }
    return list_path(self, pdx_format(self->error, "%s", path));
}

static bool admit(void *context, uint64_t bytes, pdx_error *error) {
    const loader *self = context;
    const pdx_catalogue_loader *loading = self->loading;
    uint64_t limit =
        loading->config->max_index_memory ? loading->config->max_index_memory : SIZE_MAX;
    bool can_fit = bytes <= limit && self->lasting_bytes <= limit - bytes;
    for (uint64_t until = pdx_now() + ROOM_PATIENCE;
         can_fit && *loading->all_bytes > limit - bytes && pdx_now() < until && !*loading->stop;)
        pdx_sleep(10 * PDX_MILLISECOND);
    size_t used = *loading->all_bytes;
    if (!can_fit || used > limit - bytes)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "it needs %" PRIu64 " bytes, and %zu of max_index_memory's %" PRIu64
                        " are in use; raise that%s",
                        bytes, used, limit,
                        loading->old ? ", or drop an index in a reload of its own first" : "");
    self->next->bytes = bytes;
    *loading->all_bytes += bytes;
    return true;
}

static bool is_same_time(struct timespec a, struct timespec b) {
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

static bool is_current(const pdx_resident *old, const pdx_resident *wanted) {
    const struct stat *a = &old->file;
    const struct stat *b = &wanted->file;
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size &&
           is_same_time(a->st_mtim, b->st_mtim) && is_same_time(a->st_ctim, b->st_ctim) &&
           strcmp(old->path, wanted->path) == 0 && old->map == wanted->map &&
           old->lock == wanted->lock && pdx_store_is_intact(old->index->store);
}

static bool open_index(loader *self, pdx_resident *fresh, pdx_span name) {
    const pdx_load_options options = {fresh->map, fresh->lock, admit, self};
    uint64_t start = pdx_now();
    self->next = fresh;
    fresh->index = pdx_index_open_as(fresh->path, &options, self->error);
    if (!fresh->index)
        return false;
    self->lasting_bytes += fresh->bytes;
    bool mapped = pdx_store_summarise(fresh->index->store)->mapped;
    pdx_log(PDX_LOG_INFO, "loaded '%s' (%s, %.1f MiB%s%s) in %.2f s", PDX_SHOW(name),
            fresh->index->kind->name, (double)fresh->bytes / (1 << 20), mapped ? ", mapped" : "",
            fresh->lock ? ", locked" : "", (double)(pdx_now() - start) / PDX_SECOND);
    if (fresh->map && !mapped)
        pdx_log(PDX_LOG_WARNING,
                "%s is compressed, so it is read and not mapped; build it with "
                "--no-compress",
                fresh->path);
    return true;
}

/* Of two files with one name, the one that is being served stays. */
static bool check_name(const loader *self, const char *path, const pdx_resident *old) {
    pdx_span name = pdx_index_name(path);
    if (!pdx_is_printable(name))
        return pdx_fail(self->error, PDX_BAD_INPUT,
                        "%s: an index's name must be UTF-8 without control characters", path);
    bool taken = pdx_catalogue_get(self->catalogue, name) != NULL;
    for (size_t i = 0; old && strcmp(old->path, path) != 0 && i < self->paths.count; i++)
        taken |= strcmp(old->path, self->paths.items[i]) == 0;
    return !taken || pdx_fail(self->error, PDX_BAD_INPUT,
                              "%s: an index named '%s' is loaded already; rename one of the files",
                              path, PDX_SHOW(name));
}

static bool add_file(loader *self, const char *path) {
    const pdx_catalogue_loader *loading = self->loading;
    pdx_span name = pdx_index_name(path);
    pdx_resident *old = loading->old ? pdx_catalogue_get(loading->old, name) : NULL;
    if (!check_name(self, path, old))
        return tolerate(self);
    pdx_resident *fresh = pdx_allocate(1, sizeof *fresh, self->error);
    if (!fresh)
        return false;
    *fresh = (pdx_resident){.catalogues = 1,
                            .path = pdx_format(self->error, "%s", path),
                            .map = loading->config->mmap,
                            .lock = loading->config->mlock,
                            .all_bytes = loading->all_bytes};
    /* Before it is read, so that a change meanwhile shows at the next reload. */
    bool found = stat(path, &fresh->file) == 0;
    bool ok = fresh->path != NULL;
    if (ok && !(found && old && is_current(old, fresh)))
        ok = open_index(self, fresh, name) || tolerate(self);
    pdx_resident *chosen = fresh->index ? fresh : old;
    ok = ok && (!chosen || pdx_catalogue_add(self->catalogue, name, chosen, self->error));
    pdx_resident_release(fresh);
    return ok;
}

bool pdx_catalogue_load(pdx_catalogue *catalogue, pdx_catalogue_loader *loading, pdx_error *error) {
    loader self = {.loading = loading, .catalogue = catalogue, .error = error};
    for (size_t i = 0; loading->old && i < loading->old->residents.count; i++)
        self.lasting_bytes += loading->old->residents.items[i]->bytes;
    bool ok = true;
    for (size_t i = 0; ok && i < loading->config->indexes.count; i++)
        ok = list_files(&self, loading->config->indexes.items[i]);
    for (size_t i = 0; ok && i < self.paths.count; i++)
        ok = *loading->stop ? pdx_fail(error, PDX_CANCELLED, PDX_STOPPING)
                            : add_file(&self, self.paths.items[i]);
    for (size_t i = 0; i < self.paths.count; i++)
        pdx_free(self.paths.items[i]);
    pdx_free(self.paths.items);
    return ok;
}

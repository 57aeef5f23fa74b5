#include "index/store/store.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "index/base/parallel.h"
#include "index/store/section.h"

/* A smaller index is not worth a thread. */
enum { HEAVY_BYTES = 8 << 20 };

/* No zstd frame expands further: a block takes 4 bytes or more, and yields 128 KiB at most. */
enum { MAX_EXPANSION = 1 << 15 };

struct pdx_store {
    pdx_file_header header;
    pdx_section_entry *entries;
    void **sections;
    pdx_store_summary summary;
    pdx_mapping mapping;
};

typedef struct loader {
    int fd;
    const pdx_load_options *options;
    pdx_error *error;
} loader;

static bool take(const loader *in, uint64_t offset, void *bytes, size_t size) {
    return pdx_file_read_at(in->fd, offset, bytes, size, in->error);
}

static bool read_header(const loader *in, pdx_file_header *header, uint64_t file_size) {
    size_t start = pdx_min(file_size, sizeof header->magic);
    if (!take(in, 0, header->magic, start))
        return false;
    if (start == 0 || memcmp(header->magic, PDX_MAGIC, start) != 0)
        return pdx_fail(in->error, PDX_NOT_AN_INDEX,
                        "not an index; 'pathdex build' makes one from an input file");
    if (!take(in, start, (char *)header + start, sizeof *header - start) ||
        !pdx_store_require(header->header_hash == pdx_header_hash(header), "header", in->error))
        return false;
    if (header->version > PDX_FORMAT_VERSION)
        return pdx_fail(in->error, PDX_NEWER_VERSION,
                        "the index has a newer version of the format (%u; this pathdex reads up "
                        "to %d); upgrade pathdex",
                        header->version, PDX_FORMAT_VERSION);
    if (file_size < header->file_size)
        return pdx_fail(in->error, PDX_CUT_SHORT,
                        "the index is cut short (%" PRIu64 " of %" PRIu64
                        " bytes); build or copy it again",
                        file_size, header->file_size);
    uint64_t table_size = header->section_count * sizeof(pdx_section_entry);
    return pdx_store_require(file_size == header->file_size, "bytes after its end", in->error) &&
           pdx_store_require(header->version > 0 && header->kind[sizeof header->kind - 1] == 0 &&
                                 header->section_count <= PDX_MAX_SECTIONS &&
                                 table_size <= file_size &&
                                 header->table_offset == file_size - table_size,
                             "header", in->error);
}

/* Whether the sections follow each other from the header to the table, with only padding between.
 */
static bool table_is_sound(const pdx_store *store) {
    uint64_t offset = sizeof store->header;
    for (size_t i = 0; i < store->header.section_count; i++) {
        const pdx_section_entry *entry = &store->entries[i];
        bool plain = entry->codec == PDX_CODEC_NONE && entry->size == entry->stored_size &&
                     entry->hash == entry->stored_hash;
        bool packed =
            entry->codec == PDX_CODEC_ZSTD && entry->size / MAX_EXPANSION <= entry->stored_size;
        if (!(plain || packed) || entry->name[sizeof entry->name - 1] != 0 ||
            entry->offset != offset || entry->stored_size > store->header.file_size)
            return false;
        offset += entry->stored_size;
        offset += pdx_padding_after(offset);
    }
    return offset == store->header.table_offset;
}

static bool read_table(const loader *in, pdx_store *store) {
    size_t count = store->header.section_count;
    size_t size = count * sizeof *store->entries;
    store->entries = pdx_allocate(count, sizeof *store->entries, in->error);
    store->sections = pdx_allocate_zeroed(count, sizeof *store->sections, in->error);
    return store->entries && store->sections &&
           take(in, store->header.table_offset, store->entries, size) &&
           pdx_store_require(XXH3_64bits(store->entries, size) == store->header.table_hash &&
                                 table_is_sound(store),
                             "table of sections", in->error);
}

typedef struct section_job {
    int fd;
    pdx_store *store;
    size_t number;
} section_job;

static bool verify_mapped(void *context, pdx_error *error) {
    const section_job *job = context;
    return pdx_section_verify(&job->store->entries[job->number], job->store->sections[job->number],
                              error);
}

static bool load_section(void *context, size_t number, pdx_error *error) {
    section_job job = *(const section_job *)context;
    job.number = number;
    pdx_store *store = job.store;
    const pdx_section_entry *entry = &store->entries[number];
    return store->summary.mapped ? pdx_store_guard(store, verify_mapped, &job, error)
                                 : pdx_section_read(job.fd, entry, store->sections[number], error);
}

/* On the caller's thread, since what another allocates would come from a heap of its own. */
static bool place_sections(pdx_store *store, pdx_error *error) {
    for (size_t i = 0; i < store->header.section_count; i++) {
        const pdx_section_entry *entry = &store->entries[i];
        store->sections[i] = store->summary.mapped ? store->mapping.bytes + entry->offset
                                                   : pdx_allocate_table(entry->size, 1, error);
        if (!store->sections[i])
            return false;
    }
    return true;
}

static bool lock_sections(pdx_store *store, pdx_error *error) {
    store->summary.locked = true;
    for (size_t i = 0; i < store->header.section_count; i++)
        if (mlock(store->sections[i], store->entries[i].size) != 0)
            return pdx_fail_errno(error,
                                  "cannot lock %" PRIu64 " bytes in memory (see 'ulimit -l')",
                                  store->summary.memory_bytes);
    return true;
}

static void summarise(pdx_store *store) {
    pdx_store_summary *summary = &store->summary;
    *summary = (pdx_store_summary){.kind = store->header.kind,
                                   .version = store->header.version,
                                   .file_bytes = store->header.file_size};
    for (size_t i = 0; i < store->header.section_count; i++) {
        const pdx_section_entry *entry = &store->entries[i];
        summary->compressed |= entry->codec != PDX_CODEC_NONE;
        summary->memory_bytes += entry->size;
        summary->checksum =
            XXH3_64bits_withSeed(entry, offsetof(pdx_section_entry, offset), summary->checksum);
    }
}

static bool load_sections(const loader *in, pdx_store *store, const struct stat *file) {
    const pdx_load_options *options = in->options;
    summarise(store);
    if (options->admit && !options->admit(options->context, store->summary.memory_bytes, in->error))
        return false;
    store->summary.mapped = options->map && !store->summary.compressed;
    return (!store->summary.mapped || pdx_mapping_open(&store->mapping, in->fd, file, in->error)) &&
           place_sections(store, in->error) &&
           pdx_run_tasks(load_section, &(section_job){in->fd, store, 0},
                         store->header.section_count, store->summary.memory_bytes >= HEAVY_BYTES,
                         in->error) &&
           (!options->lock || lock_sections(store, in->error));
}

static bool read_file(loader *in, const char *path, pdx_store *store) {
    struct stat file;
    /* Before the open as well, which would wait for ever on a named pipe. */
    if (stat(path, &file) == 0 && !S_ISREG(file.st_mode))
        return pdx_fail(in->error, PDX_NOT_AN_INDEX, "not an index: it is not a regular file");
    in->fd = open(path, O_RDONLY | O_CLOEXEC);
    if (in->fd < 0 || fstat(in->fd, &file) != 0)
        return pdx_fail_errno(in->error, "cannot open");
    return read_header(in, &store->header, (uint64_t)file.st_size) && read_table(in, store) &&
           load_sections(in, store, &file);
}

pdx_store *pdx_store_load(const char *path, pdx_error *error) {
    return pdx_store_load_as(path, &(pdx_load_options){0}, error);
}

pdx_store *pdx_store_load_as(const char *path, const pdx_load_options *options, pdx_error *error) {
    pdx_store *store = pdx_allocate_zeroed(1, sizeof *store, error);
    loader in = {-1, options, error};
    bool ok = store && read_file(&in, path, store);
    if (in.fd >= 0)
        close(in.fd);
    if (ok)
        return store;
    pdx_store_free(store);
    return NULL;
}

static void free_sections(pdx_store *store) {
    for (size_t i = 0; store->sections && !store->summary.mapped && i < store->header.section_count;
         i++) {
        if (store->summary.locked)
            munlock(store->sections[i], store->entries[i].size);
        pdx_free(store->sections[i]);
    }
    pdx_mapping_close(&store->mapping);
    pdx_free(store->sections);
    pdx_free(store->entries);
}

void pdx_store_free(pdx_store *store) {
    if (store)
        free_sections(store);
    pdx_free(store);
}

typedef struct upgrade_job {
    const pdx_store *store;
    pdx_upgrade *upgrade;
    pdx_writer *writer;
} upgrade_job;

static bool run_upgrade(void *context, pdx_error *error) {
    const upgrade_job *job = context;
    return job->upgrade(job->store, job->writer, error);
}

static void take_sections(pdx_store *store, pdx_kept_sections kept) {
    free_sections(store);
    memset(&store->mapping, 0, sizeof store->mapping);
    store->entries = kept.entries;
    store->sections = kept.bytes;
    store->header.section_count = (uint32_t)kept.count;
    store->summary.mapped = false;
    store->summary.memory_bytes = 0;
    for (size_t i = 0; i < kept.count; i++)
        store->summary.memory_bytes += kept.entries[i].size;
}

bool pdx_store_upgrade(pdx_store *store, pdx_upgrade *upgrade, pdx_error *error) {
    upgrade_job job = {store, upgrade, pdx_writer_open_in_memory(error)};
    bool ok = job.writer && pdx_store_guard(store, run_upgrade, &job, error);
    if (ok)
        take_sections(store, pdx_writer_take_sections(job.writer));
    pdx_writer_close(job.writer);
    return ok && (!store->summary.locked || lock_sections(store, error));
}

bool pdx_store_guard(pdx_store *store, pdx_guarded *work, void *context, pdx_error *error) {
    return store->summary.mapped ? pdx_mapping_guard(&store->mapping, work, context, error)
                                 : work(context, error);
}

bool pdx_store_is_intact(pdx_store *store) {
    return !store->summary.mapped || pdx_mapping_is_intact(&store->mapping);
}

const pdx_store_summary *pdx_store_summarise(const pdx_store *store) {
    return &store->summary;
}

bool pdx_store_has(const pdx_store *store, const char *name) {
    for (size_t i = 0; i < store->header.section_count; i++)
        if (strcmp(store->entries[i].name, name) == 0)
            return true;
    return false;
}

const void *pdx_store_section(const pdx_store *store, const char *name, size_t item_size,
                              size_t *count, pdx_error *error) {
    for (size_t i = 0; i < store->header.section_count; i++) {
        const pdx_section_entry *entry = &store->entries[i];
        if (strcmp(entry->name, name) == 0 && entry->size % item_size == 0) {
            *count = entry->size / item_size;
            return store->sections[i];
        }
    }
    pdx_store_require(false, name, error);
    return NULL;
}

const void *pdx_store_sized_section(const pdx_store *store, const char *name, size_t item_size,
                                    size_t count, pdx_error *error) {
    size_t found = 0;
    const void *items = pdx_store_section(store, name, item_size, &found, error);
    return items && pdx_store_require(found == count, name, error) ? items : NULL;
}

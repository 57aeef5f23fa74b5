#include "index/store/writer.h"

#include <stdio.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "index/base/file_io.h"
#include "index/store/atomic_file.h"
#include "index/store/layout.h"

/* Most of an index is offsets, on which the higher levels of zstd gain little. */
enum { ZSTD_LEVEL = 1, ZSTD_THREADS = 2, CHUNK = 1 << 16 };

struct pdx_writer {
    pdx_atomic_file file;
    pdx_file_header header;
    PDX_VECTOR(pdx_section_entry) sections;
    bool is_in_memory;
    PDX_VECTOR(void *) kept; /* then, the bytes of each section */
    uint64_t offset;
    const pdx_progress *progress;
    ZSTD_CCtx *zstd; /* NULL for an uncompressed file */
    XXH3_state_t *hash;
    char chunk[CHUNK];
};

static bool put(pdx_writer *writer, const void *bytes, size_t size, pdx_error *error) {
    writer->offset += size;
    return pdx_write_fully(writer->file.fd, bytes, size) ||
           pdx_fail_errno(error, "cannot write %s", writer->file.path);
}

static bool start(pdx_writer *writer, bool compress, pdx_error *error) {
    writer->hash = XXH3_createState();
    writer->zstd = compress ? ZSTD_createCCtx() : NULL;
    if (!writer->hash || (compress && !writer->zstd))
        return pdx_fail_memory(error);
    if (compress) {
        ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_compressionLevel, ZSTD_LEVEL);
        /* A zstd without threads refuses this, and works alone. */
        ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_nbWorkers, ZSTD_THREADS);
    }
    /* The magic is written last, with the rest of the header. */
    return put(writer, &(pdx_file_header){0}, sizeof(pdx_file_header), error);
}

pdx_writer *pdx_writer_open(const char *path, const char *kind, bool compress,
                            const pdx_progress *progress, pdx_error *error) {
    pdx_writer *writer = pdx_allocate_zeroed(1, sizeof *writer, error);
    if (!writer)
        return NULL;
    writer->progress = progress;
    snprintf(writer->header.kind, sizeof writer->header.kind, "%s", kind);
    if (pdx_atomic_file_open(&writer->file, path, error) && start(writer, compress, error))
        return writer;
    pdx_writer_close(writer);
    return NULL;
}

pdx_writer *pdx_writer_open_in_memory(pdx_error *error) {
    pdx_writer *writer = pdx_allocate_zeroed(1, sizeof *writer, error);
    if (writer)
        writer->is_in_memory = true;
    return writer;
}

static bool keep(pdx_writer *writer, const pdx_section_entry *entry, const void *bytes,
                 pdx_error *error) {
    void *copy = pdx_allocate_table(entry->size, 1, error);
    if (!copy || !pdx_push(&writer->kept, copy, error)) {
        pdx_free(copy);
        return false;
    }
    if (entry->size > 0)
        memcpy(copy, bytes, entry->size);
    return pdx_push(&writer->sections, *entry, error);
}

pdx_kept_sections pdx_writer_take_sections(pdx_writer *writer) {
    const pdx_kept_sections taken = {writer->sections.items, writer->kept.items,
                                     writer->kept.count};
    memset(&writer->sections, 0, sizeof writer->sections);
    memset(&writer->kept, 0, sizeof writer->kept);
    return taken;
}

static bool put_compressed(pdx_writer *writer, pdx_section_entry *entry, const void *bytes,
                           pdx_error *error) {
    ZSTD_inBuffer in = {bytes, entry->size, 0};
    XXH3_64bits_reset(writer->hash);
    for (size_t left = 1; left > 0;) {
        ZSTD_outBuffer out = {writer->chunk, CHUNK, 0};
        left = ZSTD_compressStream2(writer->zstd, &out, &in, ZSTD_e_end);
        if (ZSTD_getErrorCode(left) == ZSTD_error_memory_allocation)
            return pdx_fail_memory(error);
        if (ZSTD_isError(left))
            return pdx_fail(error, PDX_INTERNAL, "cannot compress: %s", ZSTD_getErrorName(left));
        XXH3_64bits_update(writer->hash, out.dst, out.pos);
        if (!put(writer, out.dst, out.pos, error))
            return false;
        pdx_report_progress(writer->progress, "writing", in.pos, in.size);
    }
    entry->codec = PDX_CODEC_ZSTD;
    entry->stored_hash = XXH3_64bits_digest(writer->hash);
    return true;
}

bool pdx_writer_add(pdx_writer *writer, const char *name, const void *items, size_t count,
                    size_t item_size, pdx_error *error) {
    static const char zeros[PDX_ALIGNMENT];
    pdx_section_entry entry = {.size = count * item_size, .offset = writer->offset};
    if (strlen(name) >= sizeof entry.name)
        return pdx_fail(error, PDX_INTERNAL, "the section name '%s' is too long", name);
    memcpy(entry.name, name, strlen(name));
    if (writer->is_in_memory)
        return keep(writer, &entry, items, error);
    entry.hash = entry.stored_hash = XXH3_64bits(items, entry.size);
    pdx_report_progress(writer->progress, "writing", 0, entry.size);
    bool compress = writer->zstd && entry.size > 0;
    if (!(compress ? put_compressed(writer, &entry, items, error)
                   : put(writer, items, entry.size, error)))
        return false;
    entry.stored_size = writer->offset - entry.offset;
    return put(writer, zeros, pdx_padding_after(writer->offset), error) &&
           pdx_push(&writer->sections, entry, error);
}

void pdx_writer_need_version(pdx_writer *writer, uint32_t version) {
    writer->header.version = (uint32_t)pdx_max(writer->header.version, version);
}

bool pdx_writer_commit(pdx_writer *writer, pdx_error *error) {
    pdx_file_header *header = &writer->header;
    size_t table_size = writer->sections.count * sizeof(pdx_section_entry);
    memcpy(header->magic, PDX_MAGIC, sizeof header->magic);
    pdx_writer_need_version(writer, 1);
    header->section_count = (uint32_t)writer->sections.count;
    header->table_offset = writer->offset;
    header->table_hash = XXH3_64bits(writer->sections.items, table_size);
    header->file_size = writer->offset + table_size;
    header->header_hash = pdx_header_hash(header);
    if (!put(writer, writer->sections.items, table_size, error))
        return false;
    if (lseek(writer->file.fd, 0, SEEK_SET) != 0)
        return pdx_fail_errno(error, "cannot write %s", writer->file.path);
    return put(writer, header, sizeof *header, error) &&
           pdx_atomic_file_commit(&writer->file, error);
}

void pdx_writer_close(pdx_writer *writer) {
    if (!writer)
        return;
    if (!writer->is_in_memory)
        pdx_atomic_file_close(&writer->file);
    for (size_t i = 0; i < writer->kept.count; i++)
        pdx_free(writer->kept.items[i]);
    pdx_free(writer->kept.items);
    ZSTD_freeCCtx(writer->zstd);
    XXH3_freeState(writer->hash);
    pdx_free(writer->sections.items);
    pdx_free(writer);
}

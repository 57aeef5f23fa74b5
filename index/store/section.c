#include "index/store/section.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "index/base/memory.h"
#include "index/store/damage.h"

/* With this header, the same names lead to the widest vectors that the processor has. */
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>
#endif

/* Each is hashed while it is still in the cache. */
enum { CHUNK = 1 << 18 };

bool pdx_file_read_at(int fd, uint64_t offset, void *bytes, size_t size, pdx_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(fd, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0)
            return pdx_fail(error, PDX_CUT_SHORT, "the index is cut short; build or copy it again");
        if (got < 0 && errno != EINTR)
            return pdx_fail_errno(error, "cannot read");
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

typedef struct reader {
    int fd;
    const pdx_section_entry *entry;
    XXH3_state_t *stored_hash;
    pdx_error *error;
} reader;

static size_t chunk_at(const reader *in, uint64_t done) {
    return pdx_min(in->entry->stored_size - done, CHUNK);
}

static bool read_chunk(const reader *in, uint64_t done, char *chunk) {
    size_t size = chunk_at(in, done);
    if (!pdx_file_read_at(in->fd, in->entry->offset + done, chunk, size, in->error))
        return false;
    XXH3_64bits_update(in->stored_hash, chunk, size);
    return true;
}

static bool copy(const reader *in, char *bytes) {
    for (uint64_t done = 0; done < in->entry->stored_size; done += CHUNK)
        if (!read_chunk(in, done, bytes + done))
            return false;
    return true;
}

static bool decompress_with(const reader *in, ZSTD_DCtx *zstd, char *chunk, void *bytes) {
    const pdx_section_entry *entry = in->entry;
    ZSTD_outBuffer out = {bytes, entry->size, 0};
    size_t unfinished = 1;
    for (uint64_t done = 0; done < entry->stored_size; done += CHUNK) {
        if (!read_chunk(in, done, chunk))
            return false;
        for (ZSTD_inBuffer packed = {chunk, chunk_at(in, done), 0}; packed.pos < packed.size;) {
            size_t before = packed.pos + out.pos;
            unfinished = ZSTD_decompressStream(zstd, &out, &packed);
            if (ZSTD_getErrorCode(unfinished) == ZSTD_error_memory_allocation)
                return pdx_fail_memory(in->error);
            if (ZSTD_isError(unfinished) || packed.pos + out.pos == before)
                return pdx_store_require(false, entry->name, in->error);
        }
    }
    return pdx_store_require(unfinished == 0 && out.pos == out.size &&
                                 XXH3_64bits(bytes, entry->size) == entry->hash,
                             entry->name, in->error);
}

static bool decompress(const reader *in, void *bytes) {
    ZSTD_DCtx *zstd = ZSTD_createDCtx();
    char *chunk = pdx_allocate(chunk_at(in, 0), 1, in->error);
    bool ok = zstd && chunk ? decompress_with(in, zstd, chunk, bytes) : pdx_fail_memory(in->error);
    ZSTD_freeDCtx(zstd);
    pdx_free(chunk);
    return ok;
}

static size_t padding_of(const pdx_section_entry *entry) {
    return pdx_padding_after(entry->offset + entry->stored_size);
}

static bool check(const pdx_section_entry *entry, uint64_t stored_hash, const char *padding,
                  pdx_error *error) {
    static const char zeros[PDX_ALIGNMENT];
    return pdx_store_require(stored_hash == entry->stored_hash &&
                                 memcmp(padding, zeros, padding_of(entry)) == 0,
                             entry->name, error);
}

bool pdx_section_read(int fd, const pdx_section_entry *entry, void *bytes, pdx_error *error) {
    char padding[PDX_ALIGNMENT];
    reader in = {fd, entry, XXH3_createState(), error};
    if (!in.stored_hash)
        return pdx_fail_memory(error);
    XXH3_64bits_reset(in.stored_hash);
    bool ok = (entry->codec == PDX_CODEC_ZSTD ? decompress(&in, bytes) : copy(&in, bytes)) &&
              pdx_file_read_at(fd, entry->offset + entry->stored_size, padding, padding_of(entry),
                               error) &&
              check(entry, XXH3_64bits_digest(in.stored_hash), padding, error);
    XXH3_freeState(in.stored_hash);
    return ok;
}

bool pdx_section_verify(const pdx_section_entry *entry, const char *bytes, pdx_error *error) {
    return check(entry, XXH3_64bits(bytes, entry->size), bytes + entry->size, error);
}

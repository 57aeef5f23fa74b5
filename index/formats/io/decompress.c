#include "index/formats/io/decompress.h"

#include <bzlib.h>
#include <fcntl.h>
#include <limits.h>
#include <lzma.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "index/base/file_io.h"
#include "index/base/memory.h"

enum { CHUNK = 1 << 16, LONGEST_MAGIC = 10, BGZF_FIELD_SIZE = 4 };

typedef struct codec {
    const char *name;
    bool (*start)(pdx_source *source);
    /* Moves some input to `bytes` and updates `complete`. False if the data is bad, or `starved`.
     */
    bool (*step)(pdx_source *source, char *bytes, size_t room, size_t *size);
    void (*end)(pdx_source *source);
} codec;

struct pdx_source {
    int fd;
    pdx_span ahead;     /* plain bytes that come before the next of the file */
    const codec *codec; /* NULL for plain bytes */
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DCtx *zstd;
    } state;
    bool drained;     /* the file has no more bytes */
    bool complete;    /* the compressed data may end here */
    bool starved;     /* the codec has run out of memory */
    gz_header member; /* of gzip */
    uint8_t member_extra[BGZF_FIELD_SIZE];
    pdx_span unread; /* of `peeked` */
    char peeked[PDX_PEEKED_BYTES];
    uint64_t done, total;
    size_t used, filled;
    uint8_t chunk[CHUNK];
};

/* After the end of a member: passes the zeros that may pad a file. */
static bool has_further_member(pdx_source *source) {
    while (source->used < source->filled && source->chunk[source->used] == 0)
        source->used++;
    return source->used < source->filled;
}

static bool watch_member(pdx_source *source) {
    memset(source->member_extra, 0, BGZF_FIELD_SIZE);
    source->member = (gz_header){.extra = source->member_extra, .extra_max = BGZF_FIELD_SIZE};
    return inflateGetHeader(&source->state.gzip, &source->member) == Z_OK;
}

static bool gzip_start(pdx_source *source) {
    return inflateInit2(&source->state.gzip, MAX_WBITS + 16) == Z_OK && watch_member(source);
}

/* Every block of BGZF is a whole member of gzip, so only an empty block shows that none follows. */
static bool lacks_bgzf_end(const pdx_source *source) {
    return memcmp(source->member_extra, "BC\2\0", BGZF_FIELD_SIZE) == 0 &&
           source->state.gzip.total_out > 0;
}

/* A gzip file may be many members, as bgzip writes it. */
static bool gzip_step(pdx_source *source, char *bytes, size_t room, size_t *size) {
    z_stream *stream = &source->state.gzip;
    if (source->complete) {
        if (!has_further_member(source))
            return true;
        inflateReset(stream);
        watch_member(source);
    }
    stream->next_in = source->chunk + source->used;
    stream->avail_in = (uInt)(source->filled - source->used);
    stream->next_out = (Bytef *)bytes;
    stream->avail_out = (uInt)pdx_min(room, UINT_MAX);
    int result = inflate(stream, Z_NO_FLUSH);
    source->used = source->filled - stream->avail_in;
    source->complete = result == Z_STREAM_END;
    source->starved = result == Z_MEM_ERROR;
    *size = (size_t)((char *)stream->next_out - bytes);
    return result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR;
}

static void gzip_end(pdx_source *source) {
    inflateEnd(&source->state.gzip);
}

static bool bzip2_start(pdx_source *source) {
    return BZ2_bzDecompressInit(&source->state.bzip2, 0, 0) == BZ_OK;
}

static void bzip2_end(pdx_source *source) {
    BZ2_bzDecompressEnd(&source->state.bzip2);
}

/* A bzip2 file may be many streams, as pbzip2 and lbzip2 write it. */
static bool bzip2_step(pdx_source *source, char *bytes, size_t room, size_t *size) {
    bz_stream *stream = &source->state.bzip2;
    if (source->complete) {
        if (!has_further_member(source))
            return true;
        bzip2_end(source);
        source->starved = !bzip2_start(source);
        if (source->starved)
            return false;
    }
    stream->next_in = (char *)source->chunk + source->used;
    stream->avail_in = (unsigned)(source->filled - source->used);
    stream->next_out = bytes;
    stream->avail_out = (unsigned)pdx_min(room, UINT_MAX);
    int result = BZ2_bzDecompress(stream);
    source->used = source->filled - stream->avail_in;
    source->complete = result == BZ_STREAM_END;
    source->starved = result == BZ_MEM_ERROR;
    *size = (size_t)(stream->next_out - bytes);
    return result == BZ_OK || result == BZ_STREAM_END;
}

static bool xz_start(pdx_source *source) {
    return lzma_stream_decoder(&source->state.xz, UINT64_MAX, LZMA_CONCATENATED) == LZMA_OK;
}

static bool xz_step(pdx_source *source, char *bytes, size_t room, size_t *size) {
    lzma_stream *stream = &source->state.xz;
    stream->next_in = source->chunk + source->used;
    stream->avail_in = source->filled - source->used;
    stream->next_out = (uint8_t *)bytes;
    stream->avail_out = room;
    lzma_ret result = lzma_code(stream, source->drained ? LZMA_FINISH : LZMA_RUN);
    source->used = source->filled - stream->avail_in;
    source->complete = result == LZMA_STREAM_END;
    source->starved = result == LZMA_MEM_ERROR;
    *size = room - stream->avail_out;
    return result == LZMA_OK || result == LZMA_STREAM_END || result == LZMA_BUF_ERROR;
}

static void xz_end(pdx_source *source) {
    lzma_end(&source->state.xz);
}

static bool zstd_start(pdx_source *source) {
    enum { LONGEST_WINDOW = 31 }; /* what zstd --long can write */
    source->state.zstd = ZSTD_createDCtx();
    if (source->state.zstd)
        ZSTD_DCtx_setParameter(source->state.zstd, ZSTD_d_windowLogMax, LONGEST_WINDOW);
    return source->state.zstd != NULL;
}

static bool zstd_step(pdx_source *source, char *bytes, size_t room, size_t *size) {
    ZSTD_inBuffer in = {source->chunk, source->filled, source->used};
    ZSTD_outBuffer out = {.size = room};
    out.dst = bytes;
    if (source->complete && in.pos == in.size)
        return true;
    size_t result = ZSTD_decompressStream(source->state.zstd, &out, &in);
    source->used = in.pos;
    source->complete = result == 0;
    source->starved = ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation;
    *size = out.pos;
    return !ZSTD_isError(result);
}

static void zstd_end(pdx_source *source) {
    ZSTD_freeDCtx(source->state.zstd);
}

static bool has_magic(const pdx_source *source, size_t at, const char *magic) {
    return source->filled >= at &&
           pdx_span_starts_with((pdx_span){(const char *)source->chunk + at, source->filled - at},
                                magic);
}

/*
 * Text may start with "BZh", so this also looks for the magic of the first block or of an empty
 * stream's end, as far as the file goes.
 */
static bool is_bzip2(const pdx_source *source) {
    enum { BLOCK_AT = 4, LEAST_SEEN = 2 };
    if (!has_magic(source, 0, "BZh") || source->filled < BLOCK_AT + LEAST_SEEN)
        return false;
    size_t seen = source->filled - BLOCK_AT;
    return memcmp(source->chunk + BLOCK_AT, "1AY&SY", seen) == 0 ||
           memcmp(source->chunk + BLOCK_AT, "\x17rE8P\x90", seen) == 0;
}

/* A file may start with a skippable frame, which has any of sixteen magic numbers. */
static bool is_zstd(const pdx_source *source) {
    return has_magic(source, 0, "\x28\xb5\x2f\xfd") ||
           (has_magic(source, 1, "\x2a\x4d\x18") && source->chunk[0] >> 4 == 5);
}

static bool recognise(pdx_source *source, pdx_error *error) {
    static const codec gzip = {"gzip", gzip_start, gzip_step, gzip_end};
    static const codec bzip2 = {"bzip2", bzip2_start, bzip2_step, bzip2_end};
    static const codec xz = {"xz", xz_start, xz_step, xz_end};
    static const codec zstd = {"zstd", zstd_start, zstd_step, zstd_end};
    if (has_magic(source, 0, "PK\3\4"))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "zip files are not read; unpack it, or use gzip, bzip2, xz or zstd");
    if (is_zstd(source))
        source->codec = &zstd;
    else if (has_magic(source, 0, "\x1f\x8b"))
        source->codec = &gzip;
    else if (is_bzip2(source))
        source->codec = &bzip2;
    else if (has_magic(source, 0, "\3757zXZ"))
        source->codec = &xz;
    return !source->codec || source->codec->start(source) || pdx_fail_memory(error);
}

static bool took(pdx_source *source, ssize_t got, size_t *size, pdx_error *error) {
    if (got < 0)
        return pdx_fail_errno(error, "cannot read");
    *size = (size_t)got;
    source->done += *size;
    source->drained = got == 0;
    return true;
}

static bool open_file(pdx_source *source, const char *path, pdx_error *error) {
    struct stat file;
    source->fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                        : open(path, O_RDONLY | O_CLOEXEC);
    if (source->fd < 0 || fstat(source->fd, &file) != 0)
        return pdx_fail_errno(error, "cannot open");
    source->total = S_ISREG(file.st_mode) ? (uint64_t)file.st_size : 0;
    return true;
}

static bool read_magic(pdx_source *source, pdx_error *error) {
    if (!took(source, pdx_read_fully(source->fd, source->chunk, LONGEST_MAGIC), &source->filled,
              error))
        return false;
    source->drained = source->filled < LONGEST_MAGIC;
    source->ahead = (pdx_span){(const char *)source->chunk, source->filled};
    return recognise(source, error);
}

pdx_source *pdx_source_open_raw(const char *path, pdx_error *error) {
    pdx_source *source = pdx_allocate_zeroed(1, sizeof *source, error);
    if (!source || open_file(source, path, error))
        return source;
    pdx_source_close(source);
    return NULL;
}

pdx_source *pdx_source_open(const char *path, pdx_error *error) {
    pdx_source *source = pdx_source_open_raw(path, error);
    if (!source || read_magic(source, error))
        return source;
    pdx_source_close(source);
    return NULL;
}

pdx_source *pdx_source_of_bytes(pdx_span bytes, pdx_error *error) {
    pdx_source *source = pdx_allocate_zeroed(1, sizeof *source, error);
    if (source) {
        source->fd = -1;
        source->ahead = bytes;
        source->drained = true;
    }
    return source;
}

void pdx_source_close(pdx_source *source) {
    if (!source)
        return;
    if (source->codec)
        source->codec->end(source);
    if (source->fd >= 0)
        close(source->fd);
    pdx_free(source);
}

static bool read_plain(pdx_source *source, char *bytes, size_t room, size_t *size,
                       pdx_error *error) {
    if (source->ahead.size == 0)
        return source->drained || took(source, pdx_read_some(source->fd, bytes, room), size, error);
    *size = pdx_min(room, source->ahead.size);
    memcpy(bytes, source->ahead.data, *size);
    source->ahead = pdx_span_skip(source->ahead, *size);
    return true;
}

static bool check_end(const pdx_source *source, pdx_error *error) {
    if (!source->complete)
        return pdx_fail(error, PDX_BAD_INPUT, "the %s data is cut short", source->codec->name);
    return !lacks_bgzf_end(source) ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "the file is cut short: it lacks the block that ends BGZF, its end marker; "
                    "fetch it again, or if it is whole, unpack it with 'gzip -d'");
}

static bool read_more(pdx_source *source, char *bytes, size_t room, size_t *size,
                      pdx_error *error) {
    *size = 0;
    if (!source->codec)
        return read_plain(source, bytes, room, size, error);
    for (;;) {
        if (source->used == source->filled && !source->drained) {
            source->used = source->filled = 0;
            if (!took(source, pdx_read_some(source->fd, source->chunk, CHUNK), &source->filled,
                      error))
                return false;
        }
        if (!source->codec->step(source, bytes, room, size))
            return source->starved ? pdx_fail_memory(error)
                                   : pdx_fail(error, PDX_BAD_INPUT, "the %s data is damaged",
                                              source->codec->name);
        if (*size > 0)
            return true;
        if (source->drained && source->used == source->filled)
            return check_end(source, error);
    }
}

bool pdx_source_read(pdx_source *source, char *bytes, size_t room, size_t *size, pdx_error *error) {
    if (source->unread.size == 0)
        return read_more(source, bytes, room, size, error);
    *size = pdx_min(room, source->unread.size);
    memcpy(bytes, source->unread.data, *size);
    source->unread = pdx_span_skip(source->unread, *size);
    return true;
}

bool pdx_source_peek(pdx_source *source, pdx_span *start, pdx_error *error) {
    size_t held = 0;
    for (size_t size = 1; size > 0 && held < PDX_PEEKED_BYTES; held += size)
        if (!read_more(source, source->peeked + held, PDX_PEEKED_BYTES - held, &size, error))
            return false;
    *start = source->unread = (pdx_span){source->peeked, held};
    return true;
}

void pdx_source_position(const pdx_source *source, uint64_t *done, uint64_t *total) {
    *done = source->done;
    *total = source->total;
}

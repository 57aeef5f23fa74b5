#include "index/formats/gbz/simple_sds.h"

#include <inttypes.h>
#include <zstd.h>

#include "index/base/common_prefix.h"

enum { ELEMENT = 8, CHUNK = 1 << 20 };

/* No length of a real file comes near it, and sizes computed from one cannot overflow. */
#define MOST_ITEMS (UINT64_C(1) << 48)

bool pdx_sds_fail(const pdx_sds *in, const char *cause) {
    return pdx_fail(in->error, PDX_BAD_INPUT,
                    "the GBZ is damaged in its %s, before byte %" PRIu64 ": %s", in->part,
                    in->offset, cause);
}

bool pdx_sds_read(pdx_sds *in, void *bytes, size_t size) {
    for (size_t done = 0, got; done < size; done += got, in->offset += got) {
        if (!pdx_source_read(in->source, (char *)bytes + done, size - done, &got, in->error))
            return false;
        if (got == 0)
            return pdx_fail(in->error, PDX_BAD_INPUT,
                            "the GBZ is cut short: it ends in its %s, after %" PRIu64 " bytes",
                            in->part, in->offset);
    }
    return true;
}

static bool read_length(pdx_sds *in, uint64_t *length) {
    return pdx_sds_read(in, length, ELEMENT) &&
           (*length < MOST_ITEMS || pdx_sds_fail(in, "a length is absurd"));
}

/* It leaves room for a word to be read at the last byte. */
static bool append(pdx_sds *in, uint64_t size, pdx_buffer *out) {
    uint64_t done;
    uint64_t total;
    do {
        const size_t part = pdx_min(size, CHUNK);
        if (!pdx_buffer_reserve(out, part + 2 * (size_t)ELEMENT))
            return pdx_buffer_ok(out, in->error);
        if (!pdx_sds_read(in, out->data + out->size, part))
            return false;
        out->size += part;
        memset(out->data + out->size, 0, 2 * (size_t)ELEMENT);
        size -= part;
        pdx_source_position(in->source, &done, &total);
        pdx_report_progress(in->progress, "reading", done, total);
    } while (size > 0);
    return true;
}

static bool skip_padding(pdx_sds *in) {
    uint64_t padding = 0;
    return pdx_sds_read(in, &padding, -in->offset % ELEMENT);
}

bool pdx_sds_vector(pdx_sds *in, size_t item_size, pdx_buffer *out) {
    uint64_t count;
    return read_length(in, &count) && append(in, count * item_size, out) && skip_padding(in);
}

/* `left` is 0 at the end of a frame. One byte more than `end` shows that there are too many. */
static bool decompress(pdx_sds *in, ZSTD_DCtx *zstd, pdx_span chunk, size_t end, pdx_buffer *out,
                       size_t *left) {
    ZSTD_inBuffer from = {chunk.data, chunk.size, 0};
    for (bool is_full = false; from.pos < from.size || (is_full && *left > 0);) {
        const size_t room = pdx_min(end + 1 - out->size, CHUNK);
        if (!pdx_buffer_reserve(out, room))
            return pdx_buffer_ok(out, in->error);
        ZSTD_outBuffer to = {out->data + out->size, room, 0};
        *left = ZSTD_decompressStream(zstd, &to, &from);
        out->size += to.pos;
        if (ZSTD_isError(*left) || out->size > end)
            return pdx_sds_fail(in, "the zstd data is not what it should be");
        is_full = to.pos == room;
    }
    return true;
}

bool pdx_sds_compressed(pdx_sds *in, uint64_t size, pdx_buffer *out) {
    const size_t end = out->size + pdx_min(size, MOST_ITEMS);
    ZSTD_DCtx *zstd = ZSTD_createDCtx();
    pdx_buffer chunk = {0};
    uint64_t stored = 0;
    size_t left = 0;
    bool ok = (zstd || pdx_fail_memory(in->error)) && read_length(in, &stored);
    for (; ok && stored > 0; stored -= chunk.size) {
        chunk.size = 0;
        ok = append(in, pdx_min(stored, CHUNK), &chunk) &&
             decompress(in, zstd, pdx_buffer_view(&chunk), end, out, &left);
    }
    ZSTD_freeDCtx(zstd);
    pdx_buffer_free(&chunk);
    return ok && skip_padding(in) &&
           ((left == 0 && out->size == end) || pdx_sds_fail(in, "the zstd data ends early"));
}

bool pdx_sds_skip_optional(pdx_sds *in) {
    pdx_buffer chunk = {0};
    uint64_t left = 0;
    bool ok = read_length(in, &left);
    for (left *= ELEMENT; ok && left > 0; left -= chunk.size) {
        chunk.size = 0;
        ok = append(in, pdx_min(left, CHUNK), &chunk);
    }
    pdx_buffer_free(&chunk);
    return ok;
}

bool pdx_sds_require_end(pdx_sds *in) {
    char more;
    size_t size;
    return pdx_source_read(in->source, &more, 1, &size, in->error) &&
           (size == 0 || pdx_sds_fail(in, "more bytes follow its end"));
}

static bool read_bits(pdx_sds *in, uint64_t *length, pdx_buffer *bits) {
    return read_length(in, length) && pdx_sds_vector(in, ELEMENT, bits) &&
           (bits->size == (*length + 63) / 64 * ELEMENT ||
            pdx_sds_fail(in, "a vector of bits has the wrong length"));
}

static bool read_integers(pdx_sds *in, pdx_sds_integers *integers) {
    uint64_t bits;
    return read_length(in, &integers->count) && read_length(in, &integers->width) &&
           read_bits(in, &bits, &integers->bits) &&
           ((integers->width - 1 < 64 && bits == integers->count * integers->width) ||
            pdx_sds_fail(in, "a vector of integers has the wrong length"));
}

static uint64_t word_at(const pdx_buffer *bits, uint64_t bit) {
    return pdx_load_word((const uint8_t *)bits->data + bit / 64 * ELEMENT);
}

static inline uint64_t integer_at(const pdx_sds_integers *integers, uint64_t i) {
    const uint64_t bit = i * integers->width;
    const uint64_t value = word_at(&integers->bits, bit) >> bit % 64 |
                           word_at(&integers->bits, bit + 64) << 1 << (63 - bit % 64);
    return value & UINT64_MAX >> (64 - integers->width);
}

/* The vector has a further one. */
static uint64_t take_integer(pdx_sds_parts *parts) {
    const pdx_sds_sparse *vector = parts->starts;
    uint64_t word;
    while ((word = word_at(&vector->high, parts->bit) >> parts->bit % 64) == 0)
        parts->bit += 64 - parts->bit % 64;
    parts->bit += (uint64_t)__builtin_ctzll(word) + 1;
    const uint64_t high = parts->bit - 1 - parts->taken;
    return high << 1 << (vector->low.width - 1) | integer_at(&vector->low, parts->taken++);
}

static bool is_sound(const pdx_sds_sparse *vector, uint64_t ones) {
    uint64_t set = 0;
    for (uint64_t bit = 0; bit < 8 * vector->high.size; bit += 64)
        set += (uint64_t)__builtin_popcountll(word_at(&vector->high, bit));
    if (set != ones || ones != vector->low.count)
        return false;
    pdx_sds_parts parts = {.starts = vector};
    for (uint64_t last = 0, next; parts.taken < ones; last = next)
        if ((next = take_integer(&parts)) < last || next > vector->length)
            return false;
    return true;
}

bool pdx_sds_sparse_read(pdx_sds *in, pdx_sds_sparse *vector) {
    uint64_t ones;
    uint64_t bits;
    return read_length(in, &vector->length) && read_length(in, &ones) &&
           read_bits(in, &bits, &vector->high) && pdx_sds_skip_optional(in) &&
           pdx_sds_skip_optional(in) && pdx_sds_skip_optional(in) &&
           read_integers(in, &vector->low) &&
           (is_sound(vector, ones) || pdx_sds_fail(in, "a list of offsets is not in order"));
}

void pdx_sds_sparse_free(pdx_sds_sparse *vector) {
    pdx_buffer_free(&vector->high);
    pdx_buffer_free(&vector->low.bits);
}

pdx_sds_parts pdx_sds_parts_of(const pdx_sds_sparse *starts, uint64_t total) {
    pdx_sds_parts parts = {.starts = starts, .total = total};
    if (starts->low.count > 0)
        parts.end = pdx_min(take_integer(&parts), total);
    else
        parts.taken = 1;
    return parts;
}

bool pdx_sds_next_part(pdx_sds_parts *parts) {
    const uint64_t count = parts->starts->low.count;
    if (parts->taken > count)
        return false;
    parts->begin = parts->end;
    if (parts->taken < count) {
        parts->end = pdx_min(take_integer(parts), parts->total);
    } else {
        parts->end = parts->total;
        parts->taken++;
    }
    return true;
}

static bool read_packed_strings(pdx_sds *in, pdx_buffer *bytes) {
    pdx_buffer alphabet = {0};
    pdx_sds_integers codes = {0};
    bool ok = pdx_sds_vector(in, 1, &alphabet) && read_integers(in, &codes) &&
              (pdx_buffer_reserve(bytes, codes.count) || pdx_buffer_ok(bytes, in->error));
    for (uint64_t i = 0; ok && i < codes.count; i++) {
        const uint64_t code = integer_at(&codes, i);
        ok = code < alphabet.size || pdx_sds_fail(in, "a string has a letter outside its alphabet");
        bytes->data[bytes->size++] = alphabet.data[ok ? code : 0];
    }
    pdx_buffer_free(&alphabet);
    pdx_buffer_free(&codes.bits);
    return ok;
}

bool pdx_sds_strings(pdx_sds *in, bool is_compressed, pdx_sds_sparse *starts, pdx_buffer *bytes) {
    const size_t before = bytes->size;
    uint64_t size;
    if (!pdx_sds_sparse_read(in, starts) ||
        !(is_compressed ? read_length(in, &size) && pdx_sds_compressed(in, size, bytes)
                        : read_packed_strings(in, bytes)))
        return false;
    pdx_sds_parts parts = {.starts = starts};
    uint64_t last = 0;
    while (parts.taken < starts->low.count)
        last = take_integer(&parts);
    return (last <= bytes->size - before && pdx_sds_parts_of(starts, UINT64_MAX).end == 0) ||
           pdx_sds_fail(in, "a string starts outside the text");
}

bool pdx_sds_texts(pdx_sds *in, pdx_texts *texts) {
    pdx_sds_sparse starts = {0};
    bool ok = pdx_sds_strings(in, false, &starts, &texts->bytes);
    pdx_sds_parts parts = ok ? pdx_sds_parts_of(&starts, texts->bytes.size) : (pdx_sds_parts){0};
    while (ok && pdx_sds_next_part(&parts))
        ok = pdx_push(&texts->ends, parts.end, in->error);
    pdx_sds_sparse_free(&starts);
    return ok;
}

bool pdx_sds_dictionary(pdx_sds *in, pdx_texts *texts) {
    pdx_sds_integers order = {0};
    bool ok = pdx_sds_texts(in, texts) && read_integers(in, &order);
    pdx_buffer_free(&order.bits);
    return ok;
}

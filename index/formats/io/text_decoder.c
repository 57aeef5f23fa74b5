#include "index/formats/io/text_decoder.h"

#include <errno.h>
#include <inttypes.h>

#include "index/formats/io/binary_formats.h"

enum { CHUNK = 1 << 16, LONGEST_MARK = 4, SAMPLE = 1 << 12 };

static bool fill(pdx_decoder *decoder, pdx_buffer *into, bool *ended, pdx_error *error) {
    size_t size;
    if (!pdx_buffer_reserve(into, CHUNK))
        return pdx_buffer_ok(into, error);
    if (!pdx_source_read(decoder->source, into->data + into->size, CHUNK, &size, error))
        return false;
    into->size += size;
    *ended = size == 0;
    return true;
}

/* In any script, nearly all line ends are then a whole unit of two bytes, and no unit is zero. */
static bool has_wide_line_ends(pdx_span start, size_t low) {
    size_t wide = 0;
    size_t narrow = 0;
    for (size_t at = 0; at + 1 < pdx_min(start.size, SAMPLE); at += 2) {
        char first = start.data[at + low];
        char second = start.data[at + 1 - low];
        if (first == 0 && second == 0)
            return false;
        wide += (first == '\n' || first == '\r') && second == 0;
        narrow += (first == '\n' && second != 0) || second == '\n';
    }
    return wide > 2 * narrow;
}

/* Without a mark, UTF-16 shows in the zero bytes of its first two characters or its line ends. */
static const char *unmarked_encoding(const pdx_decoder *decoder) {
    static const char *const names[] = {"UTF-16LE", "UTF-16BE"};
    pdx_span start = pdx_buffer_view(&decoder->raw);
    const char *b = start.data;
    for (size_t low = 0; low < 2; low++)
        if (start.size >= 4 && b[low] && !b[1 - low] && b[2 + low] && !b[3 - low])
            return names[low];
    for (size_t low = 0; low < 2 && !decoder->may_hold_nul; low++)
        if (has_wide_line_ends(start, low))
            return names[low];
    return NULL;
}

/* Drops the mark, and returns the encoding to convert from, if any. */
static const char *take_mark(pdx_decoder *decoder) {
    static const struct {
        pdx_span mark;
        const char *encoding;
    } marks[] = {
        {{"\xef\xbb\xbf", 3}, NULL},       {{"\xff\xfe\0\0", 4}, "UTF-32LE"},
        {{"\0\0\xfe\xff", 4}, "UTF-32BE"}, {{"\xff\xfe", 2}, "UTF-16LE"},
        {{"\xfe\xff", 2}, "UTF-16BE"},
    };
    pdx_buffer *raw = &decoder->raw;
    for (size_t i = 0; i < PDX_COUNT(marks); i++) {
        pdx_span start = {pdx_buffer_view(raw).data, pdx_min(raw->size, marks[i].mark.size)};
        if (pdx_span_equal(start, marks[i].mark)) {
            pdx_buffer_drop(raw, start.size);
            return marks[i].encoding;
        }
    }
    return unmarked_encoding(decoder);
}

bool pdx_decoder_open(pdx_decoder *decoder, pdx_source *source) {
    *decoder = (pdx_decoder){.source = source};
    return source != NULL;
}

/* A first line of ordinary text is enough, so that a pipe is not waited on for more. */
static bool shows_encoding(pdx_span start) {
    return start.size >= SAMPLE ||
           (start.size >= LONGEST_MARK && pdx_span_has(start, '\n') && !pdx_span_has(start, 0));
}

static bool find_encoding(pdx_decoder *decoder, pdx_error *error) {
    decoder->started = true;
    for (bool ended = false; !ended && !shows_encoding(pdx_buffer_view(&decoder->raw));)
        if (!fill(decoder, &decoder->raw, &ended, error))
            return false;
    const pdx_span start = pdx_buffer_view(&decoder->raw);
    if (!decoder->may_hold_nul && (pdx_starts_as_bam(start) || pdx_starts_as_cram(start)))
        return pdx_fail(error, PDX_BAD_INPUT, "this is %s; " PDX_SAM_ADVICE,
                        pdx_starts_as_bam(start) ? "BAM" : "CRAM");
    const char *encoding = take_mark(decoder);
    if (encoding) {
        decoder->converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)decoder->converter == -1)
            return pdx_fail_errno(error, "cannot convert from %s", encoding);
        decoder->encoding = encoding;
    }
    return true;
}

void pdx_decoder_close(pdx_decoder *decoder) {
    if (decoder->encoding)
        iconv_close(decoder->converter);
    pdx_source_close(decoder->source);
    pdx_buffer_free(&decoder->raw);
}

/* Converts what it can of the raw bytes, and fails only if that is nothing. */
static bool convert(pdx_decoder *decoder, pdx_buffer *text, bool *ended, pdx_error *error) {
    pdx_buffer *raw = &decoder->raw;
    if (raw->size < LONGEST_MARK && !fill(decoder, raw, ended, error))
        return false;
    size_t left = raw->size;
    size_t room = 2 * left;
    if (!pdx_buffer_reserve(text, room))
        return pdx_buffer_ok(text, error);
    char *from = raw->data;
    char *to = text->data + text->size;
    bool stopped = iconv(decoder->converter, &from, &left, &to, &room) == (size_t)-1;
    if (stopped && left == raw->size && (errno != EINVAL || *ended))
        return pdx_fail(error, PDX_BAD_INPUT, "the text is not valid %s", decoder->encoding);
    *ended = *ended && left == 0;
    text->size = (size_t)(to - text->data);
    pdx_buffer_drop(raw, raw->size - left);
    return true;
}

static void unify_line_ends(pdx_decoder *decoder, pdx_buffer *text, size_t from) {
    if (from == text->size ||
        (!decoder->after_cr && !memchr(text->data + from, '\r', text->size - from)))
        return;
    size_t kept = from;
    for (size_t i = from; i < text->size; i++) {
        char c = text->data[i];
        if (c != '\n' || !decoder->after_cr)
            text->data[kept++] = (char)(c == '\r' ? '\n' : c);
        decoder->after_cr = c == '\r';
    }
    text->size = kept;
}

bool pdx_decoder_read(pdx_decoder *decoder, pdx_buffer *text, bool *ended, pdx_error *error) {
    size_t from = text->size;
    bool ok;
    *ended = false;
    if (!decoder->started && !find_encoding(decoder, error))
        return false;
    if (decoder->encoding) {
        ok = convert(decoder, text, ended, error);
    } else if (decoder->raw.size > 0) {
        pdx_buffer_span(text, pdx_buffer_view(&decoder->raw));
        pdx_buffer_free(&decoder->raw);
        ok = pdx_buffer_ok(text, error);
    } else {
        ok = fill(decoder, text, ended, error);
    }
    if (ok)
        unify_line_ends(decoder, text, from);
    return ok && pdx_terminate(text, error);
}

bool pdx_terminate(pdx_buffer *text, pdx_error *error) {
    if (pdx_buffer_reserve(text, 1))
        text->data[text->size] = 0;
    return pdx_buffer_ok(text, error);
}

bool pdx_fail_long_line(uint64_t longest, pdx_error *error) {
    unsigned unit = (unsigned)(longest >> 20 > 0) + (longest >> 30 > 0);
    return pdx_fail(error, PDX_BAD_INPUT, "the line is longer than %" PRIu64 " %ciB",
                    longest >> (10 * unit + 10), "KMG"[unit]);
}

void pdx_blame_long_line(size_t size, pdx_error *error) {
    if (error->status == PDX_NO_MEMORY && size >> 20 > 0)
        pdx_error_set(error, PDX_NO_MEMORY, "out of memory, in a line of more than %zu MiB",
                      size >> 20);
}

#include "index/formats/io/lines.h"

#include <inttypes.h>

#include "index/formats/io/latin1.h"

bool pdx_lines_open_source(pdx_lines *lines, const char *name, pdx_source *source,
                           const pdx_progress *progress, pdx_error *error) {
    *lines = (pdx_lines){.name = name, .progress = progress, .longest = PDX_MAX_LINE};
    return pdx_decoder_open(&lines->decoder, source) || pdx_fail_in(error, "%s", name);
}

bool pdx_lines_open(pdx_lines *lines, const char *path, const pdx_progress *progress,
                    pdx_error *error) {
    return pdx_lines_open_source(lines, pdx_source_name(path), pdx_source_open(path, error),
                                 progress, error);
}

void pdx_lines_close(pdx_lines *lines) {
    pdx_decoder_close(&lines->decoder);
    pdx_buffer_free(&lines->text);
    pdx_buffer_free(&lines->recoded);
}

/* A loop without an exit is one that vectorises. */
static bool is_plain(pdx_span text) {
    unsigned char highest = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned char below = (unsigned char)(text.data[i] - 1);
        highest = below > highest ? below : highest;
    }
    return highest < 0x7f;
}

/* Before the line has ended, so that an endless or binary file is refused at its start. */
static bool check_unfinished(pdx_lines *lines, pdx_error *error) {
    enum { TAIL = 256, LONG_PATTERN = 1 << 20 };
    pdx_span line = pdx_span_skip(pdx_buffer_view(&lines->text), lines->next);
    lines->is_overlong = line.size > lines->longest;
    if (lines->is_overlong)
        return pdx_fail_long_line(lines->longest, error);
    return (lines->keeps_bytes && line.size < LONG_PATTERN) ||
           !pdx_span_has(pdx_span_skip(line, line.size - pdx_min(line.size, TAIL)), 0) ||
           pdx_fail(error, PDX_BAD_INPUT, PDX_NUL_MESSAGE);
}

/* Keeps the unfinished line, and reads more after it. */
static bool refill(pdx_lines *lines, pdx_error *error) {
    pdx_buffer *text = &lines->text;
    if (!lines->holds) {
        pdx_buffer_drop(text, lines->next);
        lines->plain_from -= pdx_min(lines->plain_from, lines->next);
        lines->next = 0;
    }
    size_t kept = text->size;
    lines->decoder.may_hold_nul = lines->keeps_bytes;
    if (!check_unfinished(lines, error) ||
        !pdx_decoder_read(&lines->decoder, text, &lines->ended, error)) {
        pdx_blame_long_line(kept - lines->next, error);
        return pdx_lines_locate(lines, lines->number + 1, error);
    }
    if (!is_plain(pdx_span_skip(pdx_buffer_view(text), kept)))
        lines->plain_from = text->size;
    uint64_t done;
    uint64_t total;
    pdx_source_position(lines->decoder.source, &done, &total);
    pdx_report_progress(lines->progress, "reading", done, total);
    return true;
}

/* For a line that may be other than ASCII. */
static bool clean(pdx_lines *lines, pdx_span *line, pdx_error *error) {
    /* Files joined with cat keep the byte-order mark of each. */
    if (pdx_span_starts_with(*line, "\xef\xbb\xbf"))
        *line = pdx_span_skip(*line, 3);
    if (lines->keeps_bytes || is_plain(*line))
        return true;
    if (pdx_span_has(*line, 0))
        return pdx_lines_fail(lines, error, PDX_NUL_MESSAGE);
    if (pdx_is_utf8(*line))
        return true;
    if (!lines->noted_latin1)
        pdx_lines_note(lines, lines->number, PDX_LATIN1_NOTE);
    lines->noted_latin1 = true;
    lines->recoded.size = 0;
    pdx_put_as_utf8(&lines->recoded, *line);
    if (!pdx_terminate(&lines->recoded, error))
        return pdx_lines_locate(lines, lines->number, error);
    *line = pdx_buffer_view(&lines->recoded);
    return true;
}

pdx_read pdx_lines_next(pdx_lines *lines, pdx_span *line, pdx_error *error) {
    for (size_t searched = 0;;) {
        pdx_span rest = pdx_span_skip(pdx_buffer_view(&lines->text), lines->next);
        const char *end = memchr(rest.data + searched, '\n', rest.size - searched);
        if (end || (lines->ended && rest.size > 0)) {
            *line = (pdx_span){rest.data, end ? (size_t)(end - rest.data) : rest.size};
            lines->last = lines->next;
            lines->next += line->size + (end != NULL);
            lines->number++;
            return pdx_lines_are_ascii(lines) || clean(lines, line, error) ? PDX_READ_ONE
                                                                           : PDX_READ_FAILED;
        }
        if (lines->ended)
            return PDX_READ_END;
        searched = rest.size;
        if (!refill(lines, error))
            return PDX_READ_FAILED;
    }
}

pdx_read pdx_lines_next_filled(pdx_lines *lines, pdx_span *line, pdx_error *error) {
    pdx_read read;
    while ((read = pdx_lines_next(lines, line, error)) == PDX_READ_ONE) {
        *line = pdx_span_trim(*line);
        if (line->size > 0)
            break;
    }
    return read;
}

void pdx_lines_unread(pdx_lines *lines) {
    lines->next = lines->last;
    lines->number--;
}

void pdx_lines_rewind(pdx_lines *lines) {
    lines->last = lines->next = lines->number = 0;
}

void pdx_lines_note(const pdx_lines *lines, uint64_t number, const char *format, ...) {
    pdx_error note;
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(&note, PDX_OK, format, arguments);
    va_end(arguments);
    pdx_lines_locate(lines, number, &note);
    pdx_note(lines->progress, note.message);
}

bool pdx_lines_locate(const pdx_lines *lines, uint64_t number, pdx_error *error) {
    return number > 0 ? pdx_fail_in(error, "%s:%" PRIu64, lines->name, number)
                      : pdx_fail_in(error, "%s", lines->name);
}

void pdx_lines_set_error(const pdx_lines *lines, uint64_t number, pdx_error *error,
                         const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(error, PDX_BAD_INPUT, format, arguments);
    va_end(arguments);
    pdx_lines_locate(lines, number, error);
}

#include "index/formats/lines.h"

#include <inttypes.h>

bool pdx_lines_open_source(pdx_lines *lines, const char *name, pdx_source *source,
                           const pdx_monitor *monitor, pdx_error *error) {
    *lines = (pdx_lines){.name = name, .monitor = monitor};
    return pdx_decoder_open(&lines->decoder, source, error) || pdx_fail_in(error, "%s", name);
}

bool pdx_lines_open(pdx_lines *lines, const char *path, const pdx_monitor *monitor,
                    pdx_error *error) {
    return pdx_lines_open_source(lines, pdx_source_name(path), pdx_source_open(path, error),
                                 monitor, error);
}

void pdx_lines_close(pdx_lines *lines) {
    pdx_decoder_close(&lines->decoder);
    pdx_buffer_free(&lines->text);
}

/* Keeps the unfinished line, and reads more after it. */
static bool refill(pdx_lines *lines, pdx_error *error) {
    pdx_buffer *text = &lines->text;
    pdx_buffer_drop(text, lines->next);
    lines->next = 0;
    size_t kept = text->size;
    if (kept > PDX_MAX_LINE)
        return pdx_lines_fail_at(lines, lines->number + 1, error, "the line is longer than 4 GiB");
    /* Here and not for each line, so that a large binary file is refused at its start. */
    if (kept > 0 && memchr(text->data + kept - pdx_min(kept, 256), 0, pdx_min(kept, 256)))
        return pdx_lines_fail_at(lines, lines->number + 1, error,
                                 "the line holds NUL bytes, so this is not a text file");
    if (!pdx_decoder_read(&lines->decoder, text, &lines->ended, error))
        return pdx_lines_locate(lines, lines->number + 1, error);
    uint64_t done;
    uint64_t total;
    pdx_source_position(lines->decoder.source, &done, &total);
    pdx_progress(lines->monitor, "reading", done, total);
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
            /* Files joined with cat keep the byte-order mark of each. */
            if (line->size >= 3 && memcmp(line->data, "\xef\xbb\xbf", 3) == 0)
                *line = pdx_span_skip(*line, 3);
            return PDX_READ_ONE;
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

bool pdx_lines_locate(const pdx_lines *lines, uint64_t number, pdx_error *error) {
    return pdx_fail_in(error, "%s:%" PRIu64, lines->name, number);
}

void pdx_lines_set_error(const pdx_lines *lines, uint64_t number, pdx_error *error,
                         const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(error, PDX_BAD_INPUT, format, arguments);
    va_end(arguments);
    pdx_lines_locate(lines, number, error);
}

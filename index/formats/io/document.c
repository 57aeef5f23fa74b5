#include "index/formats/io/document.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "index/formats/io/file_name.h"
#include "index/formats/io/latin1.h"

/* Files joined with cat keep the byte-order mark of each. */
static void drop_marks(pdx_buffer *text) {
    static const char mark[] = "\xef\xbb\xbf";
    const char *from = strstr(text->data, mark);
    if (!from)
        return;
    char *to = text->data + (from - text->data);
    while (from < text->data + text->size) {
        if ((to == text->data || to[-1] == '\n') && strncmp(from, mark, strlen(mark)) == 0)
            from += strlen(mark);
        else
            *to++ = *from++;
    }
    *to = 0;
    text->size = (size_t)(to - text->data);
}

/* `line` is where the last line starts, which may be unfinished. */
static bool read_more(pdx_document *document, pdx_decoder *decoder, size_t *line, bool *ended,
                      pdx_error *error) {
    pdx_buffer *text = &document->text;
    size_t kept = text->size;
    if (kept > PDX_MAX_DOCUMENT)
        return pdx_fail(error, PDX_TOO_LARGE, "%s: the file is larger than %" PRIu64 " GiB",
                        document->name, PDX_MAX_DOCUMENT >> 30);
    if (kept - *line > PDX_MAX_LINE ? !pdx_fail_long_line(PDX_MAX_LINE, error)
                                    : !pdx_decoder_read(decoder, text, ended, error)) {
        pdx_blame_long_line(kept - *line, error);
        return pdx_document_locate(document, pdx_buffer_view(text).data + *line, error);
    }
    size_t size = kept + strlen(text->data + kept);
    if (size < text->size)
        return pdx_document_fail(document, text->data + size, error, PDX_NUL_MESSAGE);
    const char *end = memrchr(text->data + kept, '\n', size - kept);
    *line = end ? (size_t)(end + 1 - text->data) : *line;
    uint64_t done;
    uint64_t total;
    pdx_source_position(decoder->source, &done, &total);
    pdx_report_progress(document->progress, "reading", done, total);
    return true;
}

bool pdx_document_read(pdx_document *document, const char *name, pdx_source *source,
                       const pdx_progress *progress, pdx_error *error) {
    *document = (pdx_document){.name = name, .progress = progress};
    pdx_decoder decoder;
    bool ok = pdx_decoder_open(&decoder, source) || pdx_fail_in(error, "%s", name);
    size_t line = 0;
    for (bool ended = false; ok && !ended;)
        ok = read_more(document, &decoder, &line, &ended, error);
    document->converted = decoder.encoding != NULL;
    pdx_decoder_close(&decoder);
    if (ok)
        drop_marks(&document->text);
    return ok;
}

void pdx_document_free(pdx_document *document) {
    pdx_buffer_free(&document->text);
}

/* Appends as much of `rest` as is valid in the converter's encoding. */
static void convert(iconv_t converter, pdx_span *rest, pdx_buffer *out) {
    enum { WIDEST = 4, CHUNK = 1 << 16 };
    for (size_t before = 0; rest->size > 0 && rest->size != before;) {
        size_t room = WIDEST * pdx_min(rest->size, CHUNK);
        if (!pdx_buffer_reserve(out, room))
            return;
        char *to = out->data + out->size;
        before = rest->size;
        iconv(converter, (char **)&rest->data, &rest->size, &to, &room);
        out->size = (size_t)(to - out->data);
    }
}

/* Takes the new text over. */
static bool replace_text(pdx_document *document, pdx_buffer *text, pdx_error *error) {
    pdx_buffer_free(&document->text);
    document->text = *text;
    document->counted = SIZE_MAX;
    return pdx_terminate(&document->text, error);
}

static bool convert_from(pdx_document *document, const char *encoding, pdx_error *error) {
    pdx_span rest = pdx_document_text(document);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno != EINVAL)
        return pdx_fail_errno(error, "%s: cannot convert from %s", document->name, encoding);
    if ((intptr_t)converter == -1)
        return pdx_document_fail(document, rest.data, error,
                                 "the encoding '%s' is not known; save the file as UTF-8",
                                 encoding);
    pdx_buffer out = {0};
    convert(converter, &rest, &out);
    iconv_close(converter);
    if (rest.size == 0 || out.failed)
        return replace_text(document, &out, error);
    pdx_buffer_free(&out);
    return pdx_document_fail(document, rest.data, error, "the text is not valid %s", encoding);
}

bool pdx_document_to_utf8(pdx_document *document, const char *encoding, pdx_error *error) {
    if (encoding && !document->converted && !convert_from(document, encoding, error))
        return false;
    pdx_span text = pdx_document_text(document);
    size_t valid = pdx_utf8_prefix(text);
    if (valid == text.size)
        return true;
    pdx_document_note(document, text.data + valid, PDX_LATIN1_NOTE);
    pdx_buffer out = {0};
    pdx_put_as_utf8(&out, text);
    return replace_text(document, &out, error);
}

pdx_span pdx_document_stem(const pdx_document *document) {
    return pdx_file_name_of(document->name).stem;
}

bool pdx_document_is_named(const pdx_document *document, const char *extensions) {
    return pdx_span_is_any(pdx_file_name_of(document->name).extension, extensions);
}

uint64_t pdx_document_line(pdx_document *document, const char *place) {
    const char *text = pdx_document_text(document).data;
    if (document->counted > (size_t)(place - text))
        document->counted = document->line_start = document->line = 0;
    for (const char *at = text + document->counted;
         (at = memchr(at, '\n', (size_t)(place - at))) != NULL; document->line++)
        document->line_start = (size_t)(++at - text);
    document->counted = (size_t)(place - text);
    return document->line + 1;
}

bool pdx_document_locate(pdx_document *document, const char *place, pdx_error *error) {
    uint64_t line = pdx_document_line(document, place);
    size_t column = document->counted - document->line_start + 1;
    return column > 1 ? pdx_fail_in(error, "%s:%" PRIu64 ":%zu", document->name, line, column)
                      : pdx_fail_in(error, "%s:%" PRIu64, document->name, line);
}

void pdx_document_note(pdx_document *document, const char *place, const char *format, ...) {
    pdx_error note;
    va_list arguments;
    va_start(arguments, format);
    pdx_error_setv(&note, PDX_OK, format, arguments);
    va_end(arguments);
    if (place)
        pdx_document_locate(document, place, &note);
    else
        pdx_error_prefix(&note, "%s", document->name);
    pdx_note(document->progress, note.message);
}

const char *pdx_skip_comments(const char *at) {
    while (*(at = pdx_skip_space(at)) == '#')
        at = strchrnul(at, '\n');
    return at;
}

pdx_found pdx_found_at(const char *place) {
    enum { SHOWN = 32 };
    pdx_found found = {"the end"};
    pdx_span rest = {place, strnlen(place, 2 * SHOWN)};
    char shown[SHOWN];
    pdx_escape(pdx_span_cut(&rest, '\n'), shown, sizeof shown);
    if (*place == '\n')
        snprintf(found.text, sizeof found.text, "the end of the line");
    else if (*place != 0)
        snprintf(found.text, sizeof found.text, "'%s'", shown);
    return found;
}

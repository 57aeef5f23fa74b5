#include "index/formats/document.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

static bool terminate(pdx_buffer *text, pdx_error *error) {
    if (pdx_buffer_reserve(text, 1))
        text->data[text->size] = 0;
    return pdx_buffer_ok(text, error);
}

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

static bool read_more(pdx_document *document, pdx_decoder *decoder, bool *ended, pdx_error *error) {
    pdx_buffer *text = &document->text;
    size_t kept = text->size;
    if (!pdx_decoder_read(decoder, text, ended, error) || !terminate(text, error))
        return pdx_document_locate(document, pdx_buffer_view(text).data + kept, error);
    size_t size = kept + strlen(text->data + kept);
    if (size < text->size)
        return pdx_document_fail(document, text->data + size, error,
                                 "the line holds NUL bytes, so this is not a text file");
    uint64_t done;
    uint64_t total;
    pdx_source_position(decoder->source, &done, &total);
    pdx_progress(document->monitor, "reading", done, total);
    return true;
}

bool pdx_document_read(pdx_document *document, const char *name, pdx_source *source,
                       const pdx_monitor *monitor, pdx_error *error) {
    *document = (pdx_document){.name = name, .monitor = monitor};
    pdx_decoder decoder;
    bool ok = pdx_decoder_open(&decoder, source, error) || pdx_fail_in(error, "%s", name);
    for (bool ended = false; ok && !ended;)
        ok = read_more(document, &decoder, &ended, error);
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

static size_t utf8_prefix(pdx_span text) {
    size_t at = 0;
    for (size_t size = 1; at < text.size && size > 0; at += size)
        size = (unsigned char)text.data[at] < 0x80 ? 1 : pdx_utf8_size(pdx_span_skip(text, at));
    return at;
}

static void convert_strays(iconv_t converter, pdx_span *rest, pdx_buffer *out) {
    while (rest->size > 0) {
        size_t valid = utf8_prefix(*rest);
        pdx_buffer_append(out, rest->data, valid);
        pdx_span stray = {rest->data + valid, valid < rest->size};
        *rest = pdx_span_skip(*rest, valid + stray.size);
        convert(converter, &stray, out);
        /* One of the five bytes that only Latin-1 defines. */
        if (stray.size > 0)
            pdx_buffer_append(out, (const char[]){'\xc2', stray.data[0]}, 2);
    }
}

static bool rewrite(pdx_document *document, const char *encoding,
                    void (*how)(iconv_t, pdx_span *, pdx_buffer *), pdx_error *error) {
    pdx_span rest = pdx_document_text(document);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno != EINVAL)
        return pdx_fail_errno(error, "%s: cannot convert from %s", document->name, encoding);
    if ((intptr_t)converter == -1)
        return pdx_document_fail(document, rest.data, error,
                                 "the encoding '%s' is not known; save the file as UTF-8",
                                 encoding);
    pdx_buffer out = {0};
    how(converter, &rest, &out);
    iconv_close(converter);
    if (!terminate(&out, error) ||
        (rest.size > 0 &&
         !pdx_document_fail(document, rest.data, error, "the text is not valid %s", encoding))) {
        pdx_buffer_free(&out);
        return false;
    }
    pdx_buffer_free(&document->text);
    document->text = out;
    document->counted = SIZE_MAX;
    return true;
}

bool pdx_document_to_utf8(pdx_document *document, const char *encoding, pdx_error *error) {
    if (encoding && !document->converted && !rewrite(document, encoding, convert, error))
        return false;
    pdx_span text = pdx_document_text(document);
    size_t valid = utf8_prefix(text);
    if (valid == text.size)
        return true;
    pdx_document_note(
        document, text.data + valid,
        "bytes that are not UTF-8 are read as Latin-1 (Windows-1252), here and below");
    return rewrite(document, "CP1252", convert_strays, error);
}

/* Takes the last extension off the name, and returns it. */
static pdx_span cut_extension(pdx_span *name) {
    const char *dot = memrchr(name->data, '.', name->size);
    if (!dot || dot == name->data)
        return pdx_span_of("");
    pdx_span extension = pdx_span_between(dot + 1, name->data + name->size);
    *name = pdx_span_between(name->data, dot);
    return extension;
}

static pdx_span split_name(const pdx_document *document, pdx_span *stem) {
    const char *slash = strrchr(document->name, '/');
    *stem = pdx_span_of(slash ? slash + 1 : document->name);
    pdx_span extension = cut_extension(stem);
    return pdx_span_is_any(extension, "gz bgz xz zst") ? cut_extension(stem) : extension;
}

pdx_span pdx_document_stem(const pdx_document *document) {
    pdx_span stem;
    split_name(document, &stem);
    return stem;
}

bool pdx_document_is_named(const pdx_document *document, const char *extensions) {
    pdx_span stem;
    return pdx_span_is_any(split_name(document, &stem), extensions);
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
    pdx_note(document->monitor, note.message);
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

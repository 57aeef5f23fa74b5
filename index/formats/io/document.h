/* A whole input in memory, for formats that are not read line by line. Places are pointers into it.
 */
#ifndef PDX_FORMATS_IO_DOCUMENT_H
#define PDX_FORMATS_IO_DOCUMENT_H

#include "index/base/progress.h"
#include "index/formats/io/text_decoder.h"

/* After decompression. */
#define PDX_MAX_DOCUMENT (UINT64_C(256) << 30)

typedef struct pdx_document {
    const char *name; /* for messages */
    const pdx_progress *progress;
    pdx_buffer text;    /* lines end in LF; a NUL follows the text, and there is none inside */
    bool converted;     /* from an encoding that its first bytes gave away */
    bool lacked_memory; /* for pdx_table_peek, so what was guessed of it may be wrong */
    /* The place last asked for, from which the next one's line is counted. */
    size_t counted, line_start;
    uint64_t line;
} pdx_document;

/*
 * Takes over the source, or the NULL of one that failed to open. `name` and `progress` (which may
 * be NULL) must outlive the document. Call pdx_document_free whether this succeeds or not.
 */
bool pdx_document_read(pdx_document *document, const char *name, pdx_source *source,
                       const pdx_progress *progress, pdx_error *error);
void pdx_document_free(pdx_document *document);

/*
 * Makes the text UTF-8: from `encoding` unless that is NULL, and then with a note any stray byte
 * from Windows-1252, which includes Latin-1. Earlier places become invalid.
 */
bool pdx_document_to_utf8(pdx_document *document, const char *encoding, pdx_error *error);

static inline pdx_span pdx_document_text(const pdx_document *document) {
    return pdx_buffer_view(&document->text);
}

/* The name without its folders, its extension and one of compression. */
pdx_span pdx_document_stem(const pdx_document *document);

/* Whether that extension is one of the words, as in pdx_span_is_any. */
bool pdx_document_is_named(const pdx_document *document, const char *extensions);

/* From 1. Quick while the places ascend. */
uint64_t pdx_document_line(pdx_document *document, const char *place);

/* Puts "file:line: " before the message, with the column too unless it is 1. Returns false. */
bool pdx_document_locate(pdx_document *document, const char *place, pdx_error *error);

/* PDX_BAD_INPUT at a place. */
#define pdx_document_fail(document, place, error, ...)                                             \
    (pdx_error_set((error), PDX_BAD_INPUT, __VA_ARGS__),                                           \
     pdx_document_locate((document), (place), (error)), pdx_false())

/* `place` is NULL for a note about the whole file. */
void pdx_document_note(pdx_document *document, const char *place, const char *format, ...)
    PDX_PRINTF(3, 4);

/* The first place from `at` on that is no white space. */
static inline const char *pdx_skip_space(const char *at) {
    while (pdx_is_space(*at))
        at++;
    return at;
}

/* The same, passing over comments too that run from a # to the end of their line. */
const char *pdx_skip_comments(const char *at);

/* What stands at a place, for a message: 'some text', or "the end". */
typedef struct pdx_found {
    char text[64];
} pdx_found;

pdx_found pdx_found_at(const char *place);

#endif

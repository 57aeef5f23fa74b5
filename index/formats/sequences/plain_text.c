#include "index/formats/sequences/plain_text.h"

#include "index/formats/sequences/fasta.h"

bool pdx_text_format_named(const char *name, pdx_text_format *format, pdx_error *error) {
    if (strcmp(name, "fasta") == 0 || strcmp(name, "fastq") == 0)
        *format = PDX_TEXT_FASTA;
    else if (strcmp(name, "text") == 0)
        *format = PDX_TEXT_PLAIN;
    else if (strcmp(name, "raw") == 0)
        *format = PDX_TEXT_RAW;
    else
        return pdx_fail(error, PDX_BAD_ARGUMENT,
                        "unknown format '%s'; use text, raw, fasta or fastq", name);
    return true;
}

static bool too_long(pdx_error *error) {
    return pdx_fail(error, PDX_TOO_LARGE, "the text has more than %d letters; split it",
                    PDX_MAX_TEXT);
}

/* FASTQ is over twice as long as its letters. */
#define LONGEST_FILE (4 * (size_t)PDX_MAX_TEXT)

/* Up to the end, or until there are more than `most` bytes. */
static bool read_up_to(pdx_source *source, size_t most, pdx_buffer *bytes,
                       const pdx_progress *progress, pdx_error *error) {
    enum { CHUNK = 1 << 16 };
    for (size_t size = 1; size > 0 && bytes->size <= most; bytes->size += size) {
        uint64_t done;
        uint64_t total;
        if (!pdx_buffer_reserve(bytes, CHUNK))
            return pdx_fail(error, PDX_NO_MEMORY, "out of memory, after %zu MiB of it",
                            bytes->size >> 20);
        if (!pdx_source_read(source, bytes->data + bytes->size, CHUNK, &size, error))
            return false;
        pdx_source_position(source, &done, &total);
        pdx_report_progress(progress, "reading", done, total);
    }
    return true;
}

/* Makes a record of the bytes appended since the last one. */
static bool end_record(pdx_text *text, pdx_span name, pdx_error *error) {
    if (text->bytes.size > PDX_MAX_TEXT)
        return too_long(error);
    pdx_buffer_put(&text->bytes, 0);
    pdx_buffer_span(&text->names, name);
    return pdx_check_name(name, error) && pdx_buffer_ok(&text->bytes, error) &&
           pdx_buffer_ok(&text->names, error) &&
           (text->starts.count > 0 || pdx_push(&text->starts, 0, error)) &&
           pdx_push(&text->starts, (uint32_t)text->bytes.size, error) &&
           pdx_push(&text->name_ends, text->names.size, error);
}

/* What cannot be read as lines is no FASTA, so this fails only for want of memory. */
static bool guess_fasta(pdx_span bytes, bool *fasta, pdx_error *error) {
    enum { START = 1 << 22 };
    pdx_error cause = {PDX_OK, ""};
    pdx_lines lines;
    bytes.size = pdx_min(bytes.size, START);
    *fasta = pdx_lines_open_source(&lines, "", pdx_source_of_bytes(bytes, &cause), NULL, &cause) &&
             pdx_fasta_recognise(&lines, &cause);
    pdx_lines_close(&lines);
    return cause.status != PDX_NO_MEMORY || pdx_fail_memory(error);
}

/* Whether the name ends in an extension, and has none like .fa, .fna or .fq. */
static bool is_named_otherwise(const char *name) {
    const char *slash = strrchr(name, '/');
    const char *file = slash ? slash + 1 : name;
    return strchr(file, '.') && !strcasestr(file, ".f");
}

static bool add_records(pdx_text *text, const char *name, pdx_span bytes,
                        const pdx_progress *progress, pdx_error *error) {
    pdx_lines lines;
    pdx_fasta fasta = {.lines = &lines, .allow_marks = true};
    size_t before = text->bytes.size;
    pdx_read read = PDX_READ_FAILED;
    bool ok =
        pdx_lines_open_source(&lines, name, pdx_source_of_bytes(bytes, error), progress, error);
    while (ok && (read = pdx_fasta_next_filled(&fasta, &text->bytes, error)) == PDX_READ_ONE)
        ok = end_record(text, pdx_buffer_view(&fasta.name), error) ||
             pdx_lines_locate(&lines, fasta.line, error);
    for (size_t i = before; i < text->bytes.size; i++)
        text->bytes.data[i] = pdx_upper(text->bytes.data[i]);
    text->is_fasta = true;
    pdx_fasta_free(&fasta);
    pdx_lines_close(&lines);
    return read == PDX_READ_END &&
           (text->bytes.size > before ||
            pdx_fail(error, PDX_BAD_INPUT, "%s: the text is empty: no record has letters", name));
}

size_t pdx_plain_text_size(pdx_span bytes) {
    return bytes.size - pdx_span_ends_with(bytes, "\n") - pdx_span_ends_with(bytes, "\r\n");
}

/* Takes the bytes over. */
static bool add_plain(pdx_text *text, pdx_buffer *bytes, bool raw, pdx_error *error) {
    if (!raw)
        bytes->size = pdx_plain_text_size(pdx_buffer_view(bytes));
    if (bytes->size == 0)
        return pdx_fail(error, PDX_BAD_INPUT, "the text is empty");
    text->bytes = *bytes;
    *bytes = (pdx_buffer){0};
    return end_record(text, pdx_span_of("text"), error);
}

/* A text stays as it is, so patterns typed in UTF-8 would silently not be found in it. */
static void note_wide_text(const char *name, pdx_span bytes, const pdx_progress *progress) {
    if (!pdx_span_starts_with(bytes, "\xff\xfe") && !pdx_span_starts_with(bytes, "\xfe\xff"))
        return;
    pdx_error note;
    pdx_error_set(&note, PDX_OK,
                  "%s starts as UTF-16 does, and its bytes are indexed as they are; "
                  "'iconv -f UTF-16 -t UTF-8' converts it",
                  name);
    pdx_note(progress, note.message);
}

static bool add_bytes(pdx_text *text, const char *name, pdx_buffer *bytes, pdx_text_format format,
                      const pdx_progress *progress, pdx_error *error) {
    bool guessed = false;
    if (format == PDX_TEXT_ANY && !guess_fasta(pdx_buffer_view(bytes), &guessed, error))
        return pdx_fail_in(error, "%s", name);
    bool fasta = guessed || format == PDX_TEXT_FASTA;
    if (text->bytes.size > 0 && !(fasta && text->is_fasta))
        return pdx_fail(error, PDX_BAD_INPUT, "%s: several inputs must all be FASTA", name);
    if (!fasta && format == PDX_TEXT_ANY)
        note_wide_text(name, pdx_buffer_view(bytes), progress);
    if (!fasta)
        return add_plain(text, bytes, format == PDX_TEXT_RAW, error) ||
               pdx_fail_in(error, "%s", name);
    bool ok = add_records(text, name, pdx_buffer_view(bytes), progress, error);
    if (guessed && (!ok || is_named_otherwise(name))) {
        pdx_error note;
        pdx_error_set(
            &note, PDX_OK,
            "%s starts as FASTA or FASTQ does and is read so; '--format text' takes its bytes",
            name);
        pdx_note(progress, note.message);
    }
    return ok;
}

/* All of it, since it may be a pipe. Only records may be longer than a text. */
static bool read_whole(const char *path, pdx_text_format format, pdx_buffer *bytes,
                       const pdx_progress *progress, pdx_error *error) {
    const size_t longest_plain = PDX_MAX_TEXT + strlen("\r\n");
    pdx_source *source =
        format == PDX_TEXT_RAW ? pdx_source_open_raw(path, error) : pdx_source_open(path, error);
    bool ok = source && read_up_to(source, longest_plain, bytes, progress, error);
    if (ok && bytes->size > longest_plain) {
        bool fasta = format == PDX_TEXT_FASTA;
        ok = (format != PDX_TEXT_ANY || guess_fasta(pdx_buffer_view(bytes), &fasta, error)) &&
             (!fasta || read_up_to(source, LONGEST_FILE, bytes, progress, error)) &&
             ((fasta && bytes->size <= LONGEST_FILE) || too_long(error));
    }
    pdx_source_close(source);
    return ok || pdx_fail_in(error, "%s", pdx_source_name(path));
}

bool pdx_read_whole(const char *path, bool raw, pdx_buffer *bytes, const pdx_progress *progress,
                    pdx_error *error) {
    return read_whole(path, raw ? PDX_TEXT_RAW : PDX_TEXT_FASTA, bytes, progress, error);
}

bool pdx_text_read(pdx_text *text, const char *path, pdx_text_format format,
                   const pdx_progress *progress, pdx_error *error) {
    pdx_buffer bytes = {0};
    bool ok = read_whole(path, format, &bytes, progress, error) &&
              add_bytes(text, pdx_source_name(path), &bytes, format, progress, error);
    pdx_buffer_free(&bytes);
    return ok;
}

void pdx_text_free(pdx_text *text) {
    pdx_buffer_free(&text->bytes);
    pdx_buffer_free(&text->names);
    pdx_free(text->name_ends.items);
    pdx_free(text->starts.items);
    *text = (pdx_text){0};
}

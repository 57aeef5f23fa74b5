/* The input layer that every reader of text uses: numbered lines of any file that people bring. */
#ifndef PDX_FORMATS_IO_LINES_H
#define PDX_FORMATS_IO_LINES_H

#include "index/base/progress.h"
#include "index/formats/io/text_decoder.h"

typedef enum pdx_read { PDX_READ_ONE, PDX_READ_END, PDX_READ_FAILED } pdx_read;

typedef struct pdx_lines {
    const char *name; /* for messages */
    uint64_t number;  /* of the line last returned, from 1 */
    const pdx_progress *progress;
    /*
     * Lines become UTF-8, from Latin-1 with a note, and a NUL is an error. Set this, at any time,
     * for lines in which every byte counts as it stands.
     */
    bool keeps_bytes;
    uint64_t longest; /* PDX_MAX_LINE; a reader of short lines lowers it, to whole KiB */
    bool holds;       /* while this is set, all lines stay in memory for pdx_lines_rewind */
    pdx_decoder decoder;
    pdx_buffer text;
    size_t last, next; /* where the line last returned, and the one after it, start in `text` */
    size_t plain_from; /* `text` is ASCII without a NUL from here on */
    pdx_buffer recoded;
    bool ended, noted_latin1;
    bool is_overlong; /* a line was refused for passing `longest` */
} pdx_lines;

/*
 * "-" is standard input. `path` and `progress` (which may be NULL) must outlive the reader. Call
 * pdx_lines_close afterwards, whether this succeeds or not.
 */
bool pdx_lines_open(pdx_lines *lines, const char *path, const pdx_progress *progress,
                    pdx_error *error);

/* The same for a source, which it takes over, or for the NULL of one that failed to open. */
bool pdx_lines_open_source(pdx_lines *lines, const char *name, pdx_source *source,
                           const pdx_progress *progress, pdx_error *error);

void pdx_lines_close(pdx_lines *lines);

/* The next line, without its end. An LF or a NUL follows it. It is valid until the next call. */
pdx_read pdx_lines_next(pdx_lines *lines, pdx_span *line, pdx_error *error);

/* The next line that is not blank, trimmed. */
pdx_read pdx_lines_next_filled(pdx_lines *lines, pdx_span *line, pdx_error *error);

/* If true, the line last returned is ASCII without a NUL. If false, it may still be. */
static inline bool pdx_lines_are_ascii(const pdx_lines *lines) {
    return lines->last >= lines->plain_from;
}

/* Has the line last returned come again. */
void pdx_lines_unread(pdx_lines *lines);

/* Goes back to the first line, if `holds` has been set since before that was read. */
void pdx_lines_rewind(pdx_lines *lines);

/* Gives the note "file:line: text". Here and below, the number 0 stands for the whole file. */
void pdx_lines_note(const pdx_lines *lines, uint64_t number, const char *format, ...)
    PDX_PRINTF(3, 4);

/* PDX_BAD_INPUT as "file:line: cause". */
void pdx_lines_set_error(const pdx_lines *lines, uint64_t number, pdx_error *error,
                         const char *format, ...) PDX_PRINTF(4, 5);

#define pdx_lines_fail_at(...) (pdx_lines_set_error(__VA_ARGS__), pdx_false())
#define pdx_lines_fail(lines, ...) pdx_lines_fail_at((lines), (lines)->number, __VA_ARGS__)

/* Puts "file:line: " before the message of an error that is already set. Returns false. */
bool pdx_lines_locate(const pdx_lines *lines, uint64_t number, pdx_error *error);

#endif

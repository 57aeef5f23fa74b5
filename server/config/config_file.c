#include "server/config/config_file.h"

#include <unistd.h>

#include "index/formats/io/latin1.h"
#include "index/formats/io/lines.h"

enum { MAX_LINE = 8192 };
#define QUOTES "\"'"

typedef struct config_reader {
    pdx_setting_taker *take;
    void *context;
    pdx_span folder;
    pdx_lines lines;
    pdx_error *error;
} config_reader;

/* From a quote that starts the text to the next one like it, or 0. */
static size_t quoted_size(pdx_span text) {
    const char *closer = pdx_is_one_of(text.data[0], QUOTES)
                             ? memchr(text.data + 1, text.data[0], text.size - 1)
                             : NULL;
    return closer ? (size_t)(closer - text.data) + 1 : 0;
}

/* Leaves out the comment. Outside quotes, the no-break spaces of pasted text become spaces. */
static void copy_setting(pdx_span line, char *into) {
    enum { IN_KEY, BEFORE_VALUE, IN_VALUE } place = IN_KEY;
    char *out = into;
    while (line.size > 0) {
        pdx_span piece = {line.data, pdx_max(pdx_utf8_size(line), 1)};
        if (place == BEFORE_VALUE)
            piece.size = pdx_max(piece.size, quoted_size(line));
        line = pdx_span_skip(line, piece.size);
        if (pdx_span_is(piece, "\xc2\xa0") || pdx_span_is(piece, "\xa0")) /* UTF-8, Latin-1 */
            piece = pdx_span_of(" ");
        char first = piece.data[0];
        if (pdx_is_one_of(first, ";#") && (out == into || pdx_is_space(out[-1])))
            break;
        if (out > into || !pdx_is_space(first))
            out = mempcpy(out, piece.data, piece.size);
        if (place == IN_KEY && pdx_is_one_of(first, "=:"))
            place = BEFORE_VALUE;
        else if (place == BEFORE_VALUE && !pdx_is_space(first))
            place = IN_VALUE;
    }
    *out = 0;
}

/* A value that is not UTF-8 is Latin-1, unless a file has those very bytes for its name. */
static bool take_decoded(config_reader *in, const char *key, const char *value) {
    if (pdx_is_utf8(pdx_span_of(value)))
        return in->take(in->context, in->folder, key, value, in->error);
    pdx_buffer text = {0};
    pdx_buffer_append(&text, in->folder.data, value[0] == '/' ? 0 : in->folder.size);
    pdx_buffer_text(&text, value);
    bool exists = pdx_terminate(&text, in->error) && access(text.data, F_OK) == 0;
    text.size = 0;
    pdx_put_as_utf8(&text, pdx_span_of(value));
    bool ok = pdx_terminate(&text, in->error) &&
              in->take(in->context, in->folder, key, exists ? value : text.data, in->error);
    pdx_buffer_free(&text);
    return ok;
}

/* `text` is a line without its comment, and is cut up in place. A [section] means nothing. */
static bool take_setting(config_reader *in, char *text) {
    if (text[0] == 0 || (text[0] == '[' && strchr(text, ']')))
        return true;
    char *sign = strpbrk(text, "=:");
    if (!sign || text[0] == '[')
        return pdx_fail(in->error, PDX_BAD_INPUT, "expected 'key = value'");
    const pdx_span key = pdx_span_trim(pdx_span_between(text, sign));
    pdx_span value = pdx_span_trim(pdx_span_of(sign + 1));
    if (value.size >= 2 && pdx_is_one_of(value.data[0], QUOTES) &&
        value.data[value.size - 1] == value.data[0])
        value = (pdx_span){value.data + 1, value.size - 2};
    text[key.size] = 0;
    text[value.data + value.size - text] = 0;
    return take_decoded(in, text, value.data);
}

static bool take_line(config_reader *in, pdx_span line) {
    char text[MAX_LINE];
    if (line.size + 3 > MAX_LINE || pdx_span_has(line, 0))
        return pdx_lines_fail_at(&in->lines, in->lines.number, in->error,
                                 "the line has a NUL byte, or more than %d bytes", MAX_LINE - 3);
    copy_setting(line, text);
    if (take_setting(in, text))
        return true;
    pdx_lines_locate(&in->lines, in->lines.number, in->error);
    return false;
}

bool pdx_config_file_read(const char *path, pdx_setting_taker *take, void *context,
                          pdx_error *error) {
    const char *slash = strrchr(path, '/');
    config_reader in = {.take = take,
                        .context = context,
                        .folder = {path, slash ? (size_t)(slash - path) + 1 : 0},
                        .error = error};
    bool ok = pdx_lines_open(&in.lines, path, NULL, error);
    in.lines.keeps_bytes = true;
    in.lines.longest = MAX_LINE;
    pdx_span line;
    for (pdx_read read; ok && (read = pdx_lines_next(&in.lines, &line, error)) != PDX_READ_END;)
        ok = read == PDX_READ_ONE && take_line(&in, pdx_span_trim(line));
    pdx_lines_close(&in.lines);
    return ok;
}

#include "server/config_file.h"

#include <ini.h>
#include <unistd.h>

#include "index/formats/latin1.h"
#include "index/formats/lines.h"

enum { MAX_LINE = 8192 };

typedef struct config_reader {
    pdx_setting_taker *take;
    void *context;
    pdx_span folder;
    pdx_lines lines;
    pdx_error *error;
    bool failed;
} config_reader;

/* No-break spaces, as text pasted from a web page has, in UTF-8 or in Latin-1. */
static void blank_no_breaks(char *line) {
    for (pdx_span rest = pdx_span_of(line); rest.size > 0;) {
        size_t size = pdx_max(pdx_utf8_size(rest), 1);
        if (pdx_span_starts_with(rest, "\xc2\xa0") || rest.data[0] == '\xa0')
            memset(line, ' ', size);
        line += size;
        rest = pdx_span_skip(rest, size);
    }
}

/* Feeds inih from the input layer. Lines are trimmed, or an indented one would continue a value. */
static char *next_line(char *into, int room, void *context) {
    config_reader *in = context;
    pdx_span line;
    pdx_read read = in->failed ? PDX_READ_FAILED : pdx_lines_next(&in->lines, &line, in->error);
    if (read == PDX_READ_ONE) {
        line = pdx_span_trim(line);
        if (line.size + 2 < (size_t)room && !memchr(line.data, 0, line.size)) {
            snprintf(into, (size_t)room, "%.*s", (int)line.size, line.data);
            blank_no_breaks(into);
            size_t indent = strspn(into, " \t");
            memmove(into, into + indent, line.size + 1 - indent);
            return into;
        }
        pdx_lines_set_error(&in->lines, in->lines.number, in->error,
                            "the line has a NUL byte, or more than %d bytes", room - 3);
    }
    in->failed = read != PDX_READ_END;
    return NULL;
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

static int take_setting(void *context, const char *section, const char *key, const char *value) {
    config_reader *in = context;
    char unquoted[MAX_LINE];
    size_t size = strlen(value);
    (void)section;
    if (size >= 2 && value[0] == '"' && value[size - 1] == '"') {
        snprintf(unquoted, sizeof unquoted, "%.*s", (int)size - 2, value + 1);
        value = unquoted;
    }
    in->failed = !take_decoded(in, key, value);
    if (in->failed)
        pdx_lines_locate(&in->lines, in->lines.number, in->error);
    return true;
}

bool pdx_config_file_read(const char *path, pdx_setting_taker *take, void *context,
                          pdx_error *error) {
    static char comment_marks[] = ";#";
    const char *slash = strrchr(path, '/');
    config_reader in = {.take = take,
                        .context = context,
                        .folder = {path, slash ? (size_t)(slash - path) + 1 : 0},
                        .error = error};
    ini_max_line = MAX_LINE;
    ini_inline_comment_prefixes = comment_marks;
    bool ok = pdx_lines_open(&in.lines, path, NULL, error);
    in.lines.keeps_bytes = true;
    in.lines.longest = MAX_LINE;
    int bad_line = ok ? ini_parse_stream(next_line, &in, take_setting, &in) : 0;
    if (bad_line != 0)
        ok = pdx_lines_fail_at(&in.lines, (uint64_t)bad_line, error, "expected 'key = value'");
    pdx_lines_close(&in.lines);
    return ok && !in.failed;
}

#include "clients/shell/words.h"

/* Copies what stands between the quotes, and returns where the word ends, or 0 if nowhere. */
static size_t unquote(pdx_span text, char **out) {
    char quote = text.data[0];
    for (size_t i = 1; i < text.size; i++) {
        char c = text.data[i];
        if (c == quote)
            return i + 1;
        if (c == '\\' && quote == '"' && i + 1 < text.size) {
            c = text.data[++i];
            c = (char)(c == 'n' ? '\n' : c == 't' ? '\t' : c);
        }
        *(*out)++ = c;
    }
    return 0;
}

bool shell_split(shell_line *line, pdx_span text, pdx_error *error) {
    *line = (shell_line){.bytes = pdx_allocate(text.size + 1, 1, error)};
    char *out = line->bytes;
    text = pdx_span_trim(text);
    if (!out || pdx_span_starts_with(text, "#"))
        return out != NULL;
    if (pdx_span_has(text, 0))
        return pdx_fail_argument(error, "the line holds a NUL byte");
    for (; text.size > 0; text = pdx_span_trim(text)) {
        shell_word word = {out, pdx_is_one_of(text.data[0], "'\"")};
        if (word.is_quoted) {
            size_t end = unquote(text, &out);
            if (end == 0 || (end < text.size && !pdx_is_blank(text.data[end])))
                return pdx_fail_argument(error, "word %zu %s", line->words.count + 1,
                                         end == 0 ? "has no closing quote"
                                                  : "goes on after its closing quote");
            text = pdx_span_skip(text, end);
        } else {
            pdx_span plain = pdx_span_word(&text);
            out = mempcpy(out, plain.data, plain.size);
        }
        *out++ = 0;
        if (!pdx_push(&line->words, word, error))
            return false;
    }
    return true;
}

void shell_line_free(shell_line *line) {
    pdx_free(line->words.items);
    pdx_free(line->bytes);
}

void shell_quote(pdx_buffer *out, pdx_span text) {
    bool quotes = text.size == 0 || pdx_is_one_of(text.data[0], "'\"") || pdx_span_has(text, ' ');
    pdx_buffer_text(out, quotes ? "\"" : "");
    for (size_t i = 0; i < text.size; i++) {
        if (quotes && pdx_is_one_of(text.data[i], "\"\\"))
            pdx_buffer_put(out, '\\');
        pdx_buffer_put(out, text.data[i]);
    }
    pdx_buffer_text(out, quotes ? "\"" : "");
}

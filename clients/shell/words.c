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

/* Insertions, deletions, substitutions and swaps of neighbours. */
static size_t distance(pdx_span a, pdx_span b) {
    enum { LONGEST = 48 };
    uint8_t cost[LONGEST + 1][LONGEST + 1];
    if (a.size > LONGEST || b.size > LONGEST)
        return pdx_span_equal(a, b) ? 0 : SIZE_MAX;
    for (size_t i = 0; i <= a.size; i++) {
        for (size_t j = 0; j <= b.size; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0)
                best = pdx_min(pdx_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] +
                                   (size_t)(pdx_upper(a.data[i - 1]) != pdx_upper(b.data[j - 1])));
            if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] && a.data[i - 2] == b.data[j - 1])
                best = pdx_min(best, cost[i - 2][j - 2] + (size_t)1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a.size][b.size];
}

bool shell_is_near(pdx_span typed, pdx_span name) {
    return distance(typed, name) <= 1 + name.size / 5;
}

/* "reach" and "join.pred" are near too, but less so than any slip. */
static size_t remoteness(pdx_span typed, pdx_span name) {
    enum { FAR = 100, FEWEST_LETTERS = 3 };
    if (shell_is_near(typed, name))
        return distance(typed, name);
    return typed.size >= FEWEST_LETTERS && memmem(name.data, name.size, typed.data, typed.size)
               ? FAR + name.size
               : SIZE_MAX;
}

bool shell_fail_unknown(const char *what, pdx_span typed, const pdx_texts *names,
                        const char *advice, pdx_error *error) {
    pdx_span nearest = {0};
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < names->ends.count; i++) {
        size_t each = remoteness(typed, pdx_texts_at(names, i));
        if (each < least) {
            least = each;
            nearest = pdx_texts_at(names, i);
        }
    }
    if (least == SIZE_MAX)
        return pdx_fail_argument(error, "there is no %s '%s'; %s", what, PDX_SHOW(typed), advice);
    return pdx_fail_argument(error, "there is no %s '%s'; did you mean %s?", what, PDX_SHOW(typed),
                             PDX_SHOW(nearest));
}

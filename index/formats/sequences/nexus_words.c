#include "index/formats/sequences/nexus_words.h"

/* Passes blanks, line ends and comments, which may nest. */
static bool skip_to_word(pdx_nexus_words *words, pdx_error *error) {
    uint64_t opened_at = 0;
    for (size_t depth = 0;;) {
        if (words->rest.size == 0) {
            const pdx_read read = pdx_lines_next_filled(words->lines, &words->rest, error);
            words->starts_line |= depth == 0;
            words->has_ended = read == PDX_READ_END;
            if (read != PDX_READ_ONE)
                return words->has_ended &&
                       (depth == 0 || pdx_lines_fail_at(words->lines, opened_at, error,
                                                        "no ']' ends the comment"));
        }
        const char c = words->rest.data[0];
        if (depth == 0 && c != '[' && !pdx_is_space(c))
            return true;
        opened_at = depth == 0 ? words->lines->number : opened_at;
        depth = depth + (c == '[') - (c == ']');
        words->rest = pdx_span_skip(words->rest, 1);
    }
}

/* A quote inside is doubled. The word ends with its line at the latest. */
static bool take_quoted(pdx_nexus_words *words, pdx_error *error) {
    const char quote = words->rest.data[0];
    words->unquoted.size = 0;
    do {
        pdx_buffer_append(&words->unquoted, &quote, words->is_quoted);
        words->is_quoted = true;
        words->rest = pdx_span_skip(words->rest, 1);
        pdx_buffer_span(&words->unquoted, pdx_span_cut(&words->rest, quote));
    } while (words->rest.size > 0 && words->rest.data[0] == quote);
    words->word = pdx_buffer_view(&words->unquoted);
    return pdx_buffer_ok(&words->unquoted, error);
}

static bool ends_word(char c) {
    return c == ';' || c == '=' || c == '[' || pdx_is_space(c);
}

bool pdx_nexus_next(pdx_nexus_words *words, pdx_error *error) {
    words->is_quoted = words->starts_line = false;
    words->word = pdx_span_of("");
    if (!skip_to_word(words, error))
        return false;
    if (words->has_ended)
        return true;
    const pdx_span rest = words->rest;
    if (rest.data[0] == '\'' || rest.data[0] == '"')
        return take_quoted(words, error);
    size_t size = 1;
    while (!ends_word(rest.data[0]) && size < rest.size && !ends_word(rest.data[size]))
        size++;
    words->word = (pdx_span){rest.data, size};
    words->rest = pdx_span_skip(rest, size);
    return true;
}

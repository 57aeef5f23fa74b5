#include "index/formats/io/token_file.h"

#include <unistd.h>

#include "index/formats/io/lines.h"

enum { LONGEST_LINE = 1 << 20 };

const char *pdx_role_name(pdx_role role) {
    static const char *const names[] = {"none", "metrics", "query", "admin"};
    return names[role];
}

/* The next word. A no-break space separates too, as in text pasted from a web page. */
static pdx_span next_word(pdx_span *rest) {
    static const char no_break[] = "\xc2\xa0";
    for (*rest = pdx_span_trim(*rest); pdx_span_starts_with(*rest, no_break);)
        *rest = pdx_span_trim(pdx_span_skip(*rest, strlen(no_break)));
    pdx_span word = {rest->data, 0};
    while (word.size < rest->size && !pdx_is_blank(word.data[word.size]) &&
           !pdx_span_starts_with(pdx_span_skip(*rest, word.size), no_break))
        word.size++;
    *rest = pdx_span_skip(*rest, word.size);
    return word;
}

static bool is_end(pdx_span word) {
    return word.size == 0 || word.data[0] == '#';
}

/* Quotes and separators would silently become part of the secret, so they are refused. */
static bool check_token(pdx_span token, pdx_error *error) {
    if (token.size < PDX_SHORTEST_TOKEN || token.size > PDX_LONGEST_TOKEN)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "a token must have %d to %d characters; 'openssl rand -hex 32' makes one",
                        PDX_SHORTEST_TOKEN, PDX_LONGEST_TOKEN);
    for (size_t i = 0; i < token.size; i++)
        if (!pdx_is_letter(token.data[i]) && !pdx_is_digit(token.data[i]) &&
            !pdx_is_one_of(token.data[i], "-._~+/="))
            return pdx_fail(
                error, PDX_BAD_INPUT,
                "character %zu of the token is not a letter, a digit or one of -._~+/=", i + 1);
    return true;
}

static bool check_indexes(pdx_span names, pdx_role role, pdx_error *error) {
    if (role != PDX_ROLE_QUERY)
        return pdx_fail(error, PDX_BAD_INPUT, "only a token for queries can be limited to indexes");
    return (names.size > 0 && names.data[0] != ',' && !pdx_span_ends_with(names, ",") &&
            !pdx_span_find(names, ",,")) ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "expected names with commas and no spaces, as in indexes=a,b");
}

static bool parse_line(pdx_span line, pdx_role *role, pdx_span *token, pdx_span *indexes,
                       pdx_error *error) {
    *role = PDX_ROLE_QUERY;
    *token = next_word(&line);
    for (pdx_role each = PDX_ROLE_METRICS; each <= PDX_ROLE_ADMIN; each++) {
        if (pdx_span_is_any(*token, pdx_role_name(each))) {
            *role = each;
            *token = next_word(&line);
            break;
        }
    }
    pdx_span word = next_word(&line);
    if (pdx_span_starts_with(word, "indexes=")) {
        *indexes = pdx_span_skip(word, strlen("indexes="));
        if (!check_indexes(*indexes, *role, error))
            return false;
        word = next_word(&line);
    }
    return is_end(word)
               ? check_token(*token, error)
               : pdx_fail(error, PDX_BAD_INPUT,
                          "expected a token, alone or after the word query, admin or metrics, "
                          "and then at most indexes=NAME,NAME");
}

bool pdx_token_file_read(const char *path, pdx_token_taker *take, void *context, pdx_error *error) {
    /* Somebody may have given the token itself. */
    if (access(path, F_OK) != 0 && strlen(path) >= PDX_SHORTEST_TOKEN && path[0] != '/' &&
        !strchr(path, '.'))
        return pdx_fail_errno(error, "cannot open the token file (give a path, not the token)");
    pdx_lines lines;
    pdx_span line;
    size_t count = 0;
    pdx_read read = pdx_lines_open(&lines, path, NULL, error) ? PDX_READ_ONE : PDX_READ_FAILED;
    lines.longest = LONGEST_LINE;
    while (read == PDX_READ_ONE && (read = pdx_lines_next(&lines, &line, error)) == PDX_READ_ONE) {
        pdx_role role;
        pdx_span token = line;
        pdx_span indexes = {0};
        if (is_end(next_word(&token)))
            continue;
        count++;
        if (!parse_line(line, &role, &token, &indexes, error) ||
            !take(context, role, token, indexes, error)) {
            pdx_lines_locate(&lines, lines.number, error);
            read = PDX_READ_FAILED;
        }
    }
    pdx_lines_close(&lines);
    return read == PDX_READ_END &&
           (count > 0 || pdx_fail(error, PDX_BAD_INPUT, "%s: it holds no token", path));
}

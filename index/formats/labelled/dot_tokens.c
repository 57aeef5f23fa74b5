#include "index/formats/labelled/dot_tokens.h"

const char *dot_skip(const char *at) {
    for (;;) {
        at = pdx_skip_comments(at);
        const char *end = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (end)
            at = end + 2;
        else if (at[0] == '/' && at[1] == '/')
            at = strchrnul(at, '\n');
        else
            return at;
    }
}

static bool is_word_letter(char c) {
    return pdx_is_letter(c) || pdx_is_digit(c) || c == '_' || c == '.' || (unsigned char)c >= 0x80;
}

static pdx_span word_at(const char *at) {
    const char *end = at + (at[0] == '-' && (pdx_is_digit(at[1]) || at[1] == '.'));
    while (is_word_letter(*end))
        end++;
    return pdx_span_between(at, end);
}

bool dot_take(dot_scanner *scanner, const char *punctuation) {
    if (*scanner->at != *punctuation)
        return false;
    size_t size = strlen(punctuation);
    bool found = strncmp(scanner->at, punctuation, size) == 0;
    if (found)
        scanner->at = dot_skip(scanner->at + size);
    return found;
}

bool dot_take_keyword(dot_scanner *scanner, const char *keywords) {
    pdx_span word = word_at(scanner->at);
    /* Most ids are ruled out by ending in a digit. */
    bool found =
        word.size > 0 && pdx_is_letter(word.data[word.size - 1]) && pdx_span_is_any(word, keywords);
    if (found)
        scanner->at = dot_skip(word.data + word.size);
    return found;
}

bool dot_is_id(const char *at) {
    return *at == '"' || *at == '<' || word_at(at).size > 0;
}

bool pdx_starts_dot(const char *text) {
    dot_scanner scanner = {.at = dot_skip(text)};
    dot_take_keyword(&scanner, "strict");
    if (!dot_take_keyword(&scanner, "digraph graph"))
        return false;
    return *scanner.at == '"' || *dot_skip(scanner.at + word_at(scanner.at).size) == '{';
}

/* Only \" is an escape. A backslash before a line's end joins the lines. */
static bool take_string(dot_scanner *scanner) {
    const char *at = scanner->at + 1;
    for (; *at != '"'; at++) {
        if (*at == 0)
            return reader_fail(scanner->reader, scanner->at, "no quote closes this one");
        bool escapes = at[0] == '\\' && pdx_is_one_of(at[1], "\"\n\\");
        if (!escapes || at[1] == '\\')
            pdx_buffer_put(&scanner->id, *at);
        if (escapes && *++at != '\n')
            pdx_buffer_put(&scanner->id, *at);
    }
    scanner->at = dot_skip(at + 1);
    return true;
}

static bool take_html(dot_scanner *scanner) {
    const char *at = scanner->at + 1;
    for (size_t depth = 1; depth > 0; at++) {
        at += strcspn(at, "<>");
        if (*at == 0)
            return reader_fail(scanner->reader, scanner->at, "no > closes this HTML string");
        depth = *at == '<' ? depth + 1 : depth - 1;
    }
    pdx_buffer_span(&scanner->id, pdx_span_between(scanner->at + 1, at - 1));
    scanner->at = dot_skip(at);
    return true;
}

bool dot_take_id(dot_scanner *scanner, const char *what, pdx_span *id) {
    *id = word_at(scanner->at);
    if (id->size > 0) {
        scanner->at = dot_skip(id->data + id->size);
        return true;
    }
    scanner->id.size = 0;
    do {
        if (*scanner->at != '"' && *scanner->at != '<')
            return reader_expected(scanner->reader, scanner->at, what);
        if (!(*scanner->at == '"' ? take_string(scanner) : take_html(scanner)))
            return false;
    } while (dot_take(scanner, "+"));
    *id = pdx_buffer_view(&scanner->id);
    return pdx_buffer_ok(&scanner->id, scanner->reader->error);
}

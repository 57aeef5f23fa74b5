#include "index/formats/node_labelled/dot_tokens.h"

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

/* A # between two letters is taken as one more, as in sample#1#chr2. */
static pdx_span word_at(const char *at) {
    const char *end = at + (at[0] == '-' && (pdx_is_digit(at[1]) || at[1] == '.'));
    while (is_word_letter(*end) || (*end == '#' && end > at && is_word_letter(end[1])))
        end++;
    return pdx_span_between(at, end);
}

/* As in "color=#ff0000" and "a -> #1", where the next line would supply the id. */
static void note_comment(node_labelled_reader *reader, const char *at) {
    while (pdx_is_blank(*at))
        at++;
    if (*at != '#' || !is_word_letter(at[1]))
        return;
    reader->may_note_comment = false;
    pdx_document_note(reader->document, at,
                      "this # starts a comment; quote a name or a value that starts with one");
}

bool dot_take(dot_scanner *scanner, const char *punctuation) {
    if (*scanner->at != *punctuation)
        return false;
    size_t size = strlen(punctuation);
    bool found = strncmp(scanner->at, punctuation, size) == 0;
    if (found && scanner->reader->may_note_comment && (*punctuation == '=' || *punctuation == '-'))
        note_comment(scanner->reader, scanner->at + size);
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

static bool starts_graph(const char *at, const char *(*skip)(const char *)) {
    pdx_span word = word_at(skip(at));
    if (pdx_span_is_any(word, "strict"))
        word = word_at(skip(word.data + word.size));
    if (!pdx_span_is_any(word, "digraph graph"))
        return false;
    at = skip(word.data + word.size);
    return *at == '"' || *skip(at + word_at(at).size) == '{';
}

bool pdx_starts_dot(const char *text) {
    return starts_graph(text, dot_skip);
}

const char *dot_next_graph(const char *at) {
    do
        at = dot_skip(strchrnul(at, '\n'));
    while (*at != 0 && !dot_is_open_comment(at) && !starts_graph(at, pdx_skip_space));
    return at;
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

static void note_hash(node_labelled_reader *reader, pdx_span id) {
    if (!reader->may_note_hash || !pdx_span_has(id, '#'))
        return;
    reader->may_note_hash = false;
    pdx_document_note(reader->document, id.data,
                      "the # of '%s' is read as part of the name, here and below; put a blank "
                      "before one that starts a comment",
                      PDX_SHOW(id));
}

bool dot_take_id(dot_scanner *scanner, const char *what, pdx_span *id) {
    *id = word_at(scanner->at);
    if (id->size > 0) {
        note_hash(scanner->reader, *id);
        scanner->at = dot_skip(id->data + id->size);
        return true;
    }
    scanner->id.size = 0;
    do {
        if (dot_is_open_comment(scanner->at))
            return reader_fail(scanner->reader, scanner->at, "no */ closes this comment");
        if (*scanner->at != '"' && *scanner->at != '<')
            return reader_expected(scanner->reader, scanner->at, what);
        if (!(*scanner->at == '"' ? take_string(scanner) : take_html(scanner)))
            return false;
    } while (dot_take(scanner, "+"));
    *id = pdx_buffer_view(&scanner->id);
    return pdx_buffer_ok(&scanner->id, scanner->reader->error);
}

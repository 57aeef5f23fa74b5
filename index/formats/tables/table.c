#include "index/formats/tables/table.h"

#define NO_BREAK_SPACE "\xc2\xa0"

bool pdx_separator_named(const char *word, char *separator, pdx_error *error) {
    static const char *const words[] = {"tab", "comma", "semicolon", "space"};
    for (size_t i = 0; i < PDX_COUNT(words); i++) {
        *separator = "\t,; "[i];
        if (strcmp(word, words[i]) == 0)
            return true;
    }
    return pdx_fail_argument(error, "--separator must be tab, comma, semicolon or space, not '%s'",
                             word);
}

static const char *line_after(const char *at) {
    at = strchrnul(at, '\n');
    return at + (*at != 0);
}

enum { TAB = 1, COMMA = 2, SEMICOLON = 4, BLANK = 8, ALL_SETS = 16 };

/* The separators that a trimmed line holds outside quotes. A blank beside another is padding. */
static unsigned separators_in(pdx_span line) {
    unsigned found = 0;
    bool quoted = false;
    for (size_t i = 0; i < line.size; i++) {
        char c = line.data[i];
        bool starts_field = i == 0 || pdx_is_one_of(line.data[i - 1], "\t,; \"");
        /* NetworkX ends a line with a dictionary of attributes. */
        if (!quoted && c == '{' && (found & BLANK) && line.data[line.size - 1] == '}')
            break;
        if (c == '"')
            quoted = !quoted && starts_field;
        else if (!quoted && c == '\t')
            found |= TAB;
        else if (!quoted && (c == ',' || c == ';'))
            found |= c == ',' ? COMMA : SEMICOLON;
        else if (!quoted && c == ' ' && !pdx_is_one_of(line.data[i - 1], ",; ") &&
                 !pdx_is_one_of(line.data[i + strspn(line.data + i, " ")], ",;"))
            found |= BLANK;
    }
    return found;
}

static size_t lines_with(const size_t *lines, unsigned wanted, unsigned unwanted) {
    size_t count = 0;
    for (unsigned set = 0; set < ALL_SETS; set++)
        count += (set & wanted) == wanted && !(set & unwanted) ? lines[set] : 0;
    return count;
}

/* Names may hold blanks and numbers commas, so a tie goes to the separator that is rarer in both.
 */
static char find_separator(pdx_table *table) {
    size_t lines[ALL_SETS] = {0};
    for (const char *at = table->first_row; *(at = pdx_skip_comments(at)); at = line_after(at)) {
        pdx_span line = pdx_span_trim(pdx_span_between(at, strchrnul(at, '\n')));
        if (pdx_span_find(line, "\t|\t"))
            return '|';
        unsigned found = separators_in(line);
        if ((found & (TAB | COMMA | SEMICOLON)) == TAB)
            return '\t';
        lines[found]++;
    }
    unsigned best =
        lines_with(lines, SEMICOLON, 0) >= lines_with(lines, COMMA, 0) ? SEMICOLON : COMMA;
    size_t count = lines_with(lines, best, 0);
    /* A tab decides, unless it is a stray one inside a few rows of another table. */
    size_t tabs = lines_with(lines, TAB, 0);
    if (lines_with(lines, TAB, best) > 0 || 2 * tabs > lines_with(lines, best, TAB) ||
        (tabs > 0 && pdx_document_is_named(table->document, "tsv")))
        return '\t';
    if (count == 0 || count < lines_with(lines, BLANK, best))
        return ' ';
    if (count > 1 && lines_with(lines, best, BLANK) == 0)
        pdx_document_note(table->document, NULL,
                          "columns are split at %s, not at blanks; --separator changes that",
                          best == COMMA ? "commas" : "semicolons");
    return best == COMMA ? ',' : ';';
}

void pdx_table_open(pdx_table *table, pdx_document *document, char separator) {
    const char *at = pdx_document_text(document).data;
    bool is_fenced = strncmp(at, PDX_FENCE, strlen(PDX_FENCE)) == 0;
    at = is_fenced ? line_after(at) : at;
    /* Excel's hint, and the preamble of KONECT. */
    if (strncmp(at, "sep=", 4) == 0 && pdx_is_one_of(at[4], "\t,;") && at[5] == '\n') {
        separator = (char)(separator ? separator : at[4]);
        at = line_after(at);
    }
    while (at[0] == '%' && (at[1] == '%' || pdx_is_space(at[1])))
        at = line_after(at);
    *table = (pdx_table){.document = document, .next = at, .row = at, .is_fenced = is_fenced};
    table->first_row = pdx_skip_comments(at);
    table->separator = (char)(separator ? separator : find_separator(table));
}

void pdx_table_close(pdx_table *table) {
    pdx_free(table->fields.items);
    pdx_buffer_free(&table->unquoted);
}

static bool separates(const pdx_table *table, char c) {
    return c == table->separator || (table->separator == ' ' && c == '\t');
}

static bool ends_field(const pdx_table *table, char c) {
    return separates(table, c) || c == '\n' || c == 0;
}

static const char *skip_padding(const pdx_table *table, const char *at) {
    while (pdx_is_blank(*at) && !separates(table, *at))
        at++;
    return at;
}

/* Whether a field that starts with a quote must be closed by one, on any line. */
static bool is_csv(const pdx_table *table) {
    return table->document && (table->separator == ',' || table->separator == ';');
}

/* The quote that closes the field which starts at `open`, before any other of `stops`; or NULL. */
static const char *quote_before(const pdx_table *table, const char *open, const char *stops) {
    const char *at = open + 1;
    while (*(at += strcspn(at, stops)) == '"' && at[1] == '"')
        at += 2;
    return *at == '"' && ends_field(table, *skip_padding(table, at + 1)) ? at : NULL;
}

/* The same for a field with a \" in it, as R's write.table writes a quote. */
static const char *quote_after_escapes(const pdx_table *table, const char *open) {
    const char *at = open + 1;
    while (*(at += strcspn(at, "\"\t\n")) == '"' && at[-1] == '\\')
        at++;
    return *at == '"' && ends_field(table, at[1]) ? at : NULL;
}

/* Between tabs a quote may be part of a name, so only a cell without tabs has several lines. */
static const char *closing_quote(const pdx_table *table, const char *open) {
    const char *close = quote_before(table, open, is_csv(table) ? "\"" : "\"\n");
    close = close ? close : quote_after_escapes(table, open);
    if (close || !table->document || table->separator != '\t')
        return close;
    close = quote_before(table, open, "\"\t");
    return close && (open > table->row || close[1] == '\t') ? close : NULL;
}

/* Without blanks at its ends, nor the no-break spaces of text from a web page. */
static pdx_span trim(pdx_span field) {
    size_t size = strlen(NO_BREAK_SPACE);
    for (;;) {
        if (field.size > 0 && pdx_is_blank(field.data[field.size - 1]))
            field.size--;
        else if (field.size > 0 && pdx_is_blank(field.data[0]))
            field = pdx_span_skip(field, 1);
        else if (field.size >= size && memcmp(field.data, NO_BREAK_SPACE, size) == 0)
            field = pdx_span_skip(field, size);
        else if (field.size >= size &&
                 memcmp(field.data + field.size - size, NO_BREAK_SPACE, size) == 0)
            field.size -= size;
        else
            return field;
    }
}

pdx_span pdx_trim_cell(pdx_span text) {
    return trim(text);
}

bool pdx_is_bare_cell(pdx_span text) {
    return text.size > 0 && text.data[0] != '"' && trim(text).size == text.size;
}

/* The quick way for nearly every field: one of ASCII, without quotes, blanks or control bytes. */
static bool take_plain_field(pdx_table *table, pdx_span *field) {
    const char *end = table->next;
    char separator = table->separator;
    while ((signed char)*end > '"' && *end != separator)
        end++;
    if (*end != separator && *end != '\n')
        return false;
    *field = pdx_span_between(table->next, end);
    table->next = end;
    return true;
}

/* Moves `next` to the end of the field. A quoted one is given with its quotes. */
static bool take_field(pdx_table *table, pdx_span *field, bool *quoted, pdx_error *error) {
    const char *start = skip_padding(table, table->next);
    const char *end = start;
    *quoted = *start == '"' && table->separator != '|' && (end = closing_quote(table, start));
    if (!end && is_csv(table)) {
        table->next = line_after(start);
        return pdx_document_fail(table->document, start, error,
                                 "no quote closes this field before a separator");
    }
    for (end = end ? end : start; !ends_field(table, *end);)
        end++;
    table->next = end;
    *field = trim(pdx_span_between(start, end));
    return true;
}

static bool are_quotes_doubled(pdx_span field) {
    for (size_t i = 0; i < field.size; i++)
        if (field.data[i] == '"' && (++i == field.size || field.data[i] != '"'))
            return false;
    return true;
}

/* The buffer has room for the whole document or line, so it does not move within a row. */
static bool unquote(pdx_table *table, pdx_span *field, pdx_error *error) {
    *field = (pdx_span){field->data + 1, field->size - 2};
    pdx_buffer *out = &table->unquoted;
    if (!pdx_span_has(*field, '"'))
        return true;
    if (out->size == 0 && !pdx_buffer_reserve(out, table->document ? table->document->text.size
                                                                   : strcspn(table->row, "\n")))
        return pdx_buffer_ok(out, error);
    size_t start = out->size;
    char escape = are_quotes_doubled(*field) ? '"' : '\\';
    for (size_t i = 0; i < field->size; i++) {
        i += field->data[i] == escape && i + 1 < field->size && field->data[i + 1] == '"';
        out->data[out->size++] = field->data[i];
    }
    *field = pdx_span_skip(pdx_buffer_view(out), start);
    return true;
}

static bool take_row(pdx_table *table, pdx_error *error) {
    size_t filled = 0;
    table->fields.count = table->unquoted.size = 0;
    if (table->row == table->short_header &&
        !pdx_push(&table->fields, ((pdx_span){table->row, 0}), error))
        return false;
    for (bool more = true; more; table->next += *table->next != 0) {
        while (table->separator == ' ' && pdx_is_blank(*table->next))
            table->next++;
        if (table->separator == ' ' && table->next[0] == '#' && pdx_is_blank(table->next[1]))
            table->next = strchrnul(table->next, '\n');
        pdx_span field;
        bool quoted = false;
        if ((!take_plain_field(table, &field) && !take_field(table, &field, &quoted, error)) ||
            (quoted && !unquote(table, &field, error)) || !pdx_push(&table->fields, field, error))
            return false;
        filled = field.size > 0 ? table->fields.count : filled;
        more = *table->next != '\n' && *table->next != 0;
    }
    table->width = table->separator == ' ' ? filled : table->fields.count;
    table->fields.count = filled;
    return true;
}

bool pdx_table_split(pdx_table *table, const char *line, char separator, pdx_error *error) {
    table->row = table->next = line;
    table->separator = separator;
    return take_row(table, error);
}

static bool is_line(const char *at, pdx_span text) {
    return *at == text.data[0] && strncmp(at, text.data, text.size) == 0 &&
           (at[text.size] == '\n' || at[text.size] == 0);
}

static bool is_no_row(const pdx_table *table, const char *at) {
    return (table->header.size > 0 && at > table->header.data && is_line(at, table->header)) ||
           (table->is_fenced && is_line(at, pdx_span_of(PDX_FENCE)));
}

bool pdx_is_total(pdx_span cell) {
    pdx_span word = pdx_span_word(&cell);
    if (pdx_span_is_any(word, "grand"))
        word = pdx_span_word(&cell);
    return pdx_span_is_any(word, "total totals total: totals: sum sum:");
}

/* A spreadsheet's last row may be one of sums. */
static void note_total(const pdx_table *table) {
    if (*table->next <= ';' && table->next[strspn(table->next, " \t\n,;")] == 0 &&
        pdx_is_total(table->fields.items[0]))
        pdx_document_note(table->document, table->row,
                          "this row is read like any other; remove it if it holds sums");
}

/* Above the first row, "#from to" is a header. Below it, or with a digit, it may be meant as data.
 */
static void note_comment(pdx_table *table, const char *at) {
    if (table->noted || pdx_is_space(at[1]) || at[1] == '#' || at[1] == 0 ||
        (at < table->first_row && !pdx_is_digit(at[1])))
        return;
    table->noted = true;
    pdx_document_note(table->document, at,
                      "a line that starts with # is a comment, here and below; put a name that "
                      "starts so in double quotes");
}

static pdx_read next_row(pdx_table *table, pdx_error *error) {
    if (table->document->lacked_memory) {
        pdx_fail_memory(error);
        return PDX_READ_FAILED;
    }
    while (*table->next != 0) {
        const char *start = table->next;
        while (pdx_is_blank(*start))
            start++;
        table->row = table->next;
        if (*start == '#') {
            note_comment(table, start);
            table->next = line_after(start);
        } else if (is_no_row(table, table->row)) {
            table->next = line_after(start);
        } else if (!take_row(table, error)) {
            return PDX_READ_FAILED;
        } else if (table->fields.count > 0) {
            return PDX_READ_ONE;
        }
    }
    return PDX_READ_END;
}

pdx_read pdx_table_next(pdx_table *table, pdx_error *error) {
    pdx_read read = next_row(table, error);
    if (read == PDX_READ_ONE && table->row > table->first_row)
        note_total(table);
    return read;
}

pdx_read pdx_table_peek(pdx_table *table) {
    pdx_error error;
    pdx_read read = next_row(table, &error);
    if (read == PDX_READ_FAILED && error.status == PDX_NO_MEMORY)
        table->document->lacked_memory = true;
    return read;
}

#include "clients/cli/query_table.h"

#include "index/formats/headings.h"

enum { LONGEST_ROW = 64 << 20, LONGEST_HEADING = 1 << 16 };

static bool has_patterns(const cli_table *table) {
    return table->shape.cells == CLI_PATTERNS;
}

static bool is_number(pdx_span cell) {
    return pdx_parse_number(cell, &(uint64_t){0});
}

char cli_separator_in(pdx_span line) {
    for (const char *each = "\t,;"; *each; each++)
        if (pdx_span_has(line, *each))
            return *each;
    return ' ';
}

/* One name may hold anything but a tab. */
static char usual_separator(const cli_table *table, pdx_span trimmed) {
    return (char)(table->shape.width == 1 ? '\t' : cli_separator_in(trimmed));
}

/* Leaves the row's fields as the cells. A line with a NUL has none. */
static bool split(cli_table *table, pdx_span line, char separator, pdx_error *error) {
    if (!pdx_table_split(&table->row, line.data, separator, error))
        return false;
    table->cells = table->row.fields.items;
    table->count = table->row.next < line.data + line.size ? 0 : table->row.fields.count;
    return true;
}

/* Without a header, no column is empty, and several tabs only align the cells. */
static bool split_unheaded(cli_table *table, pdx_span trimmed, char separator, pdx_error *error) {
    if (!split(table, trimmed, separator, error))
        return false;
    pdx_span *cells = table->row.fields.items;
    size_t kept = 0;
    for (size_t c = 0; c < table->count; c++)
        if (cells[c].size > 0 || separator != '\t' || has_patterns(table))
            cells[kept++] = cells[c];
    table->count = kept;
    return true;
}

/* Moves the cells that the header chose to the front. */
static void pick_columns(cli_table *table) {
    pdx_span *cells = table->row.fields.items;
    size_t width = table->shape.width;
    if (table->columns[0] == 0 && table->columns[1] == 1)
        return;
    if (table->count <= table->columns[0] || table->count < table->columns[1] + width - 1) {
        table->count = pdx_min(table->count, width - 1);
        return;
    }
    pdx_span first = cells[table->columns[0]];
    memmove(cells + 1, cells + (width > 1 ? table->columns[1] : 0), (width - 1) * sizeof *cells);
    cells[0] = first;
    table->count = width;
}

/* A data frame writes the 7 of a column with gaps as 7.0. */
static void drop_points(cli_table *table) {
    if (table->shape.count_sound || (has_patterns(table) && table->header.size == 0))
        return;
    for (size_t c = 0; c < pdx_min(table->count, table->shape.width); c++) {
        pdx_span *cell = &table->row.fields.items[c];
        if (cell->size > 2 && cell->data[cell->size - 2] == '.' &&
            cell->data[cell->size - 1] == '0' && is_number((pdx_span){cell->data, cell->size - 2}))
            cell->size -= 2;
    }
}

static bool count_sound(const cli_table *table, size_t *sound, pdx_error *error) {
    const cli_shape *shape = &table->shape;
    size_t count = pdx_min(table->count, shape->width);
    *sound = 0;
    /* Where nothing else shows a table, quotes make digits a pattern. */
    if (has_patterns(table) && table->header.size == 0 && pdx_is_blank(table->row.separator) &&
        memchr(table->row.row, '"', (size_t)(table->row.next - table->row.row)))
        return true;
    if (shape->count_sound)
        return shape->count_sound(shape->context, table->cells, count, sound, error);
    for (size_t i = 0; i < count; i++)
        *sound += is_number(table->cells[i]);
    return true;
}

typedef enum line_kind {
    EMPTY,
    COMMENT,
    QUERY,
    FAULTY, /* a query in part */
    WORDS,
    HEADER,
} line_kind;

typedef struct top_line {
    line_kind kind;
    char separator;
    size_t count;
    size_t columns[2];
    bool is_unusual; /* that separator, for such a line */
    bool sounds_like_header, is_prose;
    bool is_no_pair; /* of patterns, though it has several words */
} top_line;

static bool all_sound_like_headings(const cli_table *table, size_t first) {
    for (size_t c = first; c < first + table->shape.width; c++)
        if (c >= table->count ||
            !(pdx_sounds_like_heading(table->cells[c]) ||
              (table->shape.width > 1 && pdx_span_is_any(table->cells[c], "u v"))))
            return false;
    return true;
}

/* Whether the cells name the columns of a query, and which those are. */
static bool find_columns(const cli_table *table, size_t *columns) {
    size_t width = table->shape.width;
    /* A data frame's index has no heading. */
    size_t first = table->count > 0 && table->cells[0].size == 0;
    if (width == 2 && pdx_find_arc_columns(&table->row, columns))
        return true;
    columns[0] = pdx_column_headed(&table->row, "u");
    columns[1] = pdx_column_headed(&table->row, "v");
    if (width == 2 && columns[0] != SIZE_MAX && columns[1] != SIZE_MAX)
        return true;
    size_t named = pdx_column_headed(
        &table->row, table->shape.cells == CLI_NAMES ? "vertex node name query" : "id node");
    columns[0] = width == 1 && named != SIZE_MAX ? named : first;
    columns[1] = columns[0] + 1;
    /* A mistyped name of one word, such as "protein-x", must stay an error. */
    if (width == 1 && table->count == 1 && table->shape.cells != CLI_PLAIN)
        return pdx_column_headed(&table->row, "vertex vertices node nodes name names query queries "
                                              "id ids item term gene package") == 0;
    return all_sound_like_headings(table, columns[0]);
}

static void describe_words(const cli_table *table, char separator, top_line *top) {
    *top = (top_line){.kind = WORDS, .separator = separator, .count = table->count};
    top->is_prose = true;
    for (size_t c = 0; c < table->count; c++) {
        pdx_span cell = table->cells[c];
        top->sounds_like_header |= pdx_sounds_like_heading(cell);
        top->is_prose &= c >= table->shape.width || cell.size == 0 ||
                         !(pdx_is_digit(cell.data[0]) || cell.data[0] == '-');
    }
    if (find_columns(table, top->columns))
        top->kind = HEADER;
}

/* "1,000" is one number, and "New York" one name. */
static bool may_split_at(const cli_table *table, char separator) {
    return table->shape.width > 1 || separator == '\t' ||
           (separator != ' ' && table->count > 0 && !is_number(table->cells[0]));
}

static bool is_no_pair(pdx_span line) {
    bool has_tab = pdx_span_has(line, '\t');
    bool has_words = pdx_span_mentions(line, "\t , ;") || pdx_span_has(pdx_span_trim(line), ' ');
    size_t count = 0;
    for (; pdx_span_trim(line).size > 0; count++)
        (void)(has_tab ? pdx_span_cut(&line, '\t') : pdx_span_word(&line));
    return has_words && count != 2;
}

/* Tries each separator that the line has, the usual one first. */
static bool judge(cli_table *table, pdx_span line, bool is_below_words, top_line *top,
                  pdx_error *error) {
    pdx_span trimmed = pdx_span_trim(line);
    const char separators[] = {usual_separator(table, trimmed), '\t', ';', ',', ' '};
    bool is_comment = pdx_span_starts_with(trimmed, "#");
    *top = (top_line){.kind = is_comment ? COMMENT : EMPTY};
    table->is_fenced |= table->lines->number == 1 && pdx_span_starts_with(line, PDX_FENCE);
    if ((table->is_fenced && pdx_span_starts_with(line, PDX_FENCE)) ||
        strspn(line.data, " \t,;") >= line.size ||
        (is_below_words && strspn(line.data, " \t,;-=") >= line.size) ||
        pdx_span_starts_with(trimmed, "# "))
        return true;
    for (size_t i = 0; i < PDX_COUNT(separators); i++) {
        char separator = separators[i];
        size_t sound;
        if (i > 0 && (separator == separators[0] || !pdx_span_has(trimmed, separator)))
            continue;
        if (!split_unheaded(table, trimmed, separator, error) || !count_sound(table, &sound, error))
            return false;
        if (sound == table->shape.width && may_split_at(table, separator)) {
            *top = (top_line){.kind = QUERY, .separator = separator, .is_unusual = i > 0};
            return true;
        }
        if (is_comment || top->kind == FAULTY)
            continue;
        top_line words;
        if (!split(table, line, separator, error))
            return false;
        describe_words(table, separator, &words);
        if (i == 0 || (words.kind == HEADER && may_split_at(table, separator) &&
                       (top->kind != HEADER || top->count == 1)))
            *top = words;
        top->kind = i == 0 && sound > 0 && words.kind != HEADER ? FAULTY : top->kind;
    }
    top->is_no_pair = is_no_pair(line);
    return true;
}

/* Whether words that name no columns, above a query, are still no mistyped query. */
static bool is_caption(const cli_table *table, const top_line *words, const top_line *query) {
    size_t width = table->shape.width;
    if (has_patterns(table))
        return words->is_prose && width > 1 && words->is_no_pair;
    if (table->shape.cells == CLI_PLAIN)
        return words->is_prose;
    return width > 1 && words->is_prose &&
           (words->sounds_like_header || words->separator != query->separator ||
            words->count < width);
}

/* What has been seen of a file's first lines. Each number is of a line, or 0. */
typedef struct top_lines {
    top_line header, words, query;
    uint64_t header_at, words_at, query_at, comment_at;
    bool has_title;
} top_lines;

static bool keep_header(cli_table *table, pdx_span line, pdx_error *error) {
    table->header.size = 0;
    pdx_buffer_span(&table->header, line);
    return pdx_buffer_ok(&table->header, error);
}

/* Below a header, a line is a query if the header's columns hold one. */
static bool judge_below(cli_table *table, pdx_span line, const top_line *header, top_line *top,
                        pdx_error *error) {
    size_t sound;
    if (!split(table, line, header->separator, error))
        return false;
    pick_columns(table);
    drop_points(table);
    if (!count_sound(table, &sound, error))
        return false;
    top->kind = sound == table->shape.width ? QUERY : top->kind;
    return true;
}

/* Reads up to the first line that is a query, in whole or in part. */
static bool read_top(cli_table *table, top_lines *seen, pdx_error *error) {
    pdx_lines *lines = table->lines;
    pdx_span line;
    pdx_read read = PDX_READ_END;
    for (size_t rows = 0; rows < PDX_MOST_HEADINGS && lines->next < LONGEST_ROW &&
                          (read = pdx_lines_next(lines, &line, error)) == PDX_READ_ONE;) {
        top_line top = {.kind = FAULTY};
        if ((line.size < LONGEST_HEADING && !judge(table, line, rows > 0, &top, error)) ||
            (seen->header_at && !judge_below(table, line, &seen->header, &top, error)))
            return false;
        if (top.kind == COMMENT && !seen->comment_at)
            seen->comment_at = lines->number;
        if (top.kind == EMPTY || top.kind == COMMENT)
            continue;
        /* A header gives way only to a wider one, as then it was a title. */
        if (top.kind == QUERY || top.kind == FAULTY ||
            (seen->header_at && (top.kind == WORDS || top.count <= seen->header.count))) {
            seen->query = top;
            seen->query_at = lines->number;
            return true;
        }
        seen->has_title = rows++ > 0;
        *(top.kind == HEADER ? &seen->header : &seen->words) = top;
        *(top.kind == HEADER ? &seen->header_at : &seen->words_at) = lines->number;
        if (top.kind == HEADER) {
            memcpy(table->columns, top.columns, sizeof top.columns);
            if (!keep_header(table, line, error))
                return false;
        }
    }
    return read != PDX_READ_FAILED;
}

/* Returns the line at which the queries start, or 0 if the file is no table. */
static uint64_t choose_start(cli_table *table, const top_lines *seen) {
    pdx_lines *lines = table->lines;
    bool has_query = seen->query.kind == QUERY;
    uint64_t start = seen->query_at ? seen->query_at : lines->number + 1;
    if (seen->header_at &&
        (has_query || !has_patterns(table) || pdx_is_one_of(seen->header.separator, ",;"))) {
        table->separator = seen->header.separator;
        if (seen->has_title || has_patterns(table))
            pdx_lines_note(lines, seen->header_at, "this line is taken as a header%s",
                           seen->has_title ? ", and what is above it as a title" : "");
        return start;
    }
    table->header.size = 0;
    table->columns[0] = 0;
    table->columns[1] = 1;
    if (has_query && (!seen->words_at || is_caption(table, &seen->words, &seen->query))) {
        table->separator = seen->query.separator;
        table->prefers_blanks = seen->query.is_unusual;
        if (seen->words_at)
            pdx_lines_note(lines, seen->words_at, "the queries are taken to start below this line");
        return start;
    }
    if (has_patterns(table))
        return 0;
    if (has_query)
        pdx_lines_note(lines, seen->words_at, "if this line is a header, start it with '# '");
    return seen->words_at || !seen->query_at ? 1 : start;
}

static void note_comment(cli_table *table, uint64_t number) {
    if (has_patterns(table) && !table->noted_comment)
        pdx_lines_note(table->lines, number,
                       "among numbers, a line that starts with # is a comment; see --patterns");
    table->noted_comment = true;
}

bool cli_table_open(cli_table *table, pdx_lines *lines, cli_shape shape, pdx_error *error) {
    *table = (cli_table){.lines = lines, .shape = shape, .columns = {0, 1}};
    top_lines seen = {0};
    lines->keeps_bytes = has_patterns(table);
    lines->longest = has_patterns(table) ? lines->longest : LONGEST_ROW;
    lines->holds = true;
    if (!read_top(table, &seen, error))
        return false;
    uint64_t start = choose_start(table, &seen);
    if (seen.comment_at > 0 && seen.comment_at < start)
        note_comment(table, seen.comment_at);
    pdx_lines_rewind(lines);
    lines->holds = false;
    for (pdx_span line; lines->number + 1 < start;)
        if (pdx_lines_next(lines, &line, error) != PDX_READ_ONE)
            return false;
    table->lines = start > 0 ? lines : NULL;
    return true;
}

void cli_table_close(cli_table *table) {
    pdx_table_close(&table->row);
    pdx_buffer_free(&table->header);
}

/* Without a header, lines may differ in their separators, and a tab goes before any other. */
static char separator_of(const cli_table *table, pdx_span trimmed) {
    char chosen = table->separator;
    if (chosen != ' ' && table->header.size > 0 &&
        (table->shape.width == 1 || pdx_span_has(trimmed, chosen)))
        return chosen;
    char usual = usual_separator(table, trimmed);
    if (usual == chosen || chosen == 0 || (usual == '\t' && pdx_span_has(trimmed, '\t')))
        return usual;
    /* The comma of "a b 0,5" separates nothing, and that of "New York,Boston" does. */
    bool splits_first = chosen != ' ' || table->header.size > 0 || table->prefers_blanks;
    return (char)(splits_first && pdx_span_has(trimmed, chosen) ? chosen : usual);
}

/* A name may start with # too. */
static bool is_comment(const cli_table *table, pdx_span trimmed, bool is_sound) {
    if (!pdx_span_starts_with(trimmed, "#"))
        return false;
    size_t marks = strspn(trimmed.data, "#");
    if (trimmed.data[marks] == ' ' && marks < trimmed.size)
        return true;
    return table->shape.cells == CLI_PLAIN ? !is_sound : table->count < table->shape.width;
}

static void drop_further_cells(cli_table *table) {
    const cli_shape *shape = &table->shape;
    bool is_headed = table->header.size > 0;
    /* Between blanks, more whole numbers or names may well be meant as more queries. */
    pdx_span next = table->cells[shape->width];
    if (shape->refuses_more ||
        (!is_headed && !shape->expects_more && table->row.separator == ' ' &&
         (shape->count_sound ? table->count >= 2 * shape->width : is_number(next))))
        return;
    bool is_usual = shape->expects_more && (shape->width > 1 || table->row.separator == '\t');
    if (!is_headed && !is_usual && !table->noted_more) {
        table->noted_more = true;
        pdx_lines_note(table->lines, table->lines->number,
                       "what follows column %zu is passed over, here and below", shape->width);
    }
    table->count = shape->width;
}

/* Whether the cells are the query, and not the line as it stands. */
static bool has_cells(const cli_table *table, bool is_sound) {
    return !has_patterns(table) || is_sound ||
           (table->header.size > 0 && table->count >= table->shape.width &&
            (pdx_is_one_of(table->row.separator, ",;") ||
             table->row.fields.count > table->shape.width));
}

static bool is_plain(char c, bool in_number) {
    return pdx_is_digit(c) || (!in_number && c > ',' && c != ';' && c != '`' && c < 0x7f);
}

/* The quick way for nearly every line: just its cells, of plain characters, one separator apart. */
static bool take_plain(cli_table *table, pdx_span line) {
    size_t width = table->shape.width;
    bool in_number = !table->shape.count_sound;
    const char *at = line.data;
    if (width > PDX_COUNT(table->plain) || table->columns[0] != 0 || table->columns[1] != 1)
        return false;
    for (size_t c = 0; c < width; c++, at++) {
        const char *start = at;
        while (is_plain(*at, in_number))
            at++;
        table->plain[c] = pdx_span_between(start, at);
        if (at == start ||
            (c + 1 < width ? *at != table->separator || *at == 0 : at != line.data + line.size))
            return false;
    }
    table->cells = table->plain;
    table->count = width;
    return true;
}

static bool repeats_header(const cli_table *table, pdx_span line) {
    return table->header.size > 0 && pdx_span_equal(line, pdx_buffer_view(&table->header));
}

static void note_pattern(cli_table *table) {
    if (has_patterns(table) && table->header.size > 0 && !table->noted_pattern)
        pdx_lines_note(table->lines, table->lines->number,
                       "what is no number is a pattern, here and below");
    table->noted_pattern = true;
}

/* PDX_READ_END for a line that holds no query. */
static pdx_read take_line(cli_table *table, pdx_span line, pdx_error *error) {
    pdx_span trimmed = pdx_span_trim(line);
    size_t sound = 0;
    if (trimmed.size == 0 || (table->is_fenced && pdx_span_is(trimmed, PDX_FENCE)))
        return PDX_READ_END;
    char separator = separator_of(table, trimmed);
    if (table->header.size > 0 ? !split(table, line, separator, error)
                               : !split_unheaded(table, trimmed, separator, error))
        return PDX_READ_FAILED;
    if (table->count == 0 && (!has_patterns(table) || strspn(line.data, ",;") >= line.size))
        return PDX_READ_END;
    pick_columns(table);
    drop_points(table);
    if ((has_patterns(table) || (table->shape.cells == CLI_PLAIN && trimmed.data[0] == '#')) &&
        !count_sound(table, &sound, error))
        return PDX_READ_FAILED;
    bool is_sound = sound == table->shape.width;
    if (is_comment(table, trimmed, is_sound)) {
        note_comment(table, table->lines->number);
        return PDX_READ_END;
    }
    if (!is_sound)
        note_pattern(table);
    table->count = has_cells(table, is_sound) ? table->count : 0;
    if (table->count > table->shape.width)
        drop_further_cells(table);
    return PDX_READ_ONE;
}

pdx_read cli_table_next(cli_table *table, pdx_span *line, pdx_error *error) {
    for (;;) {
        pdx_read read = pdx_lines_next(table->lines, line, error);
        if (read != PDX_READ_ONE)
            return read;
        if (repeats_header(table, *line))
            continue;
        if (take_plain(table, *line) || (read = take_line(table, *line, error)) != PDX_READ_END)
            return read;
    }
}

/* Opens a table of queries: tells its titles, comments and header from its first query. */
#include "clients/cli/input/query_table.h"
#include "index/formats/tables/header_detection.h"

enum { LONGEST_ROW = 64 << 20, LONGEST_HEADING = 1 << 16 };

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
    bool may_be_query; /* of a comment: with a mistyped name that starts with # */
    bool is_unusual;   /* that separator, for such a line */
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
           (separator != ' ' && table->count > 0 && !cell_is_number(table->cells[0]));
}

static bool is_no_pair(pdx_span line) {
    bool has_tab = pdx_span_has(line, '\t');
    bool has_words = pdx_span_mentions(line, "\t , ;") || pdx_span_has(pdx_span_trim(line), ' ');
    size_t count = 0;
    for (; pdx_span_trim(line).size > 0; count++)
        (void)(has_tab ? pdx_span_cut(&line, '\t') : pdx_span_word(&line));
    return has_words && count != 2;
}

/* A comma or a semicolon may be a name or a pattern, where it separates nothing. */
static bool is_empty_row(const cli_table *table, pdx_span line, bool is_below_words) {
    pdx_span trimmed = pdx_span_trim(line);
    if (strspn(line.data, is_below_words ? " \t,;-=" : " \t,;") < line.size)
        return false;
    if (trimmed.size == 0 || is_below_words || table->shape.cells == CLI_PLAIN)
        return true;
    return table->shape.width > 1 && !pdx_span_has(trimmed, '\t') &&
           !(cells_are_patterns(table) && pdx_span_has(trimmed, ' '));
}

/* Leaves `top` as it is for a line that may hold a query. */
static bool is_passed_over(cli_table *table, pdx_span line, bool is_below_words, top_line *top) {
    pdx_span trimmed = pdx_span_trim(line);
    bool is_fence = pdx_span_starts_with(line, PDX_FENCE);
    table->is_fenced |= is_fence && table->lines->number == 1;
    if (pdx_span_starts_with(trimmed, "# ") || pdx_span_starts_with(trimmed, "## "))
        top->kind = COMMENT;
    else if ((is_fence && table->is_fenced) || is_empty_row(table, line, is_below_words))
        top->kind = EMPTY;
    else
        return false;
    return true;
}

/* For a line that is no query when split so. A header with columns goes before other readings. */
static bool judge_words(cli_table *table, pdx_span line, char separator, size_t sound,
                        top_line *top, pdx_error *error) {
    top_line words;
    if (!cells_split(table, line, separator, error))
        return false;
    describe_words(table, separator, &words);
    words.is_no_pair = is_no_pair(line);
    if (top->kind == EMPTY) {
        *top = words;
        top->kind = sound > 0 && words.kind != HEADER ? FAULTY : words.kind;
    } else if (words.kind == HEADER && may_split_at(table, separator) &&
               (top->kind == WORDS || (top->kind == HEADER && top->count == 1))) {
        *top = words;
    }
    return true;
}

/* Tries each separator that the line has, the usual one first. */
static bool judge(cli_table *table, pdx_span line, top_line *top, pdx_error *error) {
    pdx_span trimmed = pdx_span_trim(line);
    const char separators[] = {cells_usual_separator(table, trimmed), '\t', ';', ',', ' '};
    *top = (top_line){.kind = pdx_span_starts_with(trimmed, "#") ? COMMENT : EMPTY,
                      .may_be_query = true};
    for (size_t i = 0; i < PDX_COUNT(separators); i++) {
        char separator = separators[i];
        size_t sound;
        if (i > 0 && (separator == separators[0] || !pdx_span_has(trimmed, separator)))
            continue;
        if (!cells_split_unheaded(table, trimmed, separator, error) ||
            !cells_count_sound(table, &sound, error))
            return false;
        if (sound == table->shape.width && may_split_at(table, separator)) {
            *top = (top_line){.kind = QUERY, .separator = separator, .is_unusual = i > 0};
            return true;
        }
        if (!judge_words(table, line, separator, sound, top, error))
            return false;
    }
    return true;
}

/* Whether words that name no columns, above a query, are still no mistyped query. */
static bool is_caption(const cli_table *table, const top_line *words, const top_line *query) {
    size_t width = table->shape.width;
    if (cells_are_patterns(table))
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
    size_t rows; /* of words */
    bool has_title;
} top_lines;

static bool remember(cli_table *table, top_lines *seen, pdx_span line, const top_line *top,
                     pdx_error *error) {
    seen->has_title = seen->rows++ > 0;
    if (top->kind == WORDS) {
        seen->words = *top;
        seen->words_at = table->lines->number;
        return true;
    }
    seen->header = *top;
    seen->header_at = table->lines->number;
    memcpy(table->columns, top->columns, sizeof top->columns);
    table->header.size = 0;
    pdx_buffer_span(&table->header, line);
    return pdx_buffer_ok(&table->header, error);
}

static void remember_comment(const cli_table *table, top_lines *seen, const top_line *top) {
    if (top->kind == COMMENT && !seen->comment_at &&
        (cells_are_patterns(table) || top->may_be_query))
        seen->comment_at = table->lines->number;
}

/* A header gives way only to a wider one, as then it was a title. */
static bool starts_queries(const top_lines *seen, const top_line *top) {
    return top->kind == QUERY || top->kind == FAULTY ||
           (seen->header_at && (top->kind == WORDS || top->count <= seen->header.count));
}

/* Below a header, a line is a query if the header's columns hold one. */
static bool judge_below(cli_table *table, pdx_span line, const top_line *header, top_line *top,
                        pdx_error *error) {
    size_t sound;
    if (!cells_split(table, line, header->separator, error))
        return false;
    cells_pick_columns(table);
    cells_drop_points(table);
    if (!cells_count_sound(table, &sound, error))
        return false;
    top->kind = sound == table->shape.width ? QUERY : top->kind;
    return true;
}

/* Reads up to the first line that is a query, in whole or in part. */
static bool read_top(cli_table *table, top_lines *seen, pdx_error *error) {
    pdx_lines *lines = table->lines;
    pdx_span line;
    pdx_read read = PDX_READ_END;
    while (seen->rows < PDX_MOST_HEADINGS && lines->next < LONGEST_ROW &&
           (read = pdx_lines_next(lines, &line, error)) == PDX_READ_ONE) {
        top_line top = {.kind = FAULTY};
        bool is_judged =
            line.size < LONGEST_HEADING && !is_passed_over(table, line, seen->rows > 0, &top);
        if (is_judged &&
            (!judge(table, line, &top, error) ||
             (seen->header_at && !judge_below(table, line, &seen->header, &top, error))))
            return false;
        remember_comment(table, seen, &top);
        if (top.kind == EMPTY || top.kind == COMMENT)
            continue;
        if (starts_queries(seen, &top)) {
            seen->query = top;
            seen->query_at = lines->number;
            return true;
        }
        if (!remember(table, seen, line, &top, error))
            return false;
    }
    return read != PDX_READ_FAILED;
}

/* Returns the line at which the queries start, or 0 if the file is no table. */
static uint64_t choose_start(cli_table *table, const top_lines *seen) {
    pdx_lines *lines = table->lines;
    bool has_query = seen->query.kind == QUERY;
    uint64_t start = seen->query_at ? seen->query_at : lines->number + 1;
    if (seen->header_at &&
        (has_query || !cells_are_patterns(table) || pdx_is_one_of(seen->header.separator, ",;"))) {
        table->separator = seen->header.separator;
        if (seen->has_title || cells_are_patterns(table))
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
    if (cells_are_patterns(table))
        return 0;
    if (has_query)
        pdx_lines_note(lines, seen->words_at, "if this line is a header, start it with '# '");
    return seen->words_at || !seen->query_at ? 1 : start;
}

bool cli_table_open(cli_table *table, pdx_lines *lines, cli_shape shape, pdx_error *error) {
    *table = (cli_table){.lines = lines, .shape = shape, .columns = {0, 1}};
    top_lines seen = {0};
    lines->keeps_bytes = cells_are_patterns(table);
    lines->longest = cells_are_patterns(table) ? lines->longest : LONGEST_ROW;
    lines->holds = true;
    if (!read_top(table, &seen, error))
        return false;
    uint64_t start = choose_start(table, &seen);
    if (seen.comment_at > 0 && seen.comment_at < start) {
        cells_note_comment(table, seen.comment_at);
        if (shape.cells == CLI_NAMES)
            pdx_lines_note(lines, seen.comment_at,
                           "this line is no query, and is taken as a comment");
    }
    pdx_lines_rewind(lines);
    lines->holds = false;
    for (pdx_span line; lines->number + 1 < start;)
        if (pdx_lines_next(lines, &line, error) != PDX_READ_ONE)
            return false;
    table->lines = start > 0 ? lines : NULL;
    return true;
}

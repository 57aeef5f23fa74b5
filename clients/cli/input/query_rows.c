/*
 * Opens a table of queries, and judges its first lines for header_detection.h. The evidence is
 * which of them hold a query.
 */
#include "clients/cli/input/query_table.h"
#include "index/formats/tables/column_headings.h"
#include "index/formats/tables/data_frames.h"
#include "index/formats/tables/header_detection.h"
#include "index/formats/tables/query_columns.h"

enum { LONGEST_ROW = 64 << 20, LONGEST_HEADING = 1 << 16 };

/* The signs of a row. */
enum {
    IS_COMMENT = 1,
    MAY_BE_QUERY = 2, /* a comment: with a mistyped name that starts with # */
    HAS_UNUSUAL_SEPARATOR = 4,
    SOUNDS_LIKE_HEADER = 8,
    IS_PROSE = 16,
    IS_NO_PAIR = 32, /* of patterns, though it has several words */
    HAS_STOCK_HEADINGS = 64,
    HEADS_INDEX = 128,
    HAS_ROW_NAMES = 256, /* a query: before its cells, and the row above has no heading for them */
    CHOSE_COLUMNS = 512, /* a query: `columns` has them, in place of the header's */
};

static bool is_header(const pdx_top_row *row) {
    return row->kind == PDX_LIKELY_HEADER || row->kind == PDX_SURE_HEADER;
}

static pdx_top_row describe_words(const cli_table *table, char separator) {
    const cli_shape *shape = &table->shape;
    pdx_top_row row = {PDX_WORDS, table->count, .separator = separator, .signs = IS_PROSE};
    for (size_t c = 0; c < table->count; c++) {
        pdx_span cell = table->cells[c];
        if (pdx_sounds_like_heading(cell))
            row.signs |= SOUNDS_LIKE_HEADER;
        if (c < shape->width && cell.size > 0 &&
            (pdx_is_digit(cell.data[0]) || cell.data[0] == '-'))
            row.signs &= ~(unsigned)IS_PROSE;
    }
    if (table->count > 0) {
        row.signs |= pdx_has_stock_headings(&table->row) ? HAS_STOCK_HEADINGS : 0;
        row.signs |= pdx_heads_index(&table->row) ? HEADS_INDEX : 0;
    }
    const pdx_query_columns wanted = {shape->width, shape->cells == CLI_NAMES,
                                      shape->cells != CLI_PLAIN};
    if (pdx_find_query_columns(&table->row, table->count, wanted, row.columns))
        row.kind = cells_are_patterns(table) ? PDX_LIKELY_HEADER : PDX_SURE_HEADER;
    return row;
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

/* Leaves `row` as it is for a line that may hold a query. */
static bool is_passed_over(cli_table *table, pdx_span line, bool is_below_words, pdx_top_row *row) {
    pdx_span trimmed = pdx_span_trim(line);
    bool is_fence = pdx_span_starts_with(line, PDX_FENCE);
    table->is_fenced |= is_fence && table->lines->number == 1;
    if (pdx_span_starts_with(trimmed, "# ") || pdx_span_starts_with(trimmed, "## "))
        row->signs = IS_COMMENT;
    else if (!(is_fence && table->is_fenced) && !is_empty_row(table, line, is_below_words))
        return false;
    row->kind = PDX_NO_ROW;
    return true;
}

/* Headings that name no column: stock ones, or those of results whose row names are the queries. */
static bool heads_frame(const cli_table *table, const pdx_top_row *words) {
    if (words->signs & HAS_STOCK_HEADINGS)
        return table->count >= table->shape.width && (table->count > 1 || table->row.row[0] == '"');
    return table->shape.width == 1 && table->shape.cells == CLI_NAMES && table->count > 1 &&
           pdx_heads_measure(&table->row);
}

/* For a line that is no query when split so. A header with columns goes before other readings. */
static bool judge_words(cli_table *table, pdx_span line, char separator, size_t sound,
                        pdx_top_row *row, pdx_error *error) {
    if (!cells_split(table, line, separator, error))
        return false;
    pdx_top_row words = describe_words(table, separator);
    if (sound == 0 && words.kind == PDX_WORDS && heads_frame(table, &words))
        words.kind = PDX_LIKELY_HEADER;
    words.signs |= is_no_pair(line) ? IS_NO_PAIR : 0;
    if (row->kind == PDX_NO_ROW && !(row->signs & IS_COMMENT)) {
        *row = words;
        row->kind = sound > 0 && !is_header(&words) ? PDX_FAULTY_DATA : words.kind;
    } else if (is_header(&words) && may_split_at(table, separator) &&
               (row->kind == PDX_WORDS || (is_header(row) && row->width == 1))) {
        *row = words;
    }
    return true;
}

/* Tries each separator that the line has, the usual one first. */
static bool judge_alone(cli_table *table, pdx_span line, pdx_top_row *row, pdx_error *error) {
    pdx_span trimmed = pdx_span_trim(line);
    const char separators[] = {cells_usual_separator(table, trimmed), '\t', ';', ',', ' '};
    *row =
        (pdx_top_row){.kind = PDX_NO_ROW,
                      .signs = pdx_span_starts_with(trimmed, "#") ? IS_COMMENT | MAY_BE_QUERY : 0};
    /* Without its first tab, pandas' header would be a query of 0 and 1. */
    if (pdx_span_starts_with(line, "\t0")) {
        if (!cells_split(table, line, '\t', error))
            return false;
        if (table->count > table->shape.width && pdx_has_stock_headings(&table->row)) {
            *row = describe_words(table, '\t');
            row->kind = PDX_LIKELY_HEADER;
            return true;
        }
    }
    for (size_t i = 0; i < PDX_COUNT(separators); i++) {
        char separator = separators[i];
        size_t sound;
        if (i > 0 && (separator == separators[0] || !pdx_span_has(trimmed, separator)))
            continue;
        if (!cells_split_unheaded(table, trimmed, separator, error) ||
            !cells_count_sound(table, &sound, error))
            return false;
        if (sound == table->shape.width && may_split_at(table, separator)) {
            *row = (pdx_top_row){.kind = PDX_DATA,
                                 .separator = separator,
                                 .signs = i > 0 ? HAS_UNUSUAL_SEPARATOR : 0};
            return true;
        }
        if (!judge_words(table, line, separator, sound, row, error))
            return false;
    }
    return true;
}

/* Whether the columns hold a query. */
static bool try_columns(cli_table *table, pdx_span line, char separator, const size_t *columns,
                        bool *is_query, pdx_error *error) {
    size_t sound;
    memcpy(table->columns, columns, sizeof table->columns);
    if (!cells_split(table, line, separator, error))
        return false;
    cells_pick_columns(table);
    cells_drop_points(table);
    if (!cells_count_sound(table, &sound, error))
        return false;
    *is_query = sound == table->shape.width;
    return true;
}

/* R gives no heading to the row names, which are quoted or count from 1 unless it is told to. */
static bool may_have_row_name(const cli_table *table, const pdx_top_row *header, bool is_query) {
    if (table->count != header->width + 1 || header->width < table->shape.width ||
        (header->signs & HEADS_INDEX))
        return false;
    bool is_quoted = table->row.row[0] == '"';
    bool is_first = pdx_span_is(table->cells[0], "1");
    if (is_header(header))
        return is_quoted || is_first || !is_query;
    return is_first && (header->signs & IS_PROSE) && (is_quoted || !is_query);
}

/*
 * Below a header, a line is a query if the header's columns hold one. Below a data frame's, which
 * may have any words, so it is if those after its row name do, or if that name is one.
 */
static bool judge_below(cli_table *table, pdx_span line, const pdx_table_top *above,
                        pdx_top_row *row, pdx_error *error) {
    const pdx_top_row *header = above->has_header ? &above->header : &above->words;
    bool is_query = false;
    /* A header of one word shows no separator, and R's is a blank. */
    bool has_blank = header->width == 1 && pdx_span_starts_with(line, "\"1\" ");
    char separator = (char)(has_blank ? ' ' : header->separator);
    if ((above->has_header &&
         !try_columns(table, line, separator, header->columns, &is_query, error)) ||
        !cells_split(table, line, separator, error))
        return false;
    row->kind = is_query ? PDX_DATA : row->kind;
    bool is_shifted = may_have_row_name(table, header, row->kind == PDX_DATA);
    table->has_header |= is_shifted;
    const size_t choices[][2] = {{header->columns[0] + 1, header->columns[1] + 1}, {0, 1}};
    bool is_named = table->shape.width == 1 && !is_query && table->count > 1 &&
                    !cell_is_number(table->cells[0]) &&
                    (is_shifted || (header->signs & HEADS_INDEX));
    for (size_t i = !is_shifted; i < 1 + (size_t)is_named; i++) {
        if (!try_columns(table, line, separator, choices[i], &is_query, error))
            return false;
        if (is_query) {
            *row = (pdx_top_row){PDX_DATA, .separator = separator,
                                 .columns = {choices[i][0], choices[i][1]},
                                 .signs = CHOSE_COLUMNS | (is_shifted ? HAS_ROW_NAMES : 0)};
            break;
        }
    }
    return true;
}

/* `header` is NULL for none. */
static void use_header(cli_table *table, const pdx_top_row *header) {
    table->has_header = header != NULL;
    table->columns[0] = header ? header->columns[0] : 0;
    table->columns[1] = header ? header->columns[1] : 1;
}

typedef struct query_top {
    cli_table *table;
    uint64_t comment_line; /* of the first that could have been meant as a query, or 0 */
} query_top;

static pdx_read judge_line(void *context, const pdx_table_top *above, pdx_top_row *row,
                           pdx_error *error) {
    query_top *top = context;
    cli_table *table = top->table;
    pdx_lines *lines = table->lines;
    pdx_span line;
    pdx_read read = lines->next < LONGEST_ROW ? pdx_lines_next(lines, &line, error) : PDX_READ_END;
    if (read != PDX_READ_ONE)
        return read;
    use_header(table, above->has_header ? &above->header : NULL);
    row->kind = PDX_FAULTY_DATA;
    if (line.size < LONGEST_HEADING &&
        !is_passed_over(table, line, above->has_header || above->has_words, row) &&
        (!judge_alone(table, line, row, error) ||
         ((above->has_header || above->has_words) && !judge_below(table, line, above, row, error))))
        return PDX_READ_FAILED;
    row->line = lines->number;
    if (row->kind == PDX_NO_ROW && top->comment_line == 0 &&
        (row->signs & (cells_are_patterns(table) ? IS_COMMENT : MAY_BE_QUERY)))
        top->comment_line = row->line;
    return PDX_READ_ONE;
}

/* Whether words that name no columns, above a query, are still no mistyped query. */
static bool is_caption(const cli_table *table, const pdx_top_row *words, const pdx_top_row *query) {
    size_t width = table->shape.width;
    if (!(words->signs & IS_PROSE))
        return false;
    if (cells_are_patterns(table))
        return width > 1 && (words->signs & IS_NO_PAIR);
    return table->shape.cells == CLI_PLAIN ||
           (width > 1 && ((words->signs & SOUNDS_LIKE_HEADER) ||
                          words->separator != query->separator || words->width < width));
}

/* Returns the line at which the queries start, or 0 if the file is no table. */
static uint64_t choose_start(cli_table *table, const pdx_table_top *top) {
    pdx_lines *lines = table->lines;
    bool has_query = top->has_data && top->data.kind == PDX_DATA;
    uint64_t start = top->has_data ? top->data.line : lines->number + 1;
    if (has_query && (top->data.signs & CHOSE_COLUMNS)) {
        const pdx_top_row *header = top->has_header ? &top->header : &top->words;
        use_header(table, &top->data);
        table->separator = top->data.separator;
        if (top->data.signs & HAS_ROW_NAMES)
            pdx_lines_note(lines, header->line, PDX_ROW_NAMES_NOTE);
        return start;
    }
    if (top->has_header &&
        (has_query || !cells_are_patterns(table) || pdx_is_one_of(top->header.separator, ",;"))) {
        use_header(table, &top->header);
        table->separator = top->header.separator;
        if (pdx_header_note(top))
            pdx_lines_note(lines, top->header.line, "%s", pdx_header_note(top));
        return start;
    }
    use_header(table, NULL);
    if (has_query && (!top->has_words || is_caption(table, &top->words, &top->data))) {
        table->separator = top->data.separator;
        table->prefers_blanks = top->data.signs & HAS_UNUSUAL_SEPARATOR;
        if (top->has_words)
            pdx_lines_note(lines, top->words.line,
                           "the queries are taken to start below this line");
        return start;
    }
    if (cells_are_patterns(table))
        return 0;
    if (has_query)
        pdx_lines_note(lines, top->words.line, "if this line is a header, start it with '# '");
    return top->has_words || !top->has_data ? 1 : start;
}

/* Goes back, and reads the lines before `start` again. It keeps the header's text. */
static bool pass_top(cli_table *table, uint64_t start, uint64_t header_line, pdx_error *error) {
    pdx_lines *lines = table->lines;
    pdx_lines_rewind(lines);
    lines->holds = false;
    for (pdx_span line; lines->number + 1 < start;) {
        if (pdx_lines_next(lines, &line, error) != PDX_READ_ONE)
            return false;
        if (table->has_header && lines->number == header_line)
            pdx_buffer_span(&table->header, line);
    }
    return pdx_buffer_ok(&table->header, error);
}

bool cli_table_open(cli_table *table, pdx_lines *lines, cli_shape shape, pdx_error *error) {
    *table = (cli_table){.lines = lines, .shape = shape};
    query_top rows = {.table = table};
    pdx_table_top top;
    lines->keeps_bytes = cells_are_patterns(table);
    lines->longest = cells_are_patterns(table) ? lines->longest : LONGEST_ROW;
    lines->holds = true;
    if (!pdx_find_table_top(&top, judge_line, &rows, error))
        return false;
    uint64_t start = choose_start(table, &top);
    if (rows.comment_line > 0 && rows.comment_line < start) {
        cells_note_comment(table, rows.comment_line);
        if (shape.cells == CLI_NAMES)
            pdx_lines_note(lines, rows.comment_line,
                           "this line is no query, and is taken as a comment");
    }
    if (!pass_top(table, start, top.has_header ? top.header.line : top.words.line, error))
        return false;
    table->lines = start > 0 ? lines : NULL;
    return true;
}

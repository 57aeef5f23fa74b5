#include "clients/cli/input/query_table.h"

void cli_table_close(cli_table *table) {
    pdx_table_close(&table->row);
    pdx_buffer_free(&table->header);
}

/* Without a header, lines may differ in their separators, and a tab goes before any other. */
static char separator_of(const cli_table *table, pdx_span trimmed) {
    char chosen = table->separator;
    if (chosen != ' ' && table->has_header &&
        (table->shape.width == 1 || pdx_span_has(trimmed, chosen)))
        return chosen;
    char usual = cells_usual_separator(table, trimmed);
    if (usual == chosen || chosen == 0 || (usual == '\t' && pdx_span_has(trimmed, '\t')))
        return usual;
    /* The comma of "a b 0,5" separates nothing, and that of "New York,Boston" does. */
    bool splits_first = chosen != ' ' || table->has_header || table->prefers_blanks;
    return (char)(splits_first && pdx_span_has(trimmed, chosen) ? chosen : usual);
}

/* A name may start with # too. */
static bool is_comment(const cli_table *table, pdx_span trimmed, bool is_sound) {
    if (!pdx_span_starts_with(trimmed, "#"))
        return false;
    size_t marks = strspn(trimmed.data, "#");
    if (trimmed.data[marks] == ' ' && marks < trimmed.size)
        return true;
    /* A pattern stands for the two numbers of a range. */
    size_t least = cells_are_patterns(table) ? pdx_min(table->shape.width, 2) : table->shape.width;
    return table->shape.cells == CLI_PLAIN ? !is_sound : table->count < least;
}

static void drop_further_cells(cli_table *table) {
    const cli_shape *shape = &table->shape;
    bool is_headed = table->has_header;
    /* Between blanks, more whole numbers or names may well be meant as more queries. */
    pdx_span next = table->cells[shape->width];
    if (shape->refuses_more ||
        (!is_headed && !shape->expects_more && table->row.separator == ' ' &&
         (shape->count_sound ? table->count >= 2 * shape->width : cell_is_number(next))))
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
    return !cells_are_patterns(table) || is_sound ||
           (table->has_header && table->count >= table->shape.width &&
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
    return table->has_header && pdx_span_equal(line, pdx_buffer_view(&table->header));
}

static void note_pattern(cli_table *table) {
    if (cells_are_patterns(table) && table->has_header && !table->noted_pattern)
        pdx_lines_note(table->lines, table->lines->number,
                       "what is no number is a pattern, here and below");
    table->noted_pattern = true;
}

/* Where blanks separate, the commas of a pattern like "1,000,000" do not. */
static bool cuts_pattern(const cli_table *table, pdx_span trimmed) {
    return cells_are_patterns(table) && !table->has_header && table->separator == ' ' &&
           pdx_is_one_of(table->row.separator, ",;") && table->count > table->shape.width &&
           pdx_span_has(trimmed, ' ');
}

/* PDX_READ_END for a line that holds no query. */
static pdx_read take_line(cli_table *table, pdx_span line, pdx_error *error) {
    pdx_span trimmed = pdx_span_trim(line);
    size_t sound = 0;
    if (trimmed.size == 0 || (table->is_fenced && pdx_span_is(trimmed, PDX_FENCE)))
        return PDX_READ_END;
    char separator = separator_of(table, trimmed);
    if (table->has_header ? !cells_split(table, line, separator, error)
                          : !cells_split_unheaded(table, trimmed, separator, error))
        return PDX_READ_FAILED;
    if (table->count == 0 && (!cells_are_patterns(table) || strspn(line.data, ",;") >= line.size))
        return PDX_READ_END;
    cells_pick_columns(table);
    cells_drop_points(table);
    if ((cells_are_patterns(table) ||
         (table->shape.cells == CLI_PLAIN && trimmed.data[0] == '#')) &&
        !cells_count_sound(table, &sound, error))
        return PDX_READ_FAILED;
    bool is_sound = sound == table->shape.width && !cuts_pattern(table, trimmed);
    if (is_comment(table, trimmed, is_sound)) {
        cells_note_comment(table, table->lines->number);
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

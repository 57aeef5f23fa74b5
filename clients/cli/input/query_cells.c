#include "clients/cli/input/query_cells.h"

char cli_separator_in(pdx_span line) {
    for (const char *each = "\t,;"; *each; each++)
        if (pdx_span_has(line, *each))
            return *each;
    return ' ';
}

char cells_usual_separator(const cli_table *table, pdx_span trimmed) {
    return (char)(table->shape.width == 1 ? '\t' : cli_separator_in(trimmed));
}

bool cells_split(cli_table *table, pdx_span line, char separator, pdx_error *error) {
    if (!pdx_table_split(&table->row, line.data, separator, error))
        return false;
    table->cells = table->row.fields.items;
    table->count = table->row.next < line.data + line.size ? 0 : table->row.fields.count;
    return true;
}

bool cells_split_unheaded(cli_table *table, pdx_span trimmed, char separator, pdx_error *error) {
    if (!cells_split(table, trimmed, separator, error))
        return false;
    pdx_span *cells = table->row.fields.items;
    size_t kept = 0;
    for (size_t c = 0; c < table->count; c++)
        if (cells[c].size > 0 || separator != '\t' || cells_are_patterns(table))
            cells[kept++] = cells[c];
    table->count = kept;
    return true;
}

void cells_pick_columns(cli_table *table) {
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

void cells_drop_points(cli_table *table) {
    if (table->shape.count_sound || (cells_are_patterns(table) && !table->has_header))
        return;
    for (size_t c = 0; c < pdx_min(table->count, table->shape.width); c++) {
        pdx_span *cell = &table->row.fields.items[c];
        if (cell->size > 2 && cell->data[cell->size - 2] == '.' &&
            cell->data[cell->size - 1] == '0' &&
            cell_is_number((pdx_span){cell->data, cell->size - 2}))
            cell->size -= 2;
    }
}

bool cells_count_sound(const cli_table *table, size_t *sound, pdx_error *error) {
    const cli_shape *shape = &table->shape;
    size_t count = pdx_min(table->count, shape->width);
    *sound = 0;
    /* Where nothing else shows a table, quotes make digits a pattern. */
    if (cells_are_patterns(table) && !table->has_header && pdx_is_blank(table->row.separator) &&
        memchr(table->row.row, '"', (size_t)(table->row.next - table->row.row)))
        return true;
    if (shape->count_sound)
        return shape->count_sound(shape->context, table->cells, count, sound, error);
    for (size_t i = 0; i < count; i++)
        *sound += cell_is_number(table->cells[i]);
    return true;
}

void cells_note_comment(cli_table *table, uint64_t number) {
    if (cells_are_patterns(table) && !table->noted_comment)
        pdx_lines_note(table->lines, number,
                       "among numbers, a line that starts with # is a comment; see --patterns");
    table->noted_comment = true;
}

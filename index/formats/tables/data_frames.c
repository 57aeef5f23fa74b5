#include "index/formats/tables/data_frames.h"

#include "index/formats/tables/column_headings.h"
#include "index/formats/tables/scores.h"
#include "index/formats/tables/survey.h"

/* Those that are not empty come of saving a frame that was read with its index. */
static bool is_index_heading(pdx_span cell) {
    return cell.size == 0 || pdx_span_starts_with(cell, "Unnamed: ") ||
           pdx_span_is_any(cell, "...1 level_0 rowname rownames row.names");
}

size_t pdx_index_columns(const pdx_table *table) {
    size_t count = 0;
    while (count + 1 < table->fields.count && is_index_heading(table->fields.items[count]))
        count++;
    return count;
}

bool pdx_heads_index(const pdx_table *table) {
    for (size_t c = 1; c < table->fields.count; c++)
        if (table->fields.items[c].size == 0)
            return false;
    return pdx_index_columns(table) > 0 &&
           (table->fields.count == table->width || table->row == table->short_header);
}

/* Takes the digits off its end. False if there are none. */
static bool cut_count(pdx_span *cell, uint64_t *count) {
    const char *end = cell->data + cell->size;
    while (cell->size > 0 && pdx_is_digit(cell->data[cell->size - 1]))
        cell->size--;
    return pdx_parse_number(pdx_span_between(cell->data + cell->size, end), count);
}

bool pdx_has_stock_headings(const pdx_table *table) {
    size_t first = pdx_index_columns(table);
    uint64_t start = 0;
    if (table->fields.count == first + 1 && pdx_span_is(table->fields.items[first], "x"))
        return true;
    for (size_t c = first; c < table->fields.count; c++) {
        pdx_span stem = table->fields.items[c];
        uint64_t count;
        if (!cut_count(&stem, &count))
            return false;
        start = c == first && stem.size > 0 && count == 1 ? 1 : start;
        if (count != start + c - first ||
            (stem.size > 0 && !pdx_span_is_any(pdx_span_trim(stem), "V X Var col column column_")))
            return false;
    }
    return table->fields.count > 0;
}

/* Whether rows follow, and none has a cell like the stem and a count in its first columns. */
static bool are_unlike(pdx_table *table, pdx_span stem, size_t columns) {
    size_t rows = 0;
    for (; rows < PDX_SURVEY_ROWS && pdx_table_peek(table) == PDX_READ_ONE; rows++)
        for (size_t c = 0; c < pdx_min(columns, table->fields.count); c++) {
            pdx_span cell = table->fields.items[c];
            if (cut_count(&cell, &(uint64_t){0}) && pdx_span_equal(cell, stem))
                return false;
        }
    return rows > 0;
}

bool pdx_is_frame_header(pdx_table *table) {
    if (pdx_heads_index(table))
        return true;
    if (table->row > table->first_row || table->fields.count < 2 ||
        !pdx_has_stock_headings(table) || table->unquoted.size > 0)
        return false;
    const char *row = table->row;
    pdx_span stem = table->fields.items[0];
    cut_count(&stem, &(uint64_t){0});
    bool is_header = are_unlike(table, stem, 2);
    pdx_table_read_again(table, row);
    return is_header;
}

typedef struct short_header {
    size_t width;
    bool is_quoted;   /* and so is the cell below its first */
    bool is_familiar; /* it has stock headings, or the usual words */
    bool heads_names; /* its first heading is a word like "gene" */
    bool lacks_ids;   /* though it starts with the parents */
} short_header;

/* Numbers before numbers may be the tails of arcs with a weight that has no heading. */
static bool are_row_numbers(const pdx_survey *below, short_header header) {
    const pdx_column *columns = below->columns;
    if (pdx_holds_words(&columns[1]))
        return header.width > 1 || header.is_familiar;
    if (!header.is_familiar || header.width == 1 ||
        (header.width == 2 && header.heads_names && !pdx_are_alike(&columns[1], &columns[2]) &&
         pdx_columns_share(below, 0, 1)))
        return false;
    return (columns[0].counts_rows && columns[0].least == 1) || !pdx_columns_share(below, 0, 1);
}

/* Words that come again in the next column are vertices. */
static bool are_row_words(const pdx_survey *below, short_header header) {
    if (header.lacks_ids)
        return true;
    if (pdx_holds_numbers(&below->columns[1]))
        return !header.heads_names && (header.width > 1 || header.is_familiar);
    return header.is_familiar && !pdx_columns_share(below, 0, 1) &&
           (pdx_columns_share(below, 1, 2) || header.width > 2);
}

static bool are_row_names(const pdx_survey *below, short_header header) {
    const pdx_column *columns = below->columns;
    if (below->narrowest <= header.width ||
        (header.width + 1 < PDX_SURVEY_COLUMNS && columns[header.width + 1].distinct > 0) ||
        columns[0].distinct < below->rows || pdx_surveyed(below, header.width)->distinct == 0 ||
        columns[1].distinct == 0)
        return false;
    if (header.is_quoted && (header.width > 1 || header.is_familiar))
        return true;
    return pdx_holds_wholes(&columns[0]) ? are_row_numbers(below, header)
                                         : columns[0].numbers == 0 && are_row_words(below, header);
}

/* False if the row cannot be a header. */
static bool describe_header(const pdx_table *table, short_header *header) {
    *header = (short_header){.width = table->fields.count,
                             .is_quoted = table->row[0] == '"',
                             .is_familiar = pdx_has_stock_headings(table),
                             .heads_names = pdx_sounds_like_heading(table->fields.items[0])};
    header->lacks_ids = pdx_span_mentions(table->fields.items[0], "parent") &&
                        pdx_column_headed(table, "id child node name") == SIZE_MAX;
    bool is_stock = header->is_familiar && table->fields.items[0].size > 1;
    for (size_t c = 0; c < pdx_min(table->fields.count, PDX_SURVEY_COLUMNS); c++) {
        pdx_span cell = pdx_table_field(table, c);
        if (cell.size == 0 || (!is_stock && pdx_is_score(cell)))
            return false;
        header->is_familiar |= pdx_sounds_like_heading(cell) || pdx_measure_headed(cell).priority;
    }
    return true;
}

bool pdx_find_row_names(pdx_table *table) {
    const char *row = table->row;
    short_header header;
    if (row == table->short_header)
        return true;
    size_t width = table->fields.count;
    bool is_short = pdx_table_peek(table) == PDX_READ_ONE && table->width > width &&
                    table->fields.count <= width + 1;
    bool is_quoted = table->row[0] == '"';
    pdx_table_read_again(table, row);
    if (!is_short || table->document->lacked_memory || !describe_header(table, &header))
        return false;
    pdx_survey below;
    header.is_quoted &= is_quoted;
    pdx_survey_rows(table, PDX_SURVEY_ROWS, &below);
    bool found = are_row_names(&below, header);
    table->short_header = found ? row : NULL;
    pdx_table_read_again(table, row);
    return found;
}

/* Lists whose rows are from, to and letter, or one node. A header may name the columns. */
#include "index/formats/edge_labelled/reader.h"
#include "index/formats/tables/document_rows.h"
#include "index/formats/tables/other_graphs.h"

enum { TAIL, HEAD, LETTER, COLUMNS };

typedef struct lcp_list {
    pdx_table table;
    size_t columns[COLUMNS];
    size_t width; /* of the header, or 0 */
    bool noted_node, noted_columns;
} lcp_list;

static bool is_one_letter(pdx_span cell) {
    return cell.size > 0 && pdx_utf8_size(cell) == cell.size;
}

/* No edge passes for a header, as each heading of the letters is longer than a letter. */
static pdx_row_kind judge_header(pdx_table *table, void *context) {
    size_t *columns = context;
    columns[TAIL] = pdx_column_headed(table, PDX_TAIL_HEADINGS " start");
    columns[HEAD] = pdx_column_headed(table, PDX_HEAD_HEADINGS " end");
    columns[LETTER] =
        pdx_column_headed(table, "letter label symbol char character code edge_label");
    if (columns[TAIL] != SIZE_MAX && columns[HEAD] != SIZE_MAX && columns[LETTER] != SIZE_MAX)
        return PDX_SURE_HEADER;
    /* Other headings, such as u and v, leave the columns in their usual order. */
    size_t first = pdx_index_columns(table);
    bool names_letters = columns[LETTER] == first + LETTER;
    for (size_t role = 0; role < COLUMNS; role++) {
        if (columns[role] != SIZE_MAX && columns[role] != first + role)
            return PDX_WORDS;
        columns[role] = first + role;
    }
    if (names_letters)
        return PDX_SURE_HEADER;
    if (table->fields.count >= first + COLUMNS && pdx_is_frame_header(table))
        return PDX_LIKELY_HEADER;
    for (size_t role = 0; role < COLUMNS; role++) {
        pdx_span cell = pdx_table_field(table, role);
        if (cell.size < 2 || !pdx_is_letter(cell.data[0]) || !pdx_is_letter(cell.data[1]))
            return PDX_WORDS;
    }
    const char *row = table->row;
    if (pdx_table_peek(table) != PDX_READ_ONE || !is_one_letter(pdx_table_field(table, LETTER)))
        return PDX_WORDS;
    table->next = row;
    return pdx_table_peek(table) == PDX_READ_ONE && pdx_row_is_unique(table) ? PDX_LIKELY_HEADER
                                                                             : PDX_WORDS;
}

/* Without a header, further columns are passed over unless one of them could be the letters. */
static bool check_width(edge_labelled_reader *reader, lcp_list *list) {
    const pdx_table *table = &list->table;
    size_t width = list->width > 0 ? list->width : COLUMNS;
    for (size_t c = width; c < table->fields.count; c++) {
        pdx_span cell = table->fields.items[c];
        if (list->width > 0 || (is_one_letter(cell) && !pdx_is_digit(cell.data[0])))
            return reader_fail(reader, table->row,
                               "the row has %zu columns, not %zu; an edge is from, to and "
                               "letter, and a header must name any other column",
                               table->fields.count, width);
        if (!list->noted_columns)
            pdx_document_note(reader->document, table->row,
                              "an edge is the first three columns, and the others are passed over");
        list->noted_columns = true;
    }
    return true;
}

/* With a note, as a title or a line that is cut short looks the same, and changes the array. */
static bool take_node(edge_labelled_reader *reader, lcp_list *list, pdx_span name) {
    if (!list->noted_node)
        pdx_document_note(reader->document, list->table.row,
                          "a row of one column, like '%s', is a node and no edge", PDX_SHOW(name));
    list->noted_node = true;
    return reader_add_node(reader, name, &(uint32_t){0});
}

static bool take_row(edge_labelled_reader *reader, lcp_list *list) {
    const pdx_table *table = &list->table;
    pdx_span tail = pdx_table_field(table, list->columns[TAIL]);
    pdx_span head = pdx_table_field(table, list->columns[HEAD]);
    pdx_span label = pdx_table_field(table, list->columns[LETTER]);
    if (!check_width(reader, list))
        return false;
    if (tail.size > 0 && head.size == 0 && label.size == 0)
        return take_node(reader, list, tail);
    if (tail.size == 0 || head.size == 0)
        return reader_fail(reader, table->row, "column %zu, of the edge's %s, is empty",
                           list->columns[tail.size == 0 ? TAIL : HEAD] + 1,
                           tail.size == 0 ? "tail" : "head");
    uint32_t ends[2];
    return reader_add_node(reader, tail, &ends[0]) && reader_add_node(reader, head, &ends[1]) &&
           reader_add_labelled_edge(reader, ends[0], ends[1], label,
                                    reader->options->labels == PDX_LABELS_ARE_CODES, table->row);
}

bool read_labelled_edge_list(edge_labelled_reader *reader) {
    lcp_list list = {.columns = {TAIL, HEAD, LETTER}};
    if (!pdx_document_to_utf8(reader->document, NULL, reader->error) ||
        (!reader->options->format &&
         !pdx_refuse_other_graph(reader->document, PDX_EDGE_LABELLED_FORMATS, reader->error)))
        return false;
    pdx_table_open(&list.table, reader->document, reader->options->separator);
    size_t columns[COLUMNS];
    if (pdx_table_pass_header(&list.table, judge_header, columns)) {
        memcpy(list.columns, columns, sizeof columns);
        list.width = list.table.width;
    }
    pdx_read read;
    while ((read = pdx_table_next(&list.table, reader->error)) == PDX_READ_ONE &&
           take_row(reader, &list))
        continue;
    pdx_table_close(&list.table);
    return read == PDX_READ_END;
}

/* Lists whose rows are from, to and letter, or one node. A header may name the columns. */
#include "index/formats/lettered/reader.h"
#include "index/formats/table.h"

enum { TAIL, HEAD, LETTER, COLUMNS };

typedef struct lettered_list {
    pdx_table table;
    size_t columns[COLUMNS];
    size_t width; /* of the widest row that is allowed */
    bool noted_node;
} lettered_list;

/* No edge passes for a header, as each heading of the letters is longer than a letter. */
static bool find_headings(const pdx_table *table, size_t *columns) {
    static const char *const words[COLUMNS] = {
        "from source src tail origin start node1 from_id source_id",
        "to target dst dest destination head end node2 to_id target_id",
        "letter label symbol char character code edge_label",
    };
    size_t found = 0;
    for (size_t role = 0; role < COLUMNS; role++) {
        size_t c = 0;
        while (c < table->fields.count && !pdx_span_is_any(table->fields.items[c], words[role]))
            c++;
        found += c < table->fields.count;
        columns[role] = c;
    }
    if (found == COLUMNS)
        return true;
    /* The ends have other headings, such as u and v. */
    columns[TAIL] = TAIL;
    columns[HEAD] = HEAD;
    return found == 1 && columns[LETTER] == LETTER && table->fields.count == COLUMNS;
}

/* Passes a header and a title above it, or nothing. */
static void pass_header(lettered_list *list) {
    enum { MOST_TITLES = 2 };
    pdx_table *table = &list->table;
    const char *start = table->next;
    size_t columns[COLUMNS];
    for (size_t rows = 0; rows <= MOST_TITLES && pdx_table_peek(table) == PDX_READ_ONE; rows++) {
        if (table->fields.count == 1)
            continue;
        if (!find_headings(table, columns))
            break;
        if (rows > 0)
            pdx_document_note(table->document, table->row,
                              "this line is taken as a header, and what is above it as a title");
        memcpy(list->columns, columns, sizeof columns);
        list->width = table->fields.count;
        return;
    }
    table->next = start;
}

/* With a note, as a title or a line that is cut short looks the same, and changes the array. */
static bool take_node(lettered_reader *reader, lettered_list *list, pdx_span name) {
    if (!list->noted_node)
        pdx_document_note(reader->document, list->table.row,
                          "a row of one column, like '%s', is a node and no edge", PDX_SHOW(name));
    list->noted_node = true;
    return lettered_add_node(reader, name, &(uint32_t){0});
}

static bool take_row(lettered_reader *reader, lettered_list *list) {
    const pdx_table *table = &list->table;
    pdx_span tail = pdx_table_field(table, list->columns[TAIL]);
    pdx_span head = pdx_table_field(table, list->columns[HEAD]);
    pdx_span label = pdx_table_field(table, list->columns[LETTER]);
    if (table->fields.count > list->width)
        return lettered_fail(reader, table->row,
                             "the row has %zu columns, not %zu; an edge is from, to and letter, "
                             "and a header must name any other column",
                             table->fields.count, list->width);
    if (tail.size > 0 && head.size == 0 && label.size == 0)
        return take_node(reader, list, tail);
    if (tail.size == 0 || head.size == 0)
        return lettered_fail(reader, table->row, "column %zu, of the edge's %s, is empty",
                             list->columns[tail.size == 0 ? TAIL : HEAD] + 1,
                             tail.size == 0 ? "tail" : "head");
    uint32_t ends[2];
    return lettered_add_node(reader, tail, &ends[0]) && lettered_add_node(reader, head, &ends[1]) &&
           lettered_add_labelled(reader, ends[0], ends[1], label,
                                 reader->options->labels == PDX_LABELS_ARE_CODES, table->row);
}

bool read_lettered_list(lettered_reader *reader) {
    lettered_list list = {.columns = {TAIL, HEAD, LETTER}, .width = COLUMNS};
    if (!pdx_document_to_utf8(reader->document, NULL, reader->error))
        return false;
    pdx_table_open(&list.table, reader->document, reader->options->separator);
    pass_header(&list);
    pdx_read read;
    while ((read = pdx_table_next(&list.table, reader->error)) == PDX_READ_ONE &&
           take_row(reader, &list))
        continue;
    pdx_table_close(&list.table);
    return read == PDX_READ_END;
}

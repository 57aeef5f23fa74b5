/* Edge lists, whose rows are from and to, or one vertex; and rankings, of one name a line. */
#include "index/formats/graphs/reader.h"
#include "index/formats/table.h"

bool has_one_column(const graph_reader *reader) {
    pdx_document quiet = *reader->document;
    quiet.monitor = NULL;
    pdx_table table;
    pdx_error ignored;
    pdx_read read;
    pdx_table_open(&table, &quiet, reader->options->separator);
    while ((read = pdx_table_next(&table, &ignored)) == PDX_READ_ONE && table.fields.count == 1)
        continue;
    pdx_table_close(&table);
    return read == PDX_READ_END;
}

static bool is_heading(pdx_span field) {
    return pdx_span_is_any(field,
                           "from to source target src dst dest destination tail head child parent "
                           "subject object node1 node2 id1 id2 from_id to_id source_id target_id "
                           "child_id parent_id fromnodeid tonodeid");
}

static bool is_number(pdx_span field) {
    return pdx_parse_real(field, &(double){0});
}

/*
 * The row just read is a header if no later row has its names, and they are usual headings, or are
 * words above nothing but numbers.
 */
static bool is_header(pdx_table *table, bool *is_usual) {
    enum { ENOUGH_NUMBERS = 3 };
    const pdx_span names[] = {table->fields.items[0], table->fields.items[1]};
    *is_usual = is_heading(names[0]) && is_heading(names[1]);
    if (is_number(names[0]) || is_number(names[1]) || table->unquoted.size > 0)
        return false;
    size_t rows = 0;
    pdx_error ignored;
    for (; pdx_table_next(table, &ignored) == PDX_READ_ONE; rows++)
        for (size_t c = 0; c < pdx_min(table->fields.count, 2); c++) {
            pdx_span field = table->fields.items[c];
            if (*is_usual ? pdx_span_equal(field, names[0]) || pdx_span_equal(field, names[1])
                          : !is_number(field))
                return false;
        }
    return rows >= (*is_usual ? 1 : ENOUGH_NUMBERS);
}

/* Passes a header and a title above it, or nothing. A title that blanks split has several fields.
 */
static void pass_header(graph_reader *reader, pdx_table *table) {
    enum { MOST_TITLES = 2 };
    const char *start = table->next;
    pdx_error ignored;
    for (size_t rows = 0; rows <= MOST_TITLES && pdx_table_next(table, &ignored) == PDX_READ_ONE;
         rows++) {
        const char *row = table->row;
        const char *after = table->next;
        bool is_usual;
        if (table->fields.count == 1)
            continue;
        if (!is_header(table, &is_usual))
            break;
        if (!is_usual || rows > 0)
            pdx_document_note(reader->document, row, "this line is taken as a header%s",
                              rows > 0 ? ", and what is above it as a title" : "");
        start = after;
        break;
    }
    table->next = start;
}

typedef struct edge_list {
    pdx_table table;
    size_t names; /* in all rows, with repeats */
    bool noted_columns, noted_blanks;
} edge_list;

static void note_oddities(graph_reader *reader, edge_list *list) {
    const pdx_table *table = &list->table;
    pdx_span third = pdx_table_field(table, 2);
    if (!list->noted_columns && third.size > 0 && third.data[0] != '{' &&
        (!is_number(third) || table->fields.count > 4)) {
        list->noted_columns = true;
        pdx_document_note(reader->document, table->row,
                          "an arc is the first two columns, and the others are passed over");
    }
    if (!list->noted_blanks && table->fields.count == 1 &&
        pdx_span_has(table->fields.items[0], ' ')) {
        list->noted_blanks = true;
        pdx_document_note(reader->document, table->row,
                          "'%s' is one vertex, as blanks do not split this file's columns",
                          PDX_SHOW(table->fields.items[0]));
    }
}

static bool take_edge(graph_reader *reader, edge_list *list) {
    const pdx_table *table = &list->table;
    size_t count = pdx_table_field(table, 1).size > 0 ? 2 : 1;
    uint32_t ends[2];
    if (table->fields.items[0].size == 0)
        return graph_fail(reader, table->row, "the first column is empty");
    note_oddities(reader, list);
    list->names += count;
    return graph_add_vertex(reader, table->fields.items[0], &ends[0]) &&
           (count == 1 || (graph_add_vertex(reader, table->fields.items[1], &ends[1]) &&
                           graph_add_arc(reader, ends[0], ends[1])));
}

bool read_edge_list(graph_reader *reader) {
    edge_list list = {0};
    pdx_table_open(&list.table, reader->document, reader->options->separator);
    pass_header(reader, &list.table);
    pdx_read read;
    while ((read = pdx_table_next(&list.table, reader->error)) == PDX_READ_ONE &&
           take_edge(reader, &list))
        continue;
    size_t arcs = reader->graph->arcs.count;
    bool may_rank = arcs == 0 || (list.table.separator == ' ' &&
                                  list.names == reader->graph->vertices && list.names > 2);
    if (read == PDX_READ_END && may_rank && list.names > 1 && reader->options->format.size == 0)
        pdx_document_note(
            reader->document, NULL,
            "this is read as an edge list, of %zu arcs; if each line is one name that "
            "reaches the next, give --format ranking",
            arcs);
    pdx_table_close(&list.table);
    return read == PDX_READ_END;
}

static bool take_rank(graph_reader *reader, const pdx_table *table, uint32_t *last) {
    size_t before = reader->graph->vertices;
    uint32_t earlier = *last;
    pdx_span name = table->fields.items[0];
    if (name.size == 0)
        return graph_fail(reader, table->row, "the first column is empty");
    if (!graph_add_vertex(reader, name, last))
        return false;
    if (reader->graph->vertices == before)
        return graph_fail(reader, table->row, "'%s' comes twice in this ranking", PDX_SHOW(name));
    return earlier == PDX_NONE || graph_add_arc(reader, earlier, *last);
}

/* A name may hold blanks and commas. What follows a tab, such as a score, is passed over. */
bool read_ranking(graph_reader *reader) {
    pdx_table table;
    pdx_table_open(&table, reader->document,
                   (char)(reader->options->separator ? reader->options->separator : '\t'));
    pdx_read read;
    for (uint32_t last = PDX_NONE; (read = pdx_table_next(&table, reader->error)) == PDX_READ_ONE &&
                                   take_rank(reader, &table, &last);)
        continue;
    pdx_table_close(&table);
    return read == PDX_READ_END;
}

/* Edge lists, whose rows are from and to, or one vertex; and rankings, of one name a line. */
#include "index/formats/graphs/reader.h"
#include "index/formats/table.h"

bool has_one_column(const graph_reader *reader) {
    pdx_document quiet = *reader->document;
    quiet.monitor = NULL;
    pdx_table table;
    pdx_read read;
    pdx_table_open(&table, &quiet, reader->options->separator);
    while ((read = pdx_table_peek(&table)) == PDX_READ_ONE && table.fields.count == 1)
        continue;
    pdx_table_close(&table);
    reader->document->lacked_memory = quiet.lacked_memory;
    return read == PDX_READ_END;
}

typedef struct edge_list {
    pdx_table table;
    size_t columns[2]; /* of the tails and the heads */
    size_t names;      /* in all rows, with repeats */
    bool noted_columns, noted_blanks;
} edge_list;

/* The columns that the row heads as an arc's ends. Of child and parent, the first is the tail. */
static bool find_headings(const pdx_table *table, size_t *columns) {
    static const char *const words[] = {
        "from source src tail subject node1 id1 from_id source_id fromnodeid",
        "to target dst dest destination head object node2 id2 to_id target_id tonodeid",
    };
    size_t found[2] = {SIZE_MAX, SIZE_MAX};
    for (size_t c = 0; c < table->fields.count; c++) {
        pdx_span field = table->fields.items[c];
        bool is_kin = pdx_span_is_any(field, "child parent child_id parent_id");
        size_t end = pdx_span_is_any(field, words[1]) || (is_kin && found[0] != SIZE_MAX);
        if (found[end] == SIZE_MAX && (is_kin || pdx_span_is_any(field, words[end])))
            found[end] = c;
    }
    bool has_both = found[0] != SIZE_MAX && found[1] != SIZE_MAX;
    columns[0] = has_both ? found[0] : 0;
    columns[1] = has_both ? found[1] : 1;
    return has_both;
}

static bool is_number(pdx_span field) {
    return pdx_parse_real(field, &(double){0});
}

/*
 * The row just read is a header if no later row has its names, and they are usual headings, or are
 * words above nothing but numbers.
 */
static bool is_header(pdx_table *table, size_t *columns, bool *is_usual) {
    enum { ENOUGH_NUMBERS = 3 };
    *is_usual = find_headings(table, columns);
    const pdx_span names[] = {table->fields.items[columns[0]], table->fields.items[columns[1]]};
    if (is_number(names[0]) || is_number(names[1]) || table->unquoted.size > 0)
        return false;
    size_t least = *is_usual ? table->fields.count == 2 : ENOUGH_NUMBERS;
    size_t rows = 0;
    for (; pdx_table_peek(table) == PDX_READ_ONE; rows++)
        for (size_t end = 0; end < 2 && columns[end] < table->fields.count; end++) {
            pdx_span field = table->fields.items[columns[end]];
            if (*is_usual ? pdx_span_equal(field, names[0]) || pdx_span_equal(field, names[1])
                          : !is_number(field))
                return false;
        }
    return rows >= least;
}

/* Passes a header and a title above it, or nothing. */
static void pass_header(graph_reader *reader, edge_list *list) {
    pdx_table *table = &list->table;
    enum { MOST_TITLES = 2 };
    const char *start = table->next;
    for (size_t rows = 0; rows <= MOST_TITLES && pdx_table_peek(table) == PDX_READ_ONE; rows++) {
        const char *row = table->row;
        const char *after = table->next;
        bool is_usual;
        size_t columns[2];
        if (table->fields.count == 1)
            continue;
        if (!is_header(table, columns, &is_usual))
            break;
        if (!is_usual || rows > 0)
            pdx_document_note(reader->document, row, "this line is taken as a header%s",
                              rows > 0 ? ", and what is above it as a title" : "");
        memcpy(list->columns, columns, sizeof columns);
        list->noted_columns = true;
        start = after;
        break;
    }
    table->next = start;
}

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
    pdx_span tail = pdx_table_field(table, list->columns[0]);
    pdx_span head = pdx_table_field(table, list->columns[1]);
    uint32_t ends[2];
    if (tail.size == 0)
        return graph_fail(reader, table->row, "column %zu, of the arc's tail, is empty",
                          list->columns[0] + 1);
    note_oddities(reader, list);
    list->names += head.size > 0 ? 2 : 1;
    return graph_add_vertex(reader, tail, &ends[0]) &&
           (head.size == 0 ||
            (graph_add_vertex(reader, head, &ends[1]) && graph_add_arc(reader, ends[0], ends[1])));
}

bool read_edge_list(graph_reader *reader) {
    edge_list list = {.columns = {0, 1}};
    pdx_table_open(&list.table, reader->document, reader->options->separator);
    pass_header(reader, &list);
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

static bool take_rank(graph_reader *reader, const pdx_table *table, size_t column, uint32_t *last) {
    size_t before = reader->graph->vertices;
    uint32_t earlier = *last;
    pdx_span name = pdx_table_field(table, column);
    if (name.size == 0)
        return graph_fail(reader, table->row, "the row has no name");
    if (!graph_add_vertex(reader, name, last))
        return false;
    if (reader->graph->vertices == before)
        return graph_fail(reader, table->row, "'%s' comes twice in this ranking", PDX_SHOW(name));
    return earlier == PDX_NONE || graph_add_arc(reader, earlier, *last);
}

/* Passes a header. The names are in the first column, unless that is the ranks from 0 or 1. */
static size_t find_names(pdx_table *table) {
    pdx_table_peek(table);
    if (table->fields.count < 2 ||
        !pdx_span_is_any(table->fields.items[0], "name id item rank position") ||
        is_number(table->fields.items[1]))
        table->next = table->row;
    const char *start = table->next;
    bool has_ranks = pdx_table_peek(table) == PDX_READ_ONE && table->fields.count > 1 &&
                     pdx_span_is_any(table->fields.items[0], "0 1 1.") &&
                     !is_number(table->fields.items[1]);
    table->next = start;
    return has_ranks;
}

/* Outside a .csv, a name may hold blanks and commas. Other columns, such as a score, are passed
 * over. */
bool read_ranking(graph_reader *reader) {
    pdx_table table;
    char separator = pdx_document_is_named(reader->document, "csv") ? ',' : '\t';
    pdx_table_open(&table, reader->document,
                   (char)(reader->options->separator ? reader->options->separator : separator));
    size_t column = find_names(&table);
    pdx_read read;
    for (uint32_t last = PDX_NONE; (read = pdx_table_next(&table, reader->error)) == PDX_READ_ONE &&
                                   take_rank(reader, &table, column, &last);)
        continue;
    pdx_table_close(&table);
    return read == PDX_READ_END;
}

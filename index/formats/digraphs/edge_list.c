/* Edge lists, whose rows are from and to, or one vertex. */
#include "index/formats/digraphs/reader.h"
#include "index/formats/tables/document_rows.h"

typedef struct edge_list {
    pdx_table table;
    size_t columns[2];   /* of the tails and the heads */
    size_t names;        /* in all rows, with repeats */
    uint32_t lone_first; /* the vertex of a first row without an arc, or PDX_NONE */
    bool noted_columns, noted_blanks;
} edge_list;

static bool is_number(pdx_span field) {
    return pdx_parse_real(field, &(double){0});
}

/* What the rows below a possible header have in common, as bits. */
enum {
    ALL_NUMBERS = 1,   /* as their names */
    NO_HEADINGS = 2,   /* among their names */
    ALL_WEIGHTED = 4,  /* in the third column, which a word heads */
    HEADED_AS_ARC = 8, /* whatever they are */
};

enum { ENOUGH_ROWS = 3 };

/* Which of the signs hold for all further rows, none of which may have one of the names. */
static unsigned check_rows(pdx_table *table, const size_t *columns, unsigned signs, size_t *rows) {
    enum { SAMPLE = 1000 };
    const pdx_span names[] = {table->fields.items[columns[0]], table->fields.items[columns[1]]};
    size_t weighted = 0;
    for (*rows = 0; signs && pdx_table_peek(table) == PDX_READ_ONE; ++*rows) {
        if (pdx_is_rule(table))
            continue;
        if ((signs & ALL_WEIGHTED) && table->fields.count > 1 && weighted++ < SAMPLE &&
            !is_number(pdx_table_field(table, 2)))
            signs &= ~(unsigned)ALL_WEIGHTED;
        for (size_t end = 0; end < 2 && columns[end] < table->fields.count; end++) {
            pdx_span field = table->fields.items[columns[end]];
            if (pdx_span_equal(field, names[0]) || pdx_span_equal(field, names[1]))
                return 0;
            if ((signs & ALL_NUMBERS) && !is_number(field))
                signs &= ~(unsigned)ALL_NUMBERS;
            if ((signs & NO_HEADINGS) && *rows < SAMPLE && pdx_sounds_like_heading(field))
                signs &= ~(unsigned)NO_HEADINGS;
        }
    }
    return weighted < ENOUGH_ROWS ? signs & ~(unsigned)ALL_WEIGHTED : signs;
}

/* A row is a header if no later row has its names, and it is unlike those rows. */
static pdx_row_kind judge_header(pdx_table *table, void *context) {
    size_t *columns = context;
    if (table->fields.count < 2 || table->unquoted.size > 0)
        return PDX_WORDS;
    size_t rows;
    if (pdx_find_arc_columns(table, columns)) {
        size_t least = table->fields.count == 2;
        return check_rows(table, columns, HEADED_AS_ARC, &rows) && rows >= least ? PDX_SURE_HEADER
                                                                                 : PDX_WORDS;
    }
    /* A data frame's index has no heading. */
    columns[0] = table->fields.items[0].size == 0 && table->fields.count > 2;
    columns[1] = columns[0] + 1;
    pdx_span tail = table->fields.items[columns[0]];
    pdx_span head = table->fields.items[columns[1]];
    pdx_span third = pdx_table_field(table, 2);
    if (is_number(tail) || is_number(head) || head.size == 0)
        return PDX_WORDS;
    unsigned signs = ALL_NUMBERS;
    signs |= pdx_sounds_like_heading(tail) && pdx_sounds_like_heading(head) ? NO_HEADINGS : 0;
    signs |= columns[0] == 0 && third.size > 0 && pdx_is_letter(third.data[0]) &&
                     !pdx_span_is_any(third, "na n/a nan inf none null")
                 ? ALL_WEIGHTED
                 : 0;
    return check_rows(table, columns, signs, &rows) && rows >= ENOUGH_ROWS ? PDX_LIKELY_HEADER
                                                                           : PDX_WORDS;
}

/* Words that pass for no header may still be one, if no other arc touches them. */
static void note_lone_arc(const digraph_reader *reader, const char *row) {
    enum { MANY_ARCS = 4 };
    const pdx_u64s *arcs = &reader->graph->arcs;
    if (2 * arcs->count < reader->graph->vertices + MANY_ARCS)
        return;
    const uint32_t ends[] = {pdx_arc_tail(arcs->items[0]), pdx_arc_head(arcs->items[0])};
    for (size_t end = 0; end < 2; end++) {
        pdx_span name = pdx_names_at(&reader->into->vertices, ends[end]);
        if (pdx_span_mentions(name, "0 1 2 3 4 5 6 7 8 9"))
            return;
        for (size_t i = 1; i < arcs->count; i++)
            if (pdx_arc_tail(arcs->items[i]) == ends[end] ||
                pdx_arc_head(arcs->items[i]) == ends[end])
                return;
    }
    pdx_document_note(reader->document, row,
                      "no other arc touches the first; if it is a header, start it with #");
}

/* A word above the arcs may be a title if none of them touches it. */
static void note_lone_vertex(const digraph_reader *reader, const char *row, uint32_t vertex) {
    const pdx_u64s *arcs = &reader->graph->arcs;
    pdx_span name = pdx_names_at(&reader->into->vertices, vertex);
    for (size_t i = 0; i < arcs->count; i++)
        if (pdx_arc_tail(arcs->items[i]) == vertex || pdx_arc_head(arcs->items[i]) == vertex)
            return;
    if (arcs->count > 0 && !is_number(name))
        pdx_document_note(reader->document, row,
                          "'%s' is a vertex that no arc touches; if it is a title, start it with #",
                          PDX_SHOW(name));
}

static void note_oddities(digraph_reader *reader, edge_list *list) {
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

static bool take_edge(digraph_reader *reader, edge_list *list) {
    const pdx_table *table = &list->table;
    pdx_span tail = pdx_table_field(table, list->columns[0]);
    pdx_span head = pdx_table_field(table, list->columns[1]);
    uint32_t ends[2];
    if (tail.size == 0)
        return graph_fail(reader, table->row, "column %zu, of the arc's tail, is empty",
                          list->columns[0] + 1);
    note_oddities(reader, list);
    list->names += head.size > 0 ? 2 : 1;
    if (!graph_add_vertex(reader, tail, &ends[0]))
        return false;
    if (list->names == 1)
        list->lone_first = ends[0];
    return head.size == 0 ||
           (graph_add_vertex(reader, head, &ends[1]) && graph_add_arc(reader, ends[0], ends[1]));
}

bool read_edge_list(digraph_reader *reader) {
    edge_list list = {.columns = {0, 1}, .lone_first = PDX_NONE};
    pdx_table_open(&list.table, reader->document, reader->options->separator);
    size_t columns[2];
    bool has_header = pdx_table_pass_header(&list.table, judge_header, columns);
    if (has_header)
        memcpy(list.columns, columns, sizeof columns);
    list.noted_columns = has_header;
    pdx_read read;
    while ((read = pdx_table_next(&list.table, reader->error)) == PDX_READ_ONE &&
           take_edge(reader, &list))
        continue;
    if (read == PDX_READ_END && !has_header && list.lone_first != PDX_NONE)
        note_lone_vertex(reader, list.table.first_row, list.lone_first);
    else if (read == PDX_READ_END && !has_header)
        note_lone_arc(reader, list.table.first_row);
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

/* Edge lists, whose rows are from and to, or one vertex. */
#include "index/formats/digraphs/reader.h"
#include "index/formats/tables/document_rows.h"

typedef struct edge_list {
    pdx_table table;
    size_t columns[2];   /* of the tails and the heads */
    size_t names;        /* in all rows, with repeats */
    uint32_t lone_first; /* the vertex of a first row without an arc, or PDX_NONE */
    bool noted_columns, noted_blanks, noted_point;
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

/* Such as pandas' reset_index makes. Only the rows below tell that it is no vertex. */
static bool heads_row_numbers(pdx_table *table) {
    const char *row = table->row;
    pdx_survey below;
    if (row > table->first_row || table->fields.count < 3 ||
        !pdx_span_is_any(table->fields.items[0], "index row X"))
        return false;
    pdx_survey_rows(table, PDX_SURVEY_ROWS, &below);
    pdx_table_read_again(table, row);
    return pdx_holds_wholes(&below.columns[0]) && below.columns[0].distinct == below.rows &&
           pdx_holds_words(&below.columns[1]) && pdx_holds_words(&below.columns[2]);
}

/* A row is a header if no later row has its names, and it is unlike those rows. */
static pdx_row_kind judge_header(pdx_table *table, void *context) {
    size_t *columns = context;
    size_t first = pdx_index_columns(table);
    if (table->fields.count < 2 || table->unquoted.size > 0)
        return PDX_WORDS;
    size_t rows;
    if (pdx_find_arc_columns(table, columns)) {
        size_t least = table->fields.count == 2;
        return check_rows(table, columns, HEADED_AS_ARC, &rows) && rows >= least ? PDX_SURE_HEADER
                                                                                 : PDX_WORDS;
    }
    if (heads_row_numbers(table)) {
        columns[0] = 1;
        columns[1] = 2;
        return PDX_LIKELY_HEADER;
    }
    columns[0] = first + 1 < table->fields.count ? first : 0;
    columns[1] = columns[0] + 1;
    if (columns[0] == first && pdx_is_frame_header(table))
        return first > 0 || check_rows(table, columns, HEADED_AS_ARC, &rows) ? PDX_LIKELY_HEADER
                                                                             : PDX_WORDS;
    pdx_span tail = table->fields.items[columns[0]];
    pdx_span head = table->fields.items[columns[1]];
    pdx_span third = pdx_table_field(table, 2);
    if (is_number(tail) || is_number(head) || head.size == 0)
        return PDX_WORDS;
    unsigned signs = ALL_NUMBERS;
    bool sounds_so = (pdx_sounds_like_heading(tail) && pdx_sounds_like_heading(head)) ||
                     pdx_span_is_any(tail, "from source") || pdx_span_is_any(head, "to target");
    signs |= sounds_so ? NO_HEADINGS : 0;
    signs |= columns[0] == 0 && third.size > 0 && pdx_is_letter(third.data[0]) &&
                     !pdx_span_is_any(third, "na n/a nan inf none null")
                 ? ALL_WEIGHTED
                 : 0;
    signs = check_rows(table, columns, signs, &rows);
    return signs && rows >= (sounds_so && (signs & NO_HEADINGS) ? 2 : ENOUGH_ROWS)
               ? PDX_LIKELY_HEADER
               : PDX_WORDS;
}

static bool has_digit(pdx_span name) {
    return pdx_span_mentions(name, "0 1 2 3 4 5 6 7 8 9");
}

/* Words that pass for no header may still be one, if no other arc touches them. */
static void note_lone_arc(const digraph_reader *reader, const char *row) {
    const pdx_u64s *arcs = &reader->graph->arcs;
    const pdx_names *names = &reader->into->vertices;
    if (arcs->count < 2)
        return;
    const uint32_t ends[] = {pdx_arc_tail(arcs->items[0]), pdx_arc_head(arcs->items[0])};
    /* Where no two arcs touch, the first must differ in another way. */
    bool is_odd = 2 * arcs->count > reader->graph->vertices ||
                  has_digit(pdx_names_at(names, pdx_arc_tail(arcs->items[1])));
    for (size_t end = 0; end < 2; end++) {
        if (has_digit(pdx_names_at(names, ends[end])))
            return;
        is_odd |= pdx_sounds_like_heading(pdx_names_at(names, ends[end]));
        for (size_t i = 1; i < arcs->count; i++)
            if (pdx_arc_tail(arcs->items[i]) == ends[end] ||
                pdx_arc_head(arcs->items[i]) == ends[end])
                return;
    }
    if (is_odd)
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
    if (!list->noted_columns && table->separator != '|' && third.size > 0 && third.data[0] != '{' &&
        (!is_number(third) || table->fields.count > 4)) {
        list->noted_columns = true;
        pdx_document_note(reader->document, table->row,
                          "an arc is the first two columns, and the others are passed over; "
                          "--format adjlist or sif reads them as heads");
    }
    if (!list->noted_blanks && table->fields.count == 1 &&
        pdx_span_has(table->fields.items[0], ' ')) {
        list->noted_blanks = true;
        pdx_document_note(reader->document, table->row,
                          "'%s' is one vertex, as blanks do not split this file's columns",
                          PDX_SHOW(table->fields.items[0]));
    }
}

/* R and pandas write a gap in a column of heads so, and pandas then the 7 of that column as 7.0. */
static void note_gaps(digraph_reader *reader, edge_list *list, pdx_span tail, pdx_span head) {
    if (head.size < 2 || list->noted_point ||
        !(head.size == 2 ? head.data[0] == 'N' && head.data[1] == 'A'
                         : head.data[head.size - 2] == '.' && head.data[head.size - 1] == '0' &&
                               pdx_parse_number(tail, &(uint64_t){0})))
        return;
    list->noted_point = true;
    pdx_document_note(reader->document, list->table.row, "'%s' is a name like any other; %s",
                      PDX_SHOW(head),
                      head.size == 2 ? "leave the cell empty where there is no arc"
                                     : "save the column as whole numbers if it is one");
}

static bool take_edge(digraph_reader *reader, edge_list *list) {
    const pdx_table *table = &list->table;
    pdx_span tail = pdx_table_field(table, list->columns[0]);
    pdx_span head = pdx_table_field(table, list->columns[1]);
    uint32_t vertex;
    if (!graph_add_tail(reader, table, list->columns[0], &vertex))
        return false;
    note_oddities(reader, list);
    note_gaps(reader, list, tail, head);
    list->names += head.size > 0 ? 2 : 1;
    if (list->names == 1)
        list->lone_first = vertex;
    return head.size == 0 || graph_add_head(reader, vertex, head);
}

/* R quotes its row names, and no other numbers. */
static bool quotes_only_first(pdx_table *table) {
    const char *start = table->next;
    bool is_so = pdx_table_peek(table) == PDX_READ_ONE && table->row[0] == '"' &&
                 table->fields.count > 1 && table->unquoted.size == 0 &&
                 table->fields.items[1].data[-1] != '"';
    table->next = start;
    return is_so;
}

/* A first column that numbers the rows, before two of another kind, is a data frame's index. */
static void pass_index(digraph_reader *reader, edge_list *list) {
    pdx_survey rows;
    pdx_survey_rows(&list->table, PDX_SURVEY_ROWS, &rows);
    const pdx_column *columns = rows.columns;
    bool are_linked = pdx_columns_share(&rows, 1, 2);
    if (!pdx_holds_wholes(&columns[0]) || columns[0].distinct < pdx_max(rows.rows, 2) ||
        !pdx_are_alike(&columns[1], &columns[2]) || !(columns[0].counts_rows || are_linked))
        return;
    bool is_path = !columns[1].falls && columns[1].least == columns[0].least + 1;
    if (pdx_holds_words(&columns[1]) || quotes_only_first(&list->table)) {
        list->columns[0] = 1;
        list->columns[1] = 2;
        pdx_document_note(reader->document, NULL,
                          "the first column numbers the rows, so an arc is the next two; a header "
                          "with from and to names others");
    } else if (columns[0].counts_rows && are_linked && !is_path) {
        pdx_document_note(reader->document, NULL,
                          "an arc is the first two columns, though the first counts the rows; a "
                          "header with from and to names others");
    }
}

/* Whether `arcs` rows follow, none with a vertex above `vertices`. It reads on. */
static bool fits_counts(pdx_table *table, uint64_t vertices, uint64_t arcs, bool *goes_on) {
    uint64_t rows = 0;
    for (uint64_t tail, head; pdx_table_peek(table) == PDX_READ_ONE; rows++) {
        if (rows == arcs || !pdx_parse_number(table->fields.items[0], &tail) ||
            !pdx_parse_number(pdx_table_field(table, 1), &head) || pdx_max(tail, head) > vertices)
            return false;
        *goes_on |= rows == 0 && vertices == arcs + 1 && tail >= arcs;
    }
    return rows == arcs && rows > 1;
}

/* Benchmarks put the numbers of vertices and of arcs above the arcs. A path may start so too. */
static void pass_counts(digraph_reader *reader, pdx_table *table) {
    const char *start = table->next;
    uint64_t counts[2];
    bool goes_on = false;
    if (pdx_table_peek(table) == PDX_READ_ONE && table->fields.count == 2 &&
        pdx_parse_number(table->fields.items[0], &counts[0]) &&
        pdx_parse_number(table->fields.items[1], &counts[1]) && counts[0] != counts[1]) {
        const char *row = table->row;
        const char *next = table->next;
        if (fits_counts(table, counts[0], counts[1], &goes_on)) {
            bool is_arc = goes_on || table->separator != ' ';
            pdx_document_note(reader->document, row, "%s",
                              is_arc ? "this line is read as an arc; if it counts the vertices and "
                                       "the arcs, start it with #"
                                     : "this line is taken to count the vertices and the arcs; "
                                       "--format edges reads it as an arc");
            start = is_arc ? start : next;
        }
    }
    table->next = start;
}

static void note_unheaded_column(digraph_reader *reader, pdx_table *table) {
    const char *header = table->row;
    pdx_survey rows;
    pdx_survey_rows(table, PDX_SURVEY_ROWS, &rows);
    if (rows.columns[0].distinct == rows.rows && pdx_are_alike(&rows.columns[1], &rows.columns[2]))
        pdx_document_note(reader->document, header,
                          "the third column has no heading, and is passed over; if the first "
                          "holds row names, give it a heading");
}

static bool find_columns(digraph_reader *reader, edge_list *list) {
    size_t columns[2];
    bool has_header = pdx_table_pass_header(&list->table, judge_header, columns);
    if (has_header)
        memcpy(list->columns, columns, sizeof columns);
    size_t headings = has_header ? list->table.fields.count : 0;
    if (!has_header || (columns[0] == 0 && !pdx_find_arc_columns(&list->table, columns)))
        pass_index(reader, list);
    else if (headings == 2)
        note_unheaded_column(reader, &list->table);
    if (!has_header && reader->options->format.size == 0)
        pass_counts(reader, &list->table);
    list->noted_columns = has_header || list->columns[0] > 0;
    return has_header;
}

static void note_ranking(const digraph_reader *reader, const edge_list *list) {
    size_t arcs = reader->graph->arcs.count;
    if (reader->sample->ranking == MAYBE_RANKING)
        pdx_document_note(reader->document, NULL,
                          "this is read as an edge list; if its numbers rank its names, give "
                          "--format ranking");
    else if (list->names > 1 &&
             (arcs == 0 || (list->table.separator == ' ' &&
                            list->names == reader->graph->vertices && list->names > 2)))
        pdx_document_note(
            reader->document, NULL,
            "this is read as an edge list, of %zu arcs; if each line is one name that "
            "reaches the next, give --format ranking",
            arcs);
}

bool read_edge_list(digraph_reader *reader) {
    edge_list list = {.columns = {0, 1}, .lone_first = PDX_NONE};
    /* The choice of a comma or a semicolon may need a note, so it is made again. */
    char separator = reader->sample->separator;
    pdx_table_open(&list.table, reader->document,
                   (char)(pdx_is_blank(separator) ? separator : reader->options->separator));
    bool has_header = find_columns(reader, &list);
    pdx_read read;
    while ((read = pdx_table_next(&list.table, reader->error)) == PDX_READ_ONE &&
           take_edge(reader, &list))
        continue;
    if (read == PDX_READ_END && !has_header && list.lone_first != PDX_NONE)
        note_lone_vertex(reader, list.table.first_row, list.lone_first);
    else if (read == PDX_READ_END && !has_header)
        note_lone_arc(reader, list.table.first_row);
    if (read == PDX_READ_END && reader->options->format.size == 0)
        note_ranking(reader, &list);
    pdx_table_close(&list.table);
    return read == PDX_READ_END;
}

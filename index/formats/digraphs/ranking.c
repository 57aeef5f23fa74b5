/* Rankings, of one name a row. Other columns, such as a rank or a score, are passed over. */
#include "index/formats/digraphs/reader.h"
#include "index/formats/tables/document_rows.h"

#define NAME_HEADINGS "name item"
#define ORDER_HEADINGS "rank position place score"

bool has_one_column(const digraph_reader *reader) {
    pdx_document quiet = *reader->document;
    quiet.progress = NULL;
    pdx_table table;
    pdx_read read;
    pdx_table_open(&table, &quiet, reader->options->separator);
    while ((read = pdx_table_peek(&table)) == PDX_READ_ONE && table.fields.count == 1)
        continue;
    pdx_table_close(&table);
    reader->document->lacked_memory = quiet.lacked_memory;
    return read == PDX_READ_END;
}

static bool is_number(pdx_span field) {
    return pdx_parse_real(field, &(double){0});
}

/* Sure only if it heads both the names and their order. `context` gets the column of the names. */
static pdx_row_kind judge_header(pdx_table *table, void *context) {
    size_t *column = context;
    *column = pdx_column_headed(table, NAME_HEADINGS);
    if (*column == SIZE_MAX || pdx_span_is_any(table->fields.items[0], "id"))
        *column = pdx_column_headed(table, "id vertex node");
    if (table->fields.count < 2 || is_number(table->fields.items[0]) ||
        is_number(table->fields.items[1]))
        return PDX_WORDS;
    if (*column != SIZE_MAX && pdx_column_headed(table, ORDER_HEADINGS) != SIZE_MAX)
        return PDX_SURE_HEADER;
    if (table->row <= table->first_row &&
        pdx_span_is_any(table->fields.items[0], NAME_HEADINGS " id rank position"))
        return PDX_SURE_HEADER;
    /* Words above a column of numbers. */
    const char *row = table->row;
    size_t last = table->fields.count - 1;
    bool has_word = pdx_is_letter(table->fields.items[last].data[0]) &&
                    !pdx_span_is_any(table->fields.items[last], "na n/a nan inf none null");
    size_t rows = 0;
    while (has_word && rows < PDX_MOST_HEADINGS && pdx_table_peek(table) == PDX_READ_ONE &&
           (has_word = is_number(pdx_table_field(table, last))))
        rows++;
    return has_word && rows > 1 && row <= table->first_row ? PDX_LIKELY_HEADER : PDX_WORDS;
}

static pdx_row_kind judge_plain_header(pdx_table *table, void *context) {
    (void)context;
    size_t known = 0;
    for (size_t c = 0; c < table->fields.count; c++)
        known += pdx_span_is_any(table->fields.items[c], NAME_HEADINGS " " ORDER_HEADINGS);
    return known == table->fields.count && pdx_column_headed(table, NAME_HEADINGS) != SIZE_MAX &&
                   pdx_column_headed(table, ORDER_HEADINGS) != SIZE_MAX
               ? PDX_SURE_HEADER
               : PDX_WORDS;
}

static bool are_rows_split(pdx_table *table) {
    enum { SAMPLE = 100 };
    size_t rows = 0;
    for (; rows < SAMPLE && pdx_table_peek(table) == PDX_READ_ONE; rows++)
        if (table->fields.count < 2)
            return false;
    return rows > 1;
}

/*
 * The first of the separators at which a header passes the test or, if `is_table`, at which all
 * rows split; or 0.
 */
static char find_separator(const digraph_reader *reader, const char *separators,
                           pdx_header_test *test, bool is_table) {
    pdx_document quiet = *reader->document;
    quiet.progress = NULL;
    char found = 0;
    for (; *separators && !found; separators++) {
        pdx_table table;
        pdx_table_open(&table, &quiet, *separators);
        if (pdx_table_pass_header(&table, test, &(size_t){0}) ||
            (is_table && are_rows_split(&table)))
            found = *separators;
        pdx_table_close(&table);
    }
    reader->document->lacked_memory = quiet.lacked_memory;
    return found;
}

/* In an edge list, those words may be vertices. */
static pdx_row_kind judge_unique_header(pdx_table *table, void *context) {
    return judge_plain_header(table, context) == PDX_SURE_HEADER && pdx_row_is_unique(table)
               ? PDX_SURE_HEADER
               : PDX_WORDS;
}

bool is_headed_as_ranking(const digraph_reader *reader) {
    return find_separator(reader, "\t;,", judge_unique_header, false) != 0;
}

/* Outside a .csv, a name may hold blanks and commas unless a header shows that they separate. */
static char choose_separator(const digraph_reader *reader) {
    bool is_csv = pdx_document_is_named(reader->document, "csv");
    char found = reader->options->separator;
    if (!found)
        found = find_separator(reader, "\t;,", is_csv ? judge_header : judge_plain_header, is_csv);
    return (char)(found ? found : is_csv ? ',' : '\t');
}

/* Whether the header lets the first column count the rows, and the second name them. */
static bool may_be_numbered(const pdx_table *table) {
    size_t named = pdx_column_headed(table, NAME_HEADINGS);
    return pdx_span_is_any(table->fields.items[0], "id rank position") &&
           (named == SIZE_MAX || named == 1 || pdx_span_is_any(table->fields.items[1], "id"));
}

/* Without a heading, the names are in the first column, unless that is the ranks from 0 or 1. */
static size_t find_names(pdx_table *table) {
    size_t column;
    bool has_header = pdx_table_pass_header(table, judge_header, &column);
    if (!has_header || column == SIZE_MAX)
        column = 0;
    else if (!may_be_numbered(table))
        return column;
    const char *start = table->next;
    bool has_row = pdx_table_peek(table) == PDX_READ_ONE;
    table->next = start;
    if (has_row && !has_header && table->fields.count == 1 &&
        pdx_span_is_any(table->fields.items[0], NAME_HEADINGS " id vertex node ranking"))
        pdx_document_note(table->document, table->row,
                          "'%s' is the first of the ranking; if it is a header, start it with #",
                          PDX_SHOW(table->fields.items[0]));
    bool has_ranks = has_row && table->fields.count > 1 &&
                     pdx_span_is_any(table->fields.items[0], "0 1 1. 1.0") &&
                     !is_number(table->fields.items[1]);
    return has_ranks ? 1 : column;
}

static bool take_rank(digraph_reader *reader, const pdx_table *table, size_t column,
                      uint32_t *last) {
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

bool read_ranking(digraph_reader *reader) {
    pdx_table table;
    pdx_table_open(&table, reader->document, choose_separator(reader));
    size_t column = find_names(&table);
    pdx_read read;
    for (uint32_t last = PDX_NONE; (read = pdx_table_next(&table, reader->error)) == PDX_READ_ONE &&
                                   take_rank(reader, &table, column, &last);)
        continue;
    pdx_table_close(&table);
    return read == PDX_READ_END;
}

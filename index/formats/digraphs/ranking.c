/*
 * Rankings, of one name a row. A column of ranks or scores orders the rows, and without one they
 * are in order already. Each name reaches the next, and names that tie reach each other.
 */
#include "index/base/radix_sort.h"
#include "index/formats/digraphs/ranking_columns.h"
#include "index/formats/digraphs/reader.h"
#include "index/formats/tables/scores.h"

/* The key of a row without a value, which sorts after that of any number. */
#define NO_KEY UINT64_MAX

typedef struct ranking {
    digraph_reader *reader;
    pdx_table table;
    ranking_columns columns;
    char point; /* of the key's numbers */
    pdx_u32s vertices;
    pdx_u64s keys;     /* which sort as their numbers do */
    bool rises, falls; /* somewhere, from one number to the next */
    uint64_t last_key;
    size_t gaps;
} ranking;

/* Outside a .csv, a name may hold blanks and commas unless the columns show that they separate. */
static char choose_separator(const digraph_reader *reader) {
    const pdx_digraph_file_options *options = reader->options;
    bool is_csv = pdx_document_is_named(reader->document, "csv");
    bool has_columns = options->rank_by.size > 0 || options->vertex_names.size > 0;
    for (const char *each = "\t;, "; *each; each++) {
        bool is_split;
        if (weigh_as_ranking(reader->document, *each, &is_split) >
                (*each == ' ' ? MAYBE_RANKING : NO_RANKING) ||
            (is_split && (*each == '\t' || has_columns || (is_csv && *each != ' '))))
            return *each;
    }
    return is_csv ? ',' : '\t';
}

static uint64_t key_of(double value) {
    uint64_t bits;
    value += 0.0; /* so that -0 ties with 0 */
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

static bool take_key(ranking *self) {
    pdx_span cell = pdx_table_field(&self->table, self->columns.key);
    double value;
    /* A tied rank, as in "T3". */
    bool is_tied = self->columns.measure.is_rank && pdx_span_starts_with(cell, "T");
    if (!pdx_parse_score(pdx_span_skip(cell, is_tied), self->point, &value)) {
        self->gaps++;
        return (pdx_is_missing(cell) ||
                graph_fail(self->reader, self->table.row,
                           "%s orders the ranking, and '%s' is no number%s; --rank-by takes "
                           "another column, and --rank-order rows none",
                           self->columns.key_title.text, PDX_SHOW(cell),
                           pdx_is_score(cell) ? " with the decimal mark of the others" : "")) &&
               pdx_push(&self->keys, NO_KEY, self->reader->error);
    }
    uint64_t key = key_of(value);
    self->rises |= self->keys.count > self->gaps && key > self->last_key;
    self->falls |= self->keys.count > self->gaps && key < self->last_key;
    self->last_key = key;
    return pdx_push(&self->keys, key, self->reader->error);
}

static bool take_row(ranking *self) {
    digraph_reader *reader = self->reader;
    const pdx_table *table = &self->table;
    size_t before = reader->graph->vertices;
    pdx_span name = pdx_table_field(table, self->columns.names);
    uint32_t vertex;
    if (name.size == 0)
        return graph_fail(reader, table->row, "the row has no name");
    if (self->columns.is_numbered_list && table->fields.count > 2 && table->unquoted.size == 0)
        name = pdx_span_trim(pdx_span_between(name.data, strchrnul(name.data, '\n')));
    else if (table->separator == ' ' && self->columns.key != SIZE_MAX &&
             table->width > self->columns.rows.narrowest)
        return graph_fail(reader, table->row,
                          "the row has more fields than another; put a name that holds blanks in "
                          "double quotes");
    if (!graph_add_vertex(reader, name, &vertex))
        return false;
    if (reader->graph->vertices == before)
        return graph_fail(reader, table->row, "'%s' comes twice in this ranking", PDX_SHOW(name));
    return pdx_push(&self->vertices, vertex, reader->error) &&
           (self->columns.key == SIZE_MAX || take_key(self));
}

/* Rows that are sorted keep their order, unless the heading or the format says which way it goes.
 */
static bool choose_ascending(const ranking *self) {
    const pdx_digraph_file_options *options = self->reader->options;
    pdx_document *document = self->reader->document;
    pdx_measure measure = self->columns.measure;
    if (options->rank_order != PDX_ORDER_RECOGNISED)
        return options->rank_order == PDX_ORDER_ASCENDING;
    /* GSEA sorts its rankings by their scores, from the highest. */
    if (measure.priority == 0 && pdx_document_is_named(document, "rnk"))
        measure = (pdx_measure){.is_certain = true};
    bool is_sorted = !(self->rises && self->falls);
    bool is_as_usual = !(measure.ascends ? self->falls : self->rises);
    bool ascends = is_sorted && !is_as_usual && !measure.is_certain ? self->rises : measure.ascends;
    if (!is_as_usual && !(measure.is_rank && measure.is_certain))
        pdx_document_note(document, NULL,
                          "the ranking goes by %s, from the %s%s; --rank-order %s turns it round, "
                          "and --rank-by takes another column",
                          self->columns.key_title.text, ascends ? "lowest" : "highest",
                          is_sorted && ascends == self->rises ? ", as the rows do" : "",
                          ascends ? "descending" : "ascending");
    return ascends;
}

static bool sort_rows(ranking *self) {
    bool ascends = choose_ascending(self);
    for (size_t i = 0; !ascends && i < self->keys.count; i++)
        self->keys.items[i] = self->keys.items[i] == NO_KEY ? NO_KEY : ~self->keys.items[i];
    if (self->gaps > 0)
        pdx_document_note(self->reader->document, NULL,
                          "the rows without a number in %s (%zu) come last; remove them to leave "
                          "them out",
                          self->columns.key_title.text, self->gaps);
    return (self->gaps == 0 && !(ascends ? self->falls : self->rises)) ||
           pdx_sort_pairs(self->keys.items, self->vertices.items, self->keys.count,
                          self->reader->error);
}

/* An arc from the last of each tie back to its first closes a cycle. */
static bool add_arcs(ranking *self) {
    digraph_reader *reader = self->reader;
    const uint32_t *vertices = self->vertices.items;
    size_t count = self->vertices.count;
    bool has_ties = self->keys.count > 0 && reader->options->ties != PDX_TIES_BY_ROW;
    size_t tied = 0;
    for (size_t i = 1, first = 0; i <= count; i++) {
        if (i < count && !graph_add_arc(reader, vertices[i - 1], vertices[i]))
            return false;
        if (has_ties && i < count && self->keys.items[i] == self->keys.items[first])
            continue;
        if (i - first > 1 && !graph_add_arc(reader, vertices[i - 1], vertices[first]))
            return false;
        tied += i - first > 1 ? i - first : 0;
        first = i;
    }
    if (tied > 0 && reader->options->ties == PDX_TIES_AS_USUAL)
        pdx_document_note(reader->document, NULL,
                          "%zu names tie with others in %s, and those that tie reach each other; "
                          "--ties rows keeps them in the order of their rows",
                          tied, self->columns.key_title.text);
    return true;
}

/* "1,234" is a fraction where semicolons separate, unless another number shows which it is. */
static void choose_point(ranking *self) {
    const pdx_column *key = pdx_surveyed(&self->columns.rows, self->columns.key);
    bool is_unclear = key->has_comma && !key->needs_points[0] && !key->needs_points[1];
    bool has_comma =
        is_unclear ? self->table.separator == ';' : key->needs_points[1] && !key->needs_points[0];
    self->point = has_comma ? ',' : '.';
    if (is_unclear)
        pdx_document_note(self->reader->document, NULL,
                          "a comma in %s is taken %s; write the numbers without one if it is not",
                          self->columns.key_title.text,
                          has_comma ? "as the decimal mark" : "to group thousands");
}

static void note_first_name(ranking *self) {
    pdx_table *table = &self->table;
    const char *start = table->next;
    if (!self->columns.has_header && pdx_table_peek(table) == PDX_READ_ONE &&
        table->fields.count == 1 &&
        (pdx_span_is_any(table->fields.items[0], "name item id vertex node ranking gene symbol") ||
         (pdx_span_is_any(table->fields.items[0], "x V1") && table->row[0] == '"') ||
         (pdx_span_is(table->fields.items[0], "0") && self->columns.rows.columns[0].numbers == 1)))
        pdx_document_note(table->document, table->row,
                          "'%s' is the first of the ranking; if it is a header, start it with #",
                          PDX_SHOW(table->fields.items[0]));
    table->next = start;
}

static void settle_columns(ranking *self) {
    const pdx_digraph_file_options *options = self->reader->options;
    pdx_document *document = self->reader->document;
    ranking_columns *columns = &self->columns;
    if (self->reader->is_guessed && columns->evidence == LIKELY_RANKING)
        pdx_document_note(document, NULL,
                          "this is read as a ranking of the names in column %zu; --format edges "
                          "reads it as arcs, and --vertex-names takes another column",
                          columns->names + 1);
    else if (columns->guessed_names)
        pdx_document_note(document, NULL,
                          "the names are taken from column %zu; --vertex-names takes another",
                          columns->names + 1);
    if (!self->reader->is_guessed && !columns->has_header && !options->separator &&
        self->table.separator != '\t' && columns->rows.widest > 1 &&
        !pdx_document_is_named(document, "csv rnk"))
        pdx_document_note(
            document, NULL,
            "each line is split into a name and numbers; --separator tab keeps it whole");
    if (columns->has_several_keys && options->rank_order != PDX_ORDER_OF_ROWS)
        pdx_document_note(document, NULL,
                          "the rows are taken in their order, as nothing tells which column ranks "
                          "them; --rank-by names it");
    if (columns->has_several_keys || options->rank_order == PDX_ORDER_OF_ROWS)
        columns->key = SIZE_MAX;
    if (columns->key != SIZE_MAX)
        choose_point(self);
    note_first_name(self);
}

static bool take_rows(ranking *self) {
    digraph_reader *reader = self->reader;
    pdx_rank_order order = reader->options->rank_order;
    if (!find_ranking_columns(&self->table, reader->options, &self->columns, reader->error))
        return false;
    settle_columns(self);
    if (self->columns.key == SIZE_MAX && order != PDX_ORDER_RECOGNISED &&
        order != PDX_ORDER_OF_ROWS)
        return pdx_fail(reader->error, PDX_BAD_INPUT,
                        "%s: --rank-order needs a column of ranks or scores; --rank-by names it",
                        reader->document->name);
    pdx_read read;
    while ((read = pdx_table_next(&self->table, reader->error)) == PDX_READ_ONE && take_row(self))
        continue;
    return read == PDX_READ_END;
}

bool read_ranking(digraph_reader *reader) {
    ranking self = {.reader = reader};
    pdx_document *document = reader->document;
    const pdx_progress *progress = document->progress;
    char separator = reader->options->separator;
    document->progress = NULL;
    if (!separator && reader->sample->ranking > NO_RANKING)
        separator = reader->sample->separator;
    else if (!separator)
        separator = choose_separator(reader);
    document->progress = progress;
    pdx_table_open(&self.table, document, separator);
    bool ok = take_rows(&self) && (self.keys.count == 0 || sort_rows(&self)) && add_arcs(&self);
    pdx_table_close(&self.table);
    pdx_free(self.vertices.items);
    pdx_free(self.keys.items);
    return ok;
}

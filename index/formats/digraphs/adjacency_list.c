/*
 * Lists whose rows have a vertex and then all its heads: plain adjacency lists, as NetworkX writes
 * them or as "a: b, c"; and Cytoscape's SIF, which has a relation before the heads.
 */
#include "index/formats/digraphs/reader.h"
#include "index/formats/tables/column_headings.h"

/* Those of Cytoscape's manual, of Pathway Commons and of signalling networks. */
#define RELATIONS                                                                                  \
    "pp pd pr rc cr gl pm mp ppi activates inhibits activation inhibition binds regulates "        \
    "represses interacts interacts_with interacts-with in-complex-with neighbor-of reacts-with "   \
    "controls-state-change-of controls-expression-of controls-phosphorylation-of "                 \
    "catalysis-precedes is_a part_of depends_on -> --> -|"

static bool add_heads(digraph_reader *reader, const pdx_table *table, size_t first, uint32_t tail) {
    for (size_t c = first; c < table->fields.count; c++)
        if (table->fields.items[c].size > 0 &&
            !graph_add_head(reader, tail, table->fields.items[c]))
            return false;
    return true;
}

/* The tail of "a: b" or "a : b", or an empty text. It leaves the heads in `line`. */
static pdx_span cut_colon(pdx_span *line) {
    for (size_t at = 1; at < line->size; at++)
        if (line->data[at] == ':' && (at + 1 == line->size || pdx_is_blank(line->data[at + 1]))) {
            pdx_span tail = pdx_span_trim((pdx_span){line->data, at});
            *line = pdx_span_trim(pdx_span_skip(*line, at + 1));
            return tail;
        }
    return pdx_span_of("");
}

static bool has_colons(const digraph_reader *reader) {
    pdx_span rest = pdx_document_text(reader->document);
    size_t lines = 0;
    for (pdx_span line; lines < PDX_SURVEY_ROWS && graph_next_line(&rest, &line); lines++) {
        pdx_span tail = cut_colon(&line);
        if (tail.size == 0 || pdx_span_mentions(tail, "\t , ;") || pdx_span_has(tail, ' ') ||
            cut_colon(&line).size > 0)
            return false;
    }
    return lines > 0;
}

static bool take_colon_line(digraph_reader *reader, pdx_span line) {
    uint32_t tail;
    pdx_span name = cut_colon(&line);
    if (name.size == 0)
        return graph_fail(reader, line.data,
                          "expected a vertex and a colon, as in the lines above");
    if (!graph_add_vertex(reader, name, &tail))
        return false;
    if (pdx_span_starts_with(line, "[") && pdx_span_ends_with(line, "]"))
        line = (pdx_span){line.data + 1, line.size - 2};
    for (bool has_commas = pdx_span_has(line, ','); line.size > 0;) {
        name = has_commas ? pdx_span_trim(pdx_span_cut(&line, ',')) : pdx_span_word(&line);
        if (pdx_span_is(name, "#"))
            break;
        if (name.size > 0 && !graph_add_head(reader, tail, name))
            return false;
    }
    return true;
}

static bool take_adjacency_row(digraph_reader *reader, const pdx_table *table) {
    uint32_t tail;
    return graph_add_tail(reader, table, 0, &tail) && add_heads(reader, table, 1, tail);
}

static bool read_rows(digraph_reader *reader, char separator,
                      bool (*take)(digraph_reader *, const pdx_table *)) {
    pdx_table table;
    pdx_read read;
    pdx_table_open(&table, reader->document, separator);
    while ((read = pdx_table_next(&table, reader->error)) == PDX_READ_ONE && take(reader, &table))
        continue;
    pdx_table_close(&table);
    return read == PDX_READ_END;
}

bool read_adjacency_list(digraph_reader *reader) {
    if (!has_colons(reader))
        return read_rows(reader, reader->options->separator, take_adjacency_row);
    pdx_span rest = pdx_document_text(reader->document);
    for (pdx_span line; graph_next_line(&rest, &line);)
        if (!take_colon_line(reader, line))
            return false;
    return true;
}

/* NetworkX writes the command, the time and the graph's name above the rows. */
bool is_adjacency_list(const digraph_reader *reader) {
    pdx_span rest = pdx_document_text(reader->document);
    return pdx_span_starts_with(pdx_span_cut(&rest, '\n'), "#") &&
           pdx_span_starts_with(rest, "# GMT ");
}

/* Each vertex has one row, rows differ in length, and all their cells are like vertices. */
bool resembles_adjacency_list(const digraph_reader *reader) {
    const pdx_survey *rows = &reader->sample->rows;
    const pdx_column *columns = rows->columns;
    if (has_colons(reader))
        return true;
    if (reader->sample->has_header || rows->counts >> 3 == 0 || columns[0].distinct < rows->rows ||
        !pdx_columns_share(rows, 0, 1))
        return false;
    bool names_vertices = false;
    for (size_t c = 1; c < PDX_SURVEY_COLUMNS && columns[c].distinct > 0; c++) {
        if (!pdx_are_alike(&columns[0], &columns[c]))
            return false;
        names_vertices |= c > 1 && pdx_columns_share(rows, c, 0);
    }
    bool has_lengths = __builtin_popcountll(rows->counts >> 2) > 1;
    if (!pdx_holds_words(&columns[0]))
        return has_lengths && names_vertices;
    if (names_vertices)
        return __builtin_popcountll(rows->counts) > 1;
    return has_lengths && reader->sample->separator == ' ' && rows->first_row_recurs &&
           columns[2].distinct == columns[2].words && !reader->sample->has_dictionaries;
}

static bool take_sif_row(digraph_reader *reader, const pdx_table *table) {
    uint32_t tail;
    size_t ends[2];
    if (table->row <= table->first_row && pdx_find_arc_columns(table, ends) && ends[1] == 2) {
        pdx_document_note(reader->document, table->row, "this line is taken as a header");
        return true;
    }
    if (table->fields.count == 2)
        return graph_fail(reader, table->row,
                          "a line of SIF has a source, a relation and targets, and this has two "
                          "fields; --format edges reads it as an arc");
    if (!graph_add_tail(reader, table, 0, &tail))
        return false;
    if (table->fields.count == 1 || reader->options->relations.size == 0)
        return add_heads(reader, table, 2, tail);
    if (!pdx_names_add(&reader->relations, table->fields.items[1], &(uint32_t){0}, reader->error))
        return false;
    size_t arcs = reader->graph->arcs.count;
    bool ok = add_heads(reader, table, 2, tail);
    if (!graph_lists(reader->options->relations, table->fields.items[1]))
        reader->graph->arcs.count = arcs;
    return ok;
}

bool read_sif(digraph_reader *reader) {
    return read_rows(reader, reader->options->separator, take_sif_row) &&
           graph_check_relations(reader, "line");
}

static bool has_known_relations(const digraph_reader *reader) {
    pdx_table table;
    size_t rows = 0;
    bool are_known = true;
    pdx_table_open(&table, reader->document, reader->sample->separator);
    while (are_known && rows++ < PDX_SURVEY_ROWS && pdx_table_peek(&table) == PDX_READ_ONE)
        are_known = table.fields.count == 1 || pdx_span_is_any(table.fields.items[1], RELATIONS);
    pdx_table_close(&table);
    return are_known;
}

/* The second column has a few words that are no vertices, and the third has vertices. */
bool resembles_sif(const digraph_reader *reader) {
    const pdx_survey *rows = &reader->sample->rows;
    const pdx_column *columns = rows->columns;
    if (reader->sample->has_header || (rows->counts & 1 << 2) || rows->counts >> 3 == 0 ||
        columns[1].shares != 0 || pdx_holds_words(&columns[0]) != pdx_holds_words(&columns[2]))
        return false;
    return has_known_relations(reader) ||
           (pdx_holds_words(&columns[0]) && pdx_columns_share(rows, 0, 2) &&
            (columns[1].distinct < columns[1].words + columns[1].numbers ||
             pdx_holds_numbers(&columns[1])));
}

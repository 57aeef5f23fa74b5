/* Where a table has its glycans, and what names them. */
#include "index/formats/node_labelled/glycan_columns.h"

#include "index/formats/node_labelled/glycoct.h"
#include "index/formats/node_labelled/iupac_words.h"
#include "index/formats/tables/column_headings.h"
#include "index/formats/tables/data_frames.h"
#include "index/formats/tables/scores.h"
#include "index/formats/tables/survey.h"

typedef bool glycan_test(pdx_span cell);

/* A root's row in a table of parents has a gap or a digit, and such a table's header a parent. */
bool is_glycan_header_alone(pdx_span text) {
    pdx_span line = pdx_span_cut(&text, '\n');
    return *pdx_skip_space(line.data + line.size) == 0 &&
           pdx_span_mentions(line, "glycan iupac glycoct") &&
           !pdx_span_mentions(line, "parent ( \t\t ,, ;; 0 1 2 3 4 5 6 7 8 9");
}

/* Whether the first field ends inside a modifier like "(3S,6S)". */
static bool cuts_modifier(pdx_span first, pdx_span second) {
    const char *end = first.data + first.size;
    while (first.size > 1 && !pdx_is_one_of(first.data[first.size - 1], "(["))
        first.size--;
    const char *open = first.data + first.size - 1;
    return end + 1 == second.data &&
           open + modifier_size(pdx_span_between(open, second.data + second.size)) > end;
}

/* A separator may be part of a glycan, as in "2,5-Anhydro-Man", "Neu5,9Ac2" and "Gal(b1-4) Glc". */
static bool is_split(const pdx_table *table) {
    if (table->fields.count < 2)
        return false;
    pdx_span first = table->fields.items[0];
    pdx_span second = table->fields.items[1];
    if (first.size == 0 || second.size < 2)
        return true;
    char last = first.data[first.size - 1];
    if (table->separator == ' ')
        return second.data[0] != '(' &&
               !(holds_linkage(first) && (pdx_is_one_of(last, ")]") || second.data[0] == '['));
    if (cuts_modifier(first, second))
        return false;
    bool goes_on = pdx_is_digit(last) && pdx_is_digit(second.data[0]) &&
                   first.data + first.size + 1 == second.data;
    return table->separator != ',' || !goes_on ||
           !(second.data[1] == '-' ||
             (pdx_span_mentions(first, COMMON_SUGARS) && !pdx_parse_real(second, &(double){0})));
}

enum { MOST_COLUMNS = 256 };

typedef struct glycan_census {
    size_t rows, split_rows, rows_with_glycans;
    size_t best; /* the column with the most glycans */
    const char *first_row_with_glycans;
} glycan_census;

static glycan_census count_glycans(pdx_table *table, glycan_test *holds_glycan) {
    size_t counts[MOST_COLUMNS] = {0};
    glycan_census census = {0};
    const char *start = table->next;
    for (; census.rows < PDX_SURVEY_ROWS && pdx_table_peek(table) != PDX_READ_END; census.rows++) {
        bool has_glycan = false;
        census.split_rows += is_split(table);
        for (size_t c = 0; c < pdx_min(table->fields.count, MOST_COLUMNS); c++) {
            bool is_glycan = holds_glycan(table->fields.items[c]);
            counts[c] += is_glycan;
            has_glycan |= is_glycan;
        }
        if (has_glycan && census.rows_with_glycans++ == 0)
            census.first_row_with_glycans = table->row;
    }
    table->next = start;
    for (size_t c = 1; c < MOST_COLUMNS; c++)
        census.best = counts[c] > counts[census.best] ? c : census.best;
    return census;
}

/* A row for each sample: one row holds all glycans, and numbers stand below them. */
static bool has_glycans_as_headings(pdx_table *table, const glycan_census *census) {
    if (census->rows_with_glycans != 1)
        return false;
    const char *start = table->next;
    bool has_numbers = false;
    pdx_table_read_again(table, census->first_row_with_glycans);
    while (!has_numbers && pdx_table_peek(table) == PDX_READ_ONE)
        for (size_t c = census->best; c < pdx_min(table->fields.count, census->best + 1); c++)
            has_numbers = pdx_is_score(table->fields.items[c]);
    table->next = has_numbers ? census->first_row_with_glycans : start;
    return has_numbers;
}

/* The column that the row heads as that of the ids, or `fallback`. */
static size_t id_column(const pdx_table *table, size_t glycan, size_t fallback) {
    size_t named = fallback;
    for (size_t c = 0; c < table->fields.count; c++) {
        pdx_span field = table->fields.items[c];
        if (c != glycan &&
            (pdx_span_is_any(field, "id accession") || pdx_span_mentions(field, "_id glytoucan")))
            return c;
        if (c != glycan && named == fallback && pdx_span_mentions(field, "name"))
            named = c;
    }
    return named;
}

static void find_termini(const node_labelled_reader *reader, const pdx_table *table,
                         glycan_columns *columns) {
    for (size_t c = 0; reader->options->is_motif && c < table->fields.count; c++)
        if (c != columns->glycan && pdx_span_mentions(table->fields.items[c], "termini"))
            columns->termini = c;
    if (columns->id == columns->termini)
        columns->id = SIZE_MAX;
    if (columns->termini != SIZE_MAX && !reader->options->termini)
        pdx_document_note(reader->document, table->row,
                          "the column '%s' says which residues must be terminal or internal; "
                          "--termini none passes over it",
                          PDX_SHOW(table->fields.items[columns->termini]));
}

/* A residue has a capital, and no blank. */
static bool is_prose(pdx_span cell) {
    bool has_capital = false;
    for (size_t i = 0; i < cell.size; i++)
        has_capital |= cell.data[i] >= 'A' && cell.data[i] <= 'Z';
    return !has_capital || pdx_span_has(cell, ' ');
}

/* As "Sample" is, beside headings that stand above numbers. */
static bool heads_numbers(pdx_table *table, const glycan_columns *columns) {
    const char *row = table->row;
    pdx_span cell = pdx_table_field(table, columns->glycan);
    pdx_span beside = pdx_table_field(table, columns->id);
    if (pdx_span_mentions(cell, COMMON_SUGARS) || find_sugar(cell) || pdx_is_missing(beside) ||
        pdx_is_score(beside))
        return false;
    bool is_above_number =
        pdx_table_peek(table) == PDX_READ_ONE && pdx_is_score(pdx_table_field(table, columns->id));
    pdx_table_read_again(table, row);
    return is_above_number;
}

static bool has_header_words(const pdx_table *table, const glycan_columns *columns) {
    return pdx_span_mentions(pdx_table_field(table, columns->glycan),
                             "glycan glycoct iupac motif seq structure") ||
           (table->fields.count > 1 &&
            pdx_span_is_any(pdx_table_field(table, columns->id), "id name"));
}

/* As a row of groups such as "Controls" does, above the headings of the samples. */
static bool stands_above_header(pdx_table *table, const glycan_columns *columns) {
    const char *row = table->row;
    bool is_above = pdx_table_peek(table) == PDX_READ_ONE &&
                    pdx_span_is_any(pdx_table_field(table, columns->glycan),
                                    "glycan glycans glycoct iupac structure");
    pdx_table_read_again(table, row);
    return is_above;
}

/* Whether the header says that the column of ids is one. */
static bool read_header(const node_labelled_reader *reader, const pdx_table *table,
                        glycan_columns *columns) {
    size_t named = id_column(table, columns->glycan, SIZE_MAX);
    columns->id = named != SIZE_MAX ? named : columns->id;
    find_termini(reader, table, columns);
    return named != SIZE_MAX || pdx_span_ends_with(pdx_table_field(table, columns->id), "ID") ||
           pdx_column_headed(table, "no no. nr number index row code key entry") == columns->id;
}

typedef enum id_heading { NO_HEADING, OTHER_HEADING, HEADED_AS_IDS } id_heading;

/* Passes over a title and a header. */
static id_heading pass_header(node_labelled_reader *reader, pdx_table *table,
                              glycan_test *holds_glycan, glycan_columns *columns) {
    for (size_t rows = 0; rows < 4; rows++) {
        pdx_read read = pdx_table_peek(table);
        if (read == PDX_READ_ONE && columns->glycan > 0 &&
            !holds_glycan(pdx_span_between(table->row, table->next)) && pdx_find_row_names(table))
            pdx_document_note(reader->document, table->row, PDX_ROW_NAMES_NOTE);
        pdx_span cell = pdx_table_field(table, columns->glycan);
        bool is_data = read != PDX_READ_ONE || pdx_span_has(cell, '[') || holds_glycan(cell);
        bool is_header = has_header_words(table, columns);
        bool is_heading = is_header || is_prose(cell) || holds_glycan == holds_glycoct;
        bool is_title = !is_data && !is_header && stands_above_header(table, columns);
        if (is_data || !(is_heading || is_title || heads_numbers(table, columns))) {
            table->next = table->row;
            break;
        }
        if (is_header)
            table->header = pdx_span_between(table->row, strchrnul(table->row, '\n'));
        else
            pdx_document_note(reader->document, table->row, "this line is taken as a heading");
        if (!is_title && cell.size > 0 && table->fields.count > 1)
            return read_header(reader, table, columns) ? HEADED_AS_IDS : OTHER_HEADING;
    }
    return NO_HEADING;
}

/* Whole numbers may be ids: before the glycans, or alone after them if they differ. */
static bool holds_measures(pdx_table *table, const glycan_columns *columns, id_heading heading) {
    pdx_survey survey;
    pdx_survey_rows(table, PDX_SURVEY_ROWS / 10, &survey);
    const pdx_column *column = pdx_surveyed(&survey, columns->id);
    const bool has_more = pdx_holds_numbers(pdx_surveyed(&survey, columns->id + 1));
    if (column->numbers <= column->words)
        return column->words == 0 && has_more;
    return column->wholes < column->numbers ||
           (columns->id > columns->glycan && !(column->counts_rows && survey.rows > 3) &&
            (heading == OTHER_HEADING || has_more || column->distinct < column->numbers));
}

static void choose_names(node_labelled_reader *reader, pdx_table *table, id_heading heading,
                         glycan_columns *columns) {
    if (columns->id == SIZE_MAX || heading == HEADED_AS_IDS ||
        !holds_measures(table, columns, heading))
        return;
    pdx_document_note(reader->document, NULL,
                      "column %zu holds measurements, so each glycan is called by its %s; to name "
                      "them by a column, head it 'id'",
                      columns->id + 1, columns->is_glycoct ? "row" : "own text");
    columns->id = columns->is_glycoct ? SIZE_MAX : columns->glycan;
}

/* The glycans are in the column that has the most, and the ids in the first other one. */
glycan_columns find_glycan_columns(node_labelled_reader *reader, pdx_table *table,
                                   bool is_glycoct) {
    glycan_columns columns = {.id = SIZE_MAX, .termini = SIZE_MAX, .is_glycoct = is_glycoct};
    if (reader->options->is_argument)
        return columns;
    glycan_test *holds_glycan = is_glycoct ? holds_glycoct : holds_iupac;
    glycan_census census = count_glycans(table, is_glycoct ? holds_glycoct : holds_linkage);
    if (census.rows_with_glycans == 0)
        census = count_glycans(table, holds_glycan);
    if (census.split_rows > 0 &&
        (2 * census.split_rows >= census.rows || is_glycoct || table->separator == '\t')) {
        columns.glycan = census.rows_with_glycans > 0 ? census.best : 1;
        columns.id = columns.glycan == 0;
        columns.are_headings = has_glycans_as_headings(table, &census);
    } else if (!is_glycoct) {
        table->separator = '\n';
    }
    if (is_glycan_header_alone(reader_text(reader))) {
        pdx_table_peek(table);
        pdx_document_note(reader->document, table->row, "there is no glycan below this header");
    } else if (!columns.are_headings &&
               (census.rows_with_glycans > 0 || holds_linkage(reader_text(reader)))) {
        choose_names(reader, table, pass_header(reader, table, holds_glycan, &columns), &columns);
    }
    return columns;
}

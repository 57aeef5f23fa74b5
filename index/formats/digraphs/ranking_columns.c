#include "index/formats/digraphs/ranking_columns.h"

#include <stdio.h>
#include <strings.h>

#include "index/formats/tables/document_rows.h"
#include "index/formats/tables/scores.h"

#define NAME_HEADINGS "name item"
#define ID_HEADINGS "id vertex node gene symbol gene_symbol"
/* Of a second column of words that only describe those of the first. */
#define DESCRIBING_HEADINGS                                                                        \
    "name symbol gene_symbol gene_name description title id chr chrom chromosome type biotype "    \
    "group category class country team note notes comment"

/* Whether a word of the row just read stands above a column of numbers. It reads on. */
static bool stands_above_numbers(pdx_table *table, size_t least_rows) {
    uint64_t words = 0;
    for (size_t c = 0; c < pdx_min(table->fields.count, PDX_SURVEY_COLUMNS); c++) {
        pdx_span cell = table->fields.items[c];
        words |= (uint64_t)(!pdx_is_missing(cell) && !pdx_is_score(cell)) << c;
    }
    pdx_survey below;
    pdx_survey_rows(table, PDX_MOST_HEADINGS, &below);
    for (size_t c = 0; c < PDX_SURVEY_COLUMNS; c++)
        if ((words >> c & 1) && pdx_holds_numbers(&below.columns[c]) &&
            below.columns[c].numbers >= least_rows)
            return true;
    return false;
}

static pdx_row_kind judge_header(pdx_table *table, void *context) {
    (void)context;
    if (table->fields.count < 2)
        return PDX_WORDS;
    if (pdx_heads_index(table))
        return PDX_SURE_HEADER;
    pdx_span first = table->fields.items[0];
    if (pdx_span_is(first, "0") && pdx_has_stock_headings(table)) {
        pdx_survey below;
        pdx_survey_rows(table, PDX_MOST_HEADINGS, &below);
        bool has_words = below.columns[0].numbers == 0 || below.columns[1].numbers == 0;
        return has_words && below.rows > 0 ? PDX_LIKELY_HEADER : PDX_WORDS;
    }
    if (pdx_is_score(first) || pdx_is_score(table->fields.items[1]))
        return PDX_WORDS;
    bool has_measure = pdx_heads_measure(table);
    if ((has_measure && pdx_column_headed(table, NAME_HEADINGS " id vertex node") != SIZE_MAX) ||
        (table->row <= table->first_row &&
         pdx_span_is_any(first, NAME_HEADINGS " id rank position")))
        return PDX_SURE_HEADER;
    if (!stands_above_numbers(table, has_measure ? 1 : 2))
        return PDX_WORDS;
    return has_measure ? PDX_SURE_HEADER : PDX_LIKELY_HEADER;
}

/* A table's header, which is empty if it has none, and the rows below it. */
typedef struct layout {
    const pdx_table *header;
    const pdx_survey *rows;
    size_t first; /* column after those of an index */
    size_t width;
    size_t lines; /* of the whole document, where the survey did not reach its end */
} layout;

static pdx_span heading(const layout *table, size_t column) {
    return pdx_table_field(table->header, column);
}

static bool holds_ranks(const layout *table, size_t c) {
    const pdx_column *column = pdx_surveyed(table->rows, c);
    bool is_whole_table = table->rows->rows < PDX_SURVEY_ROWS;
    return pdx_holds_numbers(column) && column->least >= 0 &&
           (is_whole_table ? column->least == 0 || column->least == 1 : column->wholes > 0) &&
           column->most <= (double)table->lines && column->most > 1 - (column->wholes > 1) &&
           2 * column->wholes >= column->numbers && 2 * column->distinct > column->numbers;
}

/* A column of ids gives way to one of names only if it counts the rows. */
static size_t find_headed_names(const layout *table) {
    size_t named = pdx_column_headed(table->header, NAME_HEADINGS);
    bool has_ids = pdx_span_is_any(heading(table, table->first), "id");
    if (pdx_span_is_any(heading(table, 0), "id rank position") && holds_ranks(table, 0) &&
        (named == SIZE_MAX || named == 1 || pdx_span_is_any(heading(table, 1), "id")) &&
        pdx_holds_words(pdx_surveyed(table->rows, 1)))
        return 1;
    return named != SIZE_MAX && !has_ids ? named : pdx_column_headed(table->header, ID_HEADINGS);
}

/* Without a heading, they are the first words; or else the first numbers that are no measure. */
static size_t find_names(const layout *table) {
    size_t column = find_headed_names(table);
    for (size_t c = 0; c < table->first; c++)
        if (pdx_holds_words(pdx_surveyed(table->rows, c)))
            return c;
    if (column != SIZE_MAX)
        return column;
    for (size_t c = table->first; c < pdx_min(table->width, table->first + 2); c++)
        if (pdx_holds_words(pdx_surveyed(table->rows, c)))
            return c;
    for (size_t c = table->first; c < table->width; c++)
        if (pdx_measure_headed(heading(table, c)).priority == 0 &&
            pdx_holds_wholes(pdx_surveyed(table->rows, c)))
            return c;
    for (size_t c = table->first; c < table->width; c++)
        if (pdx_holds_words(pdx_surveyed(table->rows, c)))
            return c;
    return 0;
}

static pdx_measure measure_of(const layout *table, size_t c) {
    pdx_measure measure = pdx_measure_headed(heading(table, c));
    const pdx_column *column = pdx_surveyed(table->rows, c);
    /* A position may be one on a chromosome. */
    if (measure.is_rank && !pdx_span_mentions(heading(table, c), "rank") && !holds_ranks(table, c))
        return (pdx_measure){1, false, true, false};
    if (measure.priority == 0 && holds_ranks(table, c) && (column->least == 1 || c == 0))
        return (pdx_measure){0, true, true, false};
    return measure;
}

/* How well a column may order the rows. A known heading adds its priority. */
enum { UNFIT, COUNTS_ROWS, UNKNOWN, UNKNOWN_SORTED, UNKNOWN_RANKS, KNOWN, SORTED = 20, RANKS = 30 };

/* The column by which the rows are sorted is likely the one meant. */
static unsigned fitness(const layout *table, size_t c) {
    enum { ENOUGH_ROWS = 3 };
    const pdx_column *column = pdx_surveyed(table->rows, c);
    pdx_measure measure = measure_of(table, c);
    pdx_span title = heading(table, c);
    bool is_sorted = column->rises != column->falls && column->numbers >= ENOUGH_ROWS;
    if (column->numbers <= column->words || pdx_span_is_any(title, "id index"))
        return UNFIT;
    if (measure.priority > 0)
        return (measure.is_rank ? RANKS : is_sorted ? SORTED : KNOWN) + measure.priority;
    /* Among fractions a word is a mistake, and among whole numbers it may be a chromosome. */
    if ((column->words > 0 && column->wholes == column->numbers) || column->distinct < 2 ||
        pdx_span_mentions(title, "_id entrez"))
        return UNFIT;
    if (column->counts_rows && c == 0)
        return column->least == 0 ? COUNTS_ROWS : UNKNOWN;
    return measure.is_rank && !is_sorted ? UNKNOWN_RANKS : is_sorted ? UNKNOWN_SORTED : UNKNOWN;
}

static void find_key(const layout *table, ranking_columns *found) {
    unsigned best = UNFIT;
    size_t unknown = 0;
    found->key = SIZE_MAX;
    for (size_t c = table->first; c < pdx_min(table->width, PDX_SURVEY_COLUMNS - 1); c++) {
        unsigned fit = c == found->names ? UNFIT : fitness(table, c);
        unknown += fit == UNKNOWN;
        found->key = fit > best ? c : found->key;
        best = fit > best ? fit : best;
    }
    if (best == UNFIT && table->width == 2 && pdx_document_is_named(table->header->document, "rnk"))
        found->key = found->names == 0;
    found->has_several_keys = best == UNKNOWN && unknown > 1;
    /* Ranks that count the rows, before the names, go before a score that agrees with them. */
    if (best == UNKNOWN_SORTED && found->names > 0 && fitness(table, 0) == UNKNOWN &&
        table->rows->columns[0].counts_rows && table->first == 0)
        found->key = 0;
}

/* Such as gene1 and gene2, or regulator and target. */
static bool head_ends_of_arc(const layout *table, size_t a, size_t b) {
    pdx_span first = heading(table, a);
    pdx_span second = heading(table, b);
    return (first.size > 1 && first.size == second.size &&
            strncasecmp(first.data, second.data, first.size - 1) == 0) ||
           (pdx_sounds_like_heading(second) && !pdx_span_is_any(second, DESCRIBING_HEADINGS));
}

/* Two columns of a kind, before the key, are more often the ends of arcs than not. */
static ranking_evidence weigh_pair(const layout *table, const ranking_columns *found,
                                   size_t other) {
    size_t a = pdx_min(found->names, other);
    size_t b = pdx_max(found->names, other);
    if (pdx_columns_share(table->rows, a, b) || found->measure.priority == 0 ||
        pdx_surveyed(table->rows, found->names)->distinct < table->rows->rows ||
        head_ends_of_arc(table, a, b))
        return NO_RANKING;
    return found->measure.is_rank || pdx_span_is_any(heading(table, b), DESCRIBING_HEADINGS) ||
                   pdx_span_is_any(heading(table, found->names), NAME_HEADINGS)
               ? LIKELY_RANKING
               : MAYBE_RANKING;
}

/* Whole numbers beside words could be vertices, and fractions hardly are. */
static ranking_evidence weigh_unknown_key(const layout *table, const ranking_columns *found) {
    const pdx_column *names = pdx_surveyed(table->rows, found->names);
    const pdx_column *beside =
        pdx_surveyed(table->rows, table->first + (found->names == table->first));
    if (pdx_columns_share(table->rows, found->names, found->key) ||
        !(pdx_holds_words(names) || pdx_holds_wholes(names)) || (table->rows->counts & 2))
        return NO_RANKING;
    if (beside->numbers <= beside->words)
        return NO_RANKING;
    if (beside->wholes < beside->numbers)
        return LIKELY_RANKING;
    if (beside->words > 0 || names->numbers > 0 || names->distinct < table->rows->rows)
        return NO_RANKING;
    return 4 * beside->distinct >= 3 * beside->numbers ? LIKELY_RANKING : MAYBE_RANKING;
}

/* In an edge list, the header's words may be vertices. */
static bool heads_vertices(const layout *table) {
    pdx_table rows;
    pdx_table_open(&rows, table->header->document, table->header->separator);
    pdx_table_read_again(&rows, table->header->row);
    bool is_unique = pdx_row_is_unique(&rows);
    pdx_table_close(&rows);
    return !is_unique;
}

static ranking_evidence weigh(const layout *table, const ranking_columns *found) {
    const pdx_column *names = pdx_surveyed(table->rows, found->names);
    size_t ends[2];
    if (pdx_find_arc_columns(table->header, ends))
        return NO_RANKING;
    if (table->rows->rows == 0)
        return pdx_heads_measure(table->header) ? SURE_RANKING : NO_RANKING;
    if (table->first > 0 && table->width == table->first + 1)
        return SURE_RANKING;
    bool is_headed = pdx_span_is_any(heading(table, found->names), NAME_HEADINGS);
    if (found->key == SIZE_MAX)
        return is_headed && table->width == table->first + 2 && pdx_heads_measure(table->header) &&
                       names->shares == 0 && !heads_vertices(table)
                   ? SURE_RANKING
                   : NO_RANKING;
    size_t start = found->names < table->first ? table->first - 1 : table->first;
    start += start == found->key && table->width > start + 2;
    for (size_t c = start; c < start + 2; c++)
        if (c != found->names && c != found->key &&
            pdx_are_alike(names, pdx_surveyed(table->rows, c)) &&
            pdx_measure_headed(heading(table, c)).priority == 0)
            return weigh_pair(table, found, c);
    if (found->measure.priority == 0)
        return weigh_unknown_key(table, found);
    return is_headed || found->measure.is_rank ? SURE_RANKING : LIKELY_RANKING;
}

static bool is_numbered_list(const layout *table) {
    const char *start = pdx_skip_comments(table->header->next);
    if (table->header->separator != ' ' || table->header->fields.count > 0 ||
        !holds_ranks(table, 0) || strncmp(start + strspn(start, "0123456789"), ". ", 2) != 0)
        return false;
    for (size_t c = 1; c < PDX_SURVEY_COLUMNS; c++)
        if (table->rows->columns[c].numbers > 0 && table->rows->columns[c].words == 0)
            return false;
    return true;
}

/* By its heading, or its number from 1. */
static bool find_asked(const layout *table, pdx_span word, const char *flag, size_t *column,
                       pdx_error *error) {
    uint64_t number;
    for (*column = 0; *column < table->header->fields.count; ++*column)
        if (pdx_span_equal(heading(table, *column), word))
            return true;
    if (pdx_parse_number(word, &number) && number > 0 && number <= table->width) {
        *column = number - 1;
        return true;
    }
    return pdx_fail(error, PDX_BAD_INPUT,
                    "%s: there is no column '%s' for %s; give a heading, or a number from 1 to %zu",
                    table->header->document->name, PDX_SHOW(word), flag, table->width);
}

static size_t count_lines(pdx_span text) {
    size_t count = 0;
    for (; text.size > 0; count++)
        pdx_span_cut(&text, '\n');
    return count;
}

/* Leaves the header, or no fields, in the table. */
static layout survey_layout(pdx_table *table, ranking_columns *found) {
    found->has_header = pdx_table_pass_header(table, judge_header, NULL);
    const char *header = table->row;
    const char *start = table->next;
    pdx_survey_rows(table, PDX_SURVEY_ROWS, &found->rows);
    layout whole = {table, &found->rows, .width = found->rows.widest, .lines = found->rows.rows};
    bool has_numbers = false;
    for (size_t c = 0; c < PDX_SURVEY_COLUMNS; c++)
        has_numbers |= pdx_holds_numbers(&found->rows.columns[c]);
    if (whole.lines == PDX_SURVEY_ROWS && whole.width > 1 && has_numbers)
        whole.lines = count_lines(pdx_document_text(table->document));
    table->fields.count = 0;
    if (found->has_header) {
        pdx_table_read_again(table, header);
        whole.first = pdx_index_columns(table);
    }
    table->next = start;
    return whole;
}

bool find_ranking_columns(pdx_table *table, const pdx_digraph_file_options *options,
                          ranking_columns *found, pdx_error *error) {
    *found = (ranking_columns){0};
    const layout whole = survey_layout(table, found);
    if (table->document->lacked_memory)
        return pdx_fail_memory(error);
    found->names = find_names(&whole);
    if (options->vertex_names.size > 0 &&
        !find_asked(&whole, options->vertex_names, "--vertex-names", &found->names, error))
        return false;
    if (options->rank_by.size == 0)
        find_key(&whole, found);
    else if (!find_asked(&whole, options->rank_by, "--rank-by", &found->key, error))
        return false;
    if (found->key != SIZE_MAX) {
        pdx_span title = heading(&whole, found->key);
        found->measure = measure_of(&whole, found->key);
        if (title.size > 0 && !pdx_has_stock_headings(table))
            snprintf(found->key_title.text, sizeof found->key_title.text, "'%.100s'",
                     PDX_SHOW(title));
        else
            snprintf(found->key_title.text, sizeof found->key_title.text, "column %zu",
                     found->key + 1);
    }
    found->guessed_names = options->vertex_names.size == 0 && found->names > whole.first &&
                           found->measure.priority == 0 && !found->measure.is_rank &&
                           find_headed_names(&whole) == SIZE_MAX;
    found->evidence = weigh(&whole, found);
    if (options->rank_by.size == 0 && found->names == 1 && is_numbered_list(&whole)) {
        found->is_numbered_list = true;
        found->evidence = LIKELY_RANKING;
    }
    return true;
}

ranking_evidence weigh_as_ranking(pdx_document *document, char separator, bool *is_split) {
    pdx_table table;
    ranking_columns columns;
    pdx_table_open(&table, document, separator);
    bool found =
        find_ranking_columns(&table, &(pdx_digraph_file_options){0}, &columns, &(pdx_error){0});
    pdx_table_close(&table);
    const pdx_survey *rows = &columns.rows;
    *is_split = columns.has_header || (rows->rows > 1 && !(rows->counts & 2));
    /* Blanks may be part of names, such as "Apollo 11" and "Windows 3.1". */
    bool may_be_names = separator == ' ' && !columns.is_numbered_list &&
                        (rows->narrowest != rows->widest ||
                         pdx_surveyed(rows, columns.names)->distinct <= rows->rows / 2);
    return found && !may_be_names ? columns.evidence : NO_RANKING;
}

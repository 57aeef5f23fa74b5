#include "index/formats/taxonomies/lineage_table.h"

#include "index/formats/tables/document_rows.h"
#include "index/formats/tables/survey.h"

#define RANK_HEADINGS                                                                              \
    "domain superkingdom kingdom supergroup division subdivision phylum subphylum class subclass " \
    "order suborder superfamily family subfamily tribe genus subgenus species subspecies strain"
#define ID_HEADINGS "id feature featureid otu asv accession genome user_genome tax_id taxid"

enum { SAMPLE_BYTES = 1 << 16, HEADER_BYTES = 1 << 12, SAMPLE_ROWS = 64 };

size_t pdx_rank_prefix(pdx_span taxon) {
    size_t size = 0;
    while (size < pdx_min(taxon.size, 2) && pdx_is_letter(taxon.data[size]))
        size++;
    if (size == 1 && pdx_span_starts_with(taxon, "D_"))
        for (size_t end = 2; end < taxon.size && pdx_is_digit(taxon.data[end]);)
            size = ++end;
    return pdx_span_starts_with(pdx_span_skip(taxon, size), "__") ? size + 2 : 0;
}

/* Whether a taxon with a prefix follows another. MetaPhlAn has bars in place of semicolons. */
static bool has_prefixes(pdx_span cell, char separator) {
    pdx_span_cut(&cell, separator);
    return pdx_rank_prefix(pdx_trim_cell(cell)) > strlen("__");
}

/* 2 for a cell that can only be a lineage, 1 for one that may be, and else 0. */
static int likeness(pdx_span cell) {
    if (has_prefixes(cell, ';') || has_prefixes(cell, '|'))
        return 2;
    return pdx_span_has(cell, ';') && !pdx_is_digit(cell.data[0]) && !pdx_span_has(cell, '=');
}

static pdx_span top_of(const pdx_document *document) {
    const pdx_span text = pdx_document_text(document);
    return (pdx_span){text.data, pdx_min(text.size, SAMPLE_BYTES)};
}

/* Semicolons are in every lineage, so they separate columns only where quotes or headings say so.
 */
static char separator_of(const pdx_document *document) {
    size_t lines = 0;
    size_t tabs = 0;
    size_t commas = 0;
    size_t semicolons = 0;
    for (pdx_span rest = top_of(document); rest.size > 0;) {
        pdx_span line = pdx_span_trim(pdx_span_cut(&rest, '\n'));
        if (line.size == 0 || line.data[0] == '#')
            continue;
        lines++;
        if (pdx_span_mentions(line, "phylum;class phylum\";\"class"))
            return ';';
        tabs += pdx_span_has(line, '\t');
        semicolons += pdx_span_find(line, ";\"") && !pdx_span_ends_with(line, ";\"");
        commas += pdx_span_has(pdx_span_cut(&line, ';'), ',') || pdx_span_find(line, "\",");
    }
    const size_t most = pdx_max(tabs, pdx_max(commas, semicolons));
    return (char)(3 * most < lines || most == 0 ? '\n'
                  : tabs == most                ? '\t'
                                                : (commas == most ? ',' : ';'));
}

static bool heads_lineage(pdx_span cell) {
    return pdx_span_mentions(cell, "taxonomy lineage classification") ||
           pdx_span_is_any(cell, "taxon clade_name");
}

/* The columns that ranks head, from the highest rank down. Fewer than three count as none. */
static size_t find_rank_columns(const pdx_table *rows, size_t *columns) {
    size_t count = 0;
    for (pdx_span ranks = pdx_span_of(RANK_HEADINGS); ranks.size > 0;) {
        const pdx_excerpt rank = pdx_excerpt_of(pdx_span_word(&ranks));
        size_t c = 0;
        while (c < rows->fields.count && !pdx_span_is_any(rows->fields.items[c], rank.text))
            c++;
        if (c < rows->fields.count && count < PDX_KNOWN_RANKS)
            columns[count++] = c;
    }
    return count >= 3 ? count : 0;
}

static pdx_row_kind judge_header(pdx_table *rows, void *context) {
    (void)context;
    bool is_known = find_rank_columns(rows, (size_t[PDX_KNOWN_RANKS]){0}) > 0;
    bool is_likely = pdx_heads_index(rows);
    for (size_t c = 0; c < rows->fields.count; c++) {
        const pdx_span cell = rows->fields.items[c];
        if (likeness(cell) > 0 || pdx_rank_prefix(cell) > 0)
            return PDX_WORDS;
        is_known |= heads_lineage(cell);
        is_likely |= pdx_sounds_like_heading(cell) || pdx_span_is_any(cell, ID_HEADINGS " V1");
    }
    return is_known ? PDX_SURE_HEADER : (is_likely ? PDX_LIKELY_HEADER : PDX_WORDS);
}

/* What the top of the table shows. */
typedef struct layout {
    bool has_header, has_arcs, has_measure, has_ranks;
    size_t best;                  /* the column whose cells are most like lineages */
    size_t others;                /* further columns with prefixes */
    bool is_headed;               /* that column, as one of lineages */
    size_t rows, alike, prefixed; /* of the sample, in that column */
} layout;

static void sample_cells(pdx_table *rows, layout *found) {
    size_t counts[PDX_SURVEY_COLUMNS * 4][3] = {0};
    const char *start = rows->next;
    for (; found->rows < SAMPLE_ROWS && pdx_table_peek(rows) == PDX_READ_ONE; found->rows++)
        for (size_t c = 0; c < pdx_min(rows->fields.count, PDX_COUNT(counts)); c++)
            counts[c][likeness(rows->fields.items[c])]++;
    rows->next = start;
    for (size_t c = 0; c < PDX_COUNT(counts) && found->prefixed == 0; c++)
        if (counts[c][2] > 0 || counts[c][1] > found->alike) {
            found->best = c;
            found->prefixed = counts[c][2];
            found->alike = counts[c][1] + counts[c][2];
        }
    for (size_t c = found->best + 1; c < PDX_COUNT(counts); c++)
        found->others += counts[c][2] > 0;
}

static bool heads_id(pdx_span cell) {
    return pdx_span_is_any(cell, ID_HEADINGS) ||
           pdx_span_is_any(pdx_span_word(&cell), ID_HEADINGS) || pdx_span_ends_with(cell, "_id");
}

static bool holds_taxa(const pdx_lineage_table *table, size_t column) {
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i] == column)
            return true;
    return false;
}

/* One that is headed so; or else the first, where a data frame's index comes last. */
static size_t find_id_column(const pdx_lineage_table *table, bool has_header) {
    for (size_t c = 0; has_header && c < table->rows.fields.count; c++)
        if (!holds_taxa(table, c) && heads_id(table->rows.fields.items[c]))
            return c;
    const size_t index = has_header ? pdx_index_columns(&table->rows) : 0;
    return !holds_taxa(table, index) ? index : (index > 0 ? 0 : SIZE_MAX);
}

static void use_column(pdx_lineage_table *table, size_t column) {
    table->columns[0] = column;
    table->column_count = 1;
}

/* Passes any header, and leaves it in the fields. */
static layout look_at_top(pdx_lineage_table *table, pdx_document *document, char separator) {
    pdx_table *rows = &table->rows;
    *table = (pdx_lineage_table){0};
    pdx_table_open(rows, document, (char)(separator ? separator : separator_of(document)));
    layout found = {.has_header = pdx_table_pass_header(rows, judge_header, NULL)};
    const char *header = rows->row;
    const char *next = rows->next;
    sample_cells(rows, &found);
    if (found.has_header) {
        pdx_table_read_again(rows, header);
        rows->next = next;
        found.has_arcs =
            pdx_span_mentions(rows->header, "parent") || pdx_find_arc_columns(rows, (size_t[2]){0});
        found.has_measure = pdx_heads_measure(rows);
        found.is_headed = heads_lineage(pdx_table_field(rows, found.best)) && found.alike > 0;
        table->column_count = find_rank_columns(rows, table->columns);
    }
    found.has_ranks = table->column_count > 0 && found.prefixed == 0 && !found.is_headed;
    if (!found.has_ranks)
        use_column(table, found.best);
    return found;
}

/* In a table of parents, or an edge list, the second column has names of the first. */
static bool is_graph(pdx_table *rows, const layout *found) {
    pdx_survey survey;
    pdx_survey_rows(rows, found->is_headed ? PDX_SURVEY_ROWS : SIZE_MAX, &survey);
    return pdx_columns_share(&survey, 0, 1);
}

/* The wary caller also takes rankings, and any table of two columns. */
static bool is_lineages(pdx_lineage_table *table, const layout *found, bool is_wary) {
    if (found->has_arcs || (is_wary && found->has_measure))
        return false;
    if (found->has_ranks)
        return holds_taxa(table, 0) || holds_taxa(table, 1) ||
               (!is_wary && !is_graph(&table->rows, found));
    if ((found->prefixed > 0 ? 4 : 2) * found->alike <= found->rows)
        return false;
    const bool is_plain = !is_wary && found->best < 2 && table->rows.separator == '\t';
    return (found->is_headed && found->best < 2) ||
           ((found->prefixed > 0 || found->is_headed || is_plain) &&
            !is_graph(&table->rows, found));
}

bool pdx_shows_lineages(pdx_document *document, char separator, bool is_wary) {
    const pdx_span top = top_of(document);
    if (pdx_span_find(top, "\t|\t") ||
        (!pdx_span_has(top, ';') && !pdx_span_find(top, "__") &&
         !pdx_span_mentions((pdx_span){top.data, pdx_min(top.size, HEADER_BYTES)}, "phylum genus")))
        return false;
    const pdx_progress *progress = document->progress;
    pdx_lineage_table table;
    document->progress = NULL;
    const layout found = look_at_top(&table, document, separator);
    const bool shows = is_lineages(&table, &found, is_wary);
    pdx_lineage_table_close(&table);
    document->progress = progress;
    return shows;
}

static bool choose_column(pdx_lineage_table *table, bool has_header, const char *column) {
    uint64_t number = 0;
    for (size_t c = table->rows.fields.count; has_header && c > 0; c--)
        number = pdx_span_is(table->rows.fields.items[c - 1], column) ? c : number;
    if (number == 0 && (!pdx_parse_number(pdx_span_of(column), &number) || number == 0))
        return false;
    use_column(table, number - 1);
    return true;
}

/* Above lineages with prefixes, a row without one is no data, unless it says "Unassigned". */
static void pass_headings(pdx_lineage_table *table) {
    pdx_table *rows = &table->rows;
    const char *start = rows->next;
    for (size_t count = 0; count < PDX_MOST_HEADINGS && pdx_table_peek(rows) == PDX_READ_ONE;
         count++, start = rows->next) {
        const pdx_span cell = pdx_table_field(rows, table->columns[0]);
        if (pdx_span_mentions(cell, "__ ; unassigned unclassified unknown root hit"))
            break;
        pdx_document_note(rows->document, rows->row,
                          "this line is taken as a heading, since no rank's prefix is in it");
    }
    rows->next = start;
}

static void note_columns(const pdx_lineage_table *table, const layout *found) {
    if (found->others > 0)
        pdx_document_note(table->rows.document, NULL,
                          "several columns hold lineages, and column %zu is read; --label chooses "
                          "another for `build paths`, and --vertex-names for `build join`",
                          table->columns[0] + 1);
    else if (table->id_column == SIZE_MAX && table->rows.fields.count > table->column_count)
        pdx_document_note(table->rows.document, NULL,
                          "what follows the lineages is passed over; head a column 'id' to make "
                          "its cells leaves");
}

bool pdx_lineage_table_open(pdx_lineage_table *table, pdx_document *document, char separator,
                            const char *column, pdx_error *error) {
    const layout found = look_at_top(table, document, separator);
    if (!found.has_ranks && found.alike == 0 && table->rows.fields.count > 1)
        use_column(table, 1);
    if (column && !choose_column(table, found.has_header, column))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "%s: '%s' is neither the heading nor the number of a column of lineages",
                        document->name, column);
    table->id_column = find_id_column(table, found.has_header);
    if (!column && !found.has_header && found.prefixed > 0)
        pass_headings(table);
    if (!column)
        note_columns(table, &found);
    return true;
}

/* The size of a support like the "(97)" that mothur puts after each taxon, or 0. */
static size_t support_size(pdx_span taxon) {
    if (!pdx_span_ends_with(taxon, ")"))
        return 0;
    const char *open = memrchr(taxon.data, '(', taxon.size);
    const pdx_span support = pdx_span_between(open ? open : taxon.data, taxon.data + taxon.size);
    double value;
    return open && open > taxon.data &&
                   pdx_parse_real((pdx_span){open + 1, support.size - 2}, &value) && value <= 100
               ? support.size
               : 0;
}

static void drop_supports(pdx_lineage_table *table) {
    pdx_span *taxa = table->taxa.items;
    if (table->taxa.count == 0 || support_size(taxa[0]) == 0)
        return;
    for (size_t i = 0; i < table->taxa.count; i++)
        taxa[i].size -= support_size(taxa[i]);
    if (!table->noted_support)
        pdx_document_note(table->rows.document, table->rows.row,
                          "a number in parentheses is taken as a taxon's support, and is no part "
                          "of its name, here and below");
    table->noted_support = true;
}

/* `is_below_gap` stays true from a rank without a name on. */
static bool add_taxon(pdx_lineage_table *table, pdx_span taxon, bool *is_below_gap,
                      pdx_error *error) {
    taxon = pdx_trim_cell(taxon);
    if (taxon.size == pdx_rank_prefix(taxon) || pdx_span_is(taxon, "NA"))
        return *is_below_gap = true;
    if (*is_below_gap && !table->noted_gap)
        pdx_document_note(table->rows.document, table->rows.row,
                          "a rank without a name is left out, so '%s' follows the rank above "
                          "that, here and below",
                          PDX_SHOW(taxon));
    table->noted_gap |= *is_below_gap;
    if (table->taxa.count < PDX_MAX_LINEAGE)
        return pdx_push(&table->taxa, taxon, error);
    pdx_error_set(error, PDX_TOO_LARGE, "a lineage has more than %d taxa, which is the limit",
                  PDX_MAX_LINEAGE);
    return pdx_document_locate(table->rows.document, table->rows.row, error);
}

/* In a file without columns, a blank may part the id from a lineage that starts with a prefix. */
static void cut_id(pdx_lineage_table *table, pdx_span *cell) {
    pdx_span rest = *cell;
    const pdx_span word = pdx_span_word(&rest);
    if (table->rows.separator == '\n' && !pdx_span_has(word, ';') && pdx_rank_prefix(word) == 0 &&
        pdx_rank_prefix(pdx_span_trim(rest)) > 0) {
        table->id = word;
        *cell = rest;
    }
}

static bool take_taxa(pdx_lineage_table *table, pdx_error *error) {
    bool is_below_gap = false;
    bool ok = true;
    for (size_t i = 0; ok && i < table->column_count; i++) {
        pdx_span cell = pdx_table_field(&table->rows, table->columns[i]);
        const bool has_bars = !pdx_span_has(cell, ';') && has_prefixes(cell, '|');
        cut_id(table, &cell);
        do
            ok = add_taxon(table, pdx_span_cut(&cell, has_bars ? '|' : ';'), &is_below_gap, error);
        while (ok && cell.size > 0);
    }
    drop_supports(table);
    return ok;
}

pdx_read pdx_lineage_table_next(pdx_lineage_table *table, pdx_error *error) {
    const pdx_read read = pdx_table_next(&table->rows, error);
    if (read != PDX_READ_ONE)
        return read;
    table->id = pdx_table_field(&table->rows, table->id_column);
    table->taxa.count = 0;
    if (table->rows.width <= table->columns[0]) {
        pdx_document_fail(table->rows.document, table->rows.row, error,
                          "the row has no column %zu, of the lineage", table->columns[0] + 1);
        return PDX_READ_FAILED;
    }
    return take_taxa(table, error) ? PDX_READ_ONE : PDX_READ_FAILED;
}

void pdx_lineage_table_close(pdx_lineage_table *table) {
    pdx_table_close(&table->rows);
    pdx_free(table->taxa.items);
}

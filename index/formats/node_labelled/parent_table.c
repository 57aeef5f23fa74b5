/* A table of id, parent and label, in any order of rows. NCBI's nodes.dmp is one. */
#include "index/formats/node_labelled/reader.h"
#include "index/formats/tables/document_rows.h"
#include "index/formats/tables/other_graphs.h"
#include "index/formats/tables/survey.h"

#define ID_HEADINGS "id node node_id child child_id tax_id taxid"

typedef enum row_state { UNSEEN, ON_WALK, ROOTED, DROPPED, CUT_OFF, IN_CYCLE } row_state;

typedef struct table_row {
    const char *place;
    uint32_t id, parent; /* in `ids`; then `parent` becomes a row, or PDX_NONE */
    uint32_t label;      /* as a draft_node's */
    uint32_t node;       /* in the draft; or the row at which its parents fail */
    row_state state;
} table_row;

typedef struct table_parser {
    node_labelled_reader *reader;
    pdx_table table;
    size_t id, parent, label; /* columns */
    bool has_header;
    size_t widest; /* of the rows, without empty fields at their ends */
    size_t width;  /* of the header, or of the first row with a label */
    pdx_names ids;
    pdx_u32s rows_of_ids; /* PDX_NONE for an id that is only a parent */
    PDX_VECTOR(table_row) rows;
    size_t repeats;
} table_parser;

/* The column that the row calls the parent's, if the row holds only words; else SIZE_MAX. */
static size_t parent_column(const pdx_table *table) {
    size_t column = SIZE_MAX;
    for (size_t c = table->fields.count; c-- > 0;) {
        pdx_span field = table->fields.items[c];
        if (field.size > 0 ? pdx_is_digit(field.data[0]) : c > 0)
            return SIZE_MAX;
        if (pdx_span_mentions(field, "parent") || pdx_span_is_any(field, "pid"))
            column = c;
    }
    return table->fields.count > 1 ? column : SIZE_MAX;
}

/* The first column not yet taken that one of the words heads, or else any, or else `fallback`. */
static size_t column_for(const table_parser *parser, const char *words, size_t fallback) {
    size_t column = fallback;
    size_t first = pdx_index_columns(&parser->table);
    for (size_t c = parser->table.fields.count, named = false; c-- > first;) {
        pdx_span field = parser->table.fields.items[c];
        bool fits = pdx_span_is_any(field, words);
        if (c != parser->parent && c != parser->id && field.size > 0 && (fits || !named)) {
            column = c;
            named = fits;
        }
    }
    return column;
}

static pdx_row_kind judge_header(pdx_table *table, void *context) {
    (void)context;
    if (parent_column(table) != SIZE_MAX)
        return PDX_SURE_HEADER;
    return table->fields.count > pdx_index_columns(table) + 1 && pdx_is_frame_header(table)
               ? PDX_LIKELY_HEADER
               : PDX_WORDS;
}

/* A spreadsheet library writes the 7 of a column with gaps as 7.0. */
static bool may_hold_parents(const pdx_survey *survey, size_t ids, size_t parents) {
    return pdx_columns_share(survey, ids, parents) ||
           (pdx_holds_wholes(pdx_surveyed(survey, ids)) &&
            pdx_holds_wholes(pdx_surveyed(survey, parents)));
}

/* A data frame may have the ids as its row names, and then no other column holds the parents. */
static bool are_row_names_ids(table_parser *parser) {
    pdx_table *table = &parser->table;
    const char *header = table->row;
    const char *next = table->next;
    pdx_survey survey;
    if (pdx_index_columns(table) == 0 || parser->id < parser->parent ||
        pdx_span_is_any(table->fields.items[parser->id], ID_HEADINGS))
        return false;
    pdx_survey_rows(table, SIZE_MAX, &survey);
    pdx_table_read_again(table, header);
    table->next = next;
    return !pdx_columns_share(&survey, parser->id, parser->parent) &&
           may_hold_parents(&survey, 0, parser->parent);
}

/* The column that its heading shows to hold names, or SIZE_MAX. */
static size_t name_column(const table_parser *parser) {
    size_t column = SIZE_MAX;
    for (size_t c = parser->table.fields.count, is_plain = false; c-- > 0;) {
        const pdx_span field = parser->table.fields.items[c];
        const bool fits = pdx_span_is_any(field, "name name_txt scientific_name scientificname");
        if (c != parser->parent && !pdx_span_mentions(field, "parent unnamed usageid _id") &&
            (fits || (!is_plain && pdx_span_mentions(field, "name title")))) {
            column = c;
            is_plain = fits;
        }
    }
    return column;
}

static void offer_names(table_parser *parser) {
    const pdx_table *table = &parser->table;
    const size_t names = name_column(parser);
    if (parser->reader->options->prefers_names)
        parser->label = names != SIZE_MAX ? names : column_for(parser, "label", parser->id);
    else if (names != SIZE_MAX && names != parser->label && !parser->reader->options->label)
        pdx_document_note(table->document, table->row,
                          "the labels are those of the column '%s'; --label %s%s%s takes the names",
                          PDX_SHOW(pdx_table_field(table, parser->label)),
                          pdx_span_has(table->fields.items[names], ' ') ? "'" : "",
                          PDX_SHOW(table->fields.items[names]),
                          pdx_span_has(table->fields.items[names], ' ') ? "'" : "");
}

/* NCBI's nodes.dmp has no header, and its names are in a file of their own. */
static void use_dump_heading(table_parser *parser, pdx_span wanted) {
    parser->label = pdx_span_is_any(wanted, "id tax_id") ? parser->id : parser->label;
    parser->reader->met_label = pdx_span_is_any(wanted, "id tax_id rank name");
    parser->reader->into->awaits_names |= pdx_span_is_any(wanted, "name");
}

static void use_header(table_parser *parser) {
    const pdx_table *table = &parser->table;
    size_t parent = parent_column(table);
    parser->width = table->width;
    parser->parent = parent != SIZE_MAX ? parent : pdx_index_columns(table) + 1;
    parser->id = SIZE_MAX;
    parser->id = column_for(parser, ID_HEADINGS, 0);
    if (are_row_names_ids(parser)) {
        parser->id = 0;
        pdx_document_note(table->document, table->row,
                          "the row names are taken as the ids; head another column 'id' to use it");
    }
    parser->label = column_for(parser, "label rank", parser->id);
    offer_names(parser);
}

/* Passes a header, and any titles above it. */
static void find_columns(table_parser *parser) {
    pdx_table *table = &parser->table;
    const char *wanted = parser->reader->options->label;
    parser->has_header = pdx_table_pass_header(table, judge_header, NULL);
    if (parser->has_header)
        use_header(parser);
    else if (wanted && table->separator == '|')
        use_dump_heading(parser, pdx_span_of(wanted));
    uint64_t number;
    for (size_t c = 0; wanted && parser->has_header && c < table->fields.count; c++)
        if (pdx_span_is(table->fields.items[c], wanted)) {
            parser->label = c;
            parser->reader->met_label = true;
        }
    if (wanted && pdx_parse_number(pdx_span_of(wanted), &number) && number > 0)
        parser->label = number - 1;
}

static bool add_id(table_parser *parser, pdx_span name, uint32_t *id) {
    pdx_error *error = parser->reader->error;
    return pdx_names_add(&parser->ids, name, id, error) &&
           (*id < parser->rows_of_ids.count || pdx_push(&parser->rows_of_ids, PDX_NONE, error));
}

/* A spreadsheet library writes the 7 of a column with gaps as 7.0. */
static pdx_span parent_of(const table_parser *parser) {
    pdx_span parent = pdx_table_field(&parser->table, parser->parent);
    uint64_t number;
    if (pdx_span_ends_with(parent, ".0") &&
        pdx_parse_number(pdx_table_field(&parser->table, parser->id), &number) &&
        pdx_parse_number((pdx_span){parent.data, parent.size - 2}, &number))
        parent.size -= 2;
    return parent;
}

/* Extra fields mean that a label holds the separator, which a tab hardly is. */
static bool check_width(table_parser *parser) {
    const pdx_table *table = &parser->table;
    bool may_be_split = pdx_is_one_of(table->separator, ",; ");
    if (parser->width == 0 && table->width > 2)
        parser->width = table->width;
    bool differs = table->separator == ' ' ? table->width > 2 && table->width != parser->width
                                           : table->fields.count > parser->width;
    if (parser->width > 2 && (table->width == 1 || (may_be_split && differs)))
        return reader_fail(parser->reader, table->row,
                           "the row has %zu fields, and an earlier one %zu; put a label that holds "
                           "the separator in double quotes",
                           table->width, parser->width);
    return true;
}

/* Files that were joined repeat rows. */
static bool pass_repeat(table_parser *parser, const table_row *row, const table_row *earlier) {
    node_labelled_reader *reader = parser->reader;
    if (row->parent != earlier->parent ||
        !pdx_span_equal(pdx_table_field(&parser->table, parser->label),
                        draft_text(reader, earlier->label)))
        return reader_fail(reader, row->place, "the id '%s' has an earlier row, with another %s",
                           PDX_SHOW(pdx_names_at(&parser->ids, row->id)),
                           row->parent != earlier->parent ? "parent" : "label");
    if (parser->repeats++ == 0)
        pdx_document_note(reader->document, row->place,
                          "a row that repeats an earlier one counts once, here and below");
    return true;
}

static bool take_row(table_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    const pdx_table *table = &parser->table;
    table_row row = {.place = table->row};
    if (pdx_table_field(table, parser->id).size == 0)
        return reader_fail(reader, row.place, "the row has no id");
    if (!check_width(parser) || !add_id(parser, pdx_table_field(table, parser->id), &row.id) ||
        !add_id(parser, parent_of(parser), &row.parent))
        return false;
    uint32_t *earlier = &parser->rows_of_ids.items[row.id];
    if (*earlier != PDX_NONE)
        return pass_repeat(parser, &row, &parser->rows.items[*earlier]);
    *earlier = (uint32_t)parser->rows.count;
    parser->widest = pdx_max(parser->widest, table->fields.count);
    return draft_keep(reader, pdx_table_field(table, parser->label), &row.label) &&
           pdx_push(&parser->rows, row, reader->error);
}

static bool has_parent(const table_parser *parser, const table_row *row) {
    return row->parent != row->id && parser->rows_of_ids.items[row->parent] != PDX_NONE;
}

static bool is_root(const table_parser *parser, const table_row *row) {
    pdx_span parent = pdx_names_at(&parser->ids, row->parent);
    return row->parent == row->id ||
           (!has_parent(parser, row) &&
            (parent.size == 0 ||
             pdx_span_is_any(parent, "- -1 0 . * NA N/A NaN NULL None nil \\N")));
}

static bool has_children(const table_parser *parser, const table_row *row) {
    for (size_t r = 0; r < parser->rows.count; r++)
        if (parser->rows.items[r].parent == row->id)
            return true;
    return false;
}

/* Without a known header, a title and a header show as first rows that nothing connects to,
 * the header as words above numbers. */
static void drop_headings(table_parser *parser) {
    enum { MOST = 4 };
    for (size_t r = 0; !parser->has_header && r < MOST && r + 1 < parser->rows.count; r++) {
        table_row *row = &parser->rows.items[r];
        bool is_title = pdx_names_at(&parser->ids, row->parent).size == 0 &&
                        row->label == PDX_NONE && parser->widest > 2;
        bool heads_numbers = pdx_is_digit(pdx_names_at(&parser->ids, row[1].id).data[0]);
        if (has_parent(parser, row) || (!is_title && (is_root(parser, row) || !heads_numbers)) ||
            pdx_is_digit(pdx_names_at(&parser->ids, row->id).data[0]) || has_children(parser, row))
            return;
        pdx_document_note(parser->reader->document, row->place, "this line is taken as a heading");
        row->state = DROPPED;
        parser->has_header = !is_title;
    }
}

static bool find_parents(table_parser *parser) {
    for (table_row *row = parser->rows.items; row < parser->rows.items + parser->rows.count;
         row++) {
        if (row->state == DROPPED)
            continue;
        if (!has_parent(parser, row) && !is_root(parser, row)) {
            row->state = DROPPED;
            reader_fail(parser->reader, row->place,
                        "the parent '%s' has no row of its own; a root has an empty parent",
                        PDX_SHOW(pdx_names_at(&parser->ids, row->parent)));
            if (!reject_row(parser->reader))
                return false;
        }
        row->parent = has_parent(parser, row) ? parser->rows_of_ids.items[row->parent] : PDX_NONE;
    }
    return true;
}

/* Walks up to a row whose fate is known, and gives that fate to the rows on the way. */
static void settle(table_row *rows, uint32_t first) {
    uint32_t end = first;
    for (; end != PDX_NONE && rows[end].state == UNSEEN; end = rows[end].parent)
        rows[end].state = ON_WALK;
    row_state met = end == PDX_NONE ? ROOTED : rows[end].state;
    row_state fate = met == ROOTED ? ROOTED : (met == ON_WALK ? IN_CYCLE : CUT_OFF);
    for (uint32_t r = first; r != PDX_NONE && rows[r].state == ON_WALK; r = rows[r].parent) {
        rows[r].state = fate;
        rows[r].node = end;
    }
}

static bool reject_unrooted(table_parser *parser, const table_row *row) {
    reader_fail(parser->reader, row->place, "the parents of '%s' lead to '%s', which is %s",
                PDX_SHOW(pdx_names_at(&parser->ids, row->id)),
                PDX_SHOW(pdx_names_at(&parser->ids, parser->rows.items[row->node].id)),
                row->state == IN_CYCLE ? "its own ancestor" : "skipped");
    return reject_row(parser->reader);
}

static bool draft_rows(table_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    table_row *rows = parser->rows.items;
    bool has_labels = parser->label < parser->widest;
    reader->met_label |=
        has_labels && reader->options->label && pdx_is_digit(*reader->options->label);
    for (uint32_t r = 0; r < parser->rows.count; r++) {
        settle(rows, r);
        if (rows[r].state > DROPPED && !reject_unrooted(parser, &rows[r]))
            return false;
        if (rows[r].state != ROOTED)
            continue;
        if (!draft_add(reader, rows[r].parent, &rows[r].node) ||
            !draft_set_name(reader, rows[r].node, pdx_names_at(&parser->ids, rows[r].id)))
            return false;
        draft_node *node = &reader->nodes.items[rows[r].node];
        node->label = has_labels ? rows[r].label : node->name;
    }
    for (size_t v = 0; v < reader->nodes.count; v++)
        if (reader->nodes.items[v].parent != PDX_NONE)
            reader->nodes.items[v].parent = rows[reader->nodes.items[v].parent].node;
    return true;
}

bool read_parent_table(node_labelled_reader *reader) {
    table_parser parser = {.reader = reader, .id = 0, .parent = 1, .label = 2};
    if (!reader->options->format &&
        !pdx_refuse_other_graph(reader->document, PDX_NODE_LABELLED_FORMATS, reader->error))
        return false;
    pdx_table_open(&parser.table, reader->document, reader->options->separator);
    find_columns(&parser);
    bool ok = true;
    for (pdx_read read;
         ok && (read = pdx_table_next(&parser.table, reader->error)) != PDX_READ_END;)
        ok = (read == PDX_READ_ONE && take_row(&parser)) || reject_row(reader);
    if (ok && parser.widest == 1 && !reader->options->format)
        ok = reader_fail(reader, parser.rows.items[0].place,
                         "this is in none of the formats of trees and graphs; a table needs the "
                         "columns id, parent and label, and --format names any other");
    if (ok && parser.rows.count > 0) {
        drop_headings(&parser);
        ok = find_parents(&parser) && draft_rows(&parser) && commit_forest(reader);
    }
    pdx_table_close(&parser.table);
    pdx_names_free(&parser.ids);
    pdx_free(parser.rows_of_ids.items);
    pdx_free(parser.rows.items);
    return ok;
}

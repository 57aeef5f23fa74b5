/* Glycans in IUPAC-condensed notation: one a line, or a column of a table beside their ids. */
#include "index/formats/labelled/reader.h"
#include "index/formats/table.h"

typedef struct glycan_parser {
    labelled_reader *reader;
    const char *place; /* of the row */
    pdx_span rest;
    pdx_u32s waiting; /* nodes whose parent is further right; PDX_NONE where a branch opens */
    size_t branches;  /* that are open */
    pdx_buffer linkage;
} glycan_parser;

#define glycan_fail(parser, ...) reader_fail((parser)->reader, (parser)->place, __VA_ARGS__)

static bool take(pdx_span *rest, const char *prefix) {
    bool found = pdx_span_starts_with(*rest, prefix);
    *rest = pdx_span_skip(*rest, found ? strlen(prefix) : 0);
    return found;
}

static bool take_position(pdx_span *rest, pdx_buffer *out) {
    size_t size = 0;
    while (size < rest->size && pdx_is_one_of(rest->data[size], "0123456789?/"))
        size++;
    if (out)
        pdx_buffer_append(out, rest->data, size);
    *rest = pdx_span_skip(*rest, size);
    return size > 0;
}

/* Takes the like of "(b1-" or "(β1→", and appends it as "b1-" unless `out` is NULL. */
static bool take_linkage_start(pdx_span *rest, pdx_buffer *out) {
    if (!take(rest, "("))
        return false;
    const char *anomer = take(rest, "a") || take(rest, "α")   ? "a"
                         : take(rest, "b") || take(rest, "β") ? "b"
                                                              : "";
    if (out)
        pdx_buffer_text(out, anomer);
    bool ok = take_position(rest, out) && (take(rest, "->") || take(rest, "-") || take(rest, "→") ||
                                           take(rest, "–") || take(rest, "↔"));
    if (out)
        pdx_buffer_put(out, '-');
    return ok;
}

/* A bare "(1-" also starts ranges in ordinary text, so it does not count. */
bool holds_linkage(pdx_span text) {
    for (const char *open; (open = pdx_span_find(text, "(")) != NULL;) {
        pdx_span rest = pdx_span_between(open, text.data + text.size);
        text = pdx_span_skip(rest, 1);
        if (take_linkage_start(&rest, NULL) && !pdx_is_digit(open[1]))
            return true;
    }
    return false;
}

/* The reducing end may have one that is left open. A bridge is as in "(a1-P-6)". */
static bool take_linkage(glycan_parser *parser) {
    pdx_span whole = parser->rest;
    pdx_span *rest = &parser->rest;
    pdx_buffer *out = &parser->linkage;
    out->size = 0;
    bool ok = take_linkage_start(rest, out);
    while (ok && (take_position(rest, out) ||
                  (rest->size > 0 && pdx_is_one_of(rest->data[0], "PSNO-")))) {
        if (rest->size > 0 && pdx_is_one_of(rest->data[0], "PSNO-")) {
            pdx_buffer_put(out, rest->data[0]);
            *rest = pdx_span_skip(*rest, 1);
        }
    }
    if (!ok || (rest->size > 0 && !take(rest, ")")))
        return glycan_fail(parser, "expected a linkage like (b1-4), found '%s'", PDX_SHOW(whole));
    const pdx_labelled_options *options = parser->reader->options;
    pdx_span text = pdx_buffer_view(out);
    if (options->is_query && options->linkages && rest->size > 0 &&
        (pdx_span_has(text, '?') || pdx_span_has(text, '/')))
        return glycan_fail(parser,
                           "the linkage (%s) is a wildcard, which is not supported; to match it "
                           "as it is written, give the path as a/b/c",
                           PDX_SHOW(text));
    return pdx_buffer_ok(out, parser->reader->error);
}

/* As in "Galb1-4GlcNAc", which would pass for one residue. */
static bool hides_linkage(pdx_span residue) {
    for (size_t i = 2; i + 2 < residue.size; i++)
        if (pdx_is_one_of(residue.data[i - 1], "ab") && pdx_is_digit(residue.data[i]) &&
            residue.data[i + 1] == '-' && pdx_is_one_of(residue.data[i + 2], "0123456789?"))
            return true;
    return false;
}

static bool check_residue(glycan_parser *parser, pdx_span residue) {
    const char *what = NULL;
    if (pdx_span_has(residue, '!'))
        what = "a negation";
    else if (pdx_span_has(residue, '*') || pdx_span_is(residue, "Monosaccharide"))
        what = "a wildcard";
    else if (pdx_span_has(residue, '{') || pdx_span_has(residue, '}'))
        what = "a floating part or a repeat in braces";
    else if (hides_linkage(residue))
        what = "a linkage without parentheses";
    if (what)
        return glycan_fail(parser, "'%s' holds %s, which is not supported", PDX_SHOW(residue),
                           what);
    return residue.size > 0 ||
           glycan_fail(parser, "expected a residue, found '%s'", PDX_SHOW(parser->rest));
}

static bool take_residue(glycan_parser *parser) {
    labelled_reader *reader = parser->reader;
    pdx_u32s *waiting = &parser->waiting;
    pdx_span residue = {parser->rest.data, 0};
    while (residue.size < parser->rest.size && !pdx_is_one_of(residue.data[residue.size], "()[]"))
        residue.size++;
    parser->rest = pdx_span_skip(parser->rest, residue.size);
    residue = pdx_span_trim(residue);
    uint32_t node;
    if (!check_residue(parser, residue) || !draft_add(reader, PDX_NONE, &node) ||
        !draft_set_label(reader, node, residue))
        return false;
    for (; waiting->count > 0 && waiting->items[waiting->count - 1] != PDX_NONE; waiting->count--)
        reader->nodes.items[waiting->items[waiting->count - 1]].parent = node;
    if (parser->rest.size > 0 && parser->rest.data[0] == ')')
        return glycan_fail(parser, "no '(' opens the ')' after '%s'", PDX_SHOW(residue));
    if (parser->rest.size > 0 && parser->rest.data[0] != '(')
        return glycan_fail(parser, "the residue '%s' has no linkage", PDX_SHOW(residue));
    if (parser->rest.size > 0 && !take_linkage(parser))
        return false;
    return parser->rest.size == 0 ||
           (draft_add_linkage(reader, node, pdx_buffer_view(&parser->linkage), &node) &&
            pdx_push(waiting, node, reader->error));
}

/* The branch's own root is on top of its mark, and takes its place. */
static bool close_branch(glycan_parser *parser) {
    pdx_u32s *waiting = &parser->waiting;
    if (parser->branches == 0)
        return glycan_fail(parser, "no '[' opens the ']' before '%s'", PDX_SHOW(parser->rest));
    uint32_t *top = &waiting->items[waiting->count - 1];
    if (*top == PDX_NONE || top[-1] != PDX_NONE)
        return glycan_fail(parser, "the branch before '%s' does not end in one residue",
                           PDX_SHOW(parser->rest));
    top[-1] = *top;
    waiting->count--;
    parser->branches--;
    return true;
}

static bool take_glycan(glycan_parser *parser, pdx_span text) {
    parser->waiting.count = parser->branches = 0;
    if (text.size == 0)
        return glycan_fail(parser, "the row has no glycan");
    for (parser->rest = text; (parser->rest = pdx_span_trim(parser->rest)).size > 0;) {
        bool ok;
        if (take(&parser->rest, "[")) {
            parser->branches++;
            ok = pdx_push(&parser->waiting, PDX_NONE, parser->reader->error);
        } else {
            ok = take(&parser->rest, "]") ? close_branch(parser) : take_residue(parser);
        }
        if (!ok)
            return false;
    }
    if (parser->branches > 0)
        return glycan_fail(parser, "a '[' of '%s' is never closed", PDX_SHOW(text));
    return parser->waiting.count == 0 ||
           glycan_fail(parser, "'%s' ends in a branch, not in a residue", PDX_SHOW(text));
}

typedef struct glycan_columns {
    size_t glycan, id; /* `id` is SIZE_MAX where there is none */
} glycan_columns;

/*
 * The glycans are in the column with the most linkages, and the ids in the first other one. It is
 * no table if most rows have one field, or if the comma belongs to a name like 2,5-Anhydro-Man.
 */
static glycan_columns find_columns(pdx_table *table) {
    enum { ROWS = 1000, COLUMNS = 256 };
    size_t linked[COLUMNS] = {0};
    size_t rows = 0;
    size_t split = 0;
    const char *start = table->next;
    pdx_error ignored;
    for (; rows < ROWS && pdx_table_next(table, &ignored) != PDX_READ_END; rows++) {
        const char *second = pdx_table_field(table, 1).data;
        split += table->fields.count > 1 &&
                 !(table->separator == ',' && pdx_is_digit(second[0]) && second[1] == '-');
        for (size_t c = 0; c < pdx_min(table->fields.count, COLUMNS); c++)
            linked[c] += holds_linkage(table->fields.items[c]);
    }
    table->next = start;
    size_t best = 0;
    for (size_t c = 1; c < COLUMNS; c++)
        best = linked[c] > linked[best] ? c : best;
    if (split == 0 || (2 * split < rows && table->separator != '\t')) {
        table->separator = '\n';
        return (glycan_columns){0, SIZE_MAX};
    }
    best = linked[best] > 0 ? best : 1;
    return (glycan_columns){best, best == 0};
}

static bool names_a_sugar(pdx_span text) {
    static const char *const stems[] = {"Glc", "Gal", "Man", "Fuc", "Neu", "Xyl", "Rha",
                                        "Ara", "Rib", "Fru", "Kd",  "Ido", "Hex", "Sia"};
    for (size_t i = 0; i < PDX_COUNT(stems); i++)
        if (pdx_span_find(text, stems[i]))
            return true;
    return false;
}

/* Passes over a title and a header. A header may name the column of ids. */
static void pass_header(labelled_reader *reader, pdx_table *table, glycan_columns *columns) {
    pdx_error ignored;
    for (size_t rows = holds_linkage(reader_text(reader)) ? 4 : 0; rows > 0; rows--) {
        pdx_read read = pdx_table_next(table, &ignored);
        pdx_span cell = pdx_table_field(table, columns->glycan);
        bool is_known = pdx_span_is_any(cell, "glycan glycans iupac motif sequence structure");
        if (read != PDX_READ_ONE || pdx_span_has(cell, '[') || holds_linkage(cell) ||
            names_a_sugar(cell) || (cell.size == 3 && pdx_upper(cell.data[0]) == cell.data[0])) {
            table->next = table->row;
            return;
        }
        if (!is_known)
            pdx_document_note(reader->document, table->row, "this line is taken as a heading");
        if (cell.size == 0 || columns->id == SIZE_MAX)
            continue;
        for (size_t c = table->fields.count; c-- > 0;)
            if (pdx_span_is_any(table->fields.items[c], "id glycan_id glytoucan_id accession"))
                columns->id = c;
        return;
    }
}

bool read_iupac(labelled_reader *reader) {
    glycan_parser parser = {.reader = reader};
    pdx_table table;
    bool is_bare = reader->options->is_argument;
    pdx_table_open(&table, reader->document, (char)(is_bare ? '\n' : reader->options->separator));
    glycan_columns columns = find_columns(&table);
    if (!is_bare)
        pass_header(reader, &table, &columns);
    bool ok = true;
    for (pdx_read read; ok && (read = pdx_table_next(&table, reader->error)) != PDX_READ_END;) {
        parser.place = table.row;
        ok = (read == PDX_READ_ONE &&
              take_glycan(&parser, pdx_table_field(&table, columns.glycan)) &&
              commit_tree(reader, pdx_table_field(&table, columns.id))) ||
             reject_record(reader);
    }
    pdx_table_close(&table);
    pdx_free(parser.waiting.items);
    pdx_buffer_free(&parser.linkage);
    return ok;
}

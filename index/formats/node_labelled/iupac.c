/* Glycans in IUPAC-condensed notation: one a line, or a column of a table beside their ids. */
#include "index/formats/node_labelled/reader.h"
#include "index/formats/tables/data_frames.h"

typedef struct glycan_parser {
    node_labelled_reader *reader;
    const char *place; /* of the row */
    pdx_span rest;
    pdx_u32s waiting;    /* nodes whose parent is further right; PDX_NONE where a branch opens */
    pdx_buffer branches; /* the bracket of each that is open */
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

/* A root's row in a table of parents has a gap or a digit, and such a table's header a parent. */
bool is_glycan_header_alone(pdx_span text) {
    pdx_span line = pdx_span_cut(&text, '\n');
    return *pdx_skip_space(line.data + line.size) == 0 && pdx_span_mentions(line, "glycan iupac") &&
           !pdx_span_mentions(line, "parent ( \t\t ,, ;; 0 1 2 3 4 5 6 7 8 9");
}

/* The size of the like of "(6S)", "[9Ac]" or "(3S,6S)" at the start, or 0. */
static size_t modifier_size(pdx_span text) {
    if (text.size < 4 || !pdx_is_one_of(text.data[0], "([") || !pdx_is_digit(text.data[1]))
        return 0;
    bool has_letter = false;
    size_t size = 2;
    for (; size < text.size; size++) {
        has_letter |= pdx_is_letter(text.data[size]);
        if (!pdx_is_letter(text.data[size]) && !pdx_is_one_of(text.data[size], "0123456789,"))
            break;
    }
    return has_letter && size < text.size && text.data[size] == (text.data[0] == '(' ? ')' : ']')
               ? size + 1
               : 0;
}

bool starts_with_modifier(pdx_span text) {
    return modifier_size(text) > 0;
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
    if (!ok ||
        !(take(rest, ")") || (rest->size == 0 && pdx_span_ends_with(pdx_buffer_view(out), "-"))))
        return glycan_fail(parser, "expected a linkage like (b1-4), found '%s'", PDX_SHOW(whole));
    const pdx_node_labelled_options *options = parser->reader->options;
    pdx_span text = pdx_buffer_view(out);
    if (options->is_query && options->linkages && rest->size > 0 &&
        (pdx_span_has(text, '?') || pdx_span_has(text, '/')))
        return glycan_fail(parser, WILDCARD_LINKAGE, PDX_SHOW(text));
    return pdx_buffer_ok(out, parser->reader->error);
}

#define SUGARS "Glc Gal Man Fuc Neu Xyl Rha Ara Rib Fru Kdo Kdn Ido Hex Sia"

static bool starts_with_sugar(pdx_span text) {
    return text.size >= 3 && pdx_upper(text.data[0]) == text.data[0] &&
           pdx_span_is_any((pdx_span){text.data, 3}, SUGARS);
}

/* As in "Galb1-4GlcNAc", "Galβ1-4GlcNAc" and "Galb4GlcNAc", which would pass for one residue. */
static bool hides_linkage(pdx_span residue) {
    for (size_t i = 1; i < residue.size; i++) {
        pdx_span rest = pdx_span_skip(residue, i);
        bool is_greek = take(&rest, "α") || take(&rest, "β");
        if ((is_greek || take(&rest, "a") || take(&rest, "b")) && take_position(&rest, NULL) &&
            (is_greek || starts_with_sugar(rest) ||
             (take(&rest, "-") && take_position(&rest, NULL))))
            return true;
    }
    return false;
}

/* As in "[Gal(b1-4)GlcNAc(b1-3)]3Gal". */
static bool counts_repeats(pdx_span residue) {
    return (take_position(&residue, NULL) || take(&residue, "n")) && starts_with_sugar(residue);
}

static bool check_residue(glycan_parser *parser, pdx_span residue) {
    const char *what = NULL;
    if (parser->reader->options->is_motif)
        take(&residue, "!");
    if (parser->reader->options->is_motif && pdx_span_is_any(residue, "* Monosaccharide"))
        return true;
    if (pdx_span_has(residue, '!'))
        what = "a negation";
    else if (pdx_span_has(residue, '*') || pdx_span_is(residue, "Monosaccharide"))
        what = "a wildcard";
    if (what && parser->reader->options->is_query && !parser->reader->options->is_motif)
        return glycan_fail(
            parser, "'%s' holds %s, which is not supported here; 'pathdex paths match' takes it",
            PDX_SHOW(residue), what);
    if (what)
        return glycan_fail(parser, "'%s' holds %s, which is not supported", PDX_SHOW(residue),
                           what);
    if (pdx_span_has(residue, '{') || pdx_span_has(residue, '}'))
        what = "a floating part or a repeat in braces";
    else if (hides_linkage(residue))
        what = "a linkage without parentheses";
    else if (counts_repeats(residue))
        what = "a count of repeats";
    else if (pdx_span_mentions(residue, "> = ;") || pdx_span_has(residue, ' ') ||
             pdx_span_is_any(residue, "NA N/A NaN -"))
        return glycan_fail(parser, "'%s' is no residue", PDX_SHOW(residue));
    if (what)
        return glycan_fail(parser, "'%s' holds %s, which is not supported", PDX_SHOW(residue),
                           what);
    return residue.size > 0 ||
           glycan_fail(parser, "expected a residue, found '%s'", PDX_SHOW(parser->rest));
}

static bool take_residue(glycan_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    pdx_u32s *waiting = &parser->waiting;
    pdx_span residue = {parser->rest.data, 0};
    for (size_t step = 1; step > 0 && residue.size < parser->rest.size; residue.size += step)
        step = pdx_is_one_of(residue.data[residue.size], "()[]")
                   ? modifier_size(pdx_span_skip(parser->rest, residue.size))
                   : 1;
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

/* Older notation has branches in parentheses, as in "Gal(b1-4)(Fuc(a1-3))GlcNAc". */
static bool opens_branch(pdx_span rest) {
    return pdx_is_one_of(rest.data[0], "[(") && !starts_with_modifier(rest) &&
           !take_linkage_start(&rest, NULL);
}

static bool open_branch(glycan_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    pdx_buffer_put(&parser->branches, parser->rest.data[0]);
    parser->rest = pdx_span_skip(parser->rest, 1);
    return pdx_buffer_ok(&parser->branches, reader->error) &&
           reader_check_nesting(reader, parser->place, parser->branches.size, PDX_MAX_TREE_NESTING,
                                "branches") &&
           pdx_push(&parser->waiting, PDX_NONE, reader->error);
}

/* The branch's own root is on top of its mark, and takes its place. */
static bool close_branch(glycan_parser *parser) {
    pdx_u32s *waiting = &parser->waiting;
    pdx_buffer *branches = &parser->branches;
    char closing = parser->rest.data[0];
    char opening = closing == ']' ? '[' : '(';
    parser->rest = pdx_span_skip(parser->rest, 1);
    if (branches->size == 0 || branches->data[branches->size - 1] != opening)
        return glycan_fail(parser, "no '%c' opens the '%c' before '%s'", opening, closing,
                           PDX_SHOW(parser->rest));
    uint32_t *top = &waiting->items[waiting->count - 1];
    if (*top == PDX_NONE || top[-1] != PDX_NONE)
        return glycan_fail(parser, "the branch before '%s' does not end in one residue",
                           PDX_SHOW(parser->rest));
    top[-1] = *top;
    waiting->count--;
    branches->size--;
    return true;
}

static bool take_glycan(glycan_parser *parser, pdx_span text) {
    parser->waiting.count = parser->branches.size = 0;
    if (text.size == 0)
        return glycan_fail(parser, "the row has no glycan");
    for (parser->rest = text; (parser->rest = pdx_span_trim(parser->rest)).size > 0;) {
        bool ok = pdx_is_one_of(parser->rest.data[0], "])") ? close_branch(parser)
                  : opens_branch(parser->rest)              ? open_branch(parser)
                                                            : take_residue(parser);
        if (!ok)
            return false;
    }
    if (parser->branches.size > 0)
        return glycan_fail(parser, "a '%c' of '%s' is never closed", parser->branches.data[0],
                           PDX_SHOW(text));
    return parser->waiting.count == 0 ||
           glycan_fail(parser, "'%s' ends in a branch, not in a residue", PDX_SHOW(text));
}

typedef struct glycan_columns {
    size_t glycan, id, termini; /* the last two are SIZE_MAX where there is none */
} glycan_columns;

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
             (pdx_span_mentions(first, SUGARS) && !pdx_parse_real(second, &(double){0})));
}

/* The glycans are in the column with the most linkages, and the ids in the first other one. */
static glycan_columns find_columns(pdx_table *table) {
    enum { ROWS = 1000, COLUMNS = 256 };
    size_t linked[COLUMNS] = {0};
    size_t rows = 0;
    size_t split = 0;
    const char *start = table->next;
    for (; rows < ROWS && pdx_table_peek(table) != PDX_READ_END; rows++) {
        split += is_split(table);
        for (size_t c = 0; c < pdx_min(table->fields.count, COLUMNS); c++)
            linked[c] += holds_linkage(table->fields.items[c]);
    }
    table->next = start;
    size_t best = 0;
    for (size_t c = 1; c < COLUMNS; c++)
        best = linked[c] > linked[best] ? c : best;
    if (split == 0 || (2 * split < rows && table->separator != '\t')) {
        table->separator = '\n';
        return (glycan_columns){0, SIZE_MAX, SIZE_MAX};
    }
    best = linked[best] > 0 ? best : 1;
    return (glycan_columns){best, best == 0, SIZE_MAX};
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

/* Passes over a title and a header. A header may name the column of ids. */
static void pass_header(node_labelled_reader *reader, pdx_table *table, glycan_columns *columns) {
    if (is_glycan_header_alone(reader_text(reader))) {
        pdx_table_peek(table);
        pdx_document_note(reader->document, table->row, "there is no glycan below this header");
        return;
    }
    for (size_t rows = holds_linkage(reader_text(reader)) ? 4 : 0; rows > 0; rows--) {
        pdx_read read = pdx_table_peek(table);
        if (read == PDX_READ_ONE && columns->glycan > 0 &&
            !holds_linkage(pdx_span_between(table->row, table->next)) && pdx_find_row_names(table))
            pdx_document_note(reader->document, table->row, PDX_ROW_NAMES_NOTE);
        pdx_span cell = pdx_table_field(table, columns->glycan);
        bool is_header = pdx_span_mentions(cell, "glycan iupac motif seq structure") ||
                         (table->fields.count > 1 &&
                          pdx_span_is_any(pdx_table_field(table, columns->id), "id name"));
        if (read != PDX_READ_ONE || pdx_span_has(cell, '[') || holds_linkage(cell) ||
            !(is_header || is_prose(cell))) {
            table->next = table->row;
            return;
        }
        if (is_header)
            table->header = pdx_span_between(table->row, strchrnul(table->row, '\n'));
        else
            pdx_document_note(reader->document, table->row, "this line is taken as a heading");
        if (cell.size > 0 && table->fields.count > 1) {
            columns->id = id_column(table, columns->glycan, columns->id);
            find_termini(reader, table, columns);
            return;
        }
    }
}

bool read_iupac(node_labelled_reader *reader) {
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
              draft_set_termini(reader, table.row,
                                reader->options->termini
                                    ? pdx_span_of(reader->options->termini)
                                    : pdx_table_field(&table, columns.termini)) &&
              commit_tree(reader, pdx_table_field(&table, columns.id))) ||
             reject_record(reader);
    }
    pdx_table_close(&table);
    pdx_free(parser.waiting.items);
    pdx_buffer_free(&parser.branches);
    pdx_buffer_free(&parser.linkage);
    return ok;
}

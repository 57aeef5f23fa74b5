#include "index/formats/node_labelled/glycan_files.h"

#include "index/formats/node_labelled/glycan_columns.h"
#include "index/formats/node_labelled/glycoct.h"
#include "index/formats/node_labelled/iupac.h"
#include "index/formats/node_labelled/iupac_words.h"
#include "index/formats/tables/survey.h"

enum { TOP_LINES = 32, TOP_BYTES = 1 << 16 };

static pdx_span top_of(pdx_span text) {
    const char *start = pdx_skip_comments(text.data);
    pdx_span rest = {start, pdx_min((size_t)(text.data + text.size - start), TOP_BYTES)};
    for (size_t line = 0; line < TOP_LINES; line++)
        pdx_span_cut(&rest, '\n');
    return pdx_span_between(start, rest.data);
}

static const char *find_wurcs(pdx_span text) {
    const char *start = pdx_span_find(text, "WURCS=");
    return start && pdx_is_digit(start[strlen("WURCS=")]) ? start : NULL;
}

static bool any_line_holds_iupac(pdx_span text) {
    while (text.size > 0)
        if (holds_iupac(pdx_span_cut(&text, '\n')))
            return true;
    return false;
}

/* An ontology such as ChEBI has glycans among its labels. */
static bool is_table_of_parents(const pdx_document *document, pdx_span top, char separator) {
    if (pdx_span_mentions(pdx_span_cut(&top, '\n'), "parent"))
        return true;
    pdx_document quiet = *document;
    pdx_table table;
    pdx_survey survey;
    quiet.progress = NULL;
    pdx_table_open(&table, &quiet, separator);
    pdx_survey_rows(&table, PDX_SURVEY_ROWS, &survey);
    pdx_table_close(&table);
    return table.separator != ' ' && survey.widest > 2 && pdx_columns_share(&survey, 0, 1);
}

/* In a query of paths, a text like "Galb1-4Glc" is one label. */
const char *recognise_glycans(const pdx_document *document,
                              const pdx_node_labelled_options *options) {
    const pdx_span top = top_of(pdx_document_text(document));
    const bool may_be_label = options->is_query && !options->is_motif;
    const char *name = holds_glycoct(top)                                                ? "glycoct"
                       : find_wurcs(top) || (!may_be_label && any_line_holds_iupac(top)) ? "iupac"
                                                                                         : NULL;
    return name && !is_table_of_parents(document, top, options->separator) ? name : NULL;
}

static bool refuse_wurcs(node_labelled_reader *reader, const char *place) {
    return reader_fail(reader, place,
                       "this is WURCS, which is not read; convert it for --format iupac with: "
                       "python3 -c \"import re,sys; from glycowork.motif.processing import "
                       "canonicalize_iupac as c; print(re.sub(r'WURCS=[^/]+/[^/]+/[^\\s,;\\x22]*', "
                       "lambda m: c(m[0]), open(sys.argv[1]).read()))\" FILE");
}

/* Glycoproteomics has cells like "P01857_180_Man(a1-3)Man". */
static pdx_span without_site(pdx_span cell, glycan_notes *notes) {
    size_t start = 0;
    bool has_digit = false;
    if (!pdx_span_has(cell, '_'))
        return cell;
    for (size_t i = 0; i < cell.size && !pdx_is_one_of(cell.data[i], "([{"); i++) {
        has_digit |= pdx_is_digit(cell.data[i]);
        start = has_digit && cell.data[i] == '_' ? i + 1 : start;
    }
    const pdx_span glycan = pdx_span_skip(cell, start);
    notes->drafted[GUESS_SITE] =
        start > 0 && (find_sugar(glycan) || starts_with_one_of(glycan, "[{"));
    return notes->drafted[GUESS_SITE] ? glycan : cell;
}

static bool draft_cell(iupac_parser *parser, const char *row, pdx_span cell, bool is_glycoct) {
    node_labelled_reader *reader = parser->reader;
    if (cell.size == 0)
        return reader_fail(reader, row, "the row has no glycan");
    if (pdx_span_starts_with(cell, "WURCS="))
        return refuse_wurcs(reader, row);
    if (!is_glycoct)
        return draft_iupac(parser, row, without_site(cell, parser->notes));
    /* The table has moved such a cell out of the document's text. */
    if (pdx_span_has(cell, '"'))
        return reader_fail(reader, row, "'%s' holds a quote, and is no GlycoCT", PDX_SHOW(cell));
    return draft_glycoct(reader, parser->notes, cell);
}

static bool take_glycan(iupac_parser *parser, const pdx_table *table, glycan_columns columns) {
    node_labelled_reader *reader = parser->reader;
    const char *termini = reader->options->termini;
    return draft_cell(parser, table->row, pdx_table_field(table, columns.glycan),
                      columns.is_glycoct) &&
           draft_set_termini(reader, table->row,
                             termini ? pdx_span_of(termini)
                                     : pdx_table_field(table, columns.termini)) &&
           commit_tree(reader, pdx_table_field(table, columns.id));
}

static bool read_rows(iupac_parser *parser, pdx_table *table, glycan_columns columns) {
    node_labelled_reader *reader = parser->reader;
    for (pdx_read read; (read = pdx_table_next(table, reader->error)) != PDX_READ_END;)
        if (!finish_glycan(reader, parser->notes, table->row,
                           read == PDX_READ_ONE && take_glycan(parser, table, columns)))
            return false;
    return true;
}

/* Like "Fuc" or "GlcNAc", but not "Mannitol" or "All samples". */
static bool is_lone_residue(pdx_span cell) {
    return find_sugar(cell) && !pdx_span_has(cell, ' ') && !pdx_span_has(cell, '_') &&
           !(cell.size > 3 && cell.data[3] >= 'a' && cell.data[3] != 'f');
}

static bool read_headings(iupac_parser *parser, pdx_table *table, glycan_columns columns) {
    node_labelled_reader *reader = parser->reader;
    size_t count = 0;
    if (pdx_table_next(table, reader->error) != PDX_READ_ONE)
        return false;
    for (columns.glycan = 0; columns.glycan < table->fields.count; columns.glycan++) {
        const pdx_span cell = table->fields.items[columns.glycan];
        if (columns.is_glycoct ? !holds_glycoct(cell)
                               : !holds_iupac(cell) && !is_lone_residue(cell))
            continue;
        count++;
        columns.id = columns.is_glycoct ? SIZE_MAX : columns.glycan;
        if (!finish_glycan(reader, parser->notes, table->row, take_glycan(parser, table, columns)))
            return false;
    }
    pdx_document_note(reader->document, table->row,
                      "the glycans are %zu of these %zu headings, and the rows below are passed "
                      "over; to choose others, put them in a column",
                      count, table->fields.count);
    return true;
}

static bool read_table(node_labelled_reader *reader, glycan_notes *notes, char separator,
                       bool is_glycoct) {
    iupac_parser parser = {.reader = reader, .notes = notes};
    pdx_table table;
    pdx_table_open(&table, reader->document, separator);
    const glycan_columns columns = find_glycan_columns(reader, &table, is_glycoct);
    bool ok = (columns.are_headings ? read_headings : read_rows)(&parser, &table, columns);
    pdx_table_close(&table);
    iupac_parser_free(&parser);
    return ok;
}

bool read_iupac(node_labelled_reader *reader) {
    const pdx_node_labelled_options *options = reader->options;
    const pdx_span top = top_of(reader_text(reader));
    glycan_notes notes = {0};
    if (find_wurcs(top) && !holds_linkage(reader_text(reader)) && !any_line_holds_iupac(top))
        return refuse_wurcs(reader, find_wurcs(top));
    if (!read_table(reader, &notes, (char)(options->is_argument ? '\n' : options->separator),
                    false))
        return false;
    give_glycan_notes(reader, &notes);
    return true;
}

/* For a line that starts with a record: what separates that from further cells, or 0. */
static char separator_after_glycoct(pdx_span line) {
    line = pdx_span_trim(line);
    const char *tab = memrchr(line.data, '\t', line.size);
    if (tab && !pdx_span_mentions(pdx_span_between(tab, line.data + line.size), ": #"))
        return '\t';
    return pdx_span_has(pdx_span_cut(&line, '#'), ',') ? ',' : 0;
}

/*
 * GlycoCT has blanks or semicolons of its own, so the separator is what stands beside the first
 * record, or in the header. It is 0 if the text is no table.
 */
static char separator_around_glycoct(pdx_span text) {
    const char *top = pdx_skip_comments(text.data);
    const pdx_span line = pdx_span_between(top, strchrnul(top, '\n'));
    if (pdx_span_starts_with(line, "RES") && (line.size == 3 || !pdx_is_letter(line.data[3])))
        return separator_after_glycoct(line);
    const char *start = find_glycoct(pdx_span_between(top, text.data + text.size));
    if (!start)
        return 0;
    const char *before = start;
    while (before > top && pdx_is_one_of(before[-1], " \""))
        before--;
    if (before > top && pdx_is_one_of(before[-1], "\t,;"))
        return before[-1];
    if (pdx_span_has(line, '\t') || (before > line.data + line.size && pdx_span_has(line, ';')))
        return pdx_span_has(line, '\t') ? '\t' : ';';
    return start[-1] == '"' || start[strlen("RES")] != '\n' ? ',' : 0;
}

bool read_glycoct(node_labelled_reader *reader) {
    const pdx_node_labelled_options *options = reader->options;
    const char found = separator_around_glycoct(reader_text(reader));
    glycan_notes notes = {0};
    if (!(found && !options->is_argument
              ? read_table(reader, &notes, (char)(options->separator ? options->separator : found),
                           true)
              : read_glycoct_records(reader, &notes)))
        return false;
    give_glycan_notes(reader, &notes);
    return true;
}

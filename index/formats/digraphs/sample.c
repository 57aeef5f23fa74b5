#include "index/formats/digraphs/sample.h"

#include "index/base/names.h"
#include "index/formats/tables/document_rows.h"

static void find_header(pdx_table *table, graph_sample *sample) {
    const char *start = table->next;
    size_t ends[2];
    for (size_t row = 0; row < PDX_MOST_HEADINGS && pdx_table_peek(table) == PDX_READ_ONE; row++) {
        pdx_span last = table->fields.items[table->fields.count - 1];
        sample->has_dictionaries |= pdx_span_ends_with(last, "}");
        sample->has_header |=
            (table->fields.count < PDX_SURVEY_COLUMNS && pdx_find_arc_columns(table, ends)) ||
            (row == 0 && pdx_find_row_names(table)) || pdx_heads_index(table);
    }
    table->next = start;
}

/* Whether the first row's cells, after any empty one, are the first cells of the rows below. */
static bool has_square_of_names(pdx_table *table) {
    pdx_texts headings = {0};
    pdx_error error;
    size_t rows = 0;
    bool ok = pdx_table_peek(table) == PDX_READ_ONE;
    for (size_t c = 1; ok && c < table->fields.count; c++) {
        ok = pdx_texts_add(&headings, table->fields.items[c], &error);
        table->document->lacked_memory |= !ok;
    }
    for (size_t width = table->fields.count; ok && pdx_table_peek(table) == PDX_READ_ONE; rows++)
        ok = table->width == width && rows < headings.ends.count &&
             pdx_span_equal(table->fields.items[0], pdx_texts_at(&headings, rows));
    ok = ok && rows == headings.ends.count && rows > 1;
    pdx_texts_free(&headings);
    return ok;
}

/* Whether there are as many rows as columns, of numbers with a 0 in each column. */
static bool has_square_of_numbers(const pdx_survey *rows) {
    size_t headings = rows->columns[0].words;
    if (rows->narrowest != rows->widest || headings > 1 ||
        rows->rows != pdx_min(rows->widest + headings, PDX_SURVEY_ROWS))
        return false;
    for (size_t c = 0; c < pdx_min(rows->widest, PDX_SURVEY_COLUMNS); c++)
        if (rows->columns[c].words != headings || rows->columns[c].least > 0 ||
            (rows->widest == 3 && rows->columns[c].most > 1))
            return false;
    return rows->widest > 2;
}

void take_sample(pdx_document *document, char separator, graph_sample *sample) {
    pdx_table table;
    pdx_table_open(&table, document, separator);
    sample->separator = table.separator;
    find_header(&table, sample);
    pdx_survey_rows(&table, PDX_SURVEY_ROWS, &sample->rows);
    const char *start = table.next;
    sample->has_one_column = sample->rows.counts >> 2 == 0;
    pdx_read read = PDX_READ_END;
    while (sample->has_one_column && (read = pdx_table_peek(&table)) != PDX_READ_END)
        sample->has_one_column = read == PDX_READ_ONE && table.fields.count == 1;
    table.next = start;
    const pdx_column *columns = sample->rows.columns;
    sample->has_row_names =
        pdx_min(columns[1].numbers, columns[2].numbers) + 1 >= sample->rows.rows &&
        (sample->has_header || pdx_holds_words(&columns[0])) && has_square_of_names(&table);
    sample->is_matrix = sample->has_row_names || has_square_of_numbers(&sample->rows);
    pdx_table_close(&table);
    if (sample->rows.counts >> 2 != 0)
        sample->ranking = weigh_as_ranking(document, sample->separator, &(bool){0});
}

#include "index/formats/tables/document_rows.h"

#include "index/base/names.h"

bool pdx_is_rule(const pdx_table *table) {
    pdx_span last = pdx_table_field(table, table->fields.count - 1);
    for (size_t c = 0; c < table->fields.count; c++) {
        pdx_span cell = table->fields.items[c];
        /* Single signs that differ are names and letters. */
        if (cell.size == 1 && last.size == 1 && cell.data[0] != last.data[0])
            return false;
        for (size_t i = 0; i < cell.size; i++)
            if (!pdx_is_one_of(cell.data[i], "-= "))
                return false;
    }
    return true;
}

static bool is_word(pdx_span cell) {
    return cell.size > 0 && !pdx_parse_real(cell, &(double){0});
}

/* Whether each row from `first` to before `end` has words, none of which a later row has. */
static bool are_unique(pdx_table *table, const char *first, const char *end) {
    pdx_names words = {0};
    pdx_error error;
    uint32_t id;
    bool unique = true;
    for (table->next = first; unique && pdx_table_peek(table) == PDX_READ_ONE;) {
        size_t count = 0;
        for (size_t c = 0; unique && c < table->fields.count; c++)
            unique = !pdx_names_find(&words, table->fields.items[c], &id);
        for (size_t c = 0; unique && table->row < end && c < table->fields.count; c++) {
            if (!is_word(table->fields.items[c]))
                continue;
            count++;
            unique = pdx_names_add(&words, table->fields.items[c], &id, &error);
            table->document->lacked_memory |= !unique;
        }
        unique = unique && (count > 0 || table->row >= end);
    }
    pdx_names_free(&words);
    return unique;
}

bool pdx_row_is_unique(pdx_table *table) {
    return are_unique(table, table->row, table->next);
}

/* Unlike a row of data, it has a gap or another number of columns. */
static bool is_caption(const pdx_table *table, size_t width) {
    for (size_t c = 0; c < table->fields.count; c++)
        if (table->fields.items[c].size == 0)
            return true;
    return table->fields.count != width;
}

/* The rows from `start` to the header, which was just read. */
static bool are_titles(pdx_table *table, const char *start, pdx_row_kind header) {
    const char *row = table->row;
    const char *after = table->next;
    size_t width = table->fields.count;
    const char *first_doubtful = NULL;
    for (table->next = start; pdx_table_peek(table) == PDX_READ_ONE && table->row < row;) {
        if (header != PDX_SURE_HEADER && !is_caption(table, width))
            return false;
        bool may_be_data = table->fields.count > 1 ||
                           (header != PDX_SURE_HEADER && is_word(table->fields.items[0]));
        first_doubtful = !first_doubtful && may_be_data ? table->row : first_doubtful;
    }
    return !first_doubtful || are_unique(table, first_doubtful, after);
}

static void pass_rule(pdx_table *table) {
    const char *header = table->row;
    const char *next = table->next;
    if (pdx_table_peek(table) == PDX_READ_ONE && pdx_is_rule(table))
        next = table->next;
    pdx_table_read_again(table, header);
    table->next = next;
}

typedef struct document_top {
    pdx_table *table;
    const char *start;
    pdx_header_test *test;
    void *context;
} document_top;

/* The test may read on, so the row is read again after it. All below a header is data. */
static pdx_read judge_row(void *context, const pdx_table_top *above, pdx_top_row *judged,
                          pdx_error *error) {
    const document_top *top = context;
    pdx_table *table = top->table;
    (void)error;
    if (above->has_header || pdx_table_peek(table) != PDX_READ_ONE)
        return PDX_READ_END;
    const char *row = table->row;
    table->header = pdx_span_between(row, strchrnul(row, '\n'));
    pdx_find_row_names(table);
    judged->kind = top->test(table, top->context);
    pdx_table_read_again(table, row);
    if (judged->kind == PDX_WORDS || !are_titles(table, top->start, judged->kind)) {
        judged->kind = PDX_WORDS;
        table->header.size = 0;
        table->short_header = NULL;
    }
    pdx_table_read_again(table, row);
    return PDX_READ_ONE;
}

bool pdx_table_pass_header(pdx_table *table, pdx_header_test *test, void *context) {
    document_top rows = {table, table->next, test, context};
    pdx_table_top top;
    if (!pdx_find_table_top(&top, judge_row, &rows, &(pdx_error){0}) || !top.has_header) {
        table->next = rows.start;
        return false;
    }
    if (table->short_header)
        pdx_document_note(table->document, table->row, PDX_ROW_NAMES_NOTE);
    if (pdx_header_note(&top) && (top.has_title || !table->short_header))
        pdx_document_note(table->document, table->row, "%s", pdx_header_note(&top));
    pass_rule(table);
    return true;
}

/*
 * The rows of a table as people save it. Fields are trimmed, and may be quoted as in RFC 4180.
 * Empty rows, empty fields at a row's end, and lines that start with # are passed over.
 */
#ifndef PDX_FORMATS_TABLES_TABLE_H
#define PDX_FORMATS_TABLES_TABLE_H

#include "index/base/memory.h"
#include "index/formats/io/document.h"
#include "index/formats/io/lines.h"

/* The lines around a table that was copied from Markdown. */
#define PDX_FENCE "```"

typedef struct pdx_table {
    pdx_document *document; /* NULL for pdx_table_split */
    /* A tab, comma or semicolon; '|' for NCBI's dumps; ' ' for any blanks; '\n' for one column. */
    char separator;
    const char *first_row; /* past the comments at the top */
    const char *row;       /* where the last row starts */
    const char *next;      /* where to read on: set it to an earlier `row` to go back */
    PDX_VECTOR(pdx_span) fields;
    size_t
        width; /* of the last row, with the empty fields at its end unless blanks separate them */
    pdx_buffer unquoted;
    pdx_span header; /* its line, which is passed over where it comes again, as in joined files */
    const char *short_header; /* a row that is given an empty first field, above row names */
    bool is_fenced;
    bool noted; /* that a comment looks like a row */
} pdx_table;

/* From a word of --separator. PDX_BAD_ARGUMENT for any other. */
bool pdx_separator_named(const char *word, char *separator, pdx_error *error);

/* A `separator` of 0 is found from the text. */
void pdx_table_open(pdx_table *table, pdx_document *document, char separator);
void pdx_table_close(pdx_table *table);

/* The fields are valid until the next call. After PDX_BAD_INPUT it goes on with the next line. */
pdx_read pdx_table_next(pdx_table *table, pdx_error *error);

/* The same for a guess at the layout. If memory runs out, every later pdx_table_next says so. */
pdx_read pdx_table_peek(pdx_table *table);

/* Goes back to an earlier `row`, and peeks at it. */
static inline void pdx_table_read_again(pdx_table *table, const char *row) {
    table->next = row;
    pdx_table_peek(table);
}

/*
 * For a table that is streamed, which starts as zeros: takes the fields of one line that ends in an
 * LF or a NUL. A quote that the line does not close is part of its field.
 */
bool pdx_table_split(pdx_table *table, const char *line, char separator, pdx_error *error);

/* Without what a field is trimmed of, which includes no-break spaces. */
pdx_span pdx_trim_cell(pdx_span text);

/* Whether a cell of this text needs no quotes, if it holds no separator. */
bool pdx_is_bare_cell(pdx_span text);

/* Whether it starts as a spreadsheet's row of sums does. */
bool pdx_is_total(pdx_span cell);

/* Empty where the row has no such column. */
static inline pdx_span pdx_table_field(const pdx_table *table, size_t column) {
    return column < table->fields.count ? table->fields.items[column] : pdx_span_of("");
}

#endif

/*
 * Tells the titles and the header at the top of a table from its data, for input files and for
 * files of queries alike. The caller judges each row by the evidence that it has, and this decides.
 */
#ifndef PDX_FORMATS_TABLES_HEADER_DETECTION_H
#define PDX_FORMATS_TABLES_HEADER_DETECTION_H

#include "index/formats/io/lines.h"

/* How many rows at the top may be titles and a header. */
enum { PDX_MOST_HEADINGS = 12 };

typedef enum pdx_row_kind {
    PDX_WORDS,         /* neither data nor a header: a title, or a mistake */
    PDX_LIKELY_HEADER, /* which gets a note */
    PDX_SURE_HEADER,
    PDX_DATA,
    PDX_FAULTY_DATA, /* of which only some cells are right */
    PDX_NO_ROW,      /* an empty line, a rule or a comment */
} pdx_row_kind;

/* The rule looks at `kind` and `width`. The rest is kept for the caller. */
typedef struct pdx_top_row {
    pdx_row_kind kind;
    size_t width;
    uint64_t line;
    char separator;
    size_t columns[2]; /* that a header names */
    unsigned signs;    /* what else the caller has seen in it */
} pdx_top_row;

typedef struct pdx_table_top {
    bool has_header, has_words, has_data;
    pdx_top_row header;
    pdx_top_row words; /* the last such row */
    pdx_top_row data;  /* the first row below all titles and the header, of whatever kind */
    bool has_title;    /* above the header, or above `words` */
} pdx_table_top;

/* Reads the next row and fills in `row`, which starts as zeros. */
typedef pdx_read pdx_row_judge(void *context, const pdx_table_top *above, pdx_top_row *row,
                               pdx_error *error);

/* Reads up to the first row of data, or to PDX_MOST_HEADINGS others. Only the judge can fail. */
bool pdx_find_table_top(pdx_table_top *top, pdx_row_judge *judge, void *context, pdx_error *error);

/* What the user is told of the header, or NULL if there is no doubt of it. */
const char *pdx_header_note(const pdx_table_top *top);

#endif

/* Rows on standard output: aligned or as TSV, and a screen at a time on a terminal. */
#ifndef PDX_SHELL_RESULT_TABLE_H
#define PDX_SHELL_RESULT_TABLE_H

#include "index/base/names.h"
#include "protocol/pack.h"

typedef enum shell_mode { SHELL_TABLE, SHELL_TSV, SHELL_JSON } shell_mode;

enum { SHELL_MAX_COLUMNS = 16 };

/* Set the first two, and leave the rest zero. */
typedef struct shell_table {
    shell_mode mode;
    bool pauses; /* after each screen, for a key */
    pdx_texts names, cells;
    pdx_buffer cell;
    size_t widths[SHELL_MAX_COLUMNS];
    bool has_text[SHELL_MAX_COLUMNS]; /* a column of numbers is aligned to the right */
    size_t column;                    /* of the next cell */
    size_t rows;                      /* printed so far */
    size_t screen_lines;              /* since the last pause */
    bool has_names, is_stopped, failed;
} shell_table;

/* The first row's cells name the columns. Later rows must have as many. */
void shell_table_text(shell_table *table, const char *name, pdx_span text);
void shell_table_value(shell_table *table, pdx_span name, const msgpack_object *value);
void shell_table_end_row(shell_table *table);

/* Prints the rows so far. The user may then have stopped it: `is_stopped`. */
bool shell_table_flush(shell_table *table, pdx_error *error);

void shell_table_free(shell_table *table);

#endif

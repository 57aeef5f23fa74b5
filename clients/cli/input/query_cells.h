/* What the two files of a table of queries share: how a line becomes cells. */
#ifndef PDX_CLI_INPUT_QUERY_CELLS_H
#define PDX_CLI_INPUT_QUERY_CELLS_H

#include "clients/cli/input/query_table.h"

static inline bool has_patterns(const cli_table *table) {
    return table->shape.cells == CLI_PATTERNS;
}

static inline bool is_number(pdx_span cell) {
    return pdx_parse_number(cell, &(uint64_t){0});
}

/* One name may hold anything but a tab. */
char cells_usual_separator(const cli_table *table, pdx_span trimmed);

/* Leaves the row's fields as the cells. A line with a NUL has none. */
bool cells_split(cli_table *table, pdx_span line, char separator, pdx_error *error);

/* Without a header, no column is empty, and several tabs only align the cells. */
bool cells_split_unheaded(cli_table *table, pdx_span trimmed, char separator, pdx_error *error);

/* Moves the cells that the header chose to the front. */
void cells_pick_columns(cli_table *table);

/* A data frame writes the 7 of a column with gaps as 7.0. */
void cells_drop_points(cli_table *table);

bool cells_count_sound(const cli_table *table, size_t *sound, pdx_error *error);

void cells_note_comment(cli_table *table, uint64_t number);

#endif

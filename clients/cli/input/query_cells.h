/* How a line of a table of queries becomes cells. */
#ifndef PDX_CLI_INPUT_QUERY_CELLS_H
#define PDX_CLI_INPUT_QUERY_CELLS_H

#include "index/formats/tables/table.h"

typedef enum cli_cells {
    CLI_NAMES,    /* that only the daemon knows, so that just the first rows are tested */
    CLI_PLAIN,    /* that can be tested at any time */
    CLI_PATTERNS, /* numbers; but any other line may be a query too, exactly as it stands */
} cli_cells;

typedef struct cli_shape {
    size_t width; /* the cells of a query */
    cli_cells cells;
    bool expects_more; /* columns, which are then passed over without a note */
    bool refuses_more;
    /* Counts the cells that a query could have in their places. NULL for numbers. */
    bool (*count_sound)(void *context, const pdx_span *cells, size_t count, size_t *sound,
                        pdx_error *error);
    void *context;
} cli_shape;

typedef struct cli_table {
    pdx_lines *lines; /* NULL if the file is no table */
    cli_shape shape;
    pdx_table row;
    char separator;      /* 0 where each line shows its own */
    bool prefers_blanks; /* to commas and semicolons */
    size_t columns[2];   /* of the first two cells; any others follow the second */
    pdx_span plain[4];   /* the cells of a line that needs no `row` */
    bool has_header;
    pdx_buffer header;
    bool is_fenced;
    bool noted_more, noted_comment, noted_pattern;
    /* Of the last query: too few or too many if it is malformed, and none for a line of patterns.
     */
    const pdx_span *cells;
    size_t count;
} cli_table;

/* A tab if the line has one, or else a comma, a semicolon or a blank. */
char cli_separator_in(pdx_span line);

static inline bool cells_are_patterns(const cli_table *table) {
    return table->shape.cells == CLI_PATTERNS;
}

static inline bool cell_is_number(pdx_span cell) {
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

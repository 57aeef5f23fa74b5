/* What the dot plots of matches and of alignments share: the read, and cutting rows into strokes.
 */
#ifndef PDX_CLI_DRAW_READ_PLOT_H
#define PDX_CLI_DRAW_READ_PLOT_H

#include "clients/cli/draw/dot_plot.h"
#include "clients/cli/draw/draw.h"
#include "clients/cli/query_stream.h"

enum { DRAW_READ = DRAW_FLAG_COUNT, DRAW_COMPONENT, DRAW_FIRST_OPTION, DRAW_LINES = 20000 };

/* All zeros until it is opened. */
typedef struct draw_read_plot {
    draw_plot plot;
    pdx_buffer name, letters; /* of the read */
    uint32_t component;       /* the only one to draw, or PDX_NONE */
    pdx_mem_path_steps steps; /* of the present row */
    size_t next_step;
    uint32_t panel; /* of the present row, or PDX_NONE if it is not drawn */
} draw_read_plot;

/*
 * Parses the command's flags, among them the method's options that have a bit in `drawn_options`.
 * `values` gets those by their places. `flags` has room for DRAW_FIRST_OPTION + PDX_MAX_OPTIONS.
 */
bool draw_read_plot_parse(const cli_command *command, pdx_method method, uint64_t drawn_options,
                          pdx_flag *flags, int argc, char **argv, cli_operands *operands,
                          uint64_t *values, cli_exit *status);

/* Close it whether this succeeds or not. */
bool draw_read_plot_open(draw_read_plot *picture, const draw_job *job, pdx_error *error);
void draw_read_plot_close(draw_read_plot *picture);

/* Turns to a row with that path. `narrow` says how to ask for fewer rows. */
bool draw_read_plot_begin_row(draw_read_plot *picture, pdx_span path, const char *narrow,
                              pdx_error *error);

/* A range of the read, and the range of the row's path on which it lies. */
typedef struct draw_diagonal {
    size_t query_start, query_end, path_start, path_end;
} draw_diagonal;

/* Those of a row must ascend. */
bool draw_read_plot_add(draw_read_plot *picture, draw_diagonal line, pdx_error *error);

/* PDX_TOO_LARGE if it has more lines than the job allows. */
bool draw_read_plot_fits(const draw_read_plot *picture, const draw_job *job, const char *narrow,
                         pdx_error *error);

#endif

/* A dot plot as SVG: the query runs up, and the graph across, in a panel for each component. */
#ifndef PDX_CLI_DRAW_DOT_PLOT_H
#define PDX_CLI_DRAW_DOT_PLOT_H

#include "clients/cli/draw/graph_axis.h"

enum { DRAW_MAX_PANELS = 8 };

/* A piece of a match that is straight in the plot. */
typedef struct draw_stroke {
    size_t query_start, query_end;
    size_t from, to; /* on the axis; descending on the reverse strand */
    uint32_t first_node, last_node;
    uint32_t panel;
    bool goes_on; /* from the stroke before, in one match */
} draw_stroke;

typedef struct draw_panel {
    uint32_t component;
    size_t begin, end; /* of its strokes, on the axis */
} draw_panel;

typedef struct draw_plot {
    const pdx_mem *index;
    pdx_span index_name, query_name;
    size_t query_length;
    size_t rows; /* matches or alignments */
    draw_axis axis;
    PDX_VECTOR(draw_stroke) strokes;
    draw_panel panels[DRAW_MAX_PANELS];
    size_t panel_count;
} draw_plot;

/* The caption follows the number of rows. */
void draw_plot_print(const draw_plot *plot, const char *caption);

#endif

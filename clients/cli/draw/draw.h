/*
 * What the draw commands share. Each reads an index file, settles what the picture holds, and only
 * then prints it, so a refusal leaves nothing on standard output.
 */
#ifndef PDX_CLI_DRAW_DRAW_H
#define PDX_CLI_DRAW_DRAW_H

#include "clients/cli/cli.h"
#include "index/base/digraph.h"
#include "index/index.h"

/* Told apart with any kind of colour vision. */
#define DRAW_INK "#1f2933"
#define DRAW_MUTED "#52606d"
#define DRAW_LINE "#aab3bd"
#define DRAW_PAPER "#f3f5f7"
#define DRAW_BLUE "#0072b2"
#define DRAW_PALE_BLUE "#dcedf7"
#define DRAW_RED "#d55e00"
#define DRAW_PALE_RED "#fde8d7"
#define DRAW_ORANGE "#f6b27a"

/* A command's own flags follow these. */
enum { DRAW_LIMIT = 1, DRAW_FLAG_COUNT };

enum { DRAW_NODES = 200 };

#define DRAW_DOT_FLAGS                                                                             \
    CLI_HELP_FLAG, {                                                                               \
        "limit", 0, "N", "the most nodes to draw (default 200)", NULL                              \
    }

typedef struct draw_job {
    const pdx_flag *flags;
    cli_operands words; /* after the index */
    pdx_span name;      /* of the index */
    const void *view;
    size_t limit;
    const void *options; /* the command's own */
} draw_job;

typedef struct draw_picture {
    const pdx_kind *kind;
    size_t limit; /* unless the flag gives another */
    bool (*draw)(const draw_job *job, pdx_error *error);
} draw_picture;

/* Opens the index that is the first operand, and draws it. */
cli_exit draw_run(const cli_command *command, const draw_picture *picture, const pdx_flag *flags,
                  cli_operands operands, const void *options);

/* Leaves `number` as it is unless the flag is given. */
bool draw_number(const pdx_flag *flag, uint64_t *number, pdx_error *error);

/* PDX_TOO_LARGE if a graph passes the limit. `narrow` says how to ask for less. */
bool draw_fits(const draw_job *job, size_t nodes, size_t arcs, const char *narrow,
               pdx_error *error);

/* By vertex, how many arcs from `root` it is, or PDX_NONE. The caller frees the array. */
uint32_t *draw_distances(const pdx_digraph *graph, uint32_t root, pdx_error *error);

#endif

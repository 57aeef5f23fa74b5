/* pathdex draw align: aligns one read, and cuts each row into strokes at its gaps. */
#include "clients/cli/draw/read_plot.h"

#define NARROW "raise --min-score"

/* A gap of less than this share of the read would not show, and stays within its line. */
enum { SHOWN_SHARE = 1000 };

static bool add_alignment(draw_read_plot *picture, const pdx_mem_alignment *row, pdx_error *error) {
    draw_diagonal line = {row->query_start, row->query_start, row->path_start, row->path_start};
    size_t length = 0;
    for (const char *c = row->cigar.data; c < row->cigar.data + row->cigar.size; c++) {
        if (pdx_is_digit(*c)) {
            length = 10 * length + (size_t)(*c - '0');
            continue;
        }
        const bool breaks =
            (*c == 'I' || *c == 'D') && length * SHOWN_SHARE >= picture->letters.size;
        if (breaks && !draw_read_plot_add(picture, line, error))
            return false;
        line.query_end += *c == 'D' ? 0 : length;
        line.path_end += *c == 'I' ? 0 : length;
        if (breaks)
            line = (draw_diagonal){line.query_end, line.query_end, line.path_end, line.path_end};
        length = 0;
    }
    return draw_read_plot_add(picture, line, error);
}

static bool add_alignments(draw_read_plot *picture, const draw_job *job, pdx_mem_aligner *aligner,
                           pdx_error *error) {
    pdx_mem_alignment row;
    pdx_event event;
    while ((event = pdx_mem_aligner_next(aligner, &row, error)) < PDX_DONE)
        if (event == PDX_FOUND && !(draw_read_plot_begin_row(picture, row.path, NARROW, error) &&
                                    add_alignment(picture, &row, error) &&
                                    draw_read_plot_fits(picture, job, NARROW, error)))
            return false;
    return event == PDX_DONE;
}

static bool draw(const draw_job *job, pdx_error *error) {
    draw_read_plot picture = {0};
    bool ok = draw_read_plot_open(&picture, job, error);
    const pdx_span letters = pdx_buffer_view(&picture.letters);
    pdx_mem_aligner *aligner =
        ok ? pdx_mem_aligner_open(job->view, job->options, &letters, 1, error) : NULL;
    ok = aligner && add_alignments(&picture, job, aligner, error);
    if (ok && picture.plot.rows == 0)
        cli_say("note: the read does not align; 'pathdex draw mem' shows its exact matches");
    if (ok)
        draw_plot_print(&picture.plot, picture.plot.rows == 1 ? "alignment" : "alignments");
    pdx_mem_aligner_close(aligner);
    draw_read_plot_close(&picture);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_mem_kind, DRAW_LINES, draw};
    /* The options of mem.align that choose rows, and leave the scores as they are. */
    const uint64_t drawn =
        1U << PDX_SECONDARY | 1U << PDX_SEED_LENGTH | 1U << PDX_MIN_SCORE | 1U << PDX_MAX_GAP;
    pdx_flag flags[DRAW_FIRST_OPTION + PDX_MAX_OPTIONS];
    uint64_t values[PDX_MAX_OPTIONS];
    cli_operands operands;
    cli_exit status;
    if (!draw_read_plot_parse(command, pdx_methods[PDX_METHOD_MEM_ALIGN], drawn, flags, argc, argv,
                              &operands, values, &status))
        return status;
    const pdx_mem_align_options options = {.min_length = values[PDX_SEED_LENGTH],
                                           .min_score = values[PDX_MIN_SCORE],
                                           .secondary = values[PDX_SECONDARY],
                                           .max_gap = values[PDX_MAX_GAP]};
    return draw_run(command, &picture, flags, operands, &options);
}

const cli_command cli_draw_align = {
    .name = "draw align",
    .operands = "NAME.pdx READS [options]",
    .summary = "Print a dot plot of one read's alignments to the graph, as SVG",
    .example = "covid.pdx contig.fa > plot.svg",
    .run = run,
};

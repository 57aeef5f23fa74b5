/* pathdex draw mem: finds the matches of one read, and cuts them into the strokes of a dot plot. */
#include "clients/cli/draw/read_plot.h"

static bool add_matches(draw_read_plot *picture, const draw_job *job, pdx_mem_search *search,
                        pdx_error *error) {
    pdx_event event = PDX_PAUSED;
    bool ok = true;
    for (pdx_mem_row row; ok && (event = pdx_mem_search_next(search, &row, error)) < PDX_DONE;) {
        pdx_span path;
        ok = event == PDX_PAUSED ||
             (pdx_mem_search_path(search, &path, error) &&
              draw_read_plot_begin_row(picture, path, "raise --min-length", error) &&
              draw_read_plot_add(picture,
                                 (draw_diagonal){row.query_start, row.query_end, row.path_start,
                                                 row.path_start + row.query_end - row.query_start},
                                 error) &&
              draw_read_plot_fits(picture, job,
                                  "narrow it with --mode smem or a larger --min-length", error));
    }
    return ok && event == PDX_DONE;
}

static bool draw(const draw_job *job, pdx_error *error) {
    const pdx_mem_options *options = job->options;
    draw_read_plot picture = {0};
    bool ok = draw_read_plot_open(&picture, job, error);
    const pdx_span letters = pdx_buffer_view(&picture.letters);
    pdx_mem_search *search =
        ok ? pdx_mem_search_open(job->view, options, &letters, 1, error) : NULL;
    ok = search && add_matches(&picture, job, search, error);
    if (ok && picture.plot.rows == 0)
        cli_say("note: the read has no such match; a smaller --min-length may find some");
    char caption[96];
    snprintf(caption, sizeof caption, "%s of length %zu or more, mode %s",
             picture.plot.rows == 1 ? "match" : "matches", options->min_length,
             pdx_methods[PDX_METHOD_MEM_FIND].options[PDX_MODE]->choices[options->mode]);
    if (ok)
        draw_plot_print(&picture.plot, caption);
    pdx_mem_search_close(search);
    draw_read_plot_close(&picture);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_mem_kind, DRAW_LINES, draw};
    /* The options of mem.find that choose matches. */
    const uint64_t drawn = (2U << PDX_HAPLOTYPES) - (1U << PDX_MIN_LENGTH);
    pdx_flag flags[DRAW_FIRST_OPTION + PDX_MAX_OPTIONS];
    uint64_t values[PDX_MAX_OPTIONS];
    cli_operands operands;
    cli_exit status;
    if (!draw_read_plot_parse(command, pdx_methods[PDX_METHOD_MEM_FIND], drawn, flags, argc, argv,
                              &operands, values, &status))
        return status;
    const pdx_mem_options options = {.min_length = values[PDX_MIN_LENGTH],
                                     .mode = (pdx_mem_mode)values[PDX_MODE],
                                     .forward_only = values[PDX_STRAND] != 0,
                                     .nodes = values[PDX_NODES],
                                     .haplotypes = values[PDX_HAPLOTYPES] != 0};
    return draw_run(command, &picture, flags, operands, &options);
}

const cli_command cli_draw_mem = {
    .name = "draw mem",
    .operands = "NAME.pdx READS [options]",
    .summary = "Print a dot plot of one read's matches against the graph, as SVG",
    .example = "covid.pdx genome.fa --mode smem > plot.svg",
    .run = run,
};

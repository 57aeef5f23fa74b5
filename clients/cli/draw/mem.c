/* pathdex draw mem: finds the matches of one read, and cuts them into the strokes of a dot plot. */
#include "clients/cli/draw/dot_plot.h"
#include "clients/cli/draw/draw.h"
#include "clients/cli/query_stream.h"
#include "index/formats/sequences/fasta.h"

enum { READ = DRAW_FLAG_COUNT, COMPONENT, FIRST_OPTION };

typedef struct query {
    pdx_buffer name, letters;
} query;

/* The first record called `wanted`, or with NULL the only one. */
static bool pick_read(pdx_fasta *fasta, const char *wanted, query *read, pdx_error *error) {
    const char *file = fasta->lines->name;
    pdx_read got;
    do {
        read->letters.size = 0;
        got = pdx_fasta_next(fasta, &read->letters, error);
    } while (got == PDX_READ_ONE && wanted && !pdx_span_is(pdx_buffer_view(&fasta->name), wanted));
    if (got == PDX_READ_END)
        return wanted ? pdx_fail(error, PDX_BAD_INPUT, "%s has no read '%s'", file, wanted)
                      : pdx_fail(error, PDX_BAD_INPUT, "%s holds no reads", file);
    pdx_buffer_span(&read->name, pdx_buffer_view(&fasta->name));
    if (got == PDX_READ_ONE && !wanted &&
        (got = pdx_fasta_next(fasta, &read->letters, error)) == PDX_READ_ONE)
        return pdx_fail(
            error, PDX_BAD_INPUT,
            "%s holds several reads, and a plot shows one; choose it, as in --read '%s'", file,
            PDX_SHOW(pdx_buffer_view(&read->name)));
    return got != PDX_READ_FAILED && pdx_buffer_ok(&read->name, error) &&
           pdx_buffer_ok(&read->letters, error);
}

static bool read_query(const draw_job *job, query *read, pdx_error *error) {
    pdx_lines lines;
    pdx_fasta fasta = {.lines = &lines,
                       .allow_marks = true,
                       .alphabet = pdx_mem_alphabet(job->view) == PDX_TEXT ? PDX_TEXT : PDX_DNA};
    bool ok = pdx_lines_open(&lines, job->words.words[0], NULL, error) &&
              pick_read(&fasta, job->flags[READ].value, read, error);
    pdx_lines_close(&lines);
    pdx_fasta_free(&fasta);
    return ok;
}

static bool find_panel(draw_plot *plot, uint32_t component, uint32_t *panel, pdx_error *error) {
    for (*panel = 0; *panel < plot->panel_count; ++*panel)
        if (plot->panels[*panel].component == component)
            return true;
    if (plot->panel_count == DRAW_MAX_PANELS)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the matches lie in more than %d unlinked parts of the graph; raise "
                        "--min-length, or choose one, as in --component '%s'",
                        DRAW_MAX_PANELS,
                        PDX_SHOW(pdx_mem_node_name(plot->index, plot->panels[0].component,
                                                   &(pdx_mem_name_room){0})));
    plot->panels[plot->panel_count++] = (draw_panel){component, SIZE_MAX, 0};
    return true;
}

static bool add_stroke(draw_plot *plot, draw_stroke stroke, pdx_error *error) {
    draw_panel *panel = &plot->panels[stroke.panel];
    panel->begin = pdx_min(panel->begin, pdx_min(stroke.from, stroke.to));
    panel->end = pdx_max(panel->end, pdx_max(stroke.from, stroke.to));
    draw_stroke *last = stroke.goes_on ? &plot->strokes.items[plot->strokes.count - 1] : NULL;
    if (!last || last->to != stroke.from || (last->from < last->to) != (stroke.from < stroke.to))
        return pdx_push(&plot->strokes, stroke, error);
    last->query_end = stroke.query_end;
    last->to = stroke.to;
    last->last_node = stroke.last_node;
    return true;
}

static bool add_match(draw_plot *plot, const pdx_mem_row *row, const pdx_mem_path_steps *path_steps,
                      pdx_error *error) {
    uint32_t panel;
    if (!find_panel(plot, plot->axis.components[path_steps->items[0].step >> 1], &panel, error))
        return false;
    size_t end = row->path_start + row->query_end - row->query_start;
    for (size_t i = 0, at = row->path_start; i < path_steps->count; i++) {
        const pdx_mem_path_step *path_step = &path_steps->items[i];
        uint32_t node = path_step->step >> 1;
        size_t next = pdx_min(end, path_step->end);
        size_t start = plot->axis.starts[node];
        const draw_stroke stroke = {
            .query_start = row->query_start + at - row->path_start,
            .query_end = row->query_start + next - row->path_start,
            .from = start + (path_step->step & 1 ? path_step->end - at : at - path_step->start),
            .to = start + (path_step->step & 1 ? path_step->end - next : next - path_step->start),
            .first_node = node,
            .last_node = node,
            .panel = panel,
            .goes_on = i > 0,
        };
        if (!add_stroke(plot, stroke, error))
            return false;
        at = next;
    }
    plot->matches++;
    return true;
}

/* `component` is the only one to draw, or PDX_NONE. */
static bool add_matches(draw_plot *plot, pdx_mem_search *search, uint32_t component, size_t limit,
                        pdx_error *error) {
    pdx_mem_path_steps path_steps = {0};
    pdx_event event = PDX_PAUSED;
    bool ok = true;
    for (pdx_mem_row row; ok && (event = pdx_mem_search_next(search, &row, error)) < PDX_DONE;) {
        pdx_span path;
        if (event == PDX_PAUSED)
            continue;
        ok = pdx_mem_search_path(search, &path, error) &&
             pdx_mem_follow(plot->index, path, &path_steps, error);
        if (ok && (component == PDX_NONE ||
                   component == plot->axis.components[path_steps.items[0].step >> 1]))
            ok = add_match(plot, &row, &path_steps, error);
        if (ok && plot->strokes.count > limit)
            ok = pdx_fail(error, PDX_TOO_LARGE,
                          "the plot would have more than %zu lines; narrow it with --mode smem or "
                          "a larger --min-length, or raise --limit",
                          limit);
    }
    pdx_free(path_steps.items);
    return ok && event == PDX_DONE;
}

static bool find_component(const draw_plot *plot, const char *name, uint32_t *component,
                           pdx_error *error) {
    uint32_t node = pdx_mem_node_named(plot->index, pdx_span_of(name));
    if (node == PDX_NONE)
        return pdx_fail_argument(error, "the graph has no node '%s'", PDX_SHOW(pdx_span_of(name)));
    *component = plot->axis.components[node];
    return true;
}

static bool draw(const draw_job *job, pdx_error *error) {
    const pdx_mem_options *options = job->options;
    const char *only = job->flags[COMPONENT].value;
    query read = {0};
    bool ok = read_query(job, &read, error);
    pdx_span letters = pdx_buffer_view(&read.letters);
    draw_plot plot = {
        .index = job->view,
        .index_name = job->name,
        .query_name = pdx_buffer_view(&read.name),
        .query_length = letters.size,
        .mode = pdx_methods[PDX_METHOD_MEM_FIND].options[PDX_MODE]->choices[options->mode],
        .min_length = options->min_length,
    };
    pdx_mem_search *search = NULL;
    uint32_t component = PDX_NONE;
    ok = ok && draw_axis_build(&plot.axis, plot.index, error) &&
         (!only || find_component(&plot, only, &component, error)) &&
         (search = pdx_mem_search_open(plot.index, options, &letters, 1, error)) &&
         add_matches(&plot, search, component, job->limit, error);
    if (ok && plot.matches == 0)
        cli_say("note: the read has no such match; a smaller --min-length may find some");
    if (ok)
        draw_plot_print(&plot);
    pdx_mem_search_close(search);
    draw_axis_free(&plot.axis);
    pdx_free(plot.strokes.items);
    pdx_buffer_free(&read.name);
    pdx_buffer_free(&read.letters);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_mem_kind, 20000, draw};
    /* The options of mem.find that choose matches. */
    pdx_method method = pdx_methods[PDX_METHOD_MEM_FIND];
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        if (i < PDX_MIN_LENGTH || i > PDX_HAPLOTYPES)
            method.options[i] = NULL;
    pdx_flag flags[FIRST_OPTION + PDX_MAX_OPTIONS] = {
        CLI_HELP_FLAG,
        {"limit", 0, "N", "the most lines to draw (default 20000)", NULL},
        {"read", 0, "NAME", "which read to draw, if the file has several", NULL},
        {"component", 0, "NODE", "only this node or sequence, and all that is linked to it", NULL},
    };
    size_t count = FIRST_OPTION + cli_option_flags(&method, flags + FIRST_OPTION);
    flags[FIRST_OPTION].letter = 'l';
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, count, argc, argv, 2, 2, &operands, &status))
        return status;
    cli_stream asked = {.method = &method,
                        .options[PDX_MIN_LENGTH] = method.options[PDX_MIN_LENGTH]->fallback};
    pdx_error error;
    if (!cli_options_from_flags(&asked, flags + FIRST_OPTION, &error))
        return cli_usage_error(command, "%s", error.message);
    const pdx_mem_options options = {.min_length = asked.options[PDX_MIN_LENGTH],
                                     .mode = (pdx_mem_mode)asked.options[PDX_MODE],
                                     .forward_only = asked.options[PDX_STRAND] != 0,
                                     .nodes = asked.options[PDX_NODES],
                                     .haplotypes = asked.options[PDX_HAPLOTYPES] != 0};
    return draw_run(command, &picture, flags, operands, &options);
}

const cli_command cli_draw_mem = {
    .name = "draw mem",
    .operands = "NAME.pdx READS [options]",
    .summary = "Print a dot plot of one read's matches against the graph, as SVG",
    .example = "covid.pdx genome.fa --mode smem > plot.svg",
    .run = run,
};

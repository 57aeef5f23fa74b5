#include "clients/cli/draw/read_plot.h"

#include "index/formats/sequences/fasta.h"

bool draw_read_plot_parse(const cli_command *command, pdx_method method, uint64_t drawn_options,
                          pdx_flag *flags, int argc, char **argv, cli_operands *operands,
                          uint64_t *values, cli_exit *status) {
    const pdx_flag own[DRAW_FIRST_OPTION] = {
        CLI_HELP_FLAG,
        {"limit", 0, "N", "the most lines to draw (default 20000)", NULL},
        {"read", 0, "NAME", "which read to draw, if the file has several", NULL},
        {"component", 0, "NODE", "only this node or sequence, and all that is linked to it", NULL},
    };
    memcpy(flags, own, sizeof own);
    cli_stream asked = {.method = &method};
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++) {
        method.options[i] = drawn_options >> i & 1 ? method.options[i] : NULL;
        asked.options[i] = method.options[i] ? method.options[i]->fallback : 0;
    }
    const size_t count = DRAW_FIRST_OPTION + cli_option_flags(&method, flags + DRAW_FIRST_OPTION);
    cli_shorten_min_length(flags, count);
    if (!cli_parse(command, flags, count, argc, argv, 2, 2, operands, status))
        return false;
    pdx_error error;
    if (!cli_options_from_flags(&asked, flags + DRAW_FIRST_OPTION, &error))
        *status = cli_usage_error(command, "%s", error.message);
    memcpy(values, asked.options, sizeof asked.options);
    return *status == CLI_DONE;
}

/* The first record called `wanted`, or with NULL the only one. */
static bool pick_read(pdx_fasta *fasta, const char *wanted, draw_read_plot *read,
                      pdx_error *error) {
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

static bool read_query(const draw_job *job, draw_read_plot *read, pdx_error *error) {
    pdx_lines lines;
    pdx_fasta fasta = {.lines = &lines,
                       .allow_marks = true,
                       .alphabet = pdx_mem_alphabet(job->view) == PDX_TEXT ? PDX_TEXT : PDX_DNA};
    bool ok = pdx_lines_open(&lines, job->words.words[0], NULL, error) &&
              pick_read(&fasta, job->flags[DRAW_READ].value, read, error);
    pdx_lines_close(&lines);
    pdx_fasta_free(&fasta);
    return ok;
}

static bool find_component(const draw_plot *plot, const char *name, uint32_t *component,
                           pdx_error *error) {
    uint32_t node = pdx_mem_node_named(plot->index, pdx_span_of(name));
    if (node == PDX_NONE)
        return pdx_fail_argument(error, "the graph has no node '%s'", PDX_SHOW(pdx_span_of(name)));
    *component = plot->axis.components[node];
    return true;
}

bool draw_read_plot_open(draw_read_plot *picture, const draw_job *job, pdx_error *error) {
    const char *only = job->flags[DRAW_COMPONENT].value;
    if (!read_query(job, picture, error))
        return false;
    picture->plot = (draw_plot){job->view, job->name, pdx_buffer_view(&picture->name),
                                .query_length = picture->letters.size};
    picture->component = PDX_NONE;
    return draw_axis_build(&picture->plot.axis, job->view, error) &&
           (!only || find_component(&picture->plot, only, &picture->component, error));
}

void draw_read_plot_close(draw_read_plot *picture) {
    draw_axis_free(&picture->plot.axis);
    pdx_free(picture->plot.strokes.items);
    pdx_free(picture->steps.items);
    pdx_buffer_free(&picture->name);
    pdx_buffer_free(&picture->letters);
}

static bool find_panel(draw_plot *plot, uint32_t component, uint32_t *panel, const char *narrow,
                       pdx_error *error) {
    for (*panel = 0; *panel < plot->panel_count; ++*panel)
        if (plot->panels[*panel].component == component)
            return true;
    if (plot->panel_count == DRAW_MAX_PANELS)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the matches lie in more than %d unlinked parts of the graph; %s, or "
                        "choose one, as in --component '%s'",
                        DRAW_MAX_PANELS, narrow,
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

bool draw_read_plot_begin_row(draw_read_plot *picture, pdx_span path, const char *narrow,
                              pdx_error *error) {
    draw_plot *plot = &picture->plot;
    if (!pdx_mem_follow(plot->index, path, &picture->steps, error))
        return false;
    const uint32_t component = plot->axis.components[picture->steps.items[0].step >> 1];
    picture->next_step = 0;
    picture->panel = PDX_NONE;
    if (picture->component != PDX_NONE && picture->component != component)
        return true;
    plot->rows++;
    return find_panel(plot, component, &picture->panel, narrow, error);
}

static size_t query_position(draw_diagonal line, size_t at) {
    return line.query_start + (at - line.path_start) * (line.query_end - line.query_start) /
                                  (line.path_end - line.path_start);
}

bool draw_read_plot_add(draw_read_plot *picture, draw_diagonal line, pdx_error *error) {
    for (size_t at = line.path_start; picture->panel != PDX_NONE && at < line.path_end;) {
        while (picture->steps.items[picture->next_step].end <= at)
            picture->next_step++;
        const pdx_mem_path_step *path_step = &picture->steps.items[picture->next_step];
        uint32_t node = path_step->step >> 1;
        size_t next = pdx_min(line.path_end, path_step->end);
        size_t start = picture->plot.axis.starts[node];
        const draw_stroke stroke = {
            .query_start = query_position(line, at),
            .query_end = query_position(line, next),
            .from = start + (path_step->step & 1 ? path_step->end - at : at - path_step->start),
            .to = start + (path_step->step & 1 ? path_step->end - next : next - path_step->start),
            .first_node = node,
            .last_node = node,
            .panel = picture->panel,
            .goes_on = at > line.path_start,
        };
        if (!add_stroke(&picture->plot, stroke, error))
            return false;
        at = next;
    }
    return true;
}

bool draw_read_plot_fits(const draw_read_plot *picture, const draw_job *job, const char *narrow,
                         pdx_error *error) {
    return picture->plot.strokes.count <= job->limit ||
           pdx_fail(error, PDX_TOO_LARGE,
                    "the plot would have more than %zu lines; %s, or raise --limit", job->limit,
                    narrow);
}

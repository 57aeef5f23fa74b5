/*
 * pathdex draw match: the nodes that a match runs through, and their neighbours. A box is a node on
 * one strand, so every arrow reads from the end of one box to the start of the next.
 */
#include <inttypes.h>

#include "clients/cli/draw/draw.h"
#include "clients/cli/draw/escape.h"
#include "index/base/sort.h"
#include "index/mem/mem.h"

#define NARROW "give a shorter path, or a smaller --context"

enum { CONTEXT = DRAW_FLAG_COUNT, POSITIONS };

typedef struct match_options {
    uint64_t start, end; /* on the path; `end` is UINT64_MAX for all of it */
    uint64_t context;
    bool has_positions;
} match_options;

typedef struct match_picture {
    const pdx_mem *index;
    pdx_mem_path_steps path_steps;
    size_t start, end;
    pdx_u32s steps; /* that are drawn, ascending */
    pdx_u64s taken; /* the arcs of the path, ascending */
    pdx_buffer letters;
} match_picture;

static bool take_path(match_picture *picture, const match_options *options, pdx_error *error) {
    const pdx_mem_path_step *path_steps = picture->path_steps.items;
    size_t length = path_steps[picture->path_steps.count - 1].end;
    picture->start = options->start;
    picture->end = options->end == UINT64_MAX ? length : options->end;
    if (picture->end > length)
        return pdx_fail_argument(error, "the match ends at %zu, but the path has only %zu letters",
                                 picture->end, length);
    for (size_t i = 0; i < picture->path_steps.count; i++)
        if (!pdx_push(&picture->steps, path_steps[i].step, error) ||
            (i > 0 && !pdx_push(&picture->taken,
                                pdx_arc(path_steps[i - 1].step, path_steps[i].step), error)))
            return false;
    picture->taken.count = pdx_sort_unique(picture->taken.items, picture->taken.count);
    return pdx_u32s_sort_unique(&picture->steps, error);
}

static bool add_neighbours(match_picture *picture, pdx_error *error) {
    pdx_u32s *steps = &picture->steps;
    /* What precedes a step is what follows it on the other strand. */
    for (size_t i = 0, known = steps->count; i < 2 * known; i++) {
        uint32_t flip = i & 1;
        uint32_t step = steps->items[i / 2] ^ flip;
        for (size_t k = 0; k < pdx_mem_degree(picture->index, step); k++)
            if (!pdx_push(steps, pdx_mem_next_step(picture->index, step, k) ^ flip, error))
                return false;
    }
    return pdx_u32s_sort_unique(steps, error);
}

static size_t drawn_after(const match_picture *picture, uint32_t step) {
    size_t count = 0;
    for (size_t k = 0; k < pdx_mem_degree(picture->index, step); k++)
        count += pdx_u32s_has(&picture->steps, pdx_mem_next_step(picture->index, step, k));
    return count;
}

static bool widen(const draw_job *job, match_picture *picture, size_t links, pdx_error *error) {
    const pdx_u32s *steps = &picture->steps;
    for (size_t known = 0; links > 0 && known < steps->count && steps->count <= job->limit;
         links--) {
        known = steps->count;
        if (!add_neighbours(picture, error))
            return false;
    }
    size_t arcs = 0;
    for (size_t i = 0; i < steps->count; i++)
        arcs += drawn_after(picture, steps->items[i]);
    return draw_fits(job, steps->count, arcs, NARROW, error);
}

/*
 * A node's letters are four runs, of which the first and third match. Only a match that comes round
 * to its first node again has both. Returns whether the path visits the step.
 */
static bool find_runs(const match_picture *picture, uint32_t step, size_t ends[4]) {
    bool visited = false;
    ends[0] = ends[1] = ends[2] = 0;
    ends[3] = pdx_mem_node_length(picture->index, step >> 1);
    for (size_t i = 0; i < picture->path_steps.count; i++) {
        const pdx_mem_path_step *path_step = &picture->path_steps.items[i];
        size_t from = pdx_max(picture->start, path_step->start);
        size_t to = pdx_min(picture->end, path_step->end);
        visited |= path_step->step == step;
        if (path_step->step != step || from >= to)
            continue;
        if (from == path_step->start) {
            ends[0] = pdx_max(ends[0], to - from);
        } else {
            ends[1] = from - path_step->start;
            ends[2] = pdx_max(ends[2], to - path_step->start);
        }
    }
    ends[2] = pdx_max(ends[2], ends[0]);
    ends[0] = ends[1] <= ends[0] ? ends[2] : ends[0];
    ends[1] = pdx_max(ends[1], ends[0]);
    return visited;
}

static void put_letters(match_picture *picture, uint32_t step, const size_t ends[4]) {
    for (size_t run = 0, at = 0; run < 4; run++) {
        if (at == ends[run])
            continue;
        for (picture->letters.size = 0; at < ends[run]; at++)
            pdx_buffer_put(&picture->letters, pdx_mem_letter(picture->index, step, at));
        printf("<TD%s><FONT FACE=\"Courier\">", run % 2 == 0 ? " BGCOLOR=\"" DRAW_ORANGE "\"" : "");
        draw_dot_letters(pdx_buffer_view(&picture->letters));
        fputs("</FONT></TD>", stdout);
    }
}

static void put_node(match_picture *picture, uint32_t step) {
    size_t ends[4];
    bool visited = find_runs(picture, step, ends);
    size_t cells =
        (size_t)(ends[0] > 0) + (ends[1] > ends[0]) + (ends[2] > ends[1]) + (ends[3] > ends[2]);
    printf("  n%u [label=<<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"1\">"
           "<TR><TD COLSPAN=\"%zu\"><B>%s",
           step, cells, step & 1 ? "&lt;" : "&gt;");
    draw_dot_text(pdx_mem_node_name(picture->index, step >> 1, &(pdx_mem_name_room){0}));
    fputs("</B></TD></TR><TR>", stdout);
    put_letters(picture, step, ends);
    printf("</TR></TABLE>>%s];\n", visited ? ", penwidth=2, color=\"" DRAW_RED
                                             "\", fillcolor=white, group=match"
                                           : ", fontcolor=\"" DRAW_MUTED "\"");
}

/* `taken` is the first arc of the path that is not yet printed. */
static void put_links(const match_picture *picture, uint32_t step, size_t *taken) {
    for (size_t k = 0; k < pdx_mem_degree(picture->index, step); k++) {
        uint32_t next = pdx_mem_next_step(picture->index, step, k);
        size_t overlap;
        if (!pdx_u32s_has(&picture->steps, next) ||
            !pdx_mem_link(picture->index, step, next, &overlap))
            continue;
        bool is_taken =
            *taken < picture->taken.count && picture->taken.items[*taken] == pdx_arc(step, next);
        *taken += is_taken;
        printf("  n%u -> n%u [color=\"%s", step, next,
               is_taken ? DRAW_RED "\", penwidth=2, weight=4" : DRAW_LINE "\"");
        if (overlap > 0)
            printf(", label=\"%zuM\"", overlap);
        puts("];");
    }
}

/* Leaves the locator to the caller, also after a failure. */
static bool locate(const draw_job *job, const match_picture *picture, pdx_mem_locator **locator,
                   const pdx_mem_positions **positions, pdx_error *error) {
    if (!(*locator = pdx_mem_locator_open(picture->index, error)))
        return false;
    pdx_event event;
    pdx_mem_locator_seek(*locator, pdx_span_of(job->words.words[0]), picture->start, picture->end);
    while ((event = pdx_mem_locator_find(*locator, positions, error)) == PDX_PAUSED)
        continue;
    return event == PDX_FOUND;
}

static void put_positions(const pdx_mem *index, const pdx_mem_positions *positions) {
    enum { MOST_SHOWN = 8 };
    for (size_t i = 0; i < pdx_min(positions->count, MOST_SHOWN); i++) {
        const pdx_mem_position *each = &positions->items[i];
        printf("<BR/>its letter %zu is at %" PRIu64 " (%c) on ", each->offset, each->position,
               each->is_reverse ? '-' : '+');
        draw_dot_text(pdx_mem_reference_name(index, each->reference, &(pdx_mem_name_room){0}));
    }
    if (positions->count > MOST_SHOWN)
        printf("<BR/>and at %zu further positions", positions->count - MOST_SHOWN);
    if (positions->count == 0)
        fputs("<BR/>no reference visits its nodes", stdout);
}

static bool draw(const draw_job *job, pdx_error *error) {
    const match_options *options = job->options;
    match_picture picture = {.index = job->view};
    pdx_mem_locator *locator = NULL;
    const pdx_mem_positions *positions = NULL;
    bool ok =
        pdx_mem_follow(job->view, pdx_span_of(job->words.words[0]), &picture.path_steps, error) &&
        take_path(&picture, options, error) && widen(job, &picture, options->context, error) &&
        (!options->has_positions || locate(job, &picture, &locator, &positions, error));
    if (ok) {
        draw_dot_begin("LR");
        printf("A match of length %zu in ", picture.end - picture.start);
        draw_dot_text(job->name);
        if (positions)
            put_positions(picture.index, positions);
        draw_dot_end_heading("its letters are marked; &lt; is a node's reverse complement");
        for (size_t i = 0, taken = 0; i < picture.steps.count; i++) {
            put_node(&picture, picture.steps.items[i]);
            put_links(&picture, picture.steps.items[i], &taken);
        }
        puts("}");
        ok = pdx_buffer_ok(&picture.letters, error);
    }
    pdx_mem_locator_close(locator);
    pdx_free(picture.path_steps.items);
    pdx_free(picture.steps.items);
    pdx_free(picture.taken.items);
    pdx_buffer_free(&picture.letters);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_mem_kind, DRAW_NODES, draw};
    pdx_flag flags[] = {
        DRAW_DOT_FLAGS,
        {"context", 0, "N", "also draw the nodes within N links of the path (default 1)", NULL},
        {"positions", 0, NULL, "say in the heading where the match lies on the references", NULL},
    };
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 2, 4, &operands, &status))
        return status;
    match_options options = {
        .end = UINT64_MAX, .context = 1, .has_positions = flags[POSITIONS].value != NULL};
    pdx_error error;
    if (!draw_number(&flags[CONTEXT], &options.context, &error))
        return cli_usage_error(command, "%s", error.message);
    if (operands.count > 2 &&
        !(operands.count == 4 && pdx_parse_number(pdx_span_of(operands.words[2]), &options.start) &&
          pdx_parse_number(pdx_span_of(operands.words[3]), &options.end) &&
          options.start < options.end && options.end < UINT64_MAX))
        return cli_usage_error(command, "START and END are two ascending numbers, as in columns 8 "
                                        "and 9 of GAF");
    return draw_run(command, &picture, flags, operands, &options);
}

const cli_command cli_draw_match = {
    .name = "draw match",
    .operands = "NAME.pdx PATH [START END] [options]",
    .summary = "Print the part of a sequence graph that a match runs through, as DOT",
    .example = "gene.pdx '>left>snp>right' 5 38 | dot -Tsvg > match.svg",
    .run = run,
};

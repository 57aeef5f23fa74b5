/* pathdex draw join: the explicit join graph, or the part of it between two vertices. */
#include "index/join/join.h"
#include "clients/cli/draw/draw.h"
#include "clients/cli/draw/escape.h"

#define NARROW "narrow it with --from VERTEX, --to VERTEX or --no-steiner"

enum { FROM = DRAW_FLAG_COUNT, TO, NO_STEINER };

typedef struct join_picture {
    const pdx_name_table *names;
    uint32_t from, to; /* or PDX_NONE */
    pdx_digraph graph;
    uint32_t *after, *before; /* distances from `from` and to `to`, where those are given */
} join_picture;

static bool find_vertex(const pdx_name_table *names, const char *name, uint32_t *vertex,
                        pdx_error *error) {
    *vertex = name ? pdx_name_table_find(names, pdx_span_of(name)) : PDX_NONE;
    return !name || *vertex != PDX_NONE ||
           pdx_fail_argument(error, "the index has no vertex '%s'", PDX_SHOW(pdx_span_of(name)));
}

static bool make_graph(const draw_job *job, join_picture *picture, pdx_error *error) {
    pdx_u64s arcs = {0};
    bool ok = pdx_join_graph(job->view, !job->flags[NO_STEINER].value, &arcs, error);
    size_t count = picture->names->list.count;
    for (size_t i = 0; i < arcs.count; i++)
        count =
            pdx_max(count, pdx_max(pdx_arc_tail(arcs.items[i]), pdx_arc_head(arcs.items[i])) + 1);
    ok = ok && pdx_digraph_build(&picture->graph, count, arcs.items, arcs.count, error);
    pdx_free(arcs.items);
    return ok;
}

static bool narrow(join_picture *picture, pdx_error *error) {
    pdx_digraph reversed = {0};
    bool ok = (picture->from == PDX_NONE ||
               (picture->after = draw_distances(&picture->graph, picture->from, error))) &&
              (picture->to == PDX_NONE ||
               (pdx_digraph_reverse(&reversed, &picture->graph, error) &&
                (picture->before = draw_distances(&reversed, picture->to, error))));
    pdx_digraph_free(&reversed);
    return ok;
}

static bool is_end(const join_picture *picture, size_t vertex) {
    return vertex == picture->from || vertex == picture->to;
}

static bool is_between(const join_picture *picture, size_t vertex) {
    return (!picture->after || picture->after[vertex] != PDX_NONE) &&
           (!picture->before || picture->before[vertex] != PDX_NONE);
}

static bool fits(const draw_job *job, const join_picture *picture, pdx_error *error) {
    const pdx_digraph *graph = &picture->graph;
    size_t nodes = 0;
    size_t arcs = 0;
    for (size_t v = 0; v < graph->count; v++) {
        nodes += is_between(picture, v);
        for (size_t i = 0; is_between(picture, v) && i < pdx_degree(graph, v); i++)
            arcs += is_between(picture, pdx_heads(graph, v)[i]);
    }
    if (nodes == 0 && picture->after && picture->before)
        cli_say("note: '%s' does not reach '%s' in every graph", job->flags[FROM].value,
                job->flags[TO].value);
    return draw_fits(job, nodes, arcs, NARROW, error);
}

static void put_vertex(const join_picture *picture, size_t vertex) {
    if (vertex >= picture->names->list.count) {
        printf("  n%zu [shape=point, width=0.1, fillcolor=\"" DRAW_MUTED "\"];\n", vertex);
        return;
    }
    printf("  n%zu [label=<", vertex);
    draw_dot_text(pdx_name_at(&picture->names->list, vertex));
    puts(is_end(picture, vertex) ? ">, penwidth=2, color=\"" DRAW_RED
                                   "\", fillcolor=\"" DRAW_PALE_RED "\"];"
                                 : ">, fillcolor=\"" DRAW_PALE_BLUE "\"];");
}

static void put_picture(const draw_job *job, const join_picture *picture) {
    const pdx_digraph *graph = &picture->graph;
    bool has_steiner = false;
    for (size_t v = picture->names->list.count; v < graph->count; v++)
        has_steiner |= is_between(picture, v);
    draw_dot_begin("TB");
    fputs("Join graph of ", stdout);
    draw_dot_text(job->name);
    draw_dot_end_heading(has_steiner
                             ? "a path here is a path in every graph; dots: Steiner vertices"
                             : "a path here is a path in every graph");
    for (size_t v = 0; v < graph->count; v++) {
        if (is_between(picture, v) || is_end(picture, v))
            put_vertex(picture, v);
        for (size_t i = 0; is_between(picture, v) && i < pdx_degree(graph, v); i++)
            if (is_between(picture, pdx_heads(graph, v)[i]))
                printf("  n%zu -> n%u;\n", v, pdx_heads(graph, v)[i]);
    }
    puts("}");
}

static bool draw(const draw_job *job, pdx_error *error) {
    join_picture picture = {.names = pdx_join_vertices(job->view)};
    /* A whole graph that is too large is refused before the work of making it. */
    bool ok = find_vertex(picture.names, job->flags[FROM].value, &picture.from, error) &&
              find_vertex(picture.names, job->flags[TO].value, &picture.to, error) &&
              (job->flags[FROM].value || job->flags[TO].value ||
               draw_fits(job, picture.names->list.count, 0,
                         "narrow it with --from VERTEX or --to VERTEX", error)) &&
              make_graph(job, &picture, error) && narrow(&picture, error) &&
              fits(job, &picture, error);
    if (ok)
        put_picture(job, &picture);
    pdx_digraph_free(&picture.graph);
    pdx_free(picture.after);
    pdx_free(picture.before);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_join_kind, DRAW_NODES, draw};
    pdx_flag flags[] = {
        DRAW_DOT_FLAGS,
        {"from", 0, "VERTEX", "only what this vertex reaches", NULL},
        {"to", 0, "VERTEX", "only what reaches this vertex", NULL},
        {"no_steiner", 0, NULL, "the smallest graph on the inputs' own vertices", NULL},
    };
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, 1, &operands, &status))
        return status;
    return draw_run(command, &picture, flags, operands, NULL);
}

const cli_command cli_draw_join = {
    .name = "draw join",
    .operands = "NAME.pdx [options]",
    .summary = "Print the join graph, or its part between two vertices, as DOT",
    .example = "go.pdx --from GO:0006915 --no-steiner | dot -Tsvg > go.svg",
    .run = run,
};

/* pathdex draw paths: trees or digraphs, with the paths of query trees marked. */
#include "clients/cli/commands/paths_build.h"
#include "clients/cli/draw/draw.h"
#include "clients/cli/draw/escape.h"
#include "clients/cli/draw/path_hits.h"
#include "clients/cli/input/tree_arguments.h"

#define NARROW "narrow it with --tree NAME, or --root ID and --depth N"

enum { TREE = DRAW_FLAG_COUNT, ROOT, DEPTH, MATCH, POSSIBLE, TERMINI, READING };

typedef struct paths_options {
    pdx_node_labelled_options reading;
    uint64_t root, depth; /* or PDX_NONE */
} paths_options;

typedef struct paths_picture {
    const pdx_paths *index;
    pdx_node_labelled queries;
    pdx_texts query_names;
    draw_hits hits;
    bool *shown; /* by node */
    bool shows_linkages;
} paths_picture;

static bool show_below(paths_picture *picture, const paths_options *options, pdx_error *error) {
    const pdx_digraph *graph = &picture->hits.graph;
    if (options->root >= graph->count)
        return pdx_fail_argument(error, "--root must be a node id from 0 to %zu", graph->count - 1);
    uint32_t *distances = draw_distances(graph, (uint32_t)options->root, error);
    if (!distances)
        return false;
    for (size_t v = 0; v < graph->count; v++)
        picture->shown[v] = distances[v] != PDX_NONE && distances[v] <= options->depth;
    pdx_free(distances);
    return true;
}

/* The tree of that name; or else those with a hit; or all, where there is no query. */
static bool show_trees(paths_picture *picture, const char *name, pdx_error *error) {
    const pdx_paths *index = picture->index;
    size_t count = pdx_paths_nodes(index);
    bool has_queries = picture->query_names.ends.count > 0;
    bool any = false;
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        size_t tree = pdx_paths_tree_of(index, first);
        bool wanted = !has_queries;
        for (; end < count && pdx_paths_tree_of(index, end) == tree; end++)
            wanted |= picture->hits.nodes[end] != 0;
        if (name)
            wanted = pdx_span_is(pdx_paths_tree_name(index, tree), name);
        memset(picture->shown + first, wanted, end - first);
        any |= wanted;
    }
    if (!any && name)
        return pdx_fail_argument(error, "the index has no tree '%s'", PDX_SHOW(pdx_span_of(name)));
    return true;
}

static size_t shown_heads(const paths_picture *picture, size_t node) {
    const pdx_digraph *graph = &picture->hits.graph;
    size_t count = 0;
    for (size_t i = 0; i < pdx_degree(graph, node); i++)
        count += picture->shown[pdx_heads(graph, node)[i]];
    return count;
}

static bool fits(const draw_job *job, const paths_picture *picture, pdx_error *error) {
    size_t nodes = 0;
    size_t arcs = 0;
    size_t starts[2] = {0}; /* outside the picture, and in it */
    for (size_t v = 0; v < picture->hits.graph.count; v++) {
        nodes += picture->shown[v];
        arcs += picture->shown[v] ? shown_heads(picture, v) : 0;
        starts[picture->shown[v]] += (picture->hits.nodes[v] & DRAW_STARTS_PATH) != 0;
    }
    if (!draw_fits(job, nodes, arcs, NARROW, error))
        return false;
    if (job->words.count > 0 && starts[true] == 0)
        cli_say("note: %s in %s",
                job->flags[MATCH].value ? "the motif lies nowhere" : "no path of the query starts",
                starts[false] ? "this part" : "the index");
    if (picture->hits.has_bare_starts)
        cli_say("note: the graph has cycles, so a path that repeats a label has only its starts "
                "marked");
    return true;
}

static void put_node(const paths_picture *picture, uint32_t id) {
    static const char *const styles[] = {
        [0] = "",
        [DRAW_ON_PATH] = ", color=\"" DRAW_RED "\", fillcolor=\"" DRAW_PALE_RED "\"",
        [DRAW_STARTS_PATH] = ", color=\"" DRAW_RED "\", fillcolor=\"" DRAW_ORANGE "\", penwidth=2",
    };
    const pdx_digraph *graph = &picture->hits.graph;
    pdx_paths_node node = pdx_paths_node_of(picture->index, id);
    size_t hidden = pdx_degree(graph, id) - shown_heads(picture, id);
    printf("    n%u [label=<", id);
    draw_dot_text(node.label);
    draw_dot_small_line();
    printf("%u", id);
    if (node.name.size > 0 && !pdx_span_equal(node.name, node.label)) {
        fputs(" · ", stdout);
        draw_dot_text(node.name);
    }
    if (picture->shows_linkages && node.linkage.size > 0) {
        fputs(" · ", stdout);
        draw_dot_text(node.linkage);
    }
    if (hidden > 0)
        printf("<BR/>%zu more below", hidden);
    printf("</FONT>>%s];\n", styles[pdx_min(picture->hits.nodes[id], DRAW_STARTS_PATH)]);
    for (size_t arc = graph->starts[id]; arc < graph->starts[id + 1]; arc++)
        if (picture->shown[graph->heads[arc]])
            printf("    n%u -> n%u%s;\n", id, graph->heads[arc],
                   picture->hits.arcs[arc] ? " [color=\"" DRAW_RED "\", penwidth=2]" : "");
}

static void put_heading(const draw_job *job, const pdx_texts *queries) {
    enum { NAMED = 3 };
    const bool is_match = job->flags[MATCH].value != NULL;
    size_t count = queries->ends.count;
    draw_dot_begin("LR");
    for (size_t i = 0; i < pdx_min(count, NAMED); i++) {
        fputs(i > 0 ? ", " : is_match ? "Matches of " : "Paths of ", stdout);
        draw_dot_text(pdx_texts_at(queries, i));
    }
    if (count > NAMED)
        printf(" and %zu more", count - NAMED);
    fputs(count > 0 ? " in " : "", stdout);
    draw_dot_text(job->name);
    draw_dot_end_heading(count == 0 ? "below each label: the id"
                         : is_match ? "dark: a motif's root; light: its other nodes; below: the id"
                                    : "dark: a path starts here; light: it goes on; below: the id");
}

/* Graphviz stacks them from the bottom up, so the last comes first. */
static void put_trees(const paths_picture *picture) {
    size_t open = SIZE_MAX;
    for (uint32_t id = (uint32_t)picture->hits.graph.count; id-- > 0;) {
        if (!picture->shown[id])
            continue;
        size_t tree = pdx_paths_tree_of(picture->index, id);
        if (tree != open) {
            printf("%s  subgraph cluster_%zu {\n"
                   "    graph [style=rounded, color=\"" DRAW_LINE "\", fontsize=11, labeljust=l];\n"
                   "    label=< ",
                   open == SIZE_MAX ? "" : "  }\n", tree);
            draw_dot_text(pdx_paths_tree_name(picture->index, tree));
            puts(">;");
        }
        open = tree;
        put_node(picture, id);
    }
    puts(open == SIZE_MAX ? "}" : "  }\n}");
}

static bool draw(const draw_job *job, pdx_error *error) {
    const paths_options *options = job->options;
    paths_picture picture = {.index = job->view, .shows_linkages = options->reading.is_motif};
    pdx_node_labelled_options reading = options->reading;
    reading.linkages = !reading.is_motif && pdx_paths_has_linkages(picture.index);
    reading.is_query = true;
    bool ok =
        cli_read_query_trees(&picture.queries, &picture.query_names, job->words, &reading, error) &&
        (reading.is_motif
             ? draw_hits_match(&picture.hits, picture.index, &picture.queries,
                               job->flags[POSSIBLE].value != NULL, error)
             : draw_hits_find(&picture.hits, picture.index, &picture.queries, error)) &&
        (picture.shown = pdx_allocate(picture.hits.graph.count, sizeof *picture.shown, error)) &&
        (options->root != PDX_NONE ? show_below(&picture, options, error)
                                   : show_trees(&picture, job->flags[TREE].value, error)) &&
        fits(job, &picture, error);
    if (ok) {
        put_heading(job, &picture.query_names);
        put_trees(&picture);
    }
    pdx_node_labelled_free(&picture.queries);
    pdx_texts_free(&picture.query_names);
    draw_hits_free(&picture.hits);
    pdx_free(picture.shown);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_paths_kind, DRAW_NODES, draw};
    pdx_flag flags[] = {
        DRAW_DOT_FLAGS,
        {"tree", 0, "NAME", "only this tree (default: every tree with a hit)", NULL},
        {"root", 0, "ID", "only this node and those below it", NULL},
        {"depth", 0, "N", "with --root: only N levels below it", NULL},
        {"match", 0, NULL, "mark where whole motifs lie, as 'paths match' finds them", NULL},
        {"possible", 0, NULL, "with --match: let what is unknown be what a motif asks for", NULL},
        CLI_TERMINI_FLAG,
        CLI_READING_FLAGS,
    };
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &operands, &status))
        return status;
    paths_options options = {.root = PDX_NONE, .depth = PDX_NONE};
    pdx_error error;
    if (!cli_reading_from_flags(&options.reading, flags + READING, &error) ||
        !draw_number(&flags[ROOT], &options.root, &error) ||
        !draw_number(&flags[DEPTH], &options.depth, &error))
        return cli_usage_error(command, "%s", error.message);
    options.reading.is_motif = flags[MATCH].value != NULL;
    options.reading.termini = flags[TERMINI].value;
    if ((flags[POSSIBLE].value || flags[TERMINI].value) && !flags[MATCH].value)
        return cli_usage_error(command, "--possible and --termini need --match");
    if (flags[ROOT].value && flags[TREE].value)
        return cli_usage_error(command, "give --tree or --root, not both");
    if (flags[DEPTH].value && !flags[ROOT].value)
        return cli_usage_error(command, "--depth needs --root; the first tree's is 0");
    return draw_run(command, &picture, flags, operands, &options);
}

const cli_command cli_draw_paths = {
    .name = "draw paths",
    .operands = "NAME.pdx [QUERY... | FILE | -] [options]",
    .summary = "Print trees as DOT, with the paths of a query marked",
    .example = "glycans.pdx 'Gal(b1-4)[Fuc(a1-3)]GlcNAc' | dot -Tsvg > hits.svg",
    .run = run,
};

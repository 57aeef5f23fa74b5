/*
 * Builds a join index. Each graph's cycles are contracted. Then special methods, labels, the other
 * decompositions and the range trees of the first two graphs are added, in that order, as far as
 * the memory allows.
 */
#include <inttypes.h>
#include <stdio.h>

#include "index/base/sort.h"
#include "index/join/build_stages.h"

typedef struct builder {
    pdx_join index;
    join_settings settings;
    join_graph_settings graphs[PDX_JOIN_MAX_GRAPHS];
    size_t count, vertices;
    size_t room;
    const pdx_join_options *options;
    const pdx_progress *progress;
    pdx_error *error;
} builder;

/* At most what the input, the arrays that every index has, and the scratch of one stage take. */
static size_t least_memory(const pdx_named_digraphs *input) {
    enum { PROGRAM = 16 << 20, A_VERTEX = 100, A_VERTEX_A_GRAPH = 64, AN_ARC = 32, A_NAME = 96 };
    size_t bytes = PROGRAM + input->vertices.bytes.size +
                   input->vertices.ends.count * (A_VERTEX + A_VERTEX_A_GRAPH * input->graphs.count);
    for (size_t g = 0; g < input->graphs.count; g++)
        bytes += AN_ARC * input->graphs.items[g].arcs.count;
    for (size_t i = 0; i < input->terms.count; i++)
        bytes +=
            A_NAME * input->terms.items[i].named.count + 2 * input->terms.items[i].names.bytes.size;
    return bytes;
}

uint64_t pdx_join_default_memory(const pdx_named_digraphs *input) {
    enum { AT_LEAST = 512 << 20, TIMES = 4 };
    return pdx_max(AT_LEAST, TIMES * least_memory(input)) + input->largest_file;
}

static bool connect_components(builder *build, join_graph *graph, const pdx_digraph *whole,
                               size_t count) {
    uint64_t *arcs = pdx_allocate(pdx_digraph_arcs(whole), sizeof *arcs, build->error);
    for (size_t v = 0; arcs && v < whole->count; v++)
        for (size_t i = whole->starts[v]; i < whole->starts[v + 1]; i++)
            arcs[i] = pdx_arc(graph->components[v], graph->components[whole->heads[i]]);
    pdx_digraph *outward = &graph->sides[PDX_JOIN_SUCCESSORS].arcs;
    bool ok =
        arcs && pdx_digraph_build(outward, count, arcs, pdx_digraph_arcs(whole), build->error);
    pdx_free(arcs);
    return ok &&
           pdx_digraph_reverse(&graph->sides[PDX_JOIN_PREDECESSORS].arcs, outward, build->error);
}

static bool contract(builder *build, size_t g, const pdx_input_digraph *input) {
    join_graph *graph = &build->index.graphs[g];
    join_graph_settings *settings = &build->graphs[g];
    uint32_t *components = pdx_allocate(build->vertices, sizeof *components, build->error);
    uint32_t *starts = pdx_allocate_zeroed(build->vertices + 1, sizeof *starts, build->error);
    *graph =
        (join_graph){.settings = settings, .components = components, .component_starts = starts};
    pdx_digraph whole = {0};
    size_t count = 0;
    bool ok = components && starts &&
              pdx_digraph_build(&whole, build->vertices, input->arcs.items, input->arcs.count,
                                build->error) &&
              pdx_digraph_components(&whole, components, &count, build->error) &&
              connect_components(build, graph, &whole, count);
    if (ok) {
        *settings = (join_graph_settings){
            .vertices = input->vertices, .arcs = pdx_digraph_arcs(&whole), .components = count};
        snprintf(settings->format, sizeof settings->format, "%s", input->format);
        for (size_t v = 0; v < build->vertices; v++)
            starts[components[v]]++;
        pdx_counts_to_starts(starts, count);
    }
    pdx_digraph_free(&whole);
    return ok && join_classify(graph, settings, build->error);
}

static pdx_span name_of(const builder *build, size_t g) {
    return pdx_name_at(&build->index.names, g);
}

static void note_left_out(const builder *build, size_t g, const char *what) {
    pdx_error note;
    pdx_error_set(&note, PDX_OK,
                  "%s: %s within --max-memory, %" PRIu64
                  " bytes; answers stay exact, and take longer",
                  PDX_SHOW(name_of(build, g)), what, build->options->max_memory);
    pdx_note(build->progress, note.message);
}

static bool choose_method(builder *build, size_t g) {
    bool is_left_out = false;
    if (!join_choose(&build->index.graphs[g], &build->graphs[g], &build->index.vertices.list,
                     build->options->methods[g], &build->room, &is_left_out, build->error))
        return pdx_fail_in(build->error, "%s", PDX_SHOW(name_of(build, g)));
    if (is_left_out)
        note_left_out(build, g, "it gets a cover, since the method asked for cannot be stored");
    return true;
}

static bool add_labels(builder *build, size_t g) {
    join_graph *graph = &build->index.graphs[g];
    if (build->graphs[g].methods[0] == PDX_JOIN_TREE ||
        join_is_special(build->graphs[g].methods[0]))
        return true;
    if (!join_find_labels(graph, &build->room, build->error))
        return false;
    build->graphs[g].has_labels = graph->labels != NULL;
    if (!graph->labels)
        note_left_out(build, g, "labels cannot be found quickly and");
    return true;
}

/* From components to vertices. This uses up the layout's `starts`. */
static bool fill_side(builder *build, const join_layout *layout, join_side *side) {
    const uint32_t *components = layout->graph->components;
    size_t count = build->vertices;
    uint32_t *order = pdx_allocate_zeroed(count, sizeof *order, build->error);
    uint32_t *places = pdx_allocate(count, sizeof *places, build->error);
    side->width = count;
    side->order = order;
    side->places = places;
    if (!order || !places)
        return false;
    for (uint32_t v = 0; v < count; v++)
        order[places[v] = layout->starts[components[v]]++] = v;
    if (side->method == PDX_JOIN_SEARCH)
        return true;
    join_set *sets = pdx_allocate(count, sizeof *sets, build->error);
    side->sets = sets;
    for (size_t v = 0; sets && v < count; v++) {
        sets[v] = layout->sets[components[v]];
        if (sets[v].next != PDX_NONE)
            sets[v].next = order[layout->starts[sets[v].next] - 1];
    }
    return sets != NULL;
}

static bool add_side(builder *build, size_t g, pdx_join_direction direction) {
    join_graph *graph = &build->index.graphs[g];
    join_graph_settings *settings = &build->graphs[g];
    join_side *side = &graph->sides[direction];
    size_t count = settings->components;
    if (join_is_special(side->method))
        return true;
    join_layout layout;
    bool ok = join_layout_begin(&layout, graph, direction, build->room, build->error) &&
              (side->method == PDX_JOIN_SEARCH ||
               (side->method == PDX_JOIN_TREE ? join_lay_out_tree
                                              : join_lay_out_cover)(&layout, build->error));
    if (layout.is_too_large) {
        note_left_out(build, g,
                      direction == PDX_JOIN_PREDECESSORS ? "the predecessors cannot be stored"
                                                         : "the successors cannot be stored");
        settings->methods[direction] = side->method = PDX_JOIN_SEARCH;
        pdx_free(layout.ranges.items);
    } else {
        side->ranges = (join_ranges){layout.ranges.items, layout.ranges.count};
        settings->paths = pdx_max(settings->paths, layout.paths);
        build->room -= layout.ranges.count * sizeof(join_range);
    }
    if (ok && side->method == PDX_JOIN_SEARCH)
        memcpy(layout.starts, graph->component_starts, count * sizeof *layout.starts);
    ok = ok && fill_side(build, &layout, side);
    join_layout_free(&layout);
    return ok;
}

/*
 * The outer graph is the one with more ranges, since each inner range costs a search in each block.
 * But a planar one is never the inner of another kind, whose places it would multiply.
 */
static size_t claim_to_be_outer(const join_graph *graph) {
    if (join_is_special(graph->sides[0].method))
        return SIZE_MAX - (graph->sides[0].method != PDX_JOIN_PLANAR);
    return graph->sides[0].ranges.count + graph->sides[1].ranges.count;
}

static bool add_pairs(builder *build) {
    const join_graph *graphs = build->index.graphs;
    build->settings.outer = claim_to_be_outer(&graphs[1]) > claim_to_be_outer(&graphs[0]);
    bool is_missed = false;
    for (size_t d = 0; d < 2; d++) {
        if (!join_build_pair(&build->index, (pdx_join_direction)d, &build->room, build->error))
            return false;
        build->settings.has_pair[d] = build->index.pairs[d].rows != NULL;
        build->settings.has_useful[d] = build->index.pairs[d].useful_starts != NULL;
        is_missed |= !build->settings.has_pair[d] && !join_is_searched(&graphs[0].sides[d]) &&
                     !join_is_searched(&graphs[1].sides[d]);
    }
    if (is_missed)
        note_left_out(build, 1, "its range tree with the first graph cannot be stored");
    return true;
}

static bool add_all(builder *build, const pdx_named_digraphs *input) {
    bool ok = true;
    pdx_report_progress(build->progress, "contracting cycles", 0, 0);
    for (size_t g = 0; ok && g < build->count; g++)
        ok = contract(build, g, &input->graphs.items[g]);
    pdx_report_progress(build->progress, "choosing methods", 0, 0);
    for (size_t g = 0; ok && g < build->count; g++)
        ok = choose_method(build, g);
    pdx_report_progress(build->progress, "finding labels", 0, 0);
    for (size_t g = 0; ok && g < build->count; g++)
        ok = add_labels(build, g);
    pdx_report_progress(build->progress, "decomposing", 0, 0);
    for (size_t d = 0; d < 2; d++)
        for (size_t g = 0; ok && g < build->count; g++)
            ok = add_side(build, g, (pdx_join_direction)d);
    pdx_report_progress(build->progress, "joining", 0, 0);
    return ok && (build->count < 2 || add_pairs(build));
}

static void free_arrays(pdx_join *index) {
    for (join_graph *graph = index->graphs; graph < index->graphs + index->names.count; graph++) {
        pdx_free(graph->components);
        pdx_free(graph->component_starts);
        pdx_free(graph->labels);
        for (size_t d = 0; d < 2; d++) {
            pdx_digraph_free(&graph->sides[d].arcs);
            join_side_clear(&graph->sides[d]);
            pdx_free(graph->hubs[d]);
        }
    }
    for (size_t d = 0; d < 2; d++) {
        pdx_free(index->pairs[d].rows);
        pdx_free(index->pairs[d].point_starts);
        pdx_free(index->pairs[d].useful_starts);
        pdx_free(index->pairs[d].useful.items);
    }
}

bool pdx_join_build(const pdx_named_digraphs *input, const pdx_join_options *options,
                    pdx_writer *writer, const pdx_progress *progress, pdx_error *error) {
    size_t count = input->graphs.count;
    if (count == 0 || count > PDX_JOIN_MAX_GRAPHS || input->vertices.ends.count == 0)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "an index holds from 1 to %d graphs with vertices, not %zu",
                        PDX_JOIN_MAX_GRAPHS, count);
    size_t least = least_memory(input);
    builder build = {
        .index = {.settings = &build.settings,
                  .vertices = pdx_names_table(&input->vertices),
                  .names = pdx_texts_list(&input->names)},
        .settings = {.max_memory = options->max_memory},
        .count = count,
        .vertices = input->vertices.ends.count,
        .room = options->max_memory - pdx_min(options->max_memory, least),
        .options = options,
        .progress = progress,
        .error = error,
    };
    if (options->max_memory < least + input->largest_file) {
        pdx_error note;
        pdx_error_set(
            &note, PDX_OK,
            "the graphs themselves and their files may take %zu bytes, more than --max-memory",
            least + input->largest_file);
        pdx_note(progress, note.message);
    }
    bool ok = add_all(&build, input) && join_write(&build.index, writer, error);
    free_arrays(&build.index);
    return ok && join_write_terms(input, writer, progress, error);
}

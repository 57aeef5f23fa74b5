/* The methods for planar graphs, planar st-graphs and lattices, against searches. */
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/join_checks.h"

static const struct {
    graph_shape shape;
    pdx_join_method method;
} kinds[] = {
    {SHAPE_PLANAR, PDX_JOIN_PLANAR},
    {SHAPE_NEARLY_PLANAR, PDX_JOIN_PLANAR},
    {SHAPE_PLANAR_ST, PDX_JOIN_PLANAR_ST},
    {SHAPE_LATTICE, PDX_JOIN_LATTICE},
    {SHAPE_TREE_OF_CYCLES, PDX_JOIN_LATTICE},
    {SHAPE_UNORIENTED_TREE, PDX_JOIN_PLANAR},
    {SHAPE_PATH, PDX_JOIN_TREE},
    {SHAPE_UNORIENTED_TREE, PDX_JOIN_TREE},
    {SHAPE_CYCLIC, PDX_JOIN_COVER},
    {SHAPE_DAG, PDX_JOIN_SEARCH},
};

enum { KINDS = PDX_COUNT(kinds), SPECIAL_KINDS = 6 };

static instance instance_of_kinds(const size_t *chosen, size_t graphs, size_t count,
                                  uint64_t max_memory) {
    graph_shape shapes[MOST_GRAPHS] = {0};
    pdx_join_options options = {.max_memory = max_memory};
    for (size_t g = 0; g < graphs; g++) {
        shapes[g] = kinds[chosen[g]].shape;
        options.methods[g] = kinds[chosen[g]].method;
    }
    return instance_of(shapes, graphs, count, options);
}

TEST(each_is_right_alone_and_with_each_other_method) {
    uint64_t range_trees = 0;
    for (size_t round = 0; round < (size_t)2 * SPECIAL_KINDS * KINDS; round++) {
        size_t chosen[2];
        chosen[round % 2] = round / 2 % SPECIAL_KINDS;
        chosen[1 - round % 2] = round / 2 / SPECIAL_KINDS;
        instance test = instance_of_kinds(chosen, 2, random_size(), UINT32_MAX);
        check_queries(&test, 3);
        check_queries(&test, 1 + round % 2);
        range_trees += info_number(test.index, "range_trees");
    }
    assert_int_equal(range_trees, 4 * SPECIAL_KINDS * (KINDS - 1));
}

TEST(three_graphs_are_right_within_any_memory) {
    enum { PROGRAM = 16 << 20 };
    for (size_t round = 0; round < 60; round++) {
        const size_t chosen[] = {random_below(SPECIAL_KINDS), random_below(KINDS), random_below(4)};
        size_t count = random_size();
        instance test =
            instance_of_kinds(chosen, 3, count, PROGRAM + count * random_between(400, 2000));
        check_queries(&test, 7);
        check_queries(&test, random_between(1, 6));
    }
}

TEST(a_graph_of_another_class_is_refused_or_answered_rightly) {
    for (pdx_join_method method = PDX_JOIN_PLANAR; method <= PDX_JOIN_LATTICE; method++) {
        size_t refused = 0;
        for (size_t round = 0; round < 120; round++) {
            size_t count = round % 8 ? random_between(1, 40) : 600;
            graph_shape shape = (graph_shape)random_between(SHAPE_DAG, SHAPE_NEARLY_PLANAR);
            instance test = {count, 1, {model_digraph(shape, count, 1)}, NULL};
            const char *path = write_text("g.tsv", test.models[0]->text);
            test.index = join_index_or_refusal(&path, 1, &(pdx_join_options){{method}, UINT32_MAX});
            if (test.index)
                check_queries(&test, 1);
            else
                assert_has(error.message, "g.tsv: --method ");
            refused += !test.index;
        }
        assert_in_range(refused, 1, 110);
    }
}

/* Arcs to the right and down, of which `tenths` are kept, and then some that cross others. */
static const char *grid(size_t side, size_t tenths, size_t bridges, size_t ferries) {
    size_t count = side * side;
    pdx_buffer text = {0};
    for (size_t v = 0; v < count; v++)
        pdx_buffer_text(&text, format("%zu\n", v));
    for (size_t i = 0; i < 2 * count; i++) {
        size_t head = i / 2 + (i % 2 ? 1 : side);
        if (head < count && (i % 2 == 0 || head % side > 0) && random_below(10) < tenths)
            pdx_buffer_text(&text, format("%zu\t%zu\n", i / 2, head));
    }
    for (size_t i = 0; i < bridges + ferries; i++) {
        size_t tail = random_below(count / 2);
        size_t head = i < bridges ? tail + 2 * side + 2 : count / 2 + random_below(count / 2);
        pdx_buffer_text(&text, format("%zu\t%zu\n", tail, head));
    }
    return keep_text(&text);
}

static const pdx_index *index_of(const char *file, pdx_join_method method) {
    return join_index_of(&file, 1, &(pdx_join_options){{method}, UINT32_MAX});
}

TEST(the_explicit_graph_of_a_planar_one_is_right) {
    enum { SIDE = 26, COUNT = SIDE * SIDE };
    for (size_t round = 0; round < 10; round++) {
        const char *file = grid(SIDE, round < 5 ? 10 : 9, round % 2, round % 3);
        pdx_named_digraphs input = {0};
        assert_ok(pdx_named_digraphs_read(&input, write_text("g.tsv", file),
                                          &(pdx_digraph_file_options){0}, NULL, &error));
        const digraph_model model = {file,
                                     model_closure(&input.graphs.items[0].arcs, COUNT, SIZE_MAX)};
        pdx_named_digraphs_free(&input);
        const graph_shape others[] = {SHAPE_PATH, SHAPE_OUT_TREE, SHAPE_DAG, SHAPE_PLANAR};
        instance test = {
            COUNT,
            2,
            {&model, round % 5 < 4 ? model_digraph(others[round % 5], COUNT, 1) : &model},
            NULL};
        const char *files[] = {file, test.models[1]->text};
        test.index = join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX});
        check_export(&test, true);
    }
}

TEST(the_explicit_graph_of_a_grid_and_a_path_is_within_n_log_squared) {
    enum { SIDE = 64, COUNT = SIDE * SIDE, LOG = 12 };
    const char *files[] = {grid(SIDE, 10, 0, 0), model_digraph(SHAPE_PATH, COUNT, 1)->text};
    const pdx_index *index = join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX});
    assert_in_range(export_size(index, true), COUNT / 2, COUNT * LOG * LOG / 2);
}

TEST(a_planar_graph_has_logarithmically_many_entries) {
    enum { SIDE = 128, COUNT = SIDE * SIDE, LOG = 14 };
    for (size_t tenths = 6; tenths <= 10; tenths += 2) {
        const pdx_index *index = index_of(grid(SIDE, tenths, 0, 0), PDX_JOIN_PLANAR);
        assert_in_range(graph_info_number(index, 0, "entries"), 2 * COUNT, 2 * COUNT * LOG);
        assert_int_equal(graph_info_number(index, 0, "apices"), 0);
    }
}

TEST(a_crossing_costs_about_one_apex) {
    for (size_t ferries = 0; ferries <= 6; ferries += 3) {
        const pdx_index *index = index_of(grid(120, 9, 12 - ferries, ferries), PDX_JOIN_PLANAR);
        assert_in_range(graph_info_number(index, 0, "apices"), 6, 24);
    }
}

static size_t count_successors(const pdx_digraph *graph, uint32_t start, bool *seen,
                               uint32_t *queue) {
    size_t count = 1;
    memset(seen, 0, graph->count);
    seen[queue[0] = start] = true;
    for (size_t next = 0; next < count; next++)
        for (size_t i = graph->starts[queue[next]]; i < graph->starts[queue[next] + 1]; i++)
            if (!seen[graph->heads[i]])
                seen[queue[count++] = graph->heads[i]] = true;
    return count;
}

/* For a graph too large for a table of all pairs. */
static void check_by_searches(const char *path, pdx_join_method method) {
    pdx_named_digraphs input = {0};
    pdx_digraph graph;
    assert_ok(pdx_named_digraphs_read(&input, path, &(pdx_digraph_file_options){0}, NULL, &error) &&
              pdx_digraph_build(&graph, input.vertices.ends.count, input.graphs.items[0].arcs.items,
                                input.graphs.items[0].arcs.count, &error));
    const pdx_index *index =
        join_index_or_refusal(&path, 1, &(pdx_join_options){{method}, UINT32_MAX});
    assert_ok(index);
    pdx_join_search *search = pdx_join_search_open(index->view, 1, &error);
    bool *seen = keep(malloc(graph.count));
    uint32_t *queue = keep(calloc(graph.count, sizeof *queue));
    for (size_t round = 0; round < 100; round++) {
        uint32_t from = (uint32_t)random_below(graph.count);
        size_t left = count_successors(&graph, from, seen, queue);
        pdx_run run;
        for (uint32_t to = 0; to < graph.count; to++)
            require((pdx_join_reach(search, from, to, &error) == PDX_FOUND) == seen[to], "%u to %u",
                    from, to);
        pdx_join_seek(search, &(pdx_join_query){PDX_JOIN_SUCCESSORS, &from, 0, false});
        for (pdx_event event; (event = pdx_join_next(search, &run, &error)) != PDX_DONE;)
            for (size_t i = 0; event == PDX_FOUND && i < run.count;
                 seen[run.items[i++]] = false, left--)
                require(seen[run.items[i]], "%u from %u", run.items[i], from);
        assert_int_equal(left, 0);
    }
    pdx_join_search_close(search);
    pdx_digraph_free(&graph);
    pdx_named_digraphs_free(&input);
}

TEST(large_grids_are_right) {
    check_by_searches(write_text("g.tsv", grid(100, 8, 10, 5)), PDX_JOIN_PLANAR);
    check_by_searches(write_text("g.tsv", grid(100, 10, 0, 0)), PDX_JOIN_PLANAR_ST);
    check_by_searches(write_text("g.tsv", grid(100, 10, 0, 0)), PDX_JOIN_LATTICE);
}

TEST(the_roads_of_campo_grande_are_right_where_the_data_is) {
    const char *data = getenv("PATHDEX_DATA");
    const char *const names[] = {"campo-grande", "campo-grande.planar"};
    for (size_t i = 0; i < PDX_COUNT(names); i++) {
        const char *path = format("%s/graphs/%s.tsv.xz", data ? data : "", names[i]);
        if (access(path, R_OK) != 0)
            skip();
        for (pdx_join_method method = PDX_JOIN_COVER; method <= PDX_JOIN_LATTICE; method++)
            if (method != PDX_JOIN_SEARCH)
                check_by_searches(path, method);
    }
}

/* The join index against searches of its graphs, with each method on each class that it accepts. */
#include "tests/support/join_checks.h"

TEST(each_method_is_right_on_each_pair_of_classes_that_it_accepts) {
    uint64_t useful = 0;
    for (size_t round = 0; round < SHAPE_COUNT * SHAPE_COUNT * 9; round++) {
        const graph_shape shapes[] = {round / 9 % SHAPE_COUNT, round / 9 / SHAPE_COUNT};
        pdx_join_options options = {{1 + round % 3, 1 + round / 3 % 3}, UINT32_MAX};
        if ((shapes[0] >= SHAPE_DAG && options.methods[0] == PDX_JOIN_TREE) ||
            (shapes[1] >= SHAPE_DAG && options.methods[1] == PDX_JOIN_TREE))
            continue;
        instance test = instance_of(shapes, 2, random_size(), options);
        check_queries(&test, 3);
        useful += info_number(test.index, "useful_ranges");
    }
    assert_true(useful > 0);
}

TEST(any_subset_of_the_graphs_is_right_within_any_memory) {
    enum { PROGRAM = 16 << 20 };
    bool range_trees[3] = {false};
    for (size_t round = 0; round < 120; round++) {
        const graph_shape shapes[] = {SHAPE_DAG + round % 2, random_below(SHAPE_COUNT),
                                      random_below(SHAPE_COUNT)};
        size_t count = random_size();
        size_t graphs = 1 + round % MOST_GRAPHS;
        instance test = instance_of(
            shapes, graphs, count,
            (pdx_join_options){.max_memory = PROGRAM + count * random_between(200, 900)});
        check_queries(&test, pdx_join_all_graphs(test.index->view));
        check_queries(&test, random_between(1, (1U << graphs) - 1));
        range_trees[info_number(test.index, "range_trees")] |= graphs > 1;
    }
    assert_true(range_trees[0] && range_trees[2]);
}

TEST(the_explicit_graph_has_the_reachability_of_all) {
    for (size_t round = 0; round < SHAPE_COUNT * SHAPE_COUNT * MOST_GRAPHS; round++) {
        const graph_shape shapes[] = {round % SHAPE_COUNT, round / SHAPE_COUNT % SHAPE_COUNT,
                                      random_below(SHAPE_COUNT)};
        instance test =
            instance_of(shapes, 1 + round / SHAPE_COUNT / SHAPE_COUNT, random_between(1, 120),
                        (pdx_join_options){.max_memory = random_below(2) * UINT32_MAX});
        check_export(&test, true);
        check_export(&test, false);
    }
}

/* A path through `count` vertices, whose place i has the vertex i XOR `flip`. */
static const char *flipped_path(size_t count, size_t flip) {
    pdx_buffer text = {0};
    for (size_t i = 0; i + 1 < count; i++)
        pdx_buffer_text(&text, format("%zu\t%zu\n", i ^ flip, (i + 1) ^ flip));
    return keep_text(&text);
}

TEST(steiner_vertices_keep_a_complete_bipartite_order_small) {
    enum { COUNT = 1024, LOG = 10 };
    const char *files[] = {flipped_path(COUNT, 0), flipped_path(COUNT, COUNT / 2 - 1)};
    const pdx_index *index = join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX});
    assert_int_equal(export_size(index, false), COUNT * COUNT / 4);
    assert_in_range(export_size(index, true), COUNT, COUNT * LOG);
}

/* Both sets have half of all vertices, and only the target is in both. */
TEST(the_work_follows_the_answer_and_not_the_sets) {
    enum { COUNT = 1 << 16 };
    const char *files[] = {flipped_path(COUNT, 0), flipped_path(COUNT, COUNT - 1)};
    const pdx_index *index = join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX});
    pdx_join_search *search = pdx_join_search_open(index->view, 3, &error);
    const uint32_t targets[] = {COUNT / 2 - 7, COUNT / 2 - 7};
    pdx_run run;
    pdx_join_seek(search, &(pdx_join_query){.targets = targets});
    assert_int_equal(pdx_join_next(search, &run, &error), PDX_FOUND);
    assert_true(run.count == 1 && run.items[0] == targets[0]);
    assert_int_equal(pdx_join_next(search, &run, &error), PDX_DONE);
    pdx_join_search_close(search);
}

/* Four paths with arcs across, which a greedy cover would cut at each of those arcs. */
TEST(a_narrow_dag_stays_within_the_bounds_of_its_width) {
    enum { COUNT = 4096, LOG = 12, WIDTH = 4 };
    pdx_buffer text = {0};
    for (size_t v = 0; v + WIDTH < COUNT; v++) {
        pdx_buffer_text(&text, format("%zu\t%zu\n", v, v + WIDTH));
        if (v % 9 == 0 && v + 40 < COUNT)
            pdx_buffer_text(&text, format("%zu\t%zu\n", v, v + random_between(1, 40)));
    }
    const char *files[] = {keep_text(&text), model_digraph(SHAPE_PATH, COUNT, 1)->text};
    const pdx_index *index = join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX});
    assert_in_range(export_size(index, true), COUNT, WIDTH * COUNT * LOG);
    assert_in_range(info_number(index, "memory_bytes"), COUNT, 400 * COUNT);
}

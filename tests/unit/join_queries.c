/* The join index against searches of its graphs, with each method on each class that it accepts. */
#include <stdlib.h>

#include "tests/support/join_model.h"

enum { MOST_GRAPHS = 3, MOST_VERTICES = 700 };

typedef struct instance {
    size_t count, graphs;
    const digraph_model *models[MOST_GRAPHS];
    const pdx_index *index;
} instance;

static instance instance_of(const graph_shape *shapes, size_t graphs, size_t count,
                            pdx_join_options options) {
    instance made = {.count = count, .graphs = graphs};
    const char *files[MOST_GRAPHS];
    for (size_t g = 0; g < graphs; g++) {
        made.models[g] = model_digraph(shapes[g], count, random_below(3) > 0 ? 1 : 4);
        files[g] = made.models[g]->text;
    }
    made.index = join_index_of(files, graphs, &options);
    return made;
}

static bool is_member(const instance *test, uint64_t graphs, const pdx_join_query *query,
                      size_t vertex) {
    for (size_t g = 0; g < test->graphs; g++) {
        size_t target = query->targets[g];
        size_t at = query->direction == PDX_JOIN_PREDECESSORS ? vertex * test->count + target
                                                              : target * test->count + vertex;
        if ((graphs >> g & 1) && !test->models[g]->reaches[at])
            return false;
    }
    return true;
}

/* Returns how many there are. `mark` and `before` are set for some run: its mark, and the rows
 * before it. */
static size_t collect(pdx_join_search *search, const pdx_join_query *query, uint32_t *rows,
                      uint64_t *mark, size_t *before) {
    size_t count = 0;
    pdx_run run;
    pdx_join_seek(search, query);
    for (pdx_event event; (event = pdx_join_next(search, &run, &error)) != PDX_DONE;) {
        assert_ok(event != PDX_FAILED);
        if (event == PDX_PAUSED)
            continue;
        assert_in_range(count + run.count, count + 1, MOST_VERTICES);
        *mark = pdx_join_mark(search);
        *before = count;
        if (!query->only_counts)
            memcpy(rows + count, run.items, run.count * sizeof *rows);
        count += run.count;
    }
    return count;
}

static void check_report(const instance *test, pdx_join_search *search, uint64_t graphs,
                         pdx_join_query query) {
    uint32_t rows[MOST_VERTICES] = {0};
    uint32_t again[MOST_VERTICES] = {0};
    bool seen[MOST_VERTICES] = {false};
    uint64_t mark = 0;
    size_t before = 0;
    size_t count = collect(search, &query, rows, &mark, &before);
    for (size_t i = 0; i < count; i++) {
        require(!seen[rows[i]], "%u comes twice", rows[i]);
        seen[rows[i]] = true;
    }
    for (size_t v = 0; v < test->count; v++)
        require(seen[v] == is_member(test, graphs, &query, v), "vertex %zu is wrong", v);
    query.mark = mark;
    assert_int_equal(collect(search, &query, again, &mark, &(size_t){0}), count - before);
    assert_memory_equal(again, rows + before, (count - before) * sizeof *rows);
    query.mark = 0;
    query.only_counts = true;
    assert_int_equal(collect(search, &query, again, &mark, &before), count);
}

static void check_queries(const instance *test, uint64_t graphs) {
    pdx_join_search *search = pdx_join_search_open(test->index->view, graphs, &error);
    assert_ok(search);
    for (size_t round = 0; round < 60; round++) {
        uint32_t targets[MOST_GRAPHS];
        for (size_t g = 0; g < MOST_GRAPHS; g++)
            targets[g] =
                g == 0 || round % 4 == 0 ? (uint32_t)random_below(test->count) : targets[0];
        pdx_join_query query = {.direction = (pdx_join_direction)random_below(2),
                                .targets = targets};
        check_report(test, search, graphs, query);
        query.direction = PDX_JOIN_PREDECESSORS;
        for (uint32_t from = 0; round % 4 == 1 && from < test->count; from++) {
            pdx_event event;
            while ((event = pdx_join_reach(search, from, targets[0], &error)) == PDX_PAUSED)
                continue;
            assert_int_equal(event, is_member(test, graphs, &query, from) ? PDX_FOUND : PDX_DONE);
        }
    }
    pdx_join_search_close(search);
}

static size_t random_size(void) {
    return random_below(3) > 0 ? random_between(1, 150) : random_between(500, MOST_VERTICES);
}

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
        useful += fact_of(test.index, "useful_ranges");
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
        range_trees[fact_of(test.index, "range_trees")] |= graphs > 1;
    }
    assert_true(range_trees[0] && range_trees[2]);
}

static void check_export(const instance *test, bool steiner) {
    size_t count = test->count;
    pdx_u64s arcs = {0};
    assert_ok(pdx_join_graph(test->index->view, steiner, &arcs, &error));
    at_end(free, arcs.items);
    const bool *reaches = model_closure(&arcs, count, SIZE_MAX);
    for (size_t at = 0; at < count * count; at++) {
        bool wanted = true;
        for (size_t g = 0; g < test->graphs; g++)
            wanted &= test->models[g]->reaches[at];
        require(reaches[at] == wanted, "%zu to %zu is wrong", at / count, at % count);
    }
    for (size_t i = 0; !steiner && i < arcs.count; i += 1 + arcs.count / 10) {
        size_t tail = pdx_arc_tail(arcs.items[i]);
        size_t head = pdx_arc_head(arcs.items[i]);
        assert_true(tail < count && head < count &&
                    !model_closure(&arcs, count, i)[tail * count + head]);
    }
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

static size_t export_size(const pdx_index *index, bool steiner) {
    pdx_u64s arcs = {0};
    assert_ok(pdx_join_graph(index->view, steiner, &arcs, &error));
    pdx_free(arcs.items);
    return arcs.count;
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
    assert_in_range(fact_of(index, "memory_bytes"), COUNT, 400 * COUNT);
}

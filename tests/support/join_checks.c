#include "tests/support/join_checks.h"

#include <stdlib.h>

instance instance_of(const graph_shape *shapes, size_t graphs, size_t count,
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

/*
 * Returns how many there are. `bookmark` and `before` are set for some run: its bookmark, and the
 * rows before it.
 */
static size_t collect(pdx_join_search *search, const pdx_join_query *query, uint32_t *rows,
                      uint64_t *bookmark, size_t *before) {
    size_t count = 0;
    pdx_run run;
    pdx_join_seek(search, query);
    for (pdx_event event; (event = pdx_join_next(search, &run, &error)) != PDX_DONE;) {
        assert_ok(event != PDX_FAILED);
        if (event == PDX_PAUSED)
            continue;
        assert_in_range(count + run.count, count + 1, MOST_VERTICES);
        *bookmark = pdx_join_bookmark(search);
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
    uint64_t bookmark = 0;
    size_t before = 0;
    size_t count = collect(search, &query, rows, &bookmark, &before);
    for (size_t i = 0; i < count; i++) {
        require(!seen[rows[i]], "%u comes twice", rows[i]);
        seen[rows[i]] = true;
    }
    for (size_t v = 0; v < test->count; v++)
        require(seen[v] == is_member(test, graphs, &query, v), "vertex %zu is wrong", v);
    query.bookmark = bookmark;
    assert_int_equal(collect(search, &query, again, &bookmark, &(size_t){0}), count - before);
    assert_memory_equal(again, rows + before, (count - before) * sizeof *rows);
    query.bookmark = 0;
    query.only_counts = true;
    assert_int_equal(collect(search, &query, again, &bookmark, &before), count);
}

void check_queries(const instance *test, uint64_t graphs) {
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

size_t random_size(void) {
    return random_below(3) > 0 ? random_between(1, 150) : random_between(500, MOST_VERTICES);
}

void check_export(const instance *test, bool steiner) {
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

size_t export_size(const pdx_index *index, bool steiner) {
    pdx_u64s arcs = {0};
    assert_ok(pdx_join_graph(index->view, steiner, &arcs, &error));
    pdx_free(arcs.items);
    return arcs.count;
}

/* The paths index against the definition: some simple path from the node spells the labels. */
#include <stdlib.h>

#include "tests/support/indexes.h"

enum { MAX_NODES = 400, MAX_QUERY = 24 };

typedef struct model {
    size_t count, trees;
    char labels[MAX_NODES];
    size_t tree_of[MAX_NODES];
    bool arcs[MAX_NODES][MAX_NODES];
} model;

/* NOLINTNEXTLINE(misc-no-recursion): as deep as a query */
static bool spells(const model *graph, size_t node, const char *path, bool *used) {
    if (used[node] || graph->labels[node] != path[0])
        return false;
    bool found = path[1] == 0;
    used[node] = true;
    for (size_t next = 0; !found && next < graph->count; next++)
        found = graph->arcs[node][next] && spells(graph, next, path + 1, used);
    used[node] = false;
    return found;
}

static char random_label(const char *letters) {
    return letters[random_below(strlen(letters))];
}

/* Trees in preorder, as a table. A node mostly hangs below the one before, so paths are long. */
static const char *random_forest(model *graph, const char *letters) {
    pdx_buffer text = {0};
    size_t spine[MAX_NODES];
    size_t rise = random_between(2, 12);
    graph->count = random_between(1, MAX_NODES);
    pdx_buffer_text(&text, "id\tparent\tlabel\n");
    for (size_t v = 0, depth = 0; v < graph->count; spine[depth++] = v++) {
        depth = random_below(rise) == 0 ? random_below(depth + 1) : depth;
        graph->labels[v] = random_label(letters);
        graph->trees += depth == 0;
        graph->tree_of[v] = graph->trees - 1;
        if (depth > 0)
            graph->arcs[spine[depth - 1]][v] = true;
        pdx_buffer_text(
            &text, format("%zu\t%zu\t%c\n", v, depth > 0 ? spine[depth - 1] : v, graph->labels[v]));
    }
    return keep_text(&text);
}

static const char *random_digraphs(model *graph, const char *letters, bool acyclic) {
    pdx_buffer text = {0};
    for (size_t trees = random_between(1, 3); graph->trees < trees; graph->trees++) {
        size_t first = graph->count;
        size_t size = random_between(1, 12);
        pdx_buffer_text(&text, "digraph {\n");
        for (; graph->count < first + size; graph->count++) {
            graph->labels[graph->count] = random_label(letters);
            graph->tree_of[graph->count] = graph->trees;
            pdx_buffer_text(&text,
                            format("%zu [label=%c]\n", graph->count, graph->labels[graph->count]));
        }
        for (size_t arcs = random_below(3 * size); arcs > 0; arcs--) {
            size_t tail = first + random_below(size);
            size_t head = first + random_below(size);
            if (acyclic && tail < head)
                continue;
            graph->arcs[tail][head] = true;
            pdx_buffer_text(&text, format("%zu -> %zu\n", tail, head));
        }
        pdx_buffer_text(&text, "}\n");
    }
    return keep_text(&text);
}

typedef pdx_event (*next_run)(pdx_paths_search *, pdx_run *, pdx_error *);

static void expect_runs(pdx_paths_search *search, next_run next, const bool *wanted, size_t from,
                        size_t count) {
    pdx_run run;
    for (pdx_event event; (event = next(search, &run, &error)) != PDX_DONE;) {
        assert_ok(event != PDX_FAILED);
        for (size_t i = 0; event == PDX_FOUND && i < run.count; i++, from++) {
            while (from < count && !wanted[from])
                from++;
            assert_int_equal(run.items[i], from);
            assert_true(from < count);
        }
    }
    for (; from < count; from++)
        require(!wanted[from], "%zu is missing", from);
}

static void check_leaf(const model *graph, pdx_paths_search *search, size_t leaf, const char *path,
                       bool *trees) {
    bool starts[MAX_NODES];
    bool holds[MAX_NODES] = {false};
    for (size_t v = 0; v < graph->count; v++) {
        starts[v] = spells(graph, v, path, (bool[MAX_NODES]){false});
        holds[graph->tree_of[v]] |= starts[v];
    }
    for (size_t tree = 0; tree < graph->trees; tree++)
        trees[tree] &= holds[tree];
    size_t from = random_below(2) * random_below(graph->count + 2);
    pdx_paths_seek_starts(search, leaf, from);
    expect_runs(search, pdx_paths_next_starts, starts, from, graph->count);
}

static void check_query(const model *graph, pdx_paths_search *search, const char *letters) {
    pdx_paths_step steps[MAX_QUERY];
    char paths[MAX_QUERY][MAX_QUERY + 1] = {""};
    bool is_inner[MAX_QUERY] = {false};
    bool trees[MAX_NODES];
    size_t count = random_below(random_below(2) ? 6 : MAX_QUERY);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t parent = (random_below(5) > 0 ? i : (uint32_t)random_below(i + 1)) - 1;
        if (parent != PDX_NONE) {
            memcpy(paths[i], paths[parent], sizeof paths[i]);
            is_inner[parent] = true;
        }
        char *label = paths[i] + strlen(paths[i]);
        *label = random_label(random_below(60) > 0 ? letters : "?");
        steps[i] = (pdx_paths_step){{label, 1}, parent};
    }
    size_t leaves;
    size_t leaf = 0;
    memset(trees, true, sizeof trees);
    assert_ok(pdx_paths_set_query(search, steps, count, &leaves, &error));
    for (size_t i = 0; i < count; i++)
        if (!is_inner[i])
            check_leaf(graph, search, leaf++, paths[i], trees);
    assert_int_equal(leaves, leaf);
    size_t from = random_below(2) * random_below(graph->trees + 2);
    pdx_paths_seek_trees(search, from);
    expect_runs(search, pdx_paths_next_trees, trees, from, graph->trees);
}

static void check_queries(const model *graph, const pdx_index *index, const char *letters) {
    pdx_paths_search *search = pdx_paths_search_open(index->view, &error);
    assert_ok(search);
    assert_int_equal(pdx_paths_nodes(index->view), graph->count);
    for (size_t round = 0; round < 25; round++)
        check_query(graph, search, letters);
    pdx_paths_search_close(search);
}

static const char *random_letters(void) {
    static const char *const sets[] = {"A", "AAAAAAAB", "AB", "ABC", "ABCDEFGH"};
    return sets[random_below(PDX_COUNT(sets))];
}

TEST(forests_agree_with_brute_force_however_much_is_listed) {
    uint64_t lengths_seen = 0;
    for (size_t round = 0; round < 120; round++) {
        model *graph = keep(calloc(1, sizeof *graph));
        const char *letters = random_letters();
        const size_t rooms[] = {1, 40, 60, 1000};
        const pdx_index *index = paths_index_of(
            random_forest(graph, letters), (pdx_paths_options){.bytes_a_node = rooms[round % 4]});
        lengths_seen |= UINT64_C(1) << info_number(index, "listed_length");
        check_queries(graph, index, letters);
    }
    assert_true((lengths_seen & 1) && (lengths_seen >> 16) && (lengths_seen & 0xfffe));
}

TEST(digraphs_agree_with_brute_force_over_simple_paths) {
    for (size_t round = 0; round < 300; round++) {
        model *graph = keep(calloc(1, sizeof *graph));
        const char *letters = random_letters();
        const char *text = random_digraphs(graph, letters, round % 3 == 0);
        check_queries(graph, paths_index_of(text, (pdx_paths_options){0}), letters);
    }
}

TEST(a_spanning_tree_answers_for_the_arcs_that_it_keeps) {
    size_t kept = 0;
    for (size_t round = 0; round < 60; round++) {
        model *graph = keep(calloc(1, sizeof *graph));
        const char *letters = random_letters();
        const pdx_index *index = paths_index_of(
            random_digraphs(graph, letters, false),
            (pdx_paths_options){.spanning_tree = true, .bytes_a_node = 1 + round % 2 * 1000});
        assert_true(info_number(index, "spanning_tree"));
        for (uint32_t v = 0; v < graph->count; v++) {
            uint32_t parent = pdx_paths_node_of(index->view, v).parent;
            assert_true(parent == PDX_NONE || graph->arcs[parent][v]);
            kept += parent != PDX_NONE;
            for (size_t tail = 0; tail < graph->count; tail++)
                graph->arcs[tail][v] = tail == parent;
        }
        check_queries(graph, index, letters);
    }
    assert_true(kept > 100);
}

/* Of the path of `length` times A. `pauses` counts its work. */
static size_t count_starts(const pdx_index *index, size_t length, size_t *pauses) {
    pdx_paths_step *steps = keep(calloc(length, sizeof *steps));
    for (uint32_t i = 0; i < length; i++)
        steps[i] = (pdx_paths_step){pdx_span_of("A"), i - 1};
    pdx_paths_search *search = pdx_paths_search_open(index->view, &error);
    size_t count = 0;
    pdx_run run;
    assert_ok(pdx_paths_set_query(search, steps, length, &(size_t){0}, &error));
    pdx_paths_seek_starts(search, 0, 0);
    for (pdx_event event; (event = pdx_paths_next_starts(search, &run, &error)) != PDX_DONE;) {
        count += event == PDX_FOUND ? run.count : 0;
        *pauses += event == PDX_PAUSED;
        assert_true(*pauses < 10000);
    }
    pdx_paths_search_close(search);
    return count;
}

TEST(a_deep_caterpillar_takes_linear_space) {
    enum { DEPTH = 200000 };
    const pdx_index *index = paths_index_of(
        format("%sB%s;", repeat("(", DEPTH), repeat(",B)A", DEPTH)), (pdx_paths_options){0});
    size_t pauses = 0;
    assert_int_equal(info_number(index, "depth"), DEPTH);
    assert_int_equal(info_number(index, "path_letters"),
                     (uint64_t)DEPTH * (DEPTH + 3) / 2 + DEPTH + 1);
    assert_true(info_number(index, "memory_bytes") - info_number(index, "name_bytes") <=
                40 * 2 * DEPTH);
    assert_int_equal(count_starts(index, 1000, &pauses), DEPTH - 999);
    assert_true(pauses > 0);
}

TEST(the_work_follows_the_starts_and_not_the_ends) {
    const pdx_index *index = paths_index_of(format("((%sA)A)A;", repeat("A,", 100000)),
                                            (pdx_paths_options){.bytes_a_node = 1});
    size_t pauses = 0;
    assert_int_equal(count_starts(index, 3, &pauses), 1);
    assert_int_equal(pauses, 0);
}

/* 2^40 paths lead to a cycle, in which every walk but no simple path goes on. */
TEST(a_dead_end_behind_many_paths_is_tried_once) {
    pdx_buffer text = {0};
    pdx_buffer_text(&text, "digraph { node [label=A]; {a40 b40} -> x -> y -> x\n");
    for (size_t i = 0; i < 40; i++)
        pdx_buffer_text(&text, format("{a%zu b%zu} -> {a%zu b%zu}\n", i, i, i + 1, i + 1));
    pdx_buffer_text(&text, "}");
    const pdx_index *index = paths_index_of(keep_text(&text), (pdx_paths_options){0});
    size_t pauses = 0;
    assert_int_equal(count_starts(index, 43, &pauses), 2);
    assert_int_equal(count_starts(index, 44, &pauses), 0);
}

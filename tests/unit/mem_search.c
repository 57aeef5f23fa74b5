/* The mem index against brute force, on graphs of every shape and with every option. */
#include <stdlib.h>

#include "tests/support/mem_model.h"

enum { READS = 5 };

typedef struct batch {
    const pdx_index *index;
    pdx_mem_options options;
    pdx_span queries[READS];
    size_t count;
} batch;

static pdx_mem_search *open_search(const batch *asked) {
    pdx_mem_search *search = pdx_mem_search_open(asked->index->view, &asked->options,
                                                 asked->queries, asked->count, &error);
    assert_ok(search);
    return search;
}

static bool next_row(pdx_mem_search *search, pdx_mem_row *row) {
    pdx_mem_event event;
    while ((event = pdx_mem_search_next(search, row, &error)) == PDX_MEM_PAUSED)
        continue;
    assert_ok(event != PDX_MEM_FAILED);
    return event == PDX_MEM_FOUND;
}

/* Each query's rows in the order found. With a `page`, every so many rows go to a new search. */
static void find_rows(const batch *asked, size_t page, const char **rows) {
    pdx_buffer text[READS] = {0};
    pdx_mem_search *search = open_search(asked);
    pdx_mem_row row;
    pdx_mem_row last = {0};
    for (size_t found = 0; next_row(search, &row); found++, last = row) {
        if (page > 0 && found % page == 0) {
            pdx_u64s mark = {0};
            assert_ok(pdx_mem_search_mark(search, &mark, &error));
            pdx_mem_search_close(search);
            search = open_search(asked);
            assert_ok(pdx_mem_search_resume(search, &mark, &error) && next_row(search, &row));
            pdx_free(mark.items);
        }
        assert_true(row.query > last.query ||
                    (row.query == last.query && row.query_start >= last.query_start));
        pdx_span path;
        assert_ok(pdx_mem_search_path(search, &path, &error));
        pdx_buffer_text(&text[row.query],
                        format("%zu %zu %.*s %zu %zu\n", row.query_start, row.query_end,
                               (int)path.size, path.data, row.path_length, row.path_start));
    }
    pdx_mem_search_close(search);
    for (size_t i = 0; i < asked->count; i++)
        rows[i] = keep_text(&text[i]);
}

/* Returns the number of rows, so that a test can tell that it compared some. */
static size_t compare(const model_graph *graph, const batch *asked) {
    const pdx_mem_options *o = &asked->options;
    const char *rows[READS];
    const char *paged[READS];
    size_t total = 0;
    find_rows(asked, 0, rows);
    for (size_t i = 0; i < asked->count; i++)
        total += count_lines(rows[i]);
    find_rows(asked, 1 + total / 40, paged);
    for (size_t i = 0; i < asked->count; i++) {
        const char *wanted = model_mems(graph, asked->queries[i].data, o);
        require(strcmp(sort_lines(rows[i]), wanted) == 0,
                "query %.200s, min_length %zu, mode %d, forward %d, nodes %zu, haplotypes %d\n"
                "got\n%.400s\nwanted\n%.400s\non\n%.800s",
                asked->queries[i].data, o->min_length, o->mode, o->forward_only, o->nodes,
                o->haplotypes, sort_lines(rows[i]), wanted, model_gfa(graph));
        require(strcmp(paged[i], rows[i]) == 0, "resuming changes the rows");
    }
    return total;
}

static pdx_mem_options random_options(size_t shortest, size_t longest) {
    return (pdx_mem_options){.min_length = random_between(shortest, longest),
                             .mode = (pdx_mem_mode)random_below(3),
                             .forward_only = random_below(3) == 0,
                             .nodes = random_below(5) == 0 ? random_between(1, 5) : 0,
                             .haplotypes = random_below(5) == 0};
}

/* The build options vary too, so that small graphs take the paths that large ones do. */
static void check_graphs(model_graph *(*make)(void), size_t graphs, size_t read_length) {
    size_t total = 0;
    for (size_t round = 0; round < graphs; round++) {
        model_graph *graph = make();
        model_add_random_paths(graph, random_below(5));
        pdx_mem_build_options built = {.prefix_length = (unsigned)random_below(10),
                                       .context_fanout = random_below(2) ? 4 : 0};
        batch asked = {.index = mem_index_of(model_gfa(graph), built), .count = READS};
        for (size_t trial = 0; trial < 8; trial++) {
            for (size_t i = 0; i < READS; i++)
                asked.queries[i] = pdx_span_of(model_read(graph, random_below(read_length)));
            asked.options = random_options(1, trial % 2 ? 12 : read_length * 2 / 3);
            total += compare(graph, &asked);
        }
    }
    assert_true(total > 20 * graphs);
}

static model_graph *sequences(void) {
    model_graph *graph = model_new();
    const char *base = random_text(random_between(1, 300), random_below(2) ? "ACGT" : "AAAAAT");
    for (size_t count = random_between(1, 5); count > 0; count--)
        model_add_node(graph, mutate(base + random_below(strlen(base)) / 3, 4, "ACGTN"));
    return graph;
}

/* Labels may repeat or be prefixes of others, and inner blocks have sources and sinks. */
static model_graph *founder_graph(void) {
    model_graph *graph = model_new();
    size_t previous = 0;
    for (size_t blocks = random_between(1, 10); blocks > 0; blocks--) {
        size_t first = graph->steps;
        const char *base = random_text(random_between(2, random_below(4) ? 10 : 40), "ACGT");
        for (size_t height = random_between(1, 4); height > 0; height--) {
            char *label = mutate(base, random_below(2), "ACGTACGTN");
            label[strlen(label) - random_below(2)] = 0;
            size_t step = model_add_node(graph, label);
            for (size_t links = first > 0 ? random_below(4) : 0; links > 0; links--)
                model_add_link(graph, previous + 2 * random_below((first - previous) / 2), step);
        }
        previous = first;
    }
    return graph;
}

/* One-letter nodes, cycles and inversions. */
static model_graph *tangle(void) {
    const size_t lengths[] = {1, 1, 1, 2, 5, 9, 30};
    model_graph *graph = model_new();
    for (size_t nodes = random_between(1, 14); nodes > 0; nodes--) {
        size_t length = lengths[random_below(PDX_COUNT(lengths))];
        size_t step = model_add_node(graph, random_text(length, "ACGTACGTACGTACGTN"));
        if (step > 0)
            model_add_link(graph, step - 2, step);
    }
    for (size_t links = graph->steps / 3; links > 0; links--)
        model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
    return graph;
}

/* A choice at every letter, so that contexts are cut short at any fanout. */
static model_graph *bubble_chain(void) {
    model_graph *graph = model_new();
    for (size_t column = 0, previous = 0; column < 30; column++) {
        size_t first = graph->steps;
        for (size_t letter = random_below(4), n = random_between(1, 3); n > 0; n--, letter++) {
            size_t step = model_add_node(graph, format("%c", "ACGT"[letter % 4]));
            for (size_t from = previous; from < first; from += 2)
                model_add_link(graph, from, step);
        }
        previous = first;
    }
    return graph;
}

/* A tandem repeat cut into a chain of nodes, so that windows are dense. */
static model_graph *chopped_repeat(void) {
    model_graph *graph = model_new();
    const char *rest = mutate(repeat(random_text(random_between(1, 4), "ACGT"), 200), 2, "ACGT");
    for (size_t size; *rest && graph->steps < MODEL_STEPS; rest += size) {
        size = pdx_min(strlen(rest), random_between(1, 60));
        size_t step = model_add_node(graph, format("%.*s", (int)size, rest));
        if (step > 0)
            model_add_link(graph, step - 2, step);
    }
    return graph;
}

TEST(sequences_without_links) {
    check_graphs(sequences, 60, 120);
}

TEST(founder_graphs_that_are_not_repeat_free) {
    check_graphs(founder_graph, 150, 80);
}

TEST(tangles) {
    check_graphs(tangle, 150, 36);
}

TEST(a_bubble_at_every_letter) {
    check_graphs(bubble_chain, 15, 30);
}

TEST(repeats_across_links) {
    check_graphs(chopped_repeat, 15, 70);
}

/* Too many walks lead left through the ladder to list them, and the plain node must not be lost. */
TEST(a_ladder_of_equal_nodes_beside_a_plain_one) {
    enum { RUNGS = 12 };
    const char *head = random_text(RUNGS, "ACGT");
    const char *tail = random_text(60, "ACGT");
    model_graph *graph = model_new();
    size_t last = model_add_node(graph, tail);
    model_add_link(graph, model_add_node(graph, head), last);
    for (size_t rung = RUNGS, next = last, twin = last; rung-- > 0;) {
        const char *letter = format("%c", head[rung]);
        const size_t steps[] = {model_add_node(graph, letter), model_add_node(graph, letter)};
        for (size_t i = 0; i < 4; i++)
            model_add_link(graph, steps[i / 2], i % 2 ? next : twin);
        next = steps[0];
        twin = steps[1];
    }
    batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                   .options = {.min_length = 50},
                   .queries = {pdx_span_of(format("%s%s", head, tail))},
                   .count = 1};
    assert_int_equal(compare(graph, &asked), (1 << RUNGS) + 1);
}

TEST(long_matches_in_tandem_repeats) {
    for (size_t round = 0; round < 6; round++) {
        const char *unit = random_text(random_between(150, 400), "ACGT");
        const char *text = repeat(unit, 9500 / strlen(unit));
        model_graph *graph = model_new();
        model_add_node(graph, mutate(text, round / 4, "ACGTN"));
        const char *query = mutate(text + random_below(100), round / 2 % 2, "ACGT");
        batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                       .options = {.min_length = round < 4 ? 30 : 4200},
                       .queries = {pdx_span_of(round % 2 ? reverse_complement(query) : query)},
                       .count = 1};
        assert_true(compare(graph, &asked) > 0);
    }
}

TEST(any_mark_is_safe) {
    size_t accepted = 0;
    size_t refused = 0;
    for (size_t round = 0; round < 40; round++) {
        model_graph *graph = round % 2 ? tangle() : chopped_repeat();
        batch asked = {.index = mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}),
                       .options = {.min_length = random_between(1, 12)},
                       .queries = {pdx_span_of(model_read(graph, 30))},
                       .count = 1};
        pdx_mem_search *search = open_search(&asked);
        pdx_mem_row row;
        for (size_t rows = 0; rows < 50 && next_row(search, &row); rows++) {
            pdx_u64s mark = {0};
            assert_ok(pdx_mem_search_mark(search, &mark, &error));
            mark.items[random_below(mark.count)] = random_below(SIZE_MAX) >> (rows % 2 ? 62 : rows);
            mark.count -= random_below(10) == 0;
            pdx_mem_search *forged = open_search(&asked);
            if (pdx_mem_search_resume(forged, &mark, &error)) {
                assert_true(next_row(forged, &row) && row.query_end <= asked.queries[0].size);
                accepted++;
            } else {
                assert_int_equal(error.status, PDX_STALE_PAGE);
                refused++;
            }
            pdx_mem_search_close(forged);
            pdx_free(mark.items);
        }
        pdx_mem_search_close(search);
    }
    assert_true(accepted > 0 && refused > 0);
}

/* A search pauses after a fixed amount of work, so pauses measure work without a clock. */
static size_t work_of(const char *file, const char *query, pdx_mem_options options, size_t rows) {
    batch asked = {.index = mem_index_of(file, (pdx_mem_build_options){0}),
                   .options = options,
                   .queries = {pdx_span_of(query)},
                   .count = 1};
    pdx_mem_search *search = open_search(&asked);
    size_t pauses = 0;
    size_t found = 0;
    pdx_mem_row row;
    for (pdx_mem_event event; (event = pdx_mem_search_next(search, &row, &error)) != PDX_MEM_DONE;)
        ++*(event == PDX_MEM_PAUSED ? &pauses : &found);
    pdx_mem_search_close(search);
    assert_int_equal(found, rows);
    return pauses;
}

static size_t work_on_repeat(size_t copies, const char *unit, pdx_mem_mode mode) {
    return work_of(format(">r\n%s\n", repeat("GATTACA", copies)), repeat(unit, copies),
                   (pdx_mem_options){.min_length = 19, .mode = mode},
                   mode == PDX_MEM_SMEM ? 1 : 2 * copies - 5);
}

/* Each block has a second allele, which ends as the first does, and an inverting link. */
static size_t work_on_chain(size_t blocks, bool forward_only) {
    pdx_buffer graph = {0};
    pdx_buffer query = {0};
    for (size_t b = 0; b < blocks; b++) {
        const char *rest = random_text(29, "ACGT");
        pdx_buffer_text(&query, format("A%s", rest));
        pdx_buffer_text(&graph, format("S\t%zu\tA%s\nS\t%zu\tC%s\n", 2 * b, rest, 2 * b + 1, rest));
        for (size_t link = 0; b > 0 && link < 5; link++)
            pdx_buffer_text(&graph, format("L\t%zu\t%c\t%zu\t+\n", 2 * b - 1 - link % 2,
                                           link < 4 ? '+' : '-', 2 * b + link / 2 % 2));
    }
    return work_of(
        keep_text(&graph), keep_text(&query),
        (pdx_mem_options){.min_length = 19, .mode = PDX_MEM_SMEM, .forward_only = forward_only}, 1);
}

TEST(work_is_linear_for_one_long_smem) {
    for (int forward_only = 0; forward_only < 2; forward_only++)
        assert_true(work_on_chain(8000, forward_only) < 12 * work_on_chain(1000, forward_only));
}

TEST(work_is_linear_on_a_tandem_repeat) {
    for (int i = 0; i < 4; i++) {
        const char *unit = i % 2 ? "GATTACA" : "TGTAATC";
        pdx_mem_mode mode = i / 2 ? PDX_MEM_SMEM : PDX_MEM_ALL;
        assert_true(work_on_repeat(32000, unit, mode) < 12 * work_on_repeat(4000, unit, mode));
    }
}

TEST(a_bacterial_index_takes_at_most_12_bytes_a_base) {
    enum { WORST_LENGTH = 1 << 20 }; /* a power of four, where the prefix table is largest */
    const pdx_index *index = mem_index_of(format(">g\n%s\n", random_text(WORST_LENGTH, "ACGT")),
                                          (pdx_mem_build_options){0});
    assert_true(pdx_store_summarise(index->store)->memory_bytes <= 12 * (uint64_t)WORST_LENGTH);
}

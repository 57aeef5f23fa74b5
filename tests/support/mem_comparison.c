#include "tests/support/mem_comparison.h"

pdx_mem_search *open_mem_search(const mem_batch *asked) {
    pdx_mem_search *search = pdx_mem_search_open(asked->index->view, &asked->options,
                                                 asked->queries, asked->count, &error);
    assert_ok(search);
    return search;
}

bool next_mem_row(pdx_mem_search *search, pdx_mem_row *row) {
    pdx_event event;
    while ((event = pdx_mem_search_next(search, row, &error)) == PDX_PAUSED)
        continue;
    assert_ok(event != PDX_FAILED);
    return event == PDX_FOUND;
}

/* Each query's rows in the order found. With a `page`, every so many rows go to a new search. */
static void find_rows(const mem_batch *asked, size_t page, const char **rows) {
    pdx_buffer text[READS] = {0};
    pdx_mem_search *search = open_mem_search(asked);
    pdx_mem_row row;
    pdx_mem_row last = {0};
    for (size_t found = 0; next_mem_row(search, &row); found++, last = row) {
        if (page > 0 && found % page == 0) {
            pdx_u64s bookmark = {0};
            assert_ok(pdx_mem_search_bookmark(search, &bookmark, &error));
            pdx_mem_search_close(search);
            search = open_mem_search(asked);
            assert_ok(pdx_mem_search_resume(search, &bookmark, &error) &&
                      next_mem_row(search, &row));
            pdx_free(bookmark.items);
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
    for (size_t i = 0; i < READS; i++)
        rows[i] = keep_text(&text[i]);
}

static bool count_rows(const mem_batch *asked, uint64_t *counts) {
    pdx_mem_search *search = open_mem_search(asked);
    pdx_mem_tally tally;
    pdx_event event;
    while ((event = pdx_mem_search_count(search, &tally, &error)) < PDX_DONE)
        if (event == PDX_FOUND)
            counts[tally.query] += tally.rows;
    pdx_mem_search_close(search);
    return event == PDX_DONE;
}

size_t compare_mems(const model_graph *graph, const mem_batch *asked) {
    const pdx_mem_options *o = &asked->options;
    const char *rows[READS];
    const char *paged[READS];
    uint64_t counts[READS] = {0};
    size_t total = 0;
    mem_batch written = *asked;
    for (size_t i = 0; i < asked->count; i++)
        written.queries[i] = pdx_span_of(model_written(graph, asked->queries[i].data));
    assert_ok(count_rows(&written, counts));
    find_rows(&written, 0, rows);
    for (size_t i = 0; i < asked->count; i++)
        total += count_lines(rows[i]);
    find_rows(&written, 1 + total / 40, paged);
    for (size_t i = 0; i < asked->count; i++) {
        const char *wanted = model_mems(graph, asked->queries[i].data, o);
        require(strcmp(sort_lines(rows[i]), wanted) == 0,
                "query %.200s, min_length %zu, mode %d, forward %d, nodes %zu, haplotypes %d\n"
                "got\n%.400s\nwanted\n%.400s\non\n%.800s",
                asked->queries[i].data, o->min_length, o->mode, o->forward_only, o->nodes,
                o->haplotypes, sort_lines(rows[i]), wanted, model_gfa(graph));
        require(strcmp(paged[i], rows[i]) == 0, "resuming changes the rows");
        assert_int_equal(counts[i], count_lines(wanted));
    }
    return total;
}

static pdx_mem_options random_options(size_t shortest, size_t longest) {
    pdx_mem_mode mode = (pdx_mem_mode)pdx_min(random_below(4), PDX_MEM_SMEM);
    return (pdx_mem_options){
        .min_length = random_between(shortest, longest),
        .mode = mode,
        .max_hits = mode == PDX_MEM_SMEM && random_below(3) == 0 ? random_between(1, 6) : 0,
        .without_vectors = random_below(3) == 0,
        .most_starts = random_below(3) == 0 ? random_between(1, 12) : 0,
        .forward_only = random_below(3) == 0,
        .nodes = random_below(5) == 0 ? random_between(1, 5) : 0,
        .haplotypes = random_below(5) == 0};
}

/*
 * Short cycles can spell a read in more ways than brute force can list. Any index of the graph can
 * count them, and one with the shortest seeds does so quickly.
 */
static pdx_span tame_read(const model_graph *graph, const pdx_index *index, size_t length) {
    for (;; length /= 2) {
        const char *read = model_read(graph, length);
        mem_batch asked = {index, {.min_length = 1}, {pdx_span_of(model_written(graph, read))}, 1};
        uint64_t count = 0;
        if (count_rows(&asked, &count) && count < 100000)
            return pdx_span_of(read);
    }
}

unsigned now_and_then(size_t least, size_t most) {
    return random_below(2) ? (unsigned)random_between(least, most) : 0;
}

pdx_mem_build_options random_mem_build_options(void) {
    return (pdx_mem_build_options){.min_length =
                                       random_below(3) ? (unsigned)random_between(1, 26) : 0,
                                   .seed_length = now_and_then(1, 8),
                                   .fanout = now_and_then(4, 8),
                                   .heavy_from = now_and_then(1, 4),
                                   .most_sorted = now_and_then(1, 9),
                                   .every_chain = random_below(2)};
}

void check_graphs(model_graph *(*make)(void), size_t rounds, size_t read_length,
                  mem_seeding seeding) {
    const size_t graphs = rounds_of(rounds);
    size_t total = 0;
    for (size_t round = 0; round < graphs; round++) {
        model_graph *graph = make();
        model_add_random_paths(graph, random_below(5));
        pdx_mem_build_options built = random_mem_build_options();
        const char *file = seeding == SEEDS_FIRST ? model_gfa(graph) : model_xgfa(graph);
        const pdx_index *counter =
            mem_index_as(model_gfa(graph), graph->alphabet, (pdx_mem_read_options){0},
                         (pdx_mem_build_options){.seed_length = 1, .fanout = 4});
        mem_batch asked = {
            .index = mem_index_as(file, graph->alphabet, (pdx_mem_read_options){0}, built),
            .count = READS};
        assert_true(seeding == SEEDS_FIRST || info_number(asked.index, "suffix_tree"));
        for (size_t trial = 0; trial < 8; trial++) {
            for (size_t i = 0; i < READS; i++)
                asked.queries[i] = tame_read(graph, counter, random_below(read_length));
            asked.options = trial == 0 ? random_options(12, 16)
                                       : random_options(1, trial % 2 ? 12 : read_length * 2 / 3);
            if (seeding != SEEDS_FIRST)
                asked.options.seed_work =
                    seeding == TREE_ALONE ? 1 : (uint32_t)random_between(2, (size_t)4 << trial);
            total += compare_mems(graph, &asked);
        }
    }
    assert_true(total > 20 * graphs);
}

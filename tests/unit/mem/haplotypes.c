/* The haplotypes that hold a path, against brute force. */
#include "tests/support/mem_model.h"

/* Their numbers as digits. */
static const char *haplotypes_of(pdx_mem_haplotype_search *search, const char *path) {
    pdx_buffer text = {0};
    pdx_run ids;
    pdx_event event;
    pdx_mem_haplotype_search_seek(search, pdx_span_of(path));
    while ((event = pdx_mem_haplotype_search_find(search, &ids, &error)) == PDX_PAUSED)
        continue;
    for (size_t i = 0; event == PDX_FOUND && i < ids.count; i++)
        pdx_buffer_number(&text, ids.items[i]);
    const char *digits = keep_text(&text);
    return event == PDX_FOUND ? digits : NULL;
}

/* Part of a haplotype in either direction, perhaps with one step changed. Returns its length. */
static size_t random_path(const model_graph *graph, size_t *steps) {
    size_t haplotype = random_below(graph->path_count);
    size_t count =
        random_between(1, pdx_min(graph->path_lengths[haplotype], random_between(1, 30)));
    const size_t *held =
        graph->paths[haplotype] + random_below(graph->path_lengths[haplotype] - count + 1);
    bool reverse = random_below(2);
    for (size_t i = 0; i < count; i++)
        steps[i] = reverse ? held[count - 1 - i] ^ 1 : held[i];
    if (random_below(4) == 0)
        steps[random_below(count)] = random_below(graph->steps);
    return count;
}

static void check_path(const model_graph *graph, pdx_mem_haplotype_search *search) {
    size_t steps[MODEL_PATH_STEPS];
    size_t count = random_path(graph, steps);
    const char *path = "";
    const char *wanted = "";
    for (size_t i = 0; i < count; i++)
        path = format("%s%cn%zu", path, steps[i] & 1 ? '<' : '>', steps[i] / 2);
    for (size_t haplotype = 0; haplotype < graph->path_count; haplotype++)
        if (model_holds(graph, haplotype, steps, count))
            wanted = format("%s%zu", wanted, haplotype);
    const char *got = haplotypes_of(search, path);
    require(got && strcmp(got, wanted) == 0, "%s is in %s, not %s, on\n%s", path, wanted,
            got ? got : error.message, model_gfa(graph));
}

/* In every other round they are inserted one visit at a time, and not sorted. */
TEST(paths_with_cycles_inversions_and_twins) {
    for (size_t round = 0; round < 150; round++) {
        model_graph *graph = model_new();
        for (size_t nodes = random_between(1, 8); nodes > 0; nodes--)
            model_add_node(graph, "A");
        for (size_t links = random_between(1, graph->steps); links > 0; links--)
            model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
        model_add_random_paths(graph, random_between(1, MODEL_PATHS));
        const char *sorted =
            exported_gfa(mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}));
        const pdx_index *index =
            mem_index_of(model_gfa(graph), (pdx_mem_build_options){.most_sorted = round % 2});
        assert_string_equal(exported_gfa(index), sorted);
        pdx_mem_haplotype_search *search = pdx_mem_haplotype_search_open(index->view, &error);
        for (size_t paths = 0; paths < 40; paths++)
            check_path(graph, search);
        pdx_mem_haplotype_search_close(search);
    }
}

TEST(a_bad_path_is_refused_and_the_next_is_answered) {
    const char *const cases[][2] = {{"", "a path is steps like >12<7, not ''"},
                                    {"a", "not 'a'"},
                                    {">a>", "not '>a>'"},
                                    {">a<c", "the graph has no node 'c'"}};
    const pdx_index *index =
        mem_index_of("S\ta\tA\nS\tb\tC\nP\tp\ta+\nP\tq\tb+,a-\n", (pdx_mem_build_options){0});
    pdx_mem_haplotype_search *search = pdx_mem_haplotype_search_open(index->view, &error);
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        assert_fails(haplotypes_of(search, cases[i][0]), PDX_BAD_ARGUMENT, cases[i][1]);
        assert_string_equal(haplotypes_of(search, ">a<b"), "1");
    }
    pdx_mem_haplotype_search_close(search);
}

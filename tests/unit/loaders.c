/* An index that passes its checksums and lies is refused, or else is safe to query. */
#include <stdlib.h>

#include "index/store/layout.h"
#include "tests/support/join_model.h"
#include "tests/support/lcp_model.h"
#include "tests/support/mem_model.h"

/* Writes the sections of x.pdx again with a few bytes of one changed, under fresh checksums. */
static void write_changed(const pdx_index *index, pdx_span file) {
    const pdx_file_header *header = (const pdx_file_header *)file.data;
    const pdx_section_entry *entries = (const void *)(file.data + header->table_offset);
    size_t victim = random_below(header->section_count);
    pdx_writer *writer = pdx_writer_open("changed.pdx", index->kind->name, false, NULL, &error);
    assert_ok(writer);
    for (size_t i = 0; i < header->section_count; i++) {
        size_t size = 0;
        const void *section = pdx_store_section(index->store, entries[i].name, 1, &size, &error);
        uint8_t *bytes = memcpy(keep(malloc(size + 1)), section, size);
        for (size_t changes = i == victim && size > 0 ? random_between(1, 3) : 0; changes > 0;
             changes--)
            bytes[random_below(size)] ^= (uint8_t)(1U << random_below(8));
        assert_ok(pdx_writer_add(writer, entries[i].name, bytes, size, 1, &error));
    }
    assert_ok(pdx_writer_commit(writer, &error));
    pdx_writer_close(writer);
}

static void query_for_a_while(const pdx_index *index, const char *read) {
    const pdx_mem_options options = {.min_length = random_between(1, 20),
                                     .mode = (pdx_mem_mode)random_below(3),
                                     .haplotypes = random_below(2)};
    pdx_span query = pdx_span_of(read);
    pdx_mem_search *search = pdx_mem_search_open(index->view, &options, &query, 1, &error);
    assert_ok(search);
    pdx_mem_event event = PDX_MEM_PAUSED;
    for (size_t calls = 0; calls < 2000 && event != PDX_MEM_DONE; calls++) {
        pdx_mem_row row;
        pdx_span path;
        event = pdx_mem_search_next(search, &row, &error);
        if (event == PDX_MEM_FOUND)
            assert_ok(pdx_mem_search_path(search, &path, &error) && row.query_end <= query.size);
    }
    pdx_mem_search_close(search);
}

static void use_mem(const pdx_index *index, const void *graph) {
    FILE *nowhere = fopen("/dev/null", "w");
    for (size_t reads = 0; reads < 4; reads++)
        query_for_a_while(index, model_written(graph, model_read(graph, 400)));
    pdx_mem_carriers *carriers = pdx_mem_carriers_open(index->view, &error);
    for (size_t node = 0; node < 6; node++) {
        pdx_run ids = {0};
        pdx_mem_carriers_seek(carriers, pdx_span_of(format(node % 2 ? ">n%zu<n1" : ">n%zu", node)));
        for (size_t calls = 0; calls < 20; calls++)
            if (pdx_mem_carriers_find(carriers, &ids, &error) != PDX_PAUSED)
                break;
        assert_true(ids.count == 0 || ids.items[ids.count - 1] < fact_of(index, "haplotypes"));
    }
    pdx_mem_carriers_close(carriers);
    assert_ok(pdx_mem_export_gfa(index->view, nowhere, &error) || error.status == PDX_DAMAGED ||
              strstr(error.message, "GFA cannot hold"));
    fclose(nowhere);
}

static void use_st(const pdx_index *index, const void *letters) {
    enum { PATTERNS = 20 };
    const pdx_st *st = index->view;
    pdx_u64s labels = {0};
    pdx_span patterns[PATTERNS];
    for (uint32_t id = 1; id <= pdx_st_nodes(st); id++) {
        pdx_st_pair pair = {1 + (uint32_t)random_below(pdx_st_nodes(st)), id};
        size_t end = random_below(pdx_st_length(st) + 1);
        pdx_st_reach(st, &pair, 1, &(bool){false});
        pdx_st_contains(st, (pdx_st_range){random_below(end), end},
                        (pdx_st_range){id % 99, id % 99 + 1});
        assert_true(pdx_st_node_of(st, id).link <= pdx_st_nodes(st));
        assert_ok(id % 16 != 0 || pdx_st_labels(st, id, &labels, &error));
    }
    for (size_t i = 0; i < PATTERNS; i++) {
        patterns[i] = pdx_span_of(random_text(i / 2, letters));
        assert_true(pdx_st_locus(st, patterns[i]) <= pdx_st_nodes(st));
    }
    pdx_st_containment pair = {0, 0};
    pdx_st_subpatterns *search = pdx_st_subpatterns_open(st, patterns, PATTERNS, pair, &error);
    while (pdx_st_subpatterns_next(search, &pair, &error) != PDX_ST_DONE)
        assert_true(pair.outer < PATTERNS && pair.inner < PATTERNS);
    pdx_st_subpatterns_close(search);
    pdx_free(labels.items);
}

static void use_paths(const pdx_index *index, const void *unused) {
    (void)unused;
    pdx_paths_step steps[8];
    size_t leaves;
    pdx_run run;
    pdx_paths_search *search = pdx_paths_search_open(index->view, &error);
    for (uint32_t id = 0; id < pdx_paths_nodes(index->view); id++)
        assert_true(pdx_paths_node_of(index->view, id).tree.size < 100);
    for (size_t round = 0; round < 20; round++) {
        for (uint32_t i = 0; i < PDX_COUNT(steps); i++)
            steps[i] = (pdx_paths_step){pdx_span_of(random_text(1, "AAB")), i - 1};
        assert_ok(
            pdx_paths_set_query(search, steps, 1 + round % PDX_COUNT(steps), &leaves, &error));
        pdx_paths_seek_starts(search, 0, 0);
        for (pdx_event event; (event = pdx_paths_next_starts(search, &run, &error)) != PDX_DONE;)
            assert_true(event == PDX_PAUSED || run.items[0] < pdx_paths_nodes(index->view));
        pdx_paths_seek_trees(search, 0);
        for (pdx_event event; (event = pdx_paths_next_trees(search, &run, &error)) != PDX_DONE;)
            assert_true(event == PDX_PAUSED || run.items[0] < fact_of(index, "trees"));
    }
    pdx_paths_search_close(search);
}

static void use_join(const pdx_index *index, const void *unused) {
    (void)unused;
    size_t count = fact_of(index, "vertices");
    pdx_join_search *search = pdx_join_search_open(index->view, 3, &error);
    assert_ok(search);
    for (uint32_t v = 0; v < count; v++) {
        const uint32_t targets[] = {v, random_below(2) ? v : (uint32_t)random_below(count)};
        pdx_run run;
        while (pdx_join_reach(search, (uint32_t)random_below(count), v, &error) == PDX_PAUSED)
            continue;
        pdx_join_seek(search, &(pdx_join_query){(pdx_join_direction)(v % 2), targets,
                                                random_below(2) * pdx_arc(random_below(2 * count),
                                                                          random_below(200)),
                                                false});
        for (pdx_event event; (event = pdx_join_next(search, &run, &error)) != PDX_DONE;)
            assert_true(event == PDX_PAUSED || run.items[run.count - 1] < count);
    }
    pdx_join_search_close(search);
    pdx_u64s arcs = {0};
    assert_ok(pdx_join_graph(index->view, random_below(2), &arcs, &error));
    pdx_free(arcs.items);
}

static void use_lcp(const pdx_index *index, const void *text) {
    const pdx_lcp *lcp = index->view;
    const pdx_node_names *names = pdx_lcp_nodes(lcp);
    pdx_buffer scratch = {0};
    for (size_t place = 0; place < 2 * names->count; place++) {
        uint32_t string = pdx_lcp_string_at(lcp, place);
        uint32_t node = pdx_node_named(names, pdx_node_name(names, string / 2, &scratch));
        assert_true(node < names->count || node == PDX_NONE);
        pdx_lcp_between(lcp, string, (uint32_t)random_below(2 * names->count));
    }
    pdx_buffer_free(&scratch);
    for (size_t changes = 0; changes < 40; changes += 8)
        assert_int_equal(lcp_lengths(index, mutate(text, changes, "ACGT")).count, strlen(text));
}

static void try_changes(const pdx_index *sound, size_t rounds,
                        void (*use)(const pdx_index *, const void *), const void *context) {
    pdx_span file = read_file("x.pdx");
    size_t refused = 0;
    for (size_t round = 0; round < rounds; round++) {
        write_changed(sound, file);
        pdx_index *index = pdx_index_open("changed.pdx", &error);
        if (index)
            use(index, context);
        else
            assert_has(error.message, "changed.pdx: the index is damaged");
        refused += !index;
        pdx_index_close(index);
    }
    assert_in_range(refused, rounds / 6, rounds - rounds / 15);
}

TEST(a_changed_mem_index_never_leads_outside_its_arrays) {
    model_graph *graph = model_new();
    for (size_t i = 0; i < 6; i++)
        model_add_node(graph, i > 0 ? random_text(3 * i, "ACGT") : repeat("AC", 200));
    for (size_t i = 0; i < 10; i++)
        model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
    model_add_random_paths(graph, 3);
    try_changes(mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}), 600, use_mem, graph);
}

TEST(nor_does_one_with_overlaps_or_another_alphabet) {
    for (pdx_alphabet alphabet = PDX_DNA; alphabet < PDX_ALPHABETS; alphabet++) {
        model_graph *graph = model_new();
        graph->alphabet = alphabet;
        for (size_t i = 0; i < 6; i++)
            model_add_node(graph, format("CAG%sCAG", random_text(5 * i, "ACGT")));
        for (size_t i = 0; i < 10; i++)
            model_add_overlap(graph, 2 * random_below(6), 2 * random_below(6), 3);
        model_add_random_paths(graph, 3);
        try_changes(mem_index_as(model_gfa(graph), alphabet, (pdx_mem_read_options){0},
                                 (pdx_mem_build_options){0}),
                    300, use_mem, graph);
    }
}

TEST(a_changed_st_index_never_leads_outside_its_arrays) {
    pdx_span file = pdx_span_of(format(">a\n%s\n>b\nCAAC\n", random_text(400, "AAAC")));
    try_changes(st_index_of(file, PDX_TEXT_ANY, UINT32_MAX), 300, use_st, "AAAC");
    try_changes(st_index_of(file, PDX_TEXT_ANY, 0), 300, use_st, "AAAC");
}

TEST(a_changed_paths_index_never_leads_outside_its_arrays) {
    const char *graph =
        "digraph { node [label=A]; a -> b -> c -> a -> d; e [label=B]; c -> e -> b }";
    try_changes(paths_index_of(repeat("((((A,B)A,(A)A)A,B)A,(((A)B)A)A)A;", 9),
                               (pdx_paths_options){.bytes_a_node = 28}),
                300, use_paths, NULL);
    try_changes(paths_index_of(graph, (pdx_paths_options){0}), 300, use_paths, NULL);
    try_changes(paths_index_of(graph, (pdx_paths_options){.spanning_tree = true}), 300, use_paths,
                NULL);
}

TEST(a_changed_join_index_never_leads_outside_its_arrays) {
    const char *files[] = {model_digraph(SHAPE_CYCLIC, 150, 1)->text,
                           model_digraph(SHAPE_UNORIENTED_PATH, 150, 1)->text};
    try_changes(join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX}), 300,
                use_join, NULL);
    files[1] = model_digraph(SHAPE_UNORIENTED_TREE, 150, 1)->text;
    try_changes(join_index_of(files, 2, &(pdx_join_options){0}), 300, use_join, NULL);
    const pdx_join_options planar = {{PDX_JOIN_PLANAR, PDX_JOIN_PLANAR}, UINT32_MAX};
    const pdx_join_options others = {{PDX_JOIN_PLANAR_ST, PDX_JOIN_LATTICE}, UINT32_MAX};
    files[0] = model_digraph(SHAPE_PLANAR_ST, 100, 1)->text;
    files[1] = model_digraph(SHAPE_NEARLY_PLANAR, 100, 1)->text;
    try_changes(join_index_of(files, 2, &planar), 200, use_join, NULL);
    files[1] = model_digraph(SHAPE_LATTICE, 100, 1)->text;
    try_changes(join_index_of(files, 2, &others), 200, use_join, NULL);
}

TEST(a_changed_lcp_index_never_leads_outside_its_arrays) {
    const char *text = random_text(150, "ACGT");
    const char *const files[] = {
        format(">a\n%s\n>b\n%s\n", text, mutate(text, 9, "ACGT")),
        format("S\ta\t%s\nS\tb\tACGT\nL\ta\t+\tb\t-\t0M\nL\tb\t-\tb\t-\t0M\n", text),
        lettered_text(lettered_random(60, 150, 4)),
    };
    for (size_t i = 0; i < PDX_COUNT(files); i++)
        try_changes(lcp_index_of(write_text("input", files[i]),
                                 (pdx_lettered_options){.de_bruijn = i == 0 ? 4 : 0}),
                    300, use_lcp, text);
}

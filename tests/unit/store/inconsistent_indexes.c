/* An index that passes its checksums and lies is refused, or else is safe to query. */
#include <stdlib.h>

#include "index/store/layout.h"
#include "tests/support/all_queries.h"
#include "tests/support/join_model.h"
#include "tests/support/lcp_model.h"
#include "tests/support/mem_model.h"

static const pdx_section_entry *sections_of(pdx_span file, size_t *count) {
    const pdx_file_header *header = (const pdx_file_header *)file.data;
    *count = header->section_count;
    return (const void *)(file.data + header->table_offset);
}

static void *copy_section(const pdx_store *store, const char *name, size_t *size) {
    const void *section = pdx_store_section(store, name, 1, size, &error);
    return memcpy(keep(malloc(*size + 1)), section, *size);
}

/* Writes the sections of x.pdx again under fresh checksums, with other bytes in that of `name`. */
static void write_with(const pdx_store *store, pdx_span file, const char *name, const void *bytes) {
    size_t count;
    const pdx_section_entry *entries = sections_of(file, &count);
    pdx_writer *writer =
        pdx_writer_open("changed.pdx", pdx_store_summarise(store)->kind, false, NULL, &error);
    assert_ok(writer);
    pdx_writer_need_version(writer, ((const pdx_file_header *)file.data)->version);
    for (size_t i = 0; i < count; i++) {
        size_t size = 0;
        const void *section = pdx_store_section(store, entries[i].name, 1, &size, &error);
        if (strcmp(entries[i].name, name) == 0)
            section = bytes;
        assert_ok(pdx_writer_add(writer, entries[i].name, section, size, 1, &error));
    }
    assert_ok(pdx_writer_commit(writer, &error));
    pdx_writer_close(writer);
}

/* Changes a few bits of one section. */
static void write_changed(const pdx_store *store, pdx_span file) {
    size_t count;
    const pdx_section_entry *entries = sections_of(file, &count);
    const char *victim = entries[random_below(count)].name;
    size_t size = 0;
    uint8_t *bytes = copy_section(store, victim, &size);
    for (size_t changes = size > 0 ? random_between(1, 3) : 0; changes > 0; changes--)
        bytes[random_below(size)] ^= (uint8_t)(1U << random_below(8));
    write_with(store, file, victim, bytes);
}

/* Returns how many of the changed files were refused. */
static size_t try_changes_of(const pdx_store *sound, pdx_span file, size_t rounds,
                             const char *queries) {
    size_t refused = 0;
    for (size_t round = 0; round < rounds; round++) {
        write_changed(sound, file);
        pdx_index *index = pdx_index_open("changed.pdx", &error);
        if (index)
            assert_ok(exercise(index, pdx_span_of(queries), &(uint64_t){round}, &error) ||
                      error.status != PDX_INTERNAL);
        else
            assert_has(error.message, "changed.pdx: the index is damaged");
        refused += !index;
        pdx_index_close(index);
    }
    return refused;
}

static void try_changes(const pdx_index *sound, size_t rounds, const char *queries) {
    size_t refused = try_changes_of(sound->store, read_file("x.pdx"), rounds, queries);
    assert_in_range(refused, rounds / 6, rounds - rounds / 15);
}

static const char *reads_of(const model_graph *graph) {
    return model_written(graph, format("%sN%s", model_read(graph, 100), model_read(graph, 300)));
}

TEST(a_changed_mem_index_never_leads_outside_its_arrays) {
    model_graph *graph = model_new();
    for (size_t i = 0; i < 6; i++)
        model_add_node(graph, i > 0 ? random_text(3 * i, "ACGT") : repeat("AC", 200));
    for (size_t i = 0; i < 10; i++)
        model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
    model_add_random_paths(graph, 3);
    try_changes(mem_index_of(model_gfa(graph), (pdx_mem_build_options){0}), 600, reads_of(graph));
    const pdx_mem_build_options sampled = {
        .min_length = 19, .fanout = 4, .heavy_from = 2, .most_sorted = 1};
    try_changes(mem_index_of(model_gfa(graph), sampled), 600, reads_of(graph));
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
                    300, reads_of(graph));
    }
}

TEST(nor_does_one_with_a_suffix_tree_and_chains) {
    for (pdx_alphabet alphabet = PDX_DNA; alphabet <= PDX_PROTEIN; alphabet++) {
        model_graph *graph = model_new();
        graph->alphabet = alphabet;
        for (size_t i = 0; i < 10; i++) {
            size_t step =
                model_add_node(graph, i == 1 ? repeat("AC", 300) : random_text(1 + i % 4, "AC"));
            for (size_t back = 1; back <= pdx_min(i, i < 5 ? 1 : 2); back++)
                model_add_link(graph, step - 2 * back, step);
        }
        model_add_random_paths(graph, 3);
        try_changes(mem_index_as(model_xgfa(graph), alphabet, (pdx_mem_read_options){0},
                                 (pdx_mem_build_options){.every_chain = true}),
                    rounds_of(600),
                    model_written(graph, format("%s%s", graph->labels[2], model_read(graph, 60))));
    }
}

TEST(nor_does_one_of_an_older_format) {
    enum { ROUNDS = 150 };
    const char *const names[] = {"mem-graph-1", "mem-founders-1", "mem-overlap-2", "mem-protein-2"};
    for (size_t i = 0; i < PDX_COUNT(names); i++) {
        const char *path = from_start(format("tests/fixtures/%s.pdx", names[i]));
        pdx_store *old = pdx_store_load(path, &error);
        assert_ok(old);
        size_t refused = try_changes_of(old, read_file(path), ROUNDS, "GATTACAGACCAGTTACACACACG");
        pdx_store_free(old);
        assert_in_range(refused, 1, ROUNDS - 1);
    }
}

TEST(a_suffix_outside_the_text_is_refused_at_any_rank) {
    enum { LETTERS = 555 };
    const pdx_index *sound =
        mem_index_as(format(">p\n%s\n", random_text(LETTERS, "ACDEF")), PDX_PROTEIN,
                     (pdx_mem_read_options){0}, (pdx_mem_build_options){0});
    pdx_span file = read_file("x.pdx");
    for (size_t rank = 0; rank < LETTERS; rank++) {
        size_t size = 0;
        uint32_t *suffixes = copy_section(sound->store, "suffixes", &size);
        assert_int_equal(size, LETTERS * sizeof *suffixes);
        suffixes[rank] = rank % 2 ? 0 : 2 * LETTERS;
        write_with(sound->store, file, "suffixes", suffixes);
        assert_fails(pdx_index_open("changed.pdx", &error), PDX_DAMAGED, "damaged (in 'suffixes')");
    }
}

TEST(a_changed_st_index_never_leads_outside_its_arrays) {
    pdx_span file = pdx_span_of(format(">a\n%s\n>b\nCAAC\n", random_text(400, "AAAC")));
    try_changes(st_index_of(file, PDX_TEXT_ANY, UINT32_MAX), 300, file.data);
    try_changes(st_index_of(file, PDX_TEXT_ANY, 0), 300, file.data);
}

TEST(a_changed_paths_index_never_leads_outside_its_arrays) {
    const char *graph =
        "digraph { node [label=A]; a -> b -> c -> a -> d; e [label=B]; c -> e -> b }";
    try_changes(paths_index_of(repeat("((((A,B)A,(A)A)A,B)A,(((A)B)A)A)A;", 9),
                               (pdx_paths_options){.bytes_a_node = 28}),
                300, "");
    try_changes(paths_index_of(graph, (pdx_paths_options){0}), 300, "");
    try_changes(paths_index_of(graph, (pdx_paths_options){.spanning_tree = true}), 300, "");
}

TEST(a_changed_join_index_never_leads_outside_its_arrays) {
    const char *files[] = {model_digraph(SHAPE_CYCLIC, 150, 1)->text,
                           model_digraph(SHAPE_UNORIENTED_PATH, 150, 1)->text};
    try_changes(join_index_of(files, 2, &(pdx_join_options){.max_memory = UINT32_MAX}), 300, "");
    files[1] = model_digraph(SHAPE_UNORIENTED_TREE, 150, 1)->text;
    try_changes(join_index_of(files, 2, &(pdx_join_options){0}), 300, "");
    const pdx_join_options planar = {{PDX_JOIN_PLANAR, PDX_JOIN_PLANAR}, UINT32_MAX};
    const pdx_join_options others = {{PDX_JOIN_PLANAR_ST, PDX_JOIN_LATTICE}, UINT32_MAX};
    files[0] = model_digraph(SHAPE_PLANAR_ST, 100, 1)->text;
    files[1] = model_digraph(SHAPE_NEARLY_PLANAR, 100, 1)->text;
    try_changes(join_index_of(files, 2, &planar), 200, "");
    files[1] = model_digraph(SHAPE_LATTICE, 100, 1)->text;
    try_changes(join_index_of(files, 2, &others), 200, "");
}

TEST(a_changed_lcp_index_never_leads_outside_its_arrays) {
    const char *text = random_text(150, "ACGT");
    const char *const files[] = {
        format(">a\n%s\n>b\n%s\n", text, mutate(text, 9, "ACGT")),
        format("S\ta\t%s\nS\tb\tACGT\nL\ta\t+\tb\t-\t0M\nL\tb\t-\tb\t-\t0M\n", text),
        lcp_text(lcp_random(60, 150, 4)),
    };
    for (size_t i = 0; i < PDX_COUNT(files); i++)
        try_changes(lcp_index_of(write_text("input", files[i]),
                                 (pdx_edge_labelled_options){.de_bruijn = i == 0 ? 4 : 0}),
                    300, mutate(text, 8, "ACGT"));
}

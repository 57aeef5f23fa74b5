/* A mem index that passes its checksums and lies is refused, or else is safe to query. */
#include <stdlib.h>

#include "index/store/layout.h"
#include "tests/support/mem_model.h"

/* Writes the sections of x.pdx again with a few bytes of one changed, under fresh checksums. */
static void write_changed(const pdx_index *index, pdx_span file) {
    const pdx_file_header *header = (const pdx_file_header *)file.data;
    const pdx_section_entry *entries = (const void *)(file.data + header->table_offset);
    size_t victim = random_below(header->section_count);
    pdx_writer *writer = pdx_writer_open("changed.pdx", "mem", false, NULL, &error);
    assert_ok(writer);
    for (size_t i = 0; i < header->section_count; i++) {
        size_t size = 0;
        const void *section = pdx_store_section(index->store, entries[i].name, 1, &size, &error);
        uint8_t *bytes = memcpy(keep(malloc(size + 1)), section, size);
        for (size_t changes = i == victim ? random_between(1, 3) : 0; changes > 0; changes--)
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

TEST(changed_sections_never_lead_outside_the_arrays) {
    model_graph *graph = model_new();
    for (size_t i = 0; i < 6; i++)
        model_add_node(graph, i > 0 ? random_text(3 * i, "ACGT") : repeat("AC", 200));
    for (size_t i = 0; i < 10; i++)
        model_add_link(graph, random_below(graph->steps), random_below(graph->steps));
    model_add_random_paths(graph, 3);
    const pdx_index *sound = index_of(model_gfa(graph), (pdx_mem_build_options){0});
    pdx_span file = read_file("x.pdx");
    FILE *nowhere = fopen("/dev/null", "w");
    size_t refused = 0;
    for (size_t round = 0; round < 600; round++) {
        write_changed(sound, file);
        pdx_index *index = pdx_index_open("changed.pdx", &error);
        if (index) {
            for (size_t reads = 0; reads < 4; reads++)
                query_for_a_while(index, model_read(graph, 400));
            assert_ok(pdx_mem_export_gfa(index->view, nowhere, &error) ||
                      error.status == PDX_DAMAGED);
        } else {
            assert_has(error.message, "changed.pdx: the index is damaged");
            refused++;
        }
        pdx_index_close(index);
    }
    fclose(nowhere);
    assert_in_range(refused, 100, 500);
}

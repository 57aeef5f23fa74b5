#include "tests/support/indexes.h"

static void close_index(void *index) {
    pdx_index_close(index);
}

static pdx_writer *begin_index(const char *kind) {
    pdx_writer *writer = pdx_writer_open("x.pdx", kind, random_below(2), NULL, &error);
    assert_ok(writer);
    return writer;
}

static const pdx_index *finish_index(pdx_writer *writer) {
    assert_ok(pdx_writer_commit(writer, &error));
    pdx_writer_close(writer);
    pdx_index *index = pdx_index_open("x.pdx", &error);
    assert_ok(index);
    at_end(close_index, index);
    return index;
}

const pdx_index *mem_index_of(const char *file, pdx_mem_build_options options) {
    return mem_index_as(file, PDX_DNA, (pdx_mem_read_options){0}, options);
}

const char *exported_gfa(const pdx_index *index) {
    FILE *out = fopen("out.gfa", "w");
    assert_ok(out && pdx_mem_export_gfa(index->view, out, &error));
    fclose(out);
    return read_file("out.gfa").data;
}

const pdx_index *mem_index_as(const char *file, pdx_alphabet alphabet, pdx_mem_read_options reading,
                              pdx_mem_build_options options) {
    pdx_sequence_graph graph = {.alphabet = alphabet};
    pdx_writer *writer = begin_index("mem");
    assert_ok(pdx_mem_read(&graph, write_text("input", file), &reading, NULL, &error) &&
              pdx_mem_build(&graph, &options, writer, NULL, &error));
    pdx_sequence_graph_free(&graph);
    return finish_index(writer);
}

const pdx_index *st_index_of(pdx_span file, pdx_text_format format, uint64_t max_memory) {
    pdx_text text = {0};
    pdx_writer *writer = begin_index("st");
    assert_ok(pdx_text_read(&text, write_bytes("input", file), format, NULL, &error) &&
              pdx_st_build(&text, max_memory, writer, NULL, &error));
    pdx_text_free(&text);
    return finish_index(writer);
}

const pdx_index *paths_index_from(const pdx_node_labelled *input, pdx_paths_options options) {
    pdx_writer *writer = begin_index("paths");
    assert_ok(pdx_paths_build(input, &options, writer, NULL, &error));
    return finish_index(writer);
}

const pdx_index *paths_index_of(const char *file, pdx_paths_options options) {
    pdx_node_labelled input = {0};
    assert_ok(pdx_node_labelled_read(&input, write_text("input", file),
                                     &(pdx_node_labelled_options){0}, NULL, &error));
    const pdx_index *index = paths_index_from(&input, options);
    pdx_node_labelled_free(&input);
    return index;
}

const pdx_index *join_index_or_refusal(const char *const *paths, size_t count,
                                       const pdx_join_options *options) {
    pdx_named_digraphs input = {0};
    pdx_writer *writer = begin_index("join");
    for (size_t i = 0; i < count; i++)
        assert_ok(pdx_named_digraphs_read(&input, paths[i], &(pdx_digraph_file_options){0}, NULL,
                                          &error));
    bool ok = pdx_join_build(&input, options, writer, NULL, &error);
    pdx_named_digraphs_free(&input);
    if (ok)
        return finish_index(writer);
    pdx_writer_close(writer);
    return NULL;
}

const pdx_index *join_index_of(const char *const *files, size_t count,
                               const pdx_join_options *options) {
    const char *paths[PDX_JOIN_MAX_GRAPHS];
    for (size_t i = 0; i < count; i++)
        paths[i] = write_text(format("input%zu.tsv", i), files[i]);
    const pdx_index *index = join_index_or_refusal(paths, count, options);
    assert_ok(index);
    return index;
}

const pdx_index *lcp_index_of(const char *path, pdx_edge_labelled_options options) {
    pdx_edge_labelled input = {0};
    pdx_writer *writer = begin_index("lcp");
    assert_ok(pdx_edge_labelled_read(&input, &path, 1, &options, NULL, &error) &&
              pdx_lcp_build(&input, writer, NULL, &error));
    pdx_edge_labelled_free(&input);
    return finish_index(writer);
}

static pdx_info_field find_field(const pdx_info *info, const char *key) {
    for (size_t i = 0; i < info->count; i++)
        if (strcmp(info->items[i].key, key) == 0)
            return info->items[i];
    fail_test(__FILE__, __LINE__, "there is no field '%s'", key);
}

uint64_t info_number(const pdx_index *index, const char *key) {
    pdx_info info;
    pdx_index_describe(index, &info);
    return find_field(&info, key).number;
}

uint64_t graph_info_number(const pdx_index *index, size_t graph, const char *key) {
    pdx_info info;
    pdx_index_describe(index, &info);
    pdx_info_parts graphs = find_field(&info, "graphs").parts;
    info.count = 0;
    graphs.describe(graphs.view, graph, &info);
    return find_field(&info, key).number;
}

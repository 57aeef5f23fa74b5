/* The indexed graph as callers see it: its nodes, their letters and links, and walks by name. */
#include "index/base/sort.h"
#include "index/mem/internal.h"

size_t pdx_mem_nodes(const pdx_mem *index) {
    return index->graph.node_count;
}

pdx_span pdx_mem_node_name(const pdx_mem *index, size_t node, pdx_mem_name_room *room) {
    return mem_node_name(&index->names, node, room);
}

uint32_t pdx_mem_node_named(const pdx_mem *index, pdx_span name) {
    return mem_node_named(&index->names, name);
}

size_t pdx_mem_node_length(const pdx_mem *index, size_t node) {
    return mem_label_length(&index->graph, node);
}

pdx_alphabet pdx_mem_alphabet(const pdx_mem *index) {
    return index->graph.alphabet;
}

char pdx_mem_letter(const pdx_mem *index, uint32_t step, size_t at) {
    return mem_letter_at(&index->graph, mem_move(mem_first_place(&index->graph, step), at));
}

size_t pdx_mem_degree(const pdx_mem *index, uint32_t step) {
    return mem_degree(&index->graph, step);
}

uint32_t pdx_mem_next_step(const pdx_mem *index, uint32_t step, size_t edge) {
    const mem_edges edges = mem_edges_of(&index->graph, step);
    return mem_edge_head(&edges, edge);
}

bool pdx_mem_link(const pdx_mem *index, uint32_t from, uint32_t to, size_t *overlap) {
    const mem_edges edges = mem_edges_of(&index->graph, from);
    size_t edge = mem_edge_to(&edges, to);
    bool found = edge < edges.count;
    *overlap = found ? mem_edge_overlap(&index->graph, &edges, edge) : 0;
    return found;
}

pdx_span mem_cut_step(pdx_span *rest) {
    pdx_span text = {rest->data, pdx_min(rest->size, 1)};
    while (text.size < rest->size && !mem_is_arrow(rest->data[text.size]))
        text.size++;
    *rest = pdx_span_skip(*rest, text.size);
    return text;
}

bool mem_parse_step(const pdx_mem *index, pdx_span text, pdx_span path, uint32_t *step,
                    pdx_error *error) {
    if (text.size < 2 || !mem_is_arrow(text.data[0]))
        return pdx_fail_argument(error, "a path is steps like >12<7, not '%s'", PDX_SHOW(path));
    uint32_t node = mem_node_named(&index->names, pdx_span_skip(text, 1));
    if (node == PDX_NONE)
        return pdx_fail_argument(error, "the graph has no node '%s'",
                                 PDX_SHOW(pdx_span_skip(text, 1)));
    *step = node << 1 | (text.data[0] == '<');
    return true;
}

bool mem_path_reader_next(mem_path_reader *reader, const pdx_mem *index, pdx_error *error) {
    const pdx_span text = mem_cut_step(&reader->rest);
    uint32_t step;
    size_t overlap = 0;
    if (!mem_parse_step(index, text, reader->path, &step, error))
        return false;
    if (reader->count++ > 0 && !pdx_mem_link(index, reader->last.step, step, &overlap))
        return pdx_fail_argument(error, "no link leads to step %zu of the path, '%s'",
                                 reader->count, PDX_SHOW(text));
    const size_t start = reader->last.end - overlap;
    reader->last = (pdx_mem_path_step){step, start, start + pdx_mem_node_length(index, step >> 1)};
    return true;
}

bool pdx_mem_follow(const pdx_mem *index, pdx_span path, pdx_mem_path_steps *steps,
                    pdx_error *error) {
    mem_path_reader reader = {path, path, .count = 0};
    for (steps->count = 0; !mem_path_reader_is_done(&reader);)
        if (!mem_path_reader_next(&reader, index, error) || !pdx_push(steps, reader.last, error))
            return false;
    return true;
}

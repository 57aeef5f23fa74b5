#include "index/mem/align/row.h"

/* Where nodes overlap, a walk enters the next one after the letters that they share. */
static void write_path(const pdx_mem *index, const mem_operations *all, pdx_buffer *text,
                       pdx_mem_alignment *row) {
    const mem_graph *graph = &index->graph;
    const mem_operation *last = &all->items[all->count - 1];
    row->path_start = row->path_end = mem_offset(graph, all->items[0].place);
    for (size_t i = 0; i < all->count; i++) {
        const mem_operation *operation = &all->items[i];
        row->path_end += operation->code == 'I' ? 0 : operation->length;
        if (!mem_enters_node(all, i))
            continue;
        pdx_buffer_put(text, mem_is_reverse(operation->place) ? '<' : '>');
        pdx_buffer_span(text, mem_node_name(&index->names, operation->place.step >> 1,
                                            &(pdx_mem_name_room){0}));
    }
    row->path_length = row->path_end + mem_room(graph, last->place) - last->length;
}

static void write_cigar(const mem_operations *all, pdx_buffer *text, pdx_mem_alignment *row) {
    for (size_t i = 0, length = 0; i < all->count; i++) {
        const char code = all->items[i].code;
        length += all->items[i].length;
        if (i + 1 < all->count && all->items[i + 1].code == code)
            continue;
        pdx_buffer_number(text, length);
        pdx_buffer_put(text, code);
        *(code == '=' ? &row->matches : &row->edits) += length;
        length = 0;
    }
}

bool mem_write_row(const pdx_mem *index, const mem_operations *operations, const mem_scores *scores,
                   pdx_buffer *text, pdx_mem_alignment *row, pdx_error *error) {
    const mem_range range = mem_aligned_range(operations);
    *row = (pdx_mem_alignment){.query_start = range.begin,
                               .query_end = range.end,
                               .score = mem_score_of(operations, scores)};
    text->size = 0;
    write_path(index, operations, text, row);
    const size_t path_size = text->size;
    write_cigar(operations, text, row);
    if (!pdx_buffer_ok(text, error))
        return false;
    row->path = (pdx_span){text->data, path_size};
    row->cigar = pdx_span_skip(pdx_buffer_view(text), path_size);
    return true;
}

#include "index/formats/digraphs/reader.h"

bool graph_add_vertex(digraph_reader *reader, pdx_span name, uint32_t *id) {
    pdx_u32s *last_in = &reader->into->last_in;
    uint32_t graph = (uint32_t)reader->into->graphs.count - 1;
    if (!pdx_names_add(&reader->into->vertices, name, id, reader->error) ||
        (*id == last_in->count && !pdx_push(last_in, PDX_NONE, reader->error)))
        return false;
    if (last_in->items[*id] != graph) {
        reader->shared += last_in->items[*id] != PDX_NONE;
        reader->graph->vertices++;
        last_in->items[*id] = graph;
    }
    return *id < PDX_MAX_VERTICES ||
           pdx_fail(reader->error, PDX_TOO_LARGE, "%s: more than %u vertices",
                    reader->document->name, PDX_MAX_VERTICES);
}

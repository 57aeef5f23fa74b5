#include "index/mem/gbz/path_names.h"

/* The sample of paths that have none. */
#define GENERIC_SAMPLE "_gbwt_ref"

static void put_name(pdx_buffer *out, const pdx_texts *names, uint32_t id) {
    if (names->ends.count > 0)
        pdx_buffer_span(out, pdx_texts_at(names, id));
    else
        pdx_buffer_number(out, id);
}

/* The highest phase stands for none. */
static void name_sequence(const pdx_gbz *gbz, const pdx_gbz_path_name *fields, pdx_buffer *name) {
    put_name(name, &gbz->samples, fields->sample);
    if (pdx_span_is(pdx_buffer_view(name), GENERIC_SAMPLE)) {
        name->size = 0;
    } else {
        pdx_buffer_put(name, '#');
        pdx_buffer_number(name, fields->phase == UINT32_MAX ? 0 : fields->phase);
        pdx_buffer_put(name, '#');
    }
    put_name(name, &gbz->contigs, fields->contig);
}

bool mem_add_gbz_path(pdx_sequence_graph *graph, const pdx_gbz *gbz, size_t path, pdx_buffer *name,
                      pdx_error *error) {
    pdx_path_origin origin = {0};
    uint32_t id;
    name->size = 0;
    if (gbz->path_names.size == 0) {
        pdx_buffer_number(name, graph->path_ends.count);
    } else {
        const pdx_gbz_path_name *fields = (const pdx_gbz_path_name *)gbz->path_names.data + path;
        name_sequence(gbz, fields, name);
        origin.start = fields->fragment;
        origin.lacks_end = pdx_names_find(&graph->paths, pdx_buffer_view(name), &id);
    }
    if (origin.lacks_end) {
        const size_t whole = name->size;
        pdx_buffer_put(name, ':');
        pdx_buffer_number(name, origin.start);
        origin.suffix_size = (uint32_t)(name->size - whole);
    }
    return pdx_buffer_ok(name, error) &&
           pdx_sequence_graph_add_path(graph, pdx_buffer_view(name), error) &&
           pdx_sequence_graph_set_origin(graph, origin, error);
}

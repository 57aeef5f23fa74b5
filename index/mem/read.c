/* Reads an input of the mem kind, and makes the graph of an alignment or a GBZ. */
#include "index/mem/founders/founders.h"
#include "index/mem/gbz/gbz_graph.h"

static bool add_alignment(const void *options, pdx_sequence_graph *graph,
                          const pdx_alignment *alignment, const pdx_progress *progress,
                          pdx_error *error) {
    return mem_add_alignment(graph, options, alignment, progress, error);
}

static bool add_gbz(const void *options, pdx_sequence_graph *graph, pdx_source *source,
                    const pdx_progress *progress, pdx_error *error) {
    return mem_add_gbz(graph, source, ((const pdx_mem_read_options *)options)->segment_names,
                       progress, error);
}

bool pdx_mem_read_all(pdx_sequence_graph *graph, const char *const *paths, size_t count,
                      const pdx_mem_read_options *options, const pdx_progress *progress,
                      pdx_error *error) {
    const pdx_sequence_sink sink = {options->msa, add_alignment, add_gbz, options};
    const pdx_sequence_reading reading = {options->format, options->rules, &sink};
    return pdx_sequence_graph_read(graph, paths, count, &reading, progress, error);
}

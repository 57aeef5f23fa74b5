/* Which paths and placements of an input are references. It is decided before shards are cut. */
#ifndef PDX_MEM_REFERENCES_CHOICE_H
#define PDX_MEM_REFERENCES_CHOICE_H

#include "index/mem/references/references.h"

/* Sets `is_reference` of each. `names` is as in pdx_mem_build_options. */
bool mem_choose_references(pdx_sequence_graph *input, const char *names, mem_reference_kind *kind,
                           pdx_error *error);

static inline pdx_span mem_sequence_of_path(const pdx_sequence_graph *input, size_t path) {
    const pdx_span name = pdx_names_at(&input->paths, path);
    return (pdx_span){name.data, name.size - pdx_origin_of(input, path).suffix_size};
}

static inline pdx_span mem_sequence_of_placement(const pdx_sequence_graph *input,
                                                 const pdx_placement *placement) {
    return placement->sequence == PDX_NONE ? pdx_names_at(&input->segments, placement->segment)
                                           : pdx_names_at(&input->placed_on, placement->sequence);
}

#endif

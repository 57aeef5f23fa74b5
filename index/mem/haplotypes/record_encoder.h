/* Puts together the record of one step (record.h), without the ids of haplotypes. */
#ifndef PDX_MEM_HAPLOTYPES_RECORD_ENCODER_H
#define PDX_MEM_HAPLOTYPES_RECORD_ENCODER_H

#include "index/base/digraph.h"
#include "index/mem/haplotypes/record.h"

typedef struct mem_record_edge {
    uint32_t head, first;
    uint32_t taken; /* by the visits before a checkpoint */
} mem_record_edge;

/* All zeros is an empty one. */
typedef struct mem_record_encoder {
    PDX_VECTOR(mem_record_edge) edges;
    pdx_u64s runs; /* a length and an edge */
    uint64_t visits;
} mem_record_encoder;

static inline void mem_encoder_clear(mem_record_encoder *record) {
    record->edges.count = record->runs.count = record->visits = 0;
}

/* `first` is the rank at `head` of the first visit that takes it. */
static inline bool mem_encoder_add_edge(mem_record_encoder *record, uint32_t head, uint32_t first,
                                        pdx_error *error) {
    const mem_record_edge edge = {head, head == PDX_NONE ? 0 : first, 0};
    return pdx_push(&record->edges, edge, error);
}

/* The edge to that head, or their number if there is none. It looks at each. */
static inline size_t mem_encoder_find_edge(const mem_record_encoder *record, uint32_t head) {
    size_t edge = 0;
    while (edge < record->edges.count && record->edges.items[edge].head != head)
        edge++;
    return edge;
}

/* Appends visits that take an edge. */
bool mem_encoder_add_run(mem_record_encoder *record, size_t edge, uint64_t length,
                         pdx_error *error);

/* Appends the record's bytes, which are none if it has no visits. */
bool mem_encoder_put(mem_record_encoder *record, uint32_t step, bool is_sampled, pdx_buffer *out,
                     pdx_error *error);

/* The same, as the next record of a reader's paths. The steps that it leaves out have no visits. */
bool mem_encoder_append(mem_record_encoder *record, uint32_t step, pdx_encoded_paths *paths,
                        pdx_error *error);

void mem_encoder_free(mem_record_encoder *record);

/* PDX_TOO_LARGE for a step whose visits or bytes pass 32 bits. */
bool mem_fail_too_many_visits(pdx_error *error);

#endif

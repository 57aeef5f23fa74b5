/*
 * Which places of a DNA graph have seeds: enough that any `stride` consecutive letters of a walk
 * hold one, or those of its reverse do.
 *
 * On the forward strand that is every stride-th letter, counted on across links. A walk that never
 * runs forwards is the reverse of one that does. So the reverse strand is sampled only within a
 * window of a link that changes strand.
 */
#ifndef PDX_MEM_SAMPLING_H
#define PDX_MEM_SAMPLING_H

#include "index/mem/tables/graph.h"

typedef struct mem_sampling {
    const mem_graph *graph;
    size_t stride, window;
    uint8_t *phases; /* by node, the offset of its first sample, which may lie past its end */
    uint8_t
        *turn_near; /* by step, how many letters of a window are left after a change of strand */
} mem_sampling;

/* Free the result whether this succeeds or not. */
bool mem_sampling_plan(mem_sampling *sampling, const mem_graph *graph, size_t stride, size_t window,
                       pdx_error *error);
void mem_sampling_free(mem_sampling *sampling);

typedef bool mem_sample_visitor(void *context, mem_place place);

/* Visits the samples of a range of the text, until that returns false. */
bool mem_sampling_visit(const mem_sampling *sampling, size_t begin, size_t end,
                        mem_sample_visitor *visit, void *context);

#endif

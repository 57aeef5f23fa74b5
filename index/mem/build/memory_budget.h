/* --max-memory: what a build will need at its peak, worked out before it is taken. */
#ifndef PDX_MEM_BUILD_MEMORY_BUDGET_H
#define PDX_MEM_BUILD_MEMORY_BUDGET_H

#include "index/mem/tables/graph.h"

/* What the graph as read holds, and the program itself. */
uint64_t mem_input_bytes(const pdx_sequence_graph *input);

/* PDX_TOO_LARGE if there is a limit, and the bytes pass it. */
bool mem_budget_allows(uint64_t max_memory, uint64_t bytes, pdx_error *error);

/* A limit, and what the build holds while it makes each part of the index. */
typedef struct mem_budget {
    uint64_t max_memory; /* 0 for none */
    uint64_t held;
    const pdx_sequence_graph *input;
    const mem_graph *graph;
} mem_budget;

mem_budget mem_budget_for(const mem_graph *graph, const pdx_sequence_graph *input,
                          uint64_t max_memory);

/* Whether a part that needs so many bytes fits. */
bool mem_budget_has_room(const mem_budget *budget, uint64_t bytes);

/* For a part that does not. Returns false, with an error that names the costliest region. */
bool mem_budget_refuse(const mem_budget *budget, uint64_t bytes, pdx_error *error);

static inline bool mem_budget_require(const mem_budget *budget, uint64_t bytes, pdx_error *error) {
    return mem_budget_has_room(budget, bytes) || mem_budget_refuse(budget, bytes, error);
}

#endif

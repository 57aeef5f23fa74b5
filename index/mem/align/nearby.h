/* The steps that are nearest after a place, by Dijkstra's algorithm with a limit. */
#ifndef PDX_MEM_ALIGN_NEARBY_H
#define PDX_MEM_ALIGN_NEARBY_H

#include "index/mem/search/longest_extension.h"

typedef struct mem_nearby_step {
    mem_place entry;   /* its first letter on the shortest walk; in the first step, the origin */
    uint32_t previous; /* on that walk, in `steps` */
    int64_t distance;  /* the letters after the origin, through the step's last */
} mem_nearby_step;

/* All zeros is an empty one. */
typedef struct mem_nearby {
    PDX_VECTOR(mem_nearby_step) steps;
    pdx_u32s slots; /* a hash table of them */
    mem_frontier frontier;
} mem_nearby;

typedef struct mem_nearby_limits {
    size_t distance; /* it goes on from no step that ends further off, */
    size_t least;    /* unless it has fewer steps than this */
    size_t most;     /* steps; a power of two */
} mem_nearby_limits;

bool mem_nearby_search(mem_nearby *nearby, const mem_graph *graph, mem_place origin,
                       mem_nearby_limits limits, pdx_error *error);

/* NULL if it was not reached. */
const mem_nearby_step *mem_nearby_find(const mem_nearby *nearby, uint32_t step);

size_t mem_nearby_bytes(const mem_nearby *nearby);
void mem_nearby_free(mem_nearby *nearby);

#endif

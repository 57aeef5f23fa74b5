/*
 * Haplotypes on their way through the graph. A parcel is consecutive visits of one step, with a
 * token for each: the number of its path, and the letters that it has passed.
 */
#ifndef PDX_MEM_HAPLOTYPES_PARCELS_H
#define PDX_MEM_HAPLOTYPES_PARCELS_H

#include "index/mem/haplotypes/step_order.h"

/* The number of a path is twice its id, plus 1 for its reverse. */
enum { MEM_TOKEN_PATH_BITS = 28, MEM_MOST_ENCODED_PATHS = 1 << (MEM_TOKEN_PATH_BITS - 1) };

static inline uint32_t mem_token_path(uint64_t token) {
    return (uint32_t)token & ((1U << MEM_TOKEN_PATH_BITS) - 1);
}

typedef struct mem_parcel {
    pdx_u64s tokens;
    uint64_t added; /* to each token, so that a parcel that stays whole need not be copied */
    uint32_t first; /* the rank of its first visit */
    uint32_t next;  /* that waits at the same step, or is spare; or PDX_NONE */
} mem_parcel;

/* The parcels of one range of steps. All zeros is valid for mem_parcels_begin and mem_parcels_free.
 */
typedef struct mem_parcels {
    const mem_step_order *part;
    PDX_VECTOR(mem_parcel) all;
    uint32_t spare;
    uint32_t *waiting; /* by turn: the first parcel, or PDX_NONE */
    uint64_t *is_due;  /* a pdx_bits of the turns at which some wait */
    size_t earliest;   /* no turn before it is due */
} mem_parcels;

bool mem_parcels_begin(mem_parcels *parcels, const mem_step_order *part, pdx_error *error);

/* An empty parcel that waits at that visit. It may move the others in memory. PDX_NONE on failure.
 */
uint32_t mem_parcels_open(mem_parcels *parcels, pdx_visit visit, pdx_error *error);

/* Has a parcel that was taken wait at another visit. */
void mem_parcels_send(mem_parcels *parcels, uint32_t parcel, pdx_visit visit);

/*
 * Takes the parcels of the earliest step that has some, as pdx_arc(first, parcel) in ascending
 * order. The step is PDX_NONE if there is none.
 */
bool mem_parcels_take(mem_parcels *parcels, uint32_t *step, pdx_u64s *taken, pdx_error *error);

void mem_parcels_release(mem_parcels *parcels, uint32_t parcel);
void mem_parcels_free(mem_parcels *parcels);

#endif

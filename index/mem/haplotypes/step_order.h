/*
 * An order of the steps in which haplotypes mostly move forward: by strongly connected component,
 * and inside one by node number, ascending on the forward strand and descending on the reverse.
 */
#ifndef PDX_MEM_HAPLOTYPES_STEP_ORDER_H
#define PDX_MEM_HAPLOTYPES_STEP_ORDER_H

#include "index/mem/haplotypes/record.h"

/* A range of steps that no haplotype leaves. Its arrays count from `steps.begin`. */
typedef struct mem_step_order {
    mem_range steps;
    uint32_t *order; /* the steps */
    uint32_t *turns; /* by step, its place in `order` */
} mem_step_order;

/* Moves on to the range after the present one, of `all` steps. All zeros is before the first. */
bool mem_step_order_next(mem_step_order *part, const pdx_encoded_paths *paths, size_t all,
                         pdx_error *error);

/* For records in which some path lacks its reverse, as only a damaged file gives them. */
static inline bool mem_fail_one_way(pdx_error *error) {
    return pdx_fail(error, PDX_BAD_INPUT,
                    "the GBZ is damaged: its paths are not the same in both directions");
}

void mem_step_order_free(mem_step_order *part);

#endif

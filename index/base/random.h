/* Seeded random numbers, for samples: SplitMix64, whose state is any number. */
#ifndef PDX_BASE_RANDOM_H
#define PDX_BASE_RANDOM_H

#include "index/base/base.h"

static inline uint64_t pdx_random(uint64_t *state) {
    uint64_t mixed = *state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

/* `bound` is at least 1. */
static inline uint64_t pdx_random_below(uint64_t *state, uint64_t bound) {
    return (uint64_t)((unsigned __int128)pdx_random(state) * bound >> 64);
}

#endif

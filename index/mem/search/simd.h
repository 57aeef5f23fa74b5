/* The inner loops of a search that gain by wide vectors, chosen for the processor at run time. */
#ifndef PDX_MEM_SEARCH_SIMD_H
#define PDX_MEM_SEARCH_SIMD_H

#include "index/base/text.h"

enum { MEM_PACKED_AT_ONCE = 32, MEM_KEYS_AT_ONCE = 16 };

typedef struct mem_vectors {
    /*
     * Packs DNA, and gives whether all of it is bases. It writes whole groups of
     * MEM_PACKED_AT_ONCE letters, and fills the last with A.
     */
    bool (*pack)(pdx_span letters, uint8_t *packed);
    /* A bit for each of `count` tags, up to 32, that equals `tag` under one of two masks. */
    uint32_t (*match_tags)(const uint8_t *tags, size_t count, uint16_t tag, const uint16_t *masks);
    /* A bit for each of MEM_KEYS_AT_ONCE keys whose masked bits are `value`. */
    uint32_t (*match_keys)(const uint64_t *keys, uint64_t value, uint64_t mask);
} mem_vectors;

/* The fastest that the processor can run, or else those that every processor can. */
const mem_vectors *mem_vectors_for(bool portable);

#endif

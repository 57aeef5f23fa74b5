/* How far two byte strings agree, eight bytes at a time. */
#ifndef PDX_BASE_COMMON_PREFIX_H
#define PDX_BASE_COMMON_PREFIX_H

#include <string.h>

#include "index/base/base.h"

/* The functions here read up to this many bytes past `limit`, so pad the strings with as many. */
enum { PDX_COMPARE_SLACK = 8 };

static inline uint64_t pdx_load_word(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* The common prefix of the strings that start at a and b, at most `limit`. */
static inline size_t pdx_common_prefix(const uint8_t *a, const uint8_t *b, size_t limit) {
    for (size_t done = 0; done < limit; done += 8) {
        uint64_t differ = pdx_load_word(a + done) ^ pdx_load_word(b + done);
        if (differ != 0)
            return pdx_min(limit, done + (size_t)__builtin_ctzll(differ) / 8);
    }
    return limit;
}

/*
 * The same for matches that are likely long. It goes through memcmp, for which the C library picks
 * the CPU's widest vectors at run time, so all `limit` bytes of both strings must exist.
 */
size_t pdx_long_common_prefix(const uint8_t *a, const uint8_t *b, size_t limit);

#endif

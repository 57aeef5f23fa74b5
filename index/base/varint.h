/* Numbers in seven bits a byte, the lowest first. Every byte but the last has its high bit set. */
#ifndef PDX_BASE_VARINT_H
#define PDX_BASE_VARINT_H

#include "index/base/base.h"

enum { PDX_LONGEST_VARINT = 10 };

/* Returns the end. */
static inline char *pdx_put_varint(char *out, uint64_t value) {
    for (; value >= 128; value >>= 7)
        *out++ = (char)(value | 128);
    *out = (char)value;
    return out + 1;
}

/* It reads nothing from `end` on, whatever the bytes are. */
static inline uint64_t pdx_take_varint(const uint8_t **at, const uint8_t *end) {
    uint64_t value = 0;
    for (unsigned shift = 0; *at < end && shift < 64; shift += 7) {
        value |= (uint64_t)(**at & 127) << shift;
        if (*(*at)++ < 128)
            break;
    }
    return value;
}

#endif

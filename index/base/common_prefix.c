#include "index/base/common_prefix.h"

enum { STRIDE = 256 };

size_t pdx_long_common_prefix(const uint8_t *a, const uint8_t *b, size_t limit) {
    size_t done = 0;
    while (limit - done >= STRIDE && memcmp(a + done, b + done, STRIDE) == 0)
        done += STRIDE;
    return done + pdx_common_prefix(a + done, b + done, limit - done);
}

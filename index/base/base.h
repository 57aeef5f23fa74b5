/* The few definitions that every file uses. */
#ifndef PDX_BASE_BASE_H
#define PDX_BASE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || __SIZEOF_POINTER__ != 8
#error "pathdex queries the arrays of its files in place, so it needs a 64-bit little-endian CPU"
#endif

#define PDX_VERSION "0.1.0"

/* In place of a 32-bit id: no node, no parent. */
#define PDX_NONE UINT32_MAX

#define PDX_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PDX_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

static inline size_t pdx_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t pdx_max(size_t a, size_t b) {
    return a > b ? a : b;
}

/* -1, 0 or 1, as a qsort comparison returns. */
static inline int pdx_order(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

#endif

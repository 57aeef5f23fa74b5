#include "index/base/suffix_sort.h"

#include <divsufsort.h>
#include <divsufsort64.h>
#include <stdlib.h>
#include <string.h>

#include "index/base/memory.h"

static uint32_t *sorter_failed(void *suffixes, pdx_error *error) {
    pdx_free(suffixes);
    pdx_error_set(error, PDX_NO_MEMORY, "out of memory while sorting suffixes");
    return NULL;
}

static uint32_t *shrink(void *suffixes, size_t count) {
    void *smaller = realloc(suffixes, pdx_max(count, 1) * sizeof(uint32_t));
    return smaller ? smaller : suffixes;
}

uint32_t *pdx_suffix_sort_wide(const uint8_t *text, size_t size, pdx_error *error) {
    saidx64_t *wide = pdx_allocate_table(size, sizeof *wide, error);
    if (!wide)
        return NULL;
    if (divsufsort64(text, wide, (saidx64_t)size) != 0)
        return sorter_failed(wide, error);
    for (size_t i = 0; i < size; i++) {
        uint32_t narrow = (uint32_t)wide[i];
        memcpy((char *)wide + i * sizeof narrow, &narrow, sizeof narrow);
    }
    return shrink(wide, size);
}

uint32_t *pdx_suffix_sort(const uint8_t *text, size_t size, pdx_error *error) {
    if (size > UINT32_MAX) {
        pdx_error_set(error, PDX_TOO_LARGE, "cannot sort more than %u suffixes", UINT32_MAX);
        return NULL;
    }
    if (size >= INT32_MAX)
        return pdx_suffix_sort_wide(text, size, error);
    uint32_t *suffixes = pdx_allocate_table(size, sizeof *suffixes, error);
    if (suffixes && divsufsort(text, (saidx_t *)suffixes, (saidx_t)size) != 0)
        return sorter_failed(suffixes, error);
    return suffixes;
}

uint32_t *pdx_suffix_sort_terminated(const uint8_t *text, size_t size, pdx_error *error) {
    if (size >= INT32_MAX) {
        pdx_error_set(error, PDX_TOO_LARGE, "cannot sort %d suffixes or more", INT32_MAX);
        return NULL;
    }
    uint32_t *suffixes = pdx_allocate_table(size + 1, sizeof *suffixes, error);
    if (!suffixes)
        return NULL;
    suffixes[0] = (uint32_t)size;
    if (divsufsort(text, (saidx_t *)suffixes + 1, (saidx_t)size) != 0)
        return sorter_failed(suffixes, error);
    return suffixes;
}

/* Spells each integer in as few big-endian bytes as the largest needs, and sorts that. */
uint32_t *pdx_suffix_sort_integers(const uint32_t *text, size_t count, pdx_error *error) {
    size_t width = 1;
    for (size_t i = 0; i < count; i++)
        while (width < sizeof *text && text[i] >> (8 * width) != 0)
            width++;
    uint8_t *bytes = pdx_allocate(count, width, error);
    if (!bytes)
        return NULL;
    for (size_t i = 0; i < count; i++)
        for (size_t b = 0; b < width; b++)
            bytes[i * width + b] = (uint8_t)(text[i] >> (8 * (width - 1 - b)));
    uint32_t *suffixes = pdx_suffix_sort(bytes, count * width, error);
    pdx_free(bytes);
    if (!suffixes)
        return NULL;
    size_t kept = 0;
    for (size_t i = 0; i < count * width; i++)
        if (suffixes[i] % width == 0)
            suffixes[kept++] = (uint32_t)(suffixes[i] / width);
    return shrink(suffixes, count);
}

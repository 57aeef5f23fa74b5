#include "index/base/memory.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

/* The product, at least 1. It is 0 where that overflows. */
static size_t bytes_for(size_t count, size_t size, pdx_error *error) {
    size_t bytes;
    if (!__builtin_mul_overflow(count, size, &bytes))
        return pdx_max(bytes, 1);
    pdx_error_set(error, PDX_NO_MEMORY, "out of memory (asked for %zu times %zu bytes)", count,
                  size);
    return 0;
}

static void *checked(void *memory, size_t bytes, pdx_error *error) {
    if (!memory)
        pdx_error_set(error, PDX_NO_MEMORY, "out of memory (asked for %zu bytes)", bytes);
    return memory;
}

void *pdx_allocate(size_t count, size_t size, pdx_error *error) {
    size_t bytes = bytes_for(count, size, error);
    return bytes > 0 ? checked(malloc(bytes), bytes, error) : NULL;
}

void *pdx_allocate_zeroed(size_t count, size_t size, pdx_error *error) {
    size_t bytes = bytes_for(count, size, error);
    return bytes > 0 ? checked(calloc(1, bytes), bytes, error) : NULL;
}

void *pdx_allocate_table(size_t count, size_t size, pdx_error *error) {
    size_t bytes = bytes_for(count, size, error);
    void *memory = NULL;
    if (bytes == 0)
        return NULL;
    if (posix_memalign(&memory, bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, bytes) != 0)
        return checked(NULL, bytes, error);
#ifdef MADV_HUGEPAGE
    /* Whole pages only, so that the hint never makes the table larger. */
    if (bytes >= HUGE_PAGE)
        madvise(memory, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

char *pdx_format(pdx_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pdx_allocate(size, 1, error);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}

void pdx_free(const void *memory) {
    free((void *)memory);
}

bool pdx_grow(void *items, size_t *capacity, size_t wanted, size_t size, pdx_error *error) {
    size_t count = pdx_max(pdx_max(wanted, 16), *capacity + *capacity / 2);
    size_t bytes = bytes_for(count, size, error);
    void *memory;
    memcpy(&memory, items, sizeof memory);
    memory = bytes > 0 ? checked(realloc(memory, bytes), bytes, error) : NULL;
    if (!memory)
        return false;
    memcpy(items, &memory, sizeof memory);
    *capacity = count;
    return true;
}

void pdx_memory_trim(void) {
#ifdef M_TRIM_THRESHOLD
    malloc_trim(0);
#endif
}

/* Left alone, glibc raises this threshold as far as 32 MiB, and keeps what is freed below it. */
void pdx_memory_be_frugal(void) {
#ifdef M_MMAP_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
#endif
}

void pdx_memory_keep_freed(int largest_block, int in_all) {
#ifdef M_MMAP_THRESHOLD
    mallopt(M_TRIM_THRESHOLD, in_all);
    mallopt(M_MMAP_THRESHOLD, largest_block);
#else
    (void)largest_block, (void)in_all;
#endif
}

/* A table that is freed stays in the heap, and so does its hint of huge pages. */
void pdx_memory_warm_heap(void) {
#ifdef M_MMAP_THRESHOLD
    enum { WARM = 16 << 20 };
    pdx_error ignored;
    pdx_memory_keep_freed(2 * WARM, 2 * WARM);
    pdx_free(pdx_allocate_table(WARM, 1, &ignored));
    mallopt(M_MMAP_THRESHOLD, WARM / 2);
#endif
}

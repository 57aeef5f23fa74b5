/* Checked allocation and growing arrays. Everything here is released with pdx_free. */
#ifndef PDX_BASE_MEMORY_H
#define PDX_BASE_MEMORY_H

#include "index/base/error.h"

/* Each returns NULL only on failure, also for a count of 0. */
void *pdx_allocate(size_t count, size_t size, pdx_error *error);
void *pdx_allocate_zeroed(size_t count, size_t size, pdx_error *error);

/* For an array that is read at random: aligned to a cache line, and on huge pages if large. */
void *pdx_allocate_table(size_t count, size_t size, pdx_error *error);

char *pdx_format(pdx_error *error, const char *format, ...) PDX_PRINTF(2, 3);

/* Takes const, so that a structure can own an array that its readers may not change. */
void pdx_free(const void *memory);

/* An array that grows. All zeros is an empty one. */
#define PDX_VECTOR(type)                                                                           \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count, capacity;                                                                    \
    }

typedef PDX_VECTOR(uint32_t) pdx_u32s;
typedef PDX_VECTOR(uint64_t) pdx_u64s;

/* Makes room for `wanted` items in all. On failure the vector is unchanged. */
#define pdx_reserve(vector, wanted, error)                                                         \
    ((wanted) <= (vector)->capacity || pdx_grow(&(vector)->items, &(vector)->capacity, (wanted),   \
                                                sizeof(__typeof__(*(vector)->items)), (error)))

#define pdx_push(vector, item, error)                                                              \
    (pdx_reserve((vector), (vector)->count + 1, (error)) &&                                        \
     ((vector)->items[(vector)->count++] = (item), true))

#define pdx_vector_bytes(vector) ((vector)->capacity * sizeof(__typeof__(*(vector)->items)))

/* `items` is the address of the array's pointer. */
bool pdx_grow(void *items, size_t *capacity, size_t wanted, size_t size, pdx_error *error);

/* Gives the pages that are free, in the heaps of all threads, back to the system. */
void pdx_memory_trim(void);

/* From now on, freed bytes stay in the heap within these limits, which saves faulting them in. */
void pdx_memory_keep_freed(int largest_block, int in_all);

/* From now on, large blocks go back to the system when they are freed, and grow without a copy. */
void pdx_memory_be_frugal(void);

/*
 * The same for blocks of 8 MiB and more. Smaller ones share a heap that starts on huge pages, for
 * a short run that would otherwise spend most of its time on page faults.
 */
void pdx_memory_warm_heap(void);

#endif

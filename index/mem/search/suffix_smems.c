#include "index/mem/search/suffix_smems.h"

static bool occurs(mem_context *context, const mem_query *query, size_t x, size_t length) {
    const pdx_mem *index = context->index;
    context->work_left -= 8 + (int64_t)length / 64;
    const uint8_t *letters = mem_query_bytes(query, x);
    return !(query->has_n && memchr(letters, MEM_NO_LETTER, length)) &&
           mem_suffixes_have(&index->suffixes, &index->graph, letters, length);
}

/* A position from x on, before which no match of min_length gets as far as `end`. */
static size_t first_to_reach(mem_context *context, const mem_query *query, size_t x, size_t end) {
    size_t low = pdx_max(x, end - pdx_min(end, MEM_MAX_LOOKUP));
    if (low + context->options.min_length > end)
        return x;
    size_t high = end - context->options.min_length;
    if (!occurs(context, query, high, end - high))
        return high + 1;
    if (occurs(context, query, low, end - low))
        return x;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(occurs(context, query, middle, end - middle) ? &high : &low) = middle;
    }
    return high;
}

size_t mem_suffix_smem_from(mem_suffix_smems *longest, mem_context *context, const mem_query *query,
                            size_t x) {
    size_t end = pdx_max(x + context->options.min_length, longest->reach + 1);
    if (end > query->length)
        return 0;
    if (longest->settled != longest->reach) {
        longest->settled = longest->reach;
        longest->first = first_to_reach(context, query, x, longest->reach + 1);
    }
    size_t low = pdx_min(end - x, MEM_MAX_LOOKUP);
    size_t high = pdx_min(query->length - x, MEM_MAX_LOOKUP);
    if (x < longest->first || !occurs(context, query, x, low))
        return 0;
    if (low == high || occurs(context, query, x, high))
        return high;
    /* Most matches in a repeat are little longer than they must be, so the steps start small. */
    for (size_t step = 1; high - low > 1; step = pdx_min(4 * step, MEM_MAX_LOOKUP)) {
        size_t middle = low + pdx_min(step, (high - low) / 2);
        *(occurs(context, query, x, middle) ? &low : &high) = middle;
    }
    return low;
}

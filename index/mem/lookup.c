#include "index/mem/lookup.h"

#include "index/base/bits.h"

enum { FORWARD, REVERSE, CONTEXTS };

bool mem_lookup_begin(mem_lookup *lookup, mem_scope *scope, const mem_query *query, size_t x,
                      size_t least) {
    const pdx_mem *index = scope->index;
    size_t width = mem_letter_width(&index->graph);
    size_t length =
        pdx_min(least, index->contexts.count > 0 ? MEM_CONTEXT / width : MEM_MAX_LOOKUP);
    scope->fuel -= 8 + (int64_t)length / 16;
    if (query->has_n && memchr(query->forward + x, MEM_NO_BASE, length))
        return false;
    mem_range *range = lookup->ranges;
    *range++ = mem_suffixes_find(&index->suffixes, &index->graph, query->forward + x, length);
    *range++ = scope->options.forward_only
                   ? (mem_range){0, 0}
                   : mem_suffixes_find(&index->suffixes, &index->graph,
                                       query->reverse + query->length - x - length, length);
    if (index->contexts.count > 0) {
        uint64_t word = mem_is_dna(&index->graph) ? mem_query_word(query, x, 0)
                                                  : mem_word_of_bytes(query->forward + x);
        *range++ = mem_contexts_find(&index->contexts, word, length * width);
        for (uint32_t open = mem_open_lengths_below(&index->contexts, length * width); open != 0;
             open &= open - 1)
            *range++ = mem_contexts_find_open(&index->contexts, word, (size_t)__builtin_ctz(open));
    }
    lookup->query = query;
    lookup->x = x;
    lookup->length = length;
    lookup->range_count = (size_t)(range - lookup->ranges);
    return mem_lookup_seek(lookup, 0, lookup->ranges[0].begin);
}

bool mem_lookup_seek(mem_lookup *lookup, size_t range, size_t rank) {
    lookup->range = range;
    lookup->rank = rank;
    return range < lookup->range_count && rank >= lookup->ranges[range].begin &&
           rank <= lookup->ranges[range].end;
}

static mem_place place_at(const mem_lookup *lookup, const pdx_mem *index) {
    if (lookup->range >= CONTEXTS)
        return mem_context_place(&index->contexts.entries[lookup->rank]);
    size_t at = index->suffixes.entries[lookup->rank].at;
    if (lookup->range == REVERSE)
        at = pdx_min(at + lookup->length - 1, index->graph.text_size - MEM_PAD);
    return (mem_place){(uint32_t)at, lookup->range == REVERSE};
}

/* The next entry that may have other letters before it. */
static size_t next_run(const mem_lookup *lookup, const pdx_mem *index) {
    mem_range rest = {(uint32_t)lookup->rank, lookup->ranges[lookup->range].end};
    if (lookup->range == FORWARD)
        return pdx_bits_next(index->suffixes.runs, index->suffixes.count, lookup->rank + 1);
    if (lookup->range == REVERSE)
        return mem_suffixes_branch_end(&index->suffixes, &index->graph, rest, lookup->length);
    return pdx_bits_next(index->contexts.runs, index->contexts.count, lookup->rank + 1);
}

/* Each start must come once: not from the suffixes as well, nor from two of its contexts. */
static bool is_wanted(const mem_lookup *lookup, const mem_scope *scope) {
    if (lookup->range < CONTEXTS)
        return true;
    const mem_context *context = &scope->index->contexts.entries[lookup->rank];
    if (scope->options.forward_only && mem_context_place(context).reverse)
        return false;
    size_t length = lookup->length * mem_letter_width(&scope->index->graph);
    return lookup->range > CONTEXTS ||
           (mem_context_inside(context) < length && mem_context_shared(context) < length &&
            mem_context_length(context) >= length);
}

pdx_event mem_lookup_next(mem_lookup *lookup, mem_scope *scope, mem_place *start) {
    for (;;) {
        while (lookup->rank >= lookup->ranges[lookup->range].end) {
            if (lookup->range + 1 == lookup->range_count)
                return PDX_DONE;
            lookup->rank = lookup->ranges[++lookup->range].begin;
        }
        if (scope->fuel-- <= 0)
            return PDX_PAUSED;
        *start = place_at(lookup, scope->index);
        if (!mem_can_start(&scope->options, lookup->query, lookup->x,
                           mem_letters_before(&scope->index->graph, *start,
                                              *(lookup->query->forward + lookup->x - 1)))) {
            lookup->rank = next_run(lookup, scope->index);
            continue;
        }
        bool wanted = is_wanted(lookup, scope);
        lookup->rank++;
        if (wanted)
            return PDX_FOUND;
    }
}

#include "index/mem/suffix_tree/leaves.h"

#include "index/base/bit_vector.h"
#include "index/base/sort.h"

enum { FAN_BITS = 4, FAN = 1 << FAN_BITS };

#define NO_KEY UINT32_MAX

/* Level 0 is the leaves themselves. A summary stands only for a whole block. */
static size_t block_size(size_t level) {
    return (size_t)1 << FAN_BITS * level;
}

size_t mem_leaves_lay_out(mem_leaves *leaves) {
    leaves->level_starts[0] = 0;
    for (size_t level = 1; level < MEM_SUMMARY_LEVELS; level++)
        leaves->level_starts[level] =
            leaves->level_starts[level - 1] + leaves->count / block_size(level);
    return leaves->level_starts[MEM_SUMMARY_LEVELS - 1];
}

static mem_leaf_summary summary_of(const mem_leaves *leaves, size_t level, size_t block) {
    if (level > 0)
        return leaves->summaries[leaves->level_starts[level - 1] + block];
    const mem_leaf *leaf = &leaves->items[block];
    return (mem_leaf_summary){
        {mem_leaf_key(leaf, MEM_FIRST_OF_PLACE), mem_leaf_key(leaf, MEM_AS_STORED)},
        {NO_KEY, NO_KEY},
        {leaf->left, leaf->left}};
}

static inline uint32_t least_without(const mem_leaf_summary *summary, mem_key_kind kind,
                                     unsigned left) {
    return summary->left[kind] == left ? summary->other[kind] : summary->least[kind];
}

static void merge(mem_leaf_summary *into, const mem_leaf_summary *part) {
    for (mem_key_kind kind = 0; kind < MEM_KEY_KINDS; kind++) {
        const mem_leaf_summary *lower = part->least[kind] < into->least[kind] ? part : into;
        const uint16_t left = lower->left[kind];
        into->other[kind] =
            (uint32_t)pdx_min(least_without(into, kind, left), least_without(part, kind, left));
        into->least[kind] = lower->least[kind];
        into->left[kind] = left;
    }
}

void mem_leaves_summarise(const mem_leaves *leaves, mem_leaf_summary *summaries) {
    mem_leaves below = *leaves;
    below.summaries = summaries;
    for (size_t level = 1; level < MEM_SUMMARY_LEVELS; level++) {
        for (size_t block = 0; block < leaves->count / block_size(level); block++) {
            mem_leaf_summary whole = summary_of(&below, level - 1, FAN * block);
            for (size_t i = 1; i < FAN; i++) {
                const mem_leaf_summary part = summary_of(&below, level - 1, FAN * block + i);
                merge(&whole, &part);
            }
            *summaries++ = whole;
        }
    }
}

static inline bool leaf_passes(const mem_leaf *leaf, mem_leaf_filter filter) {
    return (leaf->left != filter.left) & (mem_leaf_key(leaf, filter.kind) < filter.bound);
}

/* Of the block at a level above 0 that holds the rank. */
static inline bool block_passes(const mem_leaves *leaves, mem_leaf_filter filter, size_t level,
                                size_t rank) {
    const mem_leaf_summary *summary =
        &leaves->summaries[leaves->level_starts[level - 1] + (rank >> FAN_BITS * level)];
    return least_without(summary, filter.kind, filter.left) < filter.bound;
}

/* At the edge of the range, the largest block that fits is dropped, or else looked into. */
static inline __attribute__((always_inline)) uint32_t
take(const mem_leaves *leaves, mem_leaf_filter filter, mem_range *rest, const bool from_end) {
    uint32_t edge = from_end ? rest->end : rest->begin;
    uint32_t found = PDX_NONE;
    for (uint32_t left = rest->end - rest->begin; left > 0 && found == PDX_NONE;) {
        const uint32_t rank = edge - from_end;
        size_t level = (size_t)__builtin_ctz(edge | 1U << (pdx_bits_for(left) - 1)) / FAN_BITS;
        while (level > 0 && block_passes(leaves, filter, level, rank))
            level--;
        const uint32_t size = (uint32_t)block_size(level);
        edge = from_end ? edge - size : edge + size;
        left -= size;
        found = level == 0 && leaf_passes(&leaves->items[rank], filter) ? rank : PDX_NONE;
    }
    *(from_end ? &rest->end : &rest->begin) = edge;
    return found;
}

uint32_t mem_leaves_take(const mem_leaves *leaves, const mem_leaf_filter *filter, mem_range *rest,
                         bool from_end) {
    const mem_leaf_filter bounded = {filter->left, filter->kind, pdx_min(filter->bound, NO_KEY)};
    return from_end ? take(leaves, bounded, rest, true) : take(leaves, bounded, rest, false);
}

size_t mem_leaves_count_primaries(const mem_leaves *leaves, mem_range range, uint8_t left) {
    const uint32_t *starts = leaves->left_starts;
    size_t count = 0;
    for (size_t letter = 0; starts[letter] < starts[MEM_LEFT_LETTERS]; letter++) {
        if (letter == left)
            continue;
        size_t first =
            pdx_lower_bound(leaves->primaries, starts[letter], starts[letter + 1], range.begin);
        count += pdx_lower_bound(leaves->primaries, first,
                                 pdx_min(starts[letter + 1], first + (range.end - range.begin)),
                                 range.end) -
                 first;
    }
    return count;
}

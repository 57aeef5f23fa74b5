#include "index/mem/suffix_tree/leaves.h"

#include "index/base/sort.h"

enum { FAN_BITS = 4, FAN = 1 << FAN_BITS, NO_KEY = UINT16_MAX };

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
    return (mem_leaf_summary){{(uint16_t)mem_leaf_key(leaf, MEM_FIRST_OF_PLACE),
                               (uint16_t)mem_leaf_key(leaf, MEM_AS_STORED)},
                              {NO_KEY, NO_KEY},
                              {leaf->left, leaf->left}};
}

static inline uint16_t least_without(const mem_leaf_summary *summary, mem_key_kind kind,
                                     uint8_t left) {
    return summary->left[kind] == left ? summary->other[kind] : summary->least[kind];
}

static void merge(mem_leaf_summary *into, const mem_leaf_summary *part) {
    for (mem_key_kind kind = 0; kind < MEM_KEY_KINDS; kind++) {
        const mem_leaf_summary *lower = part->least[kind] < into->least[kind] ? part : into;
        const uint8_t left = lower->left[kind];
        into->other[kind] =
            (uint16_t)pdx_min(least_without(into, kind, left), least_without(part, kind, left));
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

static inline bool may_pass(const mem_leaves *leaves, const mem_leaf_filter *filter, size_t level,
                            size_t rank) {
    if (level == 0)
        return leaves->items[rank].left != filter->left &&
               mem_leaf_key(&leaves->items[rank], filter->kind) < filter->bound;
    const mem_leaf_summary summary = summary_of(leaves, level, rank / block_size(level));
    return least_without(&summary, filter->kind, filter->left) < pdx_min(filter->bound, NO_KEY);
}

/* At the edge of the range, the largest block that fits is dropped, or else looked into. */
uint32_t mem_leaves_take(const mem_leaves *leaves, const mem_leaf_filter *filter, mem_range *rest,
                         bool from_end) {
    while (rest->begin < rest->end) {
        const size_t edge = from_end ? rest->end : rest->begin;
        const size_t rank = edge - from_end;
        size_t level = 0;
        while (edge % block_size(level + 1) == 0 &&
               block_size(level + 1) <= rest->end - rest->begin)
            level++;
        while (level > 0 && may_pass(leaves, filter, level, rank))
            level--;
        if (from_end)
            rest->end -= (uint32_t)block_size(level);
        else
            rest->begin += (uint32_t)block_size(level);
        if (level == 0 && may_pass(leaves, filter, 0, rank))
            return (uint32_t)rank;
    }
    return PDX_NONE;
}

size_t mem_leaves_count_primaries(const mem_leaves *leaves, mem_range range, uint8_t left) {
    const uint32_t *starts = leaves->left_starts;
    size_t count = 0;
    for (size_t letter = 0; starts[letter] < starts[MEM_LEFT_LETTERS]; letter++) {
        if (letter == left)
            continue;
        size_t first =
            pdx_lower_bound(leaves->primaries, starts[letter], starts[letter + 1], range.begin);
        count += pdx_lower_bound(leaves->primaries, first, starts[letter + 1], range.end) - first;
    }
    return count;
}

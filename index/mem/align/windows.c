#include "index/mem/align/windows.h"

enum {
    UNCOVERED_WINDOWS = 16, /* in a round; what they find may cover the next ones */
    ENOUGH_EVIDENCE = 3,
    MOST_PARTS = 6,
    PART_LENGTH = 25, /* where secondary places are wanted, which may differ in more letters */
};

static size_t first_window_count(size_t blocks) {
    return pdx_min(blocks, MEM_FIRST_WINDOWS);
}

static size_t first_window_block(size_t blocks, size_t window) {
    return (2 * window + 1) * blocks / (2 * first_window_count(blocks));
}

void mem_add_first_windows(mem_seed_search *search, pdx_span letters) {
    const size_t length = mem_block_length_for(letters.size);
    const size_t blocks = (letters.size + length - 1) / length;
    for (size_t i = 0; i < first_window_count(blocks); i++)
        mem_seed_search_add(search, letters,
                            mem_block_range(letters.size, length, first_window_block(blocks, i)));
}

void mem_mark_first_windows(mem_read *read) {
    for (size_t i = 0; i < first_window_count(read->blocks.count); i++)
        read->blocks.items[first_window_block(read->blocks.count, i)].is_seeded = true;
}

/* By a candidate with enough seeds, and but for ends too short to hold one. */
static bool is_covered(const mem_read *read, mem_range block) {
    const size_t slack = read->settings->seed_length;
    mem_block_cursor cursor = mem_candidates_near(read, block.begin);
    for (const mem_candidate *each; (each = mem_next_candidate(&cursor));)
        if (each->seeds > ENOUGH_EVIDENCE && each->range.begin < block.begin + slack &&
            block.end < each->range.end + slack)
            return true;
    return false;
}

void mem_add_uncovered_windows(mem_seed_search *search, mem_read *read, size_t *next) {
    for (; *next < read->blocks.count && search->count < UNCOVERED_WINDOWS; ++*next) {
        const mem_range block = mem_block_range(read->letters.size, read->block_length, *next);
        if (!read->blocks.items[*next].is_seeded && !is_covered(read, block))
            mem_seed_search_add(search, read->letters, block);
    }
}

static size_t parts_for(const mem_read *read, const mem_candidate *candidate) {
    const size_t length = candidate->longest_seed.end - candidate->longest_seed.begin;
    size_t parts = ENOUGH_EVIDENCE + 1 - pdx_min(candidate->evidence, ENOUGH_EVIDENCE);
    if (read->settings->secondary > 0)
        parts = pdx_max(parts, pdx_min(length / PART_LENGTH, MOST_PARTS));
    return candidate->score >= read->min_score
               ? pdx_min(parts, length / read->settings->seed_length)
               : 0;
}

void mem_add_reseeding_windows(mem_seed_search *search, const mem_read *read, size_t *next) {
    for (; *next < read->candidates.count && search->count + MOST_PARTS <= MEM_GROUP; ++*next) {
        const mem_candidate *candidate = &read->candidates.items[*next];
        const mem_range seed = candidate->longest_seed;
        const uint32_t parts = (uint32_t)parts_for(read, candidate);
        if (parts < 2 || mem_rank_of(read, candidate) > 0)
            continue;
        for (uint32_t i = 0, length = seed.end - seed.begin; i < parts; i++)
            mem_seed_search_add(search, read->letters,
                                (mem_range){seed.begin + length * i / parts,
                                            seed.begin + length * (i + 1) / parts});
    }
}

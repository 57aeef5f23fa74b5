#include "index/mem/align/read.h"

#include "index/base/digraph.h"
#include "index/mem/search/window.h"

/* In the units of the X-drop search, of which a letter usually takes 5 and in a tangle 512. */
enum { WORK_A_LETTER = 1024, LEAST_WORK = 1 << 18 };

size_t mem_block_length_for(size_t read_length) {
    const size_t blocks = pdx_max((read_length + MEM_READ_BLOCK / 2) / MEM_READ_BLOCK, 1);
    return pdx_max((read_length + blocks - 1) / blocks, 1);
}

static void encode(const char *restrict letters, size_t length, uint8_t *restrict forward,
                   uint8_t *restrict reverse) {
    for (size_t i = 0; i < length; i++) {
        const uint8_t lower = (uint8_t)letters[i] | 0x20;
        const bool is_base =
            (lower == 'a') | (lower == 'c') | (lower == 'g') | (lower == 't') | (lower == 'u');
        forward[i] = is_base ? (uint8_t)mem_base_code(letters[i]) : MEM_READ_N;
    }
    for (size_t i = 0; i < length; i += 8) {
        const uint64_t codes = __builtin_bswap64(pdx_load_word(forward + length - i - 8));
        const uint64_t is_n = codes >> 2 & UINT64_C(0x0101010101010101);
        const uint64_t complement = codes ^ (UINT64_C(0x0303030303030303) - 3 * is_n);
        memcpy(reverse + i, &complement, sizeof complement);
    }
}

bool mem_read_begin(mem_read *read, pdx_span letters, pdx_error *error) {
    const size_t length = letters.size;
    read->letters = letters;
    read->min_score = mem_min_score_for(read->settings, length);
    read->most_work = read->xdrop.work + LEAST_WORK + (uint64_t)WORK_A_LETTER * length;
    read->seeds.count = read->candidates.count = read->links.count = read->blocks.count = 0;
    read->block_length = mem_block_length_for(length);
    const size_t blocks = (length + read->block_length - 1) / read->block_length;
    if (!pdx_reserve(&read->codes, 2 * length + 3 * (size_t)MEM_CODE_PAD, error) ||
        !pdx_reserve(&read->blocks, blocks, error))
        return false;
    while (read->blocks.count < blocks)
        read->blocks.items[read->blocks.count++] = (mem_read_block){PDX_NONE, false};
    for (size_t pad = 0; pad < 3; pad++)
        memset(read->codes.items + pad * (length + MEM_CODE_PAD), MEM_READ_N, MEM_CODE_PAD);
    encode(letters.data, length, read->codes.items + MEM_CODE_PAD,
           read->codes.items + length + 2 * (size_t)MEM_CODE_PAD);
    return true;
}

size_t mem_read_bytes(const mem_read *read) {
    return read->operation_bytes + mem_xdrop_bytes(&read->xdrop) + pdx_vector_bytes(&read->traced) +
           pdx_vector_bytes(&read->codes) + pdx_vector_bytes(&read->stretch_codes) +
           pdx_vector_bytes(&read->seeds) + pdx_vector_bytes(&read->candidates) +
           pdx_vector_bytes(&read->blocks) + pdx_vector_bytes(&read->links) +
           pdx_vector_bytes(&read->order);
}

void mem_read_free(mem_read *read) {
    for (size_t i = 0; i < read->made_candidates; i++)
        pdx_free(read->candidates.items[i].operations.items);
    mem_xdrop_free(&read->xdrop);
    pdx_free(read->traced.items);
    pdx_free(read->codes.items);
    pdx_free(read->stretch_codes.items);
    pdx_free(read->seeds.items);
    pdx_free(read->candidates.items);
    pdx_free(read->blocks.items);
    pdx_free(read->links.items);
    pdx_free(read->order.items);
}

mem_candidate *mem_read_add_candidate(mem_read *read, pdx_error *error) {
    if (!pdx_reserve(&read->candidates, read->candidates.count + 1, error))
        return NULL;
    mem_candidate *candidate = &read->candidates.items[read->candidates.count++];
    const mem_candidate old =
        read->candidates.count <= read->made_candidates ? *candidate : (mem_candidate){0};
    read->made_candidates = pdx_max(read->made_candidates, read->candidates.count);
    *candidate = (mem_candidate){{old.operations.items, 0, old.operations.capacity},
                                 old.counted_bytes,
                                 .last_rival = PDX_NONE};
    return candidate;
}

bool mem_read_file_candidate(mem_read *read, mem_candidate *candidate, pdx_error *error) {
    const mem_scores *scores = &read->settings->scores;
    const mem_range range = mem_aligned_range(&candidate->operations);
    const bool is_new = candidate->range.end == 0;
    size_t block = is_new ? range.begin / read->block_length
                          : (candidate->range.end - 1) / read->block_length + 1;
    read->operation_bytes += pdx_vector_bytes(&candidate->operations) - candidate->counted_bytes;
    candidate->counted_bytes = pdx_vector_bytes(&candidate->operations);
    candidate->range = range;
    candidate->score = mem_score_of(&candidate->operations, scores);
    candidate->merit =
        candidate->score +
        mem_end_bonus(scores) * ((range.begin == 0) + (range.end == read->letters.size));
    for (; block * read->block_length < range.end; block++) {
        uint32_t *first = &read->blocks.items[block].first_link;
        if (!pdx_push(&read->links,
                      ((mem_block_link){(uint32_t)(candidate - read->candidates.items), *first}),
                      error))
            return false;
        *first = (uint32_t)read->links.count - 1;
    }
    return true;
}

size_t mem_rank_of(const mem_read *read, const mem_candidate *candidate) {
    const size_t middle = mem_middle_of(candidate->range);
    mem_block_cursor cursor = mem_candidates_near(read, middle);
    size_t rank = 0;
    for (const mem_candidate *each; (each = mem_next_candidate(&cursor));)
        rank += mem_covers_position(each, middle) &&
                (each->merit > candidate->merit ||
                 (each->merit == candidate->merit && each < candidate));
    return rank;
}

/* It looks well inside the seed, whose ends may match by chance beyond a gap. */
bool mem_lies_on(const mem_read *read, const mem_align_seed *seed, const mem_candidate *candidate) {
    const size_t offset = pdx_min((seed->range.end - seed->range.begin) / 2,
                                  mem_room(&read->xdrop.index->graph, seed->place) - 1);
    const mem_aligned_letter letter =
        mem_aligned_letter_near(&candidate->operations, seed->range.begin + offset);
    return letter.y == seed->range.begin + offset &&
           mem_place_equals(letter.place, mem_move(seed->place, offset));
}

void mem_read_doubt_seed(mem_read *read, size_t number) {
    mem_align_seed *seeds = read->seeds.items;
    const mem_range range = seeds[number].range;
    while (number > 0 && mem_range_equals(seeds[number - 1].range, range))
        number--;
    for (; number < read->seeds.count && mem_range_equals(seeds[number].range, range); number++)
        seeds[number].is_complete = false;
}

static void add_evidence(const mem_read *read, const mem_align_seed *seed) {
    const mem_range range = seed->range;
    mem_block_cursor cursor = mem_candidates_near(read, mem_middle_of(range));
    for (mem_candidate *each; (each = mem_next_candidate(&cursor));) {
        if (!seed->is_complete)
            each->has_incomplete_seed |= mem_covers_position(each, mem_middle_of(range));
        if (!seed->is_complete || range.begin < each->evidence_end ||
            !mem_lies_on(read, seed, each))
            continue;
        each->evidence++;
        each->evidence_end = range.end;
        if (range.end - range.begin > each->longest_seed.end - each->longest_seed.begin)
            each->longest_seed = range;
    }
}

/* Seeds that end first are taken first, which gives the most that do not overlap. */
bool mem_read_weigh_evidence(mem_read *read, pdx_error *error) {
    const mem_align_seeds *seeds = &read->seeds;
    if (!pdx_reserve(&read->order, seeds->count, error))
        return false;
    for (size_t i = 0; i < read->candidates.count; i++)
        read->candidates.items[i].evidence = read->candidates.items[i].evidence_end = 0;
    for (size_t i = 0; i < seeds->count; i++)
        read->order.items[i] = pdx_arc(seeds->items[i].range.end, i);
    pdx_sort_unique(read->order.items, seeds->count);
    for (size_t i = 0; i < seeds->count; i++)
        add_evidence(read, &seeds->items[pdx_arc_head(read->order.items[i])]);
    return true;
}

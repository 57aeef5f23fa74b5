#include "index/mem/align/candidates.h"

#include "index/mem/align/quality.h"

bool mem_candidate_search_begin(mem_candidate_search *search, const mem_read *read, size_t first,
                                bool skips_light_chains, pdx_error *error) {
    search->skips_light_chains = skips_light_chains;
    search->next_chain = 0;
    search->chain_number = first == 0 ? 0 : search->chain_number;
    search->next_seed = PDX_NONE;
    return mem_chain_seeds(&search->chains, &read->seeds, first, error);
}

static const mem_seed_chain *present_chain(const mem_candidate_search *search) {
    return &search->chains.chains.items[search->next_chain - 1];
}

/* The candidate is of the present chain, and is credited with the complete seeds that it covers. */
static void adopt(const mem_candidate_search *search, const mem_read *read,
                  mem_candidate *candidate) {
    candidate->chain = search->chain_number;
    for (uint32_t i = present_chain(search)->last; i != PDX_NONE;
         i = search->chains.previous.items[i]) {
        const mem_align_seed *seed = &read->seeds.items[i];
        candidate->seeds +=
            seed->is_complete && mem_covers_position(candidate, mem_middle_of(seed->range));
    }
}

/* Marks the candidates on which it has a seed. */
static void begin_chain(mem_candidate_search *search, const mem_read *read, int64_t *work_left) {
    search->next_chain++;
    search->chain_number++;
    search->next_seed = present_chain(search)->last;
    search->has_tried_longest = false;
    for (uint32_t i = search->next_seed; i != PDX_NONE; i = search->chains.previous.items[i]) {
        const mem_align_seed *seed = &read->seeds.items[i];
        mem_block_cursor cursor = mem_candidates_near(read, mem_middle_of(seed->range));
        for (mem_candidate *each; (each = mem_next_candidate(&cursor)); --*work_left)
            if (each->chain != search->chain_number && mem_lies_on(read, seed, each))
                adopt(search, read, each);
    }
}

/* The candidates that cover the middle of a seed. */
typedef struct cover {
    size_t depth;
    bool is_own;   /* one of them is of the seed's chain */
    int64_t merit; /* of the best */
    size_t weight;
    bool is_whole; /* that one aligns all of the read */
} cover;

static cover cover_of(const mem_candidate_search *search, const mem_read *read,
                      const mem_align_seed *seed) {
    cover found = {0};
    mem_block_cursor cursor = mem_candidates_near(read, mem_middle_of(seed->range));
    for (const mem_candidate *each; (each = mem_next_candidate(&cursor));) {
        if (!mem_covers_position(each, mem_middle_of(seed->range)))
            continue;
        found.depth++;
        found.is_own |= each->chain == search->chain_number;
        if (each->merit > found.merit) {
            found.merit = each->merit;
            found.weight = each->weight;
            found.is_whole = each->range.end - each->range.begin == read->letters.size;
        }
    }
    return found;
}

/* An SMEM hides the shorter matches of other places, so a short read's rival may look light. */
static bool is_light(const mem_candidate_search *search, cover over) {
    enum { HIDDEN_LETTERS = 160 };
    return search->skips_light_chains &&
           2 * (size_t)present_chain(search)->weight + HIDDEN_LETTERS < over.weight;
}

/* A short read that is aligned whole needs no rival that could not lower its quality. */
static mem_rivalry rivalry_of(const mem_read *read, cover over) {
    const mem_scores *scores = &read->settings->scores;
    const int64_t loss =
        scores->match * (int64_t)read->letters.size + 2 * mem_end_bonus(scores) - over.merit;
    if (!over.is_whole || read->settings->secondary > 0 || read->blocks.count > 2)
        return (mem_rivalry){over.depth, over.merit, 0};
    return (mem_rivalry){over.depth, over.merit,
                         over.merit -
                             mem_telling_lead(scores, read->letters.size,
                                              (size_t)(loss / mem_substitution_cost(scores)))};
}

/* The longest seed of a chain comes first. */
static bool try_seed(mem_candidate_search *search, mem_read *read, pdx_error *error) {
    const uint32_t number =
        search->has_tried_longest ? search->next_seed : present_chain(search)->longest;
    const bool is_repeated = search->has_tried_longest && number == present_chain(search)->longest;
    if (search->has_tried_longest)
        search->next_seed = search->chains.previous.items[number];
    search->has_tried_longest = true;
    mem_align_seed *seed = &read->seeds.items[number];
    const cover over = cover_of(search, read, seed);
    if (is_repeated || over.is_own || is_light(search, over))
        return true;
    if (over.depth >= read->settings->most_depth || read->xdrop.work >= read->most_work) {
        mem_read_doubt_seed(read, number);
        return true;
    }
    mem_candidate *candidate = mem_read_add_candidate(read, error);
    if (!candidate)
        return false;
    candidate->weight = present_chain(search)->weight;
    search->is_extending = true;
    return mem_seed_extension_begin(&search->extension, read, seed, &candidate->operations,
                                    rivalry_of(read, over), error);
}

pdx_event mem_candidate_search_run(mem_candidate_search *search, mem_read *read, int64_t *work_left,
                                   pdx_error *error) {
    for (; *work_left > 0; --*work_left) {
        if (search->is_extending) {
            const pdx_event event =
                mem_seed_extension_run(&search->extension, read, work_left, error);
            if (event != PDX_DONE)
                return event;
            search->is_extending = false;
            mem_candidate *candidate = &read->candidates.items[read->candidates.count - 1];
            if (!mem_read_file_candidate(read, candidate, error))
                return PDX_FAILED;
            adopt(search, read, candidate);
        } else if (search->next_seed != PDX_NONE) {
            if (!try_seed(search, read, error))
                return PDX_FAILED;
        } else if (search->next_chain < search->chains.chains.count) {
            begin_chain(search, read, work_left);
        } else {
            return PDX_DONE;
        }
    }
    return PDX_PAUSED;
}

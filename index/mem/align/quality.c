#include "index/mem/align/quality.h"

#include "index/base/bit_vector.h"

enum {
    MOST_QUALITY = 60,
    QUALITY_A_HALVING = 3,
    LEAST_A_DIFFERENCE = 6,
    MOST_A_DIFFERENCE = 21,
    QUALITY_A_SEED = 20,
    QUALITY_A_SEED_IN_REPEAT = 15,
    QUALITY_A_SEED_AMONG_ERRORS = 7,
};

/* Of a chance of one in so many. */
static int64_t quality_of(size_t odds) {
    return QUALITY_A_HALVING * (int64_t)(pdx_bits_for(odds) - 1);
}

static int64_t quality_a_difference(size_t letters, size_t edits) {
    return mem_greater(mem_lesser(quality_of(letters / (edits + 1)), MOST_A_DIFFERENCE),
                       LEAST_A_DIFFERENCE);
}

int64_t mem_telling_lead(const mem_scores *scores, size_t letters, size_t edits) {
    return (int64_t)MOST_QUALITY * mem_substitution_cost(scores) /
               quality_a_difference(letters, edits) +
           1;
}

static int64_t quality_against_rivals(const mem_read *read, const mem_candidate *candidate) {
    const int64_t a_difference = quality_a_difference(candidate->range.end - candidate->range.begin,
                                                      mem_edits_of(&candidate->operations));
    return candidate->lead * a_difference / mem_substitution_cost(&read->settings->scores) -
           quality_of(candidate->close_rivals);
}

/* In a repeat whose copies were not all seen, a seed may be unique only through an error. */
static int64_t quality_a_seed(const mem_candidate *candidate) {
    if (!candidate->has_incomplete_seed)
        return QUALITY_A_SEED;
    return mem_edits_of(&candidate->operations) > candidate->evidence ? QUALITY_A_SEED_AMONG_ERRORS
                                                                      : QUALITY_A_SEED_IN_REPEAT;
}

unsigned mem_mapping_quality(const mem_read *read, const mem_candidate *candidate) {
    if (!candidate->is_primary)
        return 0;
    const int64_t against_unseen = (int64_t)candidate->evidence * quality_a_seed(candidate);
    const int64_t against_seen =
        candidate->rivals > 0 ? quality_against_rivals(read, candidate) : MOST_QUALITY;
    return (unsigned)mem_greater(mem_lesser(mem_lesser(against_unseen, against_seen), MOST_QUALITY),
                                 0);
}

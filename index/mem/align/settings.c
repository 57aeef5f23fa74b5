#include "index/mem/align/settings.h"

#include <inttypes.h>

#include "index/base/bit_vector.h"
#include "index/mem/align/xdrop.h"

enum {
    USUAL_MAX_GAP = 10000,
    USUAL_MAX_HITS = 16,
    SHORTEST_SEED = 11,
    LONGEST_SEED = 19,
    LEAST_MATCHES = 30,
    /* What each drop survives: a gap of so many letters, or so many wrong ones in a row. */
    NARROW_GAP = 20,
    NARROW_MISMATCHES = 7,
    WIDE_GAP = 200,
};

static uint64_t or_else(uint64_t value, uint64_t fallback) {
    return value > 0 ? value : fallback;
}

static bool check_index(const pdx_mem *index, pdx_error *error) {
    if (!mem_is_dna(&index->graph))
        return pdx_fail_argument(
            error,
            "only DNA can be aligned, and this index holds %s; mem.find gives its exact matches",
            pdx_alphabet_name(index->graph.alphabet));
    if (index->shard.record && index->shard.record->count > 1)
        return pdx_fail_argument(
            error,
            "this index is shard %" PRIu64 "/%" PRIu64
            ", and a read's best place and its mapping quality depend on the whole graph; "
            "build one index without --shard, and split the reads with --partial",
            index->shard.record->number, index->shard.record->count);
    return true;
}

static bool check_options(const pdx_mem_align_options *options, pdx_error *error) {
    const struct {
        const char *name;
        uint64_t value, most;
    } limits[] = {{"min_length", options->min_length, 100},
                  {"min_score", options->min_score, INT32_MAX},
                  {"secondary", options->secondary, PDX_MEM_MAX_SECONDARY},
                  {"max_gap", options->max_gap, PDX_MEM_MAX_GAP},
                  {"match", options->match, PDX_MEM_MAX_SCORE},
                  {"mismatch", options->mismatch, PDX_MEM_MAX_SCORE},
                  {"gap_open", options->gap_open, PDX_MEM_MAX_SCORE},
                  {"gap_extend", options->gap_extend, PDX_MEM_MAX_SCORE}};
    for (size_t i = 0; i < PDX_COUNT(limits); i++)
        if (limits[i].value > limits[i].most)
            return pdx_fail_argument(error, "%s must be at most %" PRIu64 ", not %" PRIu64,
                                     limits[i].name, limits[i].most, limits[i].value);
    return true;
}

/* Long enough to be rare by chance, and to be quick to look up. */
static size_t seed_length_for(const pdx_mem *index) {
    enum { MARGIN = 6 };
    const size_t rare = pdx_bits_for(mem_graph_letters(&index->graph)) / 2 + MARGIN;
    return pdx_max(pdx_min(pdx_max(rare, SHORTEST_SEED), LONGEST_SEED),
                   mem_window_length(&index->seeds.settings));
}

static int32_t drop_for(const mem_scores *scores, size_t gap, size_t mismatches) {
    return (int32_t)pdx_min(pdx_max((size_t)mem_gap_cost(scores, gap),
                                    mismatches * (size_t)mem_substitution_cost(scores)),
                            MEM_MAX_DROP);
}

bool mem_align_settings_for(mem_align_settings *settings, const pdx_mem *index,
                            const pdx_mem_align_options *options, pdx_error *error) {
    if (!check_index(index, error) || !check_options(options, error))
        return false;
    const mem_scores scores = {
        (int32_t)or_else(options->match, 2), (int32_t)or_else(options->mismatch, 4),
        (int32_t)or_else(options->gap_open, 4), (int32_t)or_else(options->gap_extend, 2)};
    const size_t max_gap = or_else(options->max_gap, USUAL_MAX_GAP);
    const size_t max_hits = pdx_max(USUAL_MAX_HITS, options->secondary + 1);
    *settings = (mem_align_settings){
        .scores = scores,
        .seed_length = or_else(options->min_length, seed_length_for(index)),
        .max_hits = max_hits,
        .most_depth = 3 * max_hits,
        .secondary = options->secondary,
        .max_gap = max_gap,
        .min_score = (int64_t)options->min_score,
        .narrow_drop = drop_for(&scores, NARROW_GAP, NARROW_MISMATCHES),
        .wide_drop = drop_for(&scores, pdx_min(max_gap, WIDE_GAP), NARROW_MISMATCHES)};
    return true;
}

/* A read too short for the usual score may still align nearly whole. */
int64_t mem_min_score_for(const mem_align_settings *settings, size_t read_length) {
    return settings->min_score > 0
               ? settings->min_score
               : settings->scores.match * (int64_t)pdx_min(LEAST_MATCHES, read_length * 4 / 5 + 1);
}

/*
 * Interval stabbing on a wavelet matrix of the edges' letters, in 2.5 bits for each of their bits.
 *
 * Level l has the edges stably sorted by the last l bits of their letters, so a gap between two
 * edges lies in one gap on each side of the next level. At the last level a gap is a bridge, and
 * its place is the result of the forward step. A stab goes down both sides, and marks each gap that
 * it passes. It stops at a marked one, since all bridges below that are gone. So all stabs together
 * take O(n log sigma) time, as in the paper's Lemma 14, but without its interval trees.
 */
#include "index/lcp/interval_stabbing.h"

#include "index/base/sort.h"

struct __attribute__((packed)) lcp_stabbing_word {
    uint64_t bits;   /* of 64 edges' letters: the one that the next level sorts by */
    uint64_t marked; /* the gaps before them */
    uint32_t ones_before;
};

static size_t level_words(const lcp_stabbing *bridges) {
    return bridges->edges / 64 + 1;
}

static lcp_stabbing_word *word_of(const lcp_stabbing *bridges, size_t level, size_t at) {
    return &bridges->words[level * level_words(bridges) + at / 64];
}

static uint64_t bit_of(size_t at) {
    return UINT64_C(1) << (at % 64);
}

/* `starts` has room for a number for each value of the last `level` bits, and one more. */
static void fill_level(lcp_stabbing *bridges, const lcp_graph *forest, unsigned level,
                       uint32_t *starts) {
    size_t runs = (size_t)1 << level;
    memset(starts, 0, runs * sizeof *starts);
    for (size_t e = 0; e < bridges->edges; e++)
        starts[(lcp_letter(forest->edges[e]) - 1) & (runs - 1)]++;
    pdx_counts_to_starts(starts, runs);
    /* No bridge leads from one run to the next. */
    for (size_t run = 0; run <= runs; run++)
        word_of(bridges, level, starts[run])->marked |= bit_of(starts[run]);
    if (level == bridges->levels)
        return;
    for (size_t e = 0; e < bridges->edges; e++) {
        uint32_t letter = lcp_letter(forest->edges[e]) - 1;
        size_t at = starts[letter & (runs - 1)]++;
        word_of(bridges, level, at)->bits |= (uint64_t)(letter >> level & 1) << (at % 64);
    }
    uint32_t ones = 0;
    for (size_t at = 0; at <= bridges->edges; at += 64) {
        lcp_stabbing_word *word = word_of(bridges, level, at);
        word->ones_before = ones;
        ones += (uint32_t)__builtin_popcountll(word->bits);
    }
    bridges->zeros[level] = (uint32_t)bridges->edges - ones;
}

bool lcp_stabbing_build(lcp_stabbing *bridges, const lcp_graph *forest, pdx_error *error) {
    *bridges =
        (lcp_stabbing){.edges = lcp_edge_count(forest),
                       .levels = forest->letters > 1 ? pdx_bits_for(forest->letters - 1) : 0};
    bridges->words = pdx_allocate_zeroed((bridges->levels + 1) * level_words(bridges),
                                         sizeof *bridges->words, error);
    uint32_t *starts = pdx_allocate(((size_t)1 << bridges->levels) + 1, sizeof *starts, error);
    bool ok = bridges->words && starts;
    for (unsigned level = 0; ok && level <= bridges->levels; level++)
        fill_level(bridges, forest, level, starts);
    pdx_free(starts);
    return ok;
}

bool lcp_has_bridge(const lcp_stabbing *bridges, size_t edge) {
    return (word_of(bridges, bridges->levels, edge)->marked & bit_of(edge)) == 0;
}

size_t lcp_stab_and_remove(lcp_stabbing *bridges, size_t gap, uint32_t *removed) {
    struct stab {
        uint32_t level, gap;
    } stack[PDX_COUNT(bridges->zeros) + 1];
    size_t count = 0;
    stack[0] = (struct stab){0, (uint32_t)gap};
    for (size_t depth = 1; depth > 0;) {
        struct stab at = stack[--depth];
        lcp_stabbing_word *word = word_of(bridges, at.level, at.gap);
        if (word->marked & bit_of(at.gap))
            continue;
        word->marked |= bit_of(at.gap);
        if (at.level == bridges->levels) {
            removed[count++] = at.gap;
            continue;
        }
        uint32_t ones =
            word->ones_before + (uint32_t)__builtin_popcountll(word->bits & (bit_of(at.gap) - 1));
        stack[depth++] = (struct stab){at.level + 1, bridges->zeros[at.level] + ones};
        stack[depth++] = (struct stab){at.level + 1, at.gap - ones};
    }
    return count;
}

#include "index/base/lce.h"

#include "index/base/common_prefix.h"
#include "index/base/memory.h"
#include "index/base/sort.h"

/* The cover: the residues below ROOT, and the multiples of ROOT. */
enum { ROOT = 64, PERIOD = ROOT * ROOT, COVER = 2 * ROOT - 1 };

static bool is_sample(size_t at) {
    return at % PERIOD < ROOT || at % ROOT == 0;
}

size_t pdx_lce_samples(size_t size) {
    size_t rest = size % PERIOD;
    return size / PERIOD * COVER + (rest <= ROOT ? rest : ROOT + (rest - 1) / ROOT);
}

/* A sample's number is the number of samples before it. */
static size_t rank_at(const pdx_lce *lce, size_t at) {
    return lce->ranks[pdx_lce_samples(at)];
}

/* Kasai's method along each residue: a step of PERIOD shortens the LCP by PERIOD at most. */
static void fill_lcp(const pdx_lce *lce, size_t size, const uint32_t *sorted, uint32_t *lcp) {
    size_t end = size - PDX_COMPARE_SLACK;
    for (size_t residue = 0; residue < PERIOD; residue++) {
        size_t known = 0;
        for (size_t at = residue; at < size && is_sample(at); at += PERIOD) {
            size_t rank = rank_at(lce, at);
            size_t other = rank > 0 ? sorted[rank - 1] : end;
            size_t limit = end - pdx_min(end, pdx_max(at, other));
            known = pdx_min(known, limit);
            known += pdx_long_common_prefix(lce->text + at + known, lce->text + other + known,
                                            limit - known);
            lcp[rank] = (uint32_t)known;
            known -= pdx_min(known, PERIOD);
        }
    }
}

bool pdx_lce_build(pdx_lce *lce, const uint8_t *text, size_t size, const uint32_t *suffixes,
                   pdx_error *error) {
    size_t count = pdx_lce_samples(size);
    uint32_t *sorted = pdx_allocate_zeroed(count, sizeof *sorted, error);
    uint32_t *ranks = pdx_allocate_zeroed(count, sizeof *ranks, error);
    uint32_t *lcp = pdx_allocate_zeroed(count, sizeof *lcp, error);
    uint32_t *table = pdx_allocate(pdx_range_min_entries(count), sizeof *table, error);
    *lce = (pdx_lce){text, ranks, {lcp, table, count}};
    bool ok = sorted && ranks && lcp && table;
    if (ok) {
        uint32_t rank = 0;
        for (size_t i = 0; i < size; i++) {
            if (is_sample(suffixes[i])) {
                sorted[rank] = suffixes[i];
                ranks[pdx_lce_samples(suffixes[i])] = rank++;
            }
        }
        fill_lcp(lce, size, sorted, lcp);
        pdx_range_min_fill(table, lcp, count);
    } else {
        pdx_lce_free(lce);
    }
    pdx_free(sorted);
    return ok;
}

void pdx_lce_free(pdx_lce *lce) {
    pdx_free(lce->ranks);
    pdx_free(lce->lcp.values);
    pdx_free(lce->lcp.table);
    *lce = (pdx_lce){0};
}

bool pdx_lce_is_sound(const pdx_lce *lce) {
    return pdx_all_below(lce->ranks, lce->lcp.count, lce->lcp.count);
}

static size_t between_samples(const pdx_lce *lce, size_t a, size_t b) {
    size_t first = rank_at(lce, a);
    size_t second = rank_at(lce, b);
    return pdx_range_min_of(&lce->lcp, pdx_min(first, second) + 1, pdx_max(first, second) + 1);
}

/* The residue to move `a` to, so that it is below ROOT and `b` lands on a multiple of ROOT. */
static size_t meeting_residue(size_t a, size_t b) {
    return (a - b) % ROOT;
}

size_t pdx_lce_forward(const pdx_lce *lce, size_t a, size_t b, size_t limit) {
    size_t shift = pdx_min(limit, (meeting_residue(a, b) - a) % PERIOD);
    size_t length = pdx_long_common_prefix(lce->text + a, lce->text + b, shift);
    if (length < shift || length == limit)
        return length;
    return pdx_min(limit, shift + between_samples(lce, a + shift, b + shift));
}

#include "index/mem/align/selection.h"

#include <xxhash.h>

#include "index/base/random.h"
#include "index/mem/align/haplotype_ties.h"
#include "index/mem/align/locus.h"
#include "index/mem/align/quality.h"
#include "index/mem/search/window.h"

enum { COUNTED_RIVALS = 4 };

static int best_first(const void *a, const void *b) {
    const mem_ranked *one = a;
    const mem_ranked *other = b;
    if (one->merit != other->merit)
        return one->merit > other->merit ? -1 : 1;
    return one->lot != other->lot ? pdx_order(one->lot, other->lot)
                                  : pdx_order(one->candidate, other->candidate);
}

bool mem_selection_begin(mem_selection *selection, const mem_read *read, pdx_error *error) {
    const size_t count = read->candidates.count;
    const uint64_t hash = count > 1 ? XXH3_64bits(mem_read_codes(read, 0),
                                                  pdx_min(read->letters.size, MEM_READ_BLOCK))
                                    : 0;
    selection->ranking.count = selection->rows.count = selection->next = 0;
    for (uint32_t i = 0; i < count; i++) {
        const mem_candidate *each = &read->candidates.items[i];
        if (each->operations.count == 0)
            continue;
        uint64_t state = hash + each->operations.items[0].place.at;
        if (!pdx_push(&selection->ranking, ((mem_ranked){each->merit, pdx_random(&state), i}),
                      error))
            return false;
    }
    pdx_sort(selection->ranking.items, selection->ranking.count, sizeof(mem_ranked), best_first);
    return true;
}

/* Whether they share half of the shorter. */
static bool compete(mem_range one, mem_range other) {
    const size_t begin = pdx_max(one.begin, other.begin);
    const size_t end = pdx_max(begin, pdx_min(one.end, other.end));
    return 2 * (end - begin) >= pdx_min(one.end - one.begin, other.end - other.begin);
}

/* The best primary with which the candidate competes for a part of the read, or NULL. */
static mem_candidate *primary_over(const mem_read *read, const mem_candidate *candidate) {
    mem_candidate *best = NULL;
    for (size_t y = candidate->range.begin - candidate->range.begin % read->block_length;
         y < candidate->range.end; y += read->block_length) {
        mem_block_cursor cursor = mem_candidates_near(read, y);
        for (mem_candidate *each; (each = mem_next_candidate(&cursor));)
            if (each->is_primary && compete(each->range, candidate->range) &&
                (!best || each->merit > best->merit))
                best = each;
    }
    return best;
}

/* Whether a rival that is so far behind can change the quality. */
static bool bears_on_quality(const mem_read *read, const mem_candidate *primary, int64_t lead) {
    if (primary->rivals > 0)
        return lead == primary->lead && primary->close_rivals < COUNTED_RIVALS && lead > 0;
    return lead < mem_telling_lead(&read->settings->scores,
                                   primary->range.end - primary->range.begin,
                                   mem_edits_of(&primary->operations));
}

static bool is_wanted_as_row(const mem_read *read, const mem_candidate *primary,
                             const mem_candidate *candidate) {
    return primary->rivals < read->settings->secondary && candidate->score >= read->min_score &&
           2 * candidate->score >= primary->score;
}

/* Two walks that are equally good may share no node, and so be two candidates. */
static void prefer_haplotype(const mem_read *read, mem_candidate *primary, mem_candidate *other) {
    const mem_haplotypes *haplotypes = &read->xdrop.index->haplotypes;
    if (other->merit < primary->merit || !mem_range_equals(other->range, primary->range) ||
        haplotypes->steps == 0 || mem_is_on_haplotype(haplotypes, &primary->operations) ||
        !mem_is_on_haplotype(haplotypes, &other->operations))
        return;
    const mem_operations old = primary->operations;
    primary->operations = other->operations;
    other->operations = old;
}

static bool take_rival(mem_selection *selection, mem_read *read, mem_candidate *primary,
                       uint32_t number, int64_t *work_left, pdx_error *error) {
    mem_candidate *candidate = &read->candidates.items[number];
    const int64_t lead = primary->merit - candidate->merit;
    const bool is_row = is_wanted_as_row(read, primary, candidate);
    if (!is_row && !bears_on_quality(read, primary, lead))
        return true;
    for (mem_candidate *other = primary;; other = &read->candidates.items[other->last_rival]) {
        const pdx_event event = mem_share_locus(&read->xdrop.index->graph, other, candidate,
                                                selection->nearby, work_left, error);
        if (event == PDX_FOUND)
            prefer_haplotype(read, other, candidate);
        if (event != PDX_DONE)
            return event == PDX_FOUND;
        if (other->last_rival == PDX_NONE)
            break;
    }
    primary->lead = primary->rivals++ == 0 ? lead : primary->lead;
    primary->close_rivals += lead == primary->lead && primary->close_rivals < COUNTED_RIVALS;
    candidate->last_rival = primary->last_rival;
    primary->last_rival = number;
    return !is_row || pdx_push(&selection->rows, number, error);
}

pdx_event mem_selection_run(mem_selection *selection, mem_read *read, int64_t *work_left,
                            pdx_error *error) {
    for (; selection->next < selection->ranking.count; selection->next++, --*work_left) {
        if (*work_left <= 0)
            return PDX_PAUSED;
        const uint32_t number = selection->ranking.items[selection->next].candidate;
        mem_candidate *candidate = &read->candidates.items[number];
        mem_candidate *primary = primary_over(read, candidate);
        candidate->is_primary = !primary && candidate->score >= read->min_score;
        if ((primary && !take_rival(selection, read, primary, number, work_left, error)) ||
            (candidate->is_primary && !pdx_push(&selection->rows, number, error)))
            return PDX_FAILED;
    }
    return PDX_DONE;
}

size_t mem_selection_bytes(const mem_selection *selection) {
    return pdx_vector_bytes(&selection->ranking) + pdx_vector_bytes(&selection->rows) +
           mem_nearby_bytes(&selection->nearby[0]) + mem_nearby_bytes(&selection->nearby[1]);
}

void mem_selection_free(mem_selection *selection) {
    pdx_free(selection->ranking.items);
    pdx_free(selection->rows.items);
    mem_nearby_free(&selection->nearby[0]);
    mem_nearby_free(&selection->nearby[1]);
}

#include "index/mem/search/smem_intervals.h"

void mem_intervals_begin(mem_intervals *all, mem_range stretch) {
    all->stretch = stretch;
    all->cursor = all->settled_end = stretch.begin;
    all->known.count = all->cores.count = all->crowded.count = all->copies.count = 0;
    all->capped = (mem_range){0, 0};
    all->passed = all->tidy_count = 0;
}

/* It takes the place of those that it holds. */
static bool add_known(mem_intervals *all, mem_context *context, mem_range match) {
    enum { MOVED_A_UNIT = 64 };
    size_t count = all->known.count;
    if (!pdx_reserve(&all->known, count + 1, context->error))
        return false;
    mem_range *known = all->known.items;
    size_t first = match.begin > 0 ? mem_ranges_up_to(known, count, match.begin - 1) : 0;
    size_t end = first;
    while (end < count && known[end].end <= match.end)
        end++;
    if (end != first + 1 && end < count) {
        memmove(known + first + 1, known + end, (count - end) * sizeof *known);
        context->work_left -= (int64_t)((count - end) / MOVED_A_UNIT);
    }
    known[first] = match;
    all->known.count = first + 1 + (count - end);
    return true;
}

static bool push_copy(mem_starts *heap, mem_start start, pdx_error *error) {
    if (!pdx_reserve(heap, heap->count + 1, error))
        return false;
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].x > start.x; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = start;
    return true;
}

static mem_start pop_copy(mem_starts *heap) {
    mem_start *items = heap->items;
    const mem_start least = items[0];
    const mem_start moved = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && items[child + 1].x < items[child].x;
        if (items[child].x >= moved.x)
            break;
        items[at] = items[child];
    }
    items[at] = moved;
    return least;
}

static bool is_copy_of(const mem_start *start, mem_range match) {
    return start->x == match.begin && start->end == match.end;
}

static bool is_crowded(const mem_intervals *all, mem_range match) {
    for (size_t i = 0; i < all->crowded.count; i++)
        if (mem_range_equals(all->crowded.items[i], match))
            return true;
    return false;
}

static bool has_enough_copies(const mem_intervals *all, mem_range match) {
    return mem_range_equals(match, all->capped) || is_crowded(all, match);
}

/* Keeps each copy that is still needed, once. They are then sorted, which is a heap too. */
static void tidy_copies(mem_intervals *all) {
    size_t kept = 0;
    for (size_t i = 0; i < all->copies.count; i++) {
        mem_start each = all->copies.items[i];
        const mem_range match = {each.x, each.end};
        if (mem_intervals_want(all, match) && !is_crowded(all, match))
            all->copies.items[kept++] = each;
    }
    all->copies.count = kept;
    mem_starts_sort(&all->copies, 0);
    all->tidy_count = all->copies.count;
}

static size_t count_copies(const mem_intervals *all, mem_range match) {
    size_t count = 0;
    for (size_t i = 0; i < all->copies.count; i++)
        count += is_copy_of(&all->copies.items[i], match);
    return count;
}

/* The matches with more than `most` copies become crowded. */
static bool shed_copies(mem_intervals *all, size_t most, pdx_error *error) {
    tidy_copies(all);
    const mem_start *copies = all->copies.items;
    for (size_t first = 0, end = 0; first < all->copies.count; first = end) {
        while (end < all->copies.count && copies[end].x == copies[first].x)
            end++;
        const mem_range match = {copies[first].x, copies[first].end};
        if (end - first > most && !pdx_push(&all->crowded, match, error))
            return false;
    }
    tidy_copies(all);
    return true;
}

bool mem_intervals_add(mem_intervals *all, mem_context *context, mem_range match,
                       const mem_place *ends, size_t count) {
    bool ok = add_known(all, context, match);
    for (size_t i = 0; ok && i < count; i++)
        ok = push_copy(&all->copies,
                       (mem_start){all->query, match.begin, match.end, mem_flip(ends[i])},
                       context->error);
    return ok && (all->copies.count <= pdx_max(context->most_starts, 2 * all->tidy_count) ||
                  shed_copies(all, context->most_starts / 2, context->error));
}

void mem_intervals_cap(mem_intervals *all, mem_range match, uint64_t max_hits) {
    tidy_copies(all);
    if (count_copies(all, match) > max_hits)
        all->capped = match;
}

bool mem_intervals_answer(const mem_intervals *all, const mem_question *question) {
    if (question->is_match)
        return has_enough_copies(all, question->range);
    size_t before = mem_ranges_up_to(all->known.items, all->known.count, question->range.begin);
    return before > 0 && all->known.items[before - 1].end >= question->range.end;
}

/* Later matches end further right, so no range that ends with the SMEM or before is of further use.
 */
static bool settle_crowded(mem_intervals *all, mem_range smem, size_t first, pdx_error *error) {
    bool is_one = is_crowded(all, smem);
    size_t kept = 0;
    for (size_t i = 0; i < all->crowded.count; i++)
        if (all->crowded.items[i].end > smem.end)
            all->crowded.items[kept++] = all->crowded.items[i];
    all->crowded.count = kept;
    all->smems.count = is_one ? first : all->smems.count;
    return !is_one ||
           pdx_push(&all->smems, mem_crowded_start(all->query, smem.begin, smem.end), error);
}

static bool settle_first(mem_intervals *all, pdx_error *error) {
    const mem_range smem = all->known.items[all->passed++];
    size_t first = all->smems.count;
    while (all->copies.count > 0 && all->copies.items[0].x <= smem.begin) {
        mem_start each = pop_copy(&all->copies);
        if (is_copy_of(&each, smem) && !pdx_push(&all->smems, each, error))
            return false;
    }
    mem_starts_sort(&all->smems, first);
    all->settled_end = smem.end;
    if (2 * all->passed >= all->known.count) {
        all->known.count -= all->passed;
        for (size_t i = 0; i < all->known.count; i++)
            all->known.items[i] = all->known.items[all->passed + i];
        all->passed = 0;
    }
    return all->crowded.count == 0 || settle_crowded(all, smem, first, error);
}

/* One more than the last start of a core in the range, or 0. Cores behind the cursor are dropped.
 */
static uint32_t past_last_core(mem_intervals *all, mem_range range) {
    uint32_t past = 0;
    size_t kept = 0;
    for (size_t i = 0; i < all->cores.count; i++) {
        mem_range core = all->cores.items[i];
        all->cores.items[kept] = core;
        kept += core.begin >= all->cursor;
        if (mem_range_holds(range, core) && core.begin >= past)
            past = core.begin + 1;
    }
    all->cores.count = kept;
    return past;
}

/*
 * Returns where the cursor can move to. If that is where it is, the question is for a piece. `held`
 * is how far known matches reach from the cursor, and `next` where the next one starts.
 */
static uint32_t pass_pieces(mem_intervals *all, size_t min_length, uint32_t held, uint32_t next,
                            mem_question *question) {
    size_t end = pdx_max(all->cursor + min_length, held + 1);
    if (end > all->stretch.end)
        return all->stretch.end;
    uint32_t past = past_last_core(all, (mem_range){all->cursor, (uint32_t)end});
    if (past > 0)
        return (uint32_t)pdx_min(past, next);
    *question =
        (mem_question){.range = {(uint32_t)pdx_min(end - min_length, next - 1), (uint32_t)end},
                       .gap = {held > all->cursor ? held + 1 : all->cursor,
                               next < all->stretch.end ? next - 1 : next}};
    return all->cursor;
}

/* Copies are asked for last, since a match that turns out to be no SMEM may have very many. */
pdx_event mem_intervals_ask(mem_intervals *all, const mem_context *context,
                            mem_question *question) {
    while (all->cursor < all->stretch.end) {
        size_t count = all->known.count - all->passed;
        const mem_range *known = count > 0 ? &all->known.items[all->passed] : NULL;
        bool is_at_match = count > 0 && known[0].begin == all->cursor;
        uint32_t passed = pass_pieces(
            all, context->options.min_length, is_at_match ? known[0].end : all->settled_end,
            count > is_at_match ? known[is_at_match].begin : all->stretch.end, question);
        if (passed == all->cursor)
            return PDX_FOUND;
        if (is_at_match && past_last_core(all, known[0]) == 0 &&
            !has_enough_copies(all, known[0])) {
            *question = (mem_question){.range = known[0], .is_match = true};
            return PDX_FOUND;
        }
        if (is_at_match && !settle_first(all, context->error))
            return PDX_FAILED;
        all->cursor = passed;
    }
    return PDX_DONE;
}

size_t mem_intervals_bytes(const mem_intervals *all) {
    return (all->known.capacity + all->cores.capacity + all->crowded.capacity) * sizeof(mem_range) +
           (all->copies.capacity + all->smems.capacity) * sizeof(mem_start);
}

void mem_intervals_free(mem_intervals *all) {
    pdx_free(all->known.items);
    pdx_free(all->cores.items);
    pdx_free(all->crowded.items);
    pdx_free(all->copies.items);
    pdx_free(all->smems.items);
}

#include "index/mem/align/haplotype_ties.h"

#include "index/mem/align/stretch.h"

enum {
    /* The letters that are aligned again: before the spot, and after the node that follows it. */
    BEFORE = 256,
    AFTER = 32,
    MOST_AFTER = 1024,
};

static bool is_empty(mem_range range) {
    return range.begin >= range.end;
}

static mem_visits all_visits(const mem_haplotypes *haplotypes, uint32_t step) {
    return (mem_visits){step, mem_haplotypes_visits(haplotypes, step)};
}

static mem_visits follow(const mem_haplotypes *haplotypes, mem_visits visits, uint32_t step) {
    return (mem_visits){step, is_empty(visits.range)
                                  ? visits.range
                                  : mem_haplotypes_follow(haplotypes, visits, step)};
}

/* Those that take the walk from one operation to the end. */
static mem_visits visits_from(const mem_haplotypes *haplotypes, const mem_operations *all,
                              size_t first) {
    mem_visits visits = all_visits(haplotypes, all->items[first].place.step);
    for (size_t i = first + 1; i < all->count && !is_empty(visits.range); i++)
        if (mem_enters_node(all, i))
            visits = follow(haplotypes, visits, all->items[i].place.step);
    return visits;
}

bool mem_is_on_haplotype(const mem_haplotypes *haplotypes, const mem_operations *operations) {
    return !is_empty(visits_from(haplotypes, operations, 0).range);
}

static void begin_pass(mem_haplotype_ties *ties, bool strand) {
    ties->strand = strand;
    ties->is_searching = ties->has_break = false;
    ties->next = ties->mended.count = 0;
    ties->settled = ties->earliest = ties->operations->items[0].y;
}

void mem_haplotype_ties_begin(mem_haplotype_ties *ties, mem_operations *operations) {
    ties->operations = operations;
    begin_pass(ties, false);
}

/* The search takes in the whole node that no haplotype led to, and the end if that is near. */
static size_t last_letter_of_search(const mem_haplotype_ties *ties) {
    const mem_operations *all = ties->operations;
    const size_t spot = all->items[ties->next].y;
    size_t i = ties->next + 1;
    while (i < all->count && all->items[i].y < spot + MOST_AFTER && !mem_enters_node(all, i))
        i++;
    const size_t end = mem_aligned_range(all).end;
    const size_t wanted = pdx_min(mem_operation_end(&all->items[i - 1]), spot + MOST_AFTER) + AFTER;
    return mem_aligned_letter_near(all, spot + BEFORE >= end ? end : wanted).y;
}

/* There may be nothing to search. */
static bool begin_search(mem_haplotype_ties *ties, mem_read *read, pdx_error *error) {
    const mem_operations *all = ties->operations;
    const size_t spot = all->items[ties->next].y;
    const mem_aligned_letter start =
        mem_aligned_letter_near(all, pdx_max(ties->earliest, spot - pdx_min(spot, BEFORE)));
    ties->last = (uint32_t)last_letter_of_search(ties);
    ties->is_searching = ties->earliest < spot && start.y >= ties->settled && spot <= ties->last;
    if (!ties->is_searching)
        return true;
    const mem_stretch stretch = {ties->strand,
                                 start,
                                 ties->last,
                                 mem_score_after(all, &read->settings->scores, start.y, ties->last),
                                 read->settings->narrow_drop,
                                 .keeps_to_haplotypes = true};
    return mem_stretch_begin(read, &stretch, error);
}

/* Copies what has not changed, through that position. */
static bool settle(mem_haplotype_ties *ties, size_t last, pdx_error *error) {
    mem_operation first = ties->operations->items[0];
    first.length = 1;
    return (ties->mended.count > 0 || pdx_push(&ties->mended, first, error)) &&
           mem_operations_add_after(&ties->mended, ties->operations, ties->settled, last, error);
}

static bool take_search(mem_haplotype_ties *ties, mem_read *read, pdx_error *error) {
    const size_t start = read->xdrop.task.start.y;
    if (!settle(ties, start, error) ||
        !mem_operations_add_reversed(&ties->mended, &read->traced, error))
        return false;
    ties->visits = visits_from(&read->xdrop.index->haplotypes, &ties->mended,
                               mem_operation_at(&ties->mended, start));
    ties->settled = ties->earliest = ties->last;
    ties->next = mem_operation_at(ties->operations, ties->last) + 1;
    return true;
}

/* The walk stays, and the haplotypes are followed afresh from here. */
static void accept_break(mem_haplotype_ties *ties, const mem_haplotypes *haplotypes) {
    const mem_operation *operation = &ties->operations->items[ties->next++];
    ties->visits = all_visits(haplotypes, operation->place.step);
    ties->earliest = (uint32_t)pdx_max(ties->earliest, operation->y);
    ties->has_break = true;
}

static pdx_event search(mem_haplotype_ties *ties, mem_read *read, int64_t *work_left,
                        pdx_error *error) {
    const mem_place end = mem_aligned_letter_near(ties->operations, ties->last).place;
    const bool is_last = ties->last + 1 == mem_aligned_range(ties->operations).end;
    const pdx_event event = mem_stretch_run(read, is_last ? NULL : &end, work_left, error);
    if (event == PDX_PAUSED || event == PDX_FAILED)
        return event;
    ties->is_searching = false;
    if (event == PDX_FOUND)
        return take_search(ties, read, error) ? PDX_DONE : PDX_FAILED;
    accept_break(ties, &read->xdrop.index->haplotypes);
    return PDX_DONE;
}

static bool take_operation(mem_haplotype_ties *ties, mem_read *read, pdx_error *error) {
    const mem_haplotypes *haplotypes = &read->xdrop.index->haplotypes;
    const uint32_t step = ties->operations->items[ties->next].place.step;
    const bool enters = mem_enters_node(ties->operations, ties->next);
    if (enters)
        ties->visits =
            ties->next == 0 ? all_visits(haplotypes, step) : follow(haplotypes, ties->visits, step);
    if (!enters || !is_empty(ties->visits.range)) {
        ties->next++;
        return true;
    }
    if (!begin_search(ties, read, error))
        return false;
    if (!ties->is_searching)
        accept_break(ties, haplotypes);
    return true;
}

static bool end_pass(mem_haplotype_ties *ties, pdx_error *error) {
    if (ties->mended.count == 0)
        return true;
    if (!settle(ties, mem_aligned_range(ties->operations).end - 1, error))
        return false;
    const mem_operations old = *ties->operations;
    *ties->operations = ties->mended;
    ties->mended = old;
    return true;
}

pdx_event mem_haplotype_ties_run(mem_haplotype_ties *ties, mem_read *read, int64_t *work_left,
                                 pdx_error *error) {
    for (; *work_left > 0; --*work_left) {
        if (ties->is_searching) {
            const pdx_event event = search(ties, read, work_left, error);
            if (event != PDX_DONE)
                return event;
        } else if (ties->next < ties->operations->count) {
            if (!take_operation(ties, read, error))
                return PDX_FAILED;
        } else {
            if (!end_pass(ties, error))
                return PDX_FAILED;
            if (ties->strand || ties->has_break)
                mem_operations_flip(ties->operations, read->letters.size);
            if (ties->strand || !ties->has_break)
                return PDX_DONE;
            begin_pass(ties, true);
        }
    }
    return PDX_PAUSED;
}

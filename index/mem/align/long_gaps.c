#include "index/mem/align/long_gaps.h"

#include "index/mem/align/stretch.h"

enum {
    MOST_STEPS = 4096,
    JOINED_RANKS = 4, /* of the candidates for one part of the read */
    /* If both the read and the walk skip more letters than this, those are aligned. */
    MOST_REPLACED = 64,
    MARGIN = 64, /* of each candidate, that is aligned again with them */
};

typedef struct gap {
    mem_candidate *next;
    mem_aligned_letter landing; /* the first letter after the gap */
    int64_t gain;               /* at most, if it is a stretch */
    bool is_stretch;
} gap;

/* A cheaper gap would have been crossed by an extension. */
static bool can_pay_for_gap(const mem_read *read, const mem_candidate *candidate) {
    return candidate->operations.count > 0 && candidate->score > read->settings->wide_drop;
}

static bool may_follow(const mem_read *read, const mem_candidate *first,
                       const mem_candidate *next) {
    return can_pay_for_gap(read, next) && next->range.begin > first->range.begin &&
           next->range.end > first->range.end;
}

/*
 * The first letter of a match that lies after the first candidate both in the read and on a walk.
 * `deleted` is the letters of that walk before it.
 */
static bool find_landing(const mem_read *read, const mem_nearby *nearby, size_t end,
                         const mem_operation *match, mem_aligned_letter *landing, size_t *deleted) {
    const mem_graph *graph = &read->xdrop.index->graph;
    const mem_nearby_step *step =
        match->code == '=' ? mem_nearby_find(nearby, match->place.step) : NULL;
    if (!step)
        return false;
    const size_t room = mem_room(graph, match->place);
    const size_t room_ahead = mem_room(graph, step->entry) - (step->previous == PDX_NONE);
    const size_t skipped = pdx_max(end - pdx_min(end, match->y), room - pdx_min(room, room_ahead));
    *landing = (mem_aligned_letter){match->y + (uint32_t)skipped, mem_move(match->place, skipped)};
    *deleted = (size_t)step->distance - (room - skipped);
    return skipped < match->length;
}

/* Its gain is 0 if there is none. */
static gap gap_to(const mem_read *read, const mem_nearby *nearby, const mem_candidate *first,
                  mem_candidate *next) {
    const mem_scores *scores = &read->settings->scores;
    const mem_operations *all = &next->operations;
    const size_t end = first->range.end;
    const size_t most = read->settings->max_gap;
    gap found = {.next = next};
    size_t deleted;
    for (size_t i = mem_operation_at(all, end); i < all->count && all->items[i].y <= end + most;
         i++) {
        if (!find_landing(read, nearby, end, &all->items[i], &found.landing, &deleted))
            continue;
        const size_t inserted = found.landing.y - end;
        const size_t longer = pdx_max(inserted, deleted);
        const size_t shorter = pdx_min(inserted, deleted);
        found.is_stretch = shorter > MOST_REPLACED;
        if (longer > most || (found.is_stretch && longer - shorter > MOST_REPLACED + shorter / 4))
            break;
        const int64_t cost = found.is_stretch
                                 ? read->settings->wide_drop
                                 : mem_gap_cost(scores, inserted) + mem_gap_cost(scores, deleted);
        const int64_t gain = scores->match +
                             mem_score_after(all, scores, found.landing.y, next->range.end - 1) -
                             cost;
        found.gain = first->score + gain > next->score ? gain : 0;
        break;
    }
    return found;
}

/* The letters of the shortest walk to the landing, last first. */
static bool trace_deletion(mem_read *read, const mem_nearby *nearby, mem_aligned_letter landing,
                           pdx_error *error) {
    const mem_graph *graph = &read->xdrop.index->graph;
    size_t kept = mem_room(graph, landing.place);
    read->traced.count = 0;
    for (const mem_nearby_step *step = mem_nearby_find(nearby, landing.place.step);; kept = 0) {
        const bool is_origin = step->previous == PDX_NONE;
        const mem_operation deletion = {landing.y,
                                        (uint32_t)(mem_room(graph, step->entry) - is_origin - kept),
                                        mem_move(step->entry, is_origin), 'D'};
        if (deletion.length > 0 && !pdx_push(&read->traced, deletion, error))
            return false;
        if (is_origin)
            return true;
        step = &nearby->steps.items[step->previous];
    }
}

/* `first` now reaches through that position. */
static pdx_event append_rest(mem_read *read, mem_candidate *first, mem_candidate *next, size_t y,
                             pdx_error *error) {
    bool ok = mem_operations_add_after(&first->operations, &next->operations, y,
                                       next->range.end - 1, error);
    next->operations.count = 0;
    return ok && mem_read_file_candidate(read, first, error) ? PDX_FOUND : PDX_FAILED;
}

static pdx_event join_by_gap(mem_read *read, const mem_nearby *nearby, mem_candidate *first,
                             gap across, pdx_error *error) {
    mem_operations *all = &first->operations;
    const mem_aligned_letter landing = across.landing;
    const mem_operation insertion = {first->range.end, landing.y - first->range.end, landing.place,
                                     'I'};
    bool ok = (insertion.length == 0 || mem_operations_add(all, insertion, error)) &&
              trace_deletion(read, nearby, landing, error) &&
              mem_operations_add_reversed(all, &read->traced, error) &&
              mem_operations_add(all, (mem_operation){landing.y, 1, landing.place, '='}, error);
    return ok ? append_rest(read, first, across.next, landing.y, error) : PDX_FAILED;
}

/* The letter in the middle of the longest match soon after a position, which any good walk shares.
 */
static mem_aligned_letter firm_letter_after(const mem_operations *all, size_t y) {
    const mem_operation *longest = &all->items[mem_operation_at(all, y)];
    for (const mem_operation *each = longest;
         each < all->items + all->count && each->y < y + 4 * (size_t)MARGIN; each++)
        longest = each->code == '=' && each->length > longest->length ? each : longest;
    return mem_aligned_letter_near(all, pdx_max(y, longest->y + longest->length / 2));
}

static bool begin_stretch(mem_joining *joining, mem_read *read, const mem_candidate *first,
                          gap across, pdx_error *error) {
    const mem_scores *scores = &read->settings->scores;
    const mem_candidate *next = across.next;
    const mem_aligned_letter start = mem_aligned_letter_near(
        &first->operations, first->range.end - pdx_min(first->range.end, MARGIN));
    *joining = (mem_joining){across.next, firm_letter_after(&next->operations, across.landing.y)};
    const int64_t kept =
        first->score - mem_score_after(&first->operations, scores, start.y, first->range.end - 1) +
        mem_score_after(&next->operations, scores, joining->last.y, next->range.end - 1);
    const mem_stretch stretch = {false,
                                 start,
                                 joining->last.y,
                                 mem_greater(first->score, next->score) + 1 - kept,
                                 read->settings->wide_drop / 2,
                                 .forgives = true};
    return mem_stretch_begin(read, &stretch, error);
}

static pdx_event join_by_stretch(mem_joining *joining, mem_read *read, mem_candidate *first,
                                 int64_t *work_left, pdx_error *error) {
    mem_candidate *next = joining->next;
    const pdx_event event = mem_stretch_run(read, &joining->last.place, work_left, error);
    if (event == PDX_PAUSED)
        return event;
    joining->next = NULL;
    if (event != PDX_FOUND)
        return event;
    mem_operations_keep_through(&first->operations, read->xdrop.task.start.y);
    return mem_operations_add_reversed(&first->operations, &read->traced, error)
               ? append_rest(read, first, next, joining->last.y, error)
               : PDX_FAILED;
}

/* `best` starts as zeros. */
static bool find_best_gap(const mem_read *read, const mem_candidate *candidate, mem_nearby *nearby,
                          gap *best, int64_t *work_left, pdx_error *error) {
    const size_t end = candidate->range.end;
    const size_t longest = pdx_min(read->settings->max_gap, 2 * (size_t)candidate->score);
    const mem_place last = mem_aligned_letter_near(&candidate->operations, end).place;
    bool has_searched = false;
    for (size_t y = end; y < pdx_min(end + longest + read->block_length, read->letters.size);
         y += read->block_length) {
        mem_block_cursor cursor = mem_candidates_near(read, y);
        for (mem_candidate *next; (next = mem_next_candidate(&cursor)); --*work_left) {
            const bool is_new = y == end || next->range.begin >= y - y % read->block_length;
            if (!is_new || !may_follow(read, candidate, next))
                continue;
            if (!has_searched &&
                !mem_nearby_search(nearby, &read->xdrop.index->graph, last,
                                   (mem_nearby_limits){longest, 0, MOST_STEPS}, error))
                return false;
            *work_left -=
                (int64_t)((has_searched ? 0 : nearby->steps.count) + next->operations.count / 8);
            has_searched = true;
            const gap each = gap_to(read, nearby, candidate, next);
            *best = each.gain > best->gain ? each : *best;
        }
    }
    return true;
}

pdx_event mem_join_next_candidate(mem_joining *joining, mem_read *read, mem_candidate *candidate,
                                  mem_nearby *nearby, int64_t *work_left, pdx_error *error) {
    gap best = {0};
    if (joining->next)
        return join_by_stretch(joining, read, candidate, work_left, error);
    if (can_pay_for_gap(read, candidate) && mem_rank_of(read, candidate) < JOINED_RANKS &&
        !find_best_gap(read, candidate, nearby, &best, work_left, error))
        return PDX_FAILED;
    if (!best.next || (best.is_stretch && read->xdrop.work >= read->most_work))
        return PDX_DONE;
    if (!best.is_stretch)
        return join_by_gap(read, nearby, candidate, best, error);
    return begin_stretch(joining, read, candidate, best, error)
               ? join_by_stretch(joining, read, candidate, work_left, error)
               : PDX_FAILED;
}

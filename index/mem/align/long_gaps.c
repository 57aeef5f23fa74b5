#include "index/mem/align/long_gaps.h"

enum {
    MOST_STEPS = 4096,
    /* If both the read and the walk skip more letters than this, the read spans a break. */
    MOST_REPLACED = 64,
};

typedef struct gap {
    mem_candidate *next;
    mem_aligned_letter landing; /* the first letter after the gap */
    int64_t gain;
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
        if (pdx_min(inserted, deleted) > MOST_REPLACED || pdx_max(inserted, deleted) > most)
            break;
        const int64_t gain = scores->match +
                             mem_score_after(all, scores, found.landing.y, next->range.end - 1) -
                             mem_gap_cost(scores, inserted) - mem_gap_cost(scores, deleted);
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

static bool join(mem_read *read, const mem_nearby *nearby, mem_candidate *first, gap across,
                 pdx_error *error) {
    mem_operations *all = &first->operations;
    const mem_aligned_letter landing = across.landing;
    const mem_operation insertion = {first->range.end, landing.y - first->range.end, landing.place,
                                     'I'};
    bool ok = (insertion.length == 0 || mem_operations_add(all, insertion, error)) &&
              trace_deletion(read, nearby, landing, error) &&
              mem_operations_add_reversed(all, &read->traced, error) &&
              mem_operations_add(all, (mem_operation){landing.y, 1, landing.place, '='}, error) &&
              mem_operations_add_after(all, &across.next->operations, landing.y,
                                       across.next->range.end - 1, error);
    across.next->operations.count = 0;
    return ok && mem_read_file_candidate(read, first, error);
}

pdx_event mem_join_next_candidate(mem_read *read, mem_candidate *candidate, mem_nearby *nearby,
                                  int64_t *work_left, pdx_error *error) {
    if (!can_pay_for_gap(read, candidate))
        return PDX_DONE;
    const size_t end = candidate->range.end;
    const size_t longest = pdx_min(read->settings->max_gap,
                                   (size_t)(candidate->score / read->settings->scores.gap_extend));
    const mem_place last = mem_aligned_letter_near(&candidate->operations, end).place;
    bool has_searched = false;
    gap best = {0};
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
                return PDX_FAILED;
            *work_left -=
                (int64_t)((has_searched ? 0 : nearby->steps.count) + next->operations.count / 8);
            has_searched = true;
            const gap each = gap_to(read, nearby, candidate, next);
            best = each.gain > best.gain ? each : best;
        }
    }
    if (!best.next)
        return PDX_DONE;
    return join(read, nearby, candidate, best, error) ? PDX_FOUND : PDX_FAILED;
}

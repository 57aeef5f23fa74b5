/*
 * Reports the vertices that are in one set of each graph. It runs through the smallest set and
 * tests the others, unless the range tree of the first two graphs costs less. Sides without sets
 * are walked in step, and a walk that labels can stand in for ends once another set is known to be
 * smaller.
 */
#include <assert.h>

#include "index/base/sort.h"
#include "index/join/search_state.h"

void pdx_join_seek(pdx_join_search *search, const pdx_join_query *query) {
    search->query = *query;
    search->stage = JOIN_BEGIN;
    search->reaching = NULL;
}

uint64_t pdx_join_bookmark(const pdx_join_search *search) {
    return (uint64_t)search->bookmark.place << 32 | search->bookmark.offset;
}

static uint32_t target_of(const pdx_join_search *search, const join_operand *operand) {
    return search->query.targets[operand->number];
}

static bool has_one_target(const pdx_join_search *search) {
    for (size_t i = 1; i < search->count; i++)
        if (target_of(search, &search->operands[i]) != target_of(search, search->operands))
            return false;
    return true;
}

/* Most vertices of real graphs are leaves in one of them. */
static bool is_only_the_target(const pdx_join_search *search) {
    for (const join_operand *operand = search->operands; operand < search->operands + search->count;
         operand++) {
        const join_set *sets = operand->graph->sides[search->query.direction].sets;
        if (sets && sets[target_of(search, operand)].size == 1)
            return has_one_target(search);
    }
    return false;
}

static bool look_up(pdx_join_search *search, pdx_error *error) {
    if (!search->found && !(search->found = pdx_allocate(JOIN_RUN, sizeof *search->found, error)))
        return false;
    search->outer = NULL;
    search->stage = JOIN_WALK;
    for (join_operand *operand = search->operands; operand < search->operands + search->count;
         operand++) {
        uint32_t target = target_of(search, operand);
        operand->side = &operand->graph->sides[search->query.direction];
        operand->is_known = !join_is_searched(operand->side);
        operand->last = (join_range){0, 0};
        if (!operand->is_known) {
            if (!join_walk_begin(operand, operand->side, target, error))
                return false;
            continue;
        }
        if (!join_look_up_set(operand, target, error))
            return false;
        search->work += operand->walk.ranges.count;
        if (!search->outer || operand->size < search->outer->size)
            search->outer = operand;
    }
    return true;
}

/* The walk that is furthest behind, of those that must go on. */
static join_operand *next_walk(pdx_join_search *search) {
    join_operand *next = NULL;
    for (join_operand *operand = search->operands; operand < search->operands + search->count;
         operand++) {
        bool goes_on = !operand->is_known && (!operand->graph->labels || !search->outer ||
                                              operand->walk.size < search->outer->size);
        if (goes_on && (!next || operand->walk.size < next->walk.size))
            next = operand;
    }
    return next;
}

static pdx_event walk_all(pdx_join_search *search, pdx_error *error) {
    for (join_operand *operand; (operand = next_walk(search)) != NULL;) {
        if (pdx_pauses(&search->work, 1))
            return PDX_PAUSED;
        if (!join_walk_step(operand, 0, &search->work, error))
            return PDX_FAILED;
        if (!join_walk_is_over(&operand->walk))
            continue;
        if (!join_walk_end(operand, error))
            return PDX_FAILED;
        if (!search->outer || operand->size < search->outer->size)
            search->outer = operand;
    }
    return PDX_DONE;
}

static void consider_pair(pdx_join_search *search) {
    enum { TESTS_A_RECTANGLE = 64 };
    const join_pair *pair = &search->index->pairs[search->query.direction];
    if (!pair->rows || search->count < 2 || search->operands[1].number != 1)
        return;
    join_operand *outer = &search->operands[search->index->settings->outer];
    join_operand *inner = &search->operands[!search->index->settings->outer];
    join_ranges ranges = outer->ranges;
    uint32_t target = target_of(search, outer);
    const uint32_t *starts = pair->useful_starts;
    if (starts && target == target_of(search, inner) && starts[target] < starts[target + 1])
        ranges =
            (join_ranges){pair->useful.items + starts[target], starts[target + 1] - starts[target]};
    if (outer == search->outer ||
        ranges.count * inner->ranges.count < search->outer->size / TESTS_A_RECTANGLE) {
        search->outer = outer;
        search->inner = inner;
        search->ranges = ranges;
    }
}

/* Where there are any, the cursor counts points and not outer places. */
static const uint32_t *point_starts_of(const pdx_join_search *search) {
    return search->inner ? search->index->pairs[search->query.direction].point_starts : NULL;
}

static void plan(pdx_join_search *search) {
    assert(search->outer); /* there is a graph, and walks go on until a set is known */
    search->stage = JOIN_REPORT;
    search->inner = NULL;
    search->ranges = search->outer->ranges;
    consider_pair(search);
    search->cursor =
        (join_cursor){(uint32_t)(search->query.bookmark >> 32), (uint32_t)search->query.bookmark};
    if (search->query.bookmark > 0 && !point_starts_of(search)) {
        size_t passed = join_range_after(search->ranges, 0, search->cursor.place);
        search->ranges =
            (join_ranges){search->ranges.items + passed, search->ranges.count - passed};
    }
}

/* Neighbours in one order are often neighbours in the other. */
static inline bool holds_place(join_operand *operand, uint32_t place) {
    if (place - operand->last.begin < operand->last.end - operand->last.begin)
        return operand->last_held;
    join_ranges ranges = operand->ranges;
    size_t at = join_range_after(ranges, 0, place);
    operand->last_held = at < ranges.count && ranges.items[at].begin <= place;
    operand->last = operand->last_held
                        ? ranges.items[at]
                        : (join_range){at > 0 ? ranges.items[at - 1].end : 0,
                                       at < ranges.count ? ranges.items[at].begin : UINT32_MAX};
    return operand->last_held;
}

static bool holds_vertex(const pdx_join_search *search, join_operand *operand, uint32_t vertex) {
    if (operand->side->place_starts)
        return join_ranges_hold_any(operand->ranges, join_places_of(operand->side, vertex));
    if (operand->is_known)
        return holds_place(operand, operand->side->places[vertex]);
    uint32_t member = operand->graph->components[vertex];
    uint32_t target = operand->graph->components[target_of(search, operand)];
    return search->query.direction == PDX_JOIN_PREDECESSORS
               ? join_labels_reach(operand->graph, member, target)
               : join_labels_reach(operand->graph, target, member);
}

/* Keeps those found that the other graphs hold too. */
static size_t filter(pdx_join_search *search, size_t count) {
    for (join_operand *operand = search->operands; operand < search->operands + search->count;
         operand++) {
        if (operand == search->outer || operand == search->inner)
            continue;
        size_t kept = 0;
        search->work += count;
        for (size_t i = 0; i < count; i++) {
            search->found[kept] = search->found[i];
            kept += holds_vertex(search, operand, search->found[i]);
        }
        count = kept;
    }
    return count;
}

/* A planar set may hold a vertex in several ranges. It is reported from the first. */
static bool is_first_in_outer(const pdx_join_search *search, uint32_t vertex) {
    const join_operand *outer = search->outer;
    join_ranges earlier = {outer->ranges.items, outer->ranges.count - search->ranges.count};
    return !join_ranges_hold_any(earlier, join_places_of(outer->side, vertex));
}

static bool is_first_in_inner(const join_operand *inner, uint32_t place) {
    pdx_run earlier = join_places_of(inner->side, inner->side->order[place]);
    earlier.count = pdx_lower_bound(earlier.items, 0, earlier.count, place);
    return !join_ranges_hold_any(inner->ranges, earlier);
}

static size_t drop_repeats(pdx_join_search *search, uint32_t *vertices, size_t count) {
    size_t kept = 0;
    search->work += 4 * count;
    for (size_t i = 0; i < count; i++) {
        vertices[kept] = vertices[i];
        kept += is_first_in_outer(search, vertices[i]);
    }
    return kept;
}

/* Each takes vertices up to `end`, `most` at most, into `out` unless that is NULL. */
static size_t take_outer(pdx_join_search *search, uint32_t end, size_t most, uint32_t *out) {
    size_t count = pdx_min(most, end - search->cursor.place);
    const uint32_t *order = search->outer->side->order + search->cursor.place;
    for (size_t i = 0; out && i < count; i++)
        out[i] = order[i];
    search->cursor.place += (uint32_t)count;
    return count;
}

static size_t take_pair(pdx_join_search *search, uint32_t end, size_t most, uint32_t *out) {
    join_operand *inner = search->inner;
    bool are_held;
    pdx_run run = join_pair_step(&search->index->pairs[search->query.direction], inner->ranges, end,
                                 most, &search->cursor, &are_held);
    if (are_held && !out)
        return run.count;
    size_t count = 0;
    search->work += inner->side->place_starts ? run.count : run.count / 8;
    for (size_t i = 0; i < run.count; i++) {
        if (out)
            out[count] = inner->side->order[run.items[i]];
        count += (are_held || holds_place(inner, run.items[i])) &&
                 (!inner->side->place_starts || is_first_in_inner(inner, run.items[i]));
    }
    return count;
}

/* From the first of the ranges that are left. */
static size_t take(pdx_join_search *search, size_t most, uint32_t *out) {
    const uint32_t *starts = point_starts_of(search);
    join_range range = search->ranges.items[0];
    size_t count = 0;
    if (starts)
        range = (join_range){starts[range.begin], starts[range.end]};
    if (search->cursor.place < range.begin)
        search->cursor = (join_cursor){range.begin, 0};
    if (search->cursor.place < range.end)
        count = (search->inner ? take_pair : take_outer)(search, range.end, most, out);
    if (out && search->outer->side->place_starts)
        count = drop_repeats(search, out, count);
    if (search->cursor.place >= range.end)
        search->ranges = (join_ranges){search->ranges.items + 1, search->ranges.count - 1};
    return count;
}

static pdx_event report(pdx_join_search *search, pdx_run *vertices) {
    enum { STEP_WORK = 2 };
    bool counts = search->query.only_counts && search->count == (search->inner ? 2 : 1) &&
                  !search->outer->side->place_starts;
    size_t most = counts ? SIZE_MAX : JOIN_RUN;
    size_t count = 0;
    bool pauses = false;
    search->bookmark = search->cursor;
    while (search->ranges.count > 0 && count < most &&
           !(pauses = pdx_pauses(&search->work, STEP_WORK)))
        count += take(search, most - count, counts ? NULL : search->found + count);
    *vertices = (pdx_run){search->found, counts ? count : filter(search, count)};
    if (vertices->count == 0)
        return search->ranges.count > 0 ? PDX_PAUSED : PDX_DONE;
    /* The pause that was due comes with the next call. */
    search->work = pauses ? SIZE_MAX / 2 : search->work;
    return PDX_FOUND;
}

pdx_event pdx_join_next(pdx_join_search *search, pdx_run *vertices, pdx_error *error) {
    if (search->stage == JOIN_ENDED)
        return PDX_DONE;
    if (search->stage == JOIN_BEGIN && is_only_the_target(search)) {
        search->stage = JOIN_ENDED;
        search->bookmark = (join_cursor){0, 0};
        *vertices = (pdx_run){&search->query.targets[search->operands[0].number], 1};
        return PDX_FOUND;
    }
    if (search->stage == JOIN_BEGIN && !look_up(search, error))
        return PDX_FAILED;
    if (search->stage == JOIN_WALK) {
        pdx_event event = walk_all(search, error);
        if (event != PDX_DONE)
            return event;
        plan(search);
    }
    return search->ranges.count > 0 ? report(search, vertices) : PDX_DONE;
}

/*
 * The sides of a lattice or a partial lattice, in O(n sqrt n) space and O(m sqrt n log n) time: the
 * block decomposition of Munro, Sandlund and Sinnamon, SWAT 2020.
 *
 * Take predecessors. The first component with sqrt n of them that are in no block yet heads a block
 * of those. So there are at most sqrt n blocks, and inside one, all sets but the head's are small.
 * What any set holds of a block is the local set of one top: the meet with the head. Each top is
 * checked to be that, so a graph is either refused or answered rightly, lattice or not.
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"

typedef struct frame {
    uint32_t component, next;
} frame;

typedef struct blocker {
    join_attempt *attempt;
    pdx_join_direction direction;
    const pdx_digraph *arcs;
    size_t count;
    /* By component. */
    uint32_t *blocks; /* or PDX_NONE */
    uint32_t *lasts;  /* its last place */
    uint32_t *seen;
    join_set *sets;
    frame *stack;
    uint32_t searches, placed;
    pdx_u32s found;  /* by the last search */
    pdx_u32s heads;  /* by block; the last block, of what is left, has none */
    uint32_t *order; /* these and `local_starts` become the side's */
    uint32_t *local_starts;
    uint32_t *local_sizes; /* by last place */
    PDX_VECTOR(join_range) ranges;
    pdx_u32s tops;
    pdx_error *error;
} blocker;

static uint32_t nth(const blocker *state, size_t i) {
    return (uint32_t)(state->direction == PDX_JOIN_PREDECESSORS ? i : state->count - 1 - i);
}

/* The component's set within a block, in postorder: each comes after its own set. */
static void search(blocker *state, uint32_t start, uint32_t block) {
    state->found.count = 0;
    state->seen[start] = ++state->searches;
    state->stack[0] = (frame){start, 0};
    for (size_t depth = 1; depth > 0;) {
        frame *at = &state->stack[depth - 1];
        if (at->next == pdx_degree(state->arcs, at->component)) {
            state->found.items[state->found.count++] = state->stack[--depth].component;
            continue;
        }
        uint32_t other = pdx_heads(state->arcs, at->component)[at->next++];
        if (state->blocks[other] == block && state->seen[other] != state->searches) {
            state->seen[other] = state->searches;
            state->stack[depth++] = (frame){other, 0};
        }
    }
}

/* Puts those found into the present block. */
static void place_found(blocker *state) {
    const uint32_t *starts = state->attempt->graph->component_starts;
    for (size_t i = 0; i < state->found.count; i++) {
        uint32_t component = state->found.items[i];
        for (size_t m = starts[component]; m < starts[component + 1]; m++)
            state->order[state->placed++] = state->attempt->members[m];
        state->blocks[component] = (uint32_t)state->heads.count;
        state->lasts[component] = state->placed - 1;
    }
}

static size_t root_of(size_t count) {
    size_t root = 1;
    while (root * root < count)
        root++;
    return root;
}

static bool cut_blocks(blocker *state) {
    size_t least = root_of(state->count);
    memset(state->blocks, UINT8_MAX, state->count * sizeof *state->blocks);
    for (size_t i = 0; i < state->count; i++) {
        search(state, nth(state, i), PDX_NONE);
        if (state->found.count < least)
            continue;
        place_found(state);
        if (!pdx_push(&state->heads, nth(state, i), state->error))
            return false;
    }
    for (size_t i = state->count; i-- > 0;) {
        if (state->blocks[nth(state, i)] != PDX_NONE)
            continue;
        search(state, nth(state, i), PDX_NONE);
        place_found(state);
    }
    return true;
}

static uint32_t component_at(const blocker *state, size_t place) {
    return state->attempt->graph->components[state->order[place]];
}

static bool has_room(const blocker *state) {
    join_attempt *attempt = state->attempt;
    size_t bytes = state->ranges.count * sizeof(join_range) + state->tops.count * sizeof(uint32_t);
    attempt->is_too_large |= attempt->bytes + bytes > attempt->room ||
                             state->ranges.count + state->tops.count + state->count >= UINT32_MAX;
    return !attempt->is_too_large && attempt->objection.status == PDX_OK;
}

static bool add_local_set(blocker *state, uint32_t component) {
    pdx_u32s *found = &state->found;
    search(state, component, state->blocks[component]);
    for (size_t i = 0; i < found->count; i++)
        found->items[i] = state->lasts[found->items[i]];
    bool ok = pdx_u32s_sort_unique(found, state->error);
    for (size_t i = 0; ok && i < found->count; i++) {
        uint32_t end = found->items[i] + 1;
        uint32_t width = join_width(state->attempt->graph, component_at(state, end - 1));
        state->local_sizes[state->lasts[component]] += width;
        if (i > 0 && found->items[i - 1] + 1 == end - width)
            state->ranges.items[state->ranges.count - 1].end = end;
        else
            ok = pdx_push(&state->ranges, ((join_range){end - width, end}), state->error);
    }
    return ok;
}

static bool add_local_sets(blocker *state) {
    for (size_t place = 0; place < state->placed && has_room(state); place++) {
        uint32_t component = component_at(state, place);
        if (state->lasts[component] == place && !add_local_set(state, component))
            return false;
        state->local_starts[place + 1] = (uint32_t)state->ranges.count;
    }
    return true;
}

static void object(const blocker *state, uint32_t component, uint32_t top, uint32_t other) {
    join_attempt *attempt = state->attempt;
    uint32_t first = component_at(state, top);
    pdx_error_set(&attempt->objection, PDX_BAD_INPUT,
                  "--method lattice needs a lattice or a partial one, but '%s' and '%s' both %s "
                  "'%s' and '%s', and no vertex lies between all four",
                  join_show(attempt, first).text,
                  join_show(attempt, component_at(state, other)).text,
                  state->direction == PDX_JOIN_PREDECESSORS ? "reach" : "are reached by",
                  join_show(attempt, component).text,
                  join_show(attempt, state->heads.items[state->blocks[first]]).text);
}

/* Of the sorted places found, the last in each block must hold the block's others. */
static bool keep_tops(blocker *state, uint32_t component) {
    const pdx_u32s *found = &state->found;
    join_set set = {.begin = (uint32_t)state->tops.count, .next = PDX_NONE};
    for (size_t first = 0, i = 0; i < found->count; i++) {
        uint32_t top = found->items[i];
        if (i + 1 < found->count && state->blocks[component_at(state, top)] ==
                                        state->blocks[component_at(state, found->items[i + 1])])
            continue;
        const uint32_t *starts = state->local_starts + top;
        join_ranges local = {state->ranges.items + starts[0], starts[1] - starts[0]};
        for (; first <= i; first++)
            if (!join_ranges_hold(local, found->items[first]))
                object(state, component, top, found->items[first]);
        set.size += state->local_sizes[top];
        if (!pdx_push(&state->tops, top, state->error))
            return false;
    }
    set.end = (uint32_t)state->tops.count;
    state->sets[component] = set;
    return true;
}

static bool add_tops(blocker *state) {
    pdx_u32s *found = &state->found;
    for (size_t i = 0; i < state->count && has_room(state); i++) {
        uint32_t component = nth(state, i);
        found->items[0] = state->lasts[component];
        found->count = 1;
        for (size_t a = 0; a < pdx_degree(state->arcs, component); a++) {
            const join_set *set = &state->sets[pdx_heads(state->arcs, component)[a]];
            for (size_t t = set->begin; t < set->end && t < state->tops.count; t++)
                if (!pdx_push(found, state->tops.items[t], state->error))
                    return false;
            if (found->count > 2 * state->count && !pdx_u32s_sort_unique(found, state->error))
                return false;
        }
        if (!pdx_u32s_sort_unique(found, state->error) || !keep_tops(state, component))
            return false;
    }
    return true;
}

static bool fill_side(join_attempt *attempt, pdx_join_direction direction, pdx_error *error) {
    join_side *side = &attempt->graph->sides[direction];
    size_t count = side->arcs.count;
    size_t width = side->width = attempt->names->count;
    uint32_t *places = pdx_allocate(width, sizeof *places, error);
    blocker state = {.attempt = attempt,
                     .direction = direction,
                     .arcs = &side->arcs,
                     .count = count,
                     .blocks = pdx_allocate(count, sizeof(uint32_t), error),
                     .lasts = pdx_allocate_zeroed(count, sizeof(uint32_t), error),
                     .seen = pdx_allocate_zeroed(count, sizeof(uint32_t), error),
                     .sets = pdx_allocate_zeroed(count, sizeof(join_set), error),
                     .stack = pdx_allocate(count, sizeof(frame), error),
                     .order = pdx_allocate_zeroed(width, sizeof(uint32_t), error),
                     .local_starts = pdx_allocate_zeroed(width + 1, sizeof(uint32_t), error),
                     .local_sizes = pdx_allocate_zeroed(width, sizeof(uint32_t), error),
                     .found = {pdx_allocate(count + 1, sizeof(uint32_t), error), 0, count + 1},
                     .error = error};
    bool ok = places && state.blocks && state.lasts && state.seen && state.sets && state.stack &&
              state.order && state.local_starts && state.local_sizes && state.found.items &&
              cut_blocks(&state) && add_local_sets(&state) && add_tops(&state) &&
              (!has_room(&state) || join_share_sets(attempt, state.sets, side, error));
    for (uint32_t place = 0; ok && place < width; place++)
        places[state.order[place]] = place;
    attempt->bytes += state.ranges.count * sizeof(join_range) + state.tops.count * sizeof(uint32_t);
    side->order = state.order;
    side->places = places;
    side->local_starts = state.local_starts;
    side->ranges = (join_ranges){state.ranges.items, state.ranges.count};
    side->tops = state.tops.items;
    side->top_count = state.tops.count;
    const void *const scratch[] = {state.blocks,      state.lasts,      state.seen,
                                   state.sets,        state.stack,      state.local_sizes,
                                   state.found.items, state.heads.items};
    for (size_t i = 0; i < PDX_COUNT(scratch); i++)
        pdx_free(scratch[i]);
    return ok;
}

bool join_try_lattice(join_attempt *attempt, pdx_error *error) {
    const size_t most_work = (size_t)1 << 32;
    const pdx_digraph *arcs = &attempt->graph->sides[0].arcs;
    attempt->is_too_large =
        !attempt->is_forced && pdx_digraph_arcs(arcs) * root_of(arcs->count) > most_work;
    for (size_t d = 0; d < 2 && !attempt->is_too_large && attempt->objection.status == PDX_OK; d++)
        if (!fill_side(attempt, (pdx_join_direction)d, error))
            return false;
    return true;
}

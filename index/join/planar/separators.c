/*
 * Thorup's separator dipaths (section 3.5 of the paper), in O(m log n). Each pair of neighbouring
 * layers is cut along ways to the root, and each connected part that remains is cut again. A dipath
 * is a piece: what reaches it in its part enters, and what it reaches leaves.
 *
 * Nothing is triangulated or contracted. Along the tour, the edges outside the forest nest like
 * brackets, and the ways to the root from two places between the same brackets separate what lies
 * between them. Some such pair leaves a third of a part on either side. The embedding decides only
 * how even the cuts are; the pieces would be right with any.
 */
#include "index/base/union_find.h"
#include "index/join/planar/planar.h"

enum { NO_LAYERS = 2 };

/* A place on the tour: the components before it, and the one at which it lies. */
typedef struct gap {
    uint32_t before, component;
} gap;

typedef struct bracket {
    uint64_t closer;
    size_t first_gap;
} bracket;

typedef struct cutter {
    const join_graph *graph;
    join_tour tour;
    unsigned parity; /* of the lower layer in each pair, or NO_LAYERS */
    uint64_t *events, *scratch;
    PDX_VECTOR(join_range) waiting; /* parts, as ranges of `events` */
    /* By component. */
    uint32_t *parts; /* where its part begins, or PDX_NONE once it is cut out */
    uint32_t *sets, *numbers, *seen, *queue;
    uint32_t searches, pieces;
    pdx_u32s path;
    PDX_VECTOR(gap) gaps;
    PDX_VECTOR(bracket) brackets;
    size_t unevenness;
    uint32_t cuts[2];
    join_loose_entries *loose;
    pdx_error *error;
} cutter;

static bool is_component(uint64_t event) {
    return pdx_arc_tail(event) == pdx_arc_head(event);
}

static bool is_lower(const cutter *state, uint32_t component) {
    return state->tour.layers[component] % 2 == state->parity;
}

/* Dipaths inside the upper layer are left to the next pair, in which it is the lower. */
static bool takes_role(const cutter *state, uint32_t component, size_t role) {
    return state->parity == NO_LAYERS || is_lower(state, component) ||
           role == (state->tour.layers[component] % 2 ? JOIN_ENTERS : JOIN_LEAVES);
}

/* Gives the rank to all that the path's component at it newly leads to, or from. */
static bool spread(cutter *state, size_t role, size_t rank) {
    const pdx_digraph *arcs =
        &state->graph->sides[role == JOIN_ENTERS ? PDX_JOIN_PREDECESSORS : PDX_JOIN_SUCCESSORS]
             .arcs;
    uint32_t start = state->queue[0] = state->path.items[rank];
    size_t count = state->seen[start] != state->searches;
    state->seen[start] = state->searches;
    for (size_t next = 0; next < count; next++) {
        uint32_t at = state->queue[next];
        if (takes_role(state, at, role) &&
            !join_add_loose(state->loose, role, at, pdx_arc(state->pieces, rank), state->error))
            return false;
        for (size_t i = 0; i < pdx_degree(arcs, at); i++) {
            uint32_t other = pdx_heads(arcs, at)[i];
            if (state->parts[other] == state->parts[start] && state->seen[other] != state->searches)
                state->seen[state->queue[count++] = other] = state->searches;
        }
    }
    return true;
}

/* The piece's entries are those from `firsts` on. The ones without a partner are its last. */
static void drop_useless(join_loose_entries *loose, const size_t *firsts) {
    pdx_u64s *enters = &loose->entries[JOIN_ENTERS];
    pdx_u64s *leaves = &loose->entries[JOIN_LEAVES];
    size_t first_in = firsts[JOIN_ENTERS];
    size_t first_out = firsts[JOIN_LEAVES];
    while (
        enters->count > first_in &&
        (leaves->count == first_out || enters->items[enters->count - 1] > leaves->items[first_out]))
        enters->count--;
    while (
        leaves->count > first_out &&
        (enters->count == first_in || leaves->items[leaves->count - 1] < enters->items[first_in]))
        leaves->count--;
    for (size_t role = 0; role < 2; role++)
        loose->components[role].count = loose->entries[role].count;
}

/* Makes a piece of the path, and cuts it out. */
static bool add_piece(cutter *state) {
    const size_t firsts[] = {state->loose->entries[0].count, state->loose->entries[1].count};
    size_t length = state->path.count;
    for (size_t role = 0; role < 2; role++) {
        state->searches++;
        for (size_t i = 0; i < length; i++)
            if (!spread(state, role, role == JOIN_ENTERS ? i : length - 1 - i))
                return false;
    }
    drop_useless(state->loose, firsts);
    for (size_t i = 0; i < length; i++)
        state->parts[state->path.items[i]] = PDX_NONE;
    state->pieces++;
    return true;
}

/* The way to the root, as far as it is in the part: a dipath for each layer. */
static bool cut_to_root(cutter *state, uint32_t at, uint32_t part) {
    while (at != PDX_NONE && state->parts[at] == part) {
        uint32_t layer = state->tour.layers[at];
        pdx_u32s *path = &state->path;
        for (path->count = 0;
             at != PDX_NONE && state->parts[at] == part && state->tour.layers[at] == layer;
             at = state->tour.parents[at])
            if (!pdx_push(path, at, state->error))
                return false;
        for (size_t i = 0; layer % 2 == 0 && i < path->count / 2; i++) {
            uint32_t other = path->items[i];
            path->items[i] = path->items[path->count - 1 - i];
            path->items[path->count - 1 - i] = other;
        }
        if (!add_piece(state))
            return false;
    }
    return true;
}

/* Tries the pairs among the last gaps, which lie between the same brackets, and drops them. */
static void close_face(cutter *state, size_t first, size_t total) {
    const gap *gaps = state->gaps.items;
    for (size_t from = first, to = first + 1; to < state->gaps.count;) {
        size_t inside = gaps[to].before - gaps[from].before;
        size_t unevenness = pdx_max(inside, total - inside);
        if (unevenness < state->unevenness) {
            state->unevenness = unevenness;
            state->cuts[0] = gaps[from].component;
            state->cuts[1] = gaps[to].component;
        }
        if (2 * inside > total && from + 1 < to)
            from++;
        else
            to++;
    }
    state->gaps.count = first;
}

static bool choose_cuts(cutter *state, join_range part, size_t total) {
    uint32_t before = 0;
    state->unevenness = SIZE_MAX;
    state->cuts[0] = state->cuts[1] = pdx_arc_tail(state->events[part.begin]);
    state->gaps.count = state->brackets.count = 0;
    bool ok = pdx_push(&state->gaps, ((gap){0, PDX_NONE}), state->error);
    for (size_t i = part.begin; ok && i < part.end; i++) {
        uint64_t event = state->events[i];
        size_t depth = state->brackets.count;
        bracket opened = {pdx_arc(pdx_arc_head(event), pdx_arc_tail(event)), state->gaps.count};
        if (is_component(event))
            before++;
        else if (depth > 0 && state->brackets.items[depth - 1].closer == event)
            close_face(state, state->brackets.items[--state->brackets.count].first_gap, total);
        else
            ok = pdx_push(&state->brackets, opened, state->error);
        ok = ok && pdx_push(&state->gaps, ((gap){before, pdx_arc_tail(event)}), state->error);
    }
    if (ok)
        close_face(state, 0, total);
    return ok;
}

static bool share_a_part(const cutter *state, uint32_t a, uint32_t b) {
    return b != PDX_NONE && state->parts[a] != PDX_NONE && state->parts[a] == state->parts[b];
}

/* Keeps the events that are inside a part, and unites the components that they connect. */
static join_range connect(cutter *state, join_range old) {
    uint64_t *events = state->events;
    uint32_t end = old.begin;
    for (size_t i = old.begin; i < old.end; i++) {
        uint32_t at = pdx_arc_tail(events[i]);
        state->sets[at] = at;
        state->numbers[at] = PDX_NONE;
        if (share_a_part(state, at, pdx_arc_head(events[i])))
            events[end++] = events[i];
    }
    for (size_t i = old.begin; i < end; i++) {
        uint32_t at = pdx_arc_tail(events[i]);
        uint32_t other =
            is_component(events[i]) ? state->tour.parents[at] : pdx_arc_head(events[i]);
        if (share_a_part(state, at, other))
            pdx_union(state->sets, at, other);
    }
    return (join_range){old.begin, end};
}

static uint32_t *number_of(cutter *state, uint64_t event) {
    return &state->numbers[pdx_find_root(state->sets, pdx_arc_tail(event))];
}

/* Sorts what remains of a part into its connected parts, each in the order of the tour. */
static bool split(cutter *state, join_range old) {
    size_t first = state->waiting.count;
    old = connect(state, old);
    for (size_t i = old.begin; i < old.end; i++) {
        uint32_t *number = number_of(state, state->events[i]);
        if (*number == PDX_NONE) {
            *number = (uint32_t)state->waiting.count;
            if (!pdx_push(&state->waiting, ((join_range){0, 0}), state->error))
                return false;
        }
        state->waiting.items[*number].end++;
    }
    for (uint32_t begin = old.begin; first < state->waiting.count; first++) {
        uint32_t size = state->waiting.items[first].end;
        state->waiting.items[first] = (join_range){begin, begin};
        begin += size;
    }
    for (size_t i = old.begin; i < old.end; i++) {
        join_range *part = &state->waiting.items[*number_of(state, state->events[i])];
        state->scratch[part->end++] = state->events[i];
        state->parts[pdx_arc_tail(state->events[i])] = part->begin;
    }
    memcpy(state->events + old.begin, state->scratch + old.begin,
           (old.end - old.begin) * sizeof *state->events);
    return true;
}

static bool cut_part(cutter *state, join_range part) {
    size_t total = 0;
    bool has_lower = false;
    for (size_t i = part.begin; i < part.end; i++) {
        total += is_component(state->events[i]);
        has_lower |= is_lower(state, pdx_arc_tail(state->events[i]));
    }
    return !has_lower ||
           (choose_cuts(state, part, total) && cut_to_root(state, state->cuts[0], part.begin) &&
            cut_to_root(state, state->cuts[1], part.begin) && split(state, part));
}

/* The pairs of layers whose lower one has the parity are disjoint, so they are cut together. */
static bool cut_layers(cutter *state, unsigned parity, size_t most) {
    const pdx_u64s *events = &state->tour.events;
    state->parity = parity;
    memset(state->parts, UINT8_MAX, state->graph->settings->components * sizeof *state->parts);
    for (size_t i = 0; i < events->count; i++) {
        uint32_t at = pdx_arc_tail(state->events[i] = events->items[i]);
        state->parts[at] = (state->tour.layers[at] + parity) / 2;
    }
    bool ok = split(state, (join_range){0, (uint32_t)events->count});
    while (ok && state->waiting.count > 0 && join_loose_count(state->loose) <= most)
        ok = cut_part(state, state->waiting.items[--state->waiting.count]);
    return ok;
}

/* Each is a dipath of its own, through the whole graph. */
static bool cut_apices(cutter *state, const pdx_u32s *apices) {
    bool ok = true;
    state->parity = NO_LAYERS;
    for (size_t i = 0; ok && i < apices->count; i++) {
        state->path.count = 0;
        ok = pdx_push(&state->path, apices->items[i], state->error) && add_piece(state);
    }
    return ok;
}

bool join_cut_planar(const join_graph *graph, const join_planar *planar, size_t most,
                     join_loose_entries *loose, pdx_error *error) {
    size_t count = graph->settings->components;
    uint32_t *arrays = pdx_allocate_zeroed(5 * count, sizeof *arrays, error);
    if (!arrays)
        return false;
    cutter state = {.graph = graph,
                    .parts = arrays,
                    .sets = arrays + count,
                    .numbers = arrays + 2 * count,
                    .seen = arrays + 3 * count,
                    .queue = arrays + 4 * count,
                    .loose = loose,
                    .error = error};
    bool ok = join_find_tour(graph, planar, &state.tour, error);
    size_t events = state.tour.events.count;
    state.events = ok ? pdx_allocate_zeroed(2 * events, sizeof *state.events, error) : NULL;
    state.scratch = state.events ? state.events + events : NULL;
    ok = state.events && cut_apices(&state, &planar->apices) && cut_layers(&state, 0, most) &&
         cut_layers(&state, 1, most);
    join_tour_free(&state.tour);
    pdx_free(arrays);
    pdx_free(state.events);
    pdx_free(state.waiting.items);
    pdx_free(state.path.items);
    pdx_free(state.gaps.items);
    pdx_free(state.brackets.items);
    return ok;
}

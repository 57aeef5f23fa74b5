/*
 * Pruned landmark labels: one component reaches another if some hub is a successor of the first and
 * a predecessor of the second. Hubs are taken by their degrees, and the search from each stops
 * where earlier hubs already give the answer (Yano, Akiba, Iwata and Yoshida, CIKM 2013). The first
 * 64 are bits and are not pruned, so they also refute most pairs that are not connected.
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"

enum { BEFORE = PDX_JOIN_PREDECESSORS, AFTER = PDX_JOIN_SUCCESSORS, MASK_BITS = 64 };

bool join_labels_reach(const join_graph *graph, uint32_t from, uint32_t to) {
    const join_label *a = &graph->labels[from];
    const join_label *b = &graph->labels[to];
    if (from == to || (a->masks[AFTER] & b->masks[BEFORE]))
        return true;
    if ((a->masks[BEFORE] & ~b->masks[BEFORE]) | (b->masks[AFTER] & ~a->masks[AFTER]))
        return false;
    for (size_t i = a->starts[AFTER], j = b->starts[BEFORE];
         i < a[1].starts[AFTER] && j < b[1].starts[BEFORE];) {
        uint32_t after = graph->hubs[AFTER][i];
        uint32_t before = graph->hubs[BEFORE][j];
        if (after == before)
            return true;
        i += after < before;
        j += before < after;
    }
    return false;
}

/* In the pool. Its room is the least power of two that holds its count, and at least FIRST_ROOM. */
typedef struct hub_list {
    size_t start, count;
} hub_list;

enum { FIRST_ROOM = 4 };

typedef struct labeller {
    const join_graph *graph;
    size_t count;
    join_label *labels;
    pdx_u32s pool;    /* one block, so that it all goes back to the system */
    hub_list *lists;  /* two for each component, by direction */
    uint32_t *ranked; /* the components, as hubs */
    uint32_t *queue;
    uint32_t *seen;   /* by component: the last search that met it */
    uint32_t *shared; /* by hub: the last search whose root has it */
    size_t bytes, room, work, most_work;
    size_t totals[2];
} labeller;

static bool gives_up(const labeller *state) {
    return state->bytes > state->room || state->work > state->most_work ||
           pdx_max(state->totals[0], state->totals[1]) >= UINT32_MAX - state->count;
}

/* Ties are broken at random: in their own order, the components of a long path would cost n^2. */
static void rank_hubs(labeller *state) {
    for (uint32_t c = 0; c < state->count; c++) {
        size_t other = (size_t)((c * UINT64_C(0x9e3779b97f4a7c15)) >> 32) % (c + 1);
        state->queue[c] = state->queue[other];
        state->queue[other] = c;
        size_t degrees = (pdx_degree(&state->graph->sides[BEFORE].arcs, c) + 1) *
                         (pdx_degree(&state->graph->sides[AFTER].arcs, c) + 1);
        state->seen[c] = (uint32_t)(state->count - pdx_min(degrees, state->count));
    }
    pdx_sort_by_key(state->queue, state->count, state->seen, state->count, state->ranked,
                    state->shared);
    memset(state->seen, 0, state->count * sizeof *state->seen);
    memset(state->shared, 0, state->count * sizeof *state->shared);
}

static void fill_masks(labeller *state, size_t side) {
    const pdx_digraph *arcs = &state->graph->sides[side].arcs;
    for (size_t rank = 0; rank < pdx_min(MASK_BITS, state->count); rank++)
        state->labels[state->ranked[rank]].masks[side] = UINT64_C(1) << rank;
    for (size_t i = 0; i < state->count; i++) {
        size_t c = side == BEFORE ? i : state->count - 1 - i;
        for (size_t a = 0; a < pdx_degree(arcs, c); a++)
            state->labels[c].masks[side] |= state->labels[pdx_heads(arcs, c)[a]].masks[side];
    }
}

/* The bytes counted include the hub's place in the finished array. */
static bool add_hub(labeller *state, uint32_t component, size_t side, uint32_t hub,
                    pdx_error *error) {
    hub_list *list = &state->lists[2 * (size_t)component + side];
    if (list->count == 0 || (list->count >= FIRST_ROOM && (list->count & (list->count - 1)) == 0)) {
        size_t room = pdx_max(FIRST_ROOM, 2 * list->count);
        pdx_u32s *pool = &state->pool;
        if (!pdx_reserve(pool, pool->count + room, error))
            return false;
        memcpy(pool->items + pool->count, pool->items + list->start, list->count * sizeof hub);
        list->start = pool->count;
        pool->count += room;
        state->bytes += room * sizeof hub;
    }
    state->pool.items[list->start + list->count++] = hub;
    state->bytes += sizeof hub;
    state->totals[side]++;
    return true;
}

static bool is_covered(labeller *state, uint32_t root, uint32_t component, size_t side,
                       uint32_t stamp) {
    const hub_list *list = &state->lists[2 * (size_t)component + !side];
    if (state->labels[root].masks[side] & state->labels[component].masks[!side])
        return true;
    state->work += list->count;
    for (size_t i = 0; i < list->count; i++)
        if (state->shared[state->pool.items[list->start + i]] == stamp)
            return true;
    return false;
}

/* Makes the hub known to the components on one side of it. */
static bool spread(labeller *state, uint32_t hub, size_t side, pdx_error *error) {
    enum { ARC_WORK = 8 };
    const pdx_digraph *arcs = &state->graph->sides[side].arcs;
    uint32_t root = state->ranked[hub];
    uint32_t stamp = 2 * hub + (uint32_t)side;
    const hub_list *own = &state->lists[2 * (size_t)root + side];
    for (size_t i = 0; i < own->count; i++)
        state->shared[state->pool.items[own->start + i]] = stamp;
    state->queue[0] = root;
    for (size_t next = 0, count = 1; next < count; next++) {
        uint32_t component = state->queue[next];
        if (is_covered(state, root, component, side, stamp))
            continue;
        if (!add_hub(state, component, !side, hub, error))
            return false;
        state->work += ARC_WORK * pdx_degree(arcs, component);
        for (size_t a = 0; a < pdx_degree(arcs, component); a++) {
            uint32_t head = pdx_heads(arcs, component)[a];
            if (state->seen[head] != stamp)
                state->queue[count++] = head;
            state->seen[head] = stamp;
        }
    }
    return true;
}

static bool keep_side(labeller *state, join_graph *graph, size_t side, pdx_error *error) {
    uint32_t *hubs = pdx_allocate(state->totals[side], sizeof *hubs, error);
    graph->hubs[side] = hubs;
    uint32_t count = 0;
    for (size_t c = 0; hubs && c < state->count; c++) {
        const hub_list *list = &state->lists[2 * c + side];
        for (size_t i = 0; i < list->count; i++)
            hubs[count++] = state->pool.items[list->start + i];
        state->labels[c + 1].starts[side] = count;
    }
    return hubs != NULL;
}

static bool label_all(labeller *state, pdx_error *error) {
    rank_hubs(state);
    fill_masks(state, BEFORE);
    fill_masks(state, AFTER);
    for (uint32_t hub = MASK_BITS; hub < state->count && !gives_up(state); hub++) {
        uint32_t root = state->ranked[hub];
        bool is_alone = pdx_degree(&state->graph->sides[BEFORE].arcs, root) +
                            pdx_degree(&state->graph->sides[AFTER].arcs, root) ==
                        0;
        if (!is_alone && (!spread(state, hub, BEFORE, error) || !spread(state, hub, AFTER, error)))
            return false;
    }
    return true;
}

bool join_find_labels(join_graph *graph, size_t *room, pdx_error *error) {
    enum { WORK_AN_ARC = 4000, WORK_ANYWAY = 1 << 30 };
    size_t count = graph->settings->components;
    labeller state = {
        .graph = graph,
        .count = count,
        .bytes = (count + 1) * (sizeof(join_label) + 2 * sizeof(hub_list) + 4 * sizeof(uint32_t)),
        .room = *room,
        .most_work = WORK_ANYWAY + WORK_AN_ARC * pdx_digraph_arcs(&graph->sides[AFTER].arcs),
    };
    if (gives_up(&state))
        return true;
    state.labels = pdx_allocate_zeroed(count + 1, sizeof *state.labels, error);
    state.lists = pdx_allocate_zeroed(2 * count, sizeof *state.lists, error);
    state.ranked = pdx_allocate_zeroed(4 * count + 1, sizeof *state.ranked, error);
    bool ok =
        state.labels && state.lists && state.ranked && pdx_reserve(&state.pool, FIRST_ROOM, error);
    if (ok) {
        state.queue = state.ranked + count;
        state.seen = state.ranked + 2 * count;
        state.shared = state.ranked + 3 * count;
        ok = label_all(&state, error);
    }
    if (ok && !gives_up(&state)) {
        ok = keep_side(&state, graph, BEFORE, error) && keep_side(&state, graph, AFTER, error);
        graph->labels = state.labels;
        *room -= (count + 1) * sizeof(join_label) +
                 (state.totals[0] + state.totals[1]) * sizeof(uint32_t);
    } else {
        pdx_free(state.labels);
    }
    pdx_free(state.pool.items);
    pdx_free(state.lists);
    pdx_free(state.ranked);
    return ok;
}

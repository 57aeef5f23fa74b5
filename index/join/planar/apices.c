/*
 * Looks for a few vertices without which a graph is planar. The fewest are NP-hard to find, and the
 * subdivision of K5 or K3,3 that an embedding leaves is long and says little of where the fault is.
 * So crossings, as of a bridge over a road, are looked for in small balls, where each vertex can be
 * tried. What is left is blamed on the subdivision's edge whose ends are otherwise furthest apart.
 */
#include "index/join/planar/planar.h"

enum { BALL = 256, CORE = BALL / 4, DETOUR_SEARCH = 4096 };

typedef struct remover {
    const join_graph *graph;
    size_t count;
    join_planar *planar;
    bool *is_removed, *is_covered;
    pdx_u32s ball;
    uint32_t *in_ball; /* by component: its place there plus 1, or 0 */
    pdx_u64s edges;
    pdx_error *error;
} remover;

static size_t degree_of(const join_graph *graph, size_t component) {
    return pdx_degree(&graph->sides[0].arcs, component) +
           pdx_degree(&graph->sides[1].arcs, component);
}

static uint32_t neighbour_of(const join_graph *graph, size_t component, size_t i) {
    size_t first = pdx_degree(&graph->sides[0].arcs, component);
    return pdx_heads(&graph->sides[i >= first].arcs, component)[i >= first ? i - first : i];
}

/* Whether too many arcs would be left even without the vertices of the highest degrees. */
static bool is_dense(remover *state) {
    uint32_t highest[JOIN_MOST_APICES] = {0};
    size_t with_arcs = 0;
    for (size_t c = 0; c < state->count; c++) {
        uint32_t degree = (uint32_t)degree_of(state->graph, c);
        with_arcs += degree > 0;
        for (size_t i = 0; i < JOIN_MOST_APICES && degree > highest[i]; i++) {
            highest[i - (i > 0)] = highest[i];
            highest[i] = degree;
        }
    }
    size_t most = 3 * with_arcs;
    for (size_t i = 0; i < JOIN_MOST_APICES; i++)
        most += highest[i];
    return pdx_digraph_arcs(&state->graph->sides[0].arcs) > most;
}

static bool remove_vertex(remover *state, uint32_t component) {
    state->is_removed[component] = true;
    return pdx_push(&state->planar->apices, component, state->error);
}

static bool has_room(const remover *state) {
    return state->planar->apices.count <= JOIN_MOST_APICES;
}

static bool embed_all(remover *state) {
    const pdx_digraph *arcs = &state->graph->sides[PDX_JOIN_SUCCESSORS].arcs;
    state->edges.count = 0;
    for (size_t c = 0; c < state->count; c++)
        for (size_t i = 0; i < pdx_degree(arcs, c) && !state->is_removed[c]; i++)
            if (!state->is_removed[pdx_heads(arcs, c)[i]] &&
                !pdx_push(&state->edges, pdx_arc(c, pdx_heads(arcs, c)[i]), state->error))
                return false;
    return join_embed(&state->planar->embedding, state->count, &state->edges, state->error);
}

/* Breadth-first, without the edge from the centre to `wanted`, and until that is met otherwise. */
static void grow_ball(remover *state, uint32_t centre, uint32_t wanted, size_t most) {
    pdx_u32s *ball = &state->ball;
    for (size_t i = 0; i < ball->count; i++)
        state->in_ball[ball->items[i]] = 0;
    ball->items[0] = centre;
    state->in_ball[centre] = 1;
    ball->count = 1;
    for (size_t next = 0; next < ball->count; next++) {
        uint32_t at = ball->items[next];
        for (size_t i = 0; i < pdx_min(degree_of(state->graph, at), 4 * most); i++) {
            uint32_t other = neighbour_of(state->graph, at, i);
            if (state->is_removed[other] || state->in_ball[other] || (next == 0 && other == wanted))
                continue;
            ball->items[ball->count++] = other;
            state->in_ball[other] = (uint32_t)ball->count;
            if (other == wanted || ball->count == most)
                return;
        }
    }
}

/* The embedding's vertices are the places in the ball. */
static bool embed_ball(remover *state, size_t without) {
    const pdx_digraph *arcs = &state->graph->sides[PDX_JOIN_SUCCESSORS].arcs;
    const pdx_u32s *ball = &state->ball;
    state->edges.count = 0;
    for (size_t a = 0; a < ball->count; a++) {
        uint32_t tail = ball->items[a];
        bool stays = a != without && !state->is_removed[tail];
        for (size_t i = 0; stays && i < pdx_min(pdx_degree(arcs, tail), DETOUR_SEARCH); i++) {
            uint32_t head = pdx_heads(arcs, tail)[i];
            size_t b = state->in_ball[head] - (size_t)1;
            if (state->in_ball[head] && b != without && !state->is_removed[head] &&
                !pdx_push(&state->edges, pdx_arc(pdx_min(a, b), pdx_max(a, b)), state->error))
                return false;
        }
    }
    return join_embed(&state->planar->embedding, ball->count, &state->edges, state->error);
}

/*
 * The vertex nearest the centre that alone makes the ball planar, since one at the rim may only cut
 * the ring around a crossing. If there is none, the fork of the subdivision with the most edges.
 */
static bool blame_in_ball(remover *state, uint32_t *blamed) {
    const join_embedding *embedding = &state->planar->embedding;
    const uint32_t *ball = state->ball.items;
    size_t degrees[BALL] = {0};
    size_t count = state->ball.count;
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        degrees[i] = join_embedded_degree(embedding, i);
        if (degrees[i] > 2 && degree_of(state->graph, ball[i]) > most) {
            most = degree_of(state->graph, ball[i]);
            *blamed = ball[i];
        }
    }
    /* Such a vertex lies in every subdivision, so each try rules out many. */
    for (size_t i = 0; i < count && !embedding->is_planar; i++) {
        if (degrees[i] > 0 && !embed_ball(state, i))
            return false;
        if (embedding->is_planar)
            *blamed = ball[i];
        for (size_t later = i + 1; later < count; later++)
            degrees[later] *= join_embedded_degree(embedding, later) > 0;
    }
    return true;
}

static bool mend_ball(remover *state, uint32_t centre) {
    grow_ball(state, centre, PDX_NONE, BALL);
    size_t core = state->ball.count < BALL ? state->ball.count : CORE;
    for (size_t i = 0; i < core; i++)
        state->is_covered[state->ball.items[i]] = true;
    while (has_room(state)) {
        uint32_t blamed = centre;
        if (!embed_ball(state, SIZE_MAX))
            return false;
        if (state->planar->embedding.is_planar)
            break;
        if (!blame_in_ball(state, &blamed) || !remove_vertex(state, blamed))
            return false;
    }
    return true;
}

/* The busier end of the subdivision's edge with the longest detour. */
static uint32_t blame_by_detour(remover *state) {
    const join_embedding *embedding = &state->planar->embedding;
    uint32_t blamed = 0;
    size_t longest = 0;
    for (uint32_t c = 0; c < state->count && longest < DETOUR_SEARCH; c++) {
        for (size_t i = 0; i < join_embedded_degree(embedding, c); i++) {
            uint32_t other = join_around(embedding, c)[i];
            if (other < c)
                continue;
            grow_ball(state, c, other, DETOUR_SEARCH);
            if (state->ball.count > longest) {
                longest = state->ball.count;
                blamed = degree_of(state->graph, c) >= degree_of(state->graph, other) ? c : other;
            }
        }
    }
    return blamed;
}

static bool remove_apices(remover *state, bool thorough) {
    enum { HASTY_WORK = 1 << 22, FEWEST_TRIES = 4 };
    join_planar *planar = state->planar;
    size_t tries = thorough ? SIZE_MAX : FEWEST_TRIES + HASTY_WORK / state->count;
    if (!embed_all(state))
        return false;
    if (planar->embedding.is_planar)
        return true;
    for (planar->witness = 0; join_embedded_degree(&planar->embedding, planar->witness) < 3;)
        planar->witness++;
    for (uint32_t c = 0; c < state->count && has_room(state); c++)
        if (!state->is_covered[c] && !state->is_removed[c] && degree_of(state->graph, c) > 2 &&
            !mend_ball(state, c))
            return false;
    planar->embedding.is_planar = false;
    for (; tries > 0 && has_room(state); tries--) {
        if (!embed_all(state))
            return false;
        if (planar->embedding.is_planar)
            break;
        if (!remove_vertex(state, blame_by_detour(state)))
            return false;
    }
    return true;
}

bool join_planarise(const join_graph *graph, bool thorough, join_planar *planar, pdx_error *error) {
    size_t count = graph->settings->components;
    remover state = {.graph = graph, .count = count, .planar = planar, .error = error};
    *planar = (join_planar){.witness = PDX_NONE};
    if (is_dense(&state))
        return true;
    state.is_removed = pdx_allocate_zeroed(count, sizeof *state.is_removed, error);
    state.is_covered = pdx_allocate_zeroed(count, sizeof *state.is_covered, error);
    state.in_ball = pdx_allocate_zeroed(count, sizeof *state.in_ball, error);
    bool ok = state.is_removed && state.is_covered && state.in_ball &&
              pdx_reserve(&state.ball, DETOUR_SEARCH, error) && remove_apices(&state, thorough);
    pdx_free(state.is_removed);
    pdx_free(state.is_covered);
    pdx_free(state.in_ball);
    pdx_free(state.ball.items);
    pdx_free(state.edges.items);
    return ok;
}

void join_planar_free(join_planar *planar) {
    join_embedding_free(&planar->embedding);
    pdx_free(planar->apices.items);
}

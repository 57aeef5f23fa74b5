/*
 * Step 2: the LCP array of a forest, by Algorithm 1 of Alanko, Cenzato, Cotumaccio, Kim, Manzini
 * and Prezza, Computing the LCP array of a labeled graph, 2024. Values are found in ascending
 * order. The first one inside a bridge is the least there, so the heads of the bridge's two edges
 * share one letter more. It takes O(n log sigma) time, and as many bits beyond input and output.
 */
#include "index/lcp/build_stages.h"
#include "index/lcp/interval_stabbing.h"

/* The nodes that have one value. Of a round with more than there is room for, only their number. */
typedef struct node_round {
    uint32_t *nodes;
    size_t count;
} node_round;

typedef struct comparison {
    const lcp_graph *forest;
    uint32_t *values;
    size_t sources; /* they come first, and the edge of each later node is next by letter */
    lcp_stabbing bridges;
    uint32_t *removed;
    node_round now, next;
    size_t room;
} comparison;

static void settle(comparison *state, size_t node, uint32_t value) {
    state->values[node] = value;
    if (state->next.count < state->room)
        state->next.nodes[state->next.count] = (uint32_t)node;
    state->next.count++;
}

static void stab(comparison *state, size_t node) {
    size_t count =
        lcp_stab_and_remove(&state->bridges, state->forest->starts[node], state->removed);
    for (size_t i = 0; i < count; i++)
        settle(state, state->sources + state->removed[i], state->values[node] + 1);
}

static void run_rounds(comparison *state) {
    size_t nodes = state->forest->nodes;
    memset(state->values, 0xff, nodes * sizeof *state->values);
    state->values[0] = 0;
    for (size_t node = state->sources; node < nodes; node++)
        if (!lcp_has_bridge(&state->bridges, node - state->sources))
            settle(state, node, 0);
    for (uint32_t value = 0; state->next.count > 0; value++) {
        node_round now = state->next;
        state->next = (node_round){state->now.nodes, 0};
        state->now = now;
        bool is_listed = now.count <= state->room;
        for (size_t i = 0; i < (is_listed ? now.count : nodes); i++)
            if (is_listed || state->values[i] == value)
                stab(state, is_listed ? now.nodes[i] : i);
    }
}

bool lcp_compare_forest(const lcp_graph *forest, uint32_t *values, pdx_error *error) {
    /* A list takes a bit a node, and at most 32 rounds are too large for it and scan all nodes. */
    size_t room = forest->nodes / 32 + 1;
    comparison state = {.forest = forest,
                        .sources = forest->nodes - lcp_edge_count(forest),
                        .removed = pdx_allocate(forest->letters, sizeof(uint32_t), error),
                        .now = {pdx_allocate(room, sizeof(uint32_t), error), 0},
                        .next = {pdx_allocate(room, sizeof(uint32_t), error), 0},
                        .room = room};
    state.values = values;
    bool ok = state.removed && state.now.nodes && state.next.nodes &&
              lcp_stabbing_build(&state.bridges, forest, error);
    if (ok)
        run_rounds(&state);
    pdx_free(state.bridges.words);
    pdx_free(state.removed);
    pdx_free(state.now.nodes);
    pdx_free(state.next.nodes);
    return ok;
}

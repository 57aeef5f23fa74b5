/*
 * A maximum matching by augmenting paths. Each phase takes O(m): it grows alternating trees from
 * all free tails at once, breadth-first, and augments once in each tree.
 */
#include "index/base/path_cover.h"

#include <string.h>

typedef struct matcher {
    const pdx_digraph *graph;
    uint32_t *next, *previous;
    uint32_t *roots; /* by tail: the free tail of its tree */
    uint32_t *via;   /* by head: the tail from which this phase reached it */
    uint32_t *queue;
} matcher;

static void augment(const matcher *state, uint32_t head) {
    while (head != PDX_NONE) {
        uint32_t tail = state->via[head];
        uint32_t freed = state->next[tail];
        state->next[tail] = head;
        state->previous[head] = tail;
        head = freed;
    }
}

static bool run_phase(const matcher *state) {
    const pdx_digraph *graph = state->graph;
    size_t count = 0;
    bool grew = false;
    memset(state->via, 0xff, graph->count * sizeof *state->via);
    for (uint32_t v = 0; v < graph->count; v++)
        if (state->next[v] == PDX_NONE)
            state->roots[state->queue[count++] = v] = v;
    for (size_t at = 0; at < count; at++) {
        uint32_t tail = state->queue[at];
        uint32_t root = state->roots[tail];
        for (size_t i = 0; i < pdx_degree(graph, tail) && state->next[root] == PDX_NONE; i++) {
            uint32_t head = pdx_heads(graph, tail)[i];
            uint32_t owner = state->previous[head];
            if (state->via[head] != PDX_NONE)
                continue;
            state->via[head] = tail;
            if (owner != PDX_NONE)
                state->roots[state->queue[count++] = owner] = root;
            else
                augment(state, head);
            grew |= owner == PDX_NONE;
        }
    }
    return grew;
}

bool pdx_path_cover(const pdx_digraph *graph, uint32_t *next, pdx_error *error) {
    enum { PHASES_ANYWAY = 64 };
    size_t count = graph->count;
    uint32_t *arrays = pdx_allocate(4 * count, sizeof *arrays, error);
    if (!arrays)
        return false;
    const matcher state = {
        graph, next, arrays, arrays + count, arrays + 2 * count, arrays + 3 * count};
    memset(next, 0xff, count * sizeof *next);
    memset(state.previous, 0xff, count * sizeof *next);
    for (size_t phase = 0; run_phase(&state) && (phase < PHASES_ANYWAY || phase * phase < count);)
        phase++;
    pdx_free(arrays);
    return true;
}

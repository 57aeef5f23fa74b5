/*
 * The smallest join graph without Steiner vertices: the transitive reduction of the knots
 * (Theorem 2.1 of the paper). A knot's predecessors are taken from the last, and each one that the
 * arcs so far do not lead to gets an arc. It costs, for each knot, its predecessors and the arcs
 * among them.
 */
#include "index/base/sort.h"
#include "index/join/explicit_stages.h"

typedef struct reducer {
    const join_knots *knots;
    pdx_join_search *search;
    pdx_u32s candidates;
    pdx_u32s tails;    /* of the arcs so far, by head */
    uint64_t *starts;  /* by knot, in `tails` */
    uint32_t *covered; /* by knot: the last knot that it is known to reach, plus 1 */
    pdx_error *error;
} reducer;

static bool add_candidates(reducer *state, pdx_run vertices, uint32_t knot) {
    for (size_t i = 0; i < vertices.count; i++) {
        uint32_t found = state->knots->of[vertices.items[i]];
        if (found < knot && !pdx_push(&state->candidates, found, state->error))
            return false;
    }
    return true;
}

static bool find_candidates(reducer *state, uint32_t knot) {
    uint32_t targets[PDX_JOIN_MAX_GRAPHS];
    for (size_t g = 0; g < PDX_COUNT(targets); g++)
        targets[g] = state->knots->vertices[knot];
    pdx_join_seek(state->search,
                  &(pdx_join_query){.direction = PDX_JOIN_PREDECESSORS, .targets = targets});
    state->candidates.count = 0;
    pdx_run run;
    for (pdx_event event; (event = pdx_join_next(state->search, &run, state->error)) != PDX_DONE;)
        if (event == PDX_FAILED || (event == PDX_FOUND && !add_candidates(state, run, knot)))
            return false;
    return pdx_u32s_sort_unique(&state->candidates, state->error);
}

static bool reduce(reducer *state, uint32_t knot, pdx_u64s *arcs) {
    const uint32_t *vertices = state->knots->vertices;
    for (size_t i = state->candidates.count; i-- > 0;) {
        uint32_t tail = state->candidates.items[i];
        if (state->covered[tail] != knot + 1 &&
            (!pdx_push(&state->tails, tail, state->error) ||
             !pdx_push(arcs, pdx_arc(vertices[tail], vertices[knot]), state->error)))
            return false;
        for (size_t a = state->starts[tail]; a < state->starts[tail + 1]; a++)
            state->covered[state->tails.items[a]] = knot + 1;
    }
    state->starts[knot + 1] = state->tails.count;
    return true;
}

bool join_add_reduction(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                        pdx_error *error) {
    reducer state = {
        .knots = knots,
        .search = pdx_join_search_open(index, pdx_join_all_graphs(index), error),
        .starts = pdx_allocate_zeroed(knots->count + 1, sizeof(uint64_t), error),
        .covered = pdx_allocate_zeroed(knots->count, sizeof(uint32_t), error),
        .error = error,
    };
    bool ok = state.search && state.starts && state.covered &&
              pdx_reserve(&state.tails, knots->count, error);
    for (uint32_t knot = 0; ok && knot < knots->count; knot++)
        ok = find_candidates(&state, knot) && reduce(&state, knot, arcs);
    pdx_join_search_close(state.search);
    pdx_free(state.candidates.items);
    pdx_free(state.tails.items);
    pdx_free(state.starts);
    pdx_free(state.covered);
    return ok;
}

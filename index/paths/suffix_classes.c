/*
 * Sorts the nodes of a forest by their upward strings, by prefix doubling: O(n) a round, and a
 * round for each doubling of the longest prefix that two unequal strings share.
 */
#include "index/base/sort.h"
#include "index/paths/internal.h"

typedef struct doubling {
    size_t count;
    uint32_t *jumps; /* the ancestor at which the sorted prefix ends */
    uint32_t *rests; /* that ancestor's class plus 1, or 0 */
    uint32_t *scratch;
} doubling;

/* Numbers the distinct pairs of class and rest, which `order` sorts. */
static void renumber(const doubling *state, paths_classes *classes) {
    uint64_t last = UINT64_MAX;
    classes->count = 0;
    for (size_t i = 0; i < state->count; i++) {
        uint32_t node = classes->order[i];
        uint64_t pair = (uint64_t)classes->of[node] << 32 | state->rests[node];
        if (pair != last)
            classes->starts[classes->count++] = (uint32_t)i;
        classes->of[node] = (uint32_t)classes->count - 1;
        last = pair;
    }
    classes->starts[classes->count] = (uint32_t)state->count;
}

static void double_prefixes(const doubling *state, paths_classes *classes) {
    /* Downwards, so that each ancestor still has its old jump. */
    for (size_t v = state->count; v-- > 0;) {
        uint32_t above = state->jumps[v];
        state->rests[v] = above != PDX_NONE ? classes->of[above] + 1 : 0;
        state->jumps[v] = above != PDX_NONE ? state->jumps[above] : PDX_NONE;
    }
    pdx_sort_by_key(NULL, state->count, state->rests, classes->count + 1, state->scratch,
                    classes->starts);
    pdx_sort_by_key(state->scratch, state->count, classes->of, classes->count, classes->order,
                    classes->starts);
    renumber(state, classes);
}

bool paths_find_classes(const paths_forest *forest, paths_classes *classes, pdx_error *error) {
    size_t count = forest->count;
    *classes = (paths_classes){
        .count = forest->label_count,
        .order = pdx_allocate_table(count, sizeof(uint32_t), error),
        .starts = pdx_allocate_table(count + 2, sizeof(uint32_t), error),
        .of = pdx_allocate_table(count, sizeof(uint32_t), error),
    };
    uint32_t *arrays = pdx_allocate_table(3 * count, sizeof *arrays, error);
    bool ok = classes->order && classes->starts && classes->of && arrays;
    if (ok) {
        const doubling state = {count, arrays, arrays + count, arrays + 2 * count};
        memcpy(classes->of, forest->labels, count * sizeof *classes->of);
        memcpy(state.jumps, forest->parents, count * sizeof *state.jumps);
        /* Once longer prefixes split no class, none ever will. Every label has a node. */
        for (size_t before = 0; classes->count > before;) {
            before = classes->count;
            double_prefixes(&state, classes);
        }
    }
    pdx_free(arrays);
    return ok;
}

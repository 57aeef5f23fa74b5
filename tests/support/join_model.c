#include "tests/support/join_model.h"

#include <stdlib.h>

bool *model_closure(const pdx_u64s *arcs, size_t count, size_t without) {
    size_t total = count;
    for (size_t i = 0; i < arcs->count; i++)
        total =
            pdx_max(total, 1 + pdx_max(pdx_arc_tail(arcs->items[i]), pdx_arc_head(arcs->items[i])));
    bool *reaches = keep(calloc(count * count + 1, sizeof *reaches));
    size_t *first = keep(calloc(3 * total + arcs->count + 1, sizeof *first));
    size_t *seen = first + total;
    size_t *queue = seen + total;
    size_t *next = queue + total; /* arcs count from 1 */
    for (size_t i = 0; i < arcs->count; i++) {
        next[i + 1] = first[pdx_arc_tail(arcs->items[i])];
        first[pdx_arc_tail(arcs->items[i])] = i + 1;
    }
    for (size_t from = 0; from < count; from++) {
        seen[queue[0] = from] = from + 1;
        for (size_t at = 0, end = 1; at < end; at++)
            for (size_t arc = first[queue[at]]; arc > 0 && arc <= arcs->count; arc = next[arc]) {
                size_t head = pdx_arc_head(arcs->items[arc - 1]);
                if (arc - 1 != without && seen[head] != from + 1)
                    seen[queue[end++] = head] = from + 1;
            }
        for (size_t to = 0; to < count; to++)
            reaches[from * count + to] = seen[to] == from + 1;
    }
    return reaches;
}

static void add_tree(pdx_u64s *arcs, graph_shape shape, const size_t *ids, size_t count,
                     size_t parts) {
    size_t reach =
        shape <= SHAPE_UNORIENTED_PATH ? 1 : random_between(2, random_below(2) ? 6 : count + 2);
    bool turns = shape == SHAPE_UNORIENTED_PATH || shape >= SHAPE_UNORIENTED_TREE;
    size_t rarely = random_between(2, 12);
    for (size_t v = 1; v < count; v++) {
        size_t ends[] = {ids[v - 1 - random_below(pdx_min(reach, v))], ids[v]};
        bool up = shape == SHAPE_IN_TREE || (turns && random_below(rarely) == 0);
        if (random_below(count) + 1 < parts)
            continue;
        assert_ok(pdx_push(arcs, pdx_arc(ends[up], ends[!up]), &error));
        if (shape == SHAPE_TREE_OF_CYCLES && random_below(3) == 0)
            assert_ok(pdx_push(arcs, pdx_arc(ends[!up], ends[up]), &error));
    }
}

digraph_model *model_digraph(graph_shape shape, size_t count, size_t parts) {
    size_t *ids = keep(calloc(count, sizeof *ids));
    pdx_buffer text = {0};
    pdx_u64s arcs = {0};
    /* Sometimes nearly in order, so that two graphs agree on many pairs. */
    size_t spread = random_below(2) ? count : 4;
    for (size_t v = 0; v < count; v++) {
        size_t other = v - random_below(pdx_min(spread, v + 1));
        ids[v] = ids[other];
        ids[other] = v;
        pdx_buffer_text(&text, format("%zu\n", v));
    }
    if (shape < SHAPE_DAG)
        add_tree(&arcs, shape, ids, count, parts);
    for (size_t i = shape < SHAPE_DAG ? 0 : random_between(count, 4 * count); i > 0; i--) {
        size_t a = random_below(count);
        size_t b = random_below(count);
        bool ascends = shape == SHAPE_DAG || random_below(8) > 0;
        assert_ok(pdx_push(
            &arcs, pdx_arc(ids[ascends ? pdx_min(a, b) : a], ids[ascends ? pdx_max(a, b) : b]),
            &error));
    }
    for (size_t i = 0; i < arcs.count; i++)
        pdx_buffer_text(
            &text, format("%u\t%u\n", pdx_arc_tail(arcs.items[i]), pdx_arc_head(arcs.items[i])));
    digraph_model *model = keep(malloc(sizeof *model));
    *model = (digraph_model){keep_text(&text), model_closure(&arcs, count, SIZE_MAX)};
    pdx_free(arcs.items);
    return model;
}

/*
 * The sides of a planar st-graph (appendix B of the paper), in O(n). Its two depth-first searches,
 * leftmost arcs first and rightmost first, give two labels, and a vertex reaches those that have
 * both no lower. The order is a k-d tree of these points, in which a set is O(sqrt n) ranges.
 *
 * A new source before all sources and a new sink after all sinks change no answer. So this takes
 * any graph that is planar with those two, and with an edge between them.
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"
#include "index/join/planar/planar.h"

/* The components count from 1, between the new source and sink, so that every arc ascends. */
static bool embed(const join_graph *graph, join_embedding *embedding, pdx_error *error) {
    const pdx_digraph *outward = &graph->sides[PDX_JOIN_SUCCESSORS].arcs;
    size_t sink = outward->count + 1;
    pdx_u64s edges = {0};
    bool ok = pdx_push(&edges, pdx_arc(0, sink), error);
    for (size_t c = 0; ok && c < outward->count; c++) {
        ok = (pdx_degree(&graph->sides[PDX_JOIN_PREDECESSORS].arcs, c) > 0 ||
              pdx_push(&edges, pdx_arc(0, c + 1), error)) &&
             (pdx_degree(outward, c) > 0 || pdx_push(&edges, pdx_arc(c + 1, sink), error));
        for (size_t i = 0; ok && i < pdx_degree(outward, c); i++)
            ok = pdx_push(&edges, pdx_arc(c + 1, pdx_heads(outward, c)[i] + 1), error);
    }
    ok = ok && (edges.count > 3 * sink || join_embed(embedding, sink + 1, &edges, error));
    pdx_free(edges.items);
    return ok;
}

/* The source's edge to the sink stands in for arcs into it. */
static bool leads_out(size_t vertex, size_t other, size_t sink) {
    return other > vertex && (vertex > 0 || other < sink);
}

/* Where, going round a vertex one way or the other, the arcs out of it begin. They lie together. */
static uint32_t first_out(const join_embedding *embedding, size_t vertex, size_t sink, bool turns) {
    const uint32_t *around = join_around(embedding, vertex);
    size_t degree = join_embedded_degree(embedding, vertex);
    uint32_t at = 0;
    while (at + 1 < degree &&
           !(leads_out(vertex, around[at], sink) &&
             !leads_out(vertex, around[(at + (turns ? 1 : degree - 1)) % degree], sink)))
        at++;
    return at;
}

/* Reverse postorder. `labels` starts as zeros, and `next` and `stack` are scratch. */
static void find_labels(const join_embedding *embedding, size_t sink, bool turns, uint32_t *labels,
                        uint32_t *next, uint32_t *stack) {
    uint32_t label = (uint32_t)sink;
    labels[sink] = label;
    next[0] = first_out(embedding, stack[0] = 0, sink, turns);
    for (size_t depth = 1; depth > 0;) {
        uint32_t at = stack[depth - 1];
        size_t degree = join_embedded_degree(embedding, at);
        uint32_t other = join_around(embedding, at)[next[at]];
        if (!leads_out(at, other, sink)) {
            labels[stack[--depth]] = --label;
            continue;
        }
        next[at] = (uint32_t)((next[at] + (turns ? degree - 1 : 1)) % degree);
        if (labels[other] == 0)
            next[stack[depth++] = other] = first_out(embedding, other, sink, turns);
    }
}

typedef struct tree_node {
    join_range range;
    size_t axis;
} tree_node;

/*
 * Both lists hold the vertices, each sorted by its label, and both become the order. The median of
 * one divides the other, which keeps its sorting. `ranks` and `scratch` have room for all.
 */
static void arrange(uint32_t *const *lists, size_t count, uint32_t *ranks, uint32_t *scratch) {
    tree_node waiting[64] = {{{0, (uint32_t)count}, 0}};
    for (size_t depth = 1; depth > 0;) {
        tree_node node = waiting[--depth];
        uint32_t begin = node.range.begin;
        uint32_t end = node.range.end;
        if (end - begin <= JOIN_LEAF)
            continue;
        uint32_t middle = begin + (end - begin) / 2;
        uint32_t *other = lists[!node.axis];
        uint32_t next[] = {begin, middle, middle + 1};
        for (uint32_t i = begin; i < end; i++)
            ranks[lists[node.axis][i]] = (uint32_t)(i >= middle) + (i > middle);
        for (size_t i = begin; i < end; i++)
            scratch[next[ranks[other[i]]]++] = other[i];
        memcpy(other + begin, scratch + begin, (end - begin) * sizeof *other);
        waiting[depth++] = (tree_node){{begin, middle}, !node.axis};
        waiting[depth++] = (tree_node){{middle + 1, end}, !node.axis};
    }
}

/* `labels` are by vertex: all first ones, then all second ones. */
static bool fill_side(join_side *side, const uint32_t *labels, size_t count, pdx_error *error) {
    uint32_t *order = pdx_allocate_zeroed(count, sizeof *order, error);
    uint32_t *places = pdx_allocate_zeroed(count, sizeof *places, error);
    join_point *points = pdx_allocate(count, sizeof *points, error);
    uint32_t *scratch = pdx_allocate_zeroed(2 * count + 1, sizeof *scratch, error);
    side->width = count;
    side->order = order;
    side->places = places;
    side->points = points;
    bool ok = order && places && points && scratch;
    if (ok) {
        uint32_t *const lists[] = {order, scratch};
        for (size_t axis = 0; axis < 2; axis++)
            pdx_sort_by_key(NULL, count, labels + axis * count, count, lists[axis],
                            scratch + count);
        arrange(lists, count, places, scratch + count);
        for (uint32_t place = 0; place < count; place++) {
            places[order[place]] = place;
            points[place] = (join_point){{labels[order[place]], labels[count + order[place]]}};
        }
    }
    pdx_free(scratch);
    return ok;
}

static bool fill_sides(const join_attempt *attempt, const join_embedding *embedding,
                       pdx_error *error) {
    join_graph *graph = attempt->graph;
    size_t count = attempt->names->count;
    size_t components = graph->settings->components;
    size_t size = components + 2;
    uint32_t *found = pdx_allocate_zeroed(4 * size, sizeof *found, error);
    uint32_t *labels = pdx_allocate_zeroed(2 * count, sizeof *labels, error);
    bool ok = found && labels;
    for (size_t axis = 0; ok && axis < 2; axis++) {
        find_labels(embedding, size - 1, axis, found + axis * size, found + 2 * size,
                    found + 3 * size);
        for (size_t v = 0; v < count; v++)
            labels[axis * count + v] = found[axis * size + graph->components[v] + 1] - 1;
    }
    ok = ok && fill_side(&graph->sides[PDX_JOIN_PREDECESSORS], labels, count, error);
    for (size_t i = 0; ok && i < 2 * count; i++)
        labels[i] = (uint32_t)components - 1 - labels[i];
    ok = ok && fill_side(&graph->sides[PDX_JOIN_SUCCESSORS], labels, count, error);
    pdx_free(found);
    pdx_free(labels);
    return ok;
}

/* The points take less than the sets that every other side has, so they count for nothing. */
bool join_try_planar_st(join_attempt *attempt, pdx_error *error) {
    attempt->is_too_large = !attempt->is_forced && !join_can_embed(attempt->graph, attempt->room);
    if (attempt->is_too_large)
        return true;
    join_embedding embedding = {0};
    bool ok = embed(attempt->graph, &embedding, error);
    if (ok && embedding.is_planar)
        ok = fill_sides(attempt, &embedding, error);
    else
        pdx_error_set(&attempt->objection, PDX_BAD_INPUT,
                      "--method planar-st needs a graph that can be drawn without crossings, with "
                      "all sources along the top and all sinks along the bottom, and this one "
                      "cannot; --method planar asks less");
    join_embedding_free(&embedding);
    return ok;
}

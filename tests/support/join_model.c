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

static void add_arc(pdx_u64s *arcs, const size_t *ids, size_t tail, size_t head) {
    assert_ok(pdx_push(arcs, pdx_arc(ids[tail], ids[head]), &error));
}

/* Part of a grid with diagonals, or of a triangulation that puts each vertex into a face. */
static void add_planar(pdx_u64s *arcs, const size_t *ids, size_t count, size_t parts) {
    size_t(*faces)[3] = keep(calloc(2 * count + 3, sizeof *faces));
    size_t width = random_below(2) ? random_between(2, 30) : 0;
    size_t kept = parts > 1 ? 5 : random_between(7, 10);
    size_t turned = random_below(3) * random_below(4);
    bool is_acyclic = random_below(2);
    memcpy(faces[0], (size_t[]){0, 1, 2}, sizeof *faces);
    for (size_t v = 3, face_count = 1; v < count; v++) {
        size_t *face = faces[random_below(face_count)];
        size_t others[] = {face[0], face[1], face[2]};
        memcpy(faces[face_count++], (size_t[]){v, face[1], face[2]}, sizeof *faces);
        memcpy(faces[face_count++], (size_t[]){face[0], v, face[2]}, sizeof *faces);
        face[2] = v;
        if (width > 0)
            memcpy(others,
                   (size_t[]){v % width ? v - 1 : v, v - width, v % width ? v - width - 1 : v},
                   sizeof others);
        for (size_t i = 0; i < 3; i++) {
            if (others[i] >= v || random_below(10) >= kept)
                continue;
            bool back =
                is_acyclic ? turned > 0 && ids[v] < ids[others[i]] : random_below(10) < turned;
            add_arc(arcs, ids, back ? v : others[i], back ? others[i] : v);
        }
    }
}

/* Each new dipath runs beside the rightmost one, whose ends are the top and the bottom. */
static void add_planar_st(pdx_u64s *arcs, const size_t *ids, size_t count, size_t parts) {
    size_t *right = keep(calloc(count + 2, sizeof *right));
    size_t length = 2;
    right[0] = right[1] = SIZE_MAX;
    for (size_t v = 0; v < count;) {
        bool is_apart = random_below(count) + 1 < parts;
        size_t from = is_apart ? 0 : random_below(length - 1);
        size_t to = is_apart ? length - 1 : pdx_min(from + random_between(1, 3), length - 1);
        size_t added = pdx_min(random_below(4), count - v);
        memmove(right + from + 1 + added, right + to, (length - to) * sizeof *right);
        length = from + 1 + added + length - to;
        for (size_t i = from + 1; i <= from + added + 1; i++) {
            right[i] = i <= from + added ? v++ : right[i];
            if (right[i - 1] == SIZE_MAX || right[i] == SIZE_MAX)
                continue;
            add_arc(arcs, ids, right[i - 1], right[i]);
            if (random_below(30) == 0)
                add_arc(arcs, ids, right[i], right[i - 1]);
        }
    }
}

/* Numbers by divisibility, or digit by digit, either way up, and perhaps without the least. */
static void add_lattice(pdx_u64s *arcs, const size_t *ids, size_t count, size_t parts) {
    size_t base = random_between(1, 5);
    bool down = random_below(2);
    for (size_t v = parts > 1; v < count; v++) {
        for (size_t other = 2 * v + 1; base == 1 && other < count; other += v + 1)
            add_arc(arcs, ids, down ? other : v, down ? v : other);
        for (size_t unit = 1; base > 1 && v + unit < count; unit *= base)
            if (v / unit % base + 1 < base)
                add_arc(arcs, ids, down ? v + unit : v, down ? v : v + unit);
    }
}

static void add_special(pdx_u64s *arcs, graph_shape shape, const size_t *ids, size_t count,
                        size_t parts) {
    (shape == SHAPE_LATTICE     ? add_lattice
     : shape == SHAPE_PLANAR_ST ? add_planar_st
                                : add_planar)(arcs, ids, count, parts);
    size_t hub = random_below(count);
    for (size_t i = shape == SHAPE_NEARLY_PLANAR ? random_between(1, 12) : 0; i > 0; i--)
        add_arc(arcs, ids, i % 2 ? hub : random_below(count), random_below(count));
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
    if (shape >= SHAPE_COUNT)
        add_special(&arcs, shape, ids, count, parts);
    for (size_t i = shape < SHAPE_DAG || shape >= SHAPE_COUNT ? 0
                                                              : random_between(count, 4 * count);
         i > 0; i--) {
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

/*
 * The join graph with Steiner vertices, by the divide and conquer of section 3 of the paper.
 *
 * A task is some knots that enter and some that leave, where the graphs so far connect each of the
 * first to each of the second. The next graph sorts them by piece and rank. Halving each piece then
 * gives tasks again, of O(log n) times the size in all, or one task if its ranks are equal. In the
 * last graph a piece becomes a dipath of Steiner vertices, at no cost in size.
 */
#include "index/base/sort.h"
#include "index/join/explicit_stages.h"

typedef struct task {
    size_t level;     /* the place of its next graph */
    size_t counts[2]; /* by role; the knots are the last of `members` */
} task;

typedef struct point {
    uint64_t entry;
    uint32_t knot;
    uint32_t role;
} point;

typedef struct steiner_builder {
    const join_knots *knots;
    size_t levels;
    const join_graph *graphs[PDX_JOIN_MAX_GRAPHS];
    join_pieces pieces[PDX_JOIN_MAX_GRAPHS];
    PDX_VECTOR(task) tasks;
    pdx_u32s members;
    PDX_VECTOR(point) points;
    pdx_u32s entered; /* the pieces of a task */
    pdx_u64s runs;    /* where points of one role start */
    size_t vertices;  /* so far, with the index's */
    pdx_u64s *arcs;
    pdx_error *error;
} steiner_builder;

static int compare_by_role(const void *first, const void *second) {
    const point *a = first;
    const point *b = second;
    return a->entry != b->entry ? pdx_order(a->entry, b->entry)
                                : pdx_order(pdx_arc(a->role, a->knot), pdx_arc(b->role, b->knot));
}

/* A knot reaches only later ones, so this loses no pair, and no Steiner vertex leads back. */
static int compare_by_knot(const void *first, const void *second) {
    const point *a = first;
    const point *b = second;
    return a->entry != b->entry ? pdx_order(a->entry, b->entry)
                                : pdx_order(pdx_arc(a->knot, !a->role), pdx_arc(b->knot, !b->role));
}

/*
 * Of the entries that leave, only those of entered pieces count. The two lists skip ahead in turn.
 */
static bool add_points(steiner_builder *build, size_t level, uint32_t role, uint32_t knot) {
    const join_pieces *pieces = &build->pieces[level];
    const uint64_t *entries = pieces->entries[role].items;
    pdx_u32s *entered = &build->entered;
    uint32_t component = build->graphs[level]->components[build->knots->vertices[knot]];
    for (size_t i = pieces->starts[role][component], end = pieces->starts[role][component + 1],
                at = 0;
         i < end;) {
        uint32_t piece = pdx_arc_tail(entries[i]);
        if (role == JOIN_LEAVES &&
            (at = pdx_lower_bound(entered->items, at, entered->count, piece)) == entered->count)
            break;
        if (role == JOIN_LEAVES && entered->items[at] != piece)
            i = pdx_lower_bound_u64(entries, i, end, pdx_arc(entered->items[at], 0));
        else if (!pdx_push(&build->points, ((point){entries[i++], knot, role}), build->error) ||
                 (role == JOIN_ENTERS && !pdx_push(entered, piece, build->error)))
            return false;
    }
    return true;
}

static bool add_arc(steiner_builder *build, size_t tail, size_t head) {
    return pdx_push(build->arcs, pdx_arc(tail, head), build->error);
}

static uint32_t vertex_of(const steiner_builder *build, const point *at) {
    return build->knots->vertices[at->knot];
}

/* Runs 2i and 2i + 1 are those that enter, and those that leave after them. */
static const point *run_at(const steiner_builder *build, size_t run) {
    return build->points.items + build->runs.items[pdx_min(run, build->runs.count - 1)];
}

static bool add_directly(steiner_builder *build, const point *end) {
    for (const point *head = run_at(build, 1); head < end; head++)
        for (size_t run = 0; head->role == JOIN_LEAVES && run_at(build, run) < head; run += 2)
            for (const point *tail = run_at(build, run); tail < run_at(build, run + 1); tail++)
                if (!add_arc(build, vertex_of(build, tail), vertex_of(build, head)))
                    return false;
    return true;
}

static bool add_dipath(steiner_builder *build) {
    size_t runs = build->runs.count - 1;
    const point *end = run_at(build, runs);
    size_t pairs = 0;
    size_t tails = 0;
    for (const point *at = run_at(build, 0); at < end; at++) {
        tails += at->role == JOIN_ENTERS;
        pairs += at->role == JOIN_LEAVES ? tails : 0;
    }
    if (pairs <= (size_t)(end - run_at(build, 0)) + runs)
        return add_directly(build, end);
    if (build->vertices + runs >= PDX_NONE)
        return pdx_fail(build->error, PDX_TOO_LARGE, "the join graph needs over %u vertices",
                        PDX_NONE);
    bool ok = true;
    for (size_t run = 0; ok && run < runs; run += 2) {
        size_t steiner = build->vertices++;
        ok = run == 0 || add_arc(build, steiner - 1, steiner);
        for (const point *at = run_at(build, run); ok && at < run_at(build, run + 2); at++)
            ok = at->role == JOIN_ENTERS ? add_arc(build, vertex_of(build, at), steiner)
                                         : add_arc(build, steiner, vertex_of(build, at));
    }
    return ok;
}

/*
 * Of those that enter in the `half` runs from `run` on, and those that leave in as many after them.
 */
static bool add_task(steiner_builder *build, size_t level, size_t run, size_t half) {
    task made = {.level = level};
    for (uint32_t role = JOIN_ENTERS; role <= JOIN_LEAVES; role++, run += half)
        for (const point *at = run_at(build, run); at < run_at(build, run + half); at++) {
            made.counts[role] += at->role == role;
            if (at->role == role && !pdx_push(&build->members, at->knot, build->error))
                return false;
        }
    return pdx_push(&build->tasks, made, build->error);
}

/* The points from `begin` to `end` are one piece. */
static bool take_piece(steiner_builder *build, size_t level, size_t begin, size_t end) {
    const point *points = build->points.items;
    while (begin < end && points[begin].role == JOIN_LEAVES)
        begin++;
    while (begin < end && points[end - 1].role == JOIN_ENTERS)
        end--;
    if (begin == end)
        return true;
    build->runs.count = 0;
    for (size_t i = begin; i <= end; i++)
        if ((i == begin || i == end || points[i].role != points[i - 1].role) &&
            !pdx_push(&build->runs, i, build->error))
            return false;
    if (level + 1 == build->levels)
        return add_dipath(build);
    size_t runs = build->runs.count - 1;
    for (size_t half = 1; half < runs; half *= 2)
        for (size_t run = 0; run + half < runs; run += 2 * half)
            if (!add_task(build, level + 1, run, half))
                return false;
    return true;
}

static bool take_task(steiner_builder *build) {
    task taken = build->tasks.items[--build->tasks.count];
    build->members.count -= taken.counts[0] + taken.counts[1];
    const uint32_t *knots = build->members.items + build->members.count;
    build->points.count = build->entered.count = 0;
    bool ok = true;
    for (uint32_t role = JOIN_ENTERS; ok && role <= JOIN_LEAVES; role++) {
        for (size_t i = 0; ok && i < taken.counts[role]; i++)
            ok = add_points(build, taken.level, role, *knots++);
        ok = ok && pdx_u32s_sort_unique(&build->entered, build->error);
    }
    const point *points = build->points.items;
    size_t count = build->points.count;
    pdx_sort(build->points.items, count, sizeof *points,
             taken.level + 1 == build->levels ? compare_by_knot : compare_by_role);
    for (size_t begin = 0, end = 1; ok && end <= count; end++) {
        if (end < count && pdx_arc_tail(points[end].entry) == pdx_arc_tail(points[begin].entry))
            continue;
        ok = take_piece(build, taken.level, begin, end);
        begin = end;
    }
    return ok;
}

/* Ranks cost nothing in the last graph, so trees, which have none, go first, and paths last. */
static size_t turn_of(const join_graph *graph) {
    uint64_t shape = graph->settings->shape;
    return shape == JOIN_GENERAL ? 1 : (shape <= JOIN_UNORIENTED_PATH ? 2 : 0);
}

bool join_add_steiner_graph(const pdx_join *index, const join_knots *knots, pdx_u64s *arcs,
                            pdx_error *error) {
    steiner_builder build = {
        .knots = knots, .vertices = join_vertex_count(index), .arcs = arcs, .error = error};
    bool ok = pdx_push(&build.tasks, ((task){0, {knots->count, knots->count}}), error);
    for (size_t i = 0; ok && i < 2 * knots->count; i++)
        ok = pdx_push(&build.members, (uint32_t)(i % knots->count), error);
    for (size_t i = 0, count = index->names.count; ok && i < 3 * count; i++) {
        if (turn_of(&index->graphs[i % count]) != i / count)
            continue;
        build.graphs[build.levels] = &index->graphs[i % count];
        ok = join_find_pieces(&index->graphs[i % count], &build.pieces[build.levels++], error);
    }
    while (ok && build.tasks.count > 0)
        ok = take_task(&build);
    for (size_t level = 0; level < build.levels; level++)
        join_pieces_free(&build.pieces[level]);
    pdx_free(build.tasks.items);
    pdx_free(build.members.items);
    pdx_free(build.points.items);
    pdx_free(build.entered.items);
    pdx_free(build.runs.items);
    return ok;
}

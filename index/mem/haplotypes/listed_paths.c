/*
 * All haplotypes move through the graph together, in a topological order of the steps. Each waits
 * in a queue at its next step, and the order of a queue is the order of that step's visits, so
 * nothing is sorted and the time is linear. Only where haplotypes form cycles are the pieces
 * inside one strongly connected component sorted as suffixes.
 */
#include "index/mem/haplotypes/listed_paths.h"

#include "index/base/sort.h"
#include "index/base/suffix_sort.h"
#include "index/mem/haplotypes/record_writer.h"

enum { SORTED_VISIT_BYTES = 28, STEP_BYTES = 40 };

/* A haplotype in one direction. Cursor 2i reads path i as it was written, and 2i + 1 in reverse. */
typedef struct cursor {
    const uint32_t *at;
    size_t left;     /* steps after the one at `at` */
    uint32_t behind; /* the next in its queue */
} cursor;

typedef struct queue {
    uint32_t first, last; /* `first` is PDX_NONE while it is empty */
} queue;

typedef struct builder {
    const pdx_sequence_graph *input;
    const mem_budget *budget;
    size_t steps;
    uint64_t *sampled, *looped; /* by node; `looped` if it follows itself */
    uint32_t *components;       /* by step */
    cursor *cursors;
    queue *queues; /* by step */
    mem_haplotype *firsts;
    mem_record_writer records;
    pdx_u32s heads, ids; /* of the visits of one step */
    pdx_error *error;
} builder;

static void choose_samples(builder *build, pdx_run path, size_t interval) {
    pdx_bits_set(build->sampled, path.items[0] >> 1);
    pdx_bits_set(build->sampled, path.items[path.count - 1] >> 1);
    for (size_t i = 0, unsampled = 0; i < path.count; i++) {
        unsampled = pdx_bits_has(build->sampled, path.items[i] >> 1) ? 0 : unsampled + 1;
        if (unsampled == interval) {
            pdx_bits_set(build->sampled, path.items[i] >> 1);
            unsampled = 0;
        }
    }
}

/* Each queue serves here to remember the last two steps that followed, which spares most repeats.
 */
static bool add_arcs(builder *build, pdx_run path, pdx_u64s *arcs) {
    for (size_t i = 1; i < path.count; i++) {
        uint32_t tail = path.items[i - 1];
        uint32_t head = path.items[i];
        queue *seen = &build->queues[tail];
        if ((seen->first == head) | (seen->last == head))
            continue;
        *seen = (queue){head, seen->first};
        if (tail == head)
            pdx_bits_set(build->looped, head >> 1);
        if (!pdx_push(arcs, pdx_arc(tail, head), build->error) ||
            !pdx_push(arcs, pdx_arc(head ^ 1, tail ^ 1), build->error))
            return false;
    }
    return true;
}

static bool survey_paths(builder *build, size_t *component_count) {
    const pdx_sequence_graph *input = build->input;
    pdx_u64s arcs = {0};
    pdx_digraph graph = {0};
    bool ok = true;
    memset(build->queues, UINT8_MAX, build->steps * sizeof *build->queues);
    for (size_t path = 0, most = 4 * input->links.count; ok && path < input->path_ends.count;
         path++) {
        choose_samples(
            build, pdx_steps_of(input, path),
            mem_sample_interval(2 * input->steps.count, input->path_ends.count, build->steps));
        ok = add_arcs(build, pdx_steps_of(input, path), &arcs);
        if (arcs.count > most) {
            arcs.count = pdx_sort_unique(arcs.items, arcs.count);
            most = pdx_max(most, 2 * arcs.count);
        }
    }
    ok = ok && pdx_digraph_build(&graph, build->steps, arcs.items, arcs.count, build->error);
    pdx_free(arcs.items);
    ok = ok && pdx_digraph_components(&graph, build->components, component_count, build->error);
    pdx_digraph_free(&graph);
    return ok;
}

static void enqueue(builder *build, uint32_t step, uint32_t id) {
    queue *waiting = &build->queues[step];
    *(waiting->first == PDX_NONE ? &waiting->first : &build->cursors[waiting->last].behind) = id;
    waiting->last = id;
    build->cursors[id].behind = PDX_NONE;
}

static void start_cursors(builder *build) {
    memset(build->queues, UINT8_MAX, build->steps * sizeof *build->queues);
    for (uint32_t id = 0; id < 2 * build->input->path_ends.count; id++) {
        pdx_run path = pdx_steps_of(build->input, id >> 1);
        const uint32_t *at = id & 1 ? path.items + path.count - 1 : path.items;
        uint32_t step = *at ^ (id & 1);
        if (!(id & 1))
            build->firsts[id >> 1] =
                (mem_haplotype){step, build->records.arrived[step], path.count};
        build->cursors[id] = (cursor){at, path.count - 1, PDX_NONE};
        build->records.arrived[step]++;
        enqueue(build, step, id);
    }
}

/* Moves a cursor to its next step, and returns that or PDX_NONE. */
static inline uint32_t advance(cursor *cursors, uint32_t id) {
    enum { AHEAD = 32 };
    cursor *moved = &cursors[id];
    if (moved->left == 0)
        return PDX_NONE;
    ptrdiff_t direction = id & 1 ? -1 : 1;
    moved->at += direction;
    if (--moved->left >= AHEAD)
        __builtin_prefetch(moved->at + AHEAD * direction);
    return *moved->at ^ (id & 1);
}

static bool reserve_visits(builder *build, size_t count) {
    return pdx_reserve(&build->heads, count, build->error) &&
           pdx_reserve(&build->ids, count, build->error);
}

/* `ids` has the cursors of the visits. Those that leave the component wait at their next steps. */
static bool pass_step(builder *build, uint32_t step, size_t count) {
    const uint32_t *heads = build->heads.items;
    uint32_t *ids = build->ids.items;
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        uint32_t head = heads[first];
        bool leaves = head != PDX_NONE && build->components[head] != build->components[step];
        if (leaves)
            enqueue(build, head, ids[first]);
        for (; last + 1 < count && heads[last + 1] == head; last++)
            if (leaves)
                build->cursors[ids[last]].behind = ids[last + 1];
        if (leaves)
            build->cursors[build->queues[head].last = ids[last]].behind = PDX_NONE;
    }
    bool is_sampled = pdx_bits_has(build->sampled, step >> 1);
    for (size_t i = 0; is_sampled && i < count; i++)
        ids[i] >>= 1;
    return mem_record_add(&build->records, step, heads, is_sampled ? ids : NULL, count,
                          build->error);
}

static bool pass_acyclic(builder *build, uint32_t step) {
    size_t count = build->records.arrived[step];
    if (count == 0 || !reserve_visits(build, count))
        return count == 0;
    uint32_t id = build->queues[step].first;
    for (size_t i = 0; i < count; i++, id = build->cursors[id].behind) {
        build->ids.items[i] = id;
        build->heads.items[i] = advance(build->cursors, id);
    }
    return pass_step(build, step, count);
}

/*
 * The pieces of the haplotypes inside a component, each written backwards. A piece ends with its
 * rank among the arrivals, and a step is the number of pieces plus its rank in the component.
 */
typedef struct pieces {
    pdx_run steps;
    pdx_u32s text;
    pdx_u32s starts;  /* of each piece in the text */
    pdx_u32s cursors; /* of each piece */
    pdx_u32s exits;   /* the step after each piece, or PDX_NONE */
} pieces;

static bool spell_piece(builder *build, pieces *all, size_t piece, uint32_t step) {
    const uint32_t component = build->components[step];
    size_t start = all->text.count;
    bool ok = pdx_push(&all->starts, (uint32_t)start, build->error) &&
              pdx_push(&all->text, (uint32_t)piece, build->error);
    for (; ok && step != PDX_NONE && build->components[step] == component;
         step = advance(build->cursors, all->cursors.items[piece])) {
        size_t rank = pdx_lower_bound(all->steps.items, 0, all->steps.count, step);
        ok = pdx_push(&all->text, (uint32_t)(all->cursors.count + rank), build->error);
    }
    for (size_t low = start, high = all->text.count; ok && low + 1 < high; low++, high--) {
        uint32_t symbol = all->text.items[low];
        all->text.items[low] = all->text.items[high - 1];
        all->text.items[high - 1] = symbol;
    }
    return ok && pdx_push(&all->exits, step, build->error);
}

static bool spell_pieces(builder *build, pieces *all) {
    bool ok = true;
    for (size_t i = 0; i < all->steps.count; i++)
        for (uint32_t id = build->queues[all->steps.items[i]].first; ok && id != PDX_NONE;
             id = build->cursors[id].behind)
            ok = pdx_push(&all->cursors, id, build->error);
    for (size_t piece = 0; ok && piece < all->cursors.count; piece++) {
        uint32_t id = all->cursors.items[piece];
        ok = spell_piece(build, all, piece, *build->cursors[id].at ^ (id & 1));
    }
    return ok;
}

static bool pass_sorted(builder *build, const pieces *all, const uint32_t *sorted) {
    const uint32_t *text = all->text.items;
    const size_t count = all->cursors.count;
    for (size_t first = count, end = count; first < all->text.count; first = end) {
        while (end < all->text.count && text[sorted[end]] == text[sorted[first]])
            end++;
        if (!reserve_visits(build, end - first))
            return false;
        for (size_t i = first; i < end; i++) {
            size_t piece = pdx_part_of(all->starts.items, count, sorted[i]);
            build->ids.items[i - first] = all->cursors.items[piece];
            build->heads.items[i - first] = sorted[i] == all->starts.items[piece]
                                                ? all->exits.items[piece]
                                                : all->steps.items[text[sorted[i] - 1] - count];
        }
        if (!pass_step(build, all->steps.items[text[sorted[first]] - count], end - first))
            return false;
    }
    return true;
}

static uint64_t bytes_needed(const builder *build) {
    return (STEP_BYTES + MEM_RECORD_WRITER_BYTES_A_STEP) * build->steps;
}

static bool pass_cyclic(builder *build, pdx_run steps) {
    pieces all = {.steps = steps};
    bool ok =
        spell_pieces(build, &all) &&
        mem_budget_require(build->budget, bytes_needed(build) + SORTED_VISIT_BYTES * all.text.count,
                           build->error);
    uint32_t *sorted =
        ok ? pdx_suffix_sort_integers(all.text.items, all.text.count, build->error) : NULL;
    ok = sorted && pass_sorted(build, &all, sorted);
    pdx_free(sorted);
    pdx_free(all.text.items);
    pdx_free(all.starts.items);
    pdx_free(all.cursors.items);
    pdx_free(all.exits.items);
    return ok;
}

static bool pass_components(builder *build, size_t count, const pdx_progress *progress) {
    enum { REPORT_EVERY = 1 << 14 };
    uint32_t *order = pdx_allocate(build->steps, sizeof *order, build->error);
    uint32_t *starts = pdx_allocate(count + 1, sizeof *starts, build->error);
    bool ok = order && starts;
    if (ok) {
        pdx_sort_by_key(NULL, build->steps, build->components, count, order, starts);
        start_cursors(build);
    }
    for (size_t i = 0; ok && i < count; i++) {
        if (i % REPORT_EVERY == 0)
            pdx_report_progress(progress, "sorting haplotypes", i, count);
        pdx_run steps = {order + starts[i], starts[i + 1] - starts[i]};
        ok = steps.count > 1 || pdx_bits_has(build->looped, steps.items[0] >> 1)
                 ? pass_cyclic(build, steps)
                 : pass_acyclic(build, steps.items[0]);
    }
    pdx_free(order);
    pdx_free(starts);
    return ok;
}

static bool allocate(builder *build) {
    size_t paths = build->input->path_ends.count;
    pdx_error *error = build->error;
    build->sampled = pdx_allocate_zeroed(build->steps / 128 + 1, sizeof *build->sampled, error);
    build->looped = pdx_allocate_zeroed(build->steps / 128 + 1, sizeof *build->looped, error);
    build->components = pdx_allocate(build->steps, sizeof *build->components, error);
    build->queues = pdx_allocate(build->steps, sizeof *build->queues, error);
    build->cursors = pdx_allocate(2 * paths, sizeof *build->cursors, error);
    build->firsts = pdx_allocate(paths, sizeof *build->firsts, error);
    return build->sampled && build->looped && build->components && build->queues &&
           build->cursors && build->firsts;
}

/* Whether no strongly connected component has more visits than are sorted at once. */
static bool can_sort(const builder *build, size_t component_count, size_t most, bool *can) {
    const pdx_u32s *steps = &build->input->steps;
    *can = true;
    if (2 * steps->count <= most)
        return true;
    uint64_t *visits = pdx_allocate_zeroed(component_count, sizeof *visits, build->error);
    for (size_t i = 0; visits && *can && i < 2 * steps->count; i++)
        *can = ++visits[build->components[steps->items[i / 2] ^ (i & 1)]] <= most;
    pdx_free(visits);
    return visits != NULL;
}

bool mem_haplotypes_sort(const mem_budget *budget, size_t most_sorted, mem_haplotypes *all,
                         bool *is_done, const pdx_progress *progress, pdx_error *error) {
    const pdx_sequence_graph *input = budget->input;
    size_t paths = input->path_ends.count;
    builder build = {.input = input,
                     .budget = budget,
                     .steps = paths > 0 ? 2 * input->label_ends.count : 0,
                     .error = error};
    size_t components = 0;
    pdx_report_progress(progress, "sorting haplotypes", 0, 0);
    bool ok =
        (paths <= INT32_MAX || pdx_fail(error, PDX_TOO_LARGE, "more than %d paths", INT32_MAX)) &&
        (paths == 0 || mem_budget_require(budget, bytes_needed(&build), error)) &&
        allocate(&build) && survey_paths(&build, &components) &&
        can_sort(&build, components, most_sorted, is_done);
    ok = ok && (!*is_done || (mem_record_writer_open(&build.records, build.steps, paths, error) &&
                              pass_components(&build, components, progress) &&
                              mem_records_finish(&build.records, all, error)));
    mem_record_writer_free(&build.records);
    pdx_free(build.sampled);
    pdx_free(build.looped);
    pdx_free(build.components);
    pdx_free(build.queues);
    pdx_free(build.cursors);
    all->firsts = build.firsts;
    pdx_free(build.heads.items);
    pdx_free(build.ids.items);
    return ok;
}

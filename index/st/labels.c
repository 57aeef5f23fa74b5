/*
 * Algorithm 1 of Higa, Bannai, Inenaga and Takeda, Reachability on suffix tree graphs, Prague
 * Stringology Conference 2006: bottom-up in the suffix tree, a node's labels are its own interval
 * and its children's labels, less those that lie in another. The time is that of the labels, times
 * the logarithm of the alphabet for merging.
 */
#include "index/base/sort.h"
#include "index/st/build_stages.h"

/* A stack of sorted runs of intervals: one for each finished child of an open node. */
typedef struct run_stack {
    pdx_u64s intervals, spare;
    pdx_u64s starts;
} run_stack;

static bool push_run(run_stack *stack, uint64_t interval, pdx_error *error) {
    return pdx_push(&stack->starts, stack->intervals.count, error) &&
           pdx_push(&stack->intervals, interval, error);
}

/* Merges intervals[begin, middle) with intervals[middle, end). */
static void merge(uint64_t *intervals, uint64_t *spare, size_t begin, size_t middle, size_t end) {
    const uint64_t *left = memcpy(spare, intervals + begin, (middle - begin) * sizeof *spare);
    const uint64_t *left_end = left + (middle - begin);
    uint64_t *out = intervals + begin;
    for (const uint64_t *right = intervals + middle; left < left_end && right < intervals + end;) {
        bool from_right = *right < *left;
        *out++ = from_right ? *right : *left;
        right += from_right;
        left += !from_right;
    }
    memcpy(out, left, (size_t)(left_end - left) * sizeof *out);
}

/* Makes one run of the runs from `first` on, without the subsumed intervals. */
static bool join_runs(run_stack *stack, size_t first, pdx_error *error) {
    enum { FEW = 12 };
    const uint64_t *starts = stack->starts.items + first;
    uint64_t *intervals = stack->intervals.items;
    size_t runs = stack->starts.count - first;
    size_t end = stack->intervals.count;
    size_t count = end - starts[0];
    if (!pdx_reserve(&stack->spare, count, error))
        return false;
    if (count <= FEW)
        pdx_sort_unique(intervals + starts[0], count);
    for (size_t width = 1; count > FEW && width < runs; width *= 2)
        for (size_t run = 0; run + width < runs; run += 2 * width)
            merge(intervals, stack->spare.items, starts[run], starts[run + width],
                  run + 2 * width < runs ? starts[run + 2 * width] : end);
    size_t dropped = st_drop_subsumed(intervals + starts[0], count);
    memmove(intervals + starts[0], intervals + starts[0] + dropped,
            (count - dropped) * sizeof *intervals);
    stack->intervals.count -= dropped;
    stack->starts.count = first + 1;
    return true;
}

static bool label_node(pdx_st *index, run_stack *stack, st_open_node node, size_t room,
                       pdx_error *error) {
    uint32_t id = index->owners[node.boundary];
    st_inner *inner = (st_inner *)st_inner_of(index, id);
    if (!push_run(stack, st_interval(inner->low, id), error) || !join_runs(stack, node.note, error))
        return false;
    size_t start = stack->starts.items[node.note];
    size_t count = stack->intervals.count - start;
    if (count > room - index->label_count)
        return pdx_fail(error, PDX_INTERNAL, "there are more labels than were counted");
    uint32_t *labels = (uint32_t *)index->labels + index->label_count;
    for (size_t i = 0; i < count; i++)
        labels[i] = (uint32_t)(stack->intervals.items[start + i] >> 32);
    inner->first_label = (uint32_t)index->label_count;
    inner->label_count = (uint32_t)count;
    index->label_count += count;
    return true;
}

bool st_store_labels(pdx_st *index, size_t room, const pdx_progress *progress, pdx_error *error) {
    enum { AHEAD = 16, REPORT_EVERY = 1 << 18 };
    run_stack stack = {0};
    st_scan scan;
    index->labels = pdx_allocate_table(room, sizeof *index->labels, error);
    bool ok = st_scan_begin(&scan, index, error) && index->labels;
    for (size_t i = 1; ok && i <= index->leaves; i++) {
        if (i % REPORT_EVERY == 0)
            pdx_report_progress(progress, "labelling", i, index->leaves);
        __builtin_prefetch(
            st_inner_of(index, index->owners[pdx_min(i + AHEAD, index->leaves - 1)]));
        uint32_t leaf = index->suffixes[i - 1] + 1;
        ok = push_run(&stack, st_interval(st_low(index, leaf), leaf), error);
        for (st_open_node node; ok && st_scan_leave(&scan, i, &node);)
            ok = label_node(index, &stack, node, room, error);
        ok = ok && st_scan_enter(&scan, i, stack.starts.count - 1, error);
        /* The root's own interval subsumes all others. */
        if (scan.path.count == 1)
            stack.intervals.count = stack.starts.count = 0;
    }
    pdx_free(scan.path.items);
    pdx_free(stack.intervals.items);
    pdx_free(stack.spare.items);
    pdx_free(stack.starts.items);
    return ok;
}

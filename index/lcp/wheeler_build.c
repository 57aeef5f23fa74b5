/*
 * Recognises a Wheeler graph in O(m) time after sorting its edges, and writes its transitions.
 *
 * The candidate order is that of the strings, where no node's supremum is above the next one's
 * infimum. Every deterministic Wheeler graph has that property. Nodes that have one and the same
 * string could stand in any order, so the first of them takes the edges of all, which changes no
 * walk's label. The axioms are then checked edge by edge.
 */
#include "index/base/sort.h"
#include "index/lcp/build_stages.h"

typedef struct wheeler_draft {
    const lcp_graph *graph;
    const lcp_arrays *arrays;
    uint32_t *states; /* by node */
    lcp_transition *transitions;
    uint32_t *starts; /* by letter - 1, and then the number of transitions */
} wheeler_draft;

static bool ranges_are_apart(const lcp_arrays *arrays) {
    for (size_t place = 0; place < arrays->count; place += 2)
        if (arrays->order[place] / 2 != arrays->order[place + 1] / 2)
            return false;
    return true;
}

static void find_states(const wheeler_draft *draft) {
    const lcp_arrays *arrays = draft->arrays;
    for (uint32_t place = 0, state = 0; place < arrays->count; place += 2) {
        for (uint32_t at = place - 1; place > 0 && at <= place + 1; at++)
            if (!lcp_repeats(arrays->values, arrays->lengths, at))
                state = place / 2;
        draft->states[arrays->order[place] / 2] = state;
    }
}

/* By letter, and then by tail. */
static void sort_transitions(const wheeler_draft *draft) {
    const lcp_graph *graph = draft->graph;
    for (size_t e = 0; e < lcp_edge_count(graph); e++)
        draft->starts[lcp_letter(graph->edges[e]) - 1]++;
    pdx_counts_to_ends(draft->starts, graph->letters);
    for (size_t i = graph->nodes; i-- > 0;) {
        uint32_t node = draft->arrays->order[2 * i] / 2;
        for (size_t e = graph->starts[node]; e < graph->starts[node + 1]; e++)
            draft->transitions[--draft->starts[lcp_letter(graph->edges[e]) - 1]] = (lcp_transition){
                .tail = draft->states[node], .head = draft->states[lcp_head(graph->edges[e])]};
    }
}

static int compare_heads(const void *a, const void *b) {
    return pdx_order(((const lcp_transition *)a)->head, ((const lcp_transition *)b)->head);
}

/* Sorts each tail's transitions with one letter by their heads, and drops repeats. */
static void drop_repeats(const wheeler_draft *draft) {
    lcp_transition *all = draft->transitions;
    uint32_t kept = 0;
    for (size_t letter = 0, i = 0; letter < draft->graph->letters; letter++) {
        draft->starts[letter] = kept;
        while (i < draft->starts[letter + 1]) {
            size_t first = i;
            size_t end = i + 1;
            while (end < draft->starts[letter + 1] && all[end].tail == all[first].tail)
                end++;
            pdx_sort(all + first, end - first, sizeof *all, compare_heads);
            for (; i < end; i++)
                if (i == first || all[i].head != all[kept - 1].head)
                    all[kept++] = all[i];
        }
    }
    draft->starts[draft->graph->letters] = kept;
}

/* Axioms 2 and 3. Sources have the empty string, so they come first, which is Axiom 1. */
static bool heads_ascend(const wheeler_draft *draft) {
    const lcp_transition *all = draft->transitions;
    for (size_t letter = 0; letter < draft->graph->letters; letter++)
        for (size_t i = pdx_max(draft->starts[letter], 1); i < draft->starts[letter + 1]; i++)
            if (all[i].head < all[i - 1].head + (i == draft->starts[letter]))
                return false;
    return true;
}

/* What the strings at two places share once one letter is put before both. */
static uint32_t shared_after(const pdx_range_min *values, size_t low, size_t high) {
    uint32_t shared = pdx_range_min_of(values, low + 1, high + 1);
    return shared + (shared != PDX_LCP_INFINITE);
}

/* A head has its infimum from its first tail, and its supremum from its last. */
static bool compare_tails(const wheeler_draft *draft, pdx_error *error) {
    const lcp_arrays *arrays = draft->arrays;
    uint32_t *table = pdx_allocate(pdx_range_min_entries(arrays->count), sizeof *table, error);
    if (!table)
        return false;
    pdx_range_min_fill(table, arrays->values, arrays->count);
    const pdx_range_min values = {arrays->values, table, arrays->count};
    lcp_transition *all = draft->transitions;
    for (size_t first = 0, end = 0, count = draft->starts[draft->graph->letters]; first < count;
         first = end) {
        while (end < count && all[end].head == all[first].head)
            end++;
        for (size_t i = first; i < end; i++) {
            size_t tail = all[i].tail;
            all[i].shared[0] = shared_after(&values, 2 * (size_t)all[first].tail, 2 * tail);
            all[i].shared[1] =
                shared_after(&values, 2 * tail + 1, 2 * (size_t)all[end - 1].tail + 1);
        }
    }
    pdx_free(table);
    return true;
}

/* So many that a bucket holds about a cache line of transitions, whatever the alphabet. */
static bool add_buckets(const wheeler_draft *draft, size_t letter, pdx_u32s *buckets,
                        uint32_t *shift, pdx_error *error) {
    size_t nodes = draft->graph->nodes;
    uint32_t at = draft->starts[letter];
    uint32_t end = draft->starts[letter + 1];
    for (*shift = 0; nodes >> *shift > (end - at) / 2;)
        ++*shift;
    for (size_t bucket = 0; bucket <= nodes >> *shift; bucket++) {
        while (at < end && draft->transitions[at].tail >> *shift < bucket)
            at++;
        if (!pdx_push(buckets, at, error))
            return false;
    }
    return true;
}

static bool write_transitions(const wheeler_draft *draft, pdx_writer *writer, pdx_error *error) {
    size_t letters = draft->graph->letters;
    uint32_t count = draft->starts[letters];
    pdx_u32s buckets = {0};
    uint32_t *firsts = pdx_allocate_zeroed(letters + 1, sizeof *firsts, error);
    uint32_t *shifts = pdx_allocate_zeroed(letters, sizeof *shifts, error);
    bool ok = firsts && shifts;
    for (size_t letter = 0; ok && letter < letters; letter++) {
        ok = add_buckets(draft, letter, &buckets, &shifts[letter], error);
        firsts[letter + 1] = (uint32_t)buckets.count;
    }
    ok = ok && pdx_push(&buckets, count, error) &&
         pdx_writer_add_array(writer, "transitions", draft->transitions, count, error) &&
         pdx_writer_add_array(writer, "buckets", buckets.items, buckets.count, error) &&
         pdx_writer_add_array(writer, "buckets.firsts", firsts, letters + 1, error) &&
         pdx_writer_add_array(writer, "buckets.shifts", shifts, letters, error);
    pdx_free(buckets.items);
    pdx_free(firsts);
    pdx_free(shifts);
    return ok;
}

bool lcp_write_wheeler(const lcp_graph *graph, const lcp_arrays *arrays, bool *is_wheeler,
                       pdx_writer *writer, pdx_error *error) {
    *is_wheeler = ranges_are_apart(arrays);
    if (!*is_wheeler)
        return true;
    const wheeler_draft draft = {
        graph, arrays, pdx_allocate_table(graph->nodes, sizeof(uint32_t), error),
        pdx_allocate_zeroed(lcp_edge_count(graph), sizeof(lcp_transition), error),
        pdx_allocate_zeroed(graph->letters + 1, sizeof(uint32_t), error)};
    bool ok = draft.states && draft.transitions && draft.starts;
    if (ok) {
        find_states(&draft);
        sort_transitions(&draft);
        drop_repeats(&draft);
        *is_wheeler = heads_ascend(&draft);
    }
    ok = ok && (!*is_wheeler ||
                (compare_tails(&draft, error) && write_transitions(&draft, writer, error)));
    pdx_free(draft.states);
    pdx_free(draft.transitions);
    pdx_free(draft.starts);
    return ok;
}

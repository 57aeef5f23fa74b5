#include "index/base/digraph.h"

#include <string.h>

#include "index/base/sort.h"

void pdx_digraph_free(pdx_digraph *graph) {
    pdx_free(graph->starts);
    pdx_free(graph->heads);
    *graph = (pdx_digraph){0};
}

bool pdx_digraph_reverse(pdx_digraph *reversed, const pdx_digraph *graph, pdx_error *error) {
    size_t arcs = pdx_digraph_arcs(graph);
    uint32_t *starts = pdx_allocate_zeroed(graph->count + 1, sizeof *starts, error);
    uint32_t *heads = pdx_allocate(arcs, sizeof *heads, error);
    *reversed = (pdx_digraph){starts, heads, graph->count};
    if (!starts || !heads)
        return false;
    for (size_t i = 0; i < arcs; i++)
        starts[graph->heads[i]]++;
    pdx_counts_to_ends(starts, graph->count);
    for (size_t v = graph->count; v-- > 0;)
        for (size_t i = graph->starts[v]; i < graph->starts[v + 1]; i++)
            heads[--starts[graph->heads[i]]] = (uint32_t)v;
    return true;
}

static void drop_repeats(uint32_t *starts, uint32_t *heads, size_t count) {
    uint32_t kept = 0;
    for (size_t v = 0, i = 0; v < count; v++) {
        starts[v] = kept;
        for (; i < starts[v + 1]; i++)
            if (heads[i] != v && (kept == starts[v] || heads[kept - 1] != heads[i]))
                heads[kept++] = heads[i];
    }
    starts[count] = kept;
}

/* Groups the arcs by their heads. Reversing that sorts every row. */
bool pdx_digraph_build(pdx_digraph *graph, size_t count, const uint64_t *arcs, size_t arc_count,
                       pdx_error *error) {
    *graph = (pdx_digraph){0};
    if (arc_count >= UINT32_MAX)
        return pdx_fail(error, PDX_TOO_LARGE, "a graph may have %u arcs at most", UINT32_MAX - 1);
    uint32_t *starts = pdx_allocate_zeroed(count + 1, sizeof *starts, error);
    uint32_t *tails = pdx_allocate(arc_count, sizeof *tails, error);
    pdx_digraph inward = {starts, tails, count};
    bool ok = starts && tails;
    if (ok) {
        for (size_t i = 0; i < arc_count; i++)
            starts[pdx_arc_head(arcs[i])]++;
        pdx_counts_to_ends(starts, count);
        for (size_t i = 0; i < arc_count; i++)
            tails[--starts[pdx_arc_head(arcs[i])]] = pdx_arc_tail(arcs[i]);
        ok = pdx_digraph_reverse(graph, &inward, error);
    }
    pdx_digraph_free(&inward);
    if (ok)
        drop_repeats((uint32_t *)graph->starts, (uint32_t *)graph->heads, count);
    return ok;
}

/* `postorder` may be NULL. `next` is each vertex's next arc, or PDX_NONE before it is reached. */
static void search(const pdx_digraph *graph, const uint32_t *roots, uint32_t *next,
                   uint32_t *preorder, uint32_t *postorder, uint32_t *parents) {
    memset(next, 0xff, graph->count * sizeof *next);
    for (size_t r = 0; r < graph->count; r++) {
        uint32_t at = PDX_NONE;
        uint32_t head = roots ? roots[r] : (uint32_t)r;
        do {
            if (next[head] == PDX_NONE) {
                next[head] = graph->starts[head];
                parents[head] = at;
                *preorder++ = at = head;
            }
            for (; at != PDX_NONE && next[at] == graph->starts[at + 1]; at = parents[at])
                if (postorder)
                    *postorder++ = at;
            head = at != PDX_NONE ? graph->heads[next[at]++] : PDX_NONE;
        } while (at != PDX_NONE);
    }
}

bool pdx_digraph_search(const pdx_digraph *graph, const uint32_t *roots, uint32_t *preorder,
                        uint32_t *parents, pdx_error *error) {
    uint32_t *next = pdx_allocate(graph->count, sizeof *next, error);
    if (next)
        search(graph, roots, next, preorder, NULL, parents);
    pdx_free(next);
    return next != NULL;
}

/*
 * Kosaraju: in the reverse of the order in which a search finishes, each tree of a search against
 * the arcs is one component.
 */
bool pdx_digraph_components(const pdx_digraph *graph, uint32_t *components, size_t *count,
                            pdx_error *error) {
    size_t n = graph->count;
    pdx_digraph inward = {0};
    uint32_t *finished = pdx_allocate_zeroed(3 * n, sizeof *finished, error);
    bool ok = finished && pdx_digraph_reverse(&inward, graph, error);
    *count = 0;
    if (ok) {
        uint32_t *preorder = finished + n;
        uint32_t *parents = preorder + n;
        search(graph, NULL, components, preorder, finished, parents);
        for (size_t i = 0; i < n / 2; i++) {
            uint32_t early = finished[i];
            finished[i] = finished[n - 1 - i];
            finished[n - 1 - i] = early;
        }
        search(&inward, finished, components, preorder, NULL, parents);
        for (size_t i = 0; i < n; i++) {
            *count += parents[preorder[i]] == PDX_NONE;
            components[preorder[i]] = (uint32_t)*count - 1;
        }
    }
    pdx_digraph_free(&inward);
    pdx_free(finished);
    return ok;
}

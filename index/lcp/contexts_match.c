/*
 * Matching statistics on any graph, with exact sets of nodes. A match shorter than a context is a
 * prefix of one, so a binary search finds its length. A longer one ends at a node that has the
 * pattern's last letters as a context, and those nodes carry their lengths along the edges to the
 * next letter's. A letter costs O(log m), and as much for each edge that it follows: few if the
 * contexts tell the nodes apart, and at worst all that have the letter.
 */
#include "index/base/sort.h"
#include "index/lcp/matching.h"

void lcp_frontier_clear(lcp_frontier *frontier) {
    frontier->key = frontier->known = frontier->length = 0;
    frontier->now.count = 0;
}

void lcp_frontier_free(lcp_frontier *frontier) {
    pdx_free(frontier->before.extras.items);
    pdx_free(frontier->now.extras.items);
}

static size_t shared_letters(uint64_t key, uint64_t other, unsigned bits) {
    return key == other ? SIZE_MAX : (size_t)__builtin_clzll(key ^ other) / bits;
}

bool lcp_frontier_begin(const pdx_lcp *index, lcp_frontier *frontier, uint32_t letter,
                        pdx_error *error) {
    const lcp_contexts *contexts = &index->contexts;
    size_t whole = index->settings->context_length;
    unsigned bits = pdx_bits_for(index->letters);
    uint64_t key = lcp_prepend(letter, frontier->key, bits) & lcp_key_mask(whole, bits);
    size_t at = pdx_lower_bound_u64(contexts->keys, 0, contexts->count, key);
    size_t above = at < contexts->count ? shared_letters(key, contexts->keys[at], bits) : 0;
    size_t below = at > 0 ? shared_letters(key, contexts->keys[at - 1], bits) : 0;
    size_t known = pdx_min(frontier->known + 1, whole);
    *frontier = (lcp_frontier){.key = key,
                               .known = known,
                               .length = (uint32_t)pdx_min(pdx_max(above, below), known),
                               .before = frontier->now,
                               .now = {.extras = frontier->before.extras},
                               .letter = letter};
    lcp_node_set *now = &frontier->now;
    now->extras.count = 0;
    if (above < whole || known < whole)
        return true;
    now->nodes = contexts->nodes + contexts->starts[at];
    now->count = contexts->starts[at + 1] - contexts->starts[at];
    return pdx_reserve(&now->extras, now->count, error);
}

static bool clear_extras(lcp_node_set *set, size_t *work) {
    enum { AT_ONCE = 1024, A_READ = 64 };
    while (set->extras.count < set->count) {
        size_t count = pdx_min(set->count - set->extras.count, AT_ONCE);
        if (pdx_pauses(work, count / A_READ))
            return false;
        memset(set->extras.items + set->extras.count, 0, count * sizeof(uint32_t));
        set->extras.count += count;
    }
    return true;
}

static bool follow_edges(const pdx_lcp *index, lcp_frontier *frontier, size_t *work) {
    const lcp_graph *graph = &index->contexts.graph;
    const lcp_node_set *now = &frontier->now;
    uint32_t node = frontier->before.nodes[frontier->node];
    uint32_t extra = frontier->before.extras.items[frontier->node] + 1;
    size_t end = graph->starts[node + 1];
    size_t e =
        pdx_lower_bound_u64(graph->edges, graph->starts[node], end, lcp_edge(frontier->letter, 0));
    for (e += frontier->passed; e < end && lcp_letter(graph->edges[e]) == frontier->letter;
         e++, frontier->passed++) {
        if (pdx_pauses(work, 2))
            return false;
        /* The last node is the head's place at the latest, unless the file lies. */
        size_t at = pdx_lower_bound(now->nodes, 0, now->count - 1, lcp_head(graph->edges[e]));
        now->extras.items[at] = (uint32_t)pdx_max(now->extras.items[at], extra);
        frontier->length =
            (uint32_t)pdx_max(frontier->length, index->settings->context_length + (size_t)extra);
    }
    return true;
}

bool lcp_frontier_go_on(const pdx_lcp *index, lcp_frontier *frontier, size_t *work) {
    if (!clear_extras(&frontier->now, work))
        return false;
    for (; frontier->now.count > 0 && frontier->node < frontier->before.count; frontier->node++) {
        if (pdx_pauses(work, 1) || !follow_edges(index, frontier, work))
            return false;
        frontier->passed = 0;
    }
    return true;
}

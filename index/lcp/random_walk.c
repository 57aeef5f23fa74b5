/* The letters of a random walk. */
#include "index/base/characters.h"
#include "index/base/random.h"
#include "index/lcp/matching.h"

/* Each gives a random edge out of a node, or with PDX_NONE out of any; or 0 if there is none. */
static uint64_t wheeler_edge(const pdx_lcp *index, uint32_t state, uint64_t *seed) {
    enum { MOST_TRIES = 256 };
    const lcp_wheeler *wheeler = &index->wheeler;
    size_t first = pdx_random_below(seed, index->letters);
    for (size_t i = 0; i < pdx_min(index->letters, MOST_TRIES); i++) {
        uint32_t letter = 1 + (uint32_t)((first + i) % index->letters);
        size_t begin = wheeler->buckets[wheeler->first_buckets[letter - 1]];
        size_t end = wheeler->buckets[wheeler->first_buckets[letter]];
        size_t at = state != PDX_NONE ? lcp_first_from(wheeler, letter, state)
                                      : begin + pdx_random_below(seed, pdx_max(end - begin, 1));
        if (at < end && (state == PDX_NONE || wheeler->transitions[at].tail == state))
            return lcp_edge(letter, wheeler->transitions[at].head);
    }
    return 0;
}

static uint64_t listed_edge(const pdx_lcp *index, uint32_t node, uint64_t *seed) {
    const lcp_graph *graph = &index->contexts.graph;
    size_t begin = node < graph->nodes ? graph->starts[node] : 0;
    size_t end = node < graph->nodes ? graph->starts[node + 1] : lcp_edge_count(graph);
    return begin < end ? graph->edges[begin + pdx_random_below(seed, end - begin)] : 0;
}

void lcp_sample(const void *view, uint64_t seed, size_t length, pdx_buffer *out) {
    const pdx_lcp *index = view;
    for (uint32_t at = PDX_NONE; length > 0 && index->letters > 0; length--) {
        uint64_t edge =
            (index->settings->context_length == 0 ? wheeler_edge : listed_edge)(index, at, &seed);
        if (lcp_letter(edge) == 0 || lcp_letter(edge) > index->letters)
            return;
        pdx_put_character(out, index->alphabet[lcp_letter(edge) - 1]);
        at = lcp_head(edge);
    }
}

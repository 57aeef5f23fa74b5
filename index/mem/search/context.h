/* What the stages of one search share. */
#ifndef PDX_MEM_SEARCH_CONTEXT_H
#define PDX_MEM_SEARCH_CONTEXT_H

#include "index/mem/internal.h"
#include "index/mem/search/matching_edges.h"
#include "index/mem/suffix_tree/long_labels.h"

typedef struct mem_context {
    const pdx_mem *index;
    const mem_graph *graph;
    const mem_vectors *vectors;
    pdx_mem_options options;
    int64_t work_left;    /* before the next pause; a unit is a look at one seed or node */
    int64_t work_granted; /* since the search began, with `work_left` */
    /* Zeros for an exact search. Otherwise the SMEM search of a query spends about this much on
     * frequent windows before it gives up on them, and follows at most so many walks at once. */
    int64_t effort;
    size_t most_walks;
    bool takes_counts;    /* see starts.h */
    size_t most_starts;   /* that are held for one position; one with more is crowded */
    size_t least_to_skip; /* letters of a query left, for a skip along a chain; SIZE_MAX without
                             chains */
    mem_tandem_repeats tandem_repeats, chain_repeats; /* in the graph's text, and the chains' */
    bool uses_tree; /* for the starts, and so for long labels too */
    mem_covers covers;
    mem_edge_cache edge_cache;
    pdx_error *error;
} mem_context;

/* The context starts as zeros. */
void mem_context_open(mem_context *context, const pdx_mem *index, const pdx_mem_options *options);

/* After a pause. */
void mem_context_grant_work(mem_context *context);

/* Whether the options let a walk along that strand of the query take the step. */
static inline bool mem_may_take(const mem_context *context, bool strand, uint32_t step) {
    return !context->options.forward_only || (step & 1) == strand;
}

/* Without a branch for near edges, since which allele a read has cannot be predicted. */
static inline mem_matching_edges mem_edges_matching(mem_context *context, uint32_t step,
                                                    unsigned code) {
    const mem_graph *graph = context->graph;
    uint32_t word = graph->nodes[step >> 1].edges[step & 1];
    uint32_t count = word >> MEM_EDGE_BITS;
    if (count - 1 >= 2)
        return count == 0 ? (mem_matching_edges){0}
                          : mem_far_edges_matching(&context->edge_cache, graph, step, code,
                                                   &context->work_left);
    uint32_t fits_first = (word & 3) == code;
    uint32_t fits_second = ((word >> MEM_NEAR_BITS & 3) == code) & (count >> 1);
    uint32_t first = fits_second & ~fits_first;
    return (mem_matching_edges){first, (fits_first | fits_second) + fits_second,
                                fits_first + fits_second < count,
                                mem_first_place(graph, mem_near_head(step, word, first))};
}

/* Where position x of a DNA query lies, if at that letter of the text. The letter tells the strand.
 */
static inline bool mem_hit_place(const mem_context *context, const mem_query *query, uint32_t at,
                                 size_t x, mem_place *place) {
    unsigned differ = mem_packed_letter(context->graph->text, at) ^
                      mem_packed_letter(query->strands[0], MEM_PAD + x);
    *place = (mem_place){at, 2 * mem_node_at(context->graph, at) + (differ & 1)};
    return differ % 3 == 0 && mem_may_take(context, 0, place->step);
}

/* mem_match_length once MEM_LONG_MATCH letters agree. */
size_t mem_finish_long_match(mem_context *context, mem_comparison asked);

/* How far a strand of the query matches from x on, with x at `place`. `limit` fits both. */
static inline size_t mem_match_length(mem_context *context, const mem_query *query, bool strand,
                                      size_t x, mem_place place, size_t limit) {
    size_t length =
        mem_letters_match(context->graph, query, strand, x, place, pdx_min(limit, MEM_LONG_MATCH));
    return length < MEM_LONG_MATCH
               ? mem_count_bases(context->graph, place, length)
               : mem_finish_long_match(context, (mem_comparison){query, strand, x, place, limit});
}

#endif

#include "index/mem/search/chain_skip.h"

/* A chain as one of its members sees it, in the direction of a match. */
typedef struct chain_ahead {
    const mem_graph *graph;
    const mem_chain_member *from;
    bool is_along;
} chain_ahead;

/* Where the member `distance` steps on ends in the text: after its label, or before it. */
static size_t end_of(const chain_ahead *chain, size_t distance) {
    if (!chain->is_along)
        return (chain->from - distance)->start;
    const mem_chain_member *member = chain->from + distance;
    return member->start + mem_label_length(chain->graph, member->step >> 1);
}

static size_t letters_of(const chain_ahead *chain, size_t steps) {
    return chain->is_along ? end_of(chain, steps) - end_of(chain, 0)
                           : end_of(chain, 0) - end_of(chain, steps);
}

/*
 * How many of the next `most` steps fit into so many letters. The search widens from a guess, which
 * is right where the labels are equally long.
 */
static size_t steps_within(const chain_ahead *chain, size_t most, size_t letters) {
    size_t low = pdx_min(most, letters * most / letters_of(chain, most));
    size_t high = low + 1;
    for (size_t stride = 1; letters_of(chain, low) > letters; stride *= 2) {
        high = low;
        low -= pdx_min(low, stride);
    }
    for (size_t stride = 1; high <= most && letters_of(chain, high) <= letters; stride *= 2) {
        low = high;
        high = pdx_min(high + stride, most + 1);
    }
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(letters_of(chain, middle) <= letters ? &low : &high) = middle;
    }
    return low;
}

size_t mem_skip_chain(mem_context *context, const mem_query *query, bool strand, size_t limit,
                      mem_filled_step *filled) {
    enum { UNITS = 4 };
    const mem_chains *chains = &context->index->chains;
    const mem_chain_member *member = mem_member_of(chains, filled->step >> 1);
    const chain_ahead chain = {context->graph, member, member->step == filled->step};
    const mem_chain_piece *piece = &chains->pieces[member->piece];
    const mem_range open =
        context->options.haplotypes || context->options.forward_only ? piece->own : piece->chain;
    const size_t at = (size_t)(member - chains->members);
    const size_t most = chain.is_along ? open.end - 1 - at : at - open.begin;
    const bool is_dna = mem_is_dna(context->graph);
    if (most == 0 || !(is_dna || chain.is_along))
        return 0;
    const mem_text text = {chains->text, chains->settings.text_size, is_dna ? NULL : &chains->lce};
    const mem_comparison rest = {query,
                                 strand,
                                 filled->y,
                                 {(uint32_t)end_of(&chain, 0) - !chain.is_along, !chain.is_along},
                                 pdx_min(limit - filled->y, letters_of(&chain, most))};
    size_t steps = steps_within(
        &chain, most,
        mem_long_match_length(&context->chain_repeats, &text, &rest, &context->work_left));
    context->work_left -= UNITS;
    filled->step = chain.is_along ? (member + steps)->step : (member - steps)->step ^ 1;
    filled->y += letters_of(&chain, steps);
    return steps;
}

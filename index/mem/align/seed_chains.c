#include "index/mem/align/seed_chains.h"

enum { LOOK_BACK = 24, SLACK = 16, SEED_BITS = 31 };

/* It ascends along the seed's strand. */
static uint64_t coordinate_of(const mem_align_seed *seed) {
    return mem_is_reverse(seed->place) ? (UINT64_C(1) << 32) + ~seed->place.at : seed->place.at;
}

static uint32_t length_of(const mem_align_seed *seed) {
    return seed->range.end - seed->range.begin;
}

/* How far the two distances differ, or UINT64_MAX if `next` cannot follow. */
static uint64_t drift_between(const mem_align_seed *last, const mem_align_seed *next) {
    if (next->range.begin <= last->range.begin || next->range.end <= last->range.end ||
        mem_is_reverse(last->place) != mem_is_reverse(next->place))
        return UINT64_MAX;
    const uint64_t in_read = next->range.begin - last->range.begin;
    const uint64_t in_text = coordinate_of(next) - coordinate_of(last);
    const uint64_t drift = pdx_max(in_read, in_text) - pdx_min(in_read, in_text);
    return drift <= SLACK + in_read / 2 ? drift : UINT64_MAX;
}

static uint32_t seed_at(const mem_seed_chains *all, size_t rank) {
    return all->order.items[rank] & ((1U << SEED_BITS) - 1);
}

/* Among the chains that end just before it in the text. NULL if it can follow none. */
static mem_seed_chain *closest_chain(const mem_seed_chains *all, const mem_align_seed *seeds,
                                     size_t rank) {
    mem_seed_chain *closest = NULL;
    uint64_t least = UINT64_MAX;
    for (size_t before = rank - pdx_min(rank, LOOK_BACK); before < rank; before++) {
        const uint32_t seed = seed_at(all, before);
        mem_seed_chain *chain = &all->chains.items[all->chain_of.items[seed]];
        const uint64_t drift = chain->last == seed
                                   ? drift_between(&seeds[seed], &seeds[seed_at(all, rank)])
                                   : UINT64_MAX;
        closest = drift < least ? chain : closest;
        least = pdx_min(least, drift);
    }
    return closest;
}

static void add_seed(mem_seed_chains *all, const mem_align_seed *seeds, size_t rank) {
    const uint32_t seed = seed_at(all, rank);
    mem_seed_chain *chain = closest_chain(all, seeds, rank);
    all->previous.items[seed] = chain ? chain->last : PDX_NONE;
    if (chain) {
        chain->weight += seeds[seed].range.end -
                         (uint32_t)pdx_max(seeds[seed].range.begin, seeds[chain->last].range.end);
        chain->longest =
            length_of(&seeds[seed]) > length_of(&seeds[chain->longest]) ? seed : chain->longest;
        chain->last = seed;
    } else {
        chain = &all->chains.items[all->chains.count++];
        *chain = (mem_seed_chain){length_of(&seeds[seed]), seed, seed};
    }
    all->chain_of.items[seed] = (uint32_t)(chain - all->chains.items);
}

static int heaviest_first(const void *a, const void *b) {
    const mem_seed_chain *one = a;
    const mem_seed_chain *other = b;
    return one->weight != other->weight ? pdx_order(other->weight, one->weight)
                                        : pdx_order(one->last, other->last);
}

bool mem_chain_seeds(mem_seed_chains *all, const mem_align_seeds *seeds, size_t first,
                     pdx_error *error) {
    all->chains.count = all->order.count = 0;
    if (!pdx_reserve(&all->chains, seeds->count - first, error) ||
        !pdx_reserve(&all->order, seeds->count - first, error) ||
        !pdx_reserve(&all->previous, seeds->count, error) ||
        !pdx_reserve(&all->chain_of, seeds->count, error))
        return false;
    for (size_t i = first; i < seeds->count; i++)
        if (mem_seed_has_place(&seeds->items[i]))
            all->order.items[all->order.count++] = coordinate_of(&seeds->items[i]) << SEED_BITS | i;
    pdx_sort_unique(all->order.items, all->order.count);
    for (size_t rank = 0; rank < all->order.count; rank++)
        add_seed(all, seeds->items, rank);
    pdx_sort(all->chains.items, all->chains.count, sizeof *all->chains.items, heaviest_first);
    return true;
}

size_t mem_seed_chains_bytes(const mem_seed_chains *all) {
    return pdx_vector_bytes(&all->chains) + pdx_vector_bytes(&all->previous) +
           pdx_vector_bytes(&all->chain_of) + pdx_vector_bytes(&all->order);
}

void mem_seed_chains_free(mem_seed_chains *all) {
    pdx_free(all->chains.items);
    pdx_free(all->previous.items);
    pdx_free(all->chain_of.items);
    pdx_free(all->order.items);
}

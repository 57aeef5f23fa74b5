#include "index/mem/seeds.h"

/* Past this many entries in a bucket, searching each position is cheaper than checking each hit. */
enum { DENSE = 128 };

enum { FORWARD, REVERSE, CONTEXTS };

static const uint32_t empty_bucket[2];

static bool can_sample(const mem_scope *scope) {
    return mem_is_dna(&scope->index->graph) &&
           scope->options.min_length >= scope->index->suffixes.table.letters;
}

void mem_seeds_init(mem_seeds *seeds, const mem_scope *scope) {
    size_t slack = scope->options.min_length - scope->index->suffixes.table.letters;
    seeds->width = can_sample(scope) ? pdx_min(slack + 1, MEM_MAX_WINDOW) : MEM_MAX_WINDOW;
    seeds->query = seeds->x = seeds->count = 0;
}

/* A wide window is looked up in less time than its positions are sifted. */
static bool can_sift(const mem_seeds *seeds, const mem_scope *scope) {
    enum { WIDEST = 12 };
    return scope->index->sieve.count > 0 && scope->options.min_length >= MEM_SIEVE_LETTERS &&
           seeds->width <= WIDEST;
}

static void list_windows(mem_seeds *seeds, mem_scope *scope, const mem_group *group) {
    enum { MOST_SIFTED = 8 * MEM_WINDOWS };
    const mem_sieve sieve = scope->index->sieve;
    const bool has_sieve = can_sift(seeds, scope);
    const size_t width = seeds->width;
    size_t count = 0;
    size_t seen = 0;
    size_t x = seeds->x;
    for (; seeds->query < group->count; seeds->query++, x = 0) {
        const mem_query *query = &group->queries[seeds->query];
        const bool sifts = has_sieve && !query->has_n;
        size_t end = query->length - pdx_min(query->length, scope->options.min_length - 1);
        for (; x < end && count < MEM_WINDOWS && seen < MOST_SIFTED; x += width, seen++) {
            seeds->windows[count].query = (uint32_t)seeds->query;
            seeds->windows[count].x = (uint32_t)x;
            count +=
                !sifts || x == 0 || mem_sieve_passes(sieve, mem_query_word(query, x, 1), width);
        }
        if (x < end)
            break;
    }
    seeds->x = x;
    seeds->count = count;
    scope->fuel -= (int64_t)seen;
}

static void find_buckets(mem_seeds *seeds, const mem_scope *scope, const mem_group *group) {
    const mem_prefix_table table = scope->index->suffixes.table;
    const mem_prefix_table context_table = scope->index->contexts.table;
    const bool both_strands = !scope->options.forward_only;
    const bool has_contexts = scope->index->contexts.count > 0;
    const size_t last = seeds->width - 1;
    for (mem_window *window = seeds->windows, *end = window + seeds->count; window < end;
         window++) {
        uint64_t word = mem_query_word(&group->queries[window->query], window->x + last, MEM_FLANK);
        uint64_t flipped = mem_word_flip(word, table.letters + 2 * (size_t)MEM_FLANK);
        window->flanks[FORWARD] = mem_flanks_of(word, table.letters);
        window->flanks[REVERSE] = mem_flanks_of(flipped, table.letters);
        word <<= 2 * MEM_FLANK;
        flipped <<= 2 * MEM_FLANK;
        window->buckets[FORWARD] = mem_prefix_bucket(&table, word);
        window->buckets[REVERSE] = both_strands ? mem_prefix_bucket(&table, flipped) : empty_bucket;
        window->buckets[CONTEXTS] =
            has_contexts ? mem_prefix_bucket(&context_table, word) : empty_bucket;
        for (size_t i = 0; i < PDX_COUNT(window->buckets); i++)
            __builtin_prefetch(window->buckets[i]);
    }
}

/* A context that is cut before the end of the k-mer is in no bucket that the k-mer leads to. */
static bool meets_open_context(const mem_contexts *contexts, uint32_t lengths, uint64_t word) {
    for (; lengths != 0; lengths &= lengths - 1) {
        mem_range range = mem_contexts_find_open(contexts, word, (size_t)__builtin_ctz(lengths));
        if (range.begin < range.end)
            return true;
    }
    return false;
}

/* Both ends, since it often lies across two cache lines. An empty one fetches nothing new. */
static inline void prefetch_bucket(const mem_suffixes *suffixes, const uint32_t *bucket) {
    uint32_t mask = -(uint32_t)(bucket[0] < bucket[1]);
    __builtin_prefetch(suffixes->entries + (bucket[0] & mask));
    __builtin_prefetch((const char *)(suffixes->entries + (bucket[1] & mask)) - (mask & 1));
}

/* Marks the dense windows, and puts off those for whose hits there may be no room. */
static void read_buckets(mem_seeds *seeds, mem_scope *scope, const mem_group *group) {
    const pdx_mem *index = scope->index;
    const uint32_t open = mem_open_lengths_below(&index->contexts, index->suffixes.table.letters);
    size_t total = 0;
    for (size_t w = 0; w < seeds->count; w++) {
        mem_window *window = &seeds->windows[w];
        size_t entries = 0;
        for (size_t i = 0; i < PDX_COUNT(window->buckets); i++)
            entries += window->buckets[i][1] - window->buckets[i][0];
        prefetch_bucket(&index->suffixes, window->buckets[FORWARD]);
        prefetch_bucket(&index->suffixes, window->buckets[REVERSE]);
        __builtin_prefetch(index->contexts.entries + window->buckets[CONTEXTS][0]);
        window->dense =
            entries > DENSE ||
            (open != 0 && meets_open_context(&index->contexts, open,
                                             mem_query_word(&group->queries[window->query],
                                                            window->x + seeds->width - 1, 0)));
        total += window->dense ? 0 : entries;
        if (total >= MEM_MAX_HITS) {
            seeds->query = window->query;
            seeds->x = window->x;
            seeds->count = w;
        }
    }
    scope->fuel -= (int64_t)total;
}

/*
 * A match has `slack` letters beyond the k-mer, so for any a + b = slack + 1 it has a of them on
 * the left or b on the right. These masks pick those letters out of the flanks.
 */
typedef struct flank_masks {
    unsigned left, right;
} flank_masks;

static flank_masks masks_for(size_t slack) {
    size_t left = pdx_min((slack + 1) / 2, MEM_FLANK);
    size_t right = pdx_min(slack + 1 - left, MEM_FLANK);
    return (flank_masks){((1U << (2 * left)) - 1) << 8, 0xff00U >> (2 * right) & 0xff};
}

static inline mem_place *add_suffix_hits(mem_place *hit, const mem_suffixes *suffixes,
                                         const mem_window *window, bool reverse,
                                         flank_masks masks) {
    const uint32_t shift = reverse ? (uint32_t)suffixes->table.letters - 1 : 0;
    const unsigned flanks = window->flanks[reverse];
    const mem_suffix *end = suffixes->entries + window->buckets[reverse][1];
    for (const mem_suffix *suffix = suffixes->entries + window->buckets[reverse][0]; suffix < end;
         suffix++) {
        unsigned differ = suffix->flanks ^ flanks;
        *hit = (mem_place){suffix->at + shift, reverse};
        hit += ((differ & masks.left) == 0) | ((differ & masks.right) == 0) |
               (suffix->flanks == MEM_ANY_FLANKS);
    }
    return hit;
}

/* How many letters just before x are bases, up to MEM_LEAD. */
static size_t bases_before(const mem_query *query, size_t x) {
    if (!query->has_n)
        return pdx_min(x, MEM_LEAD);
    size_t count = 0;
    while (count < MEM_LEAD && *(query->forward + x - count - 1) != MEM_NO_BASE)
        count++;
    return count;
}

static mem_place *add_context_hits(mem_place *hit, const mem_scope *scope, const mem_query *query,
                                   const mem_window *window, size_t width) {
    const size_t k = scope->index->suffixes.table.letters;
    const size_t x = window->x + width - 1;
    const uint64_t word = mem_query_word(query, x, 0);
    const uint32_t lead = (uint32_t)mem_word_code(mem_query_word(query, x, MEM_LEAD), MEM_LEAD);
    const size_t bases = bases_before(query, x);
    const mem_context *entries = scope->index->contexts.entries;
    for (const mem_context *context = entries + window->buckets[CONTEXTS][0],
                           *end = entries + window->buckets[CONTEXTS][1];
         context < end; context++) {
        size_t sure = mem_context_lead_length(context);
        size_t agree = (size_t)__builtin_ctz((context->lead ^ lead) | 1U << 2 * MEM_LEAD) / 2;
        agree = pdx_min(agree, bases);
        /* A match starts where the lead stops agreeing, or further left if all of it agrees. */
        size_t needed = scope->options.min_length - (agree < sure ? agree : width - 1);
        size_t length = mem_context_length(context);
        *hit = mem_context_place(context);
        hit += (size_t)(pdx_min(agree, sure) < width) & (mem_context_inside(context) < k) &
               (mem_word_shared(context->key, word) >= pdx_min(needed, length)) &
               ((length >= needed) | mem_context_is_open(context)) &
               (mem_context_shared(context) < needed);
    }
    return hit;
}

static void find_hits(mem_seeds *seeds, const mem_scope *scope, const mem_group *group) {
    const mem_suffixes suffixes = scope->index->suffixes;
    const flank_masks masks = masks_for(scope->options.min_length - suffixes.table.letters);
    mem_place *hit = seeds->hits;
    for (mem_window *window = seeds->windows, *end = window + seeds->count; window < end;
         window++) {
        if (!window->dense) {
            hit = add_suffix_hits(hit, &suffixes, window, false, masks);
            hit = add_suffix_hits(hit, &suffixes, window, true, masks);
            if (window->buckets[CONTEXTS][0] < window->buckets[CONTEXTS][1])
                hit = add_context_hits(hit, scope, &group->queries[window->query], window,
                                       seeds->width);
        }
        window->hits_end = (uint32_t)(hit - seeds->hits);
    }
    for (const mem_place *each = seeds->hits; each < hit; each++)
        __builtin_prefetch(scope->index->graph.text + each->at);
}

void mem_seeds_fill(mem_seeds *seeds, mem_scope *scope, const mem_group *group) {
    list_windows(seeds, scope, group);
    if (can_sample(scope)) {
        find_buckets(seeds, scope, group);
        read_buckets(seeds, scope, group);
        find_hits(seeds, scope, group);
        return;
    }
    for (size_t w = 0; w < seeds->count; w++) {
        seeds->windows[w].dense = true;
        seeds->windows[w].hits_end = 0;
    }
}

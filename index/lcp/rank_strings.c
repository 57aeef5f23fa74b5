/*
 * Step 1: ranks all infima and suprema at once, by ordered partition refinement in O(m log n) time
 * and O(m) words. After Becker, Caceres, Cenzato, Kim, Kodric, Olivares and Prezza, Sorting finite
 * automata via partition refinement, ESA 2023.
 *
 * The strings lie in order in blocks, and runs of blocks form groups. Those of one block have the
 * same first letter, and their rests are in the same group. A group of several blocks gives up the
 * smaller of its two end blocks, and each string whose rest turns out to be in that one moves to
 * the same end of its own block. So a string's edges are scanned only when its group halves.
 *
 * An edge is live for a string if it has its first letter and comes from the group of its rest.
 * Counting those is all the pruning that is needed, so no edge is ever removed.
 */
#include "index/base/radix_sort.h"
#include "index/lcp/build_stages.h"

typedef struct ranked_string {
    uint32_t place, block;
    uint32_t letter; /* the first, or 0 for the empty string */
    uint32_t rest;   /* its group */
    uint32_t live;   /* edges */
    uint32_t hits;   /* of those, from the block that is leaving the group */
} ranked_string;

typedef struct place_range {
    uint32_t begin, end;
} place_range;

typedef struct ranked_block {
    place_range range;
    uint32_t group;
    uint32_t moved; /* strings, to one of its ends */
} ranked_block;

/* Each array has room for one item a string. */
typedef struct ranking {
    const lcp_graph *graph;
    size_t count;
    uint32_t *order;
    ranked_string *strings;
    ranked_block *blocks;
    place_range *groups;
    uint32_t *waiting; /* groups that may have several blocks */
    uint32_t *hit;     /* strings, and then their blocks */
    uint32_t block_count, group_count, waiting_count;
} ranking;

/* From the keys of all strings, makes the ones that are a letter longer. */
static void extend_keys(const lcp_graph *graph, const uint64_t *keys, uint64_t *longer) {
    unsigned bits = pdx_bits_for(graph->letters);
    memset(longer, 0, 2 * graph->nodes * sizeof *longer);
    for (size_t u = 0; u < graph->nodes; u++)
        for (size_t e = graph->starts[u]; e < graph->starts[u + 1]; e++) {
            uint32_t letter = lcp_letter(graph->edges[e]);
            uint64_t *pair = longer + 2 * (size_t)lcp_head(graph->edges[e]);
            uint64_t least = lcp_prepend(letter, keys[2 * u], bits);
            pair[0] = pair[0] == 0 ? least : pdx_min(pair[0], least);
            pair[1] = pdx_max(pair[1], lcp_prepend(letter, keys[2 * u + 1], bits));
        }
}

/* Sorts the strings by their first `length` letters, and returns their keys in that order. */
static uint64_t *sort_by_prefixes(ranking *ranked, size_t length, pdx_error *error) {
    uint64_t *keys = pdx_allocate_table(ranked->count, sizeof *keys, error);
    uint64_t *spare = pdx_allocate_table(ranked->count, sizeof *spare, error);
    bool ok = keys && spare;
    if (ok)
        memset(keys, 0, ranked->count * sizeof *keys);
    for (size_t round = 0; ok && round < length; round++) {
        uint64_t *shorter = keys;
        extend_keys(ranked->graph, shorter, keys = spare);
        spare = shorter;
    }
    pdx_free(spare);
    for (uint32_t string = 0; string < ranked->count; string++)
        ranked->order[string] = string;
    if (ok && pdx_sort_pairs(keys, ranked->order, ranked->count, error))
        return keys;
    pdx_free(keys);
    return NULL;
}

/*
 * The refinement misses the cache at every step, so it starts from blocks that share up to log n
 * letters, and groups that share one less. That settles most strings of most graphs.
 */
static bool start_partition(ranking *ranked, pdx_error *error) {
    unsigned bits = pdx_bits_for(ranked->graph->letters);
    size_t length = pdx_min(64 / bits, pdx_bits_for(ranked->graph->nodes));
    uint64_t *keys = sort_by_prefixes(ranked, length, error);
    if (!keys)
        return false;
    for (uint32_t place = 0; place < ranked->count; place++) {
        uint64_t change = place > 0 ? keys[place] ^ keys[place - 1] : 0;
        if (place == 0 || (change & lcp_key_mask(length - 1, bits)) != 0) {
            ranked->waiting[ranked->waiting_count++] = ranked->group_count;
            ranked->groups[ranked->group_count++].begin = place;
        }
        if (place == 0 || change != 0)
            ranked->blocks[ranked->block_count++] =
                (ranked_block){{place, place}, ranked->group_count - 1, 0};
        ranked->groups[ranked->group_count - 1].end = place + 1;
        ranked->blocks[ranked->block_count - 1].range.end = place + 1;
        ranked->strings[ranked->order[place]] = (ranked_string){
            place, ranked->block_count - 1, (uint32_t)(keys[place] >> (64 - bits)), PDX_NONE, 0, 0};
    }
    pdx_free(keys);
    return true;
}

/* The groups are still numbered in order, so the rest is in the first or last that has an edge. */
static void count_live_edges(ranking *ranked) {
    const lcp_graph *graph = ranked->graph;
    for (size_t from = 0; from < ranked->count; from++) {
        size_t side = from % 2;
        uint32_t group = ranked->blocks[ranked->strings[from].block].group;
        for (size_t e = graph->starts[from / 2]; e < graph->starts[from / 2 + 1]; e++) {
            ranked_string *to = &ranked->strings[2 * (size_t)lcp_head(graph->edges[e]) + side];
            if (to->letter != lcp_letter(graph->edges[e]))
                continue;
            if (to->live == 0 || (side ? group > to->rest : group < to->rest)) {
                to->rest = group;
                to->live = 0;
            }
            to->live += to->rest == group;
        }
    }
}

/* Counts the live edges that leave a part of the group. Returns how many strings have any. */
static size_t hit_strings(ranking *ranked, place_range part, uint32_t group) {
    const lcp_graph *graph = ranked->graph;
    size_t count = 0;
    for (size_t place = part.begin; place < part.end; place++) {
        uint32_t from = ranked->order[place];
        for (size_t e = graph->starts[from / 2]; e < graph->starts[from / 2 + 1]; e++) {
            uint32_t to = 2 * lcp_head(graph->edges[e]) + from % 2;
            ranked_string *string = &ranked->strings[to];
            if (string->rest == group && string->letter == lcp_letter(graph->edges[e]) &&
                string->hits++ == 0)
                ranked->hit[count++] = to;
        }
    }
    return count;
}

static void move_to_end(ranking *ranked, uint32_t id, bool front) {
    ranked_string *string = &ranked->strings[id];
    ranked_block *block = &ranked->blocks[string->block];
    uint32_t place =
        front ? block->range.begin + block->moved : block->range.end - 1 - block->moved;
    uint32_t other = ranked->order[place];
    block->moved++;
    ranked->order[string->place] = other;
    ranked->strings[other].place = string->place;
    ranked->order[place] = id;
    string->place = place;
}

/* Takes that many places off an end of the range, and returns them. */
static place_range cut_range(place_range *range, uint32_t size, bool front) {
    if (front) {
        range->begin += size;
        return (place_range){range->begin - size, range->begin};
    }
    range->end -= size;
    return (place_range){range->end, range->end + size};
}

static uint32_t size_of(place_range range) {
    return range.end - range.begin;
}

static void split_block(ranking *ranked, ranked_block *block, bool front) {
    uint32_t moved = block->moved;
    block->moved = 0;
    if (moved == size_of(block->range))
        return;
    if (size_of(block->range) == size_of(ranked->groups[block->group]))
        ranked->waiting[ranked->waiting_count++] = block->group;
    place_range part = cut_range(&block->range, moved, front);
    for (size_t place = part.begin; place < part.end; place++)
        ranked->strings[ranked->order[place]].block = ranked->block_count;
    ranked->blocks[ranked->block_count++] = (ranked_block){part, block->group, 0};
}

/* Makes a group of a block at the end of its own, and splits the blocks that this tells apart. */
static void detach(ranking *ranked, ranked_block *block, bool front) {
    uint32_t old = block->group;
    uint32_t group = block->group = ranked->group_count++;
    ranked->groups[group] = cut_range(&ranked->groups[old], size_of(block->range), front);
    size_t strings = hit_strings(ranked, block->range, old);
    size_t blocks = 0;
    for (size_t i = 0; i < strings; i++) {
        uint32_t id = ranked->hit[i];
        ranked_string *string = &ranked->strings[id];
        bool prefers_this_end = front == (id % 2 == 0);
        if (prefers_this_end || string->hits == string->live) {
            string->rest = group;
            string->live = string->hits;
            if (ranked->blocks[string->block].moved == 0)
                ranked->hit[blocks++] = string->block;
            move_to_end(ranked, id, front);
        } else {
            string->live -= string->hits;
        }
        string->hits = 0;
    }
    for (size_t i = 0; i < blocks; i++)
        split_block(ranked, &ranked->blocks[ranked->hit[i]], front);
}

static ranked_block *block_at(const ranking *ranked, size_t place) {
    return &ranked->blocks[ranked->strings[ranked->order[place]].block];
}

static void refine(ranking *ranked) {
    while (ranked->waiting_count > 0) {
        place_range group = ranked->groups[ranked->waiting[ranked->waiting_count - 1]];
        ranked_block *first = block_at(ranked, group.begin);
        ranked_block *last = block_at(ranked, group.end - 1);
        bool front = size_of(first->range) <= size_of(last->range);
        if (first == last)
            ranked->waiting_count--;
        else
            detach(ranked, front ? first : last, front);
    }
}

/* Each group is now one block, of equal strings. Returns the number of the forest's edges. */
static size_t list_ranks(const ranking *ranked, uint32_t *ranks, pdx_edge *edges) {
    uint32_t *group_ranks = ranked->hit;
    size_t count = 0;
    for (uint32_t place = 0, rank = 0; place < ranked->count; rank++) {
        const ranked_string *string = &ranked->strings[ranked->order[place]];
        const ranked_block *block = &ranked->blocks[string->block];
        group_ranks[block->group] = rank;
        if (string->letter != 0)
            edges[count++] = (pdx_edge){string->rest, rank, string->letter};
        for (; place < block->range.end; place++)
            ranks[ranked->order[place]] = rank;
    }
    for (size_t i = 0; i < count; i++)
        edges[i].tail = group_ranks[edges[i].tail];
    return count;
}

bool lcp_rank(const lcp_graph *graph, uint32_t *ranks, lcp_graph *forest, pdx_error *error) {
    size_t count = 2 * graph->nodes;
    ranking ranked = {
        .graph = graph,
        .count = count,
        .order = pdx_allocate_table(count, sizeof(uint32_t), error),
        .strings = pdx_allocate_table(count, sizeof(ranked_string), error),
        .blocks = pdx_allocate_table(count, sizeof(ranked_block), error),
        .groups = pdx_allocate_table(count, sizeof(place_range), error),
        .waiting = pdx_allocate(count, sizeof(uint32_t), error),
        .hit = pdx_allocate(count, sizeof(uint32_t), error),
    };
    bool ok = ranked.order && ranked.strings && ranked.blocks && ranked.groups && ranked.waiting &&
              ranked.hit && start_partition(&ranked, error);
    if (ok) {
        count_live_edges(&ranked);
        refine(&ranked);
    }
    pdx_free(ranked.groups);
    pdx_free(ranked.waiting);
    pdx_edge *edges = ok ? pdx_allocate(ranked.block_count, sizeof *edges, error) : NULL;
    size_t edge_count = edges ? list_ranks(&ranked, ranks, edges) : 0;
    pdx_free(ranked.order);
    pdx_free(ranked.strings);
    pdx_free(ranked.blocks);
    pdx_free(ranked.hit);
    *forest = (lcp_graph){.nodes = ranked.block_count, .letters = graph->letters};
    ok = edges && lcp_graph_build(forest, edges, edge_count, NULL, error);
    pdx_free(edges);
    return ok;
}

#include "index/mem/search/light_windows.h"

/* A processor drops prefetches that come in a burst, so few are made at a time. */
enum { CHUNK_LOOKUPS = MEM_MAX_STRIDE, STAGES = 4 };

typedef struct lookup {
    uint32_t bucket; /* and then its offset */
    uint32_t size;
    const uint16_t *masks;
    uint32_t x;
    uint16_t tag, window;
} lookup;

void mem_light_windows_init(mem_light_windows *batch, const mem_context *context, size_t spacing) {
    const mem_seed_settings *settings = &context->index->seeds.settings;
    size_t core = context->options.min_length + 1 - spacing;
    for (size_t i = 0; i < settings->stride; i++)
        for (size_t flipped = 0; flipped < 2; flipped++)
            mem_tag_masks(flipped, i, core - pdx_min(core, i + settings->length), spacing - 1,
                          batch->masks[i][flipped]);
}

/* Some consecutive windows, on their way through the stages. */
typedef struct chunk {
    size_t first, end;
    size_t count;
    lookup lookups[CHUNK_LOOKUPS];
    size_t hit_count;
    mem_light_hit hits[CHUNK_LOOKUPS * MEM_MAX_LIGHT + 1];
} chunk;

static void hash_kmers(const mem_light_windows *batch, const mem_seed_table *table,
                       chunk *restrict some) {
    enum { MISSING = 2 * (MEM_KEY_FLANK - MEM_TAG_FLANK) };
    const mem_seed_settings settings = table->settings;
    const size_t last = settings.stride - 1;
    lookup *next = some->lookups;
    for (size_t w = some->first; w < some->end; w++) {
        const mem_query *query = batch->windows[w].query;
        const uint32_t x = batch->windows[w].x;
        uint64_t word = mem_packed_from(query->strands[0], MEM_PAD - MEM_TAG_FLANK + x);
        uint64_t other =
            mem_packed_from(query->strands[1],
                            MEM_PAD - MEM_TAG_FLANK + query->length - x - settings.length - last);
        for (uint32_t i = 0; i <= last; i++, word >>= 2) {
            const mem_seed seed =
                mem_seed_of(&settings, word << MISSING, other >> 2 * (last - i) << MISSING);
            __builtin_prefetch(table->offsets + seed.bucket);
            *next++ =
                (lookup){seed.bucket,         0,          batch->masks[i][seed.is_flipped], x + i,
                         mem_seed_tag(&seed), (uint16_t)w};
        }
    }
    some->count = (size_t)(next - some->lookups);
}

static void find_buckets(mem_light_windows *batch, const mem_seed_table *table,
                         chunk *restrict some) {
    const uint32_t *offsets = table->offsets;
    const uint8_t *seeds = table->seeds;
    for (lookup *each = some->lookups; each < some->lookups + some->count; each++) {
        uint32_t offset = offsets[each->bucket];
        each->size = (offsets[each->bucket + 1] - offset) & ~MEM_HEAVY;
        each->bucket = offset & ~MEM_HEAVY;
        if (offset >= MEM_HEAVY)
            batch->has_heavy = batch->windows[each->window].is_heavy = true;
        mem_prefetch_bucket(seeds + (size_t)each->bucket * MEM_SEED_BYTES, each->size);
    }
}

/*
 * Whether a bucket has a hit cannot be predicted, so the first is written in any case, and counted
 * if it is one. The seeds of one place are neighbours, and give one hit.
 */
static void read_buckets(const mem_light_windows *batch, const mem_context *context,
                         chunk *restrict some) {
    const uint8_t *seeds = context->index->seeds.seeds;
    const uint32_t last_letter = context->index->seeds.settings.length - 1;
    const size_t letters = mem_graph_letters(context->graph);
    mem_light_hit *hit = some->hits;
    for (const lookup *each = some->lookups; each < some->lookups + some->count; each++) {
        const uint8_t *bucket = seeds + (size_t)each->bucket * MEM_SEED_BYTES;
        uint64_t found = context->vectors->match_tags(bucket, each->size, each->tag, each->masks);
        found &= batch->windows[each->window].is_heavy - UINT64_C(1);
        uint64_t previous = 0;
        do {
            size_t seed =
                (size_t)__builtin_ctzll(found | UINT64_C(1) << MEM_MAX_LIGHT) % MEM_MAX_LIGHT;
            uint32_t at = mem_light_place(bucket, each->size, seed);
            uint32_t x = each->x + ((mem_light_tag(bucket, seed) ^ each->tag) & 1U) * last_letter;
            *hit = (mem_light_hit){at, x, each->window};
            hit += (found != 0) & (pdx_arc(at, x) != previous) & (at - MEM_PAD < letters);
            previous = pdx_arc(at, x);
        } while ((found &= found - 1) != 0);
    }
    some->hit_count = (size_t)(hit - some->hits);
    for (const mem_light_hit *each = some->hits; each < hit; each++) {
        __builtin_prefetch(context->graph->text + each->at / 4);
        __builtin_prefetch(mem_landmark(context->graph, each->at));
    }
}

/*
 * A range of a query that matches consecutive letters of the text, in which no walk joins. A match
 * that comes through it from the right cannot start inside it.
 */
typedef struct track {
    const mem_query *query;
    uint32_t direction; /* 1, or -1 on the reverse strand */
    uint32_t diagonal;  /* where position 0 of the query would lie */
    size_t begin, end;
} track;

/* How many letters from a hit on belong to its track, along that strand of the query. */
static inline size_t track_length(const mem_graph *graph, const mem_query *query, bool strand,
                                  size_t x, mem_place place, size_t limit) {
    size_t length = mem_packed_match(graph, query, strand, x, place,
                                     pdx_min(limit, mem_room_in_text(graph, place)));
    return mem_count_bases(graph, place,
                           pdx_min(length, mem_unjoined_room(graph, place, strand, length)));
}

static track track_of(const mem_context *context, const mem_spaced_window *window,
                      const mem_light_hit *hit) {
    const mem_query *query = window->query;
    const size_t x = hit->x;
    mem_place place;
    if (!mem_hit_place(context, query, hit->at, x, &place))
        return (track){0};
    size_t before =
        track_length(context->graph, query, 1, query->length - 1 - x, mem_flip(place),
                     x + 1 - window->earliest + (window->earliest > window->stretch.begin));
    size_t after = track_length(context->graph, query, 0, x, place,
                                pdx_min(window->stretch.end - x, MEM_LONG_MATCH));
    uint32_t direction = mem_is_reverse(place) ? -1U : 1U;
    return (track){query, direction, hit->at - direction * hit->x, x + 1 - before, x + after};
}

static inline bool starts_earlier(const track *on, const mem_spaced_window *window,
                                  const mem_light_hit *hit) {
    return (on->query == window->query) & (on->diagonal + on->direction * hit->x == hit->at) &
           (on->begin < window->earliest) & (hit->x < on->end);
}

/* Most hits lie on the track of an earlier one, the one that reaches furthest. */
static void keep_hits(mem_light_windows *batch, const mem_context *context, const chunk *some,
                      track *best) {
    for (const mem_light_hit *hit = some->hits; hit < some->hits + some->hit_count; hit++) {
        const mem_spaced_window *window = &batch->windows[hit->window];
        if (starts_earlier(best, window, hit))
            continue;
        const track own = track_of(context, window, hit);
        if (own.query && (own.query != best->query || own.end > best->end))
            *best = own;
        batch->hits[batch->hit_count] = *hit;
        batch->hit_count += own.query && !starts_earlier(&own, window, hit);
    }
}

/* In each round, four chunks are at four different stages. */
void mem_light_windows_look_up(mem_light_windows *batch, const mem_context *context) {
    track best = {0};
    const mem_seed_table *table = &context->index->seeds;
    const size_t windows = CHUNK_LOOKUPS / table->settings.stride;
    const size_t count = (batch->count + windows - 1) / windows;
    chunk chunks[STAGES];
    for (size_t i = 0; i < STAGES; i++)
        chunks[i].count = chunks[i].hit_count = 0;
    batch->hit_count = 0;
    for (size_t round = 0; round < count + STAGES - 1; round++) {
        if (round - 1 < count)
            find_buckets(batch, table, &chunks[(round - 1) % STAGES]);
        if (round - 3 < count)
            keep_hits(batch, context, &chunks[(round - 3) % STAGES], &best);
        if (round < count) {
            chunks[round % STAGES].first = round * windows;
            chunks[round % STAGES].end = pdx_min((round + 1) * windows, batch->count);
            hash_kmers(batch, table, &chunks[round % STAGES]);
        }
        if (round - 2 < count)
            read_buckets(batch, context, &chunks[(round - 2) % STAGES]);
    }
}

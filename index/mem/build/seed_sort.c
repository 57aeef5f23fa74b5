/* Sorts each bucket, so that the file is the same whatever the threads did first. */
#include "index/base/sort.h"
#include "index/mem/build/seed_stages.h"

enum { PIECE_BUCKETS = 1 << 16 };

typedef struct key_pair {
    uint64_t key;
    uint32_t place;
} key_pair;

typedef PDX_VECTOR(key_pair) key_pairs;

typedef struct sorter {
    mem_seed_build *build;
    const uint32_t *offsets;
    uint64_t *keys;
    uint32_t *places;
} sorter;

static uint8_t *bucket_at(const sorter *all, size_t bucket) {
    return all->build->seeds + (size_t)(all->offsets[bucket] & ~MEM_HEAVY) * MEM_SEED_BYTES;
}

static mem_heavy_bucket *heavy_at(const sorter *all, size_t bucket) {
    return (mem_heavy_bucket *)bucket_at(all, bucket);
}

/* Leaves in `begin` and `wide` the ends of the two parts, which fall as they fill. */
static size_t lay_out_keys(const sorter *all) {
    const mem_seed_build *build = all->build;
    size_t total = 0;
    for (const mem_piece_seeds *piece = build->pieces; piece < build->pieces + build->piece_count;
         piece++) {
        for (size_t i = 0; i < piece->keyed.count; i++) {
            mem_heavy_bucket *heavy = heavy_at(all, piece->keyed.items[i].bucket);
            heavy->begin += !piece->keyed.items[i].is_wide;
            heavy->end++;
        }
    }
    for (size_t bucket = 0; bucket < build->settings.buckets; bucket++) {
        if (all->offsets[bucket] < MEM_HEAVY)
            continue;
        mem_heavy_bucket *heavy = heavy_at(all, bucket);
        heavy->begin += (uint32_t)total;
        total += heavy->end;
        heavy->wide = heavy->end = (uint32_t)total;
    }
    return total;
}

static void scatter_keys(const sorter *all, mem_piece_seeds *piece) {
    for (size_t i = 0; i < piece->keyed.count; i++) {
        const mem_keyed_seed *each = &piece->keyed.items[i];
        mem_heavy_bucket *heavy = heavy_at(all, each->bucket);
        size_t slot = each->is_wide ? --heavy->wide : --heavy->begin;
        all->keys[slot] = each->key;
        all->places[slot] = each->place;
    }
    pdx_free(piece->keyed.items);
    piece->keyed.items = NULL;
}

static int compare_pairs(const void *a, const void *b) {
    const key_pair *one = a;
    const key_pair *other = b;
    return one->key != other->key ? pdx_order(one->key, other->key)
                                  : pdx_order(one->place, other->place);
}

static bool sort_keys(const sorter *all, size_t begin, size_t end, key_pairs *pairs,
                      pdx_error *error) {
    size_t count = end - begin;
    if (count < 2 || !pdx_reserve(pairs, count, error))
        return count < 2;
    for (size_t i = 0; i < count; i++)
        pairs->items[i] = (key_pair){all->keys[begin + i], all->places[begin + i]};
    pdx_sort(pairs->items, count, sizeof *pairs->items, compare_pairs);
    for (size_t i = 0; i < count; i++) {
        all->keys[begin + i] = pairs->items[i].key;
        all->places[begin + i] = pairs->items[i].place;
    }
    return true;
}

/* By place, and with the tags moved to the front. */
static void sort_light(uint8_t *bucket, size_t count) {
    uint64_t seeds[MEM_MAX_LIGHT];
    for (size_t i = 0; i < count; i++) {
        uint64_t seed = 0;
        memcpy(&seed, bucket + i * MEM_SEED_BYTES, MEM_SEED_BYTES);
        size_t at = i;
        for (; at > 0 && seeds[at - 1] > seed; at--)
            seeds[at] = seeds[at - 1];
        seeds[at] = seed;
    }
    for (size_t i = 0; i < count; i++) {
        uint16_t tag = (uint16_t)seeds[i];
        uint32_t place = (uint32_t)(seeds[i] >> 16);
        memcpy(bucket + i * sizeof tag, &tag, sizeof tag);
        memcpy(bucket + count * sizeof tag + i * sizeof place, &place, sizeof place);
    }
}

static bool sort_buckets(void *context, size_t piece, pdx_error *error) {
    const sorter *all = context;
    size_t end = pdx_min((piece + 1) * PIECE_BUCKETS, all->build->settings.buckets);
    key_pairs pairs = {0};
    bool ok = true;
    for (size_t bucket = piece * PIECE_BUCKETS; ok && bucket < end; bucket++) {
        if (all->offsets[bucket] < MEM_HEAVY) {
            sort_light(bucket_at(all, bucket),
                       (all->offsets[bucket + 1] & ~MEM_HEAVY) - all->offsets[bucket]);
            continue;
        }
        const mem_heavy_bucket heavy = *heavy_at(all, bucket);
        ok = sort_keys(all, heavy.begin, heavy.wide, &pairs, error) &&
             sort_keys(all, heavy.wide, heavy.end, &pairs, error);
    }
    pdx_free(pairs.items);
    return ok;
}

bool mem_sort_seeds(mem_seed_build *build, mem_seed_table *table, pdx_error *error) {
    sorter all = {.build = build, .offsets = (const uint32_t *)build->offsets};
    size_t count = lay_out_keys(&all);
    if (count > UINT32_MAX)
        return mem_fail_too_many_seeds(error);
    all.keys = pdx_allocate_table(count + MEM_SEED_SLACK, sizeof *all.keys, error);
    all.places = pdx_allocate_table(count, sizeof *all.places, error);
    *table =
        (mem_seed_table){build->settings, all.offsets, build->seeds, all.keys, all.places, count};
    if (!all.keys || !all.places)
        return false;
    memset(all.keys + count, 0, MEM_SEED_SLACK * sizeof *all.keys);
    for (size_t piece = 0; piece < build->piece_count; piece++)
        scatter_keys(&all, &build->pieces[piece]);
    return mem_run_stage(build, "sorting seeds", sort_buckets, &all,
                         (build->settings.buckets + PIECE_BUCKETS - 1) / PIECE_BUCKETS, error);
}

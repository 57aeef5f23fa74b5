/*
 * The seeds of a DNA graph: a hash table of the k-mers that walks spell from sampled places.
 *
 * Any `stride` consecutive letters of a walk hold a sampled place, on the walk's own strand or, if
 * it only runs backwards, on the other. So of `stride` consecutive k-mers of a match, one is a
 * seed. Those k-mers are a window. A seed is filed under the smaller of its k-mer and the reverse
 * complement, so one look-up serves both strands.
 *
 * Each seed carries its flanks, the letters on both sides, which reject most chance hits without a
 * look at the text. Where walks differ in the k-mer or its flanks, each has a seed of its own.
 *
 *   A light bucket of n seeds is n tags, with flanks of MEM_TAG_FLANK letters, and then n places.
 *   A heavy bucket, of a frequent k-mer, is a mem_heavy_bucket. Its seeds are sorted keys, with
 *   flanks of MEM_KEY_FLANK letters, so a search goes straight to the copies that look like a read.
 */
#ifndef PDX_MEM_SEED_TABLE_H
#define PDX_MEM_SEED_TABLE_H

#include "index/mem/tables/graph.h"

enum {
    MEM_MAX_SEED_LENGTH = 16,
    MEM_MAX_STRIDE = 8,
    MEM_TAG_FLANK = 3,
    MEM_KEY_FLANK = 13,
    MEM_MAX_LIGHT = 32,  /* seeds in a light bucket */
    MEM_SEED_BYTES = 6,  /* a tag and a place */
    MEM_SEED_SLACK = 16, /* unused seeds at the end of an array, which a vector may read */
    MEM_HEAVY_SEEDS = 2, /* the room that a mem_heavy_bucket takes */
};

/* The bit of a bucket's offset that says it is heavy. */
#define MEM_HEAVY (UINT32_C(1) << 31)

/* The section "seed.settings". */
typedef struct mem_seed_settings {
    uint32_t length; /* k */
    uint32_t stride;
    uint32_t min_length; /* that the index is tuned for */
    uint32_t buckets;
} mem_seed_settings;

/*
 * Ranges of the keys. Those before `wide` have only MEM_TAG_FLANK letters a side, because too many
 * walks differ further out. Each part is sorted.
 */
typedef struct __attribute__((packed)) mem_heavy_bucket {
    uint32_t begin, wide, end;
} mem_heavy_bucket;

typedef struct mem_seed_table {
    mem_seed_settings settings;
    const uint32_t *offsets; /* of each bucket in `seeds`, and then their number */
    const uint8_t *seeds;
    const uint64_t *keys;
    const uint32_t *key_places;
    size_t key_count;
} mem_seed_table;

bool mem_seed_table_save(const mem_seed_table *table, pdx_writer *writer, pdx_error *error);
bool mem_seed_table_open(mem_seed_table *table, const pdx_store *store, pdx_error *error);

/* The letters that the k-mers of a window cover. */
static inline size_t mem_window_length(const mem_seed_settings *settings) {
    return settings->length + settings->stride - 1;
}

/*
 * A k-mer with its flanks, as the table files it. A flank is the MEM_KEY_FLANK letters before the
 * k-mer on one strand, the nearest highest. The first flank is that of the smaller strand.
 */
typedef struct mem_seed {
    uint32_t bucket;
    uint32_t flanks[2];
    uint8_t check;   /* seven bits of the hash, which tell the k-mers of a bucket apart */
    bool is_flipped; /* the smaller strand is the other one */
} mem_seed;

/* Each word is a flank and then the k-mer: as it was read, and on the other strand. */
static inline mem_seed mem_seed_of(const mem_seed_settings *settings, uint64_t word,
                                   uint64_t other_word) {
    const size_t k = settings->length;
    uint64_t kmer = mem_word_prefix(word >> 2 * MEM_KEY_FLANK, k);
    uint64_t other = mem_word_prefix(other_word >> 2 * MEM_KEY_FLANK, k);
    bool is_flipped = other < kmer;
    uint64_t odd = UINT64_C(0x9e3779b97f4a7c15) >> (64 - 2 * k) | 1;
    uint64_t hash = mem_word_prefix(pdx_min(kmer, other) * odd, k);
    uint64_t swap = (word ^ other_word) & -(uint64_t)is_flipped;
    return (mem_seed){(uint32_t)(hash * settings->buckets >> 2 * k),
                      {(uint32_t)mem_word_prefix(word ^ swap, MEM_KEY_FLANK),
                       (uint32_t)mem_word_prefix(other_word ^ swap, MEM_KEY_FLANK)},
                      hash & 127,
                      is_flipped};
}

/*
 * A tag:  15..13 of the check   12..7 the first flank   6..1 the second   0 is_flipped
 */
static inline uint16_t mem_seed_tag(const mem_seed *seed) {
    enum { DROPPED = 2 * (MEM_KEY_FLANK - MEM_TAG_FLANK) };
    return (uint16_t)((unsigned)seed->check << 13 | seed->flanks[0] >> DROPPED << 7 |
                      seed->flanks[1] >> DROPPED << 1 | seed->is_flipped);
}

/* The bits of a tag for the check, and for so many letters before and after the k-mer as it was
 * read. */
static inline uint16_t mem_tag_mask(bool is_flipped, size_t before, size_t after) {
    static const uint8_t bits[] = {0, 0x30, 0x3c, 0x3f};
    unsigned a = bits[pdx_min(before, MEM_TAG_FLANK)];
    unsigned b = bits[pdx_min(after, MEM_TAG_FLANK)];
    unsigned swap = (a ^ b) & -(unsigned)is_flipped;
    return (uint16_t)(7U << 13 | (a ^ swap) << 7 | (b ^ swap) << 1);
}

/*
 * For matches that have `slack` more letters, on either side. For any a + b = slack + 1 they have a
 * of those on the left or b on the right, so their tags agree under one of two masks.
 */
static inline void mem_tag_masks(bool is_flipped, size_t before, size_t after, size_t slack,
                                 uint16_t *masks) {
    masks[0] = mem_tag_mask(is_flipped, before + (slack + 1) / 2, after);
    masks[1] = mem_tag_mask(is_flipped, before, after + slack / 2 + 1);
}

/* How many letters of a flank two tags share, from their exclusive or. */
static inline size_t mem_tags_agree(unsigned differ, bool flank) {
    differ = differ >> (7 - 6 * flank) & 63;
    return (size_t)(differ < 16) + (differ < 4) + (differ == 0);
}

/* Moves each letter of a flank to every other place. */
static inline uint64_t mem_spread(uint64_t flank) {
    flank = (flank | flank << 16) & UINT64_C(0x0000ffff0000ffff);
    flank = (flank | flank << 8) & UINT64_C(0x00ff00ff00ff00ff);
    flank = (flank | flank << 4) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (flank | flank << 2) & UINT64_C(0x3333333333333333);
}

/*
 * A key:  63..57 the check   56..5 the two flanks, a letter of each in turn from the k-mer outwards
 *         4..3, 2..1 for each flank, a grade for how far it runs without a fork   0 is_flipped
 */
static inline uint64_t mem_seed_key(const mem_seed *seed) {
    return (uint64_t)seed->check << 57 | mem_spread(seed->flanks[0]) << 7 |
           mem_spread(seed->flanks[1]) << 5 | seed->is_flipped;
}

#define MEM_FLANK_BITS UINT64_C(0x3333333333333) /* one flank, spread */

static inline uint64_t mem_key_mask(size_t first, size_t second) {
    uint64_t a = MEM_FLANK_BITS & ~(MEM_FLANK_BITS >> 4 * pdx_min(first, MEM_KEY_FLANK));
    uint64_t b = MEM_FLANK_BITS & ~(MEM_FLANK_BITS >> 4 * pdx_min(second, MEM_KEY_FLANK));
    return UINT64_C(127) << 57 | a << 7 | b << 5;
}

static inline size_t mem_keys_agree(uint64_t differ, bool flank) {
    uint64_t letters = differ >> (flank ? 5 : 7) & MEM_FLANK_BITS;
    return (size_t)__builtin_clzll(letters << 14 | 1U << 11) / 4;
}

/* The letters of a flank that a grade promises to be free of forks, ends and ambiguous letters. */
static inline size_t mem_grade_letters(size_t grade) {
    return grade < 3 ? 4 * grade : MEM_KEY_FLANK;
}

/* The bits of a key that promise at most `letters` for a flank. */
static inline uint64_t mem_key_grade(size_t letters, bool flank) {
    return (letters >= MEM_KEY_FLANK ? 3 : pdx_min(letters / 4, 2)) << (flank ? 1 : 3);
}

static inline size_t mem_key_unforked(uint64_t key, bool flank) {
    return mem_grade_letters(key >> (flank ? 1 : 3) & 3);
}

/* Its first and last bytes, and so all of it unless it is unusually large. */
static inline void mem_prefetch_bucket(const uint8_t *bucket, size_t count) {
    __builtin_prefetch(bucket);
    __builtin_prefetch(bucket + pdx_max(count * MEM_SEED_BYTES, 16) - 1);
}

static inline uint16_t mem_light_tag(const uint8_t *bucket, size_t seed) {
    uint16_t tag;
    memcpy(&tag, bucket + sizeof tag * seed, sizeof tag);
    return tag;
}

/* Of a bucket with `count` seeds. */
static inline uint32_t mem_light_place(const uint8_t *bucket, size_t count, size_t seed) {
    uint32_t place;
    memcpy(&place, bucket + sizeof(uint16_t) * count + sizeof place * seed, sizeof place);
    return place;
}

#endif

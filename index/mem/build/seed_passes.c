/*
 * The two passes that spell the seeds of every sample: one counts them by bucket, and one files
 * them. Buckets are far apart in memory, so seeds wait in a batch while theirs are fetched.
 */
#include "index/mem/build/seed_stages.h"

enum { BATCH = 64, WIDE_FANOUT = 64 };

typedef struct placed_seed {
    mem_seed seed;
    mem_place place;
    uint32_t slot;
} placed_seed;

typedef struct pass {
    mem_seed_build *build;
    const mem_graph *graph;
    mem_seed_settings settings;
    mem_piece_seeds *piece; /* NULL while counting */
    pdx_error *error;
    size_t counted, listed, work;
    size_t count;
    placed_seed batch[BATCH + 2 * MEM_MAX_FANOUT];
    placed_seed wide[2 * WIDE_FANOUT];
    mem_spellings ahead, behind;
} pass;

/* Returns how many there are, or 0 for more than `fanout`. A palindrome has one for each strand. */
static inline size_t spell_seeds(pass *run, mem_place place, size_t flank, size_t fanout,
                                 placed_seed *seeds) {
    const size_t k = run->settings.length;
    const size_t missing = 2 * (MEM_KEY_FLANK - flank);
    mem_spell(&run->ahead, run->graph, place, k + flank, fanout);
    mem_spell(&run->behind, run->graph, mem_flip(place), 1 + flank, fanout);
    run->work += pdx_max(run->ahead.walks, run->behind.walks);
    if (run->ahead.count * run->behind.count > fanout)
        return 0;
    size_t count = 0;
    for (size_t a = 0; a < run->ahead.count; a++) {
        uint64_t kmer = mem_word_prefix(run->ahead.words[a], k) << 2 * MEM_KEY_FLANK;
        uint64_t other = mem_word_flip_first(run->ahead.words[a], k + flank) << missing;
        for (size_t b = 0; b < run->behind.count; b++) {
            uint64_t word = kmer | mem_word_flip_first(run->behind.words[b] >> 2, flank) << missing;
            seeds[count++] = (placed_seed){mem_seed_of(&run->settings, word, other), place, 0};
            if ((word ^ other) >> 2 * MEM_KEY_FLANK == 0) {
                seeds[count] = (placed_seed){mem_seed_of(&run->settings, other, word), place, 0};
                seeds[count++].seed.is_flipped = true;
            }
        }
    }
    return count;
}

/* How many letters follow the place on one walk alone, and are bases; up to `limit`. */
static size_t unforked_after(const mem_graph *graph, mem_place place, size_t limit) {
    for (size_t done = 0;;) {
        size_t room = pdx_min(mem_room(graph, place), limit + 1 - done);
        size_t bases = mem_count_bases(graph, place, room);
        done += bases;
        const mem_edges edges = mem_edges_of(graph, place.step);
        if (bases < room || done > limit || edges.count != 1)
            return done - 1;
        place = mem_entry_place(graph, &edges, 0);
    }
}

static bool is_heavy(const pass *run, const placed_seed *each) {
    return atomic_load_explicit(&run->build->offsets[each->seed.bucket], memory_order_relaxed) >=
           MEM_HEAVY;
}

/* `tagged` is all seeds of one sample. Those of heavy buckets get wide flanks, if they are few. */
static bool add_keyed(pass *run, const placed_seed *tagged, size_t count) {
    const mem_place place = tagged->place;
    const size_t inside = run->settings.length - 1;
    size_t before = unforked_after(run->graph, mem_flip(place), MEM_KEY_FLANK);
    size_t after = unforked_after(run->graph, place, inside + MEM_KEY_FLANK);
    after -= pdx_min(after, inside);
    size_t wide =
        spell_seeds(run, place, MEM_KEY_FLANK, pdx_min(run->build->fanout, WIDE_FANOUT), run->wide);
    const placed_seed *each = wide > 0 ? run->wide : tagged;
    for (const placed_seed *end = each + (wide > 0 ? wide : count); each < end; each++) {
        bool is_flipped = each->seed.is_flipped;
        mem_keyed_seed keyed = {mem_seed_key(&each->seed) | mem_key_grade(before, is_flipped) |
                                    mem_key_grade(after, !is_flipped),
                                place.at, each->seed.bucket & ~MEM_HEAVY, wide > 0};
        if (is_heavy(run, each) && !pdx_push(&run->piece->keyed, keyed, run->error))
            return false;
    }
    return true;
}

static void claim_slots(pass *run) {
    mem_seed_build *build = run->build;
    for (placed_seed *each = run->batch; each < run->batch + run->count; each++) {
        each->slot = PDX_NONE;
        if (is_heavy(run, each))
            continue;
        each->slot =
            atomic_fetch_sub_explicit(&build->offsets[each->seed.bucket], 1, memory_order_relaxed) -
            1;
        __builtin_prefetch(build->seeds + (size_t)each->slot * MEM_SEED_BYTES, 1);
    }
}

static void put_light(uint8_t *seeds, const placed_seed *each) {
    uint8_t *slot = seeds + (size_t)each->slot * MEM_SEED_BYTES;
    uint16_t tag = mem_seed_tag(&each->seed);
    memcpy(slot, &tag, sizeof tag);
    memcpy(slot + sizeof tag, &each->place.at, sizeof each->place.at);
}

static bool file_batch(pass *run) {
    claim_slots(run);
    const placed_seed *end = run->batch + run->count;
    for (const placed_seed *first = run->batch, *each = first; first < end; first = each) {
        bool has_heavy = false;
        for (; each < end && memcmp(&each->place, &first->place, sizeof each->place) == 0; each++) {
            has_heavy |= each->slot == PDX_NONE;
            if (each->slot != PDX_NONE)
                put_light(run->build->seeds, each);
        }
        if (has_heavy && !add_keyed(run, first, (size_t)(each - first)))
            return false;
    }
    return true;
}

/* False once the work is past its limit. */
static bool count_batch(pass *run) {
    mem_seed_build *build = run->build;
    for (const placed_seed *each = run->batch; each < run->batch + run->count; each++)
        atomic_fetch_add_explicit(&build->offsets[each->seed.bucket], 1, memory_order_relaxed);
    run->counted += run->count;
    if (run->work < MEM_PIECE_LETTERS)
        return true;
    size_t work = atomic_fetch_add(&build->work, run->work) + run->work;
    run->work = 0;
    return work <= build->most_work;
}

static bool flush(pass *run) {
    bool ok = run->piece ? file_batch(run) : count_batch(run);
    run->count = 0;
    return ok;
}

static bool list_sample(pass *run, mem_place place) {
    const mem_graph *graph = run->graph;
    size_t length =
        mem_spell_longest(&run->ahead, graph, place, run->settings.length, run->build->fanout);
    run->listed += run->ahead.count;
    run->work += MEM_WALKS_A_STRING * run->build->fanout;
    return (!run->piece || mem_list_spellings(&run->piece->listed, &run->ahead, graph, place,
                                              length, run->error)) &&
           flush(run);
}

static bool take_sample(void *context, mem_place place) {
    pass *run = context;
    placed_seed *seeds = run->batch + run->count;
    size_t count = spell_seeds(run, place, MEM_TAG_FLANK, run->build->fanout, seeds);
    if (count == 0)
        return list_sample(run, place);
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&run->build->offsets[seeds[i].seed.bucket], 1);
    run->count += count;
    run->work += count;
    return run->count < BATCH || flush(run);
}

static pass *open_pass(mem_seed_build *build, mem_piece_seeds *piece, pdx_error *error) {
    pass *run = pdx_allocate(1, sizeof *run, error);
    if (run) {
        run->build = build;
        run->graph = build->graph;
        run->settings = build->settings;
        run->piece = piece;
        run->error = error;
        run->counted = run->listed = run->work = run->count = 0;
    }
    return run;
}

static bool run_pass(pass *run, size_t piece) {
    size_t begin = MEM_PAD + piece * MEM_PIECE_LETTERS;
    size_t end = pdx_min(begin + MEM_PIECE_LETTERS, run->graph->text_size - MEM_PAD);
    return mem_sampling_visit(&run->build->sampling, begin, end, take_sample, run) && flush(run);
}

bool mem_count_seeds(void *context, size_t piece, pdx_error *error) {
    mem_seed_build *build = context;
    pass *run = open_pass(build, NULL, error);
    if (!run)
        return false;
    if (build->work <= build->most_work)
        run_pass(run, piece);
    build->counted += run->counted;
    build->listed += run->listed;
    build->work += run->work;
    pdx_free(run);
    return true;
}

bool mem_file_seeds(void *context, size_t piece, pdx_error *error) {
    mem_seed_build *build = context;
    pass *run = open_pass(build, &build->pieces[piece], error);
    bool ok = run && run_pass(run, piece);
    pdx_free(run);
    return ok;
}

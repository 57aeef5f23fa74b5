/*
 * Builds the seed table in two passes over the graph, without sorting any suffix. The seeds have a
 * budget. A graph that would pass it gets a smaller fanout, which moves more places to the seed
 * list. That costs queries time, and never a match.
 */
#include "index/mem/build/seed_build.h"

#include "index/base/bit_vector.h"
#include "index/base/sort.h"
#include "index/mem/build/seed_stages.h"

enum {
    /* In letters. A small input is quick at any min_length: nearly all its k-mers occur. */
    SMALL = 1 << 20,
    /* Up to this size, as of a bacterium, sequences without links have a seed at every letter. */
    UNSAMPLED = 1 << 23,
    UNSAMPLED_GRAPH = 1 << 21,
    UNSAMPLED_LENGTH = 13, /* of those seeds: shorter ones are often heavy in an AT-rich genome */
    USUAL_MIN_LENGTH = 19,
    USUAL_STRIDE = 4,
    USUAL_FANOUT = 256,
    USUAL_HEAVY_FROM = MEM_MAX_LIGHT + 1,
    SEEDS_A_BUCKET = 5,
    WORK_A_SAMPLE = 32,
    LEAST_WORK = 1 << 24,
};

/* A k-mer that few seeds share by chance. */
static size_t length_for(size_t seeds) {
    return pdx_min(pdx_bits_for(seeds) / 2 + 1, MEM_MAX_SEED_LENGTH);
}

static size_t stride_for(const mem_graph *graph, size_t min_length) {
    size_t letters = mem_graph_letters(graph);
    if (min_length == 0)
        return letters <= (graph->links > 0 ? UNSAMPLED_GRAPH : UNSAMPLED) ? 1 : USUAL_STRIDE;
    size_t stride = USUAL_STRIDE;
    while (stride > 1 && length_for(letters / stride) + stride - 1 > min_length)
        stride--;
    size_t widest = min_length - pdx_min(min_length, MEM_MAX_SEED_LENGTH - 1);
    return pdx_max(stride, pdx_min(widest, MEM_MAX_STRIDE));
}

static void choose_settings(mem_seed_build *build, const pdx_mem_build_options *options) {
    size_t letters = mem_graph_letters(build->graph);
    mem_seed_settings *settings = &build->settings;
    settings->stride = (uint32_t)stride_for(build->graph, options->min_length);
    settings->min_length = options->min_length > 0 ? options->min_length
                           : settings->stride > 1  ? USUAL_MIN_LENGTH
                           : letters > SMALL       ? UNSAMPLED_LENGTH
                                                   : 1;
    build->fanout = options->fanout > 0 ? options->fanout
                    : letters <= SMALL  ? MEM_MAX_FANOUT
                                        : USUAL_FANOUT;
    build->heavy_from = options->heavy_from > 0 ? options->heavy_from : USUAL_HEAVY_FROM;
}

/* A window longer than min_length takes many look-ups, and a k-mer too short has many hits. */
static void size_table(mem_seed_build *build, const pdx_mem_build_options *options, size_t seeds) {
    enum { MOST_SHORTENED = 2 };
    mem_seed_settings *settings = &build->settings;
    size_t length = length_for(seeds);
    size_t letters = mem_graph_letters(build->graph);
    if (options->min_length == 0 && letters <= SMALL)
        length = pdx_max(length, 2) - 1;
    else if (settings->stride == 1 && letters > SMALL)
        length = pdx_max(length, UNSAMPLED_LENGTH);
    if (options->min_length > 0 && length > MOST_SHORTENED)
        length = pdx_max(length - MOST_SHORTENED,
                         pdx_min(length, options->min_length + 1 - settings->stride));
    settings->length = (uint32_t)(options->seed_length > 0 ? options->seed_length : length);
    settings->buckets = (uint32_t)(seeds / (letters > SMALL ? SEEDS_A_BUCKET : 2) + 1);
}

static bool count_seeds(mem_seed_build *build, pdx_error *error) {
    const mem_seed_settings *settings = &build->settings;
    size_t buckets = settings->buckets;
    pdx_free((void *)build->offsets);
    mem_sampling_free(&build->sampling);
    void *counts = pdx_allocate_table(buckets + 1, sizeof *build->offsets, error);
    build->offsets = counts;
    if (!counts)
        return false;
    memset(counts, 0, (buckets + 1) * sizeof *build->offsets);
    build->counted = build->listed = build->work = 0;
    return mem_sampling_plan(&build->sampling, build->graph, settings->stride,
                             mem_window_length(settings), error) &&
           mem_run_stage(build, "counting seeds", mem_count_seeds, build, build->piece_count,
                         error);
}

/* At the peak. Wide flanks make about two keys of each counted seed where walks fork. */
static uint64_t bytes_needed(const mem_seed_build *build) {
    enum { KEY_BYTES = sizeof(mem_keyed_seed) + 12, LISTED_BYTES = 36 };
    const uint32_t *counts = (const uint32_t *)build->offsets;
    uint64_t key_bytes = build->graph->links > 0 ? 2 * KEY_BYTES : KEY_BYTES;
    uint64_t bytes = LISTED_BYTES * build->listed;
    for (size_t bucket = 0; bucket < build->settings.buckets; bucket++)
        bytes += sizeof *counts + (counts[bucket] < build->heavy_from
                                       ? counts[bucket] * (uint64_t)MEM_SEED_BYTES
                                       : counts[bucket] * key_bytes + sizeof(mem_heavy_bucket));
    return bytes;
}

/* Counts until the table's size suits the seeds, and they fit their budget. */
static bool count_within_budget(mem_seed_build *build, const pdx_mem_build_options *options,
                                const mem_budget *budget, pdx_error *error) {
    const size_t samples = mem_graph_letters(build->graph) / build->settings.stride + 1;
    bool is_noted = false;
    for (size_t expected = samples + build->graph->links;;) {
        bool is_last = build->fanout == MEM_MIN_FANOUT;
        build->most_work = is_last ? SIZE_MAX : pdx_max(WORK_A_SAMPLE * samples, LEAST_WORK);
        size_table(build, options, expected);
        if (!count_seeds(build, error))
            return false;
        bool is_complete = build->work <= build->most_work;
        if (is_complete && build->counted > 2 * expected) {
            expected = build->counted;
            continue;
        }
        if (is_complete && mem_budget_has_room(budget, bytes_needed(build)))
            return true;
        if (is_last)
            return mem_budget_refuse(budget, bytes_needed(build), error);
        if (is_complete && !is_noted && build->graph->links > 0)
            pdx_note(build->progress,
                     "to stay within --max-memory, the index tells fewer walks apart "
                     "where they are dense; queries there are slower, and as exact");
        is_noted |= is_complete;
        expected = samples;
        build->fanout = pdx_max(build->fanout / 4, MEM_MIN_FANOUT);
    }
}

/* Turns the counts into the ends of the light buckets, and the offsets of the heavy ones. */
static bool lay_out(mem_seed_build *build, pdx_error *error) {

    uint32_t *offsets = (uint32_t *)build->offsets;
    size_t total = 0;
    for (size_t bucket = 0; bucket < build->settings.buckets; bucket++) {
        bool is_heavy = offsets[bucket] >= build->heavy_from;
        size_t start = total;
        total += is_heavy ? MEM_HEAVY_SEEDS : offsets[bucket];
        offsets[bucket] = is_heavy ? MEM_HEAVY | (uint32_t)start : (uint32_t)total;
    }
    if (total >= MEM_HEAVY || build->counted > UINT32_MAX || build->listed > UINT32_MAX)
        return mem_fail_too_many_seeds(error);
    offsets[build->settings.buckets] = (uint32_t)total;
    build->seeds = pdx_allocate_table(total + MEM_SEED_SLACK, MEM_SEED_BYTES, error);
    build->pieces = pdx_allocate_zeroed(build->piece_count, sizeof *build->pieces, error);
    if (build->seeds)
        memset(build->seeds, 0, (total + MEM_SEED_SLACK) * MEM_SEED_BYTES);
    return build->seeds && build->pieces;
}

static bool write_list(const mem_seed_build *build, pdx_writer *writer, pdx_error *error) {
    uint64_t *keys = pdx_allocate(build->listed, sizeof *keys, error);
    uint32_t *places = pdx_allocate(build->listed, sizeof *places, error);
    size_t count = 0;
    for (size_t piece = 0; keys && places && piece < build->piece_count; piece++) {
        const mem_listed_seeds *listed = &build->pieces[piece].listed;
        for (size_t i = 0; i < listed->keys.count; i++, count++) {
            keys[count] = listed->keys.items[i];
            places[count] = listed->places.items[i];
        }
    }
    bool ok =
        keys && places && mem_seed_list_write(keys, places, count, build->fanout, writer, error);
    pdx_free(keys);
    pdx_free(places);
    return ok;
}

static void free_build(mem_seed_build *build) {
    for (size_t piece = 0; build->pieces && piece < build->piece_count; piece++) {
        pdx_free(build->pieces[piece].keyed.items);
        pdx_free(build->pieces[piece].listed.keys.items);
        pdx_free(build->pieces[piece].listed.places.items);
    }
    pdx_free(build->pieces);
    pdx_free(build->seeds);
    pdx_free((void *)build->offsets);
    mem_sampling_free(&build->sampling);
}

bool mem_seeds_write(const mem_graph *graph, const pdx_mem_build_options *options,
                     const mem_budget *budget, pdx_writer *writer, const pdx_progress *progress,
                     pdx_error *error) {
    mem_seed_build build = {.graph = graph,
                            .progress = progress,
                            .piece_count = (mem_graph_letters(graph) + MEM_PIECE_LETTERS - 1) /
                                           MEM_PIECE_LETTERS};
    mem_seed_table table = {0};
    choose_settings(&build, options);
    bool ok =
        count_within_budget(&build, options, budget, error) && lay_out(&build, error) &&
        mem_run_stage(&build, "filing seeds", mem_file_seeds, &build, build.piece_count, error) &&
        mem_sort_seeds(&build, &table, error) && mem_seed_table_save(&table, writer, error) &&
        write_list(&build, writer, error);
    pdx_free(table.keys);
    pdx_free(table.key_places);
    free_build(&build);
    return ok;
}

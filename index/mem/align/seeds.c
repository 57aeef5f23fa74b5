#include "index/mem/align/seeds.h"

enum { EFFORT = 4096, MOST_WALKS = 256 };

bool mem_seed_search_open(mem_seed_search *search, const pdx_mem *index,
                          const mem_align_settings *settings, bool portable, pdx_error *error) {
    const pdx_mem_options options = {.min_length = settings->seed_length,
                                     .mode = PDX_MEM_SMEM,
                                     .max_hits = settings->max_hits,
                                     .without_vectors = portable};
    mem_context_open(&search->context, index, &options);
    search->context.effort = EFFORT;
    search->context.most_walks = MOST_WALKS;
    search->seeder = pdx_allocate(1, mem_smem_seeder.size, error);
    if (search->seeder)
        memset(search->seeder, 0, mem_smem_seeder.zeroed);
    return search->seeder != NULL;
}

size_t mem_seed_search_bytes(const mem_seed_search *search) {
    return mem_smem_seeder.size + mem_smem_seeder.bytes_held(search->seeder) +
           pdx_vector_bytes(&search->starts) + pdx_vector_bytes(&search->group.bytes);
}

void mem_seed_search_free(mem_seed_search *search) {
    if (search->seeder)
        mem_smem_seeder.release(search->seeder);
    pdx_free(search->seeder);
    pdx_free(search->starts.items);
    pdx_free(search->group.bytes.items);
}

void mem_seed_search_clear(mem_seed_search *search) {
    search->count = search->starts.count = 0;
    search->has_begun = false;
}

void mem_seed_search_add(mem_seed_search *search, pdx_span read, mem_range window) {
    search->offsets[search->count] = window.begin;
    search->windows[search->count++] =
        (pdx_span){read.data + window.begin, window.end - window.begin};
}

pdx_event mem_seed_search_run(mem_seed_search *search, pdx_error *error) {
    mem_context *context = &search->context;
    context->error = error;
    if (!search->has_begun) {
        if (!mem_group_load(&search->group, PDX_DNA, context->vectors, search->windows, 0,
                            search->count, error))
            return PDX_FAILED;
        context->tandem_repeats = context->chain_repeats = (mem_tandem_repeats){0};
        mem_smem_seeder.begin(search->seeder, context, &search->group, 0);
        search->has_begun = true;
    }
    /* The seeder appends, and says PDX_FOUND for as long as there are any starts. */
    for (;;) {
        const size_t before = search->starts.count;
        const pdx_event event = mem_smem_seeder.advance(search->seeder, context, &search->starts);
        if (event != PDX_FOUND || search->starts.count == before)
            return event == PDX_FOUND ? PDX_DONE : event;
    }
}

/* Whether the search gave up on a range that overlaps the start's. */
static bool touches_crowded(const mem_start *starts, size_t count, const mem_start *start) {
    for (size_t i = 0; i < count; i++)
        if (mem_is_crowded(&starts[i]) && starts[i].x < start->end && start->x < starts[i].end)
            return true;
    return false;
}

/* Of one window. Those of one SMEM come together, and too many are thinned evenly. */
static bool take_window(const mem_seed_search *search, const mem_start *starts, size_t count,
                        mem_align_seeds *seeds, pdx_error *error) {
    const size_t most = search->context.options.max_hits;
    const uint32_t offset = search->offsets[starts->query];
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && starts[end].x == starts[first].x &&
               starts[end].end == starts[first].end)
            end++;
        const size_t hits = end - first;
        const bool is_complete = hits <= most && !touches_crowded(starts, count, &starts[first]);
        for (size_t i = 0, taken = pdx_min(hits, most); i < taken; i++) {
            const mem_start *start = &starts[first + i * hits / taken];
            const mem_align_seed seed = {
                {offset + start->x, offset + start->end}, start->place, is_complete};
            if (!pdx_push(seeds, seed, error))
                return false;
        }
    }
    return true;
}

bool mem_seed_search_take(const mem_seed_search *search, size_t end, size_t *next,
                          mem_align_seeds *seeds, pdx_error *error) {
    const mem_start *starts = search->starts.items;
    while (*next < search->starts.count && starts[*next].query < end) {
        const size_t first = *next;
        while (*next < search->starts.count && starts[*next].query == starts[first].query)
            ++*next;
        if (!take_window(search, starts + first, *next - first, seeds, error))
            return false;
    }
    return true;
}

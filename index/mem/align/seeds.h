/*
 * The seeds of alignments: the SMEMs of short windows of reads, each with a few of its places. The
 * search has a limit on its effort, so a window in a satellite costs little more than any other.
 */
#ifndef PDX_MEM_ALIGN_SEEDS_H
#define PDX_MEM_ALIGN_SEEDS_H

#include "index/mem/align/settings.h"
#include "index/mem/search/starts.h"

typedef struct mem_align_seed {
    mem_range range;  /* of the read */
    mem_place place;  /* of its first letter. The step is PDX_NONE where the search gave up */
    bool is_complete; /* all places of this range are among the seeds, and were looked at */
} mem_align_seed;

typedef PDX_VECTOR(mem_align_seed) mem_align_seeds;

static inline bool mem_seed_has_place(const mem_align_seed *seed) {
    return seed->place.step != PDX_NONE;
}

/* Searches up to MEM_GROUP windows at once, which may be of several reads. */
typedef struct mem_seed_search {
    mem_context context;
    void *seeder;
    mem_starts starts; /* by window */
    size_t count;      /* of windows */
    bool has_begun;
    uint32_t offsets[MEM_GROUP]; /* of each in its read */
    pdx_span windows[MEM_GROUP];
    mem_group group;
} mem_seed_search;

/* It starts as zeros. Free it whether this succeeds or not. */
bool mem_seed_search_open(mem_seed_search *search, const pdx_mem *index,
                          const mem_align_settings *settings, bool portable, pdx_error *error);
size_t mem_seed_search_bytes(const mem_seed_search *search);
void mem_seed_search_free(mem_seed_search *search);

/* Forgets the windows and their seeds. */
void mem_seed_search_clear(mem_seed_search *search);
void mem_seed_search_add(mem_seed_search *search, pdx_span read, mem_range window);

/* PDX_DONE once all windows are searched. */
pdx_event mem_seed_search_run(mem_seed_search *search, pdx_error *error);

/* Appends the seeds of the windows before `end`, from the start `next` on, and moves that. */
bool mem_seed_search_take(const mem_seed_search *search, size_t end, size_t *next,
                          mem_align_seeds *seeds, pdx_error *error);

#endif

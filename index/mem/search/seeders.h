/*
 * Which seeder serves a search. Each group of queries begins with the index's seeds, or for other
 * alphabets with its suffixes, since those are fastest for most reads. Their work has no bound in a
 * repeat, so where the index has the suffix tree of T3' they get an allowance for each letter of
 * the group. Once that is spent, the tree takes over.
 *
 * The tree's bound needs labels that do not repeat, so it has an allowance too, and a larger one.
 * The two take turns, and the allowances double. So a search takes a few times the work of the
 * better.
 */
#ifndef PDX_MEM_SEARCH_SEEDERS_H
#define PDX_MEM_SEARCH_SEEDERS_H

#include "index/mem/search/starts.h"

typedef struct mem_seeders {
    const mem_seeder *first;
    void *first_state;
    void *tree_state; /* NULL until it is needed */
    size_t turn;      /* from 0; the tree has the odd ones */
    int64_t deadline; /* of the turn, in the work of the search; INT64_MAX without a tree */
} mem_seeders;

const mem_seeder *mem_first_seeder(const pdx_mem *index, const pdx_mem_options *options);

/* As those of a seeder, for the one whose turn it is. */
bool mem_seeders_begin(mem_seeders *seeders, mem_context *context, const mem_group *group,
                       size_t x);
pdx_event mem_seeders_advance(mem_seeders *seeders, mem_context *context, mem_starts *starts);
size_t mem_seeders_bytes(const mem_seeders *seeders);
void mem_seeders_release(mem_seeders *seeders);

static inline bool mem_turn_is_over(const mem_seeders *seeders, const mem_context *context) {
    return context->work_granted - context->work_left >= seeders->deadline;
}

/* For when the seeds have met a repeat that is sure to cost them much. */
static inline void mem_end_first_turn(mem_seeders *seeders) {
    if (seeders->turn == 0 && seeders->deadline < INT64_MAX)
        seeders->deadline = 0;
}

#endif

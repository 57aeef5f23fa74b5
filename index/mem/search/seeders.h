/*
 * Which seeder serves a search. Each group of queries begins with the index's seeds, or for other
 * alphabets with its suffixes, since those are fastest for most reads. Their work has no bound in a
 * repeat, so where the index has the suffix tree of T3' they get an allowance for each letter of
 * the group. Once that is spent, the tree takes over after the last start that was walked.
 */
#ifndef PDX_MEM_SEARCH_SEEDERS_H
#define PDX_MEM_SEARCH_SEEDERS_H

#include "index/mem/search/starts.h"

typedef struct mem_seeders {
    const mem_seeder *first;
    void *first_state;
    void *tree_state; /* NULL until it is needed */
    bool is_tree;
    int64_t deadline; /* for the work of the search; INT64_MAX if no tree can take over */
    /* The last start that was walked in this group, or else the position at which it began. */
    mem_start walked;
    bool has_walked;
} mem_seeders;

const mem_seeder *mem_first_seeder(const pdx_mem *index, const pdx_mem_options *options);

void mem_seeders_begin(mem_seeders *seeders, mem_context *context, const mem_group *group,
                       size_t x);
pdx_event mem_seeders_advance(mem_seeders *seeders, mem_context *context, mem_starts *starts);

static inline bool mem_seeders_are_overdue(const mem_seeders *seeders, const mem_context *context) {
    return context->work_granted - context->work_left >= seeders->deadline;
}

/* Turns to the tree, which begins with the position of `walked`, all its starts included. */
bool mem_seeders_hand_over(mem_seeders *seeders, mem_context *context, const mem_group *group);

size_t mem_seeders_bytes(const mem_seeders *seeders);
void mem_seeders_release(mem_seeders *seeders);

#endif

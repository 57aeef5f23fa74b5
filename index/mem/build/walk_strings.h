/* The distinct strings that walks spell from a place, as long as they are few. */
#ifndef PDX_MEM_BUILD_WALK_STRINGS_H
#define PDX_MEM_BUILD_WALK_STRINGS_H

#include "index/mem/tables/seed_list.h"

enum { MEM_MIN_FANOUT = 4, MEM_MAX_FANOUT = 4096, MEM_WALKS_A_STRING = 4 };

/*
 * Each word has its first letter lowest. Where a walk ends early, DNA goes on with whatever the
 * text holds next, and bytes with zeros. That costs a false hit at most.
 */
typedef struct mem_spellings {
    size_t count; /* 0 if there are too many strings or walks */
    size_t walks; /* that were followed, which measures the work */
    uint64_t words[MEM_WALKS_A_STRING * MEM_MAX_FANOUT];
} mem_spellings;

void mem_spell_walks(mem_spellings *found, const mem_graph *graph, mem_place place, size_t length,
                     size_t fanout);

/* Finds up to `fanout` strings of `length`, which is at most MEM_WORD_LETTERS, or 7 for bytes. */
static inline void mem_spell(mem_spellings *found, const mem_graph *graph, mem_place place,
                             size_t length, size_t fanout) {
    if (mem_is_dna(graph) && mem_room(graph, place) >= length) {
        found->words[0] = mem_word_prefix(mem_word_at(graph, place), length);
        found->count = found->walks = 1;
    } else {
        mem_spell_walks(found, graph, place, length, fanout);
    }
}

/* Seeds for the seed list. */
typedef struct mem_listed_seeds {
    pdx_u64s keys;
    pdx_u32s places;
} mem_listed_seeds;

/* Spells the longest strings, of at most `length`, that are few enough. Returns their length. */
size_t mem_spell_longest(mem_spellings *found, const mem_graph *graph, mem_place place,
                         size_t length, size_t fanout);

/* Adds what mem_spell_longest has found. */
bool mem_list_spellings(mem_listed_seeds *seeds, const mem_spellings *found, const mem_graph *graph,
                        mem_place place, size_t length, pdx_error *error);

#endif

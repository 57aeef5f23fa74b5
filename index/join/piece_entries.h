/* The entries of a graph that is being cut into pieces. */
#ifndef PDX_JOIN_PIECE_ENTRIES_H
#define PDX_JOIN_PIECE_ENTRIES_H

#include "index/join/internal.h"

/*
 * A graph as pieces, in each of which reachability is a comparison. A component's entries are a
 * piece and a rank, as the tail and head of a pdx_arc, in ascending order. One component reaches
 * another exactly if it enters a piece at a rank no later than the other leaves it.
 */
enum { JOIN_ENTERS, JOIN_LEAVES };

/* Entries in any order of the components. All zeros is an empty one. */
typedef struct join_loose_entries {
    pdx_u64s entries[2];
    pdx_u32s components[2];
} join_loose_entries;

static inline bool join_add_loose(join_loose_entries *loose, size_t role, uint32_t component,
                                  uint64_t entry, pdx_error *error) {
    return pdx_push(&loose->entries[role], entry, error) &&
           pdx_push(&loose->components[role], component, error);
}

static inline size_t join_loose_count(const join_loose_entries *loose) {
    return loose->entries[JOIN_ENTERS].count + loose->entries[JOIN_LEAVES].count;
}

static inline void join_loose_free(join_loose_entries *loose) {
    for (size_t role = 0; role < 2; role++) {
        pdx_free(loose->entries[role].items);
        pdx_free(loose->components[role].items);
    }
}

#endif

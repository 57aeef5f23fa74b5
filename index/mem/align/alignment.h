/* An alignment of a part of a read to a walk, as the operations of its CIGAR with their places. */
#ifndef PDX_MEM_ALIGN_ALIGNMENT_H
#define PDX_MEM_ALIGN_ALIGNMENT_H

#include "index/mem/align/scores.h"
#include "index/mem/internal.h"

/* Some letters with one operation of a CIGAR, which lie in one node. */
typedef struct mem_operation {
    uint32_t y; /* the position in the read at which it begins */
    uint32_t length;
    mem_place place; /* of its first letter; an insertion has none */
    char code;       /* '=', 'X', 'I' or 'D' */
} mem_operation;

/* The first and the last are '=' or 'X'. */
typedef PDX_VECTOR(mem_operation) mem_operations;

/* A letter of a read, and the place to which it is aligned. */
typedef struct mem_aligned_letter {
    uint32_t y;
    mem_place place;
} mem_aligned_letter;

static inline uint32_t mem_operation_end(const mem_operation *operation) {
    return operation->y + (operation->code == 'D' ? 0 : operation->length);
}

static inline mem_range mem_aligned_range(const mem_operations *all) {
    return (mem_range){all->items[0].y, mem_operation_end(&all->items[all->count - 1])};
}

/* Whether `next` goes on where `last` ends, in the same visit of a node. Neither is an insertion.
 */
static inline bool mem_stays_in_node(const mem_operation *last, const mem_operation *next) {
    return mem_place_equals(mem_move(last->place, last->length), next->place);
}

/* Whether the operation is the first in a visit of its node. */
static inline bool mem_enters_node(const mem_operations *all, size_t i) {
    const mem_operation *operation = &all->items[i];
    if (i == 0 || operation->code == 'I')
        return i == 0;
    return !mem_stays_in_node(operation - (operation[-1].code == 'I' ? 2 : 1), operation);
}

/* Appends an operation, or lengthens the last one by it. */
bool mem_operations_add(mem_operations *all, mem_operation operation, pdx_error *error);

/* Appends all that follows the match or mismatch at position `after`, through that at `last`. */
bool mem_operations_add_after(mem_operations *all, const mem_operations *from, size_t after,
                              size_t last, pdx_error *error);

/* Appends operations that come last first. */
bool mem_operations_add_reversed(mem_operations *all, const mem_operations *from, pdx_error *error);

/* Drops all that follows the match or mismatch at position y. */
void mem_operations_keep_through(mem_operations *all, size_t y);

/* Turns it into the alignment of the reverse complement of a read of that length. */
void mem_operations_flip(mem_operations *all, size_t read_length);

/* The operation that holds position y, or the first or last if the alignment does not. */
size_t mem_operation_at(const mem_operations *all, size_t y);

/* The last letter up to position y that is a match or mismatch; or else the first letter. */
mem_aligned_letter mem_aligned_letter_near(const mem_operations *all, size_t y);

/* The score of what mem_operations_add_after would take. */
int64_t mem_score_after(const mem_operations *all, const mem_scores *scores, size_t after,
                        size_t last);

int64_t mem_score_of(const mem_operations *all, const mem_scores *scores);

/* The last position at which the score peaks before it first falls by more than `depth`, looking
 * from position `after` on. SIZE_MAX if it never does. */
size_t mem_peak_before_valley(const mem_operations *all, const mem_scores *scores, size_t after,
                              int64_t depth);

/* The letters of all operations but matches. */
size_t mem_edits_of(const mem_operations *all);

#endif

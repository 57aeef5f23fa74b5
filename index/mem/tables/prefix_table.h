/* The top levels of a suffix tree: where each string of `letters` bases starts in a sorted array.
 */
#ifndef PDX_MEM_PREFIX_TABLE_H
#define PDX_MEM_PREFIX_TABLE_H

#include "index/mem/alphabet.h"
#include "index/store/store.h"
#include "index/store/writer.h"

enum { MEM_MAX_PREFIX = 15 };

/* An entry with fewer letters stands where it would if 'a's followed. */
typedef struct mem_prefix_table {
    const uint32_t *starts; /* 4^letters + 1 */
    size_t letters;
} mem_prefix_table;

typedef struct mem_range {
    uint32_t begin, end;
} mem_range;

static inline size_t mem_prefix_buckets(size_t letters) {
    return (size_t)1 << (2 * letters);
}

/* The most letters that give no more buckets than entries, so at most 4 bytes an entry. */
size_t mem_prefix_letters_for(size_t entries);

/* Gives the table zeroed counts, which the caller fills and passes to pdx_counts_to_starts. */
uint32_t *mem_prefix_table_allocate(mem_prefix_table *table, size_t letters, pdx_error *error);

bool mem_prefix_table_save(const mem_prefix_table *table, pdx_writer *writer, const char *name,
                           pdx_error *error);
bool mem_prefix_table_open(mem_prefix_table *table, const pdx_store *store, const char *name,
                           size_t entries, pdx_error *error);

/* The two offsets of the bucket for a packed word. */
static inline const uint32_t *mem_prefix_bucket(const mem_prefix_table *table, uint64_t word) {
    return table->starts + mem_word_code(word, table->letters);
}

/* A range that holds every entry that starts with the first `letters` letters of the word. */
static inline mem_range mem_prefix_range(const mem_prefix_table *table, uint64_t word,
                                         size_t letters) {
    letters = pdx_min(letters, table->letters);
    const uint32_t *first = mem_prefix_bucket(table, mem_word_prefix(word, letters));
    return (mem_range){first[0], first[mem_prefix_buckets(table->letters - letters)]};
}

#endif

/* Alignments to small graphs by brute force, and checks of an aligner's rows. */
#ifndef PDX_TESTS_SUPPORT_ALIGN_MODEL_H
#define PDX_TESTS_SUPPORT_ALIGN_MODEL_H

#include "tests/support/mem_model.h"

/* A row that outlives its aligner. */
typedef struct aligned {
    pdx_mem_alignment row;
    const char *path, *cigar;
} aligned;

typedef struct aligned_rows {
    aligned *items;
    size_t count;
    size_t pauses; /* which measure work without a clock */
    size_t most_bytes;
} aligned_rows;

/* With the default scores filled in, as the functions below need them. */
pdx_mem_align_options default_align_options(void);

aligned_rows align_batch(const pdx_index *index, pdx_mem_align_options options,
                         const char *const *reads, size_t count);

/* The row must be a true alignment along a walk that has no node too many, and its numbers right.
 */
void require_true_row(const pdx_index *index, const pdx_mem_align_options *options,
                      const char *read, const aligned *row);

/* The same for all rows of one read. */
aligned_rows align_checked(const pdx_index *index, pdx_mem_align_options options, const char *read);

/* The score, with the bonus for each end of the read that it reaches. */
int64_t merit_of_row(const pdx_mem_align_options *options, const char *read, const aligned *row);

/* The highest merit of any local alignment to any walk, by full dynamic programming. */
int64_t model_best_merit(const model_graph *graph, const pdx_mem_align_options *options,
                         const char *read);

/* So many substitutions, insertions and deletions; gaps have up to `longest` letters. */
char *with_errors(const char *read, size_t errors, size_t longest);

#endif

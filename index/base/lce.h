/*
 * Longest common extensions between two places of one text, in a third of a byte a letter.
 *
 * It keeps the ranks and the LCP array of the suffixes that start in a difference cover modulo
 * 4096: from any two places, one shift below 4096 leads to two such suffixes. A query compares up
 * to that shift and takes one range minimum. After Burkhardt and Karkkainen, Fast lightweight
 * suffix array construction and checking, CPM 2003.
 */
#ifndef PDX_BASE_LCE_H
#define PDX_BASE_LCE_H

#include "index/base/error.h"
#include "index/base/range_min.h"

typedef struct pdx_lce {
    const uint8_t *text;   /* borrowed; see PDX_COMPARE_SLACK */
    const uint32_t *ranks; /* by sample, among the samples */
    pdx_range_min lcp;     /* by rank, against the rank before */
} pdx_lce;

/* How many suffixes of a text of that size are samples. */
size_t pdx_lce_samples(size_t size);

/*
 * The text starts and ends with PDX_COMPARE_SLACK bytes of a value that no compared range holds.
 * `suffixes` is its suffix array, which is not kept. On failure there is nothing to free.
 */
bool pdx_lce_build(pdx_lce *lce, const uint8_t *text, size_t size, const uint32_t *suffixes,
                   pdx_error *error);
void pdx_lce_free(pdx_lce *lce);

/* Whether queries stay inside the arrays. */
bool pdx_lce_is_sound(const pdx_lce *lce);

/* How far text[a, a + limit) and text[b, b + limit) agree from their starts. */
size_t pdx_lce_forward(const pdx_lce *lce, size_t a, size_t b, size_t limit);

#endif

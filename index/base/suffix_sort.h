/* Suffix arrays, through libdivsufsort. The caller frees the result. */
#ifndef PDX_BASE_SUFFIX_SORT_H
#define PDX_BASE_SUFFIX_SORT_H

#include "index/base/error.h"

/* For up to UINT32_MAX bytes. It takes 4 bytes a letter, and 8 for a while from 2^31 letters on. */
uint32_t *pdx_suffix_sort(const uint8_t *text, size_t size, pdx_error *error);

/* The same through the 64-bit sorter, which pdx_suffix_sort picks when it must. */
uint32_t *pdx_suffix_sort_wide(const uint8_t *text, size_t size, pdx_error *error);

/* As pdx_suffix_sort, with the empty suffix first: size + 1 entries, below 2^31. */
uint32_t *pdx_suffix_sort_terminated(const uint8_t *text, size_t size, pdx_error *error);

/* For a text of integers. */
uint32_t *pdx_suffix_sort_integers(const uint32_t *text, size_t count, pdx_error *error);

#endif

/* The letters that the two ends of a link have in common. */
#ifndef PDX_FORMATS_SEQUENCES_SHARED_LETTERS_H
#define PDX_FORMATS_SEQUENCES_SHARED_LETTERS_H

#include "index/formats/sequences/sequence_graph.h"

/* A step's letter. One that matches nothing is 0, for no match can tell such letters apart. */
char pdx_letter_of_step(const pdx_sequence_graph *graph, uint32_t step, size_t at);

/* The letters of the shorter of its two segments. An overlap has fewer. */
size_t pdx_shorter_end(const pdx_sequence_graph *graph, pdx_link link);

/* How many letters at the start of such an overlap are equal in the two segments. */
size_t pdx_equal_letters(const pdx_sequence_graph *graph, pdx_link link, size_t overlap);

/*
 * All links of a de Bruijn graph have the same overlap. This is the longest of up to 512 letters
 * that fits most of the links from `first` on, or 0 if that might be chance.
 */
uint32_t pdx_common_overlap(const pdx_sequence_graph *graph, size_t first);

/* The letters of a CIGAR like 31M, and whether it has only matches. False if it is no CIGAR. */
bool pdx_parse_overlap(pdx_span cigar, uint32_t *letters, bool *is_exact);

#endif

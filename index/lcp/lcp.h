/*
 * The lcp index: the LCP array of a digraph with a letter on each edge, and matching statistics on
 * its walks. docs/lcp.md defines the infimum and the supremum of a node.
 *
 * A string is one of those: 2 * node, plus 1 for the supremum. A place is from 0 to 2 * nodes - 1
 * in the sorted order of the strings. The functions here trust that their arguments are such.
 */
#ifndef PDX_LCP_LCP_H
#define PDX_LCP_LCP_H

#include "index/base/search_events.h"
#include "index/formats/edge_labelled/edge_labelled.h"
#include "index/store/kind.h"
#include "index/store/writer.h"

/* The length of an endless string, and so what two equal ones share. */
#define PDX_LCP_INFINITE UINT32_MAX

typedef struct pdx_lcp pdx_lcp;

extern const pdx_kind pdx_lcp_kind;

bool pdx_lcp_build(const pdx_edge_labelled *input, pdx_writer *writer, const pdx_progress *progress,
                   pdx_error *error);

const pdx_node_names *pdx_lcp_nodes(const pdx_lcp *index);

/* How many of the strings differ. */
size_t pdx_lcp_distinct(const pdx_lcp *index);

uint32_t pdx_lcp_string_at(const pdx_lcp *index, size_t place);

/* For a place from 1: what its string shares with the one before, and whether they are equal. */
uint32_t pdx_lcp_value_at(const pdx_lcp *index, size_t place);
bool pdx_lcp_repeats_at(const pdx_lcp *index, size_t place);

/* The length of the common prefix of two strings, in constant time. */
uint32_t pdx_lcp_between(const pdx_lcp *index, uint32_t one, uint32_t other);

/* Finds the matching statistics of one pattern after another. */
typedef struct pdx_lcp_matcher pdx_lcp_matcher;

pdx_lcp_matcher *pdx_lcp_matcher_open(const pdx_lcp *index, pdx_error *error);
void pdx_lcp_matcher_close(pdx_lcp_matcher *matcher);
size_t pdx_lcp_matcher_bytes(const pdx_lcp_matcher *matcher);

/* The pattern's letters are what pdx_take_character gives. It must outlive its matching. */
void pdx_lcp_match(pdx_lcp_matcher *matcher, pdx_span pattern);

/* For the next letters: the length of the longest piece that ends at each and labels a walk. */
pdx_event pdx_lcp_next_lengths(pdx_lcp_matcher *matcher, pdx_run *lengths, pdx_error *error);

#endif

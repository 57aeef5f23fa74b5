/*
 * SMEMs in repeats, for suffixes without links. A read in a repeat has a maximal match with every
 * copy, and few of them are SMEMs. So this bisects on whether pieces of the query occur at all: for
 * the next position that can start an SMEM, and then for its length. The look-up of that length
 * holds the rows and nothing else. A position costs O(log length) binary searches.
 */
#ifndef PDX_MEM_SEARCH_SUFFIX_SMEMS_H
#define PDX_MEM_SEARCH_SUFFIX_SMEMS_H

#include "index/mem/search/context.h"

/* Bounds the cost of a comparison. Starts that fall short of min_length are dropped later. */
enum { MEM_MAX_LOOKUP = 4096 };

/* Of one query. All zeros is right for its start. */
typedef struct mem_suffix_smems {
    size_t reach;   /* of the matches from earlier positions */
    size_t settled; /* the reach for which `first` was found */
    size_t first;   /* no SMEM starts before it */
} mem_suffix_smems;

/* The length of the longest match from x, up to MEM_MAX_LOOKUP. 0 if no SMEM starts there. */
size_t mem_suffix_smem_from(mem_suffix_smems *longest, mem_context *context, const mem_query *query,
                            size_t x);

#endif

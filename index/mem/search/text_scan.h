/*
 * The starts of a crowded position, found by reading the whole text. They come in the order of
 * their ranks, one at a time, so they need no memory and a page can resume at any of them.
 */
#ifndef PDX_MEM_TEXT_SCAN_H
#define PDX_MEM_TEXT_SCAN_H

#include "index/mem/search/starts.h"

/* All zeros is at the beginning. */
typedef struct mem_text_scan {
    uint64_t rank; /* of the first place that is not yet read */
    /* The places just before it that are still to be tried: a bit for every other, from `first` on.
     */
    uint64_t candidates;
    mem_place first;
} mem_text_scan;

/* Gives `start` its next place. It reads some of the text before it pauses. */
pdx_event mem_text_scan_next(mem_text_scan *scan, mem_context *context, const mem_query *query,
                             mem_start *start);

#endif

/* The options of an alignment, checked and with their defaults, and what follows from them. */
#ifndef PDX_MEM_ALIGN_SETTINGS_H
#define PDX_MEM_ALIGN_SETTINGS_H

#include "index/mem/align/scores.h"
#include "index/mem/internal.h"

typedef struct mem_align_settings {
    mem_scores scores;
    size_t seed_length;
    size_t max_hits;   /* of one seed */
    size_t most_depth; /* the most alignments that are tried for one part of a read */
    size_t secondary;
    size_t max_gap;
    int64_t min_score; /* 0 for the default, which depends on the read */
    /* Every extension begins with the narrow X-drop. The wide one is for where that ends early. */
    int32_t narrow_drop, wide_drop;
} mem_align_settings;

bool mem_align_settings_for(mem_align_settings *settings, const pdx_mem *index,
                            const pdx_mem_align_options *options, pdx_error *error);

int64_t mem_min_score_for(const mem_align_settings *settings, size_t read_length);

#endif

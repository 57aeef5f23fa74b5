/*
 * The quick way to try a small motif. In a glycan, a residue and its linkage nearly always fit one
 * child at most. There is then nothing to choose, and one pass decides.
 */
#ifndef PDX_PATHS_MATCH_FORCED_EMBEDDING_H
#define PDX_PATHS_MATCH_FORCED_EMBEDDING_H

#include "index/paths/match/motif.h"

typedef enum paths_verdict { PATHS_LIES, PATHS_FAILS, PATHS_HAS_CHOICE } paths_verdict;

/* The motif's root fits that node. Its work is bounded, and is added to `work`. */
paths_verdict paths_try_forced(const paths_motif *motif, uint32_t id, size_t *work);

#endif

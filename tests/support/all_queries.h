/* Every query of an index's kind, each for a bounded time. Nothing here needs cmocka. */
#ifndef PDX_TESTS_SUPPORT_ALL_QUERIES_H
#define PDX_TESTS_SUPPORT_ALL_QUERIES_H

#include "index/index.h"

/*
 * Draws the queries from `text`, such as the index's input, and from `*digest`, which then becomes
 * a hash of the answers. An answer that lies outside the index is PDX_INTERNAL.
 */
bool exercise(const pdx_index *index, pdx_span text, uint64_t *digest, pdx_error *error);

#endif

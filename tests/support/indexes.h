/* Indexes built in this process as x.pdx, and open until the test ends. */
#ifndef PDX_TESTS_SUPPORT_INDEXES_H
#define PDX_TESTS_SUPPORT_INDEXES_H

#include "index/index.h"
#include "index/join/join.h"
#include "index/lcp/lcp.h"
#include "index/mem/mem.h"
#include "index/paths/paths.h"
#include "index/st/st.h"
#include "tests/support/test.h"

/* Each takes the content of an input file. */
const pdx_index *mem_index_of(const char *file, pdx_mem_build_options options);
const pdx_index *mem_index_as(const char *file, pdx_alphabet alphabet, pdx_mem_read_options reading,
                              pdx_mem_build_options options);
const pdx_index *st_index_of(pdx_span file, pdx_text_format format, uint64_t max_memory);
const pdx_index *paths_index_of(const char *file, pdx_paths_options options);
/* NULL, with the error set, where the build refuses. */
const pdx_index *join_index_or_refusal(const char *const *paths, size_t count,
                                       const pdx_join_options *options);
const pdx_index *join_index_of(const char *const *files, size_t count,
                               const pdx_join_options *options);

const pdx_index *paths_index_from(const pdx_node_labelled *input, pdx_paths_options options);

/* This one takes the path. */
const pdx_index *lcp_index_of(const char *path, pdx_edge_labelled_options options);

/* Of a mem index. */
const char *exported_gfa(const pdx_index *index);

/* A number or a flag of its `info`. */
uint64_t info_number(const pdx_index *index, const char *key);
uint64_t graph_info_number(const pdx_index *index, size_t graph, const char *key);

#endif

/* Builds the suffix trees of T3' for a founder graph, where the memory budget allows them. */
#ifndef PDX_MEM_SUFFIX_TREE_TREE_BUILD_H
#define PDX_MEM_SUFFIX_TREE_TREE_BUILD_H

#include "index/mem/build/memory_budget.h"

/* Adds their sections, or notes why a founder graph goes without. Other graphs get neither. */
bool mem_suffix_trees_write(const mem_budget *budget, pdx_writer *writer,
                            const pdx_progress *progress, pdx_error *error);

#endif

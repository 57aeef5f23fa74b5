/* Builds the suffix trees of T3', where the memory budget allows them. */
#ifndef PDX_MEM_SUFFIX_TREE_TREE_BUILD_H
#define PDX_MEM_SUFFIX_TREE_TREE_BUILD_H

#include "index/mem/build/memory_budget.h"

/* Adds their sections, or notes why the graph goes without. It must have a node. */
bool mem_suffix_trees_write(const mem_budget *budget, pdx_writer *writer,
                            const pdx_progress *progress, pdx_error *error);

#endif

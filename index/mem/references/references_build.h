/* Follows the chosen references through the graph, and files their visits by node. */
#ifndef PDX_MEM_REFERENCES_REFERENCES_BUILD_H
#define PDX_MEM_REFERENCES_REFERENCES_BUILD_H

#include "index/mem/build/memory_budget.h"
#include "index/mem/haplotypes/haplotypes.h"
#include "index/mem/references/references.h"

bool mem_references_write(const mem_budget *budget, const mem_haplotypes *haplotypes,
                          mem_reference_kind kind, pdx_writer *writer, const pdx_progress *progress,
                          pdx_error *error);

#endif

/* Builds the filter of index/mem/tables/start_filter.h. */
#ifndef PDX_MEM_START_FILTER_BUILD_H
#define PDX_MEM_START_FILTER_BUILD_H

#include "index/mem/tables/start_filter.h"

/* Adds its section, if the graph gains by one. */
bool mem_start_filter_write(const mem_graph *graph, pdx_writer *writer, pdx_error *error);

#endif

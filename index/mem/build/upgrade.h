/* Indexes of the format versions before MEM_FORMAT_VERSION. */
#ifndef PDX_MEM_UPGRADE_H
#define PDX_MEM_UPGRADE_H

#include "index/mem/mem.h"

/* Reads the graph back from the old sections, and builds today's from it. */
bool mem_upgrade(const pdx_store *store, pdx_writer *writer, pdx_error *error);

#endif

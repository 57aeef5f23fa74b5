/* What mem.locate shares with the option `positions` of mem.find and mem.align. */
#ifndef PDX_SERVER_METHODS_MEM_LOCATE_H
#define PDX_SERVER_METHODS_MEM_LOCATE_H

#include "index/mem/mem.h"
#include "protocol/pack.h"

/* PDX_FOUND once it has packed the list of the positions that the locator seeks. */
pdx_event pdx_pack_positions(pdx_mem_locator *locator, const pdx_mem *index, pdx_buffer *out,
                             pdx_error *error);

#endif

/* What mem.locate shares with the option `positions` of mem.find. */
#ifndef PDX_SERVER_METHODS_MEM_LOCATE_H
#define PDX_SERVER_METHODS_MEM_LOCATE_H

#include "index/mem/mem.h"
#include "protocol/pack.h"

/* As [name, position, strand, offset]. */
void pdx_pack_position(msgpack_packer *packer, const pdx_mem *index,
                       const pdx_mem_position *position);

#endif

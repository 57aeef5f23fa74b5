/* What paths.find shares with paths.match. */
#ifndef PDX_SERVER_METHODS_PATHS_H
#define PDX_SERVER_METHODS_PATHS_H

#include "index/paths/paths.h"
#include "protocol/pack.h"

/* As [id, the name of its tree, its own name or nil]. */
void pdx_pack_named_node(msgpack_packer *packer, const pdx_paths *index, uint32_t id);

#endif

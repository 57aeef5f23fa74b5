/* Query trees for the paths methods. */
#ifndef PDX_CLI_INPUT_TREE_QUERY_H
#define PDX_CLI_INPUT_TREE_QUERY_H

#include "index/formats/node_labelled/node_labelled.h"
#include "protocol/pack.h"

/* Adds the trees of an argument, which messages call `name`. */
bool cli_parse_typed_trees(pdx_node_labelled *forest, const char *text, const char *name,
                           pdx_node_labelled_options options, const pdx_progress *progress,
                           pdx_error *error);

/* As [labels, parents]. */
void cli_pack_tree(msgpack_packer *packer, const pdx_node_labelled *forest, size_t tree);

/* The same for a tree of one node. */
void cli_pack_label(msgpack_packer *packer, pdx_span label);

/* As [labels, parents, linkages, places]. */
void cli_pack_motif(msgpack_packer *packer, const pdx_node_labelled *forest, size_t tree);

/* Parses and packs an argument that must be one tree: a motif, if the options say so. */
bool cli_pack_typed_tree(msgpack_packer *packer, const char *text,
                         pdx_node_labelled_options options, pdx_error *error);

#endif

/*
 * The starts of a founder graph, in every mode, from the suffix trees of T3'. Each of them has a
 * row.
 *
 * A locus in each tree spells the longest piece of T3' that starts at the present position, and a
 * suffix link takes it to the next. A start is a left-maximal leaf whose match is long enough.
 * Either the leaf itself shares that much with the locus, or the query fills it, and
 * descending_walk.h finds that the match goes on far enough.
 */
#ifndef PDX_MEM_SUFFIX_TREE_TREE_SEEDER_H
#define PDX_MEM_SUFFIX_TREE_TREE_SEEDER_H

#include "index/mem/search/starts.h"

extern const mem_seeder mem_tree_seeder;

#endif

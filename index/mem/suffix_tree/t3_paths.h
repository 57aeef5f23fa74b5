/*
 * The paths of which T3' is made. In the paper, T3' is a 0 and then, for each path of three nodes,
 * its labels and a 0. The paths of one or two nodes that end in a sink are added here, so that
 * every letter of the graph lies in the first node of some path. Each strand has its own paths.
 */
#ifndef PDX_MEM_SUFFIX_TREE_T3_PATHS_H
#define PDX_MEM_SUFFIX_TREE_T3_PATHS_H

#include "index/mem/tables/graph.h"

enum { MEM_PATH_NODES = 3 };

typedef struct mem_t3_path {
    uint32_t steps[MEM_PATH_NODES]; /* PDX_NONE after a sink */
    uint32_t length;                /* of its labels */
    mem_range onward;               /* the paths that start with the rest of this one */
} mem_t3_path;

/* Ascending by their steps. */
typedef struct mem_t3_paths {
    const mem_t3_path *items;
    size_t count;
} mem_t3_paths;

/* Sizes on one strand. They are exact below 2^53, and a tall graph cannot overflow them. */
typedef struct mem_t3_size {
    double paper;    /* the length of T3' as the paper defines it */
    double paths;    /* with those that end in a sink */
    double letters;  /* of those, with a 0 after each */
    double suffixes; /* that start in a first node */
} mem_t3_size;

/* In time linear in the links. */
mem_t3_size mem_t3_measure(const mem_graph *graph, bool strand);

/* The letters must be fewer than 2^31. The caller frees the items. */
bool mem_t3_list(const mem_graph *graph, bool strand, mem_t3_paths *paths, pdx_error *error);

/* Those that start with the two steps. The second is PDX_NONE after a sink. */
mem_range mem_t3_paths_from(const mem_t3_paths *paths, uint32_t first, uint32_t second);

/* Whether queries that use the path stay inside the graph and the paths. */
bool mem_t3_path_is_sound(const mem_t3_paths *paths, const mem_graph *graph, size_t path);

/* A letter of the path. */
static inline mem_place mem_t3_place(const mem_graph *graph, const mem_t3_path *path,
                                     size_t offset) {
    const uint32_t *step = path->steps;
    for (size_t length; offset >= (length = mem_label_length(graph, *step >> 1)); step++)
        offset -= length;
    return mem_move(mem_first_place(graph, *step), offset);
}

/* A letter as T3' has it. 0 ends a path, and no query has the letter for what is no base. */
enum { MEM_T3_NO_BASE = 5 };

static inline uint8_t mem_t3_code(const mem_graph *graph, unsigned code) {
    return (uint8_t)(code + mem_is_dna(graph));
}

static inline uint8_t mem_t3_letter(const mem_graph *graph, mem_place place) {
    return mem_count_bases(graph, place, 1) == 1 ? mem_t3_code(graph, mem_code_at(graph, place))
                                                 : MEM_T3_NO_BASE;
}

#endif

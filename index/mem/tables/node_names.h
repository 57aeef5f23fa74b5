/*
 * The names of the nodes. Most large graphs number theirs in ascending order, and then only the
 * places where the numbers skip are stored. Other names are a list with a hash table.
 */
#ifndef PDX_MEM_NODE_NAMES_H
#define PDX_MEM_NODE_NAMES_H

#include "index/base/digits.h"
#include "index/base/sort.h"
#include "index/mem/mem.h"

typedef struct mem_node_names {
    size_t count;
    /* Runs of consecutive numbers: the first node of each, then `count`; and that node's number. */
    const uint32_t *run_starts;
    const uint64_t *run_numbers;
    size_t runs;
    pdx_name_table table; /* if there are no runs */
} mem_node_names;

bool mem_node_names_write(const pdx_names *names, pdx_writer *writer, pdx_error *error);
bool mem_node_names_open(mem_node_names *names, size_t count, const pdx_store *store,
                         pdx_error *error);

/* The node of that name, or PDX_NONE. */
uint32_t mem_node_named(const mem_node_names *names, pdx_span name);

/* The name of a node, if there are runs. */
static inline uint64_t mem_node_number(const mem_node_names *names, size_t node) {
    size_t run = names->runs > 1 ? pdx_part_of(names->run_starts, names->runs, node) : 0;
    return names->run_numbers[run] + (node - names->run_starts[run]);
}

/* The result may lie in `room`. */
static inline pdx_span mem_node_name(const mem_node_names *names, size_t node,
                                     pdx_mem_name_room *room) {
    if (names->runs == 0)
        return pdx_name_at(&names->table.list, node);
    return pdx_span_between(room->digits,
                            pdx_put_number(room->digits, mem_node_number(names, node)));
}

#endif

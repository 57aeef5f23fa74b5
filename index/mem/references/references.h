/* Where the references of an index pass each node. A reference is a named sequence, in one piece or
 * several. */
#ifndef PDX_MEM_REFERENCES_REFERENCES_H
#define PDX_MEM_REFERENCES_REFERENCES_H

#include "index/mem/tables/graph.h"

/* The section "references". */
typedef enum mem_reference_kind {
    MEM_NO_REFERENCES,
    MEM_OWN_REFERENCES, /* each node is one, as the records of a FASTA are. Nothing more is stored
                         */
    MEM_LISTED_REFERENCES,
} mem_reference_kind;

typedef struct mem_reference_piece {
    uint64_t start; /* on its reference */
    uint64_t reference;
} mem_reference_piece;

typedef struct mem_reference_visit {
    uint32_t piece;  /* twice its number, plus 1 if it reads the node in reverse */
    uint32_t offset; /* on the piece, of the first letter that it reads there */
} mem_reference_visit;

typedef struct mem_references {
    mem_reference_kind kind;
    pdx_name_list names;
    const mem_reference_piece *pieces;
    size_t piece_count;
    const uint32_t *starts; /* of each node's visits, and one more */
    const mem_reference_visit *visits;
} mem_references;

bool mem_references_save(const mem_references *all, size_t nodes, pdx_writer *writer,
                         pdx_error *error);

/* Without the sections, the nodes are the references if `has_only_nodes`, and otherwise there are
 * none. */
bool mem_references_open(mem_references *all, size_t nodes, bool has_only_nodes,
                         const pdx_store *store, pdx_error *error);

static inline size_t mem_reference_count(const mem_references *all, size_t nodes) {
    return all->kind == MEM_OWN_REFERENCES ? nodes : all->names.count;
}

#endif

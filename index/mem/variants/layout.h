/*
 * The nodes of a contig's graph. The contig is cut wherever an edit or a piece starts or ends. The
 * nodes that start at one cut are consecutive: insertions, then the reference up to the next cut,
 * then the other alleles. So their order is topological. Equal edits share their node.
 *
 * An inversion has a node for its first letter and then one for its last. Between them it passes
 * the nodes of the reference on their other strand.
 */
#ifndef PDX_MEM_VARIANTS_LAYOUT_H
#define PDX_MEM_VARIANTS_LAYOUT_H

#include "index/mem/variants/contig.h"

typedef enum mem_node_role {
    MEM_REFERENCE_NODE,
    MEM_INSERTED_NODE,
    MEM_ALLELE_NODE,
    MEM_INVERSION_ENTRY,
    MEM_INVERSION_EXIT,
} mem_node_role;

typedef struct mem_layout_node {
    mem_range cuts; /* at which it starts and ends; for an inversion, all of that does */
    mem_node_role role;
    uint32_t edit; /* the first that has it; PDX_NONE for the reference */
} mem_layout_node;

/* An edit in terms of the layout. */
typedef struct mem_placed_edit {
    mem_range cuts;
    uint32_t node; /* its first; PDX_NONE for a deletion */
} mem_placed_edit;

typedef struct mem_layout {
    pdx_u32s cuts;         /* the positions, ascending from 0 to the contig's length */
    uint32_t *first_nodes; /* by cut, and one more */
    uint32_t
        *references; /* by cut: the node of the reference that starts there; PDX_NONE at the last */
    PDX_VECTOR(mem_layout_node) nodes;
    mem_placed_edit *edits;
    pdx_u64s deletions; /* the cuts at which each starts and ends, ascending */
} mem_layout;

/* Free it whether this succeeds or not. */
bool mem_layout_build(mem_layout *layout, const mem_contig *contig, pdx_error *error);
void mem_layout_free(mem_layout *layout);

/* The cut at a position that has one. */
uint32_t mem_cut_at(const mem_layout *layout, uint32_t position);

void mem_layout_spell(const mem_layout *layout, const mem_contig *contig, size_t node,
                      pdx_buffer *out);

/* For the entry of an inversion: the first and the last node of the reference between it and its
 * exit. */
static inline mem_range mem_inverted_nodes(const mem_layout *layout, size_t entry) {
    const mem_range cuts = layout->nodes.items[entry].cuts;
    return (mem_range){layout->references[cuts.begin + 1], layout->references[cuts.end - 2]};
}

#endif

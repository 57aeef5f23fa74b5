/* The stages of cutting a planar, or nearly planar, graph of components into separator dipaths. */
#ifndef PDX_JOIN_PLANAR_PLANAR_H
#define PDX_JOIN_PLANAR_PLANAR_H

#include "index/join/piece_entries.h"
#include "index/join/planar/embedding.h"

enum { JOIN_MOST_APICES = 64 };

static inline bool join_can_embed(const join_graph *graph, size_t room) {
    return graph->settings->components + 2 <=
           pdx_min(room / JOIN_EMBEDDING_BYTES, JOIN_MOST_EMBEDDED);
}

/* All zeros is an empty one. */
typedef struct join_planar {
    join_embedding embedding; /* of all but the apices */
    pdx_u32s apices;          /* the components without which the graph is planar */
    uint32_t witness;         /* if it is not: a component of a K5 or K3,3, or PDX_NONE if dense */
} join_planar;

/* Unless `thorough`, it gives up sooner on a large graph. */
bool join_planarise(const join_graph *graph, bool thorough, join_planar *planar, pdx_error *error);
void join_planar_free(join_planar *planar);

/* Thorup's layers, and a walk around the spanning forest that they give. */
typedef struct join_tour {
    uint32_t *layers;  /* by component. Arcs between layers lead from an odd to an even one */
    uint32_t *parents; /* or PDX_NONE. In an even layer the arc is from the parent, else to it */
    /*
     * As pdx_arcs: each component to itself, and each edge outside the forest from both its ends.
     */
    pdx_u64s events;
} join_tour;

/* Free the result whether this succeeds or not. */
bool join_find_tour(const join_graph *graph, const join_planar *planar, join_tour *tour,
                    pdx_error *error);
void join_tour_free(join_tour *tour);

/*
 * Adds pieces in ascending order. In each, the ranks that enter ascend and those that leave
 * descend, and every entry has a partner. It stops early once there are more than `most` entries.
 */
bool join_cut_planar(const join_graph *graph, const join_planar *planar, size_t most,
                     join_loose_entries *loose, pdx_error *error);

#endif

#include "index/join/planar/embedding.h"

#if __has_include(<planarity/graphLib.h>)
#include <planarity/graphLib.h>
#else
#include <planarity/graph.h>
#endif

#include "index/base/sort.h"

#if defined(GP_PROJECTVERSION_MAJOR) && GP_PROJECTVERSION_MAJOR >= 5
#define gp_GetFirstVertex gp_LowerBoundVertices
#define gp_GetFirstArc gp_GetFirstEdge
#define gp_GetNextArc gp_GetNextEdge

static bool make_room(graphP graph, size_t count) {
    return gp_EnsureVertexCapacity(graph, (int)pdx_max(count, 1)) == OK;
}
#else
static bool make_room(graphP graph, size_t count) {
    if (gp_InitGraph(graph, (int)pdx_max(count, 1)) == OK)
        return true;
    /*
     * libplanarity 3.0 has freed this array but kept its address, which gp_Free would free again.
     */
    graph->VI = NULL;
    return false;
}
#endif

/* With 3 edges a vertex a graph is not planar, so those are as many as the library has room for. */
static bool add_edges(graphP graph, size_t count, const pdx_u64s *edges) {
    int first = gp_GetFirstVertex(graph);
    for (size_t i = 0; i < pdx_min(edges->count, 3 * count); i++)
        if (gp_AddEdge(graph, first + (int)pdx_arc_tail(edges->items[i]), 0,
                       first + (int)pdx_arc_head(edges->items[i]), 0) != OK)
            return false;
    return true;
}

static bool read_neighbours(join_embedding *embedding, graphP graph, size_t count,
                            pdx_error *error) {
    int first = gp_GetFirstVertex(graph);
    embedding->starts.count = embedding->neighbours.count = 0;
    bool ok = pdx_push(&embedding->starts, 0, error);
    for (int vertex = first; ok && vertex < first + (int)count; vertex++) {
        for (int arc = gp_GetFirstArc(graph, vertex); ok && arc != NIL;
             arc = gp_GetNextArc(graph, arc))
            ok = pdx_push(&embedding->neighbours, (uint32_t)(gp_GetNeighbor(graph, arc) - first),
                          error);
        ok = ok && pdx_push(&embedding->starts, (uint32_t)embedding->neighbours.count, error);
    }
    return ok;
}

bool join_embed(join_embedding *embedding, size_t count, pdx_u64s *edges, pdx_error *error) {
    if (count > JOIN_MOST_EMBEDDED)
        return pdx_fail(error, PDX_TOO_LARGE, "a graph of over %d vertices cannot be embedded",
                        JOIN_MOST_EMBEDDED);
    edges->count = pdx_sort_unique(edges->items, edges->count);
    graphP graph = gp_New();
    int result = graph && make_room(graph, count) && add_edges(graph, count, edges)
                     ? gp_Embed(graph, EMBEDFLAGS_PLANAR)
                     : NOTOK;
    embedding->is_planar = result == OK;
    bool ok = (result == OK || result == NONEMBEDDABLE) && gp_SortVertices(graph) == OK
                  ? read_neighbours(embedding, graph, count, error)
                  : pdx_fail_memory(error);
    gp_Free(&graph);
    return ok;
}

void join_embedding_free(join_embedding *embedding) {
    pdx_free(embedding->starts.items);
    pdx_free(embedding->neighbours.items);
}

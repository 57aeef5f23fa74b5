/*
 * Cuts a graph into pieces for the explicit join graph.
 *
 * - A path, oriented or not: its maximal dipaths, with two entries a component (section 3.1).
 * - Another tree: for each centroid, what reaches it and what it reaches. That is O(log n) entries,
 *   all of one rank, and gives the bounds of sections 3.2 to 3.4 without layers.
 * - A planar graph that is not narrow: its separator dipaths, with O(log n) entries (section 3.5).
 * - Any other: a cover by k dipaths, with one entry to enter and up to k to leave (section 3.6).
 */
#include "index/join/pieces.h"

#include "index/base/path_cover.h"
#include "index/base/sort.h"
#include "index/join/build_stages.h"
#include "index/join/planar/planar.h"

enum { BEFORE = PDX_JOIN_PREDECESSORS, AFTER = PDX_JOIN_SUCCESSORS };

/* Keeps each component's entries in their order. */
static bool group(const join_loose_entries *loose, size_t role, size_t count, join_pieces *pieces,
                  pdx_error *error) {
    size_t total = loose->entries[role].count;
    const uint32_t *components = loose->components[role].items;
    uint64_t *starts = pieces->starts[role];
    if (!pdx_reserve(&pieces->entries[role], total, error))
        return false;
    memset(starts, 0, (count + 1) * sizeof *starts);
    for (size_t i = 0; i < total; i++)
        starts[components[i]]++;
    for (size_t c = 1; c <= count; c++)
        starts[c] += starts[c - 1];
    for (size_t i = total; i-- > 0;)
        pieces->entries[role].items[--starts[components[i]]] = loose->entries[role].items[i];
    return true;
}

static bool add_both(join_loose_entries *loose, uint32_t component, uint64_t entry,
                     pdx_error *error) {
    return join_add_loose(loose, JOIN_ENTERS, component, entry, error) &&
           join_add_loose(loose, JOIN_LEAVES, component, entry, error);
}

static bool cut_paths(const join_graph *graph, join_loose_entries *loose, pdx_error *error) {
    const pdx_digraph *outward = &graph->sides[AFTER].arcs;
    bool ok = true;
    for (uint32_t source = 0, piece = 0; ok && source < outward->count; source++) {
        size_t ways = pdx_degree(&graph->sides[BEFORE].arcs, source) == 0
                          ? pdx_max(pdx_degree(outward, source), 1)
                          : 0;
        for (size_t way = 0; ok && way < ways; way++, piece++) {
            uint32_t at = source;
            for (size_t rank = 0; (ok = add_both(loose, at, pdx_arc(piece, rank), error)) &&
                                  pdx_degree(outward, at) > 0;
                 rank++)
                at = pdx_heads(outward, at)[rank == 0 ? way : 0];
        }
    }
    return ok;
}

typedef struct centroids {
    const join_graph *graph;
    uint32_t *queue, *parents, *weights;
    uint32_t *seen; /* by component: the last search that met it, or PDX_NONE once it is cut out */
    uint32_t searches;
} centroids;

/* Fills the queue with what `start` leads to over the sides from `first` to `last`. */
static size_t flood(centroids *state, uint32_t start, size_t first, size_t last) {
    size_t count = 1;
    state->queue[0] = start;
    state->seen[start] = ++state->searches;
    for (size_t next = 0; next < count; next++) {
        uint32_t at = state->queue[next];
        state->weights[at] = 1;
        for (size_t side = first; side <= last; side++) {
            const pdx_digraph *arcs = &state->graph->sides[side].arcs;
            for (size_t i = arcs->starts[at]; i < arcs->starts[at + 1]; i++) {
                if (state->seen[arcs->heads[i]] >= state->searches)
                    continue;
                state->seen[arcs->heads[i]] = state->searches;
                state->parents[arcs->heads[i]] = at;
                state->queue[count++] = arcs->heads[i];
            }
        }
    }
    return count;
}

static uint32_t find_centroid(centroids *state, uint32_t start) {
    size_t count = flood(state, start, BEFORE, AFTER);
    size_t i = count - 1;
    for (; i > 0 && 2 * (size_t)state->weights[state->queue[i]] <= count; i--)
        state->weights[state->parents[state->queue[i]]] += state->weights[state->queue[i]];
    return state->queue[i];
}

static bool cut_centroid(centroids *state, uint32_t centroid, uint32_t piece,
                         join_loose_entries *loose, pdx_error *error) {
    for (size_t side = BEFORE; side <= AFTER; side++)
        for (size_t i = flood(state, centroid, side, side); i-- > 0;)
            if (!join_add_loose(loose, side == BEFORE ? JOIN_ENTERS : JOIN_LEAVES, state->queue[i],
                                pdx_arc(piece, 0), error))
                return false;
    state->seen[centroid] = PDX_NONE;
    return true;
}

/* Each cut at least halves the part around a component, so it is in O(log n) searches. */
static bool cut_trees(const join_graph *graph, join_loose_entries *loose, pdx_error *error) {
    size_t count = graph->settings->components;
    if (count >= UINT32_MAX / 3)
        return pdx_fail(error, PDX_TOO_LARGE, "a tree of over %u vertices cannot be exported",
                        UINT32_MAX / 3);
    uint32_t *arrays = pdx_allocate_zeroed(4 * count, sizeof *arrays, error);
    if (!arrays)
        return false;
    centroids state = {graph, arrays, arrays + count, arrays + 2 * count, arrays + 3 * count, 0};
    bool ok = true;
    for (uint32_t c = 0, piece = 0; ok && c < count; c++)
        while (ok && state.seen[c] != PDX_NONE)
            ok = cut_centroid(&state, find_centroid(&state, c), piece++, loose, error);
    pdx_free(arrays);
    return ok;
}

/*
 * For each path, the last rank that reaches the component. `ranks` holds those plus 1, and ends as
 * zeros.
 */
static bool add_leaving(const pdx_digraph *inward, uint32_t component, join_pieces *pieces,
                        uint32_t *ranks, pdx_u32s *paths, pdx_error *error) {
    pdx_u64s *entries = &pieces->entries[JOIN_LEAVES];
    uint64_t *starts = pieces->starts[JOIN_LEAVES];
    uint64_t own = pieces->entries[JOIN_ENTERS].items[component];
    ranks[pdx_arc_tail(own)] = pdx_arc_head(own) + 1;
    paths->count = 0;
    bool ok = pdx_push(paths, pdx_arc_tail(own), error);
    for (size_t a = 0; a < pdx_degree(inward, component); a++) {
        uint32_t tail = pdx_heads(inward, component)[a];
        for (size_t i = starts[tail]; ok && i < starts[tail + 1]; i++) {
            uint32_t path = pdx_arc_tail(entries->items[i]);
            ok = ranks[path] > 0 || pdx_push(paths, path, error);
            ranks[path] = (uint32_t)pdx_max(ranks[path], pdx_arc_head(entries->items[i]) + 1);
        }
    }
    ok = ok && pdx_u32s_sort_unique(paths, error);
    for (size_t i = 0; ok && i < paths->count; ranks[paths->items[i++]] = 0)
        ok = pdx_push(entries, pdx_arc(paths->items[i], ranks[paths->items[i]] - 1), error);
    starts[component + 1] = entries->count;
    return ok;
}

/* It stops early once more than `most` entries leave. */
static bool cut_cover(const join_graph *graph, size_t most, join_pieces *pieces, pdx_error *error) {
    const pdx_digraph *inward = &graph->sides[BEFORE].arcs;
    pdx_u64s *own = &pieces->entries[JOIN_ENTERS];
    pdx_u32s paths = {0};
    uint32_t *next = pdx_allocate_zeroed(inward->count, sizeof *next, error);
    uint32_t *ranks = pdx_allocate_zeroed(inward->count, sizeof *ranks, error);
    bool ok = next && ranks && pdx_reserve(own, inward->count, error) &&
              pdx_path_cover(&graph->sides[AFTER].arcs, next, error);
    for (uint32_t c = 0; ok && c < inward->count; c++)
        own->items[c] = pdx_arc(c, 0);
    pieces->entries[JOIN_LEAVES].count = 0;
    for (uint32_t c = 0; ok && c < inward->count && pieces->entries[JOIN_LEAVES].count <= most;
         c++) {
        if (next[c] != PDX_NONE)
            own->items[next[c]] = own->items[c] + 1;
        pieces->starts[JOIN_ENTERS][c + 1] = c + 1;
        ok = add_leaving(inward, c, pieces, ranks, &paths, error);
    }
    pdx_free(next);
    pdx_free(ranks);
    pdx_free(paths.items);
    return ok;
}

/* A planar graph's entries go to `loose`, and those of a cover to `pieces`. */
static bool cut_general(const join_graph *graph, join_pieces *pieces, join_loose_entries *loose,
                        pdx_error *error) {
    size_t most = join_few_entries(graph);
    if (!cut_cover(graph, most, pieces, error))
        return false;
    if (pieces->entries[JOIN_LEAVES].count <= most)
        return true;
    if (!join_can_embed(graph, SIZE_MAX))
        return cut_cover(graph, SIZE_MAX, pieces, error);
    join_planar planar;
    bool ok = join_planarise(graph, graph->sides[0].method == PDX_JOIN_PLANAR, &planar, error) &&
              (planar.embedding.is_planar ? join_cut_planar(graph, &planar, SIZE_MAX, loose, error)
                                          : cut_cover(graph, SIZE_MAX, pieces, error));
    join_planar_free(&planar);
    return ok;
}

bool join_find_pieces(const join_graph *graph, join_pieces *pieces, pdx_error *error) {
    size_t count = graph->settings->components;
    *pieces = (join_pieces){.starts = {pdx_allocate_zeroed(count + 1, sizeof(uint64_t), error),
                                       pdx_allocate_zeroed(count + 1, sizeof(uint64_t), error)}};
    /* Afresh, since a wrong class in the file would lead the cuts astray. */
    join_graph_settings found = {0};
    if (!pieces->starts[0] || !pieces->starts[1] || !join_classify(graph, &found, error))
        return false;
    bool is_path = found.shape == JOIN_PATH || found.shape == JOIN_UNORIENTED_PATH;
    join_loose_entries loose = {0};
    bool ok = found.shape == JOIN_GENERAL ? cut_general(graph, pieces, &loose, error)
                                          : (is_path ? cut_paths : cut_trees)(graph, &loose, error);
    for (size_t role = 0; ok && role < 2 && join_loose_count(&loose) > 0; role++)
        ok = group(&loose, role, count, pieces, error);
    join_loose_free(&loose);
    return ok;
}

void join_pieces_free(join_pieces *pieces) {
    for (size_t role = 0; role < 2; role++) {
        pdx_free(pieces->entries[role].items);
        pdx_free(pieces->starts[role]);
    }
}

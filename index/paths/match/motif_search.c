/* Finds where a motif lies: the filter gives the candidates, and each is then tried in full. */
#include "index/paths/match/embedding.h"
#include "index/paths/match/filter.h"
#include "index/paths/match/forced_embedding.h"

struct pdx_motif_search {
    paths_motif motif;
    paths_filter filter;
    paths_embedding embedding;
    enum { FILTERING, CHOOSING, TRYING } stage;
    uint64_t from;
    size_t next;    /* candidate */
    uint32_t tried; /* the last one */
};

pdx_motif_search *pdx_motif_search_open(const pdx_paths *index, bool possible, pdx_error *error) {
    if (index->settings->shape != PATHS_FOREST) {
        pdx_error_set(error, PDX_BAD_ARGUMENT,
                      "this index holds digraphs, and a subtree match needs trees; paths.find "
                      "gives where each path of the query starts");
        return NULL;
    }
    pdx_motif_search *search = pdx_allocate_zeroed(1, sizeof *search, error);
    if (!search)
        return NULL;
    search->motif = (paths_motif){.index = index, .possible = possible};
    if ((search->filter.search = pdx_paths_search_open(index, error)))
        return search;
    pdx_free(search);
    return NULL;
}

void pdx_motif_search_close(pdx_motif_search *search) {
    if (!search)
        return;
    paths_motif_free(&search->motif);
    paths_filter_free(&search->filter);
    paths_embedding_free(&search->embedding);
    pdx_free(search);
}

size_t pdx_motif_search_bytes(const pdx_motif_search *search) {
    return paths_motif_bytes(&search->motif) + paths_filter_bytes(&search->filter) +
           paths_embedding_bytes(&search->embedding);
}

bool pdx_motif_search_begin(pdx_motif_search *search, const pdx_motif_node *nodes, size_t count,
                            pdx_error *error) {
    search->stage = FILTERING;
    search->from = search->next = 0;
    paths_filter_begin(&search->filter);
    return paths_motif_compile(&search->motif, nodes, count, error);
}

void pdx_motif_search_skip_to(pdx_motif_search *search, uint64_t id) {
    search->from = pdx_max(search->from, id);
}

void pdx_motif_search_skip_to_tree(pdx_motif_search *search, uint64_t tree) {
    const pdx_paths *index = search->motif.index;
    pdx_motif_search_skip_to(search, index->tree_starts[pdx_min(tree, index->tree_names.count)]);
}

enum { AHEAD = 6 };

static void prefetch_node(const pdx_paths *index, uint32_t id) {
    __builtin_prefetch(index->node_labels + id + 1);
    if (index->residues)
        __builtin_prefetch(index->residues + id);
}

/* PDX_FOUND with the next candidate that the root fits. Where linkages are nodes, it is no linkage.
 */
static pdx_event choose(pdx_motif_search *search, uint32_t *id) {
    const paths_motif *motif = &search->motif;
    const pdx_run all = search->filter.candidates;
    if (search->next < all.count &&
        (all.items ? all.items[search->next] : search->next) < search->from)
        search->next = all.items ? pdx_lower_bound(all.items, search->next, all.count, search->from)
                                 : pdx_min(search->from, all.count);
    const uint32_t odd_depths = motif->index->settings->linkages != 0;
    while (search->next < all.count) {
        if (pdx_pauses(&search->embedding.work, 1))
            return PDX_PAUSED;
        *id = all.items ? all.items[search->next] : (uint32_t)search->next;
        if (++search->next + AHEAD < all.count && all.items)
            prefetch_node(motif->index, all.items[search->next + AHEAD]);
        if (paths_node_fits(motif, motif->nodes.items, *id) &&
            !(odd_depths && motif->index->depths.values[*id] % 2))
            return PDX_FOUND;
    }
    return PDX_DONE;
}

static pdx_event try_candidate(pdx_motif_search *search, pdx_error *error) {
    if (search->stage == CHOOSING) {
        const paths_verdict verdict =
            paths_try_forced(&search->motif, search->tried, &search->embedding.work);
        if (verdict != PATHS_HAS_CHOICE)
            return verdict == PATHS_LIES ? PDX_FOUND : PDX_DONE;
        if (!paths_embedding_begin(&search->embedding, search->tried, error))
            return PDX_FAILED;
    }
    const pdx_event event = paths_embedding_run(&search->embedding, &search->motif, error);
    search->stage = event == PDX_PAUSED ? TRYING : CHOOSING;
    return event;
}

pdx_event pdx_motif_search_next(pdx_motif_search *search, uint32_t *id, pdx_error *error) {
    pdx_event event = search->stage == FILTERING
                          ? paths_filter_run(&search->filter, &search->motif, error)
                          : PDX_DONE;
    if (event == PDX_DONE && search->stage == FILTERING)
        search->stage = CHOOSING;
    while (event == PDX_DONE) {
        if (search->stage == CHOOSING && (event = choose(search, &search->tried)) != PDX_FOUND)
            return event;
        event = try_candidate(search, error);
    }
    *id = search->tried;
    return event;
}

bool pdx_motif_search_nodes(pdx_motif_search *search, pdx_u32s *ids, pdx_error *error) {
    pdx_event event =
        paths_embedding_begin(&search->embedding, search->tried, error) ? PDX_PAUSED : PDX_FAILED;
    while (event == PDX_PAUSED)
        event = paths_embedding_run(&search->embedding, &search->motif, error);
    return event != PDX_FAILED && paths_embedding_nodes(&search->embedding, ids, error);
}

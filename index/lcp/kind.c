/* Opens and describes an lcp index. */
#include "index/base/characters.h"
#include "index/base/sort.h"
#include "index/lcp/internal.h"

static bool open_settings(pdx_lcp *index, const pdx_store *store, pdx_error *error) {
    if (!pdx_store_get_sized(store, "settings", index->settings, 1, error) ||
        !pdx_store_get(store, "alphabet", index->alphabet, &index->letters, error))
        return false;
    const lcp_settings *settings = index->settings;
    pdx_span format = {settings->format, strnlen(settings->format, sizeof settings->format)};
    return pdx_store_require(index->letters <= PDX_LAST_CHARACTER + 1, "alphabet", error) &&
           pdx_store_require(
               settings->nodes > 0 && settings->nodes <= PDX_MAX_EDGE_LABELLED_NODES &&
                   settings->distinct - 1 < 2 * settings->nodes &&
                   settings->naming < PDX_NAMING_COUNT && settings->alphabet < PDX_ALPHABETS &&
                   settings->context_length <= 64 / pdx_bits_for(index->letters) &&
                   format.size < sizeof settings->format && pdx_is_printable(format),
               "settings", error);
}

static void map_ascii(pdx_lcp *index) {
    for (uint32_t i = 0; i < index->letters && index->alphabet[i] < PDX_COUNT(index->ascii); i++)
        index->ascii[index->alphabet[i]] = i + 1;
    for (size_t code = 0; code < PDX_COUNT(index->ascii); code++)
        index->ascii[code] = index->ascii[(size_t)pdx_fold(index->settings->alphabet, (char)code)];
}

static bool open_arrays(pdx_lcp *index, const pdx_store *store, pdx_error *error) {
    size_t count = 2 * index->names.count;
    return pdx_store_get_below(store, "order", &index->order, count, count, error) &&
           pdx_store_get_below(store, "places", &index->places, count, count, error) &&
           pdx_store_get_sized(store, "lengths", index->lengths, count, error) &&
           pdx_store_get_minima(store, "lcp", count, &index->values, error);
}

static bool transitions_are_sound(const pdx_lcp *index, size_t count) {
    const lcp_transition *all = index->wheeler.transitions;
    unsigned outside = 0;
    for (size_t i = 0; i < count; i++)
        outside |= pdx_max(all[i].tail, all[i].head) >= index->names.count;
    return !outside;
}

static bool buckets_are_sound(const pdx_lcp *index) {
    const lcp_wheeler *wheeler = &index->wheeler;
    for (size_t i = 0; i < index->letters; i++)
        if (wheeler->first_buckets[i + 1] - wheeler->first_buckets[i] !=
            (index->names.count >> wheeler->shifts[i]) + 1)
            return false;
    return true;
}

static bool open_wheeler(pdx_lcp *index, const pdx_store *store, pdx_error *error) {
    lcp_wheeler *wheeler = &index->wheeler;
    size_t count = 0;
    size_t offsets = 0;
    return pdx_store_get(store, "transitions", wheeler->transitions, &count, error) &&
           pdx_store_require(transitions_are_sound(index, count), "transitions", error) &&
           pdx_store_get(store, "buckets", wheeler->buckets, &offsets, error) &&
           pdx_store_require(offsets > 0 && pdx_is_partition(wheeler->buckets, offsets - 1, count),
                             "buckets", error) &&
           pdx_store_get_partition(store, "buckets.firsts", &wheeler->first_buckets, index->letters,
                                   offsets - 1, error) &&
           pdx_store_get_below(store, "buckets.shifts", &wheeler->shifts, index->letters, 32,
                               error) &&
           pdx_store_require(buckets_are_sound(index), "buckets.shifts", error);
}

/* The heads of the edges are only searched for, and never used as offsets. */
static bool open_contexts(pdx_lcp *index, const pdx_store *store, pdx_error *error) {
    lcp_contexts *contexts = &index->contexts;
    lcp_graph *graph = &contexts->graph;
    size_t pairs = 0;
    size_t edges = 0;
    *graph = (lcp_graph){.nodes = index->names.count, .letters = index->letters};
    return pdx_store_get(store, "contexts", contexts->keys, &contexts->count, error) &&
           pdx_store_get(store, "contexts.nodes", contexts->nodes, &pairs, error) &&
           pdx_store_require(pdx_all_below(contexts->nodes, pairs, graph->nodes), "contexts.nodes",
                             error) &&
           pdx_store_get_partition(store, "contexts.starts", &contexts->starts, contexts->count,
                                   pairs, error) &&
           pdx_store_get(store, "edges", graph->edges, &edges, error) &&
           pdx_store_get_partition(store, "edges.starts", &graph->starts, graph->nodes, edges,
                                   error);
}

static bool open_lcp(void *view, const pdx_store *store, pdx_error *error) {
    pdx_lcp *index = view;
    if (!open_settings(index, store, error))
        return false;
    map_ascii(index);
    return lcp_open_names(index, store, error) && open_arrays(index, store, error) &&
           (index->settings->context_length == 0 ? open_wheeler : open_contexts)(index, store,
                                                                                 error);
}

static void describe_lcp(const void *view, pdx_info *info) {
    const pdx_lcp *index = view;
    const lcp_settings *settings = index->settings;
    bool is_wheeler = settings->context_length == 0;
    pdx_info_add_text(info, "format", settings->format);
    pdx_info_add_number(info, "nodes", settings->nodes);
    pdx_info_add_number(info, "edges", settings->edges);
    pdx_info_add_text(info, "alphabet", pdx_alphabet_name(settings->alphabet));
    pdx_info_add_number(info, "letters", index->letters);
    pdx_info_add_number(info, "distinct_strings", settings->distinct);
    pdx_info_add_number(info, "longest_finite_lcp", settings->longest);
    pdx_info_add_flag(info, "wheeler", is_wheeler);
    pdx_info_add_text(info, "matching_statistics", is_wheeler ? "lcp" : "node_sets");
    pdx_info_add_number(info, "context_length", settings->context_length);
    pdx_info_add_flag(info, "ranking_skipped", settings->was_sorted != 0);
    pdx_info_add_number(info, "de_bruijn", settings->kmer_length);
    pdx_info_add_flag(info, "both_strands", settings->both_strands != 0);
}

const pdx_kind pdx_lcp_kind = {.name = "lcp",
                               .view_size = sizeof(pdx_lcp),
                               .open = open_lcp,
                               .describe = describe_lcp,
                               .sample = lcp_sample};

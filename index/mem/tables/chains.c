#include "index/mem/tables/chains.h"

bool mem_chains_save(const mem_chains *chains, const mem_graph *graph, pdx_writer *writer,
                     pdx_error *error) {
    return pdx_writer_add_array(writer, "chains", &chains->settings, 1, error) &&
           pdx_writer_add_array(writer, "chain.members", chains->members, chains->member_count,
                                error) &&
           pdx_writer_add_array(writer, "chain.pieces", chains->pieces, chains->piece_count,
                                error) &&
           pdx_writer_add_array(writer, "chain.words", chains->words, mem_chain_words(graph),
                                error) &&
           pdx_writer_add_array(writer, "chain.by_node", chains->by_node, chains->member_count,
                                error) &&
           pdx_writer_add_array(writer, "chain.text", chains->text,
                                mem_chain_text_bytes(chains, graph), error) &&
           (mem_is_dna(graph) || pdx_writer_add_lce(writer, "chain.lce", &chains->lce, error));
}

static bool words_are_sound(const mem_chains *chains, const mem_graph *graph) {
    size_t before = 0;
    for (size_t i = 0; i < mem_chain_words(graph); i++) {
        if (chains->words[i].before != before)
            return false;
        before += (size_t)__builtin_popcount(chains->words[i].bits);
    }
    return before == chains->member_count;
}

static bool holds_member(const mem_chains *chains, mem_range range, size_t member) {
    return range.begin <= member && member < range.end && range.end <= chains->member_count;
}

typedef struct chained_graph {
    const mem_chains *chains;
    const mem_graph *graph;
} chained_graph;

/* Each label lies in the text, after the one before it, and its node leads back to the member. */
static bool members_are_sound(const void *context, size_t begin, size_t end) {
    const mem_chains *chains = ((const chained_graph *)context)->chains;
    const mem_graph *graph = ((const chained_graph *)context)->graph;
    for (size_t i = begin; i < end; i++) {
        const mem_chain_member *member = &chains->members[i];
        uint32_t node = member->step >> 1;
        if (node >= graph->node_count || member->piece >= chains->piece_count ||
            !mem_is_chained(chains, node) || mem_member_of(chains, node) != member ||
            !holds_member(chains, chains->pieces[member->piece].own, i) ||
            !holds_member(chains, chains->pieces[member->piece].chain, i))
            return false;
        size_t label_end = member->start + mem_label_length(graph, node);
        if (member->start < MEM_PAD || label_end + MEM_PAD > chains->settings.text_size)
            return false;
        uint32_t node_before = i > 0 ? member[-1].step >> 1 : node;
        if (i > 0 && (node_before >= graph->node_count || member[-1].start >= member->start ||
                      member[-1].start + mem_label_length(graph, node_before) >= label_end))
            return false;
    }
    return true;
}

static bool open_text(mem_chains *chains, const mem_graph *graph, const pdx_store *store,
                      pdx_error *error) {
    if (!pdx_store_get_sized(store, "chain.text", chains->text, mem_chain_text_bytes(chains, graph),
                             error))
        return false;
    chains->lce.text = chains->text;
    return mem_is_dna(graph) ||
           pdx_store_get_lce(store, "chain.lce", chains->settings.text_size, &chains->lce, error);
}

bool mem_chains_open(mem_chains *chains, const mem_graph *graph, const pdx_store *store,
                     pdx_error *error) {
    const mem_chain_settings *settings;
    if (!pdx_store_has(store, "chains"))
        return true;
    if (!pdx_store_get_sized(store, "chains", settings, 1, error) ||
        !pdx_store_require(settings->text_size <= graph->text_size, "chains", error) ||
        !pdx_store_get(store, "chain.members", chains->members, &chains->member_count, error))
        return false;
    chains->settings = *settings;
    size_t count = chains->member_count;
    return pdx_store_get(store, "chain.pieces", chains->pieces, &chains->piece_count, error) &&
           pdx_store_get_sized(store, "chain.words", chains->words, mem_chain_words(graph),
                               error) &&
           pdx_store_require(words_are_sound(chains, graph), "chain.words", error) &&
           pdx_store_get_below(store, "chain.by_node", &chains->by_node, count, count, error) &&
           pdx_store_require_all(store, "chain.members", members_are_sound,
                                 &(chained_graph){chains, graph}, count, error) &&
           open_text(chains, graph, store, error);
}

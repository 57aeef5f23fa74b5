/* Opens and describes a mem index. */
#include "index/mem/internal.h"

static bool open_blocks(pdx_mem *index, const pdx_store *store, pdx_error *error) {
    mem_blocks *blocks = &index->blocks;
    if (!pdx_store_get_sized(store, "block.alignment", blocks->alignment, 2, error) ||
        !pdx_store_get(store, "block.columns", blocks->columns, &blocks->count, error) ||
        !pdx_store_get_sized(store, "block.heights", blocks->heights, blocks->count, error) ||
        (pdx_store_has(store, "block.exempt") &&
         !pdx_store_get_sized(store, "block.exempt", blocks->exempt, 1, error)))
        return false;
    uint64_t total = 0;
    for (size_t i = 0; i < blocks->count; i++) {
        index->height = pdx_max(index->height, blocks->heights[i]);
        total += blocks->heights[i];
    }
    size_t nodes = index->graph.nodes;
    return pdx_store_require(blocks->count == 0 || (total == nodes && index->height <= nodes),
                             "block.heights", error);
}

static void measure(pdx_mem *index) {
    const mem_graph *graph = &index->graph;
    for (uint32_t step = 0; step < 2 * graph->nodes; step++) {
        index->longest_label = pdx_max(index->longest_label, mem_label_length(graph, step >> 1));
        for (size_t e = graph->edge_starts[step]; e < graph->edge_starts[step + 1]; e++)
            index->links += mem_edge_is_link(step, graph->edges[e]);
    }
}

/* What mem.haplotypes needs. The first files of format 1 lack it, and it follows from the rest. */
static bool open_carriers(pdx_mem *index, const pdx_store *store, pdx_error *error) {
    if (pdx_store_has(store, "sample.offsets"))
        return pdx_store_get_name_table(store, "node.names", &index->node_table, error) &&
               mem_samples_open(&index->samples, &index->haplotypes, store, error);
    uint32_t id;
    for (size_t node = 0; node < index->graph.nodes; node++)
        if (!pdx_names_add(&index->own_nodes, pdx_name_at(&index->graph.names, node), &id, error))
            return false;
    index->node_table = pdx_names_table(&index->own_nodes);
    index->owns_samples = true;
    return mem_samples_build(&index->samples, &index->haplotypes, error);
}

static void close_mem(void *view) {
    pdx_mem *index = view;
    pdx_names_free(&index->own_nodes);
    if (index->owns_samples)
        mem_samples_free(&index->samples);
}

static bool open_mem(void *view, const pdx_store *store, pdx_error *error) {
    pdx_mem *index = view;
    if (!mem_graph_open(&index->graph, store, error))
        return false;
    measure(index);
    return mem_shard_open(&index->shard, store, error) &&
           pdx_store_require(index->graph.nodes > 0 || index->shard.record, "node.names", error) &&
           open_blocks(index, store, error) &&
           mem_haplotypes_open(&index->haplotypes, &index->graph, store, error) &&
           open_carriers(index, store, error) &&
           mem_contexts_open(&index->contexts, &index->graph, store, error) &&
           mem_sieve_open(&index->sieve, store, error) &&
           mem_suffixes_open(&index->suffixes, &index->graph, store, error);
}

static void describe_mem(const void *view, pdx_facts *facts) {
    const pdx_mem *index = view;
    pdx_facts_text(facts, "alphabet", pdx_alphabet_name(index->graph.alphabet));
    pdx_facts_number(facts, "letters", mem_graph_letters(&index->graph));
    pdx_facts_number(facts, "nodes", index->graph.nodes);
    pdx_facts_number(facts, "links", index->links);
    pdx_facts_flag(facts, "overlaps", index->graph.overlaps != NULL);
    pdx_facts_number(facts, "longest_label", index->longest_label);
    pdx_facts_number(facts, "haplotypes", index->haplotypes.names.count);
    pdx_facts_number(facts, "blocks", index->blocks.count);
    pdx_facts_number(facts, "height", index->height);
    if (index->blocks.exempt)
        pdx_facts_number(facts, "exempt_labels", *index->blocks.exempt);
    pdx_facts_number(facts, "prefix_length", index->suffixes.table.letters);
    pdx_facts_number(facts, "contexts", index->contexts.count);
    pdx_facts_number(facts, "context_fanout", index->contexts.fanout);
    mem_shard_describe(&index->shard, facts);
}

const pdx_kind pdx_mem_kind = {"mem",        sizeof(pdx_mem), open_mem,
                               describe_mem, close_mem,       mem_sample};

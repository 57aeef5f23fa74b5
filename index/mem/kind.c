/* Opens and describes a mem index. */
#include "index/mem/build/upgrade.h"
#include "index/mem/internal.h"

/* Also for a founder graph without the tree, where it tells what that would take. */
static bool open_blocks(pdx_mem *index, const pdx_store *store, pdx_error *error) {
    if (!mem_blocks_open(&index->blocks, index->graph.node_count, store, error))
        return false;
    if (index->blocks.count > 0 || index->blocks.exempt) {
        const double length = mem_t3_measure(&index->graph, 0).paper;
        index->t3_length =
            length < (double)PDX_MEM_MAX_COUNT ? (uint64_t)length : PDX_MEM_MAX_COUNT;
    }
    return true;
}

static bool open_mem(void *view, const pdx_store *store, pdx_error *error) {
    pdx_mem *index = view;
    const mem_graph *graph = &index->graph;
    if (!mem_graph_open(&index->graph, store, error))
        return false;
    for (size_t node = 0; node < graph->node_count; node++)
        index->longest_label = pdx_max(index->longest_label, mem_label_length(graph, node));
    return mem_shard_open(&index->shard, store, error) &&
           pdx_store_require(graph->node_count > 0 || index->shard.record, "nodes", error) &&
           mem_node_names_open(&index->names, graph->node_count, store, error) &&
           open_blocks(index, store, error) &&
           mem_haplotypes_open(&index->haplotypes, graph, store, error) &&
           mem_references_open(&index->references, graph->node_count,
                               graph->links == 0 && index->haplotypes.names.count == 0, store,
                               error) &&
           mem_chains_open(&index->chains, graph, store, error) &&
           mem_suffix_trees_open(index->trees, graph, store, error) &&
           mem_start_filter_open(&index->start_filter, store, error) &&
           mem_seed_list_open(&index->seed_list, graph->text_size, store, error) &&
           (mem_is_dna(graph) ? mem_seed_table_open(&index->seeds, store, error)
                              : mem_suffixes_open(&index->suffixes, graph, store, error));
}

static void describe_seeds(const pdx_mem *index, pdx_info *info) {
    const mem_seed_settings *settings = &index->seeds.settings;
    bool is_dna = mem_is_dna(&index->graph);
    pdx_info_add_number(info, "prefix_length",
                        is_dna ? settings->length : index->suffixes.table_bits / 2);
    pdx_info_add_number(info, "contexts", index->seed_list.count);
    pdx_info_add_number(info, "context_fanout", *index->seed_list.fanout);
    pdx_info_add_number(info, "min_length", is_dna ? settings->min_length : 1);
    pdx_info_add_number(info, "seed_stride", is_dna ? settings->stride : 1);
}

static void describe_structures(const pdx_mem *index, pdx_info *info) {
    const mem_suffix_tree *trees = index->trees;
    const bool has_tree = trees[0].leaves.count > 0;
    pdx_info_add_flag(info, "seed_table", mem_is_dna(&index->graph));
    pdx_info_add_flag(info, "suffix_array", !mem_is_dna(&index->graph));
    pdx_info_add_flag(info, "suffix_tree", has_tree);
    if (index->t3_length > 0)
        pdx_info_add_number(info, "t3_length", index->t3_length);
    if (has_tree) {
        pdx_info_add_number(info, "suffix_tree_leaves",
                            trees[0].leaves.count + trees[1].leaves.count);
        pdx_info_add_number(info, "suffix_tree_bytes",
                            mem_suffix_tree_bytes(&trees[0]) + mem_suffix_tree_bytes(&trees[1]));
    }
    pdx_info_add_number(info, "chained_nodes", index->chains.member_count);
}

static void describe_mem(const void *view, pdx_info *info) {
    const pdx_mem *index = view;
    pdx_info_add_text(info, "alphabet", pdx_alphabet_name(index->graph.alphabet));
    pdx_info_add_number(info, "letters", mem_graph_letters(&index->graph));
    pdx_info_add_number(info, "nodes", index->graph.node_count);
    pdx_info_add_number(info, "links", index->graph.links);
    pdx_info_add_flag(info, "overlaps", index->graph.overlaps != NULL);
    pdx_info_add_number(info, "longest_label", index->longest_label);
    pdx_info_add_number(info, "haplotypes", index->haplotypes.names.count);
    pdx_info_add_number(info, "blocks", index->blocks.count);
    pdx_info_add_number(info, "height", index->blocks.tallest);
    if (index->blocks.exempt)
        pdx_info_add_number(info, "exempt_labels", *index->blocks.exempt);
    describe_seeds(index, info);
    describe_structures(index, info);
    pdx_info_add_number(info, "references",
                        mem_reference_count(&index->references, index->graph.node_count));
    mem_shard_describe(&index->shard, info);
}

const pdx_kind pdx_mem_kind = {.name = "mem",
                               .view_size = sizeof(pdx_mem),
                               .open = open_mem,
                               .describe = describe_mem,
                               .sample = mem_random_walk,
                               .oldest_version = MEM_FORMAT_VERSION,
                               .upgrade = mem_upgrade};

/* Builds each part, writes it and frees it, so that the peak is the largest part and the text. */
#include "index/mem/build/budget.h"
#include "index/mem/internal.h"

static bool add_blocks(const pdx_sequence_graph *input, pdx_writer *writer, pdx_error *error) {
    size_t count = input->block_heights.count;
    const uint64_t alignment[] = {count > 0 ? input->rows : 0, count > 0 ? input->columns : 0};
    return pdx_writer_add_array(writer, "block.alignment", alignment, 2, error) &&
           pdx_writer_add_array(writer, "block.columns", input->block_columns.items, count,
                                error) &&
           pdx_writer_add_array(writer, "block.heights", input->block_heights.items, count,
                                error) &&
           (!input->is_segmented ||
            pdx_writer_add_array(writer, "block.exempt", &input->exempt_labels, 1, error));
}

static bool add_haplotypes(const pdx_sequence_graph *input, pdx_writer *writer,
                           const pdx_monitor *monitor, pdx_error *error) {
    mem_haplotypes haplotypes;
    mem_samples samples = {0};
    pdx_progress(monitor, "sorting haplotypes", 0, 0);
    bool ok = mem_haplotypes_build(&haplotypes, input, error) &&
              mem_haplotypes_save(&haplotypes, writer, error) &&
              mem_samples_build(&samples, &haplotypes, error) &&
              mem_samples_save(&samples, &haplotypes, writer, error);
    mem_samples_free(&samples);
    mem_haplotypes_free(&haplotypes);
    return ok;
}

static bool add_suffix_tree(const mem_graph *graph, const pdx_mem_build_options *options,
                            size_t most_contexts, pdx_writer *writer, const pdx_monitor *monitor,
                            pdx_error *error) {
    mem_contexts contexts;
    size_t prefix_length = 0;
    bool ok = mem_contexts_build(&contexts, graph, options, most_contexts, &prefix_length, monitor,
                                 error) &&
              mem_contexts_save(&contexts, writer, error) &&
              mem_sieve_write(graph, &contexts, writer, error);
    mem_contexts_free(&contexts);
    if (!ok)
        return false;
    mem_suffixes suffixes;
    ok = mem_suffixes_build(&suffixes, graph, prefix_length, monitor, error) &&
         mem_suffixes_save(&suffixes, writer, error);
    mem_suffixes_free(&suffixes);
    return ok;
}

/* No IUPAC code is one of these, and about a third of a protein is. */
static void note_protein(const pdx_sequence_graph *input, const pdx_monitor *monitor) {
    enum { SAMPLE = 1 << 16 };
    size_t size = input->alphabet == PDX_DNA ? pdx_min(input->letters.size, SAMPLE) : 0;
    size_t foreign = 0;
    for (size_t i = 0; i < size; i++)
        foreign += pdx_is_one_of(pdx_upper(input->letters.data[i]), "EFILPQ");
    if (10 * foreign > size)
        pdx_note(monitor, "the letters do not look like DNA, and only A, C, G and T will match; "
                          "--alphabet takes protein and text");
}

bool pdx_mem_build(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                   pdx_writer *writer, const pdx_monitor *monitor, pdx_error *error) {
    if (options->prefix_length > MEM_MAX_PREFIX ||
        (options->context_fanout > 0 && options->context_fanout < 4))
        return pdx_fail(error, PDX_BAD_ARGUMENT,
                        "the prefix length is at most %d, and the context fanout at least 4",
                        MEM_MAX_PREFIX);
    if (input->label_ends.count == 0)
        return pdx_fail(error, PDX_BAD_INPUT, "there is no sequence to index");
    note_protein(input, monitor);
    if (options->shard.count > 0 && !mem_shard_keep(input, options->shard, writer, monitor, error))
        return false;
    mem_graph graph;
    size_t most_contexts;
    bool ok = mem_graph_build(&graph, input, error);
    pdx_buffer_free(&input->letters);
    ok =
        ok && mem_budget_contexts(&graph, input, options->max_memory, &most_contexts, error) &&
        mem_graph_save(&graph, writer, error) &&
        pdx_writer_add_name_table(writer, "node.names", pdx_names_table(&input->segments), error) &&
        add_blocks(input, writer, error) && add_haplotypes(input, writer, monitor, error) &&
        add_suffix_tree(&graph, options, most_contexts, writer, monitor, error);
    mem_graph_free(&graph);
    return ok;
}

/* Builds each part, writes it and frees it, so that the peak is the largest part and the text. */
#include "index/mem/build/build.h"

#include "index/mem/build/chains_build.h"
#include "index/mem/build/graph_build.h"
#include "index/mem/build/seed_build.h"
#include "index/mem/build/start_filter_build.h"
#include "index/mem/build/walk_strings.h"
#include "index/mem/haplotypes/haplotypes_build.h"
#include "index/mem/internal.h"
#include "index/mem/references/choice.h"
#include "index/mem/references/references_build.h"
#include "index/mem/suffix_tree/tree_build.h"

/* For the places from which a match crosses a link within MEM_LINK_LETTERS. */
static bool list_link_seeds(const mem_graph *graph, size_t fanout, mem_spellings *found,
                            mem_listed_seeds *seeds, pdx_error *error) {
    for (uint32_t step = 0; step < 2 * graph->node_count; step += 2) {
        size_t length = mem_label_length(graph, step >> 1);
        size_t first =
            mem_degree(graph, step) > 0 ? length - pdx_min(length, MEM_LINK_LETTERS - 1) : length;
        for (size_t offset = first; offset < length; offset++) {
            mem_place place = mem_move(mem_first_place(graph, step), offset);
            size_t letters = mem_spell_longest(found, graph, place, MEM_LINK_LETTERS, fanout);
            if (!mem_list_spellings(seeds, found, graph, place, letters, error))
                return false;
        }
    }
    return true;
}

/* What the alphabets other than DNA have in place of a seed table. */
static bool add_suffixes(const mem_graph *graph, const pdx_mem_build_options *options,
                         const mem_budget *budget, pdx_writer *writer, const pdx_progress *progress,
                         pdx_error *error) {
    enum { LETTER_BYTES = 9, SEED_BYTES = 30, USUAL_FANOUT = 64 };
    uint64_t places = MEM_LINK_LETTERS * pdx_min(graph->links, graph->node_count);
    size_t fanout = options->fanout > 0 ? options->fanout : USUAL_FANOUT;
    while (fanout > MEM_MIN_FANOUT && !mem_budget_has_room(budget, SEED_BYTES * places * fanout))
        fanout = pdx_max(fanout / 2, MEM_MIN_FANOUT);
    if (!mem_budget_require(
            budget, pdx_max(SEED_BYTES * places * fanout, LETTER_BYTES * graph->text_size), error))
        return false;
    mem_listed_seeds seeds = {0};
    mem_spellings *found = pdx_allocate(1, sizeof *found, error);
    bool ok = found && list_link_seeds(graph, fanout, found, &seeds, error) &&
              mem_seed_list_write(seeds.keys.items, seeds.places.items, seeds.keys.count, fanout,
                                  writer, error);
    pdx_free(found);
    pdx_free(seeds.keys.items);
    pdx_free(seeds.places.items);
    return ok && mem_suffixes_write(graph, writer, progress, error);
}

/* The suffix array of the other alphabets does not see across links, so their chains need it too.
 */
static bool gains_by_tree(const mem_budget *budget, bool has_chains) {
    const mem_graph *graph = budget->graph;
    const bool is_founder_graph =
        budget->input->block_heights.count > 0 || budget->input->is_segmented;
    return graph->node_count > 0 &&
           (is_founder_graph || (has_chains && !mem_is_dna(graph) && !graph->overlaps));
}

/* The haplotypes, and what is made from them. */
static bool write_paths(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                        mem_reference_kind references, const mem_graph *graph, bool *has_chains,
                        pdx_writer *writer, const pdx_progress *progress, pdx_error *error) {
    mem_haplotypes haplotypes;
    mem_budget budget = mem_budget_for(graph, input, options->max_memory);
    bool ok = mem_haplotypes_write(input, options, &budget, &haplotypes, writer, progress, error);
    budget = mem_budget_for(graph, input, options->max_memory);
    budget.held += haplotypes.record_bytes + sizeof(uint32_t) * haplotypes.steps;
    ok = ok && mem_references_write(&budget, &haplotypes, references, writer, progress, error) &&
         mem_chains_write(&budget, &haplotypes, options, has_chains, writer, progress, error);
    mem_haplotypes_free(&haplotypes);
    return ok;
}

/* Only a refusal for --max-memory needs a name again. */
static void free_written(pdx_sequence_graph *input, const pdx_mem_build_options *options) {
    pdx_free(input->links.items);
    memset(&input->links, 0, sizeof input->links);
    pdx_free(input->label_ends.items);
    input->label_ends = (pdx_u64s){0};
    if (options->max_memory == 0)
        pdx_names_free(&input->segments);
}

bool mem_write_graph_index(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                           mem_reference_kind references, pdx_writer *writer,
                           const pdx_progress *progress, pdx_error *error) {
    mem_graph graph;
    bool has_chains = false;
    pdx_writer_need_version(writer, MEM_FORMAT_VERSION);
    pdx_report_progress(progress, "packing the graph", 0, 0);
    bool ok = mem_graph_build(&graph, input, error);
    pdx_buffer_free(&input->letters);
    ok = ok && mem_graph_save(&graph, writer, error) &&
         mem_node_names_write(&input->segments, writer, error) &&
         mem_blocks_write(input, writer, error) &&
         write_paths(input, options, references, &graph, &has_chains, writer, progress, error);
    const mem_budget budget = mem_budget_for(&graph, input, options->max_memory);
    free_written(input, options);
    ok = ok && (mem_is_dna(&graph) ? mem_seeds_write : add_suffixes)(&graph, options, &budget,
                                                                     writer, progress, error);
    ok = ok && (options->min_length > 0 || mem_start_filter_write(&graph, writer, error));
    ok = ok && (options->without_tree || !gains_by_tree(&budget, has_chains) ||
                mem_suffix_trees_write(&budget, writer, progress, error));
    mem_graph_free(&graph);
    return ok;
}

static void note_protein(const pdx_sequence_graph *input, const pdx_progress *progress) {
    enum { SAMPLE = 1 << 16 };
    size_t size = input->alphabet == PDX_DNA ? pdx_min(input->letters.size, SAMPLE) : 0;
    if (pdx_looks_like_protein((pdx_span){input->letters.data, size}))
        pdx_note(progress, "the letters do not look like DNA, and only A, C, G and T will match; "
                           "--alphabet takes protein and text");
}

static bool are_valid(const pdx_mem_build_options *options) {
    return options->min_length <= PDX_MEM_MAX_TUNED_LENGTH &&
           options->seed_length <= MEM_MAX_SEED_LENGTH && options->fanout <= MEM_MAX_FANOUT &&
           (options->fanout == 0 || options->fanout >= MEM_MIN_FANOUT) &&
           options->heavy_from <= MEM_MAX_LIGHT + 1;
}

bool pdx_mem_build(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                   pdx_writer *writer, const pdx_progress *progress, pdx_error *error) {
    if (!are_valid(options))
        return pdx_fail_argument(error, "an option of the build is out of its range");
    if (input->label_ends.count == 0)
        return pdx_fail(error, PDX_BAD_INPUT, "there is no sequence to index");
    note_protein(input, progress);
    mem_reference_kind references;
    return mem_choose_references(input, options->references, &references, error) &&
           (options->shard.count == 0 ||
            mem_shard_keep(input, options->shard, writer, progress, error)) &&
           mem_write_graph_index(input, options, references, writer, progress, error);
}

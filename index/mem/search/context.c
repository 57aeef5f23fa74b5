#include "index/mem/search/context.h"

enum { WORK_BETWEEN_PAUSES = 4096 };

/* A position is crowded only if scanning the text costs little for each of its starts. */
enum { ALWAYS_HELD_STARTS = 2048, SCANNED_LETTERS_A_START = 512 };

void mem_context_open(mem_context *context, const pdx_mem *index, const pdx_mem_options *options) {
    context->index = index;
    context->graph = &index->graph;
    context->vectors = mem_vectors_for(options->without_vectors);
    context->options = *options;
    context->options.min_length = pdx_min(options->min_length, PDX_MEM_MAX_QUERY + (size_t)1);
    context->options.forward_only |= !mem_is_dna(&index->graph);
    context->work_left = context->work_granted = WORK_BETWEEN_PAUSES;
    context->most_starts =
        options->most_starts > 0
            ? options->most_starts
            : pdx_max(ALWAYS_HELD_STARTS, index->graph.text_size / SCANNED_LETTERS_A_START);
    context->least_to_skip =
        index->chains.member_count > 0 ? index->chains.settings.least_left : SIZE_MAX;
}

void mem_context_grant_work(mem_context *context) {
    context->work_granted += WORK_BETWEEN_PAUSES - context->work_left;
    context->work_left = WORK_BETWEEN_PAUSES;
}

size_t mem_finish_long_match(mem_context *context, mem_comparison asked) {
    const mem_graph *graph = context->graph;
    asked.limit = mem_count_bases(graph, asked.place, asked.limit);
    if (context->uses_tree && mem_covers_turn_to(&context->covers, asked.query))
        return mem_long_label_match(&context->covers,
                                    &context->index->trees[mem_is_reverse(asked.place)], graph,
                                    &asked, &context->work_left);
    const mem_text text = {graph->text, graph->text_size,
                           mem_is_dna(graph) ? NULL : &context->index->suffixes.lce};
    return mem_long_match_length(&context->tandem_repeats, &text, &asked, &context->work_left);
}

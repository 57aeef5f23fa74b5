#include "index/mem/search/context.h"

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

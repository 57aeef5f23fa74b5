#include "index/formats/sequences/graph_draft.h"

bool pdx_draft_open(pdx_graph_draft *draft, pdx_sequence_graph *graph, pdx_graph_rules rules,
                    const pdx_progress *progress, pdx_error *error) {
    *draft = (pdx_graph_draft){.graph = graph, .rules = rules, .progress = progress};
    if (graph->label_ends.count == 0)
        return true;
    if (!pdx_push(&draft->files, (pdx_draft_file){.name = "an earlier input"}, error))
        return false;
    pdx_draft_end_file(draft);
    return true;
}

void pdx_draft_free(pdx_graph_draft *draft) {
    for (size_t i = 0; i < draft->files.count; i++)
        pdx_names_free(&draft->files.items[i].segments);
    pdx_free(draft->files.items);
    pdx_free(draft->links.items);
    pdx_free(draft->bare_segments.items);
    pdx_texts_free(&draft->path_overlaps);
    pdx_free(draft->overlapped_paths.items);
    pdx_free(draft->cuts.items);
    pdx_texts_free(&draft->found_files);
}

bool pdx_draft_begin_file(pdx_graph_draft *draft, const char *name, pdx_error *error) {
    const pdx_draft_file file = {.name = name,
                                 .first_segment = draft->graph->label_ends.count,
                                 .first_link = draft->graph->links.count};
    return pdx_push(&draft->files, file, error);
}

void pdx_draft_end_file(pdx_graph_draft *draft) {
    pdx_sequence_graph *graph = draft->graph;
    pdx_draft_file *file = pdx_draft_present(draft);
    file->segments = graph->segments;
    file->segment_count = graph->segments.ends.count;
    graph->segments = (pdx_names){0};
    graph->earlier_segments = graph->label_ends.count;
}

bool pdx_draft_find_earlier(const pdx_graph_draft *draft, pdx_span name, uint32_t *segment) {
    for (size_t i = draft->files.count - 1; i-- > 0;)
        if (pdx_names_find(&draft->files.items[i].segments, name, segment)) {
            *segment += (uint32_t)draft->files.items[i].first_segment;
            return true;
        }
    return false;
}

bool pdx_draft_list_links(pdx_graph_draft *draft, pdx_error *error) {
    while (draft->links.count < draft->graph->links.count)
        if (!pdx_push(&draft->links, (pdx_link_source){0}, error))
            return false;
    return true;
}

bool pdx_draft_add_link(pdx_graph_draft *draft, pdx_link link, uint32_t overlap,
                        pdx_overlap_kind kind, uint64_t line, pdx_error *error) {
    enum { LAST_LINE = (1 << 30) - 1 };
    const pdx_link_source source = {line > LAST_LINE ? 0 : line & LAST_LINE, kind & 3};
    return pdx_draft_list_links(draft, error) && pdx_push(&draft->links, source, error) &&
           pdx_sequence_graph_add_link(draft->graph, link, overlap, error);
}

const pdx_draft_file *pdx_draft_file_of_link(const pdx_graph_draft *draft, size_t link) {
    const pdx_draft_file *file = pdx_draft_present(draft);
    while (file->first_link > link)
        file--;
    return file;
}

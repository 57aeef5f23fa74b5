#include "index/formats/sequences/sequence_graph.h"

#include "index/base/digits.h"

static const char *escape_for(char c) {
    return c == '<' ? "%3C" : c == '>' ? "%3E" : c == ' ' ? "%20" : NULL;
}

pdx_span pdx_segment_name(pdx_span written, pdx_buffer *scratch) {
    size_t plain = 0;
    while (plain < written.size && !escape_for(written.data[plain]))
        plain++;
    if (plain == written.size)
        return written;
    scratch->size = 0;
    for (size_t i = 0; i < written.size; i++) {
        const char *escape = escape_for(written.data[i]);
        pdx_buffer_span(scratch, escape ? pdx_span_of(escape) : (pdx_span){written.data + i, 1});
    }
    return pdx_buffer_view(scratch);
}

bool pdx_sequence_graph_add_segment(pdx_sequence_graph *graph, pdx_span name, pdx_error *error) {
    return pdx_sequence_graph_end_segment(graph, name, graph->letters.size, error);
}

bool pdx_add_segment_name(pdx_names *names, pdx_span written, pdx_error *error) {
    const size_t count = names->ends.count;
    pdx_buffer scratch = {0};
    uint32_t id;
    bool ok = pdx_check_name(written, error) &&
              pdx_names_add(names, pdx_segment_name(written, &scratch), &id, error) &&
              pdx_buffer_ok(&scratch, error);
    pdx_buffer_free(&scratch);
    return ok &&
           (id == count ||
            pdx_fail(error, PDX_BAD_INPUT,
                     "the name '%s' is used twice; matches are reported by name, so rename one",
                     PDX_SHOW(written)));
}

bool pdx_sequence_graph_end_segment(pdx_sequence_graph *graph, pdx_span name, size_t end,
                                    pdx_error *error) {
    if (graph->label_ends.count == PDX_MAX_SEGMENTS)
        return pdx_fail(error, PDX_TOO_LARGE, "more than %d segments", PDX_MAX_SEGMENTS);
    return pdx_add_segment_name(&graph->segments, name, error) &&
           pdx_buffer_ok(&graph->letters, error) && pdx_push(&graph->label_ends, end, error);
}

/* The list of overlaps stays empty for as long as all are 0. */
bool pdx_sequence_graph_add_link(pdx_sequence_graph *graph, pdx_link link, uint32_t overlap,
                                 pdx_error *error) {
    if (overlap > 0 || graph->overlaps.count > 0) {
        while (graph->overlaps.count <= graph->links.count)
            if (!pdx_push(&graph->overlaps, 0, error))
                return false;
        graph->overlaps.items[graph->links.count] = overlap;
    }
    return pdx_push(&graph->links, link, error);
}

bool pdx_sequence_graph_add_path(pdx_sequence_graph *graph, pdx_span name, pdx_error *error) {
    return pdx_sequence_graph_end_path(graph, name, graph->steps.count, error);
}

bool pdx_sequence_graph_end_path(pdx_sequence_graph *graph, pdx_span name, size_t end,
                                 pdx_error *error) {
    uint32_t id;
    if (!pdx_check_name(name, error) || !pdx_names_add(&graph->paths, name, &id, error))
        return false;
    if (id != graph->path_ends.count)
        return pdx_fail(error, PDX_BAD_INPUT, "the path name '%s' is used twice", PDX_SHOW(name));
    return pdx_push(&graph->path_ends, end, error);
}

bool pdx_sequence_graph_set_origin(pdx_sequence_graph *graph, pdx_path_origin origin,
                                   pdx_error *error) {
    while (graph->origins.count < graph->path_ends.count)
        if (!pdx_push(&graph->origins, (pdx_path_origin){0}, error))
            return false;
    graph->origins.items[graph->path_ends.count - 1] = origin;
    return true;
}

bool pdx_sequence_graph_mark_samples(pdx_sequence_graph *graph, pdx_span samples,
                                     pdx_error *error) {
    uint32_t id;
    for (pdx_span sample; (sample = pdx_span_word(&samples)).size > 0;)
        if (!pdx_names_add(&graph->reference_samples, sample, &id, error))
            return false;
    return true;
}

bool pdx_sequence_graph_add_numbered(pdx_sequence_graph *graph, uint64_t number, pdx_error *error) {
    char digits[PDX_WIDEST_NUMBER];
    return pdx_sequence_graph_add_segment(
        graph, pdx_span_between(digits, pdx_put_number(digits, number)), error);
}

bool pdx_graph_rules_parse(bool strict, const char *overlap, pdx_graph_rules *rules,
                           pdx_error *error) {
    uint64_t letters = 0;
    if (overlap && (!pdx_parse_number(pdx_span_of(overlap), &letters) || letters > UINT32_MAX))
        return pdx_fail_argument(error, "--overlap must be a number of letters, not '%s'", overlap);
    *rules = (pdx_graph_rules){strict, overlap != NULL, (uint32_t)letters};
    return true;
}

bool pdx_fail_mixed_paths(pdx_error *error) {
    return pdx_fail(error, PDX_BAD_INPUT,
                    "a GBZ cannot be indexed together with a GFA or an alignment that has paths; "
                    "convert one of them");
}

void pdx_encoded_paths_free(pdx_encoded_paths *paths) {
    pdx_buffer_free(&paths->records);
    pdx_free(paths->record_ends.items);
    pdx_free(paths->firsts.items);
    *paths = (pdx_encoded_paths){0};
}

void pdx_sequence_graph_free(pdx_sequence_graph *graph) {
    pdx_encoded_paths_free(&graph->encoded);
    pdx_free(graph->origins.items);
    pdx_names_free(&graph->reference_samples);
    pdx_free(graph->placements.items);
    pdx_names_free(&graph->placed_on);
    pdx_names_free(&graph->segments);
    pdx_buffer_free(&graph->letters);
    pdx_free(graph->label_ends.items);
    pdx_free(graph->links.items);
    pdx_free(graph->overlaps.items);
    pdx_names_free(&graph->paths);
    pdx_free(graph->steps.items);
    pdx_free(graph->path_ends.items);
    pdx_free(graph->block_columns.items);
    pdx_free(graph->block_heights.items);
    *graph = (pdx_sequence_graph){0};
}

#include "index/mem/gbz/nodes.h"

#include <inttypes.h>

#include "index/base/digits.h"
#include "index/formats/gbz/gbwt_record.h"

typedef struct node_reader {
    pdx_sequence_graph *graph;
    const pdx_gbz *gbz;
    size_t first_letter, kept_end; /* the labels that are kept move down to `kept_end` */
    pdx_sds_parts records, labels;
    uint32_t *segments;
    uint64_t next; /* node, from 0 */
    pdx_error *error;
} node_reader;

/* A node that no path visits has records without edges. */
static bool has_edges(node_reader *from) {
    bool has_some = false;
    for (size_t strand = 0; strand < 2 && pdx_sds_next_part(&from->records); strand++)
        has_some |= from->records.end > from->records.begin &&
                    from->gbz->records.data[from->records.begin] != 0;
    return has_some;
}

static bool take_node(node_reader *from, bool *is_present) {
    pdx_sds_next_part(&from->labels);
    *is_present = has_edges(from);
    from->segments[from->next++] = *is_present ? (uint32_t)from->graph->label_ends.count : PDX_NONE;
    if (!*is_present)
        return true;
    const pdx_span label = {pdx_buffer_view(&from->graph->letters).data + from->first_letter +
                                from->labels.begin,
                            from->labels.end - from->labels.begin};
    if (label.size == 0 || pdx_count_letters(label) < label.size)
        return pdx_fail(from->error, PDX_BAD_INPUT,
                        "the sequence of node %" PRIu64 " is '%s', and must be letters",
                        from->gbz->first_node + from->next - 1, PDX_SHOW(label));
    memmove(from->graph->letters.data + from->kept_end, label.data, label.size);
    from->kept_end += label.size;
    return true;
}

/* The nodes up to `end` become one segment, unless no path visits them. */
static bool take_segment(node_reader *from, uint64_t end, pdx_span name) {
    size_t present = 0;
    const uint64_t count = end - pdx_min(end, from->next);
    for (bool is_present; from->next < end; present += is_present)
        if (!take_node(from, &is_present))
            return false;
    if (present > 0 && present < count)
        return mem_fail_partial_segment(name, from->error);
    return present == 0 ||
           pdx_sequence_graph_end_segment(from->graph, name, from->kept_end, from->error);
}

static bool take_numbered(node_reader *from) {
    char digits[PDX_WIDEST_NUMBER];
    while (from->next < from->gbz->node_count)
        if (!take_segment(from, from->next + 1,
                          pdx_span_between(
                              digits, pdx_put_number(digits, from->gbz->first_node + from->next))))
            return false;
    return true;
}

/* The first and last segments may lie outside the nodes that have records. */
static bool take_translated(node_reader *from) {
    const pdx_gbz *gbz = from->gbz;
    pdx_sds_parts parts = pdx_sds_parts_of(&gbz->segment_starts, gbz->segment_starts.length);
    if (parts.end > gbz->first_node || parts.total < gbz->first_node + gbz->node_count)
        return pdx_gbwt_fail(from->error, "its translation leaves nodes out");
    for (size_t segment = 0; pdx_sds_next_part(&parts); segment++)
        if (!take_segment(from,
                          pdx_min(parts.end - pdx_min(parts.end, gbz->first_node), gbz->node_count),
                          pdx_texts_at(&gbz->segments, segment)))
            return false;
    return true;
}

bool mem_add_gbz_nodes(pdx_sequence_graph *graph, const pdx_gbz *gbz, size_t first_letter,
                       bool by_translation, uint32_t *segments, pdx_error *error) {
    node_reader from = {graph,
                        gbz,
                        first_letter,
                        first_letter,
                        pdx_sds_parts_of(&gbz->record_starts, gbz->records.size),
                        pdx_sds_parts_of(&gbz->label_starts, graph->letters.size - first_letter),
                        .error = error};
    from.segments = segments;
    pdx_sds_next_part(&from.records);
    const bool ok = by_translation && gbz->segments.ends.count > 0 ? take_translated(&from)
                                                                   : take_numbered(&from);
    graph->letters.size = from.kept_end;
    return ok;
}

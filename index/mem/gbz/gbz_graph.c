#include "index/mem/gbz/gbz_graph.h"

#include <inttypes.h>

#include "index/formats/gbz/gbwt_record.h"
#include "index/mem/gbz/nodes.h"
#include "index/mem/gbz/path_names.h"
#include "index/mem/haplotypes/parcels.h"
#include "index/mem/haplotypes/record_encoder.h"

/* Here a node counts from the file's first, and a step is twice that, plus 1 on the reverse strand.
 */
typedef struct converter {
    pdx_sequence_graph *graph;
    pdx_gbz gbz;
    uint32_t *segments; /* by node */
    uint32_t *visits;   /* by node, on each strand */
    uint32_t *arrived;  /* by step, from the records so far */
    uint64_t size;      /* the visits of those records */
    pdx_sds_parts parts;
    pdx_gbwt_record starts, record; /* the endmarker's, and the present one */
    mem_record_encoder encoders[2]; /* of the present segment, by strand */
    const pdx_progress *progress;
    pdx_error *error;
} converter;

/* The step of an edge's head, which is not the endmarker. It may lie past the last. */
static uint64_t step_of(const converter *run, uint64_t head) {
    return head - 2 * run->gbz.first_node;
}

/* Whether the step is followed by a further node of its segment. */
static bool is_inside_segment(const converter *run, uint64_t step) {
    const uint64_t next = step % 2 ? step / 2 - 1 : step / 2 + 1;
    return next < run->gbz.node_count && run->segments[next] == run->segments[step / 2];
}

static bool fail_partial(const converter *run, uint64_t step) {
    return mem_fail_partial_segment(pdx_new_segment_name(run->graph, run->segments[step / 2]),
                                    run->error);
}

/* Visits come in the order of the records that lead to them, so the ranks can be checked. */
static bool take_record(converter *run, pdx_gbwt_record *record) {
    pdx_sds_next_part(&run->parts);
    if (!pdx_gbwt_record_decode(
            record,
            (pdx_span){run->gbz.records.data + run->parts.begin, run->parts.end - run->parts.begin},
            run->error))
        return false;
    run->size += record->visits;
    for (const pdx_gbwt_edge *edge = record->edges.items;
         edge < record->edges.items + record->edges.count; edge++) {
        const uint64_t step = step_of(run, edge->head);
        if (edge->head == 0)
            continue;
        if (step / 2 >= run->gbz.node_count || run->segments[step / 2] == PDX_NONE)
            return pdx_gbwt_fail(run->error, "an edge leads to no node");
        if ((edge->visits > 0 && edge->rank != run->arrived[step]) ||
            edge->visits > UINT32_MAX - run->arrived[step])
            return pdx_gbwt_fail(run->error, "an edge has the wrong rank");
        run->arrived[step] += (uint32_t)edge->visits;
    }
    return true;
}

/* In the graph, for an edge from outside its segment. */
static bool head_of(const converter *run, const pdx_gbwt_edge *edge, uint32_t *head) {
    const uint64_t step = step_of(run, edge->head);
    *head = edge->head == 0 ? PDX_NONE : 2 * run->segments[step / 2] + step % 2;
    return edge->head == 0 || !is_inside_segment(run, step ^ 1) || fail_partial(run, step);
}

static bool convert_record(converter *run, uint64_t step) {
    const pdx_gbwt_record *record = &run->record;
    mem_record_encoder *encoder = &run->encoders[step % 2];
    const uint32_t own = 2 * run->segments[step / 2] + step % 2;
    if (is_inside_segment(run, step))
        return (record->edges.count == 1 &&
                step_of(run, record->edges.items->head) == (step % 2 ? step - 2 : step + 2)) ||
               fail_partial(run, step);
    mem_encoder_clear(encoder);
    for (const pdx_gbwt_edge *edge = record->edges.items;
         edge < record->edges.items + record->edges.count; edge++) {
        uint32_t head;
        if (!head_of(run, edge, &head) ||
            !mem_encoder_add_edge(encoder, head, (uint32_t)edge->rank, run->error) ||
            (head != PDX_NONE && mem_edge_is_link(own, head) &&
             !pdx_sequence_graph_add_link(run->graph, (pdx_link){own, head}, 0, run->error)))
            return false;
    }
    for (size_t i = 0; i < record->runs.count; i++)
        if (!mem_encoder_add_run(encoder, pdx_arc_head(record->runs.items[i]),
                                 pdx_arc_tail(record->runs.items[i]), run->error))
            return false;
    return true;
}

static bool convert_node(converter *run, uint64_t node) {
    const uint32_t segment = run->segments[node];
    for (uint64_t step = 2 * node; step < 2 * node + 2; step++) {
        if (!take_record(run, &run->record) || (segment != PDX_NONE && !convert_record(run, step)))
            return false;
        if (step % 2 && run->record.visits != run->visits[node])
            return mem_fail_one_way(run->error);
        run->visits[node] = (uint32_t)run->record.visits;
    }
    return segment == PDX_NONE || is_inside_segment(run, 2 * node) ||
           (mem_encoder_append(&run->encoders[0], 2 * segment, &run->graph->encoded, run->error) &&
            mem_encoder_append(&run->encoders[1], 2 * segment + 1, &run->graph->encoded,
                               run->error));
}

/* Once each visit is reached from one other, every path ends. */
static bool convert_records(converter *run) {
    enum { REPORT_EVERY = 1 << 16 };
    const pdx_gbz *gbz = &run->gbz;
    run->parts = pdx_sds_parts_of(&gbz->record_starts, gbz->records.size);
    if (!take_record(run, &run->starts))
        return false;
    for (uint64_t node = 0; node < gbz->node_count; node++) {
        if (node % REPORT_EVERY == 0)
            pdx_report_progress(run->progress, "converting the GBWT", node, gbz->node_count);
        if (!convert_node(run, node))
            return pdx_fail_in(run->error, "node %" PRIu64, gbz->first_node + node);
    }
    for (uint64_t step = 0; step < 2 * gbz->node_count; step++)
        if (run->arrived[step] != run->visits[step / 2])
            return pdx_gbwt_fail(run->error, "more paths leave a node than reach it, or fewer") ||
                   pdx_fail_in(run->error, "node %" PRIu64, gbz->first_node + step / 2);
    return (run->starts.visits == gbz->sequences && run->size == gbz->size) ||
           pdx_gbwt_fail(run->error, "its paths are not as many or as long as its header says");
}

static bool list_firsts(converter *run) {
    for (size_t i = 0; i < run->starts.runs.count; i++) {
        pdx_gbwt_edge *edge = &run->starts.edges.items[pdx_arc_head(run->starts.runs.items[i])];
        pdx_visit first;
        if (!head_of(run, edge, &first.step))
            return false;
        for (uint32_t left = pdx_arc_tail(run->starts.runs.items[i]); left > 0; left--) {
            first.rank = (uint32_t)edge->rank++;
            if (!pdx_push(&run->graph->encoded.firsts, first, run->error))
                return false;
        }
    }
    return true;
}

static bool add_paths(converter *run) {
    pdx_sequence_graph *graph = run->graph;
    const size_t before = graph->path_ends.count;
    pdx_buffer name = {0};
    bool ok = list_firsts(run);
    for (size_t path = 0; ok && path < run->gbz.sequences / 2; path++) {
        const pdx_visit *both = graph->encoded.firsts.items + 2 * (before + path);
        if (both[0].step == PDX_NONE || both[1].step == PDX_NONE) {
            ok = both[0].step == both[1].step || mem_fail_one_way(run->error);
            continue;
        }
        memmove(graph->encoded.firsts.items + 2 * graph->path_ends.count, both, 2 * sizeof *both);
        ok = mem_add_gbz_path(graph, &run->gbz, path, &name, run->error);
    }
    if (ok && 2 * graph->path_ends.count < graph->encoded.firsts.count)
        pdx_note(run->progress, "the paths of the GBZ that have no steps are left out");
    graph->encoded.firsts.count = 2 * graph->path_ends.count;
    pdx_buffer_free(&name);
    return ok && pdx_sequence_graph_mark_samples(
                     graph, pdx_buffer_view(&run->gbz.reference_samples), run->error);
}

static bool allocate(converter *run) {
    const uint64_t nodes = run->gbz.node_count;
    if (nodes == 0)
        return pdx_fail(run->error, PDX_BAD_INPUT, "the GBZ is empty: it holds no sequence");
    if (run->gbz.sequences / 2 > MEM_MOST_ENCODED_PATHS)
        return pdx_fail(run->error, PDX_TOO_LARGE, "the GBZ has more than %d paths",
                        MEM_MOST_ENCODED_PATHS);
    run->segments = pdx_allocate(nodes, sizeof *run->segments, run->error);
    run->visits = pdx_allocate(nodes, sizeof *run->visits, run->error);
    run->arrived = pdx_allocate_zeroed(2 * nodes, sizeof *run->arrived, run->error);
    return run->segments && run->visits && run->arrived;
}

bool mem_add_gbz(pdx_sequence_graph *graph, pdx_source *source, bool segment_names,
                 const pdx_progress *progress, pdx_error *error) {
    converter run = {.graph = graph, .progress = progress, .error = error};
    const size_t first_letter = graph->letters.size;
    bool ok =
        (graph->alphabet == PDX_DNA ||
         pdx_fail_argument(error, "a GBZ holds DNA; leave out --alphabet")) &&
        (graph->steps.count == 0 || pdx_fail_mixed_paths(error)) &&
        pdx_gbz_read(&run.gbz, source, &graph->letters, progress, error) && allocate(&run) &&
        mem_add_gbz_nodes(graph, &run.gbz, first_letter, segment_names, run.segments, error) &&
        convert_records(&run) && add_paths(&run);
    pdx_gbz_free(&run.gbz);
    pdx_free(run.segments);
    pdx_free(run.visits);
    pdx_free(run.arrived);
    pdx_gbwt_record_free(&run.starts);
    pdx_gbwt_record_free(&run.record);
    mem_encoder_free(&run.encoders[0]);
    mem_encoder_free(&run.encoders[1]);
    return ok;
}

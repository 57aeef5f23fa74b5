#include "index/mem/founders/founders.h"

#include "index/base/digraph.h"
#include "index/base/sort.h"
#include "index/mem/build/memory_budget.h"
#include "index/mem/founders/labels.h"
#include "index/mem/founders/segmentation.h"

typedef struct builder {
    pdx_sequence_graph *graph;
    const pdx_alignment *alignment;
    mem_repeats repeats;
    pdx_u32s cuts;
    mem_labels labels;
    size_t *step_ends; /* by row: where in the graph's steps its next one goes */
    pdx_u64s arcs;     /* into the present block */
    pdx_error *error;
} builder;

/* A row has a step in each block from that of its first letter to that of its last. */
static bool add_paths(builder *build) {
    const pdx_alignment *alignment = build->alignment;
    pdx_sequence_graph *graph = build->graph;
    size_t blocks = build->cuts.count - 1;
    for (size_t i = 0; i < pdx_alignment_rows(alignment); i++) {
        const mem_row *row = &build->repeats.rows[i];
        size_t first = pdx_alignment_column(alignment, i, row->begin);
        size_t last = pdx_alignment_column(alignment, i, row->end - 1);
        size_t count = graph->steps.count + pdx_part_of(build->cuts.items, blocks, last) -
                       pdx_part_of(build->cuts.items, blocks, first) + 1;
        if (!pdx_reserve(&graph->steps, count, build->error))
            return false;
        build->step_ends[i] = graph->steps.count;
        graph->steps.count = count;
        if (!pdx_sequence_graph_add_path(graph, pdx_names_at(&alignment->names, i), build->error))
            return false;
    }
    return true;
}

static bool is_exempt(const builder *build, pdx_span label, size_t row) {
    for (size_t i = 0; i < label.size; i++)
        if (!pdx_can_match(build->alignment->alphabet, label.data[i]))
            return true;
    return label.size < build->repeats.rows[row].need;
}

/* Nodes are named by their number. */
static bool add_node(builder *build, size_t row) {
    pdx_sequence_graph *graph = build->graph;
    pdx_span label = pdx_names_at(&build->labels.distinct, build->labels.of_row.items[row]);
    graph->exempt_labels += is_exempt(build, label, row);
    pdx_buffer_span(&graph->letters, label);
    return pdx_sequence_graph_add_numbered(graph, graph->label_ends.count, build->error);
}

static bool add_step(builder *build, size_t row, uint32_t step) {
    const mem_row *place = &build->repeats.rows[row];
    uint32_t *slot = &build->graph->steps.items[build->step_ends[row]++];
    *slot = step;
    return place->offset == place->begin ||
           pdx_push(&build->arcs, pdx_arc(slot[-1], step), build->error);
}

static bool add_block(builder *build, size_t from, size_t to) {
    pdx_sequence_graph *graph = build->graph;
    size_t first_node = graph->label_ends.count;
    bool ok = mem_labels_find(&build->labels, build->alignment, from, to, build->error) &&
              pdx_push(&graph->block_columns, from + 1, build->error) &&
              pdx_push(&graph->block_heights, mem_labels_height(&build->labels), build->error);
    mem_repeats_measure(&build->repeats, from, to);
    build->arcs.count = 0;
    for (size_t row = 0; ok && row < build->labels.of_row.count; row++) {
        size_t node = first_node + build->labels.of_row.items[row];
        if (build->labels.of_row.items[row] != PDX_NONE)
            ok = (node < graph->label_ends.count || add_node(build, row)) &&
                 add_step(build, row, (uint32_t)(2 * node));
    }
    size_t links = pdx_sort_unique(build->arcs.items, build->arcs.count);
    for (size_t i = 0; ok && i < links; i++) {
        uint64_t arc = build->arcs.items[i];
        ok = pdx_sequence_graph_add_link(graph, (pdx_link){pdx_arc_tail(arc), pdx_arc_head(arc)}, 0,
                                         build->error);
    }
    return ok;
}

static bool check_memory(const pdx_sequence_graph *graph, const pdx_alignment *alignment,
                         uint64_t max_memory, pdx_error *error) {
    /* Labels have several letters, and a row takes 4 bytes for each label. */
    enum { LETTERS_AND_STEPS = 2 };
    uint64_t bytes = mem_input_bytes(graph) +
                     (LETTERS_AND_STEPS + MEM_REPEATS_BYTES_PER_LETTER) * alignment->letters.size +
                     MEM_SEGMENTATION_BYTES_PER_COLUMN * alignment->columns;
    return mem_budget_allows(max_memory, bytes, error) ||
           pdx_fail_in(error, "the alignment of %zu rows over columns 1 to %zu is too large",
                       pdx_alignment_rows(alignment), alignment->columns);
}

bool mem_add_alignment(pdx_sequence_graph *graph, const pdx_mem_read_options *options,
                       const pdx_alignment *alignment, const pdx_progress *progress,
                       pdx_error *error) {
    builder build = {.graph = graph, .alignment = alignment, .error = error};
    graph->rows = pdx_alignment_rows(alignment);
    graph->columns = alignment->columns;
    graph->is_segmented = true;
    build.step_ends = pdx_allocate_zeroed(graph->rows, sizeof *build.step_ends, error);
    pdx_report_progress(progress, "sorting the rows' suffixes", 0, 0);
    bool ok = build.step_ends && check_memory(graph, alignment, options->max_memory, error) &&
              mem_repeats_build(&build.repeats, alignment, error) &&
              mem_segment(&build.repeats, options->objective, &build.cuts, progress, error) &&
              add_paths(&build);
    for (size_t i = 1; ok && i < build.cuts.count; i++)
        ok = add_block(&build, build.cuts.items[i - 1], build.cuts.items[i]);
    mem_repeats_free(&build.repeats);
    mem_labels_free(&build.labels);
    pdx_free(build.cuts.items);
    pdx_free(build.step_ends);
    pdx_free(build.arcs.items);
    return ok;
}

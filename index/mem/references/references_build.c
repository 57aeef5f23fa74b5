#include "index/mem/references/references_build.h"

#include "index/base/sort.h"
#include "index/mem/references/choice.h"

/* It passes the references twice: to count the visits of each node, and then to file them. */
typedef struct builder {
    const mem_budget *budget;
    const mem_haplotypes *haplotypes;
    pdx_names names;
    PDX_VECTOR(mem_reference_piece) pieces;
    uint32_t *starts;
    mem_reference_visit *visits; /* NULL while counting */
    uint64_t count;
    mem_record_cursor cursor;
    const pdx_progress *progress;
    pdx_error *error;
} builder;

static bool add_piece(builder *build, pdx_span name, uint64_t start) {
    uint32_t reference;
    return pdx_names_add(&build->names, name, &reference, build->error) &&
           pdx_push(&build->pieces, ((mem_reference_piece){start, reference}), build->error);
}

static bool add_visit(builder *build, uint32_t step, uint64_t offset) {
    const mem_reference_visit visit = {2 * ((uint32_t)build->pieces.count - 1) + (step & 1),
                                       (uint32_t)offset};
    if (build->visits) {
        build->visits[--build->starts[step >> 1]] = visit;
        return true;
    }
    build->starts[step >> 1]++;
    return (++build->count <= INT32_MAX && offset <= UINT32_MAX) ||
           pdx_fail(build->error, PDX_TOO_LARGE,
                    "the references have 2^31 steps or more, or one of them has 2^32 letters; name "
                    "fewer with --reference");
}

static size_t overlap_between(const mem_graph *graph, uint32_t from, uint32_t to) {
    if (!graph->overlaps)
        return 0;
    const mem_edges edges = mem_edges_of(graph, from);
    const size_t edge = mem_edge_to(&edges, to);
    return edge < edges.count ? mem_edge_overlap(graph, &edges, edge) : 0;
}

static bool follow_path(builder *build, size_t path) {
    const mem_graph *graph = build->budget->graph;
    const mem_haplotype *first = &build->haplotypes->firsts[path];
    uint64_t offset = 0;
    for (pdx_visit at = {first->step, first->visit}; at.step != PDX_NONE;) {
        const uint32_t step = at.step;
        if (!add_visit(build, step, offset) ||
            !mem_haplotypes_advance(build->haplotypes, &at, &build->cursor, build->error))
            return false;
        offset += mem_label_length(graph, step >> 1) - overlap_between(graph, step, at.step);
    }
    return true;
}

static bool pass_references(builder *build) {
    const pdx_sequence_graph *input = build->budget->input;
    bool ok = true;
    build->pieces.count = 0;
    for (size_t path = 0; ok && path < input->origins.count; path++) {
        if (!input->origins.items[path].is_reference)
            continue;
        pdx_report_progress(build->progress, "following the references", path,
                            input->origins.count);
        ok =
            add_piece(build, mem_sequence_of_path(input, path), input->origins.items[path].start) &&
            follow_path(build, path);
    }
    for (size_t i = 0; ok && i < input->placements.count; i++) {
        const pdx_placement *placement = &input->placements.items[i];
        ok = !placement->is_reference ||
             (add_piece(build, mem_sequence_of_placement(input, placement), placement->start) &&
              add_visit(build, 2 * placement->segment, 0));
    }
    return ok;
}

static bool list_visits(builder *build) {
    const size_t nodes = build->budget->graph->node_count;
    build->starts = pdx_allocate_zeroed(nodes + 1, sizeof *build->starts, build->error);
    if (!build->starts || !pass_references(build) ||
        !mem_budget_require(build->budget,
                            sizeof *build->starts * nodes + sizeof *build->visits * build->count,
                            build->error))
        return false;
    pdx_counts_to_ends(build->starts, nodes);
    build->visits = pdx_allocate(build->count, sizeof *build->visits, build->error);
    return build->visits && pass_references(build);
}

bool mem_references_write(const mem_budget *budget, const mem_haplotypes *haplotypes,
                          mem_reference_kind kind, pdx_writer *writer, const pdx_progress *progress,
                          pdx_error *error) {
    builder build = {
        .budget = budget, .haplotypes = haplotypes, .progress = progress, .error = error};
    bool ok = kind != MEM_LISTED_REFERENCES || list_visits(&build);
    const mem_references all = {kind,
                                pdx_names_list(&build.names),
                                build.pieces.items,
                                build.pieces.count,
                                build.starts,
                                build.visits};
    ok = ok && mem_references_save(&all, budget->graph->node_count, writer, error);
    pdx_names_free(&build.names);
    pdx_free(build.pieces.items);
    pdx_free(build.starts);
    pdx_free(build.visits);
    mem_cursor_free(&build.cursor);
    return ok;
}

#include "index/mem/build/subgraph.h"

#include "index/mem/haplotypes/record_encoder.h"
#include "index/mem/haplotypes/step_order.h"

static uint32_t step_in_part(const uint32_t *ids, uint32_t step) {
    return ids[step >> 1] << 1 | (step & 1);
}

static bool copy_steps(pdx_run steps, const uint32_t *ids, pdx_sequence_graph *part,
                       pdx_error *error) {
    for (size_t i = 0; i < steps.count; i++)
        if (!pdx_push(&part->steps, step_in_part(ids, steps.items[i]), error))
            return false;
    return true;
}

static bool copy_firsts(const pdx_visit *firsts, const uint32_t *ids, pdx_sequence_graph *part,
                        pdx_error *error) {
    for (const pdx_visit *first = firsts; first < firsts + 2; first++) {
        if (ids[first->step >> 1] == PDX_NONE)
            return mem_fail_one_way(error);
        if (!pdx_push(&part->encoded.firsts,
                      ((pdx_visit){step_in_part(ids, first->step), first->rank}), error))
            return false;
    }
    return true;
}

static bool copy_paths(const pdx_sequence_graph *whole, const uint32_t *ids,
                       pdx_sequence_graph *part, pdx_error *error) {
    for (size_t path = 0; path < whole->path_ends.count; path++) {
        const pdx_visit *firsts =
            whole->encoded.firsts.count > 0 ? &whole->encoded.firsts.items[2 * path] : NULL;
        if (ids[(firsts ? firsts->step : *pdx_steps_of(whole, path).items) >> 1] == PDX_NONE)
            continue;
        if (!(firsts ? copy_firsts(firsts, ids, part, error)
                     : copy_steps(pdx_steps_of(whole, path), ids, part, error)) ||
            !pdx_sequence_graph_add_path(part, pdx_names_at(&whole->paths, path), error) ||
            !pdx_sequence_graph_set_origin(part, pdx_origin_of(whole, path), error))
            return false;
    }
    return true;
}

/* The heads of a record are written as distances, which change. */
static bool recode(mem_record_cursor *from, const uint32_t *ids, mem_record_encoder *to,
                   pdx_error *error) {
    mem_encoder_clear(to);
    for (size_t edge = 0; edge < from->edges.count; edge++) {
        const pdx_visit first = from->edges.items[edge];
        if (first.step != PDX_NONE && ids[first.step >> 1] == PDX_NONE)
            return mem_fail_one_way(error);
        if (!mem_encoder_add_edge(to,
                                  first.step == PDX_NONE ? PDX_NONE : step_in_part(ids, first.step),
                                  first.rank, error))
            return false;
    }
    for (mem_run run; (run = mem_cursor_take(from, SIZE_MAX)).length > 0;)
        if (!mem_encoder_add_run(to, run.edge, run.length, error))
            return false;
    return true;
}

static bool copy_records(const pdx_sequence_graph *whole, const uint32_t *ids,
                         pdx_sequence_graph *part, pdx_error *error) {
    mem_record_cursor cursor = {0};
    mem_record_encoder record = {0};
    bool ok = true;
    for (uint32_t step = 0; ok && step < whole->encoded.record_ends.count; step++)
        ok = ids[step >> 1] == PDX_NONE ||
             (mem_cursor_open(&cursor, mem_encoded_record(&whole->encoded, step),
                              2 * whole->label_ends.count, error) &&
              recode(&cursor, ids, &record, error) &&
              mem_encoder_append(&record, step_in_part(ids, step), &part->encoded, error));
    mem_cursor_free(&cursor);
    mem_encoder_free(&record);
    return ok;
}

static bool copy_placements(const pdx_sequence_graph *whole, const uint32_t *ids,
                            pdx_sequence_graph *part, pdx_error *error) {
    for (size_t i = 0; i < whole->placements.count; i++) {
        pdx_placement placement = whole->placements.items[i];
        if ((placement.segment = ids[placement.segment]) == PDX_NONE)
            continue;
        if ((placement.sequence != PDX_NONE &&
             !pdx_names_add(&part->placed_on, pdx_names_at(&whole->placed_on, placement.sequence),
                            &placement.sequence, error)) ||
            !pdx_push(&part->placements, placement, error))
            return false;
    }
    return true;
}

bool mem_copy_subgraph(const pdx_sequence_graph *whole, const uint32_t *ids,
                       pdx_sequence_graph *part, pdx_error *error) {
    for (size_t node = 0; node < whole->label_ends.count; node++) {
        if (ids[node] == PDX_NONE)
            continue;
        pdx_buffer_span(&part->letters, pdx_label_of(whole, node));
        if (!pdx_sequence_graph_add_segment(part, pdx_names_at(&whole->segments, node), error))
            return false;
    }
    for (size_t i = 0; i < whole->links.count; i++) {
        pdx_link link = whole->links.items[i];
        if (ids[link.from >> 1] != PDX_NONE &&
            !pdx_sequence_graph_add_link(
                part, (pdx_link){step_in_part(ids, link.from), step_in_part(ids, link.to)},
                i < whole->overlaps.count ? whole->overlaps.items[i] : 0, error))
            return false;
    }
    return copy_paths(whole, ids, part, error) && copy_records(whole, ids, part, error) &&
           copy_placements(whole, ids, part, error);
}

#include "index/mem/haplotypes/record_encoder.h"

#include "index/base/bit_vector.h"

bool mem_fail_too_many_visits(pdx_error *error) {
    return pdx_fail(
        error, PDX_TOO_LARGE,
        "the haplotypes pass some nodes more often than an index holds; leave some out");
}

bool mem_encoder_add_run(mem_record_encoder *record, size_t edge, uint64_t length,
                         pdx_error *error) {
    pdx_u64s *runs = &record->runs;
    if (length > UINT32_MAX - record->visits)
        return mem_fail_too_many_visits(error);
    record->visits += length;
    if (runs->count == 0 || pdx_arc_head(runs->items[runs->count - 1]) != edge)
        return pdx_push(runs, pdx_arc(length, edge), error);
    runs->items[runs->count - 1] += pdx_arc(length, 0);
    return true;
}

static uint64_t run_code(const mem_record_encoder *record, size_t run) {
    uint64_t pair = record->runs.items[run];
    return (pdx_arc_tail(pair) - 1) * record->edges.count + pdx_arc_head(pair);
}

static char *put_checkpoints(mem_record_encoder *record, char *out) {
    const size_t interval = mem_runs_a_checkpoint(record->edges.count);
    uint32_t before[] = {0, 0}; /* visits and bytes */
    out = pdx_put_varint(out, (record->runs.count - 1) / interval);
    for (size_t run = 0; run < record->runs.count; run++) {
        if (run > 0 && run % interval == 0) {
            out = mempcpy(out, before, sizeof before);
            for (size_t edge = 0; edge < record->edges.count; edge++)
                out = mempcpy(out, &record->edges.items[edge].taken, sizeof(uint32_t));
        }
        uint64_t pair = record->runs.items[run];
        record->edges.items[pdx_arc_head(pair)].taken += pdx_arc_tail(pair);
        before[0] += pdx_arc_tail(pair);
        before[1] += (pdx_bits_for(run_code(record, run)) + 6) / 7;
    }
    return out;
}

bool mem_encoder_put(mem_record_encoder *record, uint32_t step, bool is_sampled, pdx_buffer *out,
                     pdx_error *error) {
    const size_t edges = record->edges.count;
    if (record->visits == 0)
        return true;
    /* Checkpoints take under a byte a run. */
    if (!pdx_buffer_reserve(out, PDX_LONGEST_VARINT * (3 + 2 * edges + 2 * record->runs.count)))
        return pdx_buffer_ok(out, error);
    char *at = pdx_put_varint(pdx_put_varint(out->data + out->size, record->visits),
                              2 * edges + is_sampled);
    for (const mem_record_edge *edge = record->edges.items; edge < record->edges.items + edges;
         edge++)
        at = pdx_put_varint(pdx_put_varint(at, mem_head_code(step, edge->head)), edge->first);
    if (mem_has_checkpoints(record->visits, edges))
        at = put_checkpoints(record, at);
    for (size_t run = 0; edges > 1 && run < record->runs.count; run++)
        at = pdx_put_varint(at, run_code(record, run));
    out->size = (size_t)(at - out->data);
    return true;
}

bool mem_encoder_append(mem_record_encoder *record, uint32_t step, pdx_encoded_paths *paths,
                        pdx_error *error) {
    while (paths->record_ends.count < step)
        if (!pdx_push(&paths->record_ends, paths->records.size, error))
            return false;
    paths->visits += record->visits;
    return mem_encoder_put(record, step, false, &paths->records, error) &&
           pdx_push(&paths->record_ends, paths->records.size, error);
}

void mem_encoder_free(mem_record_encoder *record) {
    pdx_free(record->edges.items);
    pdx_free(record->runs.items);
}

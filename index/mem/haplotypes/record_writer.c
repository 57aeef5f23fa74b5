#include "index/mem/haplotypes/record_writer.h"

/* The arrays by step have a last item for the end of a haplotype. */
bool mem_record_writer_open(mem_record_writer *records, size_t steps, size_t haplotypes,
                            pdx_error *error) {
    *records = (mem_record_writer){
        .steps = steps,
        .id_bytes = mem_id_bytes(haplotypes),
        .arrived = pdx_allocate_zeroed(steps + 1, sizeof *records->arrived, error),
        .edge_to = pdx_allocate_zeroed(steps + 1, sizeof *records->edge_to, error),
        .starts = pdx_allocate_zeroed(steps, sizeof *records->starts, error),
        .sizes = pdx_allocate_zeroed(steps, sizeof *records->sizes, error)};
    return records->arrived && records->edge_to && records->starts && records->sizes;
}

void mem_record_writer_free(mem_record_writer *records) {
    pdx_free(records->arrived);
    pdx_free(records->edge_to);
    mem_encoder_free(&records->record);
    pdx_buffer_free(&records->bytes);
    pdx_free(records->starts);
    pdx_free(records->sizes);
}

static bool add_run(mem_record_writer *records, uint32_t head, size_t length, pdx_error *error) {
    mem_record_encoder *record = &records->record;
    size_t slot = pdx_min(head, records->steps);
    uint32_t *edge = &records->edge_to[slot];
    if (*edge >= record->edges.count || record->edges.items[*edge].head != head) {
        *edge = (uint32_t)record->edges.count;
        if (!mem_encoder_add_edge(record, head, records->arrived[slot], error))
            return false;
    }
    if (records->arrived[slot] + length > UINT32_MAX)
        return mem_fail_too_many_visits(error);
    records->arrived[slot] += (uint32_t)length;
    return mem_encoder_add_run(record, *edge, length, error);
}

bool mem_record_add(mem_record_writer *records, uint32_t step, const uint32_t *heads,
                    const uint32_t *ids, size_t count, pdx_error *error) {
    mem_encoder_clear(&records->record);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && heads[end] == heads[first])
            end++;
        if (!add_run(records, heads[first], end - first, error))
            return false;
    }
    pdx_buffer *bytes = &records->bytes;
    records->starts[step] = bytes->size;
    if (!mem_encoder_put(&records->record, step, ids != NULL, bytes, error))
        return false;
    if (ids && !pdx_buffer_reserve(bytes, sizeof *ids * count))
        return pdx_buffer_ok(bytes, error);
    for (size_t i = 0; ids && i < count; i++, bytes->size += records->id_bytes)
        memcpy(bytes->data + bytes->size, &ids[i], sizeof *ids);
    const size_t size = bytes->size - records->starts[step];
    records->sizes[step] = (uint32_t)size;
    return size <= UINT32_MAX || mem_fail_too_many_visits(error);
}

static bool put_in_order(const mem_record_writer *records, uint8_t *bytes, uint64_t *bases,
                         uint32_t *offsets, pdx_error *error) {
    for (size_t step = 0, at = 0; step <= records->steps; step++) {
        if (step % MEM_RECORD_GROUP == 0)
            bases[step / MEM_RECORD_GROUP] = at;
        if (at - bases[step / MEM_RECORD_GROUP] > UINT32_MAX)
            return mem_fail_too_many_visits(error);
        offsets[step] = (uint32_t)(at - bases[step / MEM_RECORD_GROUP]);
        if (step < records->steps && records->sizes[step] > 0) {
            memcpy(bytes + at, records->bytes.data + records->starts[step], records->sizes[step]);
            at += records->sizes[step];
        }
    }
    return true;
}

bool mem_records_finish(const mem_record_writer *records, mem_haplotypes *all, pdx_error *error) {
    all->steps = records->steps;
    all->record_bytes = records->bytes.size;
    uint8_t *bytes = pdx_allocate(all->record_bytes, 1, error);
    uint64_t *bases = pdx_allocate(all->steps / MEM_RECORD_GROUP + 1, sizeof *bases, error);
    uint32_t *offsets = pdx_allocate(all->steps + 1, sizeof *offsets, error);
    all->records = bytes;
    all->bases = bases;
    all->offsets = offsets;
    return bytes && bases && offsets && put_in_order(records, bytes, bases, offsets, error);
}

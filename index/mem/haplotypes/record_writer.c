#include "index/mem/haplotypes/record_writer.h"

enum { LONGEST_VARINT = 10 };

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
    pdx_free(records->edges.items);
    pdx_free(records->runs.items);
    pdx_buffer_free(&records->bytes);
    pdx_free(records->starts);
    pdx_free(records->sizes);
}

static bool fail_too_large(pdx_error *error) {
    return pdx_fail(error, PDX_TOO_LARGE,
                    "the P and W lines pass some nodes more often than an index holds; leave some "
                    "lines out");
}

static bool add_run(mem_record_writer *records, uint32_t head, size_t length, pdx_error *error) {
    size_t slot = pdx_min(head, records->steps);
    uint32_t *edge = &records->edge_to[slot];
    if (*edge >= records->edges.count || records->edges.items[*edge].head != head) {
        *edge = (uint32_t)records->edges.count;
        const mem_record_edge added = {head, head == PDX_NONE ? 0 : records->arrived[slot], 0};
        if (!pdx_push(&records->edges, added, error))
            return false;
    }
    if (records->arrived[slot] + length > UINT32_MAX)
        return fail_too_large(error);
    records->arrived[slot] += (uint32_t)length;
    return pdx_push(&records->runs, pdx_arc(length, *edge), error);
}

static char *put_varint(char *out, uint64_t value) {
    for (; value >= 128; value >>= 7)
        *out++ = (char)(value | 128);
    *out = (char)value;
    return out + 1;
}

static uint64_t run_code(const mem_record_writer *records, size_t run) {
    uint64_t pair = records->runs.items[run];
    return (pdx_arc_tail(pair) - 1) * records->edges.count + pdx_arc_head(pair);
}

static char *put_checkpoints(mem_record_writer *records, char *out) {
    const size_t interval = mem_runs_a_checkpoint(records->edges.count);
    uint32_t before[] = {0, 0}; /* visits and bytes */
    out = put_varint(out, (records->runs.count - 1) / interval);
    for (size_t run = 0; run < records->runs.count; run++) {
        if (run > 0 && run % interval == 0) {
            out = mempcpy(out, before, sizeof before);
            for (size_t edge = 0; edge < records->edges.count; edge++)
                out = mempcpy(out, &records->edges.items[edge].taken, sizeof(uint32_t));
        }
        uint64_t pair = records->runs.items[run];
        records->edges.items[pdx_arc_head(pair)].taken += pdx_arc_tail(pair);
        before[0] += pdx_arc_tail(pair);
        before[1] += (pdx_bits_for(run_code(records, run)) + 6) / 7;
    }
    return out;
}

static char *put_record(mem_record_writer *records, uint32_t step, const uint32_t *ids,
                        size_t count, char *out) {
    size_t edges = records->edges.count;
    out = put_varint(put_varint(out, count), 2 * edges + (ids != NULL));
    for (const mem_record_edge *edge = records->edges.items; edge < records->edges.items + edges;
         edge++)
        out = put_varint(put_varint(out, mem_head_code(step, edge->head)), edge->first);
    if (mem_has_checkpoints(count, edges))
        out = put_checkpoints(records, out);
    for (size_t run = 0; edges > 1 && run < records->runs.count; run++)
        out = put_varint(out, run_code(records, run));
    for (size_t i = 0; ids && i < count; i++, out += records->id_bytes)
        memcpy(out, &ids[i], sizeof *ids);
    return out;
}

bool mem_record_add(mem_record_writer *records, uint32_t step, const uint32_t *heads,
                    const uint32_t *ids, size_t count, pdx_error *error) {
    records->edges.count = records->runs.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && heads[end] == heads[first])
            end++;
        if (!add_run(records, heads[first], end - first, error))
            return false;
    }
    pdx_buffer *bytes = &records->bytes;
    /* Checkpoints take under a byte a run. */
    size_t varints = 3 + 2 * records->edges.count + 2 * records->runs.count;
    if (!pdx_buffer_reserve(bytes, LONGEST_VARINT * varints + (ids ? sizeof *ids * count : 0)))
        return pdx_buffer_ok(bytes, error);
    char *start = bytes->data + bytes->size;
    size_t size = (size_t)(put_record(records, step, ids, count, start) - start);
    records->starts[step] = bytes->size;
    records->sizes[step] = (uint32_t)size;
    bytes->size += size;
    return size <= UINT32_MAX || fail_too_large(error);
}

static bool put_in_order(const mem_record_writer *records, uint8_t *bytes, uint64_t *bases,
                         uint32_t *offsets, pdx_error *error) {
    for (size_t step = 0, at = 0; step <= records->steps; step++) {
        if (step % MEM_RECORD_GROUP == 0)
            bases[step / MEM_RECORD_GROUP] = at;
        if (at - bases[step / MEM_RECORD_GROUP] > UINT32_MAX)
            return fail_too_large(error);
        offsets[step] = (uint32_t)(at - bases[step / MEM_RECORD_GROUP]);
        if (step < records->steps && records->sizes[step] > 0) {
            memcpy(bytes + at, records->bytes.data + records->starts[step], records->sizes[step]);
            at += records->sizes[step];
        }
    }
    return true;
}

bool mem_records_write(const mem_record_writer *records, mem_haplotypes all, pdx_writer *writer,
                       pdx_error *error) {
    all.steps = records->steps;
    all.record_bytes = records->bytes.size;
    uint8_t *bytes = pdx_allocate(all.record_bytes, 1, error);
    uint64_t *bases = pdx_allocate(all.steps / MEM_RECORD_GROUP + 1, sizeof *bases, error);
    uint32_t *offsets = pdx_allocate(all.steps + 1, sizeof *offsets, error);
    all.records = bytes;
    all.bases = bases;
    all.offsets = offsets;
    bool ok = bytes && bases && offsets && put_in_order(records, bytes, bases, offsets, error) &&
              mem_haplotypes_save(&all, writer, error);
    pdx_free(bytes);
    pdx_free(bases);
    pdx_free(offsets);
    return ok;
}

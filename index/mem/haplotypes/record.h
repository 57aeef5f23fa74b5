/*
 * The record of one step: where each of its visits goes next. It is varints, and empty if nothing
 * visits the step:
 *
 *   the number of visits
 *   twice the number of edges, plus 1 if the step is sampled
 *   for each edge: its head (mem_head_code), and the first visit there that comes from this step
 *   if mem_has_checkpoints: their number; and as u32 for each, the visits and the bytes of the runs
 *     before it, and for each edge how many of those visits take it
 *   with several edges, for each run of visits that take one: (length - 1) * edges + that edge
 *   if it is sampled, for each visit: its haplotype, in `id_bytes` bytes
 *   if not, the same for each visit that ends here, the last first
 *
 * Records are not checked at load. Reading one stays inside it, whatever it holds.
 */
#ifndef PDX_MEM_HAPLOTYPES_RECORD_H
#define PDX_MEM_HAPLOTYPES_RECORD_H

#include "index/base/varint.h"
#include "index/mem/tables/graph.h"

/* 0 where haplotypes end, which a head of PDX_NONE stands for. */
static inline uint64_t mem_head_code(uint32_t step, uint32_t head) {
    if (head == PDX_NONE)
        return 0;
    return head > step ? 2 * (uint64_t)(head - step) : 2 * (uint64_t)(step - head) + 1;
}

/* A node in a loop can have very many runs. A search of its record starts at a checkpoint. */
static inline size_t mem_runs_a_checkpoint(size_t edges) {
    return pdx_max(8 * edges, 128);
}

static inline bool mem_has_checkpoints(size_t visits, size_t edges) {
    return edges > 1 && visits > mem_runs_a_checkpoint(edges);
}

/* A record, read as far as its edges. */
typedef struct mem_record {
    const uint8_t *at, *end;
    uint32_t step, visits;
    size_t edges;
    bool is_sampled;
} mem_record;

static inline mem_record mem_record_in(const uint8_t *begin, const uint8_t *end, uint32_t step) {
    mem_record found = {begin, end, step, 0, 0, false};
    found.visits = (uint32_t)pdx_take_varint(&found.at, end);
    uint64_t shape = pdx_take_varint(&found.at, end);
    found.edges = pdx_min(shape / 2, (size_t)(end - found.at));
    found.is_sampled = shape % 2;
    return found;
}

/* The bytes of one of the records that a reader has made. */
static inline pdx_span mem_encoded_bytes(const pdx_encoded_paths *paths, size_t step) {
    const pdx_name_list all = {paths->records.data, paths->record_ends.items,
                               paths->record_ends.count};
    return step < all.count && all.bytes ? pdx_name_at(&all, step) : pdx_span_of("");
}

static inline mem_record mem_encoded_record(const pdx_encoded_paths *paths, uint32_t step) {
    const pdx_span bytes = mem_encoded_bytes(paths, step);
    return mem_record_in((const uint8_t *)bytes.data, (const uint8_t *)bytes.data + bytes.size,
                         step);
}

/* The first visit that the next edge leads to. Its step is PDX_NONE where haplotypes end. */
static inline pdx_visit mem_record_take_edge(mem_record *from, size_t steps) {
    uint64_t code = pdx_take_varint(&from->at, from->end);
    uint64_t head = code % 2 ? from->step - code / 2 : from->step + code / 2;
    uint32_t first = (uint32_t)pdx_take_varint(&from->at, from->end);
    return (pdx_visit){code > 0 && head < steps ? (uint32_t)head : PDX_NONE, first};
}

/* The fields of a checkpoint. */
enum { MEM_CHECKPOINT_VISITS, MEM_CHECKPOINT_BYTES, MEM_CHECKPOINT_EDGES };

static inline uint32_t mem_checkpoint_field(const uint8_t *checkpoint, size_t field) {
    uint32_t value;
    memcpy(&value, checkpoint + field * sizeof value, sizeof value);
    return value;
}

/* After the edges: the last checkpoint at or before the visit, or NULL. It moves on to the runs
 * after that. */
const uint8_t *mem_record_take_checkpoint(mem_record *from, uint32_t visit);

/* Reads the runs of a record in order. All zeros is a valid one, and one serves many records. */
typedef struct mem_record_cursor {
    mem_record after_edges, rest;
    PDX_VECTOR(pdx_visit) edges; /* where the next visit that takes each one goes */
    pdx_u32s firsts;             /* the ranks with which those began */
    uint32_t visit;              /* the next */
    size_t edge, left;           /* of the present run */
} mem_record_cursor;

/* Some consecutive visits that take one edge, and where the first of them goes. */
typedef struct mem_run {
    size_t edge, length;
    pdx_visit next;
} mem_run;

bool mem_cursor_open(mem_record_cursor *cursor, mem_record record, size_t steps, pdx_error *error);

/* Moves on to a visit that it has not passed. */
void mem_cursor_seek(mem_record_cursor *cursor, uint32_t visit);

/* Up to so many visits. The length is 0 after the record's last. */
mem_run mem_cursor_take(mem_record_cursor *cursor, size_t most);

void mem_cursor_free(mem_record_cursor *cursor);

#endif

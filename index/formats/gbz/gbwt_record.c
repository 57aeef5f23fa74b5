#include "index/formats/gbz/gbwt_record.h"

#include "index/base/digraph.h"
#include "index/base/varint.h"

/* From so many edges on, a run is two numbers. With fewer, a short one is a single byte. */
enum { WIDE = 255, BYTE_VALUES = 256 };

typedef struct cursor {
    const uint8_t *at, *end;
    bool is_cut;
} cursor;

static uint64_t take_number(cursor *from) {
    from->is_cut |= from->at == from->end;
    const uint64_t value = pdx_take_varint(&from->at, from->end);
    from->is_cut = from->is_cut || from->at[-1] >= 128;
    return value;
}

/* There is a byte left. A length that is too large stays so. */
static uint64_t take_run(cursor *from, size_t edges, uint64_t *edge) {
    if (edges >= WIDE) {
        *edge = take_number(from);
        return pdx_min(take_number(from), UINT32_MAX) + 1;
    }
    const uint64_t length = *from->at / edges + 1;
    *edge = *from->at++ % edges;
    return length < BYTE_VALUES / edges ? length : length + pdx_min(take_number(from), UINT32_MAX);
}

bool pdx_gbwt_record_decode(pdx_gbwt_record *record, pdx_span bytes, pdx_error *error) {
    cursor from = {(const uint8_t *)bytes.data, (const uint8_t *)bytes.data + bytes.size, false};
    const uint64_t edges = take_number(&from);
    record->edges.count = record->runs.count = record->visits = 0;
    for (uint64_t head = 0; record->edges.count < edges && !from.is_cut;) {
        const uint64_t distance = take_number(&from);
        if ((distance == 0 && record->edges.count > 0) || head + distance < head)
            return pdx_gbwt_fail(error, "the edges of a record are not in order");
        const pdx_gbwt_edge edge = {head += distance, take_number(&from), 0};
        if (!pdx_push(&record->edges, edge, error))
            return false;
    }
    while (edges > 0 && from.at < from.end && !from.is_cut) {
        uint64_t edge;
        const uint64_t length = take_run(&from, edges, &edge);
        if (edge >= edges || (record->visits += length) > UINT32_MAX)
            return pdx_gbwt_fail(error, "a run has no edge, or 2^32 visits or more");
        record->edges.items[edge].visits += length;
        if (!pdx_push(&record->runs, pdx_arc(length, edge), error))
            return false;
    }
    return (!from.is_cut && from.at == from.end) ||
           pdx_gbwt_fail(error, "a record has the wrong length");
}

void pdx_gbwt_record_free(pdx_gbwt_record *record) {
    pdx_free(record->edges.items);
    pdx_free(record->runs.items);
}

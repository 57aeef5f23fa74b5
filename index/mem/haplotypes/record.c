#include "index/mem/haplotypes/record.h"

const uint8_t *mem_record_take_checkpoint(mem_record *from, uint32_t visit) {
    if (!mem_has_checkpoints(from->visits, from->edges))
        return NULL;
    const size_t size = (MEM_CHECKPOINT_EDGES + from->edges) * sizeof(uint32_t);
    size_t count = pdx_take_varint(&from->at, from->end);
    count = pdx_min(count, (size_t)(from->end - from->at) / size);
    const uint8_t *all = from->at;
    size_t passed = 0;
    for (size_t high = count; passed < high;) {
        size_t middle = passed + (high - passed) / 2;
        if (mem_checkpoint_field(all + middle * size, MEM_CHECKPOINT_VISITS) <= visit)
            passed = middle + 1;
        else
            high = middle;
    }
    from->at += count * size;
    if (passed == 0)
        return NULL;
    const uint8_t *last = all + (passed - 1) * size;
    from->at +=
        pdx_min(mem_checkpoint_field(last, MEM_CHECKPOINT_BYTES), (size_t)(from->end - from->at));
    return last;
}

bool mem_cursor_open(mem_record_cursor *cursor, mem_record record, size_t steps, pdx_error *error) {
    if (!pdx_reserve(&cursor->edges, record.edges, error) ||
        !pdx_reserve(&cursor->firsts, record.edges, error))
        return false;
    cursor->edges.count = record.edges;
    for (size_t edge = 0; edge < record.edges; edge++) {
        cursor->edges.items[edge] = mem_record_take_edge(&record, steps);
        cursor->firsts.items[edge] = cursor->edges.items[edge].rank;
    }
    cursor->after_edges = cursor->rest = record;
    mem_record_take_checkpoint(&cursor->rest, 0);
    cursor->visit = 0;
    cursor->edge = 0;
    cursor->left = record.edges == 1 ? record.visits : 0;
    return true;
}

void mem_cursor_seek(mem_record_cursor *cursor, uint32_t visit) {
    mem_record rest = cursor->after_edges;
    const uint8_t *checkpoint =
        visit > cursor->visit ? mem_record_take_checkpoint(&rest, visit) : NULL;
    if (checkpoint && mem_checkpoint_field(checkpoint, MEM_CHECKPOINT_VISITS) > cursor->visit) {
        for (size_t edge = 0; edge < rest.edges; edge++)
            cursor->edges.items[edge].rank =
                cursor->firsts.items[edge] +
                mem_checkpoint_field(checkpoint, MEM_CHECKPOINT_EDGES + edge);
        cursor->rest = rest;
        cursor->visit = mem_checkpoint_field(checkpoint, MEM_CHECKPOINT_VISITS);
        cursor->left = 0;
    }
    while (cursor->visit < visit && mem_cursor_take(cursor, visit - cursor->visit).length > 0)
        continue;
}

mem_run mem_cursor_take(mem_record_cursor *cursor, size_t most) {
    mem_record *rest = &cursor->rest;
    if (cursor->visit >= rest->visits ||
        (cursor->left == 0 && (rest->edges < 2 || rest->at == rest->end)))
        return (mem_run){0, 0, {PDX_NONE, 0}};
    if (cursor->left == 0) {
        const uint64_t code = pdx_take_varint(&rest->at, rest->end);
        cursor->edge = code % rest->edges;
        cursor->left = pdx_min(code / rest->edges, rest->visits - cursor->visit - 1) + 1;
    }
    const mem_run run = {cursor->edge, pdx_min(cursor->left, most),
                         cursor->edges.items[cursor->edge]};
    cursor->edges.items[run.edge].rank += (uint32_t)run.length;
    cursor->visit += (uint32_t)run.length;
    cursor->left -= run.length;
    return run;
}

void mem_cursor_free(mem_record_cursor *cursor) {
    pdx_free(cursor->edges.items);
    pdx_free(cursor->firsts.items);
}

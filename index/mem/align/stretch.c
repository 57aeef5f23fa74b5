#include "index/mem/align/stretch.h"

#include "index/mem/align/traceback.h"

/* More than a stretch can lose, so that its end beats any cell before. */
enum { END_BONUS = 2 * MEM_START_SCORE };

/* The search gets a copy of the codes, since it looks beyond its end. */
bool mem_stretch_begin(mem_read *read, const mem_stretch *stretch, pdx_error *error) {
    const size_t length = stretch->last - stretch->start.y;
    if (!pdx_reserve(&read->stretch_codes, length + 2 * (size_t)MEM_CODE_PAD, error))
        return false;
    uint8_t *codes =
        memset(read->stretch_codes.items, MEM_READ_N, length + 2 * (size_t)MEM_CODE_PAD);
    memcpy(codes + MEM_CODE_PAD, mem_read_codes(read, stretch->strand) + stretch->start.y + 1,
           length);
    const mem_xdrop_task task = {
        codes + MEM_CODE_PAD,
        (int32_t)length,
        stretch->start,
        stretch->drop,
        END_BONUS,
        .to_beat = (int32_t)mem_greater(stretch->least_score, -MEM_MAX_FORGIVEN) + END_BONUS - 1,
        .enough = INT32_MAX,
        .keeps_to_haplotypes = stretch->keeps_to_haplotypes,
        .forgives = stretch->forgives};
    return mem_xdrop_begin(&read->xdrop, &task, error);
}

pdx_event mem_stretch_run(mem_read *read, const mem_place *end, int64_t *work_left,
                          pdx_error *error) {
    const mem_xdrop *xdrop = &read->xdrop;
    const pdx_event event = mem_xdrop_run(&read->xdrop, work_left, error);
    if (event != PDX_FOUND || !xdrop->reaches_end)
        return event == PDX_FOUND ? PDX_DONE : event;
    if (!mem_trace_back(xdrop, &read->traced, error))
        return PDX_FAILED;
    const mem_operation *last = read->traced.items;
    if (read->traced.count == 0 ||
        mem_operation_end(last) != xdrop->task.start.y + 1 + (uint32_t)xdrop->task.length)
        return PDX_DONE;
    return !end || mem_place_equals(mem_move(last->place, last->length - 1), *end) ? PDX_FOUND
                                                                                   : PDX_DONE;
}

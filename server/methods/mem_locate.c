#include "server/methods/mem_locate.h"

#include "server/methods/handlers.h"

typedef struct locate_state {
    const pdx_mem *index;
    pdx_mem_locator *locator;
    const msgpack_object *items;
    size_t first, count;
    size_t item;
    enum { UNASKED, SEARCHING, LISTING } stage;
    const pdx_mem_positions *positions;
    uint64_t listed; /* of the item's rows */
} locate_state;

static void pack_position(msgpack_packer *packer, const pdx_mem *index,
                          const pdx_mem_position *position) {
    msgpack_pack_array(packer, 4);
    pdx_pack_span(packer,
                  pdx_mem_reference_name(index, position->reference, &(pdx_mem_name_room){0}));
    msgpack_pack_uint64(packer, position->position);
    pdx_pack_text(packer, position->is_reverse ? "-" : "+");
    msgpack_pack_uint64(packer, position->offset);
}

pdx_event pdx_pack_positions(pdx_mem_locator *locator, const pdx_mem *index, pdx_buffer *out,
                             pdx_error *error) {
    const pdx_mem_positions *positions;
    pdx_event event = pdx_mem_locator_find(locator, &positions, error);
    if (event != PDX_FOUND)
        return event;
    msgpack_packer packer = pdx_packer(out);
    msgpack_pack_array(&packer, positions->count);
    for (size_t i = 0; i < positions->count; i++)
        pack_position(&packer, index, &positions->items[i]);
    return PDX_FOUND;
}

static void *locate_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                         pdx_error *error) {
    pdx_mem_locator *locator = pdx_mem_locator_open(index->view, error);
    locate_state *state = locator ? pdx_allocate(1, sizeof *state, error) : NULL;
    if (state)
        *state = (locate_state){index->view, locator, call->items + first, first, count, .item = 0};
    else
        pdx_mem_locator_close(locator);
    return state;
}

static pdx_step list_positions(locate_state *state, pdx_sink *sink) {
    enum { STEP_ROWS = 2048 };
    msgpack_packer packer = pdx_packer(&sink->out);
    for (size_t rows = 0; state->listed < state->positions->count; state->listed++) {
        if (rows++ == STEP_ROWS)
            return PDX_STEP_MORE;
        pdx_verdict verdict = pdx_sink_offer(sink, state->item);
        if (verdict == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        if (verdict == PDX_ROW_WANTED)
            pack_position(&packer, state->index, &state->positions->items[state->listed]);
    }
    return PDX_STEP_DONE;
}

static pdx_step locate_step(void *context, pdx_sink *sink, pdx_error *error) {
    locate_state *state = context;
    for (; state->item < state->count; state->item++, state->stage = UNASKED, state->listed = 0) {
        const msgpack_object *parts = state->items[state->item].via.array.ptr;
        if (state->stage == UNASKED)
            pdx_mem_locator_seek(state->locator, pdx_text_of(&parts[0]), parts[1].via.u64,
                                 parts[2].via.u64);
        pdx_event event = state->stage == LISTING
                              ? PDX_FOUND
                              : pdx_mem_locator_find(state->locator, &state->positions, error);
        state->stage = event == PDX_FOUND ? LISTING : SEARCHING;
        if (event == PDX_FAILED)
            return pdx_fail_item(state->first + state->item, error);
        pdx_step step = event == PDX_FOUND ? list_positions(state, sink) : PDX_STEP_MORE;
        if (step != PDX_STEP_DONE)
            return step;
    }
    return PDX_STEP_DONE;
}

static size_t locate_bytes_held(const void *context) {
    return pdx_mem_locator_bytes(((const locate_state *)context)->locator);
}

static bool locate_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const locate_state *state = context;
    return pdx_bookmark_row(bookmark, state->item, state->listed, error);
}

static bool locate_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    locate_state *state = context;
    return pdx_read_bookmarked_row(bookmark, state->count, &state->item, &state->listed, error);
}

static void locate_close(void *context) {
    pdx_mem_locator_close(((locate_state *)context)->locator);
    pdx_free(context);
}

const pdx_query_handler pdx_mem_locate_handler = {
    .open = locate_open,
    .step = locate_step,
    .bytes_held = locate_bytes_held,
    .bookmark = locate_bookmark,
    .resume = locate_resume,
    .close = locate_close,
};

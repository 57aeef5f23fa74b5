/* mem.align. A page goes on by aligning its first read again, and passing the rows it has had. */
#include "server/methods/handlers.h"
#include "server/methods/mem_locate.h"

typedef struct align_state {
    const pdx_mem *index;
    pdx_mem_align_options options;
    pdx_mem_aligner *aligner;
    pdx_mem_locator *locator; /* with the option `positions` */
    bool locating;            /* the last row still lacks those */
    size_t skipped;           /* reads before the aligner's first */
    size_t item, row;         /* of the row just found */
    size_t first_row;         /* that is wanted of the aligner's first read */
    size_t count;
    pdx_span reads[];
} align_state;

static void align_close(void *context) {
    align_state *state = context;
    pdx_mem_aligner_close(state->aligner);
    pdx_mem_locator_close(state->locator);
    pdx_free(state);
}

static bool begin_at(align_state *state, size_t item, size_t row, pdx_error *error) {
    pdx_mem_aligner_close(state->aligner);
    state->skipped = item;
    state->first_row = row;
    state->item = SIZE_MAX;
    state->aligner = pdx_mem_aligner_open(state->index, &state->options, state->reads + item,
                                          state->count - item, error);
    return state->aligner != NULL;
}

static void *align_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                        pdx_error *error) {
    const uint64_t *options = call->options;
    align_state *state = pdx_allocate(1, sizeof *state + count * sizeof(pdx_span), error);
    if (!state)
        return NULL;
    *state = (align_state){index->view,
                           {.min_length = options[PDX_SEED_LENGTH],
                            .min_score = options[PDX_MIN_SCORE],
                            .secondary = options[PDX_SECONDARY],
                            .max_gap = options[PDX_MAX_GAP],
                            .match = options[PDX_MATCH],
                            .mismatch = options[PDX_MISMATCH],
                            .gap_open = options[PDX_GAP_OPEN],
                            .gap_extend = options[PDX_GAP_EXTEND]},
                           .count = count};
    for (size_t i = 0; i < count; i++)
        state->reads[i] = pdx_text_of(&call->items[first + i]);
    if (begin_at(state, 0, 0, error) &&
        (!options[PDX_ALIGN_POSITIONS] ||
         (state->locator = pdx_mem_locator_open(index->view, error))))
        return state;
    align_close(state);
    return NULL;
}

static void pack_row(align_state *state, pdx_buffer *out, const pdx_mem_alignment *row) {
    enum { FIELDS = 12 };
    msgpack_packer packer = pdx_packer(out);
    state->locating = state->locator != NULL;
    if (state->locating)
        pdx_mem_locator_seek(state->locator, row->path, row->path_start, row->path_end);
    msgpack_pack_array(&packer, FIELDS + state->locating);
    msgpack_pack_uint64(&packer, row->query_start);
    msgpack_pack_uint64(&packer, row->query_end);
    pdx_pack_span(&packer, row->path);
    msgpack_pack_uint64(&packer, row->path_length);
    msgpack_pack_uint64(&packer, row->path_start);
    msgpack_pack_uint64(&packer, row->path_end);
    pdx_pack_span(&packer, row->cigar);
    msgpack_pack_uint64(&packer, row->quality);
    msgpack_pack_int64(&packer, row->score);
    msgpack_pack_uint64(&packer, row->matches);
    msgpack_pack_uint64(&packer, row->edits);
    pdx_pack_flag(&packer, row->is_primary);
}

static pdx_event next_row(align_state *state, pdx_buffer *out, pdx_mem_alignment *row,
                          pdx_error *error) {
    pdx_event event =
        state->locating ? pdx_pack_positions(state->locator, state->index, out, error) : PDX_FOUND;
    state->locating = event != PDX_FOUND;
    if (event == PDX_FOUND &&
        (event = pdx_mem_aligner_next(state->aligner, row, error)) == PDX_FOUND) {
        state->row = state->item == state->skipped + row->query ? state->row + 1 : 0;
        state->item = state->skipped + row->query;
    }
    return event;
}

static pdx_step align_step(void *context, pdx_sink *sink, pdx_error *error) {
    align_state *state = context;
    pdx_mem_alignment row;
    pdx_event event;
    while ((event = next_row(state, &sink->out, &row, error)) == PDX_FOUND) {
        if (row.query == 0 && state->row < state->first_row)
            continue;
        const pdx_verdict verdict = pdx_sink_offer(sink, state->item);
        if (verdict == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        if (verdict == PDX_ROW_WANTED)
            pack_row(state, &sink->out, &row);
    }
    return event == PDX_PAUSED ? PDX_STEP_MORE
           : event == PDX_DONE ? PDX_STEP_DONE
                               : PDX_STEP_FAILED;
}

static size_t align_bytes_held(const void *context) {
    const align_state *state = context;
    return state->count * sizeof(pdx_span) + pdx_mem_aligner_bytes(state->aligner) +
           (state->locator ? pdx_mem_locator_bytes(state->locator) : 0);
}

static bool align_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const align_state *state = context;
    return pdx_bookmark_row(bookmark, state->item, state->row, error);
}

static bool align_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    align_state *state = context;
    size_t item;
    uint64_t row;
    return pdx_read_bookmarked_row(bookmark, state->count, &item, &row, error) &&
           begin_at(state, item, row, error);
}

const pdx_query_handler pdx_mem_align_handler = {
    .open = align_open,
    .step = align_step,
    .bytes_held = align_bytes_held,
    .bookmark = align_bookmark,
    .resume = align_resume,
    .close = align_close,
    .has_long_steps = true,
};

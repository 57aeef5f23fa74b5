/* mem.sample, st.sample and lcp.sample. */
#include "server/methods/handlers.h"

typedef struct sample_state {
    const pdx_index *index;
    const msgpack_object *seeds;
    size_t count, length;
    pdx_buffer letters;
} sample_state;

static void *sample_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                         pdx_error *error) {
    enum { LONGEST = 100000 };
    if (call->options[PDX_LENGTH] > LONGEST) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "length must be at most %d", LONGEST);
        return NULL;
    }
    sample_state *state = pdx_allocate(1, sizeof *state, error);
    if (state)
        *state = (sample_state){index, call->items + first, count, call->options[PDX_LENGTH], {0}};
    return state;
}

/* Replies are UTF-8, and a piece of a text may start or end inside a character, or hold none. */
static pdx_span whole_characters(pdx_span text) {
    size_t size = 0;
    while (text.size > 0 && pdx_utf8_size(text) == 0)
        text = pdx_span_skip(text, 1);
    while (size < text.size && pdx_utf8_size(pdx_span_skip(text, size)) > 0)
        size += pdx_utf8_size(pdx_span_skip(text, size));
    return (pdx_span){text.data, size};
}

static pdx_step sample_step(void *context, pdx_sink *sink, pdx_error *error) {
    enum { STEP_LETTERS = 4096 };
    sample_state *state = context;
    for (size_t work = 0; sink->item < state->count && work < STEP_LETTERS;
         work += state->length + 16) {
        state->letters.size = 0;
        state->index->kind->sample(state->index->view, state->seeds[sink->item].via.u64,
                                   state->length, &state->letters);
        if (!pdx_buffer_ok(&state->letters, error))
            return PDX_STEP_FAILED;
        msgpack_packer packer = pdx_sink_answer(sink);
        pdx_pack_span(&packer, whole_characters(pdx_buffer_view(&state->letters)));
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static size_t sample_bytes_held(const void *context) {
    return ((const sample_state *)context)->letters.capacity;
}

static void sample_close(void *context) {
    pdx_buffer_free(&((sample_state *)context)->letters);
    pdx_free(context);
}

const pdx_query_handler pdx_sample_handler = {.open = sample_open,
                                              .step = sample_step,
                                              .bytes_held = sample_bytes_held,
                                              .close = sample_close,
                                              .has_long_steps = true};

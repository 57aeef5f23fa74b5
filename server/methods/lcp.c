/* lcp.array and lcp.order; lcp.between; lcp.matching_statistics. */
#include "index/lcp/lcp.h"

#include "server/methods/handlers.h"

/* A step ends after this much work, counted in numbers packed. */
enum { STEP_WORK = 1 << 13, PAIR_WORK = 32, NAME_WORK = 16 };

static const char *const sides[] = {"inf", "sup"};

typedef struct lcp_state {
    const pdx_lcp *index;
    const pdx_call *call;
    size_t first, count;
    size_t place; /* of the next row */
    pdx_buffer name;
    pdx_lcp_matcher *matcher;
    bool has_pattern;
} lcp_state;

static void *lcp_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                      pdx_error *error) {
    pdx_method_id method = pdx_id_of(call->method);
    lcp_state *state = pdx_allocate(1, sizeof *state, error);
    if (!state)
        return NULL;
    *state = (lcp_state){.index = index->view,
                         .call = call,
                         .first = first,
                         .count = count,
                         .place = method == PDX_METHOD_LCP_ARRAY};
    if (method != PDX_METHOD_LCP_MATCHING_STATISTICS ||
        (state->matcher = pdx_lcp_matcher_open(index->view, error)))
        return state;
    pdx_free(state);
    return NULL;
}

static size_t lcp_bytes_held(const void *context) {
    const lcp_state *state = context;
    return state->name.capacity + (state->matcher ? pdx_lcp_matcher_bytes(state->matcher) : 0);
}

static void lcp_close(void *context) {
    lcp_state *state = context;
    pdx_lcp_matcher_close(state->matcher);
    pdx_buffer_free(&state->name);
    pdx_free(state);
}

static void pack_length(msgpack_packer *packer, uint32_t length) {
    msgpack_pack_int64(packer, length == PDX_LCP_INFINITE ? -1 : (int64_t)length);
}

static void pack_string(lcp_state *state, msgpack_packer *packer) {
    uint32_t string = pdx_lcp_string_at(state->index, state->place);
    msgpack_pack_array(packer, 2);
    pdx_pack_span(packer, pdx_node_name(pdx_lcp_nodes(state->index), string / 2, &state->name));
    pdx_pack_text(packer, sides[string % 2]);
}

static size_t places_of(const lcp_state *state) {
    return 2 * pdx_lcp_nodes(state->index)->count;
}

static pdx_step rows_step(void *context, pdx_sink *sink, pdx_error *error) {
    lcp_state *state = context;
    bool is_array = pdx_id_of(state->call->method) == PDX_METHOD_LCP_ARRAY;
    bool reduced = state->call->options[PDX_REDUCED] != 0;
    if (sink->counting) {
        sink->rows = (reduced ? pdx_lcp_distinct(state->index) : places_of(state)) - is_array;
        return PDX_STEP_DONE;
    }
    msgpack_packer packer = pdx_packer(&sink->out);
    size_t rows = is_array ? STEP_WORK : STEP_WORK / NAME_WORK;
    size_t end = pdx_min(state->place + rows, places_of(state));
    for (; state->place < end; state->place++) {
        if (reduced && state->place > 0 && pdx_lcp_repeats_at(state->index, state->place))
            continue;
        if (pdx_sink_offer(sink, 0) == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        if (is_array)
            pack_length(&packer, pdx_lcp_value_at(state->index, state->place));
        else
            pack_string(state, &packer);
        if (!pdx_buffer_ok(&state->name, error))
            return PDX_STEP_FAILED;
    }
    return end < places_of(state) ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static bool rows_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    return pdx_push(bookmark, ((const lcp_state *)context)->place, error);
}

static bool rows_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    lcp_state *state = context;
    if (bookmark->count != 1 || bookmark->items[0] < state->place ||
        bookmark->items[0] >= places_of(state))
        return pdx_fail_bookmark(error);
    state->place = bookmark->items[0];
    return true;
}

/* `given` is a node and its side. */
static bool take_string(const lcp_state *state, const msgpack_object *given, uint32_t *string,
                        pdx_error *error) {
    pdx_span name = pdx_text_of(&given[0]);
    pdx_span side = pdx_text_of(&given[1]);
    uint32_t node = pdx_node_named(pdx_lcp_nodes(state->index), name);
    if (node == PDX_NONE)
        return pdx_fail_argument(error, "there is no node '%s'; lcp.order lists the names",
                                 PDX_SHOW(name));
    *string = 2 * node + pdx_span_is(side, sides[1]);
    return pdx_span_is(side, sides[*string % 2]) ||
           pdx_fail_argument(error, "a side is inf or sup, not '%s'", PDX_SHOW(side));
}

static pdx_step between_step(void *context, pdx_sink *sink, pdx_error *error) {
    const lcp_state *state = context;
    for (size_t end = pdx_min(sink->item + STEP_WORK / PAIR_WORK, state->count);
         sink->item < end;) {
        const msgpack_object *parts = state->call->items[state->first + sink->item].via.array.ptr;
        uint32_t one;
        uint32_t other;
        if (!take_string(state, parts, &one, error) ||
            !take_string(state, parts + 2, &other, error))
            return pdx_fail_item(state->first + sink->item, error);
        msgpack_packer packer = pdx_sink_answer(sink);
        pack_length(&packer, pdx_lcp_between(state->index, one, other));
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static pdx_step matching_step(void *context, pdx_sink *sink, pdx_error *error) {
    lcp_state *state = context;
    msgpack_packer packer = pdx_packer(&sink->out);
    for (size_t work = 0; sink->item < state->count && work < STEP_WORK; work++) {
        if (!state->has_pattern)
            pdx_lcp_match(state->matcher,
                          pdx_text_of(&state->call->items[state->first + sink->item]));
        pdx_run lengths;
        pdx_event event = pdx_lcp_next_lengths(state->matcher, &lengths, error);
        state->has_pattern = event != PDX_DONE;
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event == PDX_PAUSED ? PDX_STEP_MORE : PDX_STEP_FAILED;
        if (event == PDX_DONE)
            pdx_sink_skip_to(sink, sink->item + 1);
        for (size_t i = 0; event == PDX_FOUND && i < lengths.count; i++) {
            pdx_sink_offer(sink, sink->item);
            msgpack_pack_uint32(&packer, lengths.items[i]);
        }
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

#define LCP_HANDLER .open = lcp_open, .bytes_held = lcp_bytes_held, .close = lcp_close

const pdx_query_handler pdx_lcp_between_handler = {LCP_HANDLER, .step = between_step};
const pdx_query_handler pdx_lcp_matching_handler = {LCP_HANDLER, .step = matching_step};
const pdx_query_handler pdx_lcp_rows_handler = {LCP_HANDLER, .step = rows_step,
                                                .bookmark = rows_bookmark, .resume = rows_resume};

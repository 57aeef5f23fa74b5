/* st.reach, st.locus, st.nodes, st.contains, st.subpatterns and st.records. */
#include "index/st/st.h"

#include <inttypes.h>

#include "protocol/items.h"
#include "server/methods/handlers.h"

/* A step answers this many items at most, and ends after patterns of this many letters. */
enum { STEP_ITEMS = 512, STEP_LETTERS = 1 << 15 };

typedef struct st_state {
    const pdx_st *index;
    const pdx_call *call;
    size_t first, count;
    size_t nodes;
    size_t work; /* in this step, in letters */
    pdx_u64s labels;
    /* st.subpatterns */
    size_t item;
    PDX_VECTOR(pdx_span) patterns;
    pdx_st_subpatterns *search;
    pdx_st_containment pair; /* the last one found, or where to start */
} st_state;

static void *st_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                     pdx_error *error) {
    st_state *state = pdx_allocate(1, sizeof *state, error);
    if (state)
        *state = (st_state){.index = index->view,
                            .call = call,
                            .first = first,
                            .count = count,
                            .nodes = pdx_st_nodes(index->view)};
    return state;
}

static size_t st_bytes_held(const void *context) {
    const st_state *state = context;
    return state->labels.capacity * sizeof(uint64_t) + state->patterns.capacity * sizeof(pdx_span) +
           (state->search ? pdx_st_subpatterns_bytes(state->search) : 0);
}

static void st_close(void *context) {
    st_state *state = context;
    pdx_st_subpatterns_close(state->search);
    pdx_free(state->patterns.items);
    pdx_free(state->labels.items);
    pdx_free(state);
}

static const msgpack_object *item_at(const st_state *state, size_t item) {
    return &state->call->items[state->first + item];
}

static pdx_span take_pattern(st_state *state, const msgpack_object *text) {
    enum { LOOKUP_LETTERS = 512 };
    state->work += LOOKUP_LETTERS + pdx_text_of(text).size;
    return pdx_text_of(text);
}

/* `id` is 0 for a pattern that is not in the text. */
static inline bool take_node(st_state *state, const msgpack_object *given, uint32_t *id,
                             pdx_error *error) {
    if (pdx_is_text(given)) {
        *id = pdx_st_locus(state->index, take_pattern(state, given));
        return true;
    }
    *id = (uint32_t)given->via.u64;
    return (given->via.u64 >= 1 && given->via.u64 <= state->nodes) ||
           pdx_fail(error, PDX_BAD_ARGUMENT, "there is no node %" PRIu64 "; ids are from 1 to %zu",
                    given->via.u64, state->nodes);
}

static pdx_step reach_step(void *context, pdx_sink *sink, pdx_error *error) {
    st_state *state = context;
    pdx_st_pair pairs[STEP_ITEMS];
    bool known[STEP_ITEMS];
    bool answers[STEP_ITEMS];
    size_t count = 0;
    state->work = 0;
    for (; count < pdx_min(STEP_ITEMS, state->count - sink->item) && state->work < STEP_LETTERS;
         count++) {
        const msgpack_object *nodes = item_at(state, sink->item + count)->via.array.ptr;
        pdx_st_pair pair;
        if (!take_node(state, &nodes[0], &pair.from, error) ||
            !take_node(state, &nodes[1], &pair.to, error))
            return pdx_fail_item(state->first + sink->item + count, error);
        known[count] = pair.from != 0 && pair.to != 0;
        pairs[count] = known[count] ? pair : (pdx_st_pair){1, 1};
    }
    if (count > 0)
        pdx_st_reach(state->index, pairs, count, answers);
    for (size_t i = 0; i < count; i++) {
        msgpack_packer packer = pdx_sink_answer(sink);
        if (known[i])
            pdx_pack_flag(&packer, answers[i]);
        else
            msgpack_pack_nil(&packer);
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

typedef bool (*answerer)(st_state *state, const msgpack_object *item, msgpack_packer *packer,
                         pdx_error *error);

static pdx_step answer_some(st_state *state, pdx_sink *sink, answerer answer, pdx_error *error) {
    for (state->work = 0; sink->item < state->count && state->work < STEP_LETTERS;) {
        size_t item = sink->item;
        msgpack_packer packer = pdx_sink_answer(sink);
        state->work += STEP_LETTERS / STEP_ITEMS;
        if (!answer(state, item_at(state, item), &packer, error))
            return pdx_fail_item(state->first + item, error);
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static void pack_id(msgpack_packer *packer, uint32_t id) {
    if (id != 0)
        msgpack_pack_uint32(packer, id);
    else
        msgpack_pack_nil(packer);
}

static bool answer_locus(st_state *state, const msgpack_object *item, msgpack_packer *packer,
                         pdx_error *error) {
    (void)error;
    pack_id(packer, pdx_st_locus(state->index, take_pattern(state, item)));
    return true;
}

static void pack_interval(msgpack_packer *packer, const pdx_st *index, uint32_t id) {
    msgpack_pack_array(packer, 2);
    msgpack_pack_uint32(packer, pdx_st_low(index, id));
    msgpack_pack_uint32(packer, id);
}

static bool answer_node(st_state *state, const msgpack_object *item, msgpack_packer *packer,
                        pdx_error *error) {
    enum { LABEL_LETTERS = 64 };
    uint32_t id;
    if (!take_node(state, item, &id, error) ||
        (id != 0 && !pdx_st_labels(state->index, id, &state->labels, error)))
        return false;
    if (id == 0) {
        msgpack_pack_nil(packer);
        return true;
    }
    pdx_st_node node = pdx_st_node_of(state->index, id);
    msgpack_pack_map(packer, 7);
    pdx_pack_number_entry(packer, "id", id);
    pdx_pack_number_entry(packer, "start", node.start);
    pdx_pack_number_entry(packer, "length", node.length);
    pdx_pack_text(packer, "parent");
    pack_id(packer, node.parent);
    pdx_pack_text(packer, "link");
    pack_id(packer, node.link);
    pdx_pack_text(packer, "interval");
    pack_interval(packer, state->index, id);
    pdx_pack_text(packer, "labels");
    msgpack_pack_array(packer, state->labels.count);
    for (size_t i = 0; i < state->labels.count; i++)
        pack_interval(packer, state->index, (uint32_t)state->labels.items[i]);
    /* Labels that are derived cost the node's whole subtree, which is the room that they took. */
    state->work += LABEL_LETTERS * pdx_max(state->labels.count, state->labels.capacity / 64);
    return true;
}

/* Takes a pattern or two positions. `occurs` is false for a pattern that is not in the text. */
static bool take_range(st_state *state, const msgpack_object **parts, pdx_st_range *range,
                       bool *occurs, pdx_error *error) {
    const msgpack_object *first = (*parts)++;
    *occurs = !pdx_is_text(first) || pdx_st_find(state->index, take_pattern(state, first), range);
    if (pdx_is_text(first))
        return true;
    *range = (pdx_st_range){first->via.u64, (*parts)++->via.u64};
    if (range->begin > range->end)
        return pdx_fail(error, PDX_BAD_ARGUMENT, "the range [%zu, %zu) ends before it begins",
                        range->begin, range->end);
    return range->end <= pdx_st_length(state->index) ||
           pdx_fail(error, PDX_BAD_ARGUMENT,
                    "the range [%zu, %zu) is out of bounds; the text ends at %zu", range->begin,
                    range->end, pdx_st_length(state->index));
}

static bool answer_contains(st_state *state, const msgpack_object *item, msgpack_packer *packer,
                            pdx_error *error) {
    const msgpack_object *parts = item->via.array.ptr;
    pdx_st_range outer;
    pdx_st_range inner;
    bool has_outer;
    bool has_inner;
    if (!take_range(state, &parts, &outer, &has_outer, error) ||
        !take_range(state, &parts, &inner, &has_inner, error))
        return false;
    if (has_outer)
        pdx_pack_flag(packer, has_inner && pdx_st_contains(state->index, outer, inner));
    else
        msgpack_pack_nil(packer);
    return true;
}

static bool answer_record(st_state *state, const msgpack_object *item, msgpack_packer *packer,
                          pdx_error *error) {
    const pdx_records *records = pdx_st_records(state->index);
    if (item->via.u64 >= records->names.count)
        return pdx_fail(error, PDX_BAD_ARGUMENT,
                        "there is no record %" PRIu64 "; they are from 0 to %zu", item->via.u64,
                        records->names.count - 1);
    pdx_pack_record(packer, records, item->via.u64);
    return true;
}

static pdx_step records_step(void *state, pdx_sink *sink, pdx_error *error) {
    return answer_some(state, sink, answer_record, error);
}

static pdx_step locus_step(void *state, pdx_sink *sink, pdx_error *error) {
    return answer_some(state, sink, answer_locus, error);
}

static pdx_step nodes_step(void *state, pdx_sink *sink, pdx_error *error) {
    return answer_some(state, sink, answer_node, error);
}

static pdx_step contains_step(void *state, pdx_sink *sink, pdx_error *error) {
    return answer_some(state, sink, answer_contains, error);
}

static bool open_search(st_state *state, pdx_error *error) {
    pdx_item_parts texts = pdx_parts_of(item_at(state, state->item));
    if (!pdx_reserve(&state->patterns, texts.count, error))
        return false;
    for (size_t i = 0; i < texts.count; i++)
        state->patterns.items[i] = pdx_text_of(&texts.first[i]);
    state->search = pdx_st_subpatterns_open(state->index, state->patterns.items, texts.count,
                                            state->pair, error);
    return state->search != NULL;
}

static pdx_step subpatterns_step(void *context, pdx_sink *sink, pdx_error *error) {
    st_state *state = context;
    if (state->item == state->count)
        return PDX_STEP_DONE;
    if (!state->search && !open_search(state, error))
        return PDX_STEP_FAILED;
    pdx_event event;
    while ((event = pdx_st_subpatterns_next(state->search, &state->pair, error)) == PDX_FOUND) {
        if (state->call->options[PDX_PROPER] && state->pair.outer == state->pair.inner)
            continue;
        pdx_verdict verdict = pdx_sink_offer(sink, state->item);
        if (verdict == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        if (verdict == PDX_ROW_WANTED) {
            msgpack_packer packer = pdx_packer(&sink->out);
            msgpack_pack_array(&packer, 2);
            msgpack_pack_uint64(&packer, state->pair.outer);
            msgpack_pack_uint64(&packer, state->pair.inner);
        }
    }
    if (event != PDX_DONE)
        return event == PDX_PAUSED ? PDX_STEP_MORE : PDX_STEP_FAILED;
    pdx_st_subpatterns_close(state->search);
    state->search = NULL;
    state->pair = (pdx_st_containment){0, 0};
    return ++state->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static bool subpatterns_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const st_state *state = context;
    return pdx_push(bookmark, state->item, error) && pdx_push(bookmark, state->pair.outer, error) &&
           pdx_push(bookmark, state->pair.inner, error);
}

static bool subpatterns_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    st_state *state = context;
    if (bookmark->count != 3 || bookmark->items[0] >= state->count)
        return pdx_fail_bookmark(error);
    state->item = bookmark->items[0];
    state->pair = (pdx_st_containment){bookmark->items[1], bookmark->items[2]};
    return true;
}

#define ST_HANDLER .open = st_open, .bytes_held = st_bytes_held, .close = st_close

const pdx_query_handler pdx_st_reach_handler = {ST_HANDLER, .step = reach_step};
const pdx_query_handler pdx_st_locus_handler = {ST_HANDLER, .step = locus_step};
const pdx_query_handler pdx_st_contains_handler = {ST_HANDLER, .step = contains_step};
const pdx_query_handler pdx_st_records_handler = {ST_HANDLER, .step = records_step};

/* A node near the root has labels in proportion to the text. */
const pdx_query_handler pdx_st_nodes_handler = {ST_HANDLER, .step = nodes_step,
                                                .has_long_steps = true};

const pdx_query_handler pdx_st_subpatterns_handler = {ST_HANDLER, .step = subpatterns_step,
                                                      .bookmark = subpatterns_bookmark,
                                                      .resume = subpatterns_resume};

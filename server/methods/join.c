/* join.reach; join.predecessors, join.successors and join.common; join.ids and join.names. */
#include "index/join/join.h"

#include <inttypes.h>

#include "protocol/items.h"
#include "server/methods/handlers.h"

/* A step ends after this much work, counted in ids packed. */
enum { STEP_WORK = 1 << 13, ITEM_WORK = 16, NAME_WORK = 4 };

typedef struct join_state {
    const pdx_join *index;
    const pdx_name_table *vertices;
    const pdx_call *call;
    size_t first, count;
    pdx_join_search *search;
    size_t work; /* in this step */
    /* The item that rows are found for. */
    size_t item;
    bool has_query;
    uint32_t targets[PDX_JOIN_MAX_GRAPHS];
    /* The next row is `passed` rows after the search's mark. */
    uint64_t bookmark, passed;
} join_state;

static void *join_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                       pdx_error *error) {
    uint64_t graphs =
        call->options[PDX_GRAPHS] ? call->options[PDX_GRAPHS] : pdx_join_all_graphs(index->view);
    join_state *state = pdx_allocate(1, sizeof *state, error);
    pdx_join_search *search = state ? pdx_join_search_open(index->view, graphs, error) : NULL;
    if (!search) {
        pdx_free(state);
        return NULL;
    }
    *state = (join_state){.index = index->view,
                          .vertices = pdx_join_vertices(index->view),
                          .call = call,
                          .first = first,
                          .count = count,
                          .search = search};
    return state;
}

static size_t join_bytes_held(const void *context) {
    return pdx_join_search_bytes(((const join_state *)context)->search);
}

static void join_close(void *context) {
    pdx_join_search_close(((join_state *)context)->search);
    pdx_free(context);
}

static inline bool take_vertex(const join_state *state, const msgpack_object *given,
                               uint32_t *vertex, pdx_error *error) {
    if (pdx_is_text(given))
        return (*vertex = pdx_name_table_find(state->vertices, pdx_text_of(given))) != PDX_NONE ||
               pdx_fail_argument(error, "there is no vertex '%s'", PDX_SHOW(pdx_text_of(given)));
    *vertex = (uint32_t)given->via.u64;
    return given->via.u64 < state->vertices->list.count ||
           pdx_fail_argument(error, "there is no vertex %" PRIu64 "; ids are from 0 to %zu",
                             given->via.u64, state->vertices->list.count - 1);
}

/* The ends of `count` pairs. PDX_NONE for what is no vertex. */
static void find_ends(const join_state *state, const msgpack_object *pairs, size_t count,
                      uint32_t *ends) {
    if (state->call->options[PDX_IDS]) {
        for (size_t i = 0; i < 2 * count; i++) {
            uint64_t id = pairs[i / 2].via.array.ptr[i % 2].via.u64;
            ends[i] = id < state->vertices->list.count ? (uint32_t)id : PDX_NONE;
        }
        return;
    }
    pdx_span names[PDX_NAME_GROUP];
    for (size_t i = 0; i < 2 * count; i++)
        names[i] = pdx_text_of(&pairs[i / 2].via.array.ptr[i % 2]);
    pdx_name_table_find_all(state->vertices, names, 2 * count, ends);
}

static pdx_step reach_group(join_state *state, size_t count, pdx_sink *sink, pdx_error *error) {
    const msgpack_object *pair = &state->call->items[state->first + sink->item];
    uint32_t ends[PDX_NAME_GROUP] = {0};
    find_ends(state, pair, count, ends);
    for (uint32_t *end = ends; end < ends + 2 * count; end += 2, pair++) {
        if ((end[0] == PDX_NONE && !take_vertex(state, &pair->via.array.ptr[0], &end[0], error)) ||
            (end[1] == PDX_NONE && !take_vertex(state, &pair->via.array.ptr[1], &end[1], error)))
            return pdx_fail_item(state->first + sink->item, error);
        pdx_event event = pdx_join_reach(state->search, end[0], end[1], error);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event == PDX_PAUSED ? PDX_STEP_MORE : PDX_STEP_FAILED;
        msgpack_packer packer = pdx_sink_answer(sink);
        pdx_pack_flag(&packer, event == PDX_FOUND);
    }
    return PDX_STEP_DONE;
}

static pdx_step reach_step(void *context, pdx_sink *sink, pdx_error *error) {
    join_state *state = context;
    for (size_t end = pdx_min(sink->item + STEP_WORK / ITEM_WORK, state->count);
         sink->item < end;) {
        pdx_step step =
            reach_group(state, pdx_min(end - sink->item, PDX_NAME_GROUP / 2), sink, error);
        if (step != PDX_STEP_DONE)
            return step;
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

/* One for each graph of the index, or else one for each of the option `graphs`, in its order. */
static bool take_targets(join_state *state, pdx_item_parts given, pdx_error *error) {
    size_t graphs = pdx_join_graphs(state->index);
    const msgpack_object *set = state->call->options[PDX_GRAPHS] ? state->call->set : NULL;
    bool follows_set =
        set && given.count == set->via.array.size &&
        given.count == (size_t)__builtin_popcountll(state->call->options[PDX_GRAPHS]);
    if (!follows_set && given.count != graphs)
        return pdx_fail_argument(error, "expected one vertex for each of the %zu graphs%s, not %zu",
                                 graphs, set ? ", or for each of the option 'graphs'" : "",
                                 given.count);
    for (size_t i = 0; i < given.count; i++)
        if (!take_vertex(state, &given.first[i],
                         &state->targets[follows_set ? set->via.array.ptr[i].via.u64 : i], error))
            return false;
    return true;
}

static bool begin_item(join_state *state, bool only_counts, pdx_error *error) {
    pdx_method_id method = pdx_id_of(state->call->method);
    const msgpack_object *item = &state->call->items[state->first + state->item];
    if (method == PDX_METHOD_JOIN_COMMON ? !take_targets(state, pdx_parts_of(item), error)
                                         : !take_vertex(state, item, &state->targets[0], error))
        return false;
    for (size_t g = pdx_join_graphs(state->index); method != PDX_METHOD_JOIN_COMMON && g-- > 1;)
        state->targets[g] = state->targets[0];
    const pdx_join_query query = {method == PDX_METHOD_JOIN_SUCCESSORS ? PDX_JOIN_SUCCESSORS
                                                                       : PDX_JOIN_PREDECESSORS,
                                  state->targets, state->bookmark, only_counts};
    pdx_join_seek(state->search, &query);
    state->has_query = true;
    return true;
}

/* False if the page is full. The first rows of a page's first runs were on the page before. */
static bool send_rows(join_state *state, pdx_run run, pdx_sink *sink) {
    msgpack_packer packer = pdx_packer(&sink->out);
    bool as_ids = state->call->options[PDX_IDS] != 0;
    size_t first = pdx_min(state->passed, run.count);
    state->passed -= first;
    if (sink->counting) {
        pdx_sink_skip_to(sink, state->item);
        sink->rows += run.count;
        return true;
    }
    for (size_t i = first; i < run.count; i++) {
        if (pdx_sink_offer(sink, state->item) == PDX_ROW_REFUSED) {
            state->bookmark = pdx_join_bookmark(state->search);
            state->passed = i;
            return false;
        }
        if (as_ids)
            msgpack_pack_uint32(&packer, run.items[i]);
        else
            pdx_pack_span(&packer, pdx_name_at(&state->vertices->list, run.items[i]));
    }
    state->work += run.count * (as_ids ? 1 : NAME_WORK);
    return true;
}

static pdx_step rows_step(void *context, pdx_sink *sink, pdx_error *error) {
    join_state *state = context;
    for (state->work = 0; state->item < state->count && state->work < STEP_WORK;
         state->work += ITEM_WORK) {
        if (!state->has_query && !begin_item(state, sink->counting, error))
            return pdx_fail_item(state->first + state->item, error);
        pdx_run run;
        pdx_event event = pdx_join_next(state->search, &run, error);
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event == PDX_PAUSED ? PDX_STEP_MORE : PDX_STEP_FAILED;
        if (event == PDX_FOUND && !send_rows(state, run, sink))
            return PDX_STEP_PAGE_FULL;
        if (event == PDX_DONE) {
            state->item++;
            state->has_query = false;
            state->bookmark = state->passed = 0;
        }
    }
    return state->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static bool rows_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const join_state *state = context;
    return pdx_push(bookmark, state->item, error) && pdx_push(bookmark, state->bookmark, error) &&
           pdx_push(bookmark, state->passed, error);
}

static bool rows_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    join_state *state = context;
    if (bookmark->count != 3 || bookmark->items[0] >= state->count)
        return pdx_fail_bookmark(error);
    state->item = bookmark->items[0];
    state->bookmark = bookmark->items[1];
    state->passed = bookmark->items[2];
    return true;
}

static pdx_step lookup_step(void *context, pdx_sink *sink, pdx_error *error) {
    const join_state *state = context;
    for (size_t end = pdx_min(sink->item + STEP_WORK / ITEM_WORK, state->count);
         sink->item < end;) {
        const msgpack_object *item = &state->call->items[state->first + sink->item];
        uint32_t vertex;
        if (pdx_is_text(item))
            vertex = pdx_name_table_find(state->vertices, pdx_text_of(item));
        else if (!take_vertex(state, item, &vertex, error))
            return pdx_fail_item(state->first + sink->item, error);
        msgpack_packer packer = pdx_sink_answer(sink);
        if (vertex == PDX_NONE)
            msgpack_pack_nil(&packer);
        else if (pdx_is_text(item))
            msgpack_pack_uint32(&packer, vertex);
        else
            pdx_pack_span(&packer, pdx_name_at(&state->vertices->list, vertex));
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

#define JOIN_HANDLER .open = join_open, .bytes_held = join_bytes_held, .close = join_close

const pdx_query_handler pdx_join_reach_handler = {JOIN_HANDLER, .step = reach_step};
const pdx_query_handler pdx_join_lookup_handler = {JOIN_HANDLER, .step = lookup_step};
const pdx_query_handler pdx_join_rows_handler = {JOIN_HANDLER, .step = rows_step,
                                                 .bookmark = rows_bookmark, .resume = rows_resume};

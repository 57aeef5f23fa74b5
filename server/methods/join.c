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

static bool fail_ambiguous(const join_state *state, pdx_span name, pdx_run meant,
                           pdx_error *error) {
    enum { SHOWN = 20 };
    pdx_error_set(error, PDX_BAD_ARGUMENT,
                  "'%s' is ambiguous; give one of its %zu ids:", PDX_SHOW(name), meant.count);
    for (size_t i = 0; i < pdx_min(meant.count, SHOWN); i++)
        pdx_error_set(error, PDX_BAD_ARGUMENT, "%s%s %s%s", error->message, i > 0 ? "," : "",
                      PDX_SHOW(pdx_name_at(&state->vertices->list, meant.items[i])),
                      i + 1 == SHOWN && meant.count > SHOWN ? " and more" : "");
    return false;
}

/* With the option skip_unknown, a name that is not one vertex's gives PDX_NONE. */
static bool take_name(const join_state *state, pdx_span name, uint32_t *vertex, pdx_error *error) {
    const pdx_run meant = pdx_join_vertices_called(state->index, name, vertex);
    *vertex = meant.count == 1 ? meant.items[0] : PDX_NONE;
    if (meant.count == 1 || state->call->options[PDX_SKIP_UNKNOWN])
        return true;
    return meant.count > 1 ? fail_ambiguous(state, name, meant, error)
                           : pdx_fail_argument(error, "there is no vertex '%s'", PDX_SHOW(name));
}

static inline bool take_vertex(const join_state *state, const msgpack_object *given,
                               uint32_t *vertex, pdx_error *error) {
    if (pdx_is_text(given))
        return take_name(state, pdx_text_of(given), vertex, error);
    *vertex = given->via.u64 < state->vertices->list.count ? (uint32_t)given->via.u64 : PDX_NONE;
    return *vertex != PDX_NONE || state->call->options[PDX_SKIP_UNKNOWN] ||
           pdx_fail_argument(error, "there is no vertex %" PRIu64 "; ids are from 0 to %zu",
                             given->via.u64, state->vertices->list.count - 1);
}

static void answer_nil(pdx_sink *sink) {
    msgpack_packer packer = pdx_sink_answer(sink);
    msgpack_pack_nil(&packer);
}

static inline pdx_span name_of(const join_state *state, uint32_t vertex) {
    return state->call->options[PDX_LABELS] ? pdx_join_label(state->index, vertex)
                                            : pdx_name_at(&state->vertices->list, vertex);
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
        if (end[0] == PDX_NONE || end[1] == PDX_NONE) {
            answer_nil(sink);
            continue;
        }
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

static bool has_unknown_target(const join_state *state) {
    for (size_t g = 0; g < pdx_join_graphs(state->index); g++)
        if (state->targets[g] == PDX_NONE)
            return true;
    return false;
}

/* An item that is skipped gets no query. */
static bool begin_item(join_state *state, bool only_counts, pdx_error *error) {
    pdx_method_id method = pdx_id_of(state->call->method);
    const msgpack_object *item = &state->call->items[state->first + state->item];
    if (method == PDX_METHOD_JOIN_COMMON ? !take_targets(state, pdx_parts_of(item), error)
                                         : !take_vertex(state, item, &state->targets[0], error))
        return false;
    for (size_t g = pdx_join_graphs(state->index); method != PDX_METHOD_JOIN_COMMON && g-- > 1;)
        state->targets[g] = state->targets[0];
    if (has_unknown_target(state))
        return true;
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
            pdx_pack_span(&packer, name_of(state, run.items[i]));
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
        if (!state->has_query) {
            pdx_sink_skip_to(sink, state->item++);
            answer_nil(sink);
            state->bookmark = state->passed = 0;
            continue;
        }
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

static void pack_ids(msgpack_packer *packer, const char *key, pdx_span ids) {
    size_t count = 0;
    for (pdx_span rest = ids; rest.size > 0; count++)
        pdx_span_cut(&rest, '\n');
    pdx_pack_text(packer, key);
    msgpack_pack_array(packer, count);
    while (ids.size > 0)
        pdx_pack_span(packer, pdx_span_cut(&ids, '\n'));
}

static void pack_term(const join_state *state, uint32_t vertex, msgpack_packer *packer) {
    const pdx_join_standing standing = pdx_join_standing_of(state->index, vertex);
    msgpack_pack_map(packer, 6);
    pdx_pack_number_entry(packer, "id", vertex);
    pdx_pack_text(packer, "name");
    pdx_pack_span(packer, pdx_name_at(&state->vertices->list, vertex));
    pdx_pack_text(packer, "label");
    pdx_pack_span(packer, pdx_join_label(state->index, vertex));
    pdx_pack_text(packer, "obsolete");
    pdx_pack_flag(packer, standing.is_obsolete);
    pack_ids(packer, "replaced_by", standing.replaced_by);
    pack_ids(packer, "consider", standing.consider);
}

static bool look_up_name(join_state *state, pdx_span name, pdx_sink *sink, pdx_error *error) {
    uint32_t room;
    const pdx_run meant = pdx_join_vertices_called(state->index, name, &room);
    const bool lists = state->call->options[PDX_TERMS];
    if (meant.count > 1 && !lists && !state->call->options[PDX_SKIP_UNKNOWN])
        return fail_ambiguous(state, name, meant, error);
    msgpack_packer packer = pdx_sink_answer(sink);
    if (lists)
        msgpack_pack_array(&packer, meant.count);
    else if (meant.count == 1)
        msgpack_pack_uint32(&packer, meant.items[0]);
    else
        msgpack_pack_nil(&packer);
    for (size_t i = 0; lists && i < meant.count; i++, state->work += ITEM_WORK)
        pack_term(state, meant.items[i], &packer);
    return true;
}

static bool look_up_id(const join_state *state, const msgpack_object *id, pdx_sink *sink,
                       pdx_error *error) {
    uint32_t vertex;
    if (!take_vertex(state, id, &vertex, error))
        return false;
    msgpack_packer packer = pdx_sink_answer(sink);
    pdx_pack_span(&packer, name_of(state, vertex));
    return true;
}

static pdx_step lookup_step(void *context, pdx_sink *sink, pdx_error *error) {
    join_state *state = context;
    for (state->work = 0; sink->item < state->count && state->work < STEP_WORK;
         state->work += ITEM_WORK) {
        const msgpack_object *item = &state->call->items[state->first + sink->item];
        if (pdx_is_text(item) ? !look_up_name(state, pdx_text_of(item), sink, error)
                              : !look_up_id(state, item, sink, error))
            return pdx_fail_item(state->first + sink->item, error);
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

#define JOIN_HANDLER .open = join_open, .bytes_held = join_bytes_held, .close = join_close

const pdx_query_handler pdx_join_reach_handler = {JOIN_HANDLER, .step = reach_step};
const pdx_query_handler pdx_join_lookup_handler = {JOIN_HANDLER, .step = lookup_step};
const pdx_query_handler pdx_join_rows_handler = {JOIN_HANDLER, .step = rows_step,
                                                 .bookmark = rows_bookmark, .resume = rows_resume};

/* paths.find, paths.trees and paths.nodes. */
#include "server/methods/paths.h"

#include <inttypes.h>

#include "protocol/items.h"
#include "server/methods/handlers.h"

/* A step ends after this much work, counted in ids packed. */
enum { STEP_WORK = 1 << 13, LIST_WORK = 16, NAME_WORK = 16 };

typedef struct paths_state {
    const pdx_paths *index;
    const pdx_call *call;
    size_t first, count;
    pdx_paths_search *search;
    PDX_VECTOR(pdx_paths_step) steps;
    size_t work; /* in this step */
    /* The sink's item, whose answer is one list for each leaf, or one of trees. */
    bool has_query, has_list;
    size_t lists, list;
    pdx_run unsent;
    /* The page's first row. Once the page is full, that of the next. */
    size_t bookmark_item, bookmark_list;
    uint64_t bookmark_row;
    bool is_full;
} paths_state;

static void *paths_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                        pdx_error *error) {
    paths_state *state = pdx_allocate(1, sizeof *state, error);
    pdx_paths_search *search = state ? pdx_paths_search_open(index->view, error) : NULL;
    if (!search) {
        pdx_free(state);
        return NULL;
    }
    *state = (paths_state){
        .index = index->view, .call = call, .first = first, .count = count, .search = search};
    return state;
}

static size_t paths_bytes_held(const void *context) {
    const paths_state *state = context;
    return state->steps.capacity * sizeof(pdx_paths_step) + pdx_paths_search_bytes(state->search);
}

static void paths_close(void *context) {
    paths_state *state = context;
    pdx_paths_search_close(state->search);
    pdx_free(state->steps.items);
    pdx_free(state);
}

static bool finds_trees(const paths_state *state) {
    return pdx_id_of(state->call->method) == PDX_METHOD_PATHS_TREES;
}

static bool begin_item(paths_state *state, pdx_sink *sink, pdx_error *error) {
    const msgpack_object *lists = state->call->items[state->first + sink->item].via.array.ptr;
    pdx_item_parts labels = pdx_parts_of(&lists[0]);
    pdx_item_parts parents = pdx_parts_of(&lists[1]);
    if (!pdx_reserve(&state->steps, labels.count, error))
        return false;
    for (size_t i = 0; i < labels.count; i++)
        state->steps.items[i] = (pdx_paths_step){
            pdx_text_of(&labels.first[i]),
            pdx_is_number(&parents.first[i]) ? (uint32_t)parents.first[i].via.u64 : PDX_NONE};
    if (!pdx_paths_set_query(state->search, state->steps.items, labels.count, &state->lists, error))
        return false;
    msgpack_packer packer = pdx_packer(&sink->out);
    if (finds_trees(state))
        state->lists = 1;
    else
        msgpack_pack_array(&packer, state->lists);
    state->work += LIST_WORK + labels.count;
    state->has_query = true;
    state->list = 0;
    return true;
}

static void end_list(paths_state *state, pdx_sink *sink) {
    pdx_sink_end_list(sink);
    state->work += LIST_WORK;
    state->has_list = false;
    state->list++;
}

/* Lists outside the page are empty. */
static void begin_list(paths_state *state, pdx_sink *sink) {
    int side = sink->item != state->bookmark_item ? pdx_order(sink->item, state->bookmark_item)
                                                  : pdx_order(state->list, state->bookmark_list);
    state->has_list = true;
    if (state->is_full || side < 0)
        end_list(state, sink);
    else if (finds_trees(state))
        pdx_paths_seek_trees(state->search, side == 0 ? state->bookmark_row : 0);
    else
        pdx_paths_seek_starts(state->search, state->list, side == 0 ? state->bookmark_row : 0);
}

static void pack_name(msgpack_packer *packer, pdx_span name) {
    if (name.size > 0)
        pdx_pack_span(packer, name);
    else
        msgpack_pack_nil(packer);
}

void pdx_pack_named_node(msgpack_packer *packer, const pdx_paths *index, uint32_t id) {
    pdx_paths_node node = pdx_paths_node_of(index, id);
    msgpack_pack_array(packer, 3);
    msgpack_pack_uint32(packer, id);
    pdx_pack_span(packer, node.tree);
    pack_name(packer, node.name);
}

static void pack_row(paths_state *state, pdx_buffer *out, uint32_t row) {
    msgpack_packer packer = pdx_packer(out);
    size_t before = out->size;
    if (finds_trees(state)) {
        pdx_pack_span(&packer, pdx_paths_tree_name(state->index, row));
    } else if (state->call->options[PDX_NAMES]) {
        pdx_pack_named_node(&packer, state->index, row);
    } else {
        msgpack_pack_uint32(&packer, row);
    }
    state->work += 1 + (out->size - before) / sizeof(uint64_t) * NAME_WORK;
}

static void send_rows(paths_state *state, pdx_sink *sink) {
    pdx_run *unsent = &state->unsent;
    if (sink->counting) {
        sink->rows += unsent->count;
        unsent->count = 0;
    }
    for (; unsent->count > 0 && state->work < STEP_WORK; unsent->items++, unsent->count--) {
        if (pdx_sink_offer(sink, sink->item) == PDX_ROW_REFUSED) {
            state->is_full = true;
            state->bookmark_item = sink->item;
            state->bookmark_list = state->list;
            state->bookmark_row = unsent->items[0];
            unsent->count = 0;
            end_list(state, sink);
            return;
        }
        pack_row(state, &sink->out, unsent->items[0]);
    }
}

/* False if the step is over, with `step`. */
static bool go_on(paths_state *state, pdx_sink *sink, pdx_step *step, pdx_error *error) {
    *step = PDX_STEP_FAILED;
    if (!state->has_query)
        return begin_item(state, sink, error);
    if (state->list == state->lists) {
        state->has_query = false;
        sink->item++;
    } else if (!state->has_list) {
        begin_list(state, sink);
    } else if (state->unsent.count > 0) {
        send_rows(state, sink);
    } else {
        pdx_event event = (finds_trees(state) ? pdx_paths_next_trees : pdx_paths_next_starts)(
            state->search, &state->unsent, error);
        state->work++;
        if (event == PDX_DONE)
            end_list(state, sink);
        *step = event == PDX_PAUSED ? PDX_STEP_MORE : PDX_STEP_FAILED;
        return event == PDX_DONE || event == PDX_FOUND;
    }
    return true;
}

static pdx_step rows_step(void *context, pdx_sink *sink, pdx_error *error) {
    paths_state *state = context;
    pdx_step step;
    for (state->work = 0; sink->item < state->count;) {
        if (state->work >= STEP_WORK)
            return PDX_STEP_MORE;
        if (!go_on(state, sink, &step, error))
            return step;
    }
    return state->is_full ? PDX_STEP_PAGE_FULL : PDX_STEP_DONE;
}

static bool rows_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const paths_state *state = context;
    return pdx_push(bookmark, state->bookmark_item, error) &&
           pdx_push(bookmark, state->bookmark_list, error) &&
           pdx_push(bookmark, state->bookmark_row, error);
}

static bool rows_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    paths_state *state = context;
    if (bookmark->count != 3 || bookmark->items[0] >= state->count)
        return pdx_fail_bookmark(error);
    state->bookmark_item = bookmark->items[0];
    state->bookmark_list = bookmark->items[1];
    state->bookmark_row = bookmark->items[2];
    return true;
}

static void pack_node(msgpack_packer *packer, pdx_paths_node node) {
    msgpack_pack_map(packer, 4);
    pdx_pack_text(packer, "label");
    pdx_pack_span(packer, node.label);
    pdx_pack_text(packer, "name");
    pack_name(packer, node.name);
    pdx_pack_text(packer, "tree");
    pdx_pack_span(packer, node.tree);
    pdx_pack_text(packer, "parent");
    if (node.parent != PDX_NONE)
        msgpack_pack_uint32(packer, node.parent);
    else
        msgpack_pack_nil(packer);
}

static pdx_step nodes_step(void *context, pdx_sink *sink, pdx_error *error) {
    enum { STEP_BYTES = 1 << 14 };
    const paths_state *state = context;
    size_t nodes = pdx_paths_nodes(state->index);
    for (size_t until = sink->out.size + STEP_BYTES;
         sink->item < state->count && sink->out.size < until;) {
        uint64_t id = state->call->items[state->first + sink->item].via.u64;
        if (id >= nodes) {
            pdx_error_set(error, PDX_BAD_ARGUMENT,
                          "there is no node %" PRIu64 "; ids are from 0 to %zu", id, nodes - 1);
            return pdx_fail_item(state->first + sink->item, error);
        }
        msgpack_packer packer = pdx_sink_answer(sink);
        pack_node(&packer, pdx_paths_node_of(state->index, (uint32_t)id));
    }
    return sink->item < state->count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

#define PATHS_HANDLER .open = paths_open, .bytes_held = paths_bytes_held, .close = paths_close

const pdx_query_handler pdx_paths_rows_handler = {PATHS_HANDLER, .step = rows_step,
                                                  .bookmark = rows_bookmark, .resume = rows_resume};
const pdx_query_handler pdx_paths_nodes_handler = {PATHS_HANDLER, .step = nodes_step};

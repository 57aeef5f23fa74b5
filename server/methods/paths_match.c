/* paths.match. */
#include "protocol/items.h"
#include "server/methods/handlers.h"
#include "server/methods/paths.h"

typedef struct match_state {
    const pdx_paths *index;
    const pdx_call *call;
    size_t first, count;
    pdx_motif_search *search;
    pdx_motif_nodes nodes;
    size_t item;
    bool has_motif;
    uint64_t from; /* the item's first id that is wanted; once a page is full, the next page's */
    /* With `by_tree`: the hits so far in one tree, and the first of them. */
    size_t hits;
    uint32_t first_hit;
} match_state;

static void *match_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                        pdx_error *error) {
    const uint64_t *options = call->options;
    if (options[PDX_NAMES] + options[PDX_TREES] + options[PDX_BY_TREE] > 1) {
        pdx_error_set(error, PDX_BAD_ARGUMENT,
                      "give only one of the options names, trees and by_tree");
        return NULL;
    }
    pdx_motif_search *search =
        pdx_motif_search_open(index->view, options[PDX_POSSIBLE] != 0, error);
    match_state *state = search ? pdx_allocate(1, sizeof *state, error) : NULL;
    if (state)
        *state = (match_state){index->view, call, first, count, .search = search};
    else
        pdx_motif_search_close(search);
    return state;
}

/* Empty for nil, and where the list is nil or absent. */
static pdx_span word_of(pdx_item_parts lists, size_t list, size_t node) {
    const bool has_list = list < lists.count && lists.first[list].type == MSGPACK_OBJECT_ARRAY;
    const msgpack_object *word = has_list ? &lists.first[list].via.array.ptr[node] : NULL;
    return word && pdx_is_text(word) ? pdx_text_of(word) : pdx_span_of("");
}

static bool begin_motif(match_state *state, pdx_error *error) {
    enum { LABELS, PARENTS, LINKAGES, PLACES };
    const pdx_item_parts lists = pdx_parts_of(&state->call->items[state->first + state->item]);
    const pdx_item_parts parents = pdx_parts_of(&lists.first[PARENTS]);
    if (!pdx_reserve(&state->nodes, parents.count, error))
        return false;
    for (size_t i = 0; i < parents.count; i++) {
        const pdx_span place = word_of(lists, PLACES, i);
        state->nodes.items[i] = (pdx_motif_node){
            word_of(lists, LABELS, i), word_of(lists, LINKAGES, i),
            pdx_is_number(&parents.first[i]) ? (uint32_t)parents.first[i].via.u64 : PDX_NONE,
            pdx_span_is_any(place, "terminal")   ? PDX_TERMINAL
            : pdx_span_is_any(place, "internal") ? PDX_INTERNAL_NODE
                                                 : PDX_ANYWHERE};
    }
    state->has_motif =
        pdx_motif_search_begin(state->search, state->nodes.items, parents.count, error);
    pdx_motif_search_skip_to(state->search, state->from);
    return state->has_motif;
}

/* False if the page is full. */
static bool send_row(match_state *state, pdx_sink *sink, uint32_t id) {
    const uint64_t *options = state->call->options;
    const pdx_verdict verdict = pdx_sink_offer(sink, state->item);
    const size_t tree =
        options[PDX_TREES] || options[PDX_BY_TREE] ? pdx_paths_tree_of(state->index, id) : 0;
    msgpack_packer packer = pdx_packer(&sink->out);
    state->from = id;
    if (options[PDX_TREES])
        pdx_motif_search_skip_to_tree(state->search, tree + 1);
    if (verdict != PDX_ROW_WANTED)
        return verdict != PDX_ROW_REFUSED;
    if (options[PDX_BY_TREE]) {
        msgpack_pack_array(&packer, 3);
        msgpack_pack_uint64(&packer, tree);
        pdx_pack_span(&packer, pdx_paths_tree_name(state->index, tree));
        msgpack_pack_uint64(&packer, state->hits);
    } else if (options[PDX_TREES]) {
        pdx_pack_span(&packer, pdx_paths_tree_name(state->index, tree));
    } else if (options[PDX_NAMES]) {
        pdx_pack_named_node(&packer, state->index, id);
    } else {
        msgpack_pack_uint32(&packer, id);
    }
    return true;
}

/* A tree's row is sent once a hit lies beyond it. PDX_NONE stands for the end of the hits. */
static bool take_hit(match_state *state, pdx_sink *sink, uint32_t id) {
    if (!state->call->options[PDX_BY_TREE])
        return id == PDX_NONE || send_row(state, sink, id);
    if (state->hits > 0 &&
        (id == PDX_NONE || pdx_paths_tree_of(state->index, id) !=
                               pdx_paths_tree_of(state->index, state->first_hit))) {
        if (!send_row(state, sink, state->first_hit))
            return false;
        state->hits = 0;
    }
    state->first_hit = state->hits == 0 ? id : state->first_hit;
    state->hits += id != PDX_NONE;
    return true;
}

static pdx_step match_step(void *context, pdx_sink *sink, pdx_error *error) {
    enum { STEP_WORK = 1024, MOTIF_WORK = 32, STEP_BYTES = 1 << 15 };
    match_state *state = context;
    const size_t until = sink->out.size + STEP_BYTES;
    for (size_t work = 0; state->item < state->count; work += state->has_motif ? 1 : MOTIF_WORK) {
        if (work >= STEP_WORK || sink->out.size >= until)
            return PDX_STEP_MORE;
        uint32_t id;
        const pdx_event event = state->has_motif || begin_motif(state, error)
                                    ? pdx_motif_search_next(state->search, &id, error)
                                    : PDX_FAILED;
        if (event == PDX_PAUSED || event == PDX_FAILED)
            return event == PDX_PAUSED ? PDX_STEP_MORE
                                       : pdx_fail_item(state->first + state->item, error);
        if (!take_hit(state, sink, event == PDX_FOUND ? id : PDX_NONE))
            return PDX_STEP_PAGE_FULL;
        if (event == PDX_DONE) {
            state->item++;
            state->from = 0;
            state->has_motif = false;
        }
    }
    return PDX_STEP_DONE;
}

static size_t match_bytes_held(const void *context) {
    const match_state *state = context;
    return pdx_vector_bytes(&state->nodes) + pdx_motif_search_bytes(state->search);
}

static bool match_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const match_state *state = context;
    return pdx_bookmark_row(bookmark, state->item, state->from, error);
}

static bool match_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    match_state *state = context;
    return pdx_read_bookmarked_row(bookmark, state->count, &state->item, &state->from, error);
}

static void match_close(void *context) {
    match_state *state = context;
    pdx_motif_search_close(state->search);
    pdx_free(state->nodes.items);
    pdx_free(state);
}

const pdx_query_handler pdx_paths_match_handler = {
    .open = match_open,
    .step = match_step,
    .bytes_held = match_bytes_held,
    .bookmark = match_bookmark,
    .resume = match_resume,
    .close = match_close,
};

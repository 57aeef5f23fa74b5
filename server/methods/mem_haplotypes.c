/* mem.haplotypes. */
#include "index/base/sort.h"
#include "index/mem/mem.h"
#include "server/methods/handlers.h"

typedef struct names_state {
    const pdx_mem *index;
    pdx_mem_haplotype_search *haplotype_search;
    const msgpack_object *items;
    size_t first, count;
    size_t item;
    enum { UNASKED, SEARCHING, LISTING } stage;
    pdx_run ids;
    uint64_t from; /* the haplotypes before it are listed */
} names_state;

static void *names_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                        pdx_error *error) {
    names_state *state = pdx_allocate(1, sizeof *state, error);
    if (!state)
        return NULL;
    *state = (names_state){.index = index->view,
                           .haplotype_search = pdx_mem_haplotype_search_open(index->view, error),
                           .items = call->items + first,
                           .first = first,
                           .count = count};
    if (state->haplotype_search)
        return state;
    pdx_free(state);
    return NULL;
}

static pdx_step list_names(names_state *state, pdx_sink *sink) {
    enum { STEP_ROWS = 2048 };
    size_t at = pdx_lower_bound(state->ids.items, 0, state->ids.count, state->from);
    for (size_t end = pdx_min(at + STEP_ROWS, state->ids.count); at < end; at++) {
        state->from = state->ids.items[at];
        pdx_verdict verdict = pdx_sink_offer(sink, state->item);
        if (verdict == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        msgpack_packer packer = pdx_packer(&sink->out);
        if (verdict == PDX_ROW_WANTED)
            pdx_pack_span(&packer, pdx_mem_haplotype_name(state->index, state->from));
        state->from++;
    }
    return at < state->ids.count ? PDX_STEP_MORE : PDX_STEP_DONE;
}

static pdx_step names_step(void *context, pdx_sink *sink, pdx_error *error) {
    names_state *state = context;
    for (; state->item < state->count; state->item++, state->stage = UNASKED, state->from = 0) {
        if (state->stage == UNASKED) {
            pdx_mem_haplotype_search_seek(state->haplotype_search,
                                          pdx_text_of(&state->items[state->item]));
            state->stage = SEARCHING;
        }
        if (state->stage == SEARCHING) {
            pdx_event event =
                pdx_mem_haplotype_search_find(state->haplotype_search, &state->ids, error);
            if (event != PDX_FOUND)
                return event == PDX_PAUSED ? PDX_STEP_MORE
                                           : pdx_fail_item(state->first + state->item, error);
            state->stage = LISTING;
        }
        pdx_step step = list_names(state, sink);
        if (step != PDX_STEP_DONE)
            return step;
    }
    return PDX_STEP_DONE;
}

static size_t names_bytes_held(const void *context) {
    return pdx_mem_haplotype_search_bytes(((const names_state *)context)->haplotype_search);
}

static bool names_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    const names_state *state = context;
    return pdx_bookmark_row(bookmark, state->item, state->from, error);
}

static bool names_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    names_state *state = context;
    return pdx_read_bookmarked_row(bookmark, state->count, &state->item, &state->from, error) &&
           (state->from <= UINT32_MAX || pdx_fail_bookmark(error));
}

static void names_close(void *context) {
    pdx_mem_haplotype_search_close(((names_state *)context)->haplotype_search);
    pdx_free(context);
}

const pdx_query_handler pdx_mem_haplotypes_handler = {
    .open = names_open,
    .step = names_step,
    .bytes_held = names_bytes_held,
    .bookmark = names_bookmark,
    .resume = names_resume,
    .close = names_close,
};

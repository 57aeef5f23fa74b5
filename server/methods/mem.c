/* mem.find. */
#include "index/mem/mem.h"

#include "server/methods/handlers.h"
#include "server/methods/mem_locate.h"

typedef struct find_state {
    const pdx_mem *index;
    pdx_mem_search *search;
    pdx_mem_haplotype_search *haplotype_search; /* with the option `names` */
    pdx_mem_locator *locator;                   /* with the option `positions` */
    bool naming, locating;                      /* the last row still lacks those */
    size_t first, count;
    pdx_span queries[];
} find_state;

static void find_close(void *context) {
    find_state *state = context;
    pdx_mem_search_close(state->search);
    pdx_mem_haplotype_search_close(state->haplotype_search);
    pdx_mem_locator_close(state->locator);
    pdx_free(state);
}

static void *find_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                       pdx_error *error) {
    static const pdx_mem_mode modes[] = {PDX_MEM_ALL, PDX_MEM_MAXIMAL, PDX_MEM_SMEM};
    const pdx_mem_options options = {
        .min_length = call->options[PDX_MIN_LENGTH],
        .mode = modes[call->options[PDX_MODE]],
        .forward_only = call->options[PDX_STRAND] != 0,
        .nodes = call->options[PDX_NODES],
        .haplotypes = call->options[PDX_HAPLOTYPES] != 0,
        .max_hits = call->options[PDX_MAX_HITS],
    };
    find_state *state = pdx_allocate(1, sizeof *state + count * sizeof(pdx_span), error);
    if (!state)
        return NULL;
    *state = (find_state){.index = index->view, .first = first, .count = count};
    for (size_t i = 0; i < count; i++)
        state->queries[i] = pdx_text_of(&call->items[first + i]);
    state->search = pdx_mem_search_open(index->view, &options, state->queries, count, error);
    if (state->search &&
        (!call->options[PDX_HAPLOTYPE_NAMES] ||
         (state->haplotype_search = pdx_mem_haplotype_search_open(index->view, error))) &&
        (!call->options[PDX_POSITIONS] ||
         (state->locator = pdx_mem_locator_open(index->view, error))))
        return state;
    find_close(state);
    return NULL;
}

static bool pack_row(find_state *state, pdx_buffer *out, const pdx_mem_row *row, pdx_error *error) {
    pdx_span path;
    if (!pdx_mem_search_path(state->search, &path, error))
        return false;
    state->naming = state->haplotype_search && row->path_length > 0;
    if (state->naming)
        pdx_mem_haplotype_search_seek(state->haplotype_search, path);
    state->locating = state->locator && row->path_length > 0;
    if (state->locating)
        pdx_mem_locator_seek(state->locator, path, row->path_start,
                             row->path_start + row->query_end - row->query_start);
    msgpack_packer packer = pdx_packer(out);
    msgpack_pack_array(&packer, state->locator ? 7 : state->haplotype_search ? 6 : 5);
    msgpack_pack_uint64(&packer, row->query_start);
    msgpack_pack_uint64(&packer, row->query_end);
    pdx_pack_span(&packer, path);
    msgpack_pack_uint64(&packer, row->path_length);
    msgpack_pack_uint64(&packer, row->path_start);
    if (state->haplotype_search && !state->naming)
        msgpack_pack_array(&packer, 0);
    if (state->locator && !state->haplotype_search)
        msgpack_pack_nil(&packer);
    if (state->locator && !state->locating)
        msgpack_pack_array(&packer, 0);
    return true;
}

static pdx_event pack_names(find_state *state, pdx_buffer *out, pdx_error *error) {
    pdx_run ids;
    pdx_event event = pdx_mem_haplotype_search_find(state->haplotype_search, &ids, error);
    if (event != PDX_FOUND)
        return event;
    msgpack_packer packer = pdx_packer(out);
    msgpack_pack_array(&packer, ids.count);
    for (size_t i = 0; i < ids.count; i++)
        pdx_pack_span(&packer, pdx_mem_haplotype_name(state->index, ids.items[i]));
    state->naming = false;
    return PDX_FOUND;
}

static pdx_step count_step(const find_state *state, pdx_sink *sink, pdx_error *error) {
    pdx_mem_tally tally;
    pdx_event event;
    while ((event = pdx_mem_search_count(state->search, &tally, error)) == PDX_FOUND)
        pdx_sink_count(sink, tally.query, tally.rows);
    if (event == PDX_FAILED)
        return error->status == PDX_TOO_LARGE ? pdx_fail_item(state->first + tally.query, error)
                                              : PDX_STEP_FAILED;
    return event == PDX_DONE ? PDX_STEP_DONE : PDX_STEP_MORE;
}

static pdx_step find_step(void *context, pdx_sink *sink, pdx_error *error) {
    enum { STEP_BYTES = 1 << 15 };
    find_state *state = context;
    if (sink->counting)
        return count_step(state, sink, error);
    for (size_t until = sink->out.size + STEP_BYTES; sink->out.size < until;) {
        pdx_event ended = state->naming ? pack_names(state, &sink->out, error) : PDX_FOUND;
        if (ended == PDX_FOUND && state->locating) {
            ended = pdx_pack_positions(state->locator, state->index, &sink->out, error);
            state->locating = ended != PDX_FOUND;
        }
        if (ended != PDX_FOUND)
            return ended == PDX_PAUSED ? PDX_STEP_MORE : PDX_STEP_FAILED;
        pdx_mem_row row;
        pdx_event event = pdx_mem_search_next(state->search, &row, error);
        if (event == PDX_PAUSED)
            break;
        if (event != PDX_FOUND)
            return event == PDX_DONE ? PDX_STEP_DONE : PDX_STEP_FAILED;
        if (pdx_sink_offer(sink, row.query) == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        if (!pack_row(state, &sink->out, &row, error))
            return PDX_STEP_FAILED;
    }
    return PDX_STEP_MORE;
}

static size_t find_bytes_held(const void *context) {
    const find_state *state = context;
    return state->count * sizeof(pdx_span) + pdx_mem_search_bytes(state->search) +
           (state->locator ? pdx_mem_locator_bytes(state->locator) : 0) +
           (state->haplotype_search ? pdx_mem_haplotype_search_bytes(state->haplotype_search) : 0);
}

static bool find_bookmark(const void *context, pdx_u64s *bookmark, pdx_error *error) {
    return pdx_mem_search_bookmark(((const find_state *)context)->search, bookmark, error);
}

static bool find_resume(void *context, const pdx_u64s *bookmark, pdx_error *error) {
    return pdx_mem_search_resume(((find_state *)context)->search, bookmark, error);
}

const pdx_query_handler pdx_mem_find_handler = {
    .open = find_open,
    .step = find_step,
    .bytes_held = find_bytes_held,
    .bookmark = find_bookmark,
    .resume = find_resume,
    .close = find_close,
};

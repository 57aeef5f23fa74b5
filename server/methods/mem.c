/* mem.find. */
#include "index/mem/mem.h"

#include "server/methods/handlers.h"

typedef struct find_state {
    pdx_mem_search *search;
    size_t count;
    pdx_span queries[];
} find_state;

static void *find_open(const pdx_index *index, const pdx_call *call, size_t first, size_t count,
                       pdx_error *error) {
    static const pdx_mem_mode modes[] = {PDX_MEM_ALL, PDX_MEM_MAXIMAL, PDX_MEM_SMEM};
    const pdx_mem_options options = {
        .min_length = call->options[PDX_MIN_LENGTH],
        .mode = modes[call->options[PDX_MODE]],
        .forward_only = call->options[PDX_STRAND] != 0,
        .nodes = call->options[PDX_NODES],
        .haplotypes = call->options[PDX_HAPLOTYPES] != 0,
    };
    find_state *state = pdx_allocate(1, sizeof *state + count * sizeof(pdx_span), error);
    if (!state)
        return NULL;
    state->count = count;
    for (size_t i = 0; i < count; i++)
        state->queries[i] = pdx_text_of(&call->items[first + i]);
    state->search = pdx_mem_search_open(index->view, &options, state->queries, count, error);
    if (state->search)
        return state;
    pdx_free(state);
    return NULL;
}

static void pack_row(pdx_buffer *out, const pdx_mem_row *row, pdx_span path) {
    msgpack_packer packer = pdx_packer(out);
    msgpack_pack_array(&packer, 5);
    msgpack_pack_uint64(&packer, row->query_start);
    msgpack_pack_uint64(&packer, row->query_end);
    pdx_pack_span(&packer, path);
    msgpack_pack_uint64(&packer, row->path_length);
    msgpack_pack_uint64(&packer, row->path_start);
}

static pdx_step find_step(void *context, pdx_sink *sink, pdx_error *error) {
    enum { STEP_BYTES = 1 << 15 };
    const find_state *state = context;
    for (size_t until = sink->out.size + STEP_BYTES; sink->out.size < until;) {
        pdx_mem_row row;
        pdx_mem_event event = pdx_mem_search_next(state->search, &row, error);
        if (event == PDX_MEM_PAUSED)
            break;
        if (event != PDX_MEM_FOUND)
            return event == PDX_MEM_DONE ? PDX_STEP_DONE : PDX_STEP_FAILED;
        pdx_verdict verdict = pdx_sink_offer(sink, row.query);
        if (verdict == PDX_ROW_REFUSED)
            return PDX_STEP_PAGE_FULL;
        if (verdict == PDX_ROW_WANTED) {
            pdx_span path;
            if (!pdx_mem_search_path(state->search, &path, error))
                return PDX_STEP_FAILED;
            pack_row(&sink->out, &row, path);
        }
    }
    return PDX_STEP_MORE;
}

static size_t find_bytes_held(const void *context) {
    const find_state *state = context;
    return state->count * sizeof(pdx_span) + pdx_mem_search_bytes(state->search);
}

static bool find_mark(const void *context, pdx_u64s *mark, pdx_error *error) {
    return pdx_mem_search_mark(((const find_state *)context)->search, mark, error);
}

static bool find_resume(void *context, const pdx_u64s *mark, pdx_error *error) {
    return pdx_mem_search_resume(((find_state *)context)->search, mark, error);
}

static void find_close(void *context) {
    pdx_mem_search_close(((find_state *)context)->search);
    pdx_free(context);
}

const pdx_query_handler pdx_mem_find_handler = {
    .open = find_open,
    .step = find_step,
    .bytes_held = find_bytes_held,
    .mark = find_mark,
    .resume = find_resume,
    .close = find_close,
};

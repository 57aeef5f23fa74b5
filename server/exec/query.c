#include "server/exec/query.h"

#include <inttypes.h>
#include <stdio.h>

#include "index/base/clock.h"
#include "protocol/items.h"
#include "server/exec/page_token.h"

enum {
    SLICE_BYTES = 16 << 10, /* of the request: less is not worth another worker */
    LIGHT_ITEM_BYTES = 24,
    PAGE_BYTES = 16 << 20,
};

typedef struct query_slice {
    pdx_job job; /* first, so that a job is its slice */
    pdx_query *query;
    size_t first, count;
    void *state;
    pdx_sink sink;
    size_t counted; /* bytes of the sink in reply_bytes */
    size_t held;
    uint64_t until; /* the end of its turn; 0 on the loop */
    bool is_finished;
} query_slice;

struct pdx_query {
    pdx_loop_context *context;
    const pdx_config *config;
    const pdx_index *index;
    const pdx_call *call;
    const pdx_query_handler *handler;
    size_t bytes;
    uint64_t timeout_ms, deadline;
    atomic_size_t reply_bytes;
    const char *_Atomic cancelled; /* why */
    atomic_bool failed;            /* whoever sets it writes `error` */
    pdx_error error;
    pdx_buffer next; /* the token, if the page is full */
    void (*done)(void *context);
    void *done_context;
    size_t unfinished, slice_count;
    query_slice slices[];
};

static bool open_state(query_slice *slice, pdx_error *error) {
    const pdx_query *query = slice->query;
    slice->state =
        query->handler->open(query->index, query->call, slice->first, slice->count, error);
    if (!slice->state || !query->call->options[PDX_AFTER])
        return slice->state != NULL;
    pdx_u64s bookmark = {0};
    bool ok = pdx_page_token_read(query->index, query->call, &bookmark, error) &&
              query->handler->resume(slice->state, &bookmark, error);
    pdx_free(bookmark.items);
    return ok;
}

static bool end_page(query_slice *slice, pdx_error *error) {
    pdx_query *query = slice->query;
    pdx_u64s bookmark = {0};
    bool ok = query->handler->bookmark(slice->state, &bookmark, error);
    if (ok)
        pdx_page_token_write(query->index, query->call, &bookmark, &query->next);
    pdx_free(bookmark.items);
    return ok && pdx_buffer_ok(&query->next, error);
}

typedef struct whereabouts {
    char text[64];
} whereabouts;

/* For a message: where the slice stands in the batch, after `lead`. Empty without a batch. */
static whereabouts near_item(const query_slice *slice, const char *lead) {
    whereabouts near = {""};
    if (slice->query->call->method->batch)
        snprintf(near.text, sizeof near.text, "%s near item %zu of the batch", lead,
                 slice->first + pdx_min(slice->sink.item, pdx_max(slice->count, 1) - 1));
    return near;
}

static const char *way_to_shrink(const pdx_call *call) {
    if (call->method->options[PDX_PAGE] && !call->options[PDX_PAGE])
        return "ask for it in pages with the option 'page'";
    return call->method->batch ? "send a smaller batch" : "ask for smaller pages";
}

static bool check_memory(query_slice *slice, pdx_step step, pdx_error *error) {
    pdx_query *query = slice->query;
    const pdx_buffer *out = &slice->sink.out;
    uint64_t limit = query->config->max_reply;
    size_t added = out->size - slice->counted;
    size_t total = atomic_fetch_add(&query->reply_bytes, added) + added;
    slice->counted = out->size;
    if (total > limit)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "the answer passes %" PRIu64
                        " bytes%s; %s, or raise the daemon's max_reply",
                        limit, near_item(slice, "").text, way_to_shrink(query->call));
    /* An answer from the loop goes straight to the write buffer, which counts it. */
    bool is_leaving = slice->until == 0 && step != PDX_STEP_MORE && out->size <= PDX_SMALL_SHARE;
    return pdx_buffer_ok(out, error) &&
           (is_leaving || pdx_budget_ask(&query->context->server->budget, &slice->held,
                                         out->capacity + query->handler->bytes_held(slice->state),
                                         query->bytes, error));
}

static bool may_go_on(const query_slice *slice, uint64_t now, pdx_error *error) {
    const pdx_query *query = slice->query;
    if (query->cancelled)
        return pdx_fail(error, PDX_CANCELLED, "%s", query->cancelled);
    return now < query->deadline ||
           pdx_fail(error, PDX_TIMEOUT,
                    "no answer within %" PRIu64 " ms%s; ask for less at once, or raise %s",
                    query->timeout_ms, near_item(slice, ",").text,
                    query->timeout_ms == query->config->timeout_ms ? "the daemon's timeout_ms"
                                                                   : "the option timeout_ms");
}

static pdx_step take_step(query_slice *slice, uint64_t now, pdx_error *error) {
    if (!may_go_on(slice, now, error) || (!slice->state && !open_state(slice, error)))
        return PDX_STEP_FAILED;
    pdx_step step = slice->query->handler->step(slice->state, &slice->sink, error);
    if (step == PDX_STEP_FAILED || (step == PDX_STEP_PAGE_FULL && !end_page(slice, error)))
        return PDX_STEP_FAILED;
    if (step != PDX_STEP_MORE)
        pdx_sink_skip_to(&slice->sink, slice->count);
    return check_memory(slice, step, error) ? step : PDX_STEP_FAILED;
}

static void close_state(query_slice *slice) {
    if (slice->state)
        slice->query->handler->close(slice->state);
    slice->state = NULL;
}

static bool take_turn(void *context, pdx_error *error) {
    query_slice *slice = context;
    /* On the loop there is no deadline yet, so a tiny query need not read the clock. */
    for (uint64_t now = slice->until > 0 ? pdx_now() : 0; !slice->query->failed;) {
        pdx_step step = take_step(slice, now, error);
        if (step != PDX_STEP_MORE) {
            slice->is_finished = true;
            return step != PDX_STEP_FAILED;
        }
        if (slice->until == 0 || (now = pdx_now()) >= slice->until)
            break;
    }
    return true;
}

static bool run_slice(pdx_job *job, uint64_t until) {
    query_slice *slice = (query_slice *)job;
    pdx_query *query = slice->query;
    pdx_error error;
    slice->until = until;
    if (!pdx_store_guard(query->index->store, take_turn, slice, &error) &&
        !atomic_exchange(&query->failed, true))
        query->error = error;
    if (query->failed)
        pdx_buffer_free(&slice->sink.out);
    else if (!slice->is_finished)
        return false;
    close_state(slice);
    return true;
}

static void slice_done(pdx_job *job) {
    pdx_query *query = ((query_slice *)job)->query;
    if (--query->unfinished == 0)
        query->done(query->done_context);
}

static size_t weight_of(const msgpack_object *item) {
    pdx_item_parts parts = pdx_parts_of(item);
    size_t weight = 1;
    for (const msgpack_object *part = parts.first; part < parts.first + parts.count; part++)
        weight += pdx_is_text(part) ? 1 + pdx_text_of(part).size : pdx_parts_of(part).count;
    return weight;
}

/* Where items have a few bytes each, they weigh about the same. */
static void cut_evenly(pdx_query *query) {
    size_t items = query->call->item_count;
    for (size_t s = 0; s < query->slice_count; s++) {
        query_slice *slice = &query->slices[s];
        slice->first = items * s / query->slice_count;
        slice->count = items * (s + 1) / query->slice_count - slice->first;
    }
}

/* Slices of about equal weight. Some may be empty. */
static void cut_by_weight(pdx_query *query) {
    const pdx_call *call = query->call;
    size_t total = 0;
    for (size_t i = 0; i < call->item_count; i++)
        total += weight_of(&call->items[i]);
    for (size_t s = 0, item = 0, taken = 0; s < query->slice_count; s++) {
        query_slice *slice = &query->slices[s];
        slice->first = item;
        if (s + 1 == query->slice_count)
            item = call->item_count;
        while (item < call->item_count &&
               taken + weight_of(&call->items[item]) / 2 < total * (s + 1) / query->slice_count)
            taken += weight_of(&call->items[item++]);
        slice->count = item - slice->first;
    }
}

static pdx_sink sink_for(const pdx_query *query) {
    const uint64_t *options = query->call->options;
    pdx_sink sink = {
        .counting = options[PDX_COUNT_ROWS] != 0, .page_rows = UINT64_MAX, .page_bytes = SIZE_MAX};
    if (options[PDX_PAGE]) {
        /* The batch comes again with each page, so a page may be as large, and cost stays linear.
         */
        sink.page_rows = options[PDX_PAGE];
        sink.page_bytes = pdx_min(pdx_max(PAGE_BYTES, query->bytes), query->config->max_reply / 2);
    }
    return sink;
}

/* A tiny query has one slice, and is opened on the loop, which keeps the last one's memory. */
static pdx_query *obtain(pdx_loop_context *context, size_t bytes, size_t slices, pdx_error *error) {
    pdx_query *spare = bytes <= PDX_TINY_REQUEST ? context->spare_query : NULL;
    if (!spare)
        return pdx_allocate_zeroed(1, sizeof *spare + slices * sizeof(query_slice), error);
    context->spare_query = NULL;
    return memset(spare, 0, sizeof *spare);
}

pdx_query *pdx_query_open(pdx_loop_context *context, const pdx_config *config,
                          const pdx_index *index, const pdx_call *call, size_t bytes,
                          pdx_error *error) {
    /* Where a page ends depends on all rows before it, so it is one slice. */
    bool paged = call->options[PDX_PAGE] && !call->options[PDX_COUNT_ROWS];
    size_t slices = pdx_min(pdx_min(config->threads, call->item_count), bytes / SLICE_BYTES);
    slices = paged ? 1 : pdx_max(slices, 1);
    pdx_query *query = obtain(context, bytes, slices, error);
    if (!query)
        return NULL;
    query->context = context;
    query->config = config;
    query->index = index;
    query->call = call;
    query->handler = pdx_handlers[pdx_id_of(call->method)].query;
    query->bytes = bytes;
    query->deadline = UINT64_MAX;
    query->slice_count = query->unfinished = slices;
    for (size_t s = 0; s < slices; s++)
        query->slices[s] = (query_slice){.job = {.run = run_slice,
                                                 .done = slice_done,
                                                 .home = &context->mailbox,
                                                 .may_be_short = bytes < SLICE_BYTES},
                                         .query = query,
                                         .sink = sink_for(query)};
    if (slices == 1)
        query->slices[0].count = call->item_count;
    else if (bytes <= call->item_count * LIGHT_ITEM_BYTES)
        cut_evenly(query);
    else
        cut_by_weight(query);
    return query;
}

void pdx_query_close(pdx_query *query) {
    if (!query)
        return;
    for (query_slice *slice = query->slices; slice < query->slices + query->slice_count; slice++) {
        close_state(slice);
        pdx_buffer_free(&slice->sink.out);
        pdx_budget_hold(&query->context->server->budget, &slice->held, 0);
    }
    pdx_buffer_free(&query->next);
    if (query->bytes <= PDX_TINY_REQUEST && !query->context->spare_query)
        query->context->spare_query = query;
    else
        pdx_free(query);
}

bool pdx_query_try(pdx_query *query, size_t steps) {
    if (query->bytes > PDX_TINY_REQUEST || query->handler->has_long_steps)
        return false;
    while (steps-- > 0)
        if (run_slice(&query->slices[0].job, 0))
            return true;
    return false;
}

pdx_span pdx_query_answers(const pdx_query *query) {
    bool is_plain = !query->failed && !query->call->options[PDX_PAGE] && query->call->method->batch;
    return is_plain ? pdx_buffer_view(&query->slices[0].sink.out) : (pdx_span){NULL, 0};
}

void pdx_query_start(pdx_query *query, void (*done)(void *context), void *context) {
    uint64_t asked = pdx_min(query->call->options[PDX_TIMEOUT_MS], UINT32_MAX);
    uint64_t limit = query->config->timeout_ms;
    query->timeout_ms = asked > 0 && limit > 0 ? pdx_min(asked, limit) : pdx_max(asked, limit);
    if (query->timeout_ms > 0)
        query->deadline = pdx_now() + query->timeout_ms * PDX_MILLISECOND;
    query->done = done;
    query->done_context = context;
    for (size_t s = 0; s < query->slice_count; s++)
        pdx_pool_submit(&query->context->server->workers, &query->slices[s].job);
}

void pdx_query_cancel(pdx_query *query, const char *reason) {
    query->cancelled = reason;
}

bool pdx_query_reply(pdx_query *query, pdx_write_buffer *write_buffer, pdx_error *error) {
    msgpack_packer packer = pdx_packer(&write_buffer->gathered);
    bool paged = query->call->options[PDX_PAGE] != 0;
    if (query->failed) {
        *error = query->error;
        return false;
    }
    if (paged) {
        msgpack_pack_map(&packer, 2);
        pdx_pack_text(&packer, "items");
    }
    if (query->call->method->batch)
        msgpack_pack_array(&packer, query->call->item_count);
    for (query_slice *slice = query->slices; slice < query->slices + query->slice_count; slice++) {
        pdx_budget_hold(write_buffer->budget, &slice->held, 0);
        pdx_write_buffer_take(write_buffer, &slice->sink.out);
    }
    if (paged) {
        pdx_pack_text(&packer, "next");
        if (query->next.size > 0)
            pdx_pack_span(&packer, pdx_buffer_view(&query->next));
        else
            msgpack_pack_nil(&packer);
    }
    return true;
}

/*
 * Callbacks only record what happened and mark the connection as touched. Once a loop turn, `tend`
 * decides all that follows, so replies leave together and each rule stands in one place.
 *
 * Back-pressure: a client with too many bytes unsent, or too many requests unanswered, is not read
 * and starts no further query. What it holds is so bounded, and nobody else waits for it.
 */
#include "server/connection.h"

#include "index/base/clock.h"
#include "protocol/envelope.h"
#include "server/request.h"

enum {
    READ_BYTES = 64 << 10,
    UNSENT_MARK = 8 << 20,
    LINGER_MS = 1000,
    REQUESTS_PER_CLOCK = 16,
};

#define TURN (PDX_MILLISECOND / 2)

typedef enum connection_stage {
    OPEN,
    DRAINING,  /* no more is read; it closes once all is answered */
    LINGERING, /* the last bytes are on their way out, and input is thrown away */
    CLOSING,
} connection_stage;

TAILQ_HEAD(request_list, pdx_request);

typedef struct pdx_connection {
    union {
        uv_handle_t handle;
        uv_stream_t stream;
        uv_tcp_t tcp;
        uv_pipe_t pipe;
    } socket;
    uv_timer_t linger;
    uv_shutdown_t shutdown;
    size_t open_handles;
    pdx_connections *all;
    LIST_ENTRY(pdx_connection) link, touched_link;
    connection_stage stage;
    bool touched, reading, at_end, cancelling;

    pdx_buffer input;
    size_t input_used, input_held;
    pdx_frame frame;
    bool over_budget; /* so a large message that is not whole yet is thrown away as it comes */

    struct request_list waiting, running;
    size_t request_count, running_count, request_bytes;
    pdx_outbox outbox;
} pdx_connection;

static void touch(pdx_connection *self) {
    if (!self->touched)
        LIST_INSERT_HEAD(&self->all->touched, self, touched_link);
    self->touched = true;
}

static void forget(pdx_connection *self, struct request_list *list, pdx_request *request) {
    TAILQ_REMOVE(list, request, link);
    self->request_count--;
    self->request_bytes -= request->bytes.size;
    pdx_request_release(request);
}

static void cancel_running(pdx_connection *self) {
    pdx_request *request;
    TAILQ_FOREACH(request, &self->running, link) {
        pdx_request_cancel(request);
    }
}

/* Gives back the input's memory, but for the bytes not yet used. */
static void shrink_input(pdx_connection *self) {
    pdx_buffer rest = {0};
    pdx_buffer_span(&rest, pdx_span_skip(pdx_buffer_view(&self->input), self->input_used));
    if (rest.failed)
        return;
    pdx_buffer_free(&self->input);
    self->input = rest;
    self->input_used = 0;
    self->over_budget = false;
    pdx_budget_hold(&self->all->service->budget, &self->input_held, rest.capacity);
}

static void drop_input(pdx_connection *self) {
    self->input_used = self->input.size;
    shrink_input(self);
}

static void abandon_requests(pdx_connection *self) {
    drop_input(self);
    cancel_running(self);
    while (!TAILQ_EMPTY(&self->waiting))
        forget(self, &self->waiting, TAILQ_FIRST(&self->waiting));
}

/* Freeing waits for libuv's handles and for the workers, since both still point here. */
static void free_if_unused(pdx_connection *self) {
    pdx_connections *all = self->all;
    if (self->open_handles > 0 || self->running_count > 0)
        return;
    LIST_REMOVE(self, link);
    if (self->touched)
        LIST_REMOVE(self, touched_link);
    pdx_buffer_free(&self->outbox.gathered);
    pdx_free(self);
    if (--all->count == 0)
        all->on_none_left(all);
}

static void on_closed(uv_handle_t *handle) {
    pdx_connection *self = handle->data;
    self->open_handles--;
    free_if_unused(self);
}

static void close_now(pdx_connection *self) {
    if (self->stage == CLOSING)
        return;
    self->stage = CLOSING;
    abandon_requests(self);
    uv_close(&self->socket.handle, on_closed);
    uv_close((uv_handle_t *)&self->linger, on_closed);
}

static void on_linger_over(uv_timer_t *timer) {
    close_now(timer->data);
}

/* Closing a socket with unread input resets it, and the client might lose the last response. */
static void linger(pdx_connection *self) {
    self->stage = LINGERING;
    abandon_requests(self);
    pdx_outbox_flush(&self->outbox);
    uv_timer_start(&self->linger, on_linger_over, LINGER_MS, 0);
    if (uv_shutdown(&self->shutdown, &self->socket.stream, NULL) != 0)
        close_now(self);
}

/* After this the stream cannot be followed. The error goes out if the request has a msgid yet. */
static void refuse_stream(pdx_connection *self, const pdx_error *error) {
    msgpack_packer packer = pdx_packer(&self->outbox.gathered);
    if (self->frame.has_msgid && self->frame.type == PDX_REQUEST)
        pdx_pack_failure(&packer, self->frame.msgid, error);
    linger(self);
}

static void on_query_done(pdx_request *request) {
    pdx_connection *self = request->owner;
    if (self->stage < LINGERING)
        pdx_request_reply(request, &self->outbox);
    self->running_count--;
    forget(self, &self->running, request);
    touch(self);
    free_if_unused(self);
}

static bool is_backed_up(const pdx_connection *self) {
    return pdx_outbox_unsent(&self->outbox) > UNSENT_MARK;
}

/* Enough of one client's queries run to keep every worker busy, and no more. */
static void start_queries(pdx_connection *self) {
    size_t most = 2 * self->all->service->config->threads;
    while (!TAILQ_EMPTY(&self->waiting) && self->running_count < most && !is_backed_up(self)) {
        pdx_request *request = TAILQ_FIRST(&self->waiting);
        TAILQ_REMOVE(&self->waiting, request, link);
        TAILQ_INSERT_TAIL(&self->running, request, link);
        self->running_count++;
        if (self->cancelling)
            pdx_request_cancel(request);
        pdx_request_start(request, on_query_done);
    }
}

static bool has_room(const pdx_connection *self) {
    const pdx_config *config = self->all->service->config;
    return !is_backed_up(self) && self->request_count < config->max_pipeline &&
           self->request_bytes < config->max_request;
}

static void take_message(pdx_connection *self, const char *bytes) {
    pdx_request *request =
        self->frame.type == PDX_REQUEST
            ? pdx_request_take(self->all->service, &self->frame, bytes, &self->outbox)
            : NULL;
    if (request) {
        request->owner = self;
        TAILQ_INSERT_TAIL(&self->waiting, request, link);
        self->request_count++;
        self->request_bytes += request->bytes.size;
    }
    self->input_used += self->frame.size - self->frame.dropped;
    self->frame = (pdx_frame){0};
}

static pdx_scan scan(pdx_connection *self, pdx_span bytes, pdx_error *error) {
    const pdx_config *config = self->all->service->config;
    const pdx_frame_limits limits = {config->max_request, config->max_elements,
                                     config->max_nesting};
    pdx_scan result = pdx_frame_scan(&self->frame, bytes, &limits, error);
    if (self->frame.type == PDX_RESPONSE) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the daemon takes no responses");
        return PDX_SCAN_INVALID;
    }
    bool begun = bytes.size + self->frame.dropped > 0;
    /* Only once the requests before it are answered, since refusing drops those. */
    if (result == PDX_SCAN_PARTIAL && begun && self->at_end && self->request_count == 0) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the stream ends inside this request");
        return PDX_SCAN_INVALID;
    }
    return result;
}

/* Takes the whole messages in the input, for one turn. True if it now needs more bytes. */
static bool take_messages(pdx_connection *self) {
    uint64_t until = 0;
    for (size_t taken = 1; has_room(self); taken++) {
        pdx_error error;
        pdx_span bytes = pdx_span_skip(pdx_buffer_view(&self->input), self->input_used);
        pdx_scan result = scan(self, bytes, &error);
        if (result == PDX_SCAN_INVALID)
            refuse_stream(self, &error);
        if (result == PDX_SCAN_PARTIAL && self->frame.size > READ_BYTES &&
            (self->over_budget || self->frame.dropped > 0))
            self->input_used += pdx_frame_drop(&self->frame, bytes.size);
        if (result != PDX_SCAN_WHOLE)
            return true;
        take_message(self, bytes.data);
        if (taken == 1 && self->input_used < self->input.size)
            until = pdx_now() + TURN;
        if (taken % REQUESTS_PER_CLOCK == 0 && pdx_now() >= until)
            break;
    }
    return false;
}

static void on_allocate(uv_handle_t *handle, size_t suggested, uv_buf_t *room) {
    pdx_connection *self = handle->data;
    pdx_buffer *input = &self->input;
    (void)suggested;
    pdx_buffer_drop(input, self->input_used);
    self->input_used = 0;
    *room = pdx_buffer_reserve(input, READ_BYTES)
                ? (uv_buf_t){input->data + input->size,
                             pdx_min(input->capacity - input->size, 4 * (size_t)READ_BYTES)}
                : (uv_buf_t){NULL, 0};
}

static void set_reading(pdx_connection *self, bool reading);

static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *room) {
    pdx_connection *self = stream->data;
    pdx_error error;
    (void)room;
    touch(self);
    if (size == UV_EOF) {
        self->at_end = true;
    } else if (size < 0) {
        close_now(self);
    } else if (self->stage == LINGERING) {
        drop_input(self);
    } else {
        self->input.size += (size_t)size;
        self->over_budget |= !pdx_budget_ask(&self->all->service->budget, &self->input_held,
                                             self->input.capacity, &error);
        set_reading(self, !self->over_budget);
    }
}

static void set_reading(pdx_connection *self, bool reading) {
    if (reading == self->reading)
        return;
    self->reading = reading;
    if (!reading)
        uv_read_stop(&self->socket.stream);
    else if (uv_read_start(&self->socket.stream, on_allocate, on_read) != 0)
        close_now(self);
}

static bool has_unread_input(const pdx_connection *self) {
    uint8_t unread;
    uv_os_fd_t fd;
    return !self->at_end && uv_fileno(&self->socket.handle, &fd) == 0 &&
           recv(fd, &unread, 1, MSG_PEEK | MSG_DONTWAIT) > 0;
}

static void serve(pdx_connection *self) {
    pdx_outbox_flush(&self->outbox);
    bool needs_input = take_messages(self);
    if (self->stage >= LINGERING)
        return;
    if (self->input_used == self->input.size || (needs_input && self->over_budget))
        shrink_input(self);
    pdx_outbox_flush(&self->outbox);
    start_queries(self);
    if (!needs_input && has_room(self))
        touch(self);
    bool last_words = self->at_end || self->stage == DRAINING;
    set_reading(self, needs_input && !last_words);
    bool all_answered =
        needs_input && self->request_count == 0 && pdx_outbox_unsent(&self->outbox) == 0;
    if (self->stage == CLOSING || !last_words || !all_answered)
        return;
    if (has_unread_input(self))
        linger(self);
    else
        close_now(self);
}

static void tend(pdx_connection *self) {
    if (self->stage < LINGERING)
        serve(self);
    if (self->outbox.broken ||
        (self->stage == LINGERING && self->at_end && pdx_outbox_unsent(&self->outbox) == 0))
        close_now(self);
    else if (self->stage == LINGERING)
        set_reading(self, !self->at_end);
}

static void do_nothing(uv_idle_t *handle) {
    (void)handle;
}

static void before_sleep(uv_prepare_t *handle) {
    pdx_connections *all = handle->data;
    /* One that touches itself goes to the head of the list, and so waits for the next turn. */
    for (pdx_connection *self = LIST_FIRST(&all->touched), *next; self; self = next) {
        next = LIST_NEXT(self, touched_link);
        LIST_REMOVE(self, touched_link);
        self->touched = false;
        tend(self);
    }
    if (LIST_EMPTY(&all->touched))
        uv_idle_stop(&all->stay_awake);
    else
        uv_idle_start(&all->stay_awake, do_nothing);
}

void pdx_connections_init(pdx_connections *connections, pdx_service *service, uv_loop_t *loop,
                          void (*on_none_left)(pdx_connections *), void *context) {
    *connections = (pdx_connections){
        .service = service, .loop = loop, .on_none_left = on_none_left, .context = context};
    uv_idle_init(loop, &connections->stay_awake);
    uv_prepare_init(loop, &connections->before_sleep);
    connections->before_sleep.data = connections;
    uv_prepare_start(&connections->before_sleep, before_sleep);
}

static void on_written(pdx_outbox *outbox) {
    touch(outbox->stream->data);
}

static pdx_connection *create(pdx_connections *all, bool tcp, pdx_error *error) {
    pdx_connection *self = pdx_allocate_zeroed(1, sizeof *self, error);
    if (!self)
        return NULL;
    if (tcp)
        uv_tcp_init(all->loop, &self->socket.tcp);
    else
        uv_pipe_init(all->loop, &self->socket.pipe, false);
    uv_timer_init(all->loop, &self->linger);
    self->socket.handle.data = self->linger.data = self;
    self->open_handles = 2;
    self->all = all;
    self->outbox = (pdx_outbox){
        .stream = &self->socket.stream, .budget = &all->service->budget, .on_written = on_written};
    TAILQ_INIT(&self->waiting);
    TAILQ_INIT(&self->running);
    LIST_INSERT_HEAD(&all->all, self, link);
    all->count++;
    touch(self);
    return self;
}

static bool check_opened(pdx_connection *self, int result, pdx_error *error) {
    if (result != 0)
        close_now(self);
    return result == 0 || pdx_fail(error, PDX_IO, "cannot take a client: %s", uv_strerror(result));
}

bool pdx_connections_accept(pdx_connections *connections, uv_stream_t *listener, bool refuse,
                            pdx_error *error) {
    pdx_connection *self = create(connections, true, error);
    if (!self || !check_opened(self, uv_accept(listener, &self->socket.stream), error))
        return false;
    uv_tcp_nodelay(&self->socket.tcp, true);
    if (refuse)
        close_now(self);
    return true;
}

bool pdx_connections_adopt(pdx_connections *connections, int socket, pdx_error *error) {
    pdx_connection *self = create(connections, false, error);
    return self && check_opened(self, uv_pipe_open(&self->socket.pipe, socket), error);
}

void pdx_connections_stop(pdx_connections *connections, pdx_urgency urgency) {
    pdx_connection *self;
    LIST_FOREACH(self, &connections->all, link) {
        if (self->stage == OPEN)
            self->stage = DRAINING;
        if (urgency == PDX_CANCEL) {
            self->cancelling = true;
            cancel_running(self);
        }
        if (urgency == PDX_ABORT)
            close_now(self);
        touch(self);
    }
}

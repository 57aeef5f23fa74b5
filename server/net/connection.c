/*
 * Callbacks only record what happened and mark the connection as touched. Once a loop turn,
 * pdx_connection_tend decides all that follows, so replies leave together and each rule stands in
 * one place.
 *
 * Back-pressure: a client with too many bytes unsent, or too many requests unanswered, is not read
 * and starts no further query. What it holds is so bounded, and nobody else waits for it.
 */
#include "server/net/connection.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "index/base/clock.h"
#include "protocol/codes.h"
#include "protocol/envelope.h"
#include "server/exec/request_batch.h"
#include "server/exec/request_queue.h"
#include "server/monitor/log.h"

enum {
    UNSENT_MARK = 8 << 20,
    SPARING_MARK = 16 << 10,
    INSTALMENT = 64 << 10, /* of a request, that must come within read_timeout_ms */
    LINGER_MS = 1000,
    TIGHT_TIMEOUT_MS = 2000, /* for reading and writing, while large requests are refused */
    MAX_BAD_TOKENS = 3,
    REQUESTS_PER_CLOCK = 16,
    ALONE_PER_MEMBER = 8,
};

#define TURN (PDX_MILLISECOND / 2)

static const pdx_config *config_of(const pdx_connection *self) {
    return &self->client.context->snapshot->config;
}

/* Never 0. */
static uint64_t now_of(const pdx_connection *self) {
    return uv_now(self->poll.loop) + 1;
}

/* Freeing waits for libuv's handle and for the workers, since both still point here. */
static void free_if_unused(pdx_connection *self) {
    if (self->is_closed && self->client.running_count == 0) {
        pdx_lists_remove(&self->member);
        pdx_free(self);
    }
}

static void on_progress(pdx_server_client *client) {
    pdx_connection *self = PDX_OWNER(client, pdx_connection, client);
    pdx_lists_touch(&self->member);
    free_if_unused(self);
}

static void on_closed(uv_handle_t *handle) {
    pdx_connection *self = handle->data;
    self->is_closed = true;
    free_if_unused(self);
}

static void close_now(pdx_connection *self) {
    if (self->stage == PDX_CLOSING)
        return;
    self->stage = PDX_CLOSING;
    pdx_request_queue_abandon(&self->client);
    pdx_read_buffer_clear(&self->read_buffer);
    pdx_write_buffer_clear(&self->client.write_buffer);
    uv_close((uv_handle_t *)&self->poll, on_closed);
    pdx_channel_free(&self->channel);
    self->client.context->server->clients--;
    close(self->channel.socket);
    pdx_log(PDX_LOG_DEBUG, "client %s is closed", self->client.name.text);
}

static void note_closing(pdx_connection *self, pdx_closing reason) {
    pdx_count(self->client.context->counters, PDX_CLOSED_BY + reason, 1);
    pdx_log(reason == PDX_CLOSED_IDLE ? PDX_LOG_DEBUG : PDX_LOG_INFO, "closing client %s: %s",
            self->client.name.text, pdx_closing_name(reason));
}

void pdx_connection_evict(pdx_connection *self, pdx_closing reason) {
    if (self->stage < PDX_LINGERING)
        note_closing(self, reason);
    close_now(self);
}

/* Closing a socket with unread input resets it, and the client might lose the last response. */
static void linger(pdx_connection *self) {
    self->stage = PDX_LINGERING;
    self->lingering_since = now_of(self);
    pdx_request_queue_abandon(&self->client);
    pdx_read_buffer_clear(&self->read_buffer);
    pdx_lists_touch(&self->member);
}

/* After this the stream cannot be followed. The error goes out if the request has a msgid yet. */
static void refuse_stream(pdx_connection *self, pdx_closing reason, const pdx_error *error) {
    const pdx_frame *frame = &self->read_buffer.frame;
    msgpack_packer packer = pdx_packer(&self->client.write_buffer.gathered);
    if (frame->has_msgid && frame->type == PDX_REQUEST) {
        pdx_pack_failure(&packer, frame->msgid, error);
        pdx_count_requests(self->client.context->counters, NULL, error->status, 0, 1);
    }
    note_closing(self, reason);
    linger(self);
}

static bool is_anonymous(pdx_connection *self) {
    return pdx_server_client_role(&self->client) < PDX_ROLE_QUERY;
}

static bool must_be_sparing(pdx_connection *self) {
    return is_anonymous(self) || pdx_budget_is_tight(self->read_buffer.budget);
}

static bool is_backed_up(pdx_connection *self) {
    size_t unsent = pdx_write_buffer_unsent(&self->client.write_buffer);
    return unsent > SPARING_MARK && (unsent > UNSENT_MARK || must_be_sparing(self));
}

static bool has_room(pdx_connection *self) {
    const pdx_config *config = config_of(self);
    return !is_backed_up(self) && self->client.request_count < config->max_pipeline &&
           self->client.request_bytes < config->max_request;
}

static pdx_scan scan(pdx_connection *self) {
    pdx_error error;
    const pdx_frame_limits limits = pdx_server_client_limits(&self->client);
    pdx_scan result = pdx_read_buffer_scan(&self->read_buffer, &limits, &error);
    /* Only once the requests before it are answered, since refusing drops those. */
    if (result == PDX_SCAN_PARTIAL && self->channel.ended &&
        pdx_read_buffer_has_begun(&self->read_buffer) && self->client.request_count == 0) {
        pdx_error_set(&error, PDX_BAD_ARGUMENT, "the stream ends inside this request");
        result = PDX_SCAN_INVALID;
    }
    if (self->lacks_tls && (result != PDX_SCAN_PARTIAL || self->read_buffer.frame.has_msgid)) {
        pdx_error_set(&error, PDX_DENIED, "this port speaks TLS; put tls:// before its address");
        result = PDX_SCAN_INVALID;
    }
    if (result != PDX_SCAN_INVALID)
        return result;
    bool is_denied = error.status == PDX_TOO_LARGE && is_anonymous(self);
    if (is_denied)
        pdx_error_set(&error, PDX_DENIED, PDX_NEEDS_TOKEN);
    refuse_stream(self, is_denied ? PDX_CLOSED_AUTH : PDX_CLOSED_INVALID, &error);
    return result;
}

/* After a request batch that came to nothing, many go alone, so that trying wastes little. */
static bool take_batch(pdx_connection *self) {
    pdx_span rest = pdx_read_buffer_rest(&self->read_buffer);
    const pdx_frame *first = &self->read_buffer.frame;
    if (self->go_alone > 0) {
        self->go_alone--;
        return false;
    }
    if (first->size >= rest.size || first->dropped > 0 || must_be_sparing(self))
        return false;
    pdx_request_batch batch = pdx_request_batch_answer(&self->client, rest);
    if (batch.is_answered)
        pdx_read_buffer_pass(&self->read_buffer, batch.size);
    else if (batch.count > 1)
        self->go_alone = batch.count * ALONE_PER_MEMBER;
    return batch.is_answered;
}

static void take_alone(pdx_connection *self) {
    pdx_message message = pdx_read_buffer_message(&self->read_buffer);
    pdx_request_queue_take(&self->client, &message);
    pdx_read_buffer_next(&self->read_buffer, &message);
}

/* Takes the whole messages in the read buffer, for one turn. True if it now needs more bytes. */
static bool take_messages(pdx_connection *self) {
    uint64_t until = 0;
    for (size_t taken = 1; has_room(self); taken++) {
        if (scan(self) != PDX_SCAN_WHOLE)
            return true;
        bool is_batched = take_batch(self);
        if (!is_batched)
            take_alone(self);
        self->owing_since = self->idle_since = 0;
        if (self->client.bad_tokens >= MAX_BAD_TOKENS) {
            note_closing(self, PDX_CLOSED_AUTH);
            linger(self);
            break;
        }
        if (taken == 1 && pdx_read_buffer_has_begun(&self->read_buffer))
            until = pdx_now() + TURN;
        if ((is_batched || taken % REQUESTS_PER_CLOCK == 0) && until > 0 && pdx_now() >= until)
            break;
    }
    return false;
}

static ssize_t peek(const pdx_connection *self, uint8_t *byte) {
    return recv(self->channel.socket, byte, 1, MSG_PEEK | MSG_DONTWAIT);
}

/* OpenSSL would take a plain request for the start of an SSL 2 greeting, and wait for the rest. */
static bool look_for_tls(pdx_connection *self) {
    enum { HANDSHAKE_RECORD = 22 };
    uint8_t first = HANDSHAKE_RECORD;
    self->awaits_tls = peek(self, &first) < 0 && errno == EAGAIN;
    self->lacks_tls = first != HANDSHAKE_RECORD;
    if (self->lacks_tls)
        pdx_channel_free(&self->channel);
    return !self->awaits_tls;
}

static bool receive(pdx_connection *self) {
    pdx_error error;
    size_t size;
    if (self->awaits_tls && !look_for_tls(self))
        return true;
    if (!pdx_read_buffer_fill(&self->read_buffer, &self->channel, must_be_sparing(self), &size,
                              &error)) {
        pdx_log(PDX_LOG_DEBUG, "client %s: %s", self->client.name.text, error.message);
        close_now(self);
        return false;
    }
    pdx_count(self->client.context->counters, PDX_BYTES_IN, size);
    self->paid += size;
    if (self->paid >= INSTALMENT)
        self->owing_since = 0;
    return true;
}

static bool flush(pdx_connection *self) {
    size_t sent = pdx_write_buffer_flush(&self->client.write_buffer, &self->channel);
    pdx_count(self->client.context->counters, PDX_BYTES_OUT, sent);
    if (sent > 0)
        self->unread_since = 0;
    return sent > 0;
}

static bool has_unread_input(const pdx_connection *self) {
    uint8_t unread;
    return !self->channel.ended && peek(self, &unread) > 0;
}

/* A client that closed looks like one that half-closed, until something is sent to it. */
static void probe_if_silent(pdx_connection *self) {
    if ((self->has_hung_up || self->channel.ended) && !self->is_probed &&
        self->client.request_count > 0 && self->client.origin != PDX_FROM_PARENT &&
        pdx_write_buffer_unsent(&self->client.write_buffer) == 0) {
        self->is_probed = true;
        pdx_write_buffer_probe(&self->client.write_buffer);
    }
}

static bool serve(pdx_connection *self) {
    pdx_server_client *client = &self->client;
    bool moved = flush(self);
    if (self->is_reading && self->is_readable && !receive(self))
        return false;
    /* After reading, or a request sent once a reload was answered could meet the old snapshot. */
    pdx_loop_context_refresh(client->context);
    bool needs_input = take_messages(self);
    if (self->stage >= PDX_LINGERING)
        return moved;
    pdx_read_buffer_settle(&self->read_buffer);
    moved |= flush(self);
    probe_if_silent(self);
    if (self->is_cancelling)
        pdx_request_queue_cancel_all(client);
    if (!is_backed_up(self))
        pdx_request_queue_start(client);
    if (!needs_input && has_room(self))
        pdx_lists_touch(&self->member);
    bool last_words = self->channel.ended || self->stage == PDX_DRAINING;
    self->is_reading = needs_input && !last_words;
    if (last_words && needs_input && client->request_count == 0 &&
        pdx_write_buffer_unsent(&client->write_buffer) == 0) {
        if (has_unread_input(self)) {
            linger(self);
        } else {
            pdx_channel_end_output(&self->channel);
            close_now(self);
        }
    }
    return moved;
}

static void take_leave(pdx_connection *self) {
    flush(self);
    if (self->is_readable && !self->channel.ended && !receive(self))
        return;
    pdx_read_buffer_clear(&self->read_buffer);
    self->is_reading = !self->channel.ended;
    if (pdx_write_buffer_unsent(&self->client.write_buffer) > 0)
        return;
    if (!self->has_ended_output)
        pdx_channel_end_output(&self->channel);
    self->has_ended_output = true;
    if (self->channel.ended)
        close_now(self);
}

/*
 * UV_PRIORITIZED is always asked for, so that the socket stays watched while nothing else is. Only
 * a hang-up can then wake it, which versions of libuv report as different events.
 */
static void on_events(uv_poll_t *handle, int status, int events) {
    pdx_connection *self = handle->data;
    if (status < 0 || (events & UV_PRIORITIZED) || self->watched == UV_PRIORITIZED) {
        close_now(self);
        return;
    }
    self->is_readable |= (events & UV_READABLE) || self->channel.must_write;
    self->has_hung_up |= (events & UV_DISCONNECT) != 0;
    pdx_lists_touch(&self->member);
}

static void watch(pdx_connection *self) {
    bool writes = pdx_write_buffer_unsent(&self->client.write_buffer) > 0 ||
                  (self->is_reading && self->channel.must_write);
    int events = UV_PRIORITIZED | (self->is_reading ? UV_READABLE : 0) |
                 (writes ? UV_WRITABLE : 0) | (self->has_hung_up ? 0 : UV_DISCONNECT);
    if (events != self->watched && uv_poll_start(&self->poll, events, on_events) != 0)
        close_now(self);
    self->watched = events;
}

static void keep_clock(uint64_t *since, bool runs, uint64_t now) {
    *since = !runs ? 0 : *since ? *since : now;
}

static void keep_clocks(pdx_connection *self) {
    uint64_t now = now_of(self);
    bool has_unsent = pdx_write_buffer_unsent(&self->client.write_buffer) > 0;
    bool has_begun =
        pdx_read_buffer_has_begun(&self->read_buffer) || pdx_channel_is_midway(&self->channel);
    if (self->owing_since == 0)
        self->paid = 0;
    keep_clock(&self->owing_since, self->is_reading && has_begun, now);
    keep_clock(&self->unread_since, has_unsent, now);
    keep_clock(&self->idle_since, !has_unsent && !has_begun && self->client.request_count == 0,
               now);
    keep_clock(&self->anonymous_since, is_anonymous(self), now);
}

void pdx_connection_work_ahead(pdx_connection *self) {
    if (self->stage >= PDX_LINGERING || !self->is_reading || !self->is_readable)
        return;
    self->is_readable = false;
    if (!receive(self))
        return;
    pdx_loop_context_refresh(self->client.context);
    take_messages(self);
    pdx_read_buffer_settle(&self->read_buffer);
}

bool pdx_connection_tend(pdx_connection *self) {
    bool moved = false;
    if (self->stage < PDX_LINGERING)
        moved = serve(self);
    if (self->stage == PDX_LINGERING)
        take_leave(self);
    self->is_readable = false;
    if (self->client.write_buffer.broken)
        close_now(self);
    if (self->stage == PDX_CLOSING)
        return false;
    moved |= self->owing_since == 0 && self->unread_since == 0;
    keep_clocks(self);
    watch(self);
    return moved;
}

static bool has_passed(const pdx_connection *self, uint64_t since, uint64_t limit) {
    return since > 0 && limit > 0 && now_of(self) - since >= limit;
}

void pdx_connection_check_clocks(pdx_connection *self) {
    const pdx_config *config = config_of(self);
    if (self->stage == PDX_LINGERING && has_passed(self, self->lingering_since, LINGER_MS))
        close_now(self);
    if (self->stage >= PDX_LINGERING || self->client.origin == PDX_FROM_PARENT)
        return;
    keep_clock(&self->anonymous_since, is_anonymous(self), now_of(self));
    uint64_t tight = pdx_budget_is_tight(self->read_buffer.budget) ? TIGHT_TIMEOUT_MS : 0;
    if (has_passed(self, self->anonymous_since, config->auth_timeout_ms)) {
        pdx_connection_evict(self, PDX_CLOSED_AUTH);
    } else if (has_passed(self, self->idle_since, config->idle_timeout_ms)) {
        pdx_connection_evict(self, PDX_CLOSED_IDLE);
    } else if (has_passed(self, self->unread_since, config->write_timeout_ms)) {
        pdx_connection_evict(self, PDX_CLOSED_SLOW_READER);
    } else if (has_passed(self, self->owing_since, config->read_timeout_ms)) {
        pdx_error error;
        pdx_error_set(&error, PDX_TIMEOUT,
                      PDX_STALLED " for %" PRIu64
                                  " ms; send it faster, or raise the daemon's read_timeout_ms",
                      config->read_timeout_ms);
        refuse_stream(self, PDX_CLOSED_SLOW_SENDER, &error);
    } else if (has_passed(self, self->unread_since, tight) ||
               (self->read_buffer.held > SPARING_MARK &&
                has_passed(self, self->owing_since, tight))) {
        pdx_connection_evict(self, PDX_CLOSED_MEMORY);
    }
}

bool pdx_connection_open(pdx_loop_context *context, pdx_connection_lists *lists,
                         const pdx_arrival *arrival, pdx_error *error) {
    pdx_connection *self = pdx_allocate_zeroed(1, sizeof *self, error);
    int result = self ? uv_poll_init(&context->loop, &self->poll, arrival->socket) : 0;
    if (!self || result != 0) {
        pdx_free(self);
        context->server->clients--;
        close(arrival->socket);
        return result != 0 && pdx_fail(error, PDX_IO, "%s", uv_strerror(result));
    }
    pdx_request_queue_init(&self->client, context, arrival->origin, on_progress);
    self->client.name = arrival->name;
    self->poll.data = self;
    self->channel.socket = arrival->socket;
    self->read_buffer.budget = &context->server->budget;
    self->is_reading = self->is_readable = true;
    pdx_lists_add(lists, &self->member);
    pdx_log(PDX_LOG_DEBUG, "client %s has connected", self->client.name.text);
    if (!arrival->is_tcp)
        return true;
    pdx_tune_tcp(arrival->socket);
    SSL_CTX *tls = context->snapshot->tls;
    self->awaits_tls = tls != NULL;
    if (!tls || pdx_channel_start_tls(&self->channel, tls, NULL, error))
        return true;
    close_now(self);
    return false;
}

void pdx_connection_stop(pdx_connection *self, pdx_urgency urgency) {
    if (self->stage == PDX_OPEN)
        self->stage = PDX_DRAINING;
    self->is_cancelling |= urgency == PDX_CANCEL;
    if (urgency == PDX_ABORT)
        close_now(self);
    pdx_lists_touch(&self->member);
}

/*
 * Sends the requests and times the responses, on one thread. At a fixed rate a request's time runs
 * from when it was planned, so a daemon that stalls is charged for all that had to wait.
 */
#include <errno.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "clients/bench/bench.h"
#include "clients/lib/link.h"
#include "index/base/clock.h"
#include "index/base/random.h"
#include "protocol/codes.h"
#include "protocol/frame.h"
#include "protocol/unpack.h"

typedef struct flight {
    uint64_t planned;
    bench_job *job; /* NULL while its slot is free */
} flight;

/* A request's msgid is its slot plus 1. Free slots wait in a ring, so Redis's order is theirs. */
typedef struct connection {
    pdx_link *link;
    pdx_frame frame;
    flight *slots;
    uint32_t *free_slots;
    uint64_t sent, answered;
    bool awaits_room; /* to write */
} connection;

typedef struct engine {
    bench_run *run;
    connection *connections;
    int epoll, timer;
    msgpack_zone *zone;
    uint64_t random, weights;
    uint64_t start, now, last_answer;
    uint64_t sent, answered;
    size_t turn; /* of the connections, at a fixed rate */
    pdx_error *error;
} engine;

static uint64_t planned_time(const engine *in, uint64_t request) {
    uint64_t rate = in->run->settings.rate;
    return in->start + request / rate * PDX_SECOND + request % rate * PDX_SECOND / rate;
}

static bool has_more(const engine *in) {
    const bench_settings *settings = &in->run->settings;
    return !shell_interrupted && (settings->requests == 0 || in->sent < settings->requests) &&
           (settings->nanoseconds == 0 || in->now - in->start < settings->nanoseconds);
}

static bool has_room(const engine *in, const connection *at) {
    return at->sent - at->answered < in->run->settings.pipeline;
}

static void queue_request(engine *in, connection *at, uint64_t planned) {
    bench_job *job = in->run->jobs;
    for (uint64_t draw = pdx_random_below(&in->random, in->weights); draw >= job->weight; job++)
        draw -= job->weight;
    uint32_t slot = at->free_slots[at->sent++ % in->run->settings.pipeline];
    msgpack_packer packer = pdx_packer(&at->link->queue);
    at->slots[slot] = (flight){planned, job};
    in->sent++;
    if (!in->run->settings.is_redis) {
        msgpack_pack_array(&packer, 4);
        msgpack_pack_int(&packer, PDX_REQUEST);
        msgpack_pack_uint32(&packer, slot + 1);
    }
    pdx_buffer_span(&at->link->queue,
                    pdx_texts_at(&job->requests, job->next++ % job->requests.ends.count));
}

static bool watch(const engine *in, int operation, int fd, bool writes, void *owner) {
    struct epoll_event wanted = {writes ? EPOLLIN | EPOLLOUT : EPOLLIN, {.ptr = owner}};
    return epoll_ctl(in->epoll, operation, fd, &wanted) == 0 ||
           pdx_fail_errno(in->error, "cannot watch a connection");
}

static bool flush(const engine *in, connection *at) {
    if (!pdx_link_send(at->link, in->error))
        return false;
    bool awaits_room = at->link->sent < at->link->queue.size && !at->link->cannot_send;
    if (awaits_room == at->awaits_room)
        return true;
    at->awaits_room = awaits_room;
    return watch(in, EPOLL_CTL_MOD, at->link->channel.socket, awaits_room, at);
}

static bool refill(engine *in, connection *at) {
    while (in->run->settings.rate == 0 && has_room(in, at) && has_more(in))
        queue_request(in, at, in->now);
    return flush(in, at);
}

/* Sends what is due and has room, and sets the timer for the next. */
static bool keep_pace(engine *in) {
    size_t count = in->run->settings.connections;
    size_t first = in->turn;
    for (size_t full = 0; full < count && has_more(in) && planned_time(in, in->sent) <= in->now;) {
        connection *at = &in->connections[in->turn++ % count];
        full = has_room(in, at) ? 0 : full + 1;
        if (full == 0)
            queue_request(in, at, planned_time(in, in->sent));
    }
    for (size_t i = first; i < pdx_min(in->turn, first + count); i++)
        if (!flush(in, &in->connections[i % count]))
            return false;
    uint64_t next = planned_time(in, in->sent);
    struct itimerspec when = {.it_value = {(time_t)(next / PDX_SECOND), (long)(next % PDX_SECOND)}};
    return timerfd_settime(in->timer, TFD_TIMER_ABSTIME,
                           next > in->now ? &when : &(struct itimerspec){0}, NULL) == 0 ||
           pdx_fail_errno(in->error, "cannot set a timer");
}

/* `failure` is NULL for a success. */
static bool settle(engine *in, connection *at, uint64_t slot, size_t bytes,
                   const pdx_error *failure) {
    if (slot >= in->run->settings.pipeline || !at->slots[slot].job)
        return failure ? (*in->error = *failure, false) : pdx_fail_response_shape(in->error);
    bench_job *job = at->slots[slot].job;
    job->bytes += bytes;
    if (!failure)
        bench_histogram_add(&job->times, in->now - at->slots[slot].planned);
    else if (job->errors[failure->status]++ == 0 && job->first_error.status == PDX_OK)
        job->first_error = *failure;
    at->slots[slot].job = NULL;
    at->free_slots[at->answered++ % in->run->settings.pipeline] = (uint32_t)slot;
    in->answered++;
    in->last_answer = in->now;
    return true;
}

/* Each sets `size` to that of the response, or to 0 if it is not whole. */
static bool take_response(engine *in, connection *at, pdx_span bytes, size_t *size) {
    enum { NIL = 0xc0, UINT8 = 0xcc };
    const pdx_frame_limits limits = {UINT32_MAX, UINT32_MAX, PDX_MAX_NESTING};
    pdx_scan scan = pdx_frame_scan(&at->frame, bytes, &limits, in->error);
    *size = scan == PDX_SCAN_WHOLE ? at->frame.size : 0;
    if (scan == PDX_SCAN_PARTIAL)
        return true;
    if (scan == PDX_SCAN_INVALID || at->frame.type != PDX_RESPONSE)
        return pdx_fail_response_shape(in->error);
    uint64_t slot = at->frame.msgid - 1;
    size_t elements = at->frame.elements;
    pdx_frame_reset(&at->frame);
    uint8_t msgid_type = (uint8_t)bytes.data[2];
    size_t error_at = 3 + (msgid_type >= UINT8 ? (size_t)1 << (msgid_type & 3) : 0);
    if (error_at < *size && (uint8_t)bytes.data[error_at] == NIL)
        return settle(in, at, slot, *size, NULL);
    pdx_error failure = {0};
    const msgpack_object *body =
        pdx_unpack_body((pdx_span){bytes.data, *size}, elements, in->zone, in->error);
    if (body)
        pdx_unpack_error(body, &failure);
    return body && settle(in, at, slot, *size, &failure);
}

static bool take_redis_response(engine *in, connection *at, pdx_span bytes, size_t *size) {
    const char *end = pdx_span_find(bytes, "\r\n");
    uint64_t length = 0;
    *size = 0;
    if (!pdx_is_one_of(bytes.data[0], "$-"))
        return pdx_fail(in->error, PDX_IO, "the server does not answer GET as Redis does");
    if (!end)
        return true;
    pdx_span line = pdx_span_between(bytes.data + 1, end);
    bool has_value = bytes.data[0] == '$' && pdx_parse_number(line, &length) && length < UINT32_MAX;
    size_t whole = line.size + 3 + (has_value ? length + 2 : 0);
    if (whole > bytes.size)
        return true;
    uint64_t slot = at->answered % in->run->settings.pipeline;
    *size = whole;
    if (bytes.data[0] != '-')
        return settle(in, at, slot, whole, NULL);
    pdx_error failure = {0};
    pdx_error_set(&failure, PDX_INTERNAL, "%s", PDX_SHOW(line));
    return settle(in, at, slot, whole, &failure);
}

static bool serve(engine *in, connection *at) {
    enum { READ_BYTES = 1 << 16 };
    pdx_link *link = at->link;
    if (!pdx_channel_read(&link->channel, &link->input, READ_BYTES, in->error))
        return false;
    in->now = pdx_now();
    pdx_span rest = pdx_buffer_view(&link->input);
    for (size_t size = 1; size > 0 && rest.size > 0; rest = pdx_span_skip(rest, size))
        if (!(in->run->settings.is_redis ? take_redis_response : take_response)(in, at, rest,
                                                                                &size))
            return false;
    pdx_buffer_drop(&link->input, link->input.size - rest.size);
    return (!link->channel.ended ||
            pdx_fail(in->error, PDX_IO, "the daemon closed a connection")) &&
           refill(in, at);
}

/* Once all is sent, responses are awaited for as long as they keep coming. */
static bool turn_loop(engine *in) {
    enum { EVENTS = 256, TICK_MS = 20, PATIENCE_SECONDS = 90 };
    struct epoll_event events[EVENTS];
    while (has_more(in) || (in->answered < in->sent && !shell_interrupted &&
                            in->now - in->last_answer < PATIENCE_SECONDS * PDX_SECOND)) {
        if (in->run->settings.rate > 0 && !keep_pace(in))
            return false;
        int count = epoll_wait(in->epoll, events, EVENTS, TICK_MS);
        if (count < 0 && errno != EINTR)
            return pdx_fail_errno(in->error, "cannot wait for responses");
        for (int i = 0; i < count; i++)
            if (events[i].data.ptr && !serve(in, events[i].data.ptr))
                return false;
        in->now = pdx_now();
    }
    return true;
}

static bool set_up(engine *in, pdx_client **clients) {
    const bench_settings *settings = &in->run->settings;
    if (in->epoll < 0 || in->timer < 0)
        return pdx_fail_errno(in->error, "cannot wait for responses");
    if (!in->connections || !in->zone)
        return pdx_fail_memory(in->error);
    for (size_t j = 0; j < in->run->job_count; j++)
        in->weights += in->run->jobs[j].weight;
    for (size_t c = 0; c < settings->connections; c++) {
        connection *at = &in->connections[c];
        *at = (connection){
            .link = pdx_link_of(clients[c]),
            .slots = pdx_allocate_zeroed(settings->pipeline, sizeof *at->slots, in->error),
            .free_slots = pdx_allocate(settings->pipeline, sizeof *at->free_slots, in->error)};
        if (!at->slots || !at->free_slots ||
            !watch(in, EPOLL_CTL_ADD, at->link->channel.socket, false, at))
            return false;
        for (uint32_t slot = 0; slot < settings->pipeline; slot++)
            at->free_slots[slot] = slot;
        pdx_buffer_drop(&at->link->input, at->link->input_used);
    }
    return watch(in, EPOLL_CTL_ADD, in->timer, false, NULL);
}

static void sum_up(const engine *in) {
    const bench_settings *settings = &in->run->settings;
    uint64_t span = pdx_min(in->now - in->start,
                            settings->nanoseconds > 0 ? settings->nanoseconds : UINT64_MAX);
    uint64_t planned = (uint64_t)((double)span / PDX_SECOND * (double)settings->rate);
    planned = pdx_min(planned, settings->requests > 0 ? settings->requests : UINT64_MAX);
    in->run->nanoseconds = pdx_max(in->now - in->start, 1);
    in->run->unsent = planned - pdx_min(planned, in->sent);
    in->run->unanswered = in->sent - in->answered;
}

bool bench_drive(bench_run *run, pdx_client **clients, pdx_error *error) {
    size_t count = run->settings.connections;
    engine in = {.run = run,
                 .connections = pdx_allocate_zeroed(count, sizeof *in.connections, error),
                 .epoll = epoll_create1(EPOLL_CLOEXEC),
                 .timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC),
                 .zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE),
                 .random = run->settings.seed,
                 .error = error};
    bool ok = set_up(&in, clients);
    in.start = in.now = in.last_answer = pdx_now();
    for (size_t c = 0; ok && c < count; c++, in.now = pdx_now())
        ok = refill(&in, &in.connections[c]);
    ok = ok && turn_loop(&in);
    sum_up(&in);
    for (size_t c = 0; in.connections && c < count; c++) {
        pdx_free(in.connections[c].slots);
        pdx_free(in.connections[c].free_slots);
    }
    pdx_free(in.connections);
    msgpack_zone_free(in.zone);
    close(in.epoll);
    close(in.timer);
    return ok;
}

/*
 * A client that may reconnect keeps the bytes of each request until its response has come. Every
 * method may be repeated, and a page's token holds all its state, so sending those again to any
 * replica gives each request exactly one response.
 */
#include "clients/lib/client.h"

#include <sys/queue.h>
#include <unistd.h>

#include "clients/lib/dialer.h"
#include "index/base/memory.h"
#include "protocol/codes.h"
#include "protocol/envelope.h"

enum {
    ZONE_BYTES = 1 << 20,
    GRACE_MS = 1000, /* after timeout_ms */
    MAX_LOSSES = 5,  /* in a row, of daemons that were ready: a request may be what ends them */
};

typedef struct unanswered {
    uint64_t msgid;
    pdx_buffer bytes;
    TAILQ_ENTRY(unanswered) link;
} unanswered;

struct pdx_client {
    pdx_dialer dialer;
    pdx_link link;
    uint64_t wait_ms, retry_ms, timeout_ms;
    bool is_private;
    pid_t owner;          /* the process whose connection this is */
    pdx_error fork_error; /* why another has none */
    size_t awaited;       /* responses */
    uint64_t silent_ms;   /* waited since the daemon last showed that it lives */
    msgpack_zone *zone;
    msgpack_packer packer;
    uint64_t last_msgid;
    bool is_packing; /* the last request, from `packing_start` in the queue */
    size_t packing_start;
    TAILQ_HEAD(, unanswered) kept;
    bool was_answered;
    size_t losses; /* since the last response */
};

static pdx_client *create(pdx_error *error) {
    pdx_client *client = pdx_allocate_zeroed(1, sizeof *client, error);
    if (!client)
        return NULL;
    TAILQ_INIT(&client->kept);
    client->owner = getpid();
    pdx_error_set(&client->fork_error, PDX_IO,
                  "requests from before a fork are answered to the parent process");
    client->packer = pdx_packer(&client->link.queue);
    client->zone = msgpack_zone_new(ZONE_BYTES);
    if (client->zone)
        return client;
    pdx_client_close(client);
    pdx_fail_memory(error);
    return NULL;
}

pdx_client *pdx_client_open_patiently(const pdx_client_options *options, int patience_ms,
                                      pdx_error *error) {
    if (patience_ms <= 0) {
        pdx_error_set(error, PDX_BAD_ARGUMENT, "the patience must be more than 0");
        return NULL;
    }
    pdx_client *client = create(error);
    if (client)
        client->dialer.patience_ms = patience_ms;
    if (client && pdx_dialer_open(&client->dialer, options, error) &&
        pdx_dialer_dial(&client->dialer, &client->link, client->zone, options->wait_ms, false,
                        error)) {
        client->wait_ms = options->wait_ms;
        client->retry_ms = options->retry_ms;
        return client;
    }
    pdx_client_close(client);
    return NULL;
}

pdx_client *pdx_client_open(const pdx_client_options *options, pdx_error *error) {
    return pdx_client_open_patiently(options, PDX_PATIENCE_MS, error);
}

void pdx_client_set_timeout(pdx_client *client, uint64_t timeout_ms) {
    client->timeout_ms = timeout_ms;
}

pdx_client *pdx_client_connect(const char *address, uint64_t wait_ms, pdx_error *error) {
    return pdx_client_open(&(pdx_client_options){.address = address, .wait_ms = wait_ms}, error);
}

pdx_client *pdx_client_spawn(const char *const *argv, pdx_error *error) {
    pdx_client *client = create(error);
    if (client && pdx_link_spawn(&client->link, argv, error)) {
        client->is_private = true;
        return client;
    }
    pdx_client_close(client);
    return NULL;
}

static void free_request(unanswered *request) {
    pdx_buffer_free(&request->bytes);
    pdx_free(request);
}

static void disconnect(pdx_client *client) {
    for (unanswered *each = TAILQ_FIRST(&client->kept), *next; each; each = next) {
        next = TAILQ_NEXT(each, link);
        free_request(each);
    }
    TAILQ_INIT(&client->kept);
    client->is_packing = false;
    client->awaited = 0;
    client->silent_ms = 0;
    if (client->owner != getpid())
        client->link.transport.child = 0; /* the parent goes on using it */
    pdx_link_close(&client->link);
}

/* A failure shows at the next send. */
static void follow_fork(pdx_client *client) {
    if (client->owner == getpid())
        return;
    disconnect(client);
    if (client->is_private)
        pdx_error_set(&client->fork_error, PDX_IO,
                      "the private pathdexd belongs to the parent process; spawn another");
    else if (pdx_dialer_dial(&client->dialer, &client->link, client->zone, client->wait_ms, false,
                             &client->fork_error))
        client->owner = getpid();
}

static bool check_owner(const pdx_client *client, pdx_error *error) {
    if (client->owner == getpid())
        return true;
    *error = client->fork_error;
    return false;
}

void pdx_client_close(pdx_client *client) {
    if (!client)
        return;
    disconnect(client);
    pdx_dialer_close(&client->dialer);
    msgpack_zone_free(client->zone);
    pdx_free(client);
}

/* Keeps a copy of the request that has just been packed. A failure shows at the next send. */
static void end_packing(pdx_client *client) {
    pdx_buffer *queue = &client->link.queue;
    if (!client->is_packing)
        return;
    client->is_packing = false;
    unanswered *request = pdx_allocate_zeroed(1, sizeof *request, &(pdx_error){0});
    if (request) {
        request->msgid = client->last_msgid;
        pdx_buffer_span(&request->bytes,
                        pdx_span_skip(pdx_buffer_view(queue), client->packing_start));
        TAILQ_INSERT_TAIL(&client->kept, request, link);
    }
    queue->failed |= !request || request->bytes.failed;
}

static unanswered *find_request(const pdx_client *client, uint64_t msgid) {
    unanswered *each = TAILQ_FIRST(&client->kept);
    while (each && each->msgid != msgid)
        each = TAILQ_NEXT(each, link);
    return each;
}

msgpack_packer *pdx_client_request(pdx_client *client, const char *method, size_t params,
                                   uint64_t *msgid) {
    follow_fork(client);
    end_packing(client);
    client->awaited++;
    client->is_packing = client->retry_ms > 0;
    client->packing_start = client->link.queue.size;
    client->last_msgid = client->last_msgid % UINT32_MAX + 1;
    if (msgid)
        *msgid = client->last_msgid;
    pdx_pack_request(&client->packer, client->last_msgid, method, params);
    return &client->packer;
}

bool pdx_client_send(pdx_client *client, pdx_error *error) {
    end_packing(client);
    return check_owner(client, error) && pdx_link_send(&client->link, error);
}

static void pack_cancel(pdx_buffer *bytes, uint64_t msgid) {
    msgpack_packer packer = pdx_packer(bytes);
    pdx_pack_request(&packer, PDX_OWN_MSGID, "cancel", 1);
    msgpack_pack_uint64(&packer, msgid);
}

bool pdx_client_cancel(pdx_client *client, uint64_t msgid, pdx_error *error) {
    end_packing(client);
    unanswered *request = find_request(client, msgid);
    if (request)
        pack_cancel(&request->bytes, msgid);
    pack_cancel(&client->link.queue, msgid);
    return (!request || pdx_buffer_ok(&request->bytes, error)) && pdx_client_send(client, error);
}

/* After a loss, which `error` describes. */
static bool reconnect(pdx_client *client, pdx_error *error) {
    pdx_error cause;
    if (TAILQ_EMPTY(&client->kept))
        return false;
    if (++client->losses > MAX_LOSSES)
        return pdx_fail(error, PDX_IO, "%s, %d times in a row; its log may say why", error->message,
                        MAX_LOSSES + 1);
    /* Where no daemon has ever answered, the address is more likely wrong than it is down. */
    if (!pdx_dialer_dial(&client->dialer, &client->link, client->zone,
                         client->was_answered ? client->retry_ms : client->wait_ms, true, &cause)) {
        if (client->was_answered)
            pdx_error_prefix(&cause, "%s, and reconnecting failed", error->message);
        *error = cause;
        return false;
    }
    unanswered *each;
    TAILQ_FOREACH(each, &client->kept, link) {
        pdx_buffer_span(&client->link.queue, pdx_buffer_view(&each->bytes));
    }
    return true;
}

/* Such a daemon is about to close the connection, and the request then goes to the next. */
static bool is_for_next_daemon(const pdx_response *response) {
    const pdx_error *error = &response->error;
    return response->failed &&
           ((error->status == PDX_CANCELLED && strstr(error->message, PDX_STOPPING)) ||
            (error->status == PDX_TIMEOUT && strstr(error->message, PDX_STALLED)));
}

/* Whether the response is one for the user. */
static bool settle(pdx_client *client, const pdx_response *response) {
    unanswered *request = find_request(client, response->msgid);
    if (response->msgid == PDX_OWN_MSGID || (request && is_for_next_daemon(response)))
        return false;
    client->was_answered = true;
    client->losses = 0;
    client->awaited -= client->awaited > 0;
    if (request) {
        TAILQ_REMOVE(&client->kept, request, link);
        free_request(request);
    }
    return true;
}

/* The daemon has been silent for as long as the client bears. PDX_LINK_SILENT if it lives. */
static pdx_received probe(pdx_client *client, pdx_response *response, pdx_error *error) {
    const bool is_late = client->timeout_ms > 0 && client->silent_ms >= client->timeout_ms;
    client->silent_ms = 0;
    if (!pdx_dialer_finds_frozen(&client->dialer, is_late ? GRACE_MS : client->dialer.patience_ms,
                                 client->zone))
        return PDX_LINK_SILENT;
    const pdx_received outcome = pdx_link_receive(&client->link, 0, client->zone, response, error);
    if (outcome != PDX_LINK_SILENT)
        return outcome;
    if (is_late) {
        pdx_error_set(error, PDX_TIMEOUT,
                      "timeout: the daemon did not answer within %" PRIu64 " ms, and seems frozen",
                      client->timeout_ms);
        return PDX_LINK_FAILED;
    }
    pdx_error_set(error, PDX_IO, "the daemon gave no sign of life for %g s",
                  client->dialer.patience_ms / 500.0);
    return PDX_LINK_LOST;
}

/* As pdx_link_receive, but a frozen daemon is found out. */
static pdx_received receive(pdx_client *client, int timeout_ms, pdx_response *response,
                            pdx_error *error) {
    if (client->is_private || client->awaited == 0)
        return pdx_link_receive(&client->link, timeout_ms, client->zone, response, error);
    uint64_t borne = (uint64_t)client->dialer.patience_ms;
    if (client->timeout_ms > 0)
        borne = pdx_min(borne, client->timeout_ms);
    for (uint64_t left = timeout_ms < 0 ? UINT64_MAX : (uint64_t)timeout_ms;;) {
        const uint64_t slice = pdx_min(left, borne - pdx_min(borne, client->silent_ms));
        pdx_received outcome =
            pdx_link_receive(&client->link, (int)slice, client->zone, response, error);
        client->silent_ms = outcome == PDX_LINK_SILENT ? client->silent_ms + slice : 0;
        left -= slice;
        if (client->silent_ms >= borne)
            outcome = probe(client, response, error);
        if (outcome != PDX_LINK_SILENT || left == 0)
            return outcome;
    }
}

bool pdx_client_poll(pdx_client *client, int timeout_ms, pdx_response *response, bool *has_response,
                     pdx_error *error) {
    *has_response = false;
    if (!check_owner(client, error))
        return false;
    end_packing(client);
    for (;;) {
        pdx_received outcome = receive(client, timeout_ms, response, error);
        *has_response = outcome == PDX_RECEIVED && settle(client, response);
        if (*has_response || outcome == PDX_LINK_SILENT)
            return true;
        if (outcome == PDX_LINK_FAILED || (outcome == PDX_LINK_LOST && !reconnect(client, error)))
            return false;
    }
}

bool pdx_client_receive(pdx_client *client, pdx_response *response, pdx_error *error) {
    return pdx_client_poll(client, -1, response, &(bool){false}, error);
}

bool pdx_client_wait(pdx_client *client, msgpack_object *result, pdx_error *error) {
    pdx_response response;
    if (!pdx_client_receive(client, &response, error))
        return false;
    if (response.msgid != client->last_msgid)
        return pdx_fail(error, PDX_IO, "the response is to another request");
    if (response.failed)
        *error = response.error;
    *result = response.result;
    return !response.failed;
}

void pdx_client_pack_text(msgpack_packer *packer, const char *text) {
    pdx_pack_text(packer, text);
}

const msgpack_object *pdx_client_field(const msgpack_object *map, const char *key) {
    return pdx_map_get(map, key);
}

pdx_link *pdx_link_of(pdx_client *client) {
    return &client->link;
}

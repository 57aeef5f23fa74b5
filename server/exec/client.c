#include "server/exec/client.h"

#include "protocol/codes.h"
#include "server/exec/request.h"
#include "server/monitor/log.h"

void pdx_caller_init(pdx_caller *caller, pdx_service *service, pdx_origin origin,
                     void (*on_progress)(pdx_caller *)) {
    *caller = (pdx_caller){.service = service,
                           .name = {"private"},
                           .origin = origin,
                           .outbox = {.budget = &service->hub->budget},
                           .on_progress = on_progress};
    TAILQ_INIT(&caller->waiting);
    TAILQ_INIT(&caller->running);
}

static bool needs_token(const pdx_caller *caller) {
    return caller->service->edition->tokens.count > 0 && caller->origin != PDX_FROM_PARENT;
}

pdx_role pdx_caller_role(pdx_caller *caller) {
    const pdx_edition *edition = caller->service->edition;
    if (caller->role_edition == edition->number)
        return caller->role;
    caller->role_edition = edition->number;
    if (!needs_token(caller))
        caller->role = caller->origin == PDX_FROM_AFAR ? PDX_ROLE_QUERY : PDX_ROLE_ADMIN;
    else if (caller->has_token)
        caller->role = pdx_tokens_role(&edition->tokens, &caller->token);
    else
        caller->role = PDX_ROLE_NONE;
    return caller->role;
}

bool pdx_caller_authenticate(pdx_caller *caller, pdx_span token, pdx_error *error) {
    pdx_digest digest;
    if (!pdx_digest_of(token, &digest, error))
        return false;
    if (needs_token(caller) &&
        pdx_tokens_role(&caller->service->edition->tokens, &digest) < PDX_ROLE_QUERY) {
        if (caller->bad_tokens++ == 0)
            pdx_log(PDX_LOG_WARNING, "client %s gave a wrong token", caller->name.text);
        return pdx_fail(error, PDX_DENIED, "the daemon has no such token for queries");
    }
    caller->token = digest;
    caller->has_token = true;
    caller->role_edition = 0;
    return true;
}

pdx_frame_limits pdx_caller_limits(pdx_caller *caller) {
    const pdx_config *config = &caller->service->edition->config;
    if (pdx_caller_role(caller) < PDX_ROLE_QUERY)
        return (pdx_frame_limits){.bytes = 1024, .elements = 64, .nesting = 8};
    return (pdx_frame_limits){config->max_request, config->max_elements, config->max_nesting};
}

void pdx_caller_take(pdx_caller *caller, pdx_message *message) {
    pdx_request *request =
        message->frame->type == PDX_REQUEST ? pdx_request_take(caller, message) : NULL;
    if (request) {
        TAILQ_INSERT_TAIL(&caller->waiting, request, link);
        caller->request_count++;
        caller->request_bytes += request->bytes.size;
    }
}

static void forget(pdx_caller *caller, struct pdx_requests *list, pdx_request *request) {
    TAILQ_REMOVE(list, request, link);
    caller->request_count--;
    caller->request_bytes -= request->bytes.size;
    pdx_request_release(request);
}

static void on_done(pdx_request *request) {
    pdx_caller *caller = request->caller;
    if (!caller->is_gone)
        pdx_request_reply(request);
    caller->running_count--;
    forget(caller, &caller->running, request);
    caller->on_progress(caller);
}

static void start(pdx_caller *caller, pdx_request *request) {
    TAILQ_REMOVE(&caller->waiting, request, link);
    TAILQ_INSERT_TAIL(&caller->running, request, link);
    caller->running_count++;
    pdx_request_start(request, on_done);
}

void pdx_caller_start(pdx_caller *caller) {
    size_t most = 2 * caller->service->edition->config.threads;
    while (!TAILQ_EMPTY(&caller->waiting) && caller->running_count < most)
        start(caller, TAILQ_FIRST(&caller->waiting));
}

/* `msgid` is NULL for all. One that waits is started, so that it need not wait for its error. */
static bool cancel(pdx_caller *caller, const uint64_t *msgid, const char *reason) {
    bool found = false;
    pdx_request *request;
    TAILQ_FOREACH(request, &caller->running, link) {
        if (!msgid || request->msgid == *msgid) {
            pdx_request_cancel(request, reason);
            found = true;
        }
    }
    for (pdx_request *next = TAILQ_FIRST(&caller->waiting); (request = next) != NULL;) {
        next = TAILQ_NEXT(request, link);
        if (!msgid || request->msgid == *msgid) {
            pdx_request_cancel(request, reason);
            start(caller, request);
            found = true;
        }
    }
    return found;
}

bool pdx_caller_cancel(pdx_caller *caller, uint64_t msgid) {
    return cancel(caller, &msgid, "the client asked for it");
}

void pdx_caller_cancel_all(pdx_caller *caller) {
    cancel(caller, NULL, PDX_STOPPING);
}

void pdx_caller_abandon(pdx_caller *caller) {
    if (caller->is_gone)
        return;
    caller->is_gone = true;
    pdx_count(caller->service->counters, PDX_ABANDONED, caller->request_count);
    for (pdx_request *request = TAILQ_FIRST(&caller->waiting), *next; request; request = next) {
        next = TAILQ_NEXT(request, link);
        forget(caller, &caller->waiting, request);
    }
    cancel(caller, NULL, "the client is gone");
}

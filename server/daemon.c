#include "server/daemon.h"

#include <unistd.h>

#include "server/listener.h"
#include "server/log.h"
#include "server/request.h"
#include "server/stdio_bridge.h"

/* How long cancelled queries get for their errors to go out. */
enum { CANCEL_MS = 1000 };

typedef struct daemon_state {
    uv_loop_t loop;
    pdx_service service;
    pdx_connections connections;
    pdx_listener listener;
    bool stdio;
    pdx_stdio_bridge bridge;
    uv_async_t output_ended;
    bool copying; /* to standard output */

    uv_work_t loader;
    pdx_catalogue catalogue; /* the loader's until it is done */
    bool loading, loaded;

    uv_signal_t signals[2];
    uv_timer_t stop_timer;
    atomic_bool stopping;
    pdx_urgency urgency;
    bool failed;
    pdx_error *error;
} daemon_state;

static void end_if_idle(daemon_state *self) {
    if (self->stopping && !self->loading && self->connections.count == 0 &&
        (!self->copying || self->urgency == PDX_ABORT))
        uv_stop(&self->loop);
}

static void on_stop_timer(uv_timer_t *timer);

static void stop_with(daemon_state *self, pdx_urgency urgency) {
    self->urgency = urgency;
    self->stopping = true;
    pdx_listener_close(&self->listener);
    pdx_connections_stop(&self->connections, self->urgency);
    if (self->urgency != PDX_ABORT)
        uv_timer_start(&self->stop_timer, on_stop_timer,
                       self->urgency == PDX_DRAIN ? self->service.config->shutdown_ms : CANCEL_MS,
                       0);
    end_if_idle(self);
}

/* Each call is more urgent than the one before. */
static void stop(daemon_state *self) {
    pdx_urgency next = self->urgency == PDX_DRAIN ? PDX_CANCEL : PDX_ABORT;
    stop_with(self, self->stopping ? next : PDX_DRAIN);
}

static void on_stop_timer(uv_timer_t *timer) {
    stop(timer->data);
}

static void on_signal(uv_signal_t *handle, int number) {
    daemon_state *self = handle->data;
    if (!self->stopping)
        pdx_log_info("stopping on %s", number == SIGTERM ? "SIGTERM" : "SIGINT");
    stop(self);
}

static void on_none_left(pdx_connections *connections) {
    end_if_idle(connections->context);
}

/* All is answered, or nobody is left to answer. */
static void on_output_ended(uv_async_t *handle) {
    daemon_state *self = handle->data;
    self->copying = false;
    stop_with(self, PDX_ABORT);
}

static void load(uv_work_t *work) {
    daemon_state *self = work->data;
    const pdx_config *config = self->service.config;
    self->loaded = true;
    for (size_t i = 0; self->loaded && i < config->indexes.count; i++)
        self->loaded = pdx_catalogue_add(&self->catalogue, config->indexes.items[i],
                                         &self->stopping, self->error);
}

static bool serve_stdio(daemon_state *self) {
    int socket;
    uv_async_init(&self->loop, &self->output_ended, on_output_ended);
    self->output_ended.data = self;
    self->copying = pdx_stdio_bridge_open(&self->bridge, &self->output_ended, &socket, self->error);
    if (!self->copying)
        return false;
    if (pdx_connections_adopt(&self->connections, socket, self->error))
        return true;
    close(socket);
    return false;
}

/* A private client has nowhere else to go, so it is not read, and so waits, until all is loaded. */
static void on_loaded(uv_work_t *work, int status) {
    daemon_state *self = work->data;
    (void)status;
    self->loading = false;
    self->failed = !self->loaded || (self->stdio && !self->stopping && !serve_stdio(self));
    if (self->failed || self->stopping) {
        stop(self);
        return;
    }
    self->service.catalogue = &self->catalogue;
    size_t count = self->catalogue.indexes.count;
    pdx_log_info("ready, with %zu %s", count, count == 1 ? "index" : "indexes");
}

static bool start(daemon_state *self) {
    const int numbers[] = {SIGTERM, SIGINT};
    pdx_service *service = &self->service;
    if (!pdx_pool_start(&service->pool, &self->loop, service->config->threads, self->error))
        return false;
    pdx_connections_init(&self->connections, service, &self->loop, on_none_left, self);
    uv_timer_init(&self->loop, &self->stop_timer);
    self->stop_timer.data = self->loader.data = self;
    for (size_t i = 0; i < PDX_COUNT(numbers); i++) {
        uv_signal_init(&self->loop, &self->signals[i]);
        self->signals[i].data = self;
        uv_signal_start(&self->signals[i], on_signal, numbers[i]);
    }
    if (!self->stdio && !pdx_listener_open(&self->listener, &self->connections, self->error))
        return false;
    self->loading = true;
    uv_queue_work(&self->loop, &self->loader, load, on_loaded);
    return true;
}

static void close_handle(uv_handle_t *handle, void *context) {
    (void)context;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

static void clean_up(daemon_state *self) {
    if (!pdx_stdio_bridge_close(&self->bridge, self->error))
        self->failed = true;
    pdx_pool_stop(&self->service.pool);
    /* Closing the signal handles restores the default, and a late signal would spoil the status. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    uv_walk(&self->loop, close_handle, NULL);
    signal(SIGTERM, SIG_IGN);
    uv_run(&self->loop, UV_RUN_DEFAULT);
    uv_loop_close(&self->loop);
    pdx_request_drop_spare(&self->service);
    pdx_catalogue_free(&self->catalogue);
}

bool pdx_daemon_run(const pdx_config *config, bool stdio, pdx_error *error) {
    daemon_state self = {.service = {.config = config, .budget = {.limit = config->max_buffers}},
                         .stdio = stdio,
                         .error = error};
    signal(SIGPIPE, SIG_IGN);
    int result = uv_loop_init(&self.loop);
    if (result != 0)
        return pdx_fail(error, PDX_IO, "cannot start: %s", uv_strerror(result));
    if (start(&self))
        uv_run(&self.loop, UV_RUN_DEFAULT);
    else
        self.failed = true;
    clean_up(&self);
    return !self.failed;
}

#include "server/daemon.h"

#include "server/config/reload.h"
#include "server/monitor/log.h"
#include "server/monitor/systemd_notify.h"
#include "server/net/acceptor.h"
#include "server/net/stdio_bridge.h"

/* How long cancelled queries get for their errors to go out. */
enum { CANCEL_MS = 1000 };

typedef struct daemon_state {
    uv_loop_t events;
    pdx_mailbox mailbox;
    pdx_server_state *server;
    pdx_loop *loops;
    size_t running_loops;
    pdx_acceptor acceptor;

    bool stdio;
    pdx_stdio_bridge bridge;
    uv_async_t output_ended;
    bool copying; /* to standard output */

    pdx_job load; /* the first, and then those for SIGHUP */
    bool loading, loaded, must_reload;

    uv_signal_t signals[3];
    uv_timer_t stop_timer;
    pdx_urgency urgency;
    bool failed;
    pdx_error *error;
} daemon_state;

static void end_if_idle(daemon_state *self) {
    if (self->server->stopping && !self->loading && self->running_loops == 0 &&
        (!self->copying || self->urgency == PDX_ABORT))
        uv_stop(&self->events);
}

/* A private daemon inherits its client's environment, but is not the service. */
static void notify(const daemon_state *self, const char *state) {
    if (!self->stdio)
        pdx_notify(state);
}

static void on_stop_timer(uv_timer_t *timer);

static void stop_with(daemon_state *self, pdx_urgency urgency) {
    if (!atomic_exchange(&self->server->stopping, true))
        notify(self, "STOPPING=1");
    self->urgency = urgency;
    pdx_acceptor_stop(&self->acceptor);
    for (size_t i = 0; i < self->server->loops; i++)
        pdx_loop_stop(&self->loops[i], urgency);
    pdx_snapshot *snapshot = pdx_server_snapshot(self->server);
    if (urgency != PDX_ABORT)
        uv_timer_start(&self->stop_timer, on_stop_timer,
                       urgency == PDX_DRAIN ? snapshot->config.shutdown_ms : CANCEL_MS, 0);
    pdx_snapshot_release(snapshot);
    end_if_idle(self);
}

/* Each call is more urgent than the one before. */
static void stop(daemon_state *self) {
    pdx_urgency next = self->urgency == PDX_DRAIN ? PDX_CANCEL : PDX_ABORT;
    stop_with(self, self->server->stopping ? next : PDX_DRAIN);
}

static void on_stop_timer(uv_timer_t *timer) {
    stop(timer->data);
}

static void on_loop_ended(pdx_job *job) {
    daemon_state *self = PDX_OWNER(job, pdx_loop, ended)->owner;
    self->running_loops--;
    end_if_idle(self);
}

/* All is answered, or nobody is left to answer. */
static void on_output_ended(uv_async_t *handle) {
    daemon_state *self = handle->data;
    self->copying = false;
    stop_with(self, PDX_ABORT);
}

static void start_loading(daemon_state *self, bool (*run)(pdx_job *, uint64_t),
                          void (*done)(pdx_job *)) {
    self->loading = true;
    self->load = (pdx_job){.run = run, .done = done, .home = &self->mailbox};
    pdx_pool_submit(&self->server->loader, &self->load);
}

/* The log is its only report. */
static bool run_reload(pdx_job *job, uint64_t until) {
    pdx_buffer result = {0};
    pdx_error error;
    (void)until;
    pdx_reload(PDX_OWNER(job, daemon_state, load)->server, &result, &error);
    pdx_buffer_free(&result);
    return true;
}

static void on_reloaded(pdx_job *job);

/* A SIGHUP during a load may be for a file that the load has passed, so another follows. */
static void reload_if_asked(daemon_state *self) {
    if (!self->must_reload || self->loading || self->server->stopping)
        return;
    self->must_reload = false;
    notify(self, "RELOADING=1");
    start_loading(self, run_reload, on_reloaded);
}

static void on_reloaded(pdx_job *job) {
    daemon_state *self = PDX_OWNER(job, daemon_state, load);
    self->loading = false;
    if (!self->server->stopping)
        notify(self, "READY=1");
    reload_if_asked(self);
    end_if_idle(self);
}

static void on_signal(uv_signal_t *handle, int number) {
    daemon_state *self = handle->data;
    if (number == SIGHUP) {
        self->must_reload = true;
        reload_if_asked(self);
        return;
    }
    if (!self->server->stopping)
        pdx_log(PDX_LOG_INFO, "stopping on %s", number == SIGTERM ? "SIGTERM" : "SIGINT");
    stop(self);
}

static bool serve_stdio(daemon_state *self) {
    pdx_arrival parent = {.origin = PDX_FROM_PARENT, .name = {"stdio"}};
    uv_async_init(&self->events, &self->output_ended, on_output_ended);
    self->output_ended.data = self;
    self->copying =
        pdx_stdio_bridge_open(&self->bridge, &self->output_ended, &parent.socket, self->error);
    return self->copying && pdx_loop_adopt(&self->loops[0], &parent, self->error);
}

static bool run_first_load(pdx_job *job, uint64_t until) {
    daemon_state *self = PDX_OWNER(job, daemon_state, load);
    (void)until;
    self->loaded = pdx_load(self->server, self->error);
    return true;
}

/* A private client has nowhere else to go, so it is not read, and so waits, until all is loaded. */
static void on_first_load(pdx_job *job) {
    daemon_state *self = PDX_OWNER(job, daemon_state, load);
    self->failed = self->loaded ? self->stdio && !self->server->stopping && !serve_stdio(self)
                                : self->error->status != PDX_CANCELLED;
    if (self->failed)
        stop(self);
    on_reloaded(job);
}

static bool start_loops(daemon_state *self) {
    self->loops = pdx_allocate_zeroed(self->server->loops, sizeof *self->loops, self->error);
    for (; self->loops && self->running_loops < self->server->loops; self->running_loops++) {
        pdx_loop *loop = &self->loops[self->running_loops];
        loop->ended = (pdx_job){.done = on_loop_ended, .home = &self->mailbox};
        loop->owner = self;
        if (!pdx_loop_start(loop, self->server, self->running_loops, self->error))
            return false;
    }
    return self->loops != NULL;
}

static bool start(daemon_state *self, const pdx_config_source *source) {
    const int numbers[] = {SIGTERM, SIGINT, SIGHUP};
    self->server = pdx_server_state_open(source, self->error);
    if (!self->server || !start_loops(self))
        return false;
    uv_timer_init(&self->events, &self->stop_timer);
    self->stop_timer.data = self;
    /* With --stdio, SIGHUP keeps what it means to the client, be that to end or nothing. */
    for (size_t i = 0; i < PDX_COUNT(numbers) && !(self->stdio && numbers[i] == SIGHUP); i++) {
        uv_signal_init(&self->events, &self->signals[i]);
        self->signals[i].data = self;
        uv_signal_start(&self->signals[i], on_signal, numbers[i]);
    }
    if (!self->stdio &&
        !pdx_acceptor_open(&self->acceptor, self->server, self->loops, &self->events, self->error))
        return false;
    start_loading(self, run_first_load, on_first_load);
    return true;
}

static void clean_up(daemon_state *self) {
    pdx_acceptor_close(&self->acceptor);
    for (size_t i = 0; self->loops && i < self->server->loops; i++)
        pdx_loop_close(&self->loops[i]);
    pdx_free(self->loops);
    if (!pdx_stdio_bridge_close(&self->bridge, self->error))
        self->failed = true;
    pdx_server_state_close(self->server);
    /* Closing the signal handles restores the default, and a late signal would spoil the status. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    pdx_mailbox_close_loop(&self->mailbox);
}

bool pdx_daemon_run(const pdx_config_source *source, bool stdio, pdx_error *error) {
    daemon_state self = {.stdio = stdio, .error = error};
    signal(SIGPIPE, SIG_IGN);
    if (!pdx_mailbox_open_loop(&self.mailbox, &self.events, error))
        return false;
    if (start(&self, source))
        uv_run(&self.events, UV_RUN_DEFAULT);
    else
        self.failed = true;
    clean_up(&self);
    return !self.failed;
}

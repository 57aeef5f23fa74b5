#include "server/net/event_loop.h"

#include <unistd.h>

#include "index/base/clock.h"
#include "server/monitor/log.h"

enum { SWEEP_MS = 200, GROUP_NS = 300000 };

typedef struct handover {
    pdx_job job;
    pdx_loop *loop;
    pdx_arrival arrival;
} handover;

static pdx_connection *connection_of(pdx_list_member *member) {
    return PDX_OWNER(member, pdx_connection, member);
}

/*
 * Bytes in transit cannot be refused, so past the budget the clients that hold them up must go. A
 * loop that is within its part of the last sixteenth leaves that to the loops that are not.
 */
static void shed(pdx_loop *loop) {
    const pdx_server_state *server = loop->context.server;
    pdx_connection_lists *lists = &loop->lists;
    size_t sixteenth = server->budget.limit / 16;
    while (lists->held > sixteenth / server->loops && pdx_budget_is_over(&server->budget)) {
        pdx_list_member *stalest = TAILQ_FIRST(&lists->holding);
        pdx_lists_set_holding(stalest, 0);
        pdx_connection_evict(connection_of(stalest), PDX_CLOSED_MEMORY);
    }
    /* Each thread has its own heap, so what one frees is of no use to another. */
    if (lists->most_held - lists->held > 2 * sixteenth) {
        lists->most_held = lists->held;
        pdx_memory_trim();
    }
}

static void count_holding(pdx_connection *connection) {
    if (connection->client.origin != PDX_FROM_PARENT)
        pdx_lists_set_holding(&connection->member, connection->read_buffer.held +
                                                       connection->client.write_buffer.queued);
}

static void tend(pdx_connection *connection) {
    if (pdx_connection_tend(connection))
        pdx_lists_set_holding(&connection->member, 0);
    count_holding(connection);
}

/*
 * Has a group of connections answer before any sends, and returns the one after it. Their replies
 * then leave close together, and a client of many connections wakes once for them all.
 */
static pdx_list_member *work_ahead(pdx_list_member *each) {
    const pdx_budget *budget = connection_of(each)->read_buffer.budget;
    if (!LIST_NEXT(each, touched_link) || pdx_budget_is_tight(budget))
        return LIST_NEXT(each, touched_link);
    uint64_t until = pdx_now() + GROUP_NS;
    do {
        pdx_connection_work_ahead(connection_of(each));
        count_holding(connection_of(each));
        each = LIST_NEXT(each, touched_link);
    } while (each && pdx_now() < until && !pdx_budget_is_tight(budget));
    return each;
}

static void do_nothing(uv_idle_t *handle) {
    (void)handle;
}

static void before_sleep(uv_prepare_t *handle) {
    pdx_loop *loop = handle->data;
    pdx_list_member *next_group = LIST_FIRST(&loop->lists.touched);
    /* One that touches itself goes to the head of the list, and so waits for the next turn. */
    for (pdx_list_member *each = next_group, *next; each; each = next) {
        if (each == next_group)
            next_group = work_ahead(each);
        next = LIST_NEXT(each, touched_link);
        pdx_lists_untouch(each);
        tend(connection_of(each));
        shed(loop);
    }
    if (LIST_EMPTY(&loop->lists.touched))
        uv_idle_stop(&loop->stay_awake);
    else
        uv_idle_start(&loop->stay_awake, do_nothing);
}

/* It also has a loop without traffic let go of the snapshot before a reload. */
static void sweep(uv_timer_t *timer) {
    pdx_loop *loop = timer->data;
    pdx_list_member *each;
    pdx_loop_context_refresh(&loop->context);
    LIST_FOREACH(each, &loop->lists.all, link) {
        pdx_connection_check_clocks(connection_of(each));
    }
    shed(loop);
}

static void run(void *argument) {
    pdx_loop *loop = argument;
    uv_run(&loop->context.loop, UV_RUN_DEFAULT);
    pdx_mailbox_post(loop->ended.home, &loop->ended);
}

bool pdx_loop_start(pdx_loop *loop, pdx_server_state *server, size_t number, pdx_error *error) {
    if (!pdx_loop_context_open(&loop->context, server, number, error))
        return false;
    uv_loop_t *events = &loop->context.loop;
    pdx_lists_init(&loop->lists);
    uv_idle_init(events, &loop->stay_awake);
    uv_prepare_init(events, &loop->before_sleep);
    uv_timer_init(events, &loop->sweep);
    loop->before_sleep.data = loop->sweep.data = loop;
    uv_prepare_start(&loop->before_sleep, before_sleep);
    uv_timer_start(&loop->sweep, sweep, SWEEP_MS, SWEEP_MS);
    int result = uv_thread_create(&loop->thread, run, loop);
    loop->has_thread = result == 0;
    if (result != 0)
        pdx_loop_context_close(&loop->context);
    return result == 0 || pdx_fail(error, PDX_IO, "cannot start a loop: %s", uv_strerror(result));
}

static void on_handover(pdx_job *job) {
    handover *given = PDX_OWNER(job, handover, job);
    pdx_error error;
    pdx_loop_context_refresh(&given->loop->context);
    if (!pdx_connection_open(&given->loop->context, &given->loop->lists, &given->arrival, &error))
        pdx_log(PDX_LOG_ERROR, "cannot take a client: %s", error.message);
    pdx_free(given);
}

bool pdx_loop_adopt(pdx_loop *loop, const pdx_arrival *arrival, pdx_error *error) {
    handover *given = pdx_allocate(1, sizeof *given, error);
    if (!given) {
        close(arrival->socket);
        return false;
    }
    *given = (handover){{.done = on_handover}, loop, *arrival};
    loop->context.server->clients++;
    pdx_mailbox_post(&loop->context.mailbox, &given->job);
    return true;
}

static void on_stop_order(pdx_job *job) {
    pdx_stop_order *order = PDX_OWNER(job, pdx_stop_order, job);
    pdx_loop *loop = order->loop;
    pdx_list_member *each;
    LIST_FOREACH(each, &loop->lists.all, link) {
        pdx_connection_stop(connection_of(each), (pdx_urgency)(order - loop->orders));
    }
    pdx_lists_stop_when_empty(&loop->lists, &loop->context.loop);
}

void pdx_loop_stop(pdx_loop *loop, pdx_urgency urgency) {
    pdx_stop_order *order = &loop->orders[urgency];
    if (!loop->has_thread || order->loop)
        return;
    *order = (pdx_stop_order){{.done = on_stop_order}, loop};
    pdx_mailbox_post(&loop->context.mailbox, &order->job);
}

void pdx_loop_close(pdx_loop *loop) {
    if (!loop->has_thread)
        return;
    pdx_loop_stop(loop, PDX_ABORT);
    uv_thread_join(&loop->thread);
    pdx_loop_context_close(&loop->context);
}

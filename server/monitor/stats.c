#include "server/monitor/stats.h"

#include <fcntl.h>
#include <unistd.h>

#include "index/base/clock.h"
#include "index/base/file_io.h"

/* 0 where the system does not say. */
static uint64_t resident_bytes(void) {
    char text[128];
    uint64_t pages;
    int fd = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    ssize_t size = pdx_read_some(fd, text, sizeof text);
    close(fd);
    pdx_span rest = {text, size > 0 ? (size_t)size : 0};
    pdx_span_word(&rest);
    return pdx_parse_number(pdx_span_word(&rest), &pages) ? pages * (uint64_t)getpagesize() : 0;
}

void pdx_figures_take(pdx_figures *figures, const pdx_hub *hub, const pdx_edition *edition) {
    uint64_t *counts = figures->counts;
    memset(figures->counts, 0, sizeof figures->counts);
    for (size_t loop = 0; loop <= hub->loops; loop++)
        for (size_t i = 0; i < PDX_COUNTERS; i++)
            counts[i] += atomic_load_explicit(&hub->counters[loop].values[i], memory_order_relaxed);
    const pdx_figure plain[] = {
        {"uptime_seconds", false, (pdx_now() - hub->started) / PDX_SECOND, "Time since the start"},
        {"threads", false, edition->config.threads, "Query workers"},
        {"loops", false, hub->loops, "Threads that serve sockets"},
        {"clients", false, hub->clients, "Open connections"},
        {"queries", false, hub->queued, "Queries that wait or run"},
        {"indexes", false, edition->ready ? edition->catalogue.residents.count : 0,
         "Indexes that are served"},
        {"index_bytes", false, hub->index_bytes,
         "Memory of all indexes, with those being loaded and old ones still in use"},
        {"buffer_bytes", false, hub->budget.used, "Memory of requests, queries and replies"},
        {"buffer_limit_bytes", false, hub->budget.limit, "The setting max_buffers"},
        {"resident_bytes", false, resident_bytes(), "Resident memory of the process"},
        {"connections", true, counts[PDX_ACCEPTED], "Connections that were accepted"},
        {"requests", true, counts[PDX_REQUESTS], "Requests that were answered"},
        {"abandoned_queries", true, counts[PDX_ABANDONED], "Queries whose client was gone"},
        {"received_bytes", true, counts[PDX_BYTES_IN], "Bytes from clients"},
        {"sent_bytes", true, counts[PDX_BYTES_OUT], "Bytes to clients"},
        {"reloads", true, hub->reloads, "Reloads, whether they failed or not"},
        {"failed_reloads", true, hub->failed_reloads, "Reloads that met a bad file"},
    };
    _Static_assert(PDX_COUNT(plain) == PDX_FIGURES, "PDX_FIGURES counts the table");
    memcpy(figures->plain, plain, sizeof plain);
    figures->state = pdx_hub_state(hub, edition);
}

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

void pdx_stats_take(pdx_stats *stats, const pdx_server_state *server,
                    const pdx_snapshot *snapshot) {
    uint64_t *counts = stats->counts;
    memset(stats->counts, 0, sizeof stats->counts);
    for (size_t loop = 0; loop <= server->loops; loop++)
        for (size_t i = 0; i < PDX_COUNTERS; i++)
            counts[i] +=
                atomic_load_explicit(&server->counters[loop].values[i], memory_order_relaxed);
    const pdx_statistic plain[] = {
        {"uptime_seconds", false, (pdx_now() - server->started) / PDX_SECOND,
         "Time since the start"},
        {"threads", false, snapshot->config.threads, "Query workers"},
        {"loops", false, server->loops, "Threads that serve sockets"},
        {"clients", false, server->clients, "Open connections"},
        {"queries", false, server->queued, "Queries that wait or run"},
        {"indexes", false, snapshot->ready ? snapshot->catalogue.residents.count : 0,
         "Indexes that are served"},
        {"index_bytes", false, server->index_bytes,
         "Memory of all indexes, with those being loaded and old ones still in use"},
        {"buffer_bytes", false, server->budget.used, "Memory of requests, queries and replies"},
        {"buffer_limit_bytes", false, server->budget.limit, "The setting max_buffers"},
        {"resident_bytes", false, resident_bytes(), "Resident memory of the process"},
        {"connections", true, counts[PDX_ACCEPTED], "Connections that were accepted"},
        {"requests", true, counts[PDX_REQUESTS], "Requests that were answered"},
        {"abandoned_queries", true, counts[PDX_ABANDONED], "Queries whose client was gone"},
        {"received_bytes", true, counts[PDX_BYTES_IN], "Bytes from clients"},
        {"sent_bytes", true, counts[PDX_BYTES_OUT], "Bytes to clients"},
        {"reloads", true, server->reloads, "Reloads, whether they failed or not"},
        {"failed_reloads", true, server->failed_reloads, "Reloads that met a bad file"},
    };
    _Static_assert(PDX_COUNT(plain) == PDX_PLAIN_STATS, "PDX_FIGURES counts the table");
    memcpy(stats->plain, plain, sizeof plain);
    stats->state = pdx_server_readiness(server, snapshot);
}

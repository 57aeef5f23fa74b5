#include "server/monitor/prometheus.h"

#include <stdio.h>

#include "index/base/clock.h"
#include "protocol/codes.h"
#include "server/monitor/stats.h"

/* For the daemon's own words, which are short. */
static void PDX_PRINTF(2, 3) print(pdx_buffer *out, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pdx_buffer_text(out, text);
}

static void declare(pdx_buffer *out, const char *name, const char *type, const char *help) {
    print(out, "# HELP pathdex_%s %s.\n# TYPE pathdex_%s %s\n", name, help, name, type);
}

static void end_sample(pdx_buffer *out, uint64_t value) {
    pdx_buffer_put(out, ' ');
    pdx_buffer_number(out, value);
    pdx_buffer_put(out, '\n');
}

static void print_plain(pdx_buffer *out, const pdx_statistic *statistic) {
    char name[64];
    snprintf(name, sizeof name, "%s%s", statistic->name, statistic->is_counter ? "_total" : "");
    declare(out, name, statistic->is_counter ? "counter" : "gauge", statistic->help);
    print(out, "pathdex_%s", name);
    end_sample(out, statistic->value);
}

/* An index's name is UTF-8 without line ends, so only these two need an escape. */
static void print_label(pdx_buffer *out, pdx_span text) {
    for (size_t i = 0; i < text.size; i++) {
        if (pdx_is_one_of(text.data[i], "\\\""))
            pdx_buffer_put(out, '\\');
        pdx_buffer_put(out, text.data[i]);
    }
}

static void print_indexes(pdx_buffer *out, const pdx_snapshot *snapshot) {
    declare(out, "index_memory_bytes", "gauge", "Memory of each index that is served");
    for (size_t i = 0; snapshot->ready && i < snapshot->catalogue.residents.count; i++) {
        const pdx_resident *resident = snapshot->catalogue.residents.items[i];
        print(out, "pathdex_index_memory_bytes{index=\"");
        print_label(out, pdx_names_at(&snapshot->catalogue.names, i));
        print(out, "\",kind=\"%s\",checksum=\"%s\"}", resident->index->kind->name,
              resident->index->checksum);
        end_sample(out, resident->bytes);
    }
}

static void print_causes(pdx_buffer *out, const pdx_stats *stats) {
    declare(out, "errors_total", "counter", "Requests that got an error");
    for (pdx_status status = PDX_UNKNOWN_METHOD; status <= PDX_INTERNAL; status++) {
        print(out, "pathdex_errors_total{code=\"%s\"}", pdx_code_name(status));
        end_sample(out, stats->counts[PDX_ERRORS_BY + status]);
    }
    declare(out, "closed_clients_total", "counter", "Connections that the daemon closed");
    for (pdx_closing reason = 0; reason < PDX_CLOSINGS; reason++) {
        print(out, "pathdex_closed_clients_total{reason=\"%s\"}", pdx_closing_name(reason));
        end_sample(out, stats->counts[PDX_CLOSED_BY + reason]);
    }
}

static void print_times(pdx_buffer *out, const char *method, const uint64_t *counts) {
    uint64_t total = 0;
    uint64_t bound = PDX_FIRST_BUCKET_NS;
    for (size_t i = 0; i < PDX_TIME_BUCKETS; i++, bound *= 10) {
        print(out, "pathdex_request_duration_seconds_bucket{method=\"%s\",le=\"", method);
        if (i + 1 < PDX_TIME_BUCKETS)
            print(out, "%g\"}", (double)bound / PDX_SECOND);
        else
            print(out, "+Inf\"}");
        end_sample(out, total += counts[PDX_BUCKETS + i]);
    }
    print(out, "pathdex_request_duration_seconds_sum{method=\"%s\"} %.9f\n", method,
          (double)counts[PDX_NANOSECONDS] / PDX_SECOND);
    print(out, "pathdex_request_duration_seconds_count{method=\"%s\"}", method);
    end_sample(out, total);
}

void pdx_metrics_print(const pdx_server_state *server, const pdx_snapshot *snapshot,
                       pdx_buffer *out) {
    pdx_stats stats;
    pdx_stats_take(&stats, server, snapshot);
    declare(out, "build_info", "gauge", "The daemon's version");
    print(out, "pathdex_build_info{version=\"" PDX_VERSION "\"} 1\n");
    print_plain(out, &(pdx_statistic){"ready", false, strcmp(stats.state, "ready") == 0,
                                      "Whether /readyz succeeds"});
    for (size_t i = 0; i < PDX_PLAIN_STATS; i++)
        print_plain(out, &stats.plain[i]);
    print_indexes(out, snapshot);
    print_causes(out, &stats);
    declare(out, "request_duration_seconds", "histogram", "Time from a request to its response");
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        if (pdx_stats_of_method(&stats, i)[PDX_CALLS] > 0)
            print_times(out, pdx_methods[i].name, pdx_stats_of_method(&stats, i));
}

/* The figures of a run, as a table or as JSON. */
#include <inttypes.h>

#include "clients/bench/bench.h"
#include "clients/cli/json.h"
#include "index/base/clock.h"
#include "protocol/codes.h"

static const struct {
    const char *name;
    unsigned thousandths;
} percentiles[] = {{"p50", 500}, {"p90", 900}, {"p99", 990}, {"p99.9", 999}, {"max", 1000}};

static uint64_t errors_of(const bench_job *job) {
    uint64_t sum = 0;
    for (size_t status = 0; status < PDX_COUNT(job->errors); status++)
        sum += job->errors[status];
    return sum;
}

static double per_second(const bench_run *run, uint64_t count) {
    return (double)count * PDX_SECOND / (double)run->nanoseconds;
}

static void put_figure(pdx_buffer *out, const char *before, const char *key, double value,
                       int digits) {
    char text[96];
    snprintf(text, sizeof text, "%s\"%s\":%.*f", before, key, digits, value);
    pdx_buffer_text(out, text);
}

static void put_job(pdx_buffer *out, const bench_run *run, const bench_job *job) {
    const char *separator = "";
    pdx_buffer_text(out, "{\"job\":");
    cli_json_string(out, pdx_span_of(job->name));
    put_figure(out, ",", "batch", (double)job->batch, 0);
    put_figure(out, ",", "answered", (double)job->times.count, 0);
    put_figure(out, ",", "requests_per_second", per_second(run, job->times.count), 1);
    put_figure(out, ",", "items_per_second", per_second(run, job->times.count * job->batch), 1);
    put_figure(out, ",", "response_bytes", (double)job->bytes, 0);
    put_figure(out, ",\"microseconds\":{", "mean",
               (double)job->times.sum / 1000 / (double)pdx_max(job->times.count, 1), 1);
    for (size_t i = 0; i < PDX_COUNT(percentiles); i++)
        put_figure(out, ",", percentiles[i].name,
                   (double)bench_percentile(&job->times, percentiles[i].thousandths) / 1000, 1);
    pdx_buffer_text(out, "},\"errors\":{");
    for (size_t status = 0; status < PDX_COUNT(job->errors); status++) {
        if (job->errors[status] > 0) {
            put_figure(out, separator, pdx_code_name((pdx_status)status),
                       (double)job->errors[status], 0);
            separator = ",";
        }
    }
    pdx_buffer_text(out, "}}");
}

static bool print_json(const bench_run *run, pdx_error *error) {
    pdx_buffer out = {0};
    put_figure(&out, "{", "seconds", (double)run->nanoseconds / PDX_SECOND, 3);
    put_figure(&out, ",", "connections", (double)run->settings.connections, 0);
    put_figure(&out, ",", "pipeline", (double)run->settings.pipeline, 0);
    put_figure(&out, ",", "rate", (double)run->settings.rate, 0);
    put_figure(&out, ",", "unsent", (double)run->unsent, 0);
    put_figure(&out, ",", "unanswered", (double)run->unanswered, 0);
    for (size_t j = 0; j < run->job_count; j++) {
        pdx_buffer_text(&out, j == 0 ? ",\"jobs\":[" : ",");
        put_job(&out, run, &run->jobs[j]);
    }
    pdx_buffer_text(&out, "]}\n");
    bool ok = cli_write(&out, error);
    pdx_buffer_free(&out);
    return ok;
}

static void add_number(shell_table *table, const char *name, uint64_t number) {
    shell_table_value(table, pdx_span_of(name),
                      &(msgpack_object){MSGPACK_OBJECT_POSITIVE_INTEGER, {.u64 = number}});
}

static bool print_table(const bench_run *run, pdx_error *error) {
    shell_table table = {.mode = SHELL_TABLE};
    for (const bench_job *job = run->jobs; job < run->jobs + run->job_count; job++) {
        shell_table_text(&table, "job", pdx_span_of(job->name));
        add_number(&table, "answered", job->times.count);
        add_number(&table, "errors", errors_of(job));
        add_number(&table, "requests/s", (uint64_t)(per_second(run, job->times.count) + 0.5));
        add_number(&table, "items/s",
                   (uint64_t)(per_second(run, job->times.count * job->batch) + 0.5));
        for (size_t i = 0; i < PDX_COUNT(percentiles); i++)
            add_number(&table, percentiles[i].name,
                       (bench_percentile(&job->times, percentiles[i].thousandths) + 999) / 1000);
        shell_table_end_row(&table);
    }
    bool ok = shell_table_flush(&table, error);
    shell_table_free(&table);
    printf("(%.2f s; times in microseconds)\n", (double)run->nanoseconds / PDX_SECOND);
    return ok;
}

bool bench_report(const bench_run *run, bool json, pdx_error *error) {
    uint64_t answered = 0;
    if (!(json ? print_json : print_table)(run, error))
        return false;
    fflush(stdout);
    for (const bench_job *job = run->jobs; job < run->jobs + run->job_count; job++) {
        answered += job->times.count;
        if (errors_of(job) > 0)
            cli_say("%s: the first error was %s", PDX_SHOW(pdx_span_of(job->name)),
                    job->first_error.message);
    }
    if (!json && run->unsent + run->unanswered > 0)
        cli_say("%" PRIu64 " planned requests were never sent, and %" PRIu64 " were not answered",
                run->unsent, run->unanswered);
    return answered > 0 || pdx_fail(error, PDX_IO, "no request succeeded");
}

/* pathdex bench. */
#include <inttypes.h>
#include <sys/resource.h>

#include "clients/bench/bench.h"
#include "index/base/clock.h"

enum {
    CONNECTIONS = CLI_SESSION_FLAG_COUNT,
    PIPELINE,
    BATCH,
    RATE,
    REQUESTS,
    SEED,
    LENGTH,
    SECONDS,
    QUERIES,
    REDIS
};

static bool read_settings(bench_settings *settings, const pdx_flag *flags, pdx_error *error) {
    enum { PIPELINE_AT_A_RATE = 64, DEFAULT_SECONDS = 5, MILLION = 1000000 };
    *settings = (bench_settings){.connections = 1,
                                 .pipeline = flags[RATE].value ? PIPELINE_AT_A_RATE : 1,
                                 .batch = 1,
                                 .seed = 1,
                                 .queries = flags[QUERIES].value,
                                 .is_redis = flags[REDIS].value != NULL};
    uint64_t *const numbers[] = {&settings->connections, &settings->pipeline, &settings->batch,
                                 &settings->rate,        &settings->requests, &settings->seed,
                                 &settings->length};
    for (size_t i = 0; i < PDX_COUNT(numbers); i++) {
        const pdx_flag *flag = &flags[CONNECTIONS + i];
        uint64_t most = CONNECTIONS + i <= BATCH ? MILLION : UINT32_MAX;
        if (flag->value &&
            (!pdx_parse_number(pdx_span_of(flag->value), numbers[i]) || *numbers[i] - 1 >= most))
            return pdx_fail_argument(error, "%s must be a number from 1 to %" PRIu64 ", not '%s'",
                                     pdx_flag_spelling(flag).text, most, flag->value);
    }
    double seconds = settings->requests > 0 ? 0 : DEFAULT_SECONDS;
    if (flags[SECONDS].value && (!pdx_parse_real(pdx_span_of(flags[SECONDS].value), &seconds) ||
                                 seconds < 0.001 || seconds > MILLION))
        return pdx_fail_argument(error, "--seconds must be from 0.001 to %d, not '%s'", MILLION,
                                 flags[SECONDS].value);
    settings->nanoseconds = (uint64_t)(seconds * PDX_SECOND);
    return !settings->is_redis ||
           (settings->queries && settings->batch == 1 && flags[CLI_SERVER].value) ||
           pdx_fail_argument(error, "--redis needs --server and --queries, and takes no --batch");
}

static const char *main_method(const shell *state) {
    static const char *const methods[] = {"mem.find", "st.reach", "paths.find", "join.reach",
                                          "lcp.matching_statistics"};
    const msgpack_object *index = shell_index_named(&state->daemon, pdx_span_of(state->index));
    for (size_t i = 0; index && i < PDX_COUNT(methods); i++)
        if (pdx_span_is(shell_text_at(index, "kind"),
                        pdx_method_named(pdx_span_of(methods[i]))->kind))
            return methods[i];
    return "ping";
}

static bool prepare(bench_run *run, shell *state, cli_operands words, pdx_error *error) {
    if (!run->settings.is_redis && !shell_use(state, words.words[0], error))
        return false;
    for (size_t j = 0; j < run->job_count; j++) {
        bench_job *job = &run->jobs[j];
        job->name = run->settings.is_redis ? "GET"
                    : words.count > 1      ? words.words[j + 1]
                                           : main_method(state);
        if (!bench_prepare(job, state, &run->settings, error))
            return pdx_fail_in(error, "%s", PDX_SHOW(pdx_span_of(job->name)));
    }
    return true;
}

/* The first is the one that prepared the jobs. */
static bool connect_and_drive(bench_run *run, shell *state, pdx_error *error) {
    const pdx_flag *flags = state->daemon.flags;
    size_t count = run->settings.connections;
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
    pdx_client **clients = pdx_allocate_zeroed(count, sizeof(pdx_client *), error);
    if (!clients)
        return false;
    clients[0] = state->daemon.client;
    state->daemon.client = NULL;
    bool ok = true;
    for (size_t c = 0; ok && c < count; c++) {
        if (!clients[c])
            clients[c] = run->settings.is_redis
                             ? pdx_client_connect(flags[CLI_SERVER].value, 0, error)
                             : cli_connect(flags, false, error);
        ok = clients[c] || pdx_fail_in(error, "connection %zu", c + 1);
    }
    shell_catch_interrupts();
    ok = ok && bench_drive(run, clients, error);
    for (size_t c = 0; c < count; c++)
        pdx_client_close(clients[c]);
    pdx_free((void *)clients);
    return ok;
}

static cli_exit run_bench(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_SESSION_FLAGS,
        {"connections", 'c', "N", "connections to open (default 1)", NULL},
        {"pipeline", 'p', "N", "unanswered requests on each (default 1, or 64 with --rate)", NULL},
        {"batch", 'b', "N", "items in a request (default 1)", NULL},
        {"rate", 'r', "N", "requests a second in all (default: as fast as answers come)", NULL},
        {"requests", 'n', "N", "end after this many", NULL},
        {"seed", 0, "N", "of the samples and of the mix (default 1)", NULL},
        {"length", 0, "N", "of sampled sequences (default 100, or 12 for st)", NULL},
        {"seconds", 's', "N", "end after this long (default 5, unless --requests is given)", NULL},
        {"queries", 0, "FILE", "items, one a line or as FASTA (default: drawn from the index)",
         NULL},
        {"redis", 0, NULL, "for comparison, send Redis a GET of each line's first word", NULL},
    };
    cli_operands words;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 0, SIZE_MAX, &words, &status))
        return status;
    pdx_error error;
    bench_run run = {.job_count = pdx_max(words.count, 2) - 1};
    if (!read_settings(&run.settings, flags, &error))
        return cli_usage_error(command, "%s", error.message);
    if (run.settings.is_redis != (words.count == 0))
        return cli_usage_error(command, words.count > 0 ? "--redis takes no index"
                                                        : "an argument is missing");
    if (words.count > 0 && cli_is_index_file(words.words[0]) && run.settings.connections > 1)
        return cli_usage_error(command,
                               "a private daemon has one connection; start pathdexd for more");
    shell state = {.daemon = {.flags = flags}};
    run.jobs = pdx_allocate_zeroed(run.job_count, sizeof *run.jobs, &error);
    bool ok = run.jobs && prepare(&run, &state, words, &error) &&
              connect_and_drive(&run, &state, &error) &&
              bench_report(&run, flags[CLI_JSON].value != NULL, &error);
    for (size_t j = 0; run.jobs && j < run.job_count; j++)
        pdx_texts_free(&run.jobs[j].requests);
    pdx_free(run.jobs);
    shell_disconnect(&state.daemon);
    pdx_free(state.index);
    return cli_finish(ok, &error);
}

const cli_command cli_bench = {
    .name = "bench",
    .operands = "INDEX [JOB...] [options]",
    .summary = "Put a daemon under load, and print its rate and its latencies",
    .example = "go 'join.reach weight=9' 'join.predecessors --count' -c 50",
    .run = run_bench,
};

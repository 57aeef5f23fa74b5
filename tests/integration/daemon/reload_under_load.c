/* Reloads under load: no wrong, lost or doubled answer. */
#include <signal.h>
#include <stdlib.h>

#include "tests/support/daemon_control.h"

enum { RELOADS = 100, CLIENTS = 4, KINDS = 3, WAVES = 3, ANY_VERSION = 2 };

typedef struct workload {
    pdx_span params[KINDS];        /* for the loop, for a worker, and for several */
    const char *answers[KINDS][2]; /* by version */
    pdx_client *clients[CLIENTS];
    /* Of the round: each client's first msgid, and what each wave of its requests must get. */
    uint64_t first[CLIENTS];
    size_t versions[WAVES];
    bool answered[CLIENTS][WAVES * KINDS];
    size_t total;
} workload;

static char *reads_of(const char *genome, size_t count, const char *before, const char *after) {
    pdx_buffer text = {0};
    for (size_t i = 0; i < count; i++) {
        pdx_buffer_text(&text, before);
        pdx_buffer_append(&text, genome + random_below(strlen(genome) - 100), 100);
        pdx_buffer_text(&text, after);
    }
    return keep_text(&text);
}

static void prepare(workload *load, const char *genome) {
    const size_t sizes[KINDS] = {1, 40, 400};
    for (size_t version = 0; version < 2; version++)
        output_of(run("pathdex build mem --no-compress %s -o %zu.pdx",
                      write_text("input", format(">v%zu\n%s\n", version, genome + 50 * version)),
                      version));
    process *reference = start_daemon("0.pdx 1.pdx");
    for (size_t kind = 0; kind < KINDS; kind++) {
        const char *batch = format("[%s\"\"]", reads_of(genome, sizes[kind], "\"", "\","));
        load->params[kind] = pack_json(batch);
        for (size_t version = 0; version < 2; version++)
            load->answers[kind][version] =
                call(connect_to(reference), "mem.find", format("[\"%zu\", %s]", version, batch));
        assert_string_not_equal(load->answers[kind][0], load->answers[kind][1]);
    }
    stop_daemon(reference);
}

static void send_wave(workload *load, size_t wave, size_t version) {
    load->versions[wave] = version;
    for (size_t c = 0; c < CLIENTS; c++) {
        for (size_t kind = 0; kind < KINDS; kind++) {
            uint64_t msgid;
            msgpack_packer *packer = pdx_client_request(load->clients[c], "mem.find", 2, &msgid);
            pdx_pack_text(packer, "x");
            pdx_pack_write(packer->data, load->params[kind].data, load->params[kind].size);
            if (wave + kind == 0)
                load->first[c] = msgid;
        }
        assert_ok(pdx_client_send(load->clients[c], &error));
    }
}

static void check_responses(workload *load, size_t c, size_t count) {
    for (; count > 0; count--, load->total++) {
        uint64_t msgid;
        const char *answer = next_response(load->clients[c], &msgid);
        uint64_t place = msgid - load->first[c];
        require(place < WAVES * KINDS && !load->answered[c][place], "an answer comes twice");
        load->answered[c][place] = true;
        const char *const *answers = load->answers[place % KINDS];
        size_t version = load->versions[place / KINDS];
        require((version != 1 && strcmp(answer, answers[0]) == 0) ||
                    (version != 0 && strcmp(answer, answers[1]) == 0),
                "a wrong answer: %.200s", answer);
    }
}

/* Requests before the swap are of the old version, and those after the reload of the new. */
static void run_round(workload *load, process *daemon, pdx_client *admin, size_t round) {
    size_t version = (round + 1) % 2;
    memset(load->answered, 0, sizeof load->answered);
    send_wave(load, 0, 1 - version);
    for (size_t c = 0; c < CLIENTS; c++)
        check_responses(load, c, KINDS);
    install(format("%zu.pdx", version), "x.pdx");
    install("0.pdx", "steady.pdx");
    bool by_signal = round % 4 >= 2;
    if (by_signal)
        kill(daemon->pid, SIGHUP);
    else
        send_request(admin, "reload", "[]");
    send_wave(load, 1, ANY_VERSION);
    if (by_signal)
        await_that(stat_of(admin, "reloads") == round + 1);
    else
        assert_has(next_response(admin, NULL), "\"changed\":[\"x\",\"steady\"]");
    send_wave(load, 2, version);
    for (size_t c = 0; c < CLIENTS; c++)
        check_responses(load, c, 2 * KINDS);
}

/* Meanwhile a command pages through an index whose file is replaced by its twin each time. */
static void reload_under_load(const char *arguments) {
    workload load = {0};
    const char *genome = random_text(20000, "ACGT");
    size_t rounds = rounds_of(RELOADS) * soak_factor();
    prepare(&load, genome);
    install("0.pdx", "x.pdx");
    install("0.pdx", "steady.pdx");
    process *daemon = start_daemon(format("--loops 2 --threads 3 %s x.pdx steady.pdx", arguments));
    pdx_client *admin = connect_to(daemon);
    uint64_t index_bytes = stat_of(admin, "index_bytes");
    for (size_t c = 0; c < CLIENTS; c++)
        load.clients[c] = connect_to(daemon);
    write_text("reads.fa", reads_of(genome, 300, ">r\n", format("%s\n", no_flood())));
    const char *command = "pathdex mem -l 6";
    const char *gaf = output_of(run("%s 0.pdx reads.fa > expected; wc -l < expected", command));
    require(strtoul(gaf, NULL, 10) > 150000, "%s lines are too few for several pages", gaf);
    process *pager =
        start(format("until [ -e stop ]; do %s steady reads.fa --retry 0 --server %s > got "
                     "&& cmp got expected || exit; echo; done",
                     command, daemon->address));
    await_that(stat_of(admin, "connections") > CLIENTS + 1);
    for (size_t round = 0; round < rounds; round++)
        run_round(&load, daemon, admin, round);
    write_text("stop", "");
    size_t runs = count_lines(output_of(finish(pager)));
    assert_true(runs > 0);
    for (size_t c = 0; c < CLIENTS; c++)
        assert_string_equal(call(load.clients[c], "ping", "[]"), PONG);
    assert_int_equal(stat_of(admin, "failed_reloads"), 0);
    await_that(stat_of(admin, "index_bytes") == index_bytes);
    print_message("%zu reloads, %zu answers, %zu paged runs\n", rounds, load.total, runs);
    stop_daemon(daemon);
}

TEST(a_hundred_reloads_under_load) {
    reload_under_load("");
}

TEST(a_hundred_reloads_of_mapped_files_under_load) {
    reload_under_load("--mmap");
}

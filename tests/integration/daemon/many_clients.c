/* Ten thousand connections, thousands that misbehave, and no descriptors left. */
#include <errno.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "clients/lib/transport.h"
#include "tests/support/daemon_control.h"

enum { CROWD = 10000, BUDGET_KIB = 32 << 10 };

typedef struct crowd {
    process *daemon;
    pdx_client *admin;
    int sockets[CROWD];
    uint64_t fullest;
} crowd;

static void close_all(void *context) {
    crowd *all = context;
    for (size_t i = 0; i < CROWD; i++)
        if (all->sockets[i] > 0)
            close(all->sockets[i]);
    memset(all->sockets, 0, sizeof all->sockets);
}

static int join(const process *daemon) {
    const struct timeval patience = {.tv_sec = 120};
    pdx_transport transport;
    assert_ok(pdx_transport_connect(&transport, daemon->address, 60000, &error));
    setsockopt(transport.socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return transport.socket;
}

/* As much as goes at once. The daemon may have closed the connection. */
static void offer(int socket, pdx_span bytes) {
    send(socket, bytes.data, bytes.size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

#define PING BYTES("\x94\x00\x01\xa4ping\x90")

static bool gets_pong(int socket) {
    static const char pong[] = "\x94\x01\x01\xc0\xa4pong";
    char got[sizeof pong] = "";
    ssize_t size = recv(socket, got, sizeof pong - 1, MSG_WAITALL);
    require(size >= 0 || errno == ECONNRESET, "no answer: %s", strerror(errno));
    return strcmp(got, pong) == 0;
}

/* A query that needs a worker may be told to try again; one that does not is always answered. */
static void check_others_are_served(crowd *all) {
    const char *answer;
    all->fullest = pdx_max(all->fullest, stat_of(all->admin, "buffer_bytes"));
    assert_string_equal(call(all->admin, "mem.find", "[\"x\", [\"N\"]]"), "[[]]");
    await_that(!strstr(answer = call(all->admin, "mem.find", WORKER_QUERY), "busy: "));
    assert_string_equal(answer, WORKER_ANSWER);
}

static void gather(crowd *all) {
    for (size_t i = 0; i < CROWD; i++) {
        all->sockets[i] = join(all->daemon);
        offer(all->sockets[i], PING);
        /* In step, so that the listener's backlog never overflows. */
        if (i >= 64)
            assert_true(gets_pong(all->sockets[i - 64]));
    }
    for (size_t i = CROWD - 64; i < CROWD; i++)
        assert_true(gets_pong(all->sockets[i]));
    assert_int_equal(stat_of(all->admin, "clients"), CROWD + 1);
}

/* Of every hundred: one never reads, five vanish amid a reply, and twenty stall or drip. */
static void misbehave(crowd *all) {
    pdx_span page =
        pack_json("[0, 1, \"mem.find\", [\"x\", [\"" ENDLESS_QUERY "\"], {\"page\": 1000}]]");
    pdx_span large =
        pack_json(format("[0, 1, \"mem.find\", [\"x\", [\"%s\"]]]", repeat("N", 1 << 20)));
    pdx_buffer flood = {0};
    for (size_t i = 0; i < 4000; i++)
        pdx_buffer_span(&flood, BYTES("\x94\x00\x01\xa7methods\x90"));
    at_end(free, flood.data);
    for (size_t i = 0; i < CROWD; i++) {
        int *socket = &all->sockets[i];
        /* The first two sorts cost the daemon most, so under a sanitizer only the last do so. */
        if (i % 100 <= 5 && i < CROWD - rounds_of(CROWD))
            continue;
        if (i % 100 == 0) {
            offer(*socket, pdx_buffer_view(&flood));
        } else if (i % 100 <= 5) {
            offer(*socket, page);
            recv(*socket, &(char){0}, 1, 0);
            close(*socket);
            *socket = 0;
        } else if (i % 100 <= 25) {
            offer(*socket, (pdx_span){large.data, i % 2 ? 60000 : 30});
        }
        if (i % 500 == 499)
            check_others_are_served(all);
    }
    for (size_t drop = 0; drop < 5; drop++) {
        for (size_t i = 0; i < CROWD; i++)
            if (i % 100 > 5 && i % 100 <= 25)
                offer(all->sockets[i], BYTES("N"));
        check_others_are_served(all);
    }
}

TEST(ten_thousand_clients_stay_within_the_budget_whatever_they_do) {
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = CROWD + 200;
    limit.rlim_max = pdx_max(limit.rlim_max, limit.rlim_cur);
    if (setrlimit(RLIMIT_NOFILE, &limit) != 0) {
        print_message("this test needs 'ulimit -n %d'\n", CROWD + 200);
        skip();
    }
    crowd *all = keep(calloc(1, sizeof *all));
    at_end(close_all, all);
    build_endless_index("");
    all->daemon = start_daemon(format(
        "--loops 2 --threads 2 --max-clients %d --max-buffers %dK x.pdx", CROWD + 1, BUDGET_KIB));
    all->admin = connect_to(all->daemon);
    uint64_t crowded = 0;
    for (size_t round = 0; round < soak_factor(); round++) {
        gather(all);
        crowded = round == 0 ? kibibytes_of(all->daemon, "VmRSS") : crowded;
        misbehave(all);
        for (size_t i = 99; i < CROWD; i += 100) {
            offer(all->sockets[i], PING);
            assert_true(gets_pong(all->sockets[i]));
        }
        close_all(all);
        await_that(stat_of(all->admin, "clients") == 1 && stat_of(all->admin, "buffer_bytes") == 0);
    }
    uint64_t peak = kibibytes_of(all->daemon, "VmHWM");
    uint64_t closed = stat_of(all->admin, "max_buffers");
    print_message("resident %zu KiB with the crowd idle, %zu at the peak; buffers up to %zu of %d; "
                  "%zu closed\n",
                  (size_t)crowded, (size_t)peak, (size_t)all->fullest >> 10, BUDGET_KIB,
                  (size_t)closed);
    assert_true(closed > 0);
    /* One loop may take its part of the last sixteenth before the other has made room. */
    assert_in_range(all->fullest >> 10, BUDGET_KIB / 2, BUDGET_KIB + BUDGET_KIB / 16);
    /* The allocator keeps some of what is freed, and a sanitizer far more. */
    assert_true(IS_SANITIZED || peak <= crowded + BUDGET_KIB * 3 / 2);
    stop_daemon(all->daemon);
}

TEST(clients_cannot_take_the_descriptors_that_the_daemon_needs) {
    build_endless_index("");
    process *daemon = start(
        "ulimit -n 150; exec pathdexd --listen unix:d.sock --http 127.0.0.1:0 --loops 2 x.pdx");
    await_log(daemon, "the limit on open files allows 46 clients, not 10000");
    await_log(daemon, "ready");
    daemon->address = "unix:d.sock";
    pdx_client *admin = connect_to(daemon);
    size_t served = 0;
    for (size_t i = 0; i < 200; i++) {
        int socket = connect_bare(daemon);
        offer(socket, PING);
        served += gets_pong(socket);
        connect_bare(&(process){.address = http_address(daemon)});
    }
    assert_int_equal(served, 45);
    assert_int_equal(stat_of(admin, "max_clients"), 200 - 45);
    install("x.pdx", "x.pdx");
    assert_has(call(admin, "reload", "[]"), "\"changed\":[\"x\"]");
    assert_has(http_get(daemon, "/readyz"), "HTTP/1.1 200 ");
    stop_daemon(daemon);
}

TEST(without_any_descriptor_it_serves_its_clients_and_then_those_that_waited) {
    struct rlimit usual;
    build_endless_index("");
    process *daemon = start_daemon("x.pdx");
    pdx_client *admin = connect_to(daemon);
    assert_string_equal(call(admin, "mem.find", WORKER_QUERY), WORKER_ANSWER);
    install("x.pdx", "x.pdx");
    assert_int_equal(prlimit(daemon->pid, RLIMIT_NOFILE, NULL, &usual), 0);
    assert_int_equal(prlimit(daemon->pid, RLIMIT_NOFILE, &(struct rlimit){3, usual.rlim_max}, NULL),
                     0);
    int waiting = connect_bare(daemon);
    offer(waiting, PING);
    await_log(daemon, "new clients must wait: Too many open files");
    assert_has(call(admin, "reload", "[]"), "x.pdx: cannot open: Too many open files");
    assert_string_equal(call(admin, "mem.find", WORKER_QUERY), WORKER_ANSWER);
    assert_int_equal(prlimit(daemon->pid, RLIMIT_NOFILE, &usual, NULL), 0);
    assert_true(gets_pong(waiting));
    stop_daemon(daemon);
}

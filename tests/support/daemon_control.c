#include "tests/support/daemon_control.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/lib/transport.h"
#include "index/base/clock.h"
#include "index/base/file_io.h"

void pause_or_fail(size_t *tries, const char *what) {
    require(++*tries < 12000, "this never holds: %s", what);
    pdx_sleep(10 * PDX_MILLISECOND);
}

size_t soak_factor(void) {
    const char *factor = getenv("PATHDEX_SOAK");
    return factor ? pdx_max(strtoul(factor, NULL, 10), 1) : 1;
}

void write_tokens(void) {
    write_text("tokens",
               "query " QUERY_TOKEN "\nadmin " ADMIN_TOKEN "\nmetrics " METRICS_TOKEN "\n");
    assert_int_equal(chmod("tokens", 0600), 0);
}

static void close_client(void *client) {
    pdx_client_close(client);
}

pdx_client *open_client(pdx_client_options options) {
    pdx_client *client = pdx_client_open(&options, &error);
    assert_ok(client);
    at_end(close_client, client);
    return client;
}

static uint64_t number_after(const char *text, const char *label) {
    const char *found = strstr(text, label);
    require(found, "%s is not in %s", label, text);
    return strtoull(found + strlen(label), NULL, 10);
}

uint64_t stat_of(pdx_client *admin, const char *key) {
    return number_after(call(admin, "stats", "[]"), format("\"%s\":", key));
}

uint64_t kibibytes_of(const process *daemon, const char *key) {
    return number_after(read_file(format("/proc/%d/status", daemon->pid)).data, format("%s:", key));
}

const char *http_address(process *daemon) {
    const char *address = await_log(daemon, "HTTP on ");
    return format("%.*s", (int)strcspn(address, "\n"), address);
}

const char *http_exchange(process *daemon, const char *request) {
    pdx_transport transport;
    pdx_buffer response = {0};
    char chunk[1 << 14];
    assert_ok(pdx_transport_connect(&transport, http_address(daemon), 60000, &error));
    send_bytes(transport.socket, pdx_span_of(request));
    for (ssize_t size; (size = pdx_read_some(transport.socket, chunk, sizeof chunk)) > 0;)
        pdx_buffer_append(&response, chunk, (size_t)size);
    pdx_transport_close(&transport);
    return keep_text(&response);
}

const char *http_get(process *daemon, const char *path) {
    return http_exchange(daemon, format("GET %s HTTP/1.1\r\nHost: test\r\n\r\n", path));
}

void install(const char *from, const char *to) {
    assert_int_equal(rename(write_bytes("installing", read_file(from)), to), 0);
}

int hold_back(const char *path) {
    int lease = open(path, O_WRONLY | O_CLOEXEC);
    signal(SIGIO, SIG_IGN);
    if (fcntl(lease, F_SETLEASE, F_WRLCK) != 0)
        skip();
    return lease;
}

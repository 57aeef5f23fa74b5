#include "server/stdio_bridge.h"

#include <errno.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "index/base/io.h"

enum { CHUNK = 1 << 16 };

/* Waits for input at `from`. False if `events` come at `other` first, or it is closed. */
static bool wait_for(int from, int other, short events) {
    struct pollfd both[] = {{.fd = from, .events = POLLIN}, {.fd = other, .events = events}};
    while (poll(both, PDX_COUNT(both), -1) < 0 && errno == EINTR)
        continue;
    return both[1].revents == 0;
}

static void copy_input(void *context) {
    const pdx_stdio_bridge *bridge = context;
    char chunk[CHUNK];
    for (ssize_t size; wait_for(STDIN_FILENO, bridge->wake, POLLIN) &&
                       (size = pdx_read_some(STDIN_FILENO, chunk, CHUNK)) > 0;)
        if (!pdx_write_fully(bridge->socket, chunk, (size_t)size))
            break;
    shutdown(bridge->socket, SHUT_WR);
}

static void copy_output(void *context) {
    pdx_stdio_bridge *bridge = context;
    char chunk[CHUNK];
    while (wait_for(bridge->socket, STDOUT_FILENO, 0)) {
        ssize_t size = pdx_read_some(bridge->socket, chunk, CHUNK);
        if (size <= 0)
            return;
        if (!pdx_write_fully(STDOUT_FILENO, chunk, (size_t)size)) {
            bridge->write_errno = errno == EPIPE || errno == ECONNRESET ? 0 : errno;
            break;
        }
    }
    shutdown(bridge->socket, SHUT_RDWR);
    kill(getpid(), SIGTERM);
}

bool pdx_stdio_bridge_open(pdx_stdio_bridge *bridge, int *socket, pdx_error *error) {
    const uv_thread_cb copiers[] = {copy_output, copy_input};
    int ends[2];
    bridge->wake = eventfd(0, EFD_CLOEXEC);
    if (bridge->wake < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return pdx_fail_errno(error, "cannot serve standard input");
    *socket = ends[0];
    bridge->socket = ends[1];
    for (size_t i = 0; i < PDX_COUNT(copiers); i++, bridge->thread_count++) {
        int result = uv_thread_create(&bridge->threads[i], copiers[i], bridge);
        if (result != 0) {
            close(*socket);
            return pdx_fail(error, PDX_IO, "cannot serve standard input: %s", uv_strerror(result));
        }
    }
    return true;
}

bool pdx_stdio_bridge_close(pdx_stdio_bridge *bridge, pdx_error *error) {
    if (bridge->thread_count == 0)
        return true;
    eventfd_write(bridge->wake, 1);
    for (size_t i = 0; i < bridge->thread_count; i++)
        uv_thread_join(&bridge->threads[i]);
    close(bridge->wake);
    close(bridge->socket);
    errno = bridge->write_errno;
    return errno == 0 || pdx_fail_errno(error, "cannot write to standard output");
}

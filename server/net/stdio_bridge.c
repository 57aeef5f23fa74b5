#include "server/net/stdio_bridge.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "index/base/file_io.h"

enum { CHUNK = 1 << 16 };

/* Waits for `events` at `fd`. False if the bridge stops first, or `watched` (or -1) is closed. */
static bool wait_for(const pdx_stdio_bridge *bridge, int fd, short events, int watched) {
    struct pollfd all[] = {
        {.fd = fd, .events = events}, {.fd = bridge->wake, .events = POLLIN}, {.fd = watched}};
    while (poll(all, PDX_COUNT(all), -1) < 0 && errno == EINTR)
        continue;
    return all[1].revents == 0 && all[2].revents == 0;
}

static void copy_input(void *context) {
    const pdx_stdio_bridge *bridge = context;
    char chunk[CHUNK];
    for (ssize_t size; wait_for(bridge, STDIN_FILENO, POLLIN, -1) &&
                       (size = pdx_read_some(STDIN_FILENO, chunk, CHUNK)) > 0;)
        if (!pdx_write_fully(bridge->socket, chunk, (size_t)size))
            break;
    shutdown(bridge->socket, SHUT_WR);
}

/* No write may block, or a reader that stalls would keep the daemon from stopping. */
static bool write_output(pdx_stdio_bridge *bridge, const char *bytes, size_t size) {
    while (size > 0 && wait_for(bridge, STDOUT_FILENO, POLLOUT, -1)) {
        ssize_t sent = send(STDOUT_FILENO, bytes, size, MSG_DONTWAIT);
        if (sent < 0 && errno == ENOTSOCK)
            sent = write(STDOUT_FILENO, bytes, pdx_min(size, PIPE_BUF));
        if (sent >= 0) {
            bytes += sent;
            size -= (size_t)sent;
        } else if (errno != EAGAIN && errno != EINTR) {
            bridge->write_errno = errno == EPIPE || errno == ECONNRESET ? 0 : errno;
            break;
        }
    }
    return size == 0;
}

static void copy_output(void *context) {
    pdx_stdio_bridge *bridge = context;
    char chunk[CHUNK];
    for (ssize_t size; wait_for(bridge, bridge->socket, POLLIN, STDOUT_FILENO) &&
                       (size = pdx_read_some(bridge->socket, chunk, CHUNK)) > 0;)
        if (!write_output(bridge, chunk, (size_t)size))
            break;
    shutdown(bridge->socket, SHUT_RDWR);
    uv_async_send(bridge->output_ended);
}

bool pdx_stdio_bridge_open(pdx_stdio_bridge *bridge, uv_async_t *output_ended, int *socket,
                           pdx_error *error) {
    const uv_thread_cb copiers[] = {copy_output, copy_input};
    int ends[2];
    bridge->wake = eventfd(0, EFD_CLOEXEC);
    if (bridge->wake < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return pdx_fail_errno(error, "cannot serve standard input");
    *socket = ends[0];
    bridge->output_ended = output_ended;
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

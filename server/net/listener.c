#include "server/net/listener.h"

#include <errno.h>
#include <unistd.h>

#include "server/monitor/log.h"

enum { ACCEPTS_PER_TURN = 64, PAUSE_MS = 50 };

static void on_readable(uv_poll_t *handle, int status, int events);

static void on_pause_over(uv_timer_t *timer) {
    pdx_listener *listener = timer->data;
    uv_poll_start(&listener->poll, UV_READABLE, on_readable);
}

/* Out of descriptors, clients wait in the backlog. Asking on would spin. */
static void pause_accepting(pdx_listener *listener) {
    if (!listener->is_starved)
        pdx_log(PDX_LOG_WARNING, "new clients must wait: %s", strerror(errno));
    listener->is_starved = true;
    uv_poll_stop(&listener->poll);
    uv_timer_start(&listener->pause, on_pause_over, PAUSE_MS, 0);
}

static void on_readable(uv_poll_t *handle, int status, int events) {
    pdx_listener *listener = handle->data;
    (void)status, (void)events;
    for (size_t i = 0; i < ACCEPTS_PER_TURN; i++) {
        struct sockaddr_storage storage = {0};
        struct sockaddr *peer = (struct sockaddr *)&storage;
        socklen_t size = sizeof storage;
        int socket = accept4(listener->socket, peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket < 0) {
            if (errno == EAGAIN)
                listener->is_starved = false;
            else if (errno != EINTR && errno != ECONNABORTED)
                pause_accepting(listener);
            return;
        }
        listener->on_client(
            listener->context,
            &(pdx_arrival){socket, storage.ss_family != AF_UNIX,
                           pdx_address_is_loopback(peer) ? PDX_FROM_THIS_HOST : PDX_FROM_AFAR,
                           pdx_address_name_of(peer, size)});
    }
}

static bool refuse(const pdx_listener *listener, const pdx_address *address, pdx_error *error) {
    if (errno == EADDRINUSE)
        return pdx_fail(error, PDX_IO, "cannot listen on %s: %s; stop the other server, or use %s",
                        address->text, uv_strerror(-errno), listener->flag);
    return pdx_fail(error, PDX_IO, "cannot listen on %s: %s", address->text, uv_strerror(-errno));
}

static bool make_socket(pdx_listener *listener, uv_loop_t *loop, int family) {
    listener->socket = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener->socket < 0)
        return false;
    int result = uv_poll_init(loop, &listener->poll, listener->socket);
    if (result != 0) {
        close(listener->socket);
        errno = -result;
        return false;
    }
    uv_timer_init(loop, &listener->pause);
    listener->poll.data = listener->pause.data = listener;
    listener->is_open = true;
    return true;
}

/* A daemon that was killed leaves its socket's file behind. */
static void remove_if_stale(const struct sockaddr_un *local) {
    struct stat file;
    if (lstat(local->sun_path, &file) != 0 || !S_ISSOCK(file.st_mode))
        return;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return;
    if (connect(probe, (const struct sockaddr *)local, sizeof *local) != 0 && errno == ECONNREFUSED)
        unlink(local->sun_path);
    close(probe);
}

/* Nobody can connect before listen(), so the mode is in place in time. */
static bool bind_unix(pdx_listener *listener, uv_loop_t *loop, const pdx_address *address,
                      mode_t mode, pdx_error *error) {
    const struct sockaddr_un *local = &address->local;
    struct stat file;
    remove_if_stale(local);
    if (!make_socket(listener, loop, AF_UNIX) ||
        bind(listener->socket, (const struct sockaddr *)local, sizeof *local) != 0 ||
        lstat(local->sun_path, &file) != 0)
        return refuse(listener, address, error);
    listener->local = *local;
    listener->inode = file.st_ino;
    return chmod(local->sun_path, mode) == 0 || refuse(listener, address, error);
}

/* Alone on its port, [::] takes IPv4 as well. Beside another listener it must leave that to it. */
static bool set_tcp_options(const pdx_listener *listener, const struct addrinfo *address) {
    const int on = 1;
    bool only_six = listener->shares_port && address->ai_family == AF_INET6 &&
                    IN6_IS_ADDR_UNSPECIFIED(&((struct sockaddr_in6 *)address->ai_addr)->sin6_addr);
    return setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
           (!only_six ||
            setsockopt(listener->socket, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on) == 0);
}

static bool bind_tcp(pdx_listener *listener, uv_loop_t *loop, const pdx_address *address,
                     const pdx_snapshot *snapshot, pdx_error *error) {
    struct addrinfo *found = pdx_address_resolve(address->text, error);
    if (!found)
        return false;
    /* Where a name has both kinds of address, IPv4 is the one that every client tries. */
    const struct addrinfo *chosen = found;
    while (chosen && chosen->ai_family != AF_INET)
        chosen = chosen->ai_next;
    chosen = chosen ? chosen : found;
    listener->is_exposed = !pdx_address_is_loopback(chosen->ai_addr);
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    bool ok =
        (!listener->is_exposed || pdx_snapshot_may_expose(snapshot, address->text, error)) &&
        ((make_socket(listener, loop, chosen->ai_family) && set_tcp_options(listener, chosen) &&
          bind(listener->socket, chosen->ai_addr, chosen->ai_addrlen) == 0 &&
          getsockname(listener->socket, (struct sockaddr *)&bound, &size) == 0) ||
         refuse(listener, address, error));
    if (ok)
        listener->name = pdx_address_name_of((struct sockaddr *)&bound, size);
    freeaddrinfo(found);
    return ok;
}

bool pdx_listener_open(pdx_listener *listener, uv_loop_t *loop, const pdx_address *address,
                       const pdx_snapshot *snapshot, pdx_error *error) {
    if (!(pdx_address_is_unix(address)
              ? bind_unix(listener, loop, address, (mode_t)snapshot->config.socket_mode, error)
              : bind_tcp(listener, loop, address, snapshot, error)))
        return false;
    if (listen(listener->socket, SOMAXCONN) != 0)
        return refuse(listener, address, error);
    on_pause_over(&listener->pause);
    return true;
}

void pdx_listener_close(pdx_listener *listener) {
    struct stat file;
    if (!listener->is_open)
        return;
    listener->is_open = false;
    uv_close((uv_handle_t *)&listener->poll, NULL);
    uv_close((uv_handle_t *)&listener->pause, NULL);
    if (lstat(listener->local.sun_path, &file) == 0 && file.st_ino == listener->inode)
        unlink(listener->local.sun_path);
    close(listener->socket);
}

#include "clients/lib/transport.h"

#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "protocol/address.h"

/* A connected socket, or -1 and errno. On Linux, the timeout for sending bounds connect too. */
static int connect_to(const struct sockaddr *address, socklen_t size, int patience_ms) {
    const struct timeval patience = {patience_ms / 1000, patience_ms % 1000 * 1000L};
    int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (connect(fd, address, size) != 0) {
        int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
        close(fd);
        errno = cause;
        return -1;
    }
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){0}, sizeof patience);
    if (address->sa_family != AF_UNIX)
        pdx_tune_tcp(fd);
    return fd;
}

static bool connect_to_any(const pdx_address *address, int patience_ms, int *fd, pdx_error *error) {
    if (pdx_address_is_unix(address)) {
        *fd = connect_to((const struct sockaddr *)&address->local, sizeof address->local,
                         patience_ms);
    } else {
        struct addrinfo *found = pdx_address_resolve(address->text, error);
        int cause = EADDRNOTAVAIL;
        if (!found)
            return false;
        for (const struct addrinfo *each = found; each && *fd < 0; each = each->ai_next) {
            *fd = connect_to(each->ai_addr, each->ai_addrlen, patience_ms);
            cause = cause == ECONNREFUSED ? cause : errno;
        }
        freeaddrinfo(found);
        errno = cause;
    }
    return *fd >= 0 || pdx_fail_errno(error, "cannot connect to %s", address->text);
}

bool pdx_transport_connect(pdx_transport *transport, const char *address, int patience_ms,
                           pdx_error *error) {
    pdx_address parsed;
    *transport = (pdx_transport){.socket = -1};
    return pdx_address_parse(&parsed, address, error) &&
           connect_to_any(&parsed, patience_ms, &transport->socket, error);
}

/* 0, or an errno. */
static int spawn_on(int socket, const char *const *argv, pid_t *child) {
    posix_spawn_file_actions_t actions;
    int result = posix_spawn_file_actions_init(&actions);
    if (result != 0)
        return result;
    for (int fd = STDIN_FILENO; result == 0 && fd <= STDOUT_FILENO; fd++)
        result = posix_spawn_file_actions_adddup2(&actions, socket, fd);
    if (result == 0)
        result = posix_spawnp(child, argv[0], &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return result;
}

bool pdx_transport_spawn(pdx_transport *transport, const char *const *argv, pdx_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return pdx_fail_errno(error, "cannot start %s", argv[0]);
    transport->socket = ends[0];
    int result = spawn_on(ends[1], argv, &transport->child);
    close(ends[1]);
    if (result == 0)
        return true;
    close(ends[0]);
    errno = result;
    return pdx_fail_errno(error, "cannot start %s", argv[0]);
}

/* A private daemon stops by itself once its client is gone, even if a fork holds the socket. */
void pdx_transport_close(pdx_transport *transport) {
    if (transport->child > 0)
        shutdown(transport->socket, SHUT_RDWR);
    close(transport->socket);
    while (transport->child > 0 && waitpid(transport->child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

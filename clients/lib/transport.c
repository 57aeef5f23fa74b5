#include "clients/lib/transport.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "index/base/clock.h"
#include "protocol/address.h"

/* A connected socket, or -1 and errno. */
static int connect_to_any(const struct addrinfo *addresses) {
    int cause = EADDRNOTAVAIL;
    for (const struct addrinfo *each = addresses; each; each = each->ai_next) {
        int fd = socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (fd >= 0 && connect(fd, each->ai_addr, each->ai_addrlen) == 0) {
            setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
            return fd;
        }
        cause = cause == ECONNREFUSED ? cause : errno;
        if (fd >= 0)
            close(fd);
    }
    errno = cause;
    return -1;
}

bool pdx_transport_connect(pdx_transport *transport, const char *address, uint64_t wait_ms,
                           pdx_error *error) {
    struct addrinfo *addresses = pdx_address_resolve(address, error);
    if (!addresses)
        return false;
    uint64_t deadline = pdx_now() + wait_ms * PDX_MILLISECOND;
    *transport = (pdx_transport){0};
    while ((transport->socket = connect_to_any(addresses)) < 0 && errno == ECONNREFUSED &&
           pdx_now() < deadline)
        pdx_sleep(10 * PDX_MILLISECOND);
    bool ok = transport->socket >= 0 || pdx_fail_errno(error, "cannot connect to %s", address);
    freeaddrinfo(addresses);
    return ok;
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

/* A private daemon stops by itself once its client is gone. */
void pdx_transport_close(pdx_transport *transport) {
    close(transport->socket);
    while (transport->child > 0 && waitpid(transport->child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

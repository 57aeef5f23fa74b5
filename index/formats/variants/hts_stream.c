#include "index/formats/variants/hts_stream.h"

#include <errno.h>
#include <htslib/hfile.h>
#include <sys/socket.h>
#include <unistd.h>

/* False once the reader has gone. */
static bool send_all(int socket, const char *bytes, size_t size) {
    while (size > 0) {
        ssize_t sent = send(socket, bytes, size, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        bytes += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

void pdx_hts_stream_allow(pdx_hts_stream *stream, uint64_t bytes) {
    enum { READ_AHEAD = 16 << 20 }; /* more than the socket and htslib hold */
    atomic_store_explicit(&stream->limit, stream->sent + bytes + READ_AHEAD, memory_order_relaxed);
}

static bool may_send(pdx_hts_stream *stream, size_t size) {
    const uint64_t limit = stream->limit;
    return atomic_fetch_add(&stream->sent, size) + size <= limit || limit == 0 ||
           pdx_fail(&stream->failure, PDX_TOO_LARGE, "the record is too large");
}

static void *fill_socket(void *context) {
    pdx_hts_stream *stream = context;
    char chunk[1 << 15];
    size_t size;
    while (pdx_source_read(stream->source, chunk, sizeof chunk, &size, &stream->failure) &&
           size > 0 && may_send(stream, size) && send_all(stream->socket, chunk, size))
        continue;
    close(stream->socket);
    return NULL;
}

bool pdx_hts_stream_open(pdx_hts_stream *stream, pdx_source *source, pdx_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return pdx_fail_errno(error, "cannot make a socket to read through");
    *stream = (pdx_hts_stream){.source = source, .socket = ends[1]};
    hFILE *handle = hdopen(ends[0], "r");
    stream->is_running = handle && pthread_create(&stream->thread, NULL, fill_socket, stream) == 0;
    stream->file = stream->is_running ? hts_hopen(handle, "-", "r") : NULL;
    if (stream->file)
        return true;
    if (handle)
        hclose_abruptly(handle);
    else
        close(ends[0]);
    if (stream->is_running)
        return pdx_fail(error, PDX_BAD_INPUT, "htslib cannot read it");
    close(ends[1]);
    return pdx_fail_memory(error);
}

void pdx_hts_stream_close(pdx_hts_stream *stream) {
    if (stream->file)
        hts_close(stream->file);
    if (stream->is_running)
        pthread_join(stream->thread, NULL);
    stream->file = NULL;
    stream->is_running = false;
}

/* A connected socket, perhaps under TLS. No call waits, and none raises SIGPIPE. */
#ifndef PDX_PROTOCOL_CHANNEL_H
#define PDX_PROTOCOL_CHANNEL_H

#include <openssl/types.h>

#include "index/base/buffer.h"

/* A TLS record. With room for one, OpenSSL keeps back no bytes that poll would not report. */
enum { PDX_LEAST_READ = 16 << 10 };

/* It must not move once it has TLS. The socket stays its owner's. */
typedef struct pdx_channel {
    int socket;
    SSL *tls;
    bool ended;      /* the peer sends no more */
    bool must_write; /* the last read or handshake goes on once the socket is writable */
} pdx_channel;

/* With a `host` it is the client, and the certificate must be for that name or address. */
bool pdx_channel_start_tls(pdx_channel *channel, SSL_CTX *context, const char *host,
                           pdx_error *error);

/* For a client; a server's first reads do it. PDX_DENIED for a certificate that is not trusted. */
bool pdx_channel_handshake(pdx_channel *channel, bool *done, pdx_error *error);

/* Appends what has arrived, if anything: at most `most` bytes, which is PDX_LEAST_READ or more. */
bool pdx_channel_read(pdx_channel *channel, pdx_buffer *into, size_t most, pdx_error *error);

/* Whether TLS waits for the rest of its handshake, or of a record. */
bool pdx_channel_is_midway(const pdx_channel *channel);

/* Sends what goes at once, and moves `bytes` past it. The rest must start the next write. */
bool pdx_channel_write(pdx_channel *channel, pdx_span *bytes, pdx_error *error);

/* Tells the peer that nothing more comes. */
void pdx_channel_end_output(pdx_channel *channel);

void pdx_channel_free(pdx_channel *channel);

#endif

#include "protocol/channel.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>
#include <pthread.h>
#include <sys/socket.h>

#include "protocol/tls.h"

static bool would_block(void) {
    return errno == EAGAIN || errno == EINTR;
}

/* OpenSSL's own socket BIO uses write(), which would raise SIGPIPE in a client's process. */
static int bio_write(BIO *bio, const char *bytes, int size) {
    const pdx_channel *channel = BIO_get_data(bio);
    ssize_t sent = send(channel->socket, bytes, (size_t)size, MSG_DONTWAIT | MSG_NOSIGNAL);
    BIO_clear_retry_flags(bio);
    if (sent < 0 && would_block())
        BIO_set_retry_write(bio);
    return (int)sent;
}

static int bio_read(BIO *bio, char *bytes, int room) {
    pdx_channel *channel = BIO_get_data(bio);
    ssize_t size = recv(channel->socket, bytes, (size_t)room, MSG_DONTWAIT);
    BIO_clear_retry_flags(bio);
    if (size < 0 && would_block())
        BIO_set_retry_read(bio);
    channel->ended |= size == 0;
    return (int)size;
}

static long bio_control(BIO *bio, int command, long number, void *pointer) {
    const pdx_channel *channel = BIO_get_data(bio);
    (void)number, (void)pointer;
    return command == BIO_CTRL_FLUSH || (command == BIO_CTRL_EOF && channel->ended);
}

static BIO_METHOD *socket_method;

static void make_socket_method(void) {
    socket_method = BIO_meth_new(BIO_get_new_index() | BIO_TYPE_SOURCE_SINK, "pathdex socket");
    if (socket_method) {
        BIO_meth_set_write(socket_method, bio_write);
        BIO_meth_set_read(socket_method, bio_read);
        BIO_meth_set_ctrl(socket_method, bio_control);
    }
}

static bool expect_host(SSL *tls, const char *host) {
    SSL_set_hostflags(tls, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    return X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(tls), host) == 1 ||
           (SSL_set1_host(tls, host) == 1 && SSL_set_tlsext_host_name(tls, host) == 1);
}

bool pdx_channel_start_tls(pdx_channel *channel, SSL_CTX *context, const char *host,
                           pdx_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_socket_method);
    channel->tls = socket_method ? SSL_new(context) : NULL;
    BIO *bio = channel->tls ? BIO_new(socket_method) : NULL;
    if (!bio)
        return pdx_fail_memory(error);
    BIO_set_data(bio, channel);
    SSL_set_bio(channel->tls, bio, bio);
    (host ? SSL_set_connect_state : SSL_set_accept_state)(channel->tls);
    return !host || expect_host(channel->tls, host) ||
           pdx_fail(error, PDX_BAD_ARGUMENT, "TLS cannot verify the name '%s'", host);
}

/* After a read or a handshake that did not succeed: whether it only has to wait, or has ended. */
static bool can_wait(pdx_channel *channel, int result, pdx_error *error) {
    int cause = SSL_get_error(channel->tls, result);
    channel->must_write = cause == SSL_ERROR_WANT_WRITE;
    channel->ended |= cause == SSL_ERROR_ZERO_RETURN;
    return cause == SSL_ERROR_WANT_READ || cause == SSL_ERROR_WANT_WRITE ||
           cause == SSL_ERROR_ZERO_RETURN || pdx_fail(error, PDX_IO, "TLS: %s", pdx_tls_cause());
}

bool pdx_channel_handshake(pdx_channel *channel, bool *done, pdx_error *error) {
    ERR_clear_error();
    int result = SSL_do_handshake(channel->tls);
    *done = result == 1;
    if (*done || can_wait(channel, result, error))
        return !channel->ended || pdx_fail(error, PDX_IO, "TLS: the connection ended");
    long verdict = SSL_get_verify_result(channel->tls);
    if (verdict != X509_V_OK)
        pdx_error_set(error, PDX_DENIED, "its certificate is not trusted: %s",
                      X509_verify_cert_error_string(verdict));
    return false;
}

bool pdx_channel_read(pdx_channel *channel, pdx_buffer *into, size_t most, pdx_error *error) {
    if (!pdx_buffer_reserve(into, most))
        return pdx_buffer_ok(into, error);
    if (!channel->tls) {
        ssize_t size = recv(channel->socket, into->data + into->size, most, MSG_DONTWAIT);
        into->size += size > 0 ? (size_t)size : 0;
        channel->ended |= size == 0;
        return size >= 0 || would_block() || pdx_fail_errno(error, "cannot receive");
    }
    channel->must_write = false;
    ERR_clear_error();
    for (size_t size; most >= PDX_LEAST_READ; most -= size) {
        if (!SSL_read_ex(channel->tls, into->data + into->size, most, &size))
            return can_wait(channel, 0, error);
        into->size += size;
    }
    return true;
}

bool pdx_channel_is_midway(const pdx_channel *channel) {
    return channel->tls && (!SSL_is_init_finished(channel->tls) || SSL_has_pending(channel->tls));
}

bool pdx_channel_write(pdx_channel *channel, pdx_span *bytes, pdx_error *error) {
    if (!channel->tls) {
        ssize_t sent = send(channel->socket, bytes->data, bytes->size, MSG_DONTWAIT | MSG_NOSIGNAL);
        *bytes = pdx_span_skip(*bytes, sent > 0 ? (size_t)sent : 0);
        return sent >= 0 || would_block() || pdx_fail_errno(error, "cannot send");
    }
    ERR_clear_error();
    for (size_t sent; bytes->size > 0; *bytes = pdx_span_skip(*bytes, sent))
        if (!SSL_write_ex(channel->tls, bytes->data, bytes->size, &sent))
            return SSL_get_error(channel->tls, 0) == SSL_ERROR_WANT_WRITE ||
                   pdx_fail(error, PDX_IO, "TLS: %s", pdx_tls_cause());
    return true;
}

void pdx_channel_end_output(pdx_channel *channel) {
    if (channel->tls && SSL_is_init_finished(channel->tls))
        SSL_shutdown(channel->tls);
    shutdown(channel->socket, SHUT_WR);
}

void pdx_channel_free(pdx_channel *channel) {
    if (channel->tls)
        SSL_free(channel->tls);
    channel->tls = NULL;
}

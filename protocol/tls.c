#include "protocol/tls.h"

#include <openssl/err.h>
#include <string.h>

const char *pdx_tls_cause(void) {
    unsigned long code = ERR_get_error();
    const char *cause =
        ERR_SYSTEM_ERROR(code) ? strerror(ERR_GET_REASON(code)) : ERR_reason_error_string(code);
    ERR_clear_error();
    return cause ? cause : "the connection ended";
}

static SSL_CTX *create(const SSL_METHOD *method, pdx_error *error) {
    SSL_CTX *context = SSL_CTX_new(method);
    if (!context) {
        pdx_error_set(error, PDX_IO, "cannot set up TLS: %s", pdx_tls_cause());
        return NULL;
    }
    if (SSL_CTX_get_min_proto_version(context) < TLS1_2_VERSION) /* the system may ask for more */
        SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    /* Messages carry their own length, so a stream that is cut cannot pass for a whole one. */
    SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_IGNORE_UNEXPECTED_EOF);
    SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER |
                                  SSL_MODE_RELEASE_BUFFERS);
    return context;
}

static SSL_CTX *refuse(SSL_CTX *context, const char *path, const char *what, pdx_error *error) {
    pdx_error_set(error, PDX_BAD_INPUT, "%s: cannot use it as %s: %s", path, what, pdx_tls_cause());
    SSL_CTX_free(context);
    return NULL;
}

SSL_CTX *pdx_tls_for_server(const char *certificate, const char *key, pdx_error *error) {
    static char no_passphrase[] = ""; /* without one, OpenSSL would ask at the terminal */
    SSL_CTX *context = create(TLS_server_method(), error);
    if (!context)
        return NULL;
    SSL_CTX_set_default_passwd_cb_userdata(context, no_passphrase);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_num_tickets(context, 0);
    if (SSL_CTX_use_certificate_chain_file(context, certificate) != 1)
        return refuse(context, certificate, "a PEM certificate", error);
    if (SSL_CTX_use_PrivateKey_file(context, key, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1)
        return refuse(context, key, "the certificate's PEM key, without a passphrase", error);
    return context;
}

SSL_CTX *pdx_tls_for_client(const char *ca_file, pdx_error *error) {
    SSL_CTX *context = create(TLS_client_method(), error);
    if (!context)
        return NULL;
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
    if ((ca_file ? SSL_CTX_load_verify_locations(context, ca_file, NULL)
                 : SSL_CTX_set_default_verify_paths(context)) != 1)
        return refuse(context, ca_file ? ca_file : "the system's store", "trusted PEM certificates",
                      error);
    return context;
}

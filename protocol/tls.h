/* OpenSSL's settings for each side: TLS 1.2 or later. Free a context with SSL_CTX_free. */
#ifndef PDX_PROTOCOL_TLS_H
#define PDX_PROTOCOL_TLS_H

#include <openssl/ssl.h>

#include "index/base/error.h"

/* Both are PEM files: the certificate with its chain, and a key without a passphrase. */
SSL_CTX *pdx_tls_for_server(const char *certificate, const char *key, pdx_error *error);

/* It trusts the certificates in the PEM file, or with NULL the system's. */
SSL_CTX *pdx_tls_for_client(const char *ca_file, pdx_error *error);

/* The cause of this thread's last failure in OpenSSL, which is then forgotten. */
const char *pdx_tls_cause(void);

#endif

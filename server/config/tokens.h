/* The tokens that the daemon accepts. It keeps only their SHA-256 digests. */
#ifndef PDX_SERVER_CONFIG_TOKENS_H
#define PDX_SERVER_CONFIG_TOKENS_H

#include "index/base/memory.h"
#include "index/formats/io/token_file.h"

typedef struct pdx_digest {
    unsigned char bytes[32];
} pdx_digest;

typedef struct pdx_token {
    pdx_digest digest;
    pdx_role role;
} pdx_token;

/* All zeros has none. Free its items. */
typedef PDX_VECTOR(pdx_token) pdx_tokens;

bool pdx_tokens_read(pdx_tokens *tokens, const char *path, pdx_error *error);

bool pdx_digest_of(pdx_span token, pdx_digest *digest, pdx_error *error);

/* The time that it takes depends on the number of tokens alone. */
pdx_role pdx_tokens_role(const pdx_tokens *tokens, const pdx_digest *digest);

#endif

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
    char *indexes; /* its scope */
} pdx_token;

/* All zeros has none. */
typedef PDX_VECTOR(pdx_token) pdx_tokens;

bool pdx_tokens_read(pdx_tokens *tokens, const char *path, pdx_error *error);

void pdx_tokens_free(pdx_tokens *tokens);

bool pdx_digest_of(pdx_span token, pdx_digest *digest, pdx_error *error);

/* The time that it takes depends on the number of tokens alone. */
pdx_role pdx_tokens_role(const pdx_tokens *tokens, const pdx_digest *digest);

/* The names, with commas, of the indexes that a known token may see. NULL stands for all. */
const char *pdx_tokens_scope(const pdx_tokens *tokens, const pdx_digest *digest);

bool pdx_scope_has(const char *scope, pdx_span index);

#endif

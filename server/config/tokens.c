#include "server/config/tokens.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <sys/stat.h>

#include "server/monitor/log.h"

bool pdx_digest_of(pdx_span token, pdx_digest *digest, pdx_error *error) {
    return EVP_Digest(token.data, token.size, digest->bytes, NULL, EVP_sha256(), NULL) == 1 ||
           pdx_fail(error, PDX_INTERNAL, "OpenSSL cannot compute SHA-256");
}

pdx_role pdx_tokens_role(const pdx_tokens *tokens, const pdx_digest *digest) {
    unsigned role = PDX_ROLE_NONE;
    for (size_t i = 0; i < tokens->count; i++) {
        unsigned equal = CRYPTO_memcmp(&tokens->items[i].digest, digest, sizeof *digest) == 0;
        role |= -equal & tokens->items[i].role;
    }
    return (pdx_role)role;
}

const char *pdx_tokens_scope(const pdx_tokens *tokens, const pdx_digest *digest) {
    for (size_t i = 0; i < tokens->count; i++)
        if (CRYPTO_memcmp(&tokens->items[i].digest, digest, sizeof *digest) == 0)
            return tokens->items[i].indexes;
    return NULL;
}

bool pdx_scope_has(const char *scope, pdx_span index) {
    for (pdx_span rest = pdx_span_of(scope ? scope : ""); rest.size > 0;)
        if (pdx_span_equal(pdx_span_cut(&rest, ','), index))
            return true;
    return !scope;
}

static bool add_token(void *context, pdx_role role, pdx_span text, pdx_span indexes,
                      pdx_error *error) {
    pdx_tokens *tokens = context;
    pdx_token token = {.role = role};
    if (!pdx_digest_of(text, &token.digest, error))
        return false;
    pdx_role earlier = pdx_tokens_role(tokens, &token.digest);
    if (earlier != PDX_ROLE_NONE && earlier != role)
        return pdx_fail(error, PDX_BAD_INPUT, "an earlier line gives this token the role %s",
                        pdx_role_name(earlier));
    if (earlier != PDX_ROLE_NONE && (indexes.size > 0 || pdx_tokens_scope(tokens, &token.digest)))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "an earlier line has this token; name all its indexes on one");
    if (!pdx_push(tokens, token, error))
        return false;
    return indexes.size == 0 || (tokens->items[tokens->count - 1].indexes =
                                     pdx_format(error, "%.*s", (int)indexes.size, indexes.data));
}

void pdx_tokens_free(pdx_tokens *tokens) {
    for (size_t i = 0; i < tokens->count; i++)
        pdx_free(tokens->items[i].indexes);
    pdx_free(tokens->items);
}

bool pdx_tokens_read(pdx_tokens *tokens, const char *path, pdx_error *error) {
    struct stat file;
    if (!pdx_token_file_read(path, add_token, tokens, error))
        return false;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode) && (file.st_mode & (S_IROTH | S_IWOTH)))
        pdx_log(PDX_LOG_WARNING, "%s is open to every user; 'chmod o-rw' mends that", path);
    return true;
}

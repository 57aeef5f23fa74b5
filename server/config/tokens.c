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

static bool add_token(void *context, pdx_role role, pdx_span text, pdx_error *error) {
    pdx_tokens *tokens = context;
    pdx_token token = {.role = role};
    if (!pdx_digest_of(text, &token.digest, error))
        return false;
    pdx_role earlier = pdx_tokens_role(tokens, &token.digest);
    if (earlier != PDX_ROLE_NONE && earlier != role)
        return pdx_fail(error, PDX_BAD_INPUT, "an earlier line gives this token the role %s",
                        pdx_role_name(earlier));
    return pdx_push(tokens, token, error);
}

bool pdx_tokens_read(pdx_tokens *tokens, const char *path, pdx_error *error) {
    struct stat file;
    if (!pdx_token_file_read(path, add_token, tokens, error))
        return false;
    if (stat(path, &file) == 0 && S_ISREG(file.st_mode) && (file.st_mode & (S_IROTH | S_IWOTH)))
        pdx_log(PDX_LOG_WARNING, "%s is open to every user; 'chmod o-rw' mends that", path);
    return true;
}

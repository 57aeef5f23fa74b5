#include "server/config/snapshot.h"

#include "protocol/tls.h"
#include "server/monitor/log.h"

/* A second read of a pipe would give nothing, or wait for ever. */
static bool can_read_again(const char *path, pdx_error *error) {
    struct stat file;
    return !path || (strcmp(path, "-") != 0 && (stat(path, &file) != 0 || S_ISREG(file.st_mode))) ||
           pdx_fail(error, PDX_BAD_INPUT, "%s is not a regular file, so it cannot be read again",
                    path);
}

static void check_dates(const X509 *certificate, const char *path) {
    const bool has_expired = X509_cmp_current_time(X509_get0_notAfter(certificate)) < 0;
    if (has_expired || X509_cmp_current_time(X509_get0_notBefore(certificate)) > 0)
        pdx_log(PDX_LOG_WARNING, "%s: the certificate %s, so clients will refuse it", path,
                has_expired ? "has expired" : "is not valid yet");
}

static bool read_secrets(pdx_snapshot *snapshot, bool again, pdx_error *error) {
    const pdx_config *config = &snapshot->config;
    if (again &&
        !(can_read_again(config->token_file, error) &&
          can_read_again(config->tls_certificate, error) && can_read_again(config->tls_key, error)))
        return false;
    if (config->token_file && !pdx_tokens_read(&snapshot->tokens, config->token_file, error))
        return false;
    if (!config->tls_certificate != !config->tls_key)
        return pdx_fail_argument(error, "TLS needs both tls_certificate and tls_key");
    if (!config->tls_key)
        return true;
    snapshot->tls = pdx_tls_for_server(config->tls_certificate, config->tls_key, error);
    if (snapshot->tls)
        check_dates(SSL_CTX_get0_certificate(snapshot->tls), config->tls_certificate);
    return snapshot->tls != NULL;
}

pdx_snapshot *pdx_snapshot_read(const pdx_config_source *source, const pdx_snapshot *running,
                                pdx_error *error) {
    pdx_snapshot *snapshot = pdx_allocate_zeroed(1, sizeof *snapshot, error);
    if (!snapshot)
        return NULL;
    pdx_config *config = &snapshot->config;
    snapshot->users = 1;
    snapshot->number = running ? running->number + 1 : 1;
    bool ok =
        (!running || can_read_again(source->file, error)) && pdx_config_load(config, source, error);
    if (ok && !running)
        pdx_log_set_level((pdx_log_level)config->log_level);
    if (!ok || !read_secrets(snapshot, running != NULL, error)) {
        pdx_snapshot_release(snapshot);
        return NULL;
    }
    if (pdx_config_fit_budget(config))
        pdx_log(PDX_LOG_WARNING,
                "to fit max_buffers, max_request is %zu, max_reply %zu and max_elements %zu",
                (size_t)config->max_request, (size_t)config->max_reply,
                (size_t)config->max_elements);
    return snapshot;
}

static bool free_contents(pdx_job *job, uint64_t until) {
    pdx_snapshot *snapshot = PDX_OWNER(job, pdx_snapshot, freeing);
    (void)until;
    pdx_catalogue_free(&snapshot->catalogue);
    if (snapshot->tls)
        SSL_CTX_free(snapshot->tls);
    pdx_tokens_free(&snapshot->tokens);
    pdx_config_free(&snapshot->config);
    pdx_memory_trim();
    return true;
}

static void free_shell(pdx_job *job) {
    pdx_free(PDX_OWNER(job, pdx_snapshot, freeing));
}

void pdx_snapshot_release(pdx_snapshot *snapshot) {
    if (!snapshot || atomic_fetch_sub(&snapshot->users, 1) > 1)
        return;
    snapshot->freeing = (pdx_job){.run = free_contents, .done = free_shell};
    if (snapshot->reaper) {
        pdx_pool_submit(snapshot->reaper, &snapshot->freeing);
    } else {
        free_contents(&snapshot->freeing, 0);
        free_shell(&snapshot->freeing);
    }
}

bool pdx_snapshot_may_expose(const pdx_snapshot *snapshot, const char *address, pdx_error *error) {
    return snapshot->tokens.count > 0 || snapshot->config.allow_remote ||
           pdx_fail_argument(error,
                             "%s is not a loopback address, and anybody who reaches it could "
                             "query; set token_file or, if that is intended, add --allow-remote "
                             "or 'allow_remote = yes'",
                             address);
}

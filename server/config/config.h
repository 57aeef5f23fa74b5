/* The daemon's settings. One table gives their defaults, their keys in a file and their flags. */
#ifndef PDX_SERVER_CONFIG_CONFIG_H
#define PDX_SERVER_CONFIG_CONFIG_H

#include "index/base/flags.h"
#include "index/base/names.h"

/* A text that is not set is NULL. */
typedef struct pdx_config {
    char *listen, *http;
    uint64_t socket_mode;
    char *token_file, *tls_certificate, *tls_key;
    uint64_t allow_remote;
    uint64_t threads, loops;
    uint64_t max_index_memory, mmap, mlock;
    uint64_t max_request, max_elements, max_nesting;
    uint64_t max_reply, max_buffers;
    uint64_t max_clients, max_pipeline, max_queue;
    uint64_t timeout_ms, shutdown_ms;
    uint64_t auth_timeout_ms, idle_timeout_ms, read_timeout_ms, write_timeout_ms;
    uint64_t log_level, slow_ms;
    PDX_VECTOR(char *) indexes; /* files and folders */
} pdx_config;

enum { PDX_SETTINGS = 28 };

/* Where the settings come from, at the start and at each reload. All zeros gives the defaults. */
typedef struct pdx_config_source {
    const char *file;
    const pdx_flag *flags;      /* those of pdx_config_flags, which override the file */
    const char *const *indexes; /* further ones; ends in NULL */
    bool quiet;
} pdx_config_source;

/* Fills PDX_SETTINGS flags, named as the keys are. */
void pdx_config_flags(pdx_flag *flags);

/* Whether the values that those flags were given are good. */
bool pdx_config_check_flags(const pdx_flag *flags, pdx_error *error);

/*
 * Free the result whether this succeeds or not. A relative path in a file counts from its folder.
 */
bool pdx_config_load(pdx_config *config, const pdx_config_source *source, pdx_error *error);
void pdx_config_free(pdx_config *config);

/*
 * Lowers the limits on one request and one reply to what max_buffers can hold, so that `busy`
 * always means that trying again can help. Returns whether it changed any.
 */
bool pdx_config_fit_budget(pdx_config *config);

/* Puts back the running value of each setting that only a restart changes, and lists its name. */
bool pdx_config_keep_fixed(pdx_config *config, const pdx_config *running, pdx_texts *names,
                           pdx_error *error);

#endif

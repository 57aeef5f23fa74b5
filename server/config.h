/* The daemon's settings. One table gives their defaults, their keys in a file and their flags. */
#ifndef PDX_SERVER_CONFIG_H
#define PDX_SERVER_CONFIG_H

#include "index/base/flags.h"
#include "index/base/memory.h"

typedef struct pdx_config {
    char *listen;
    uint64_t allow_remote;
    uint64_t threads;
    uint64_t max_request, max_elements, max_nesting;
    uint64_t max_reply, max_buffers;
    uint64_t max_clients, max_pipeline;
    uint64_t timeout_ms, shutdown_ms;
    PDX_VECTOR(char *) indexes; /* files and folders */
} pdx_config;

enum { PDX_SETTINGS = 12 };

/* Sets the defaults. Free the result whether this succeeds or not. */
bool pdx_config_init(pdx_config *config, pdx_error *error);
void pdx_config_free(pdx_config *config);

/* Fills PDX_SETTINGS flags, named as the keys are. */
void pdx_config_flags(pdx_flag *flags);

/* The key "index" adds a file or a folder; any other replaces its value. */
bool pdx_config_set(pdx_config *config, const char *key, const char *value, pdx_error *error);

/*
 * Lowers the limits on one request and one reply to what max_buffers can hold, so that `busy`
 * always means that trying again can help. Returns whether it changed any.
 */
bool pdx_config_fit_budget(pdx_config *config);

/* Lines of "key = value". A relative index path counts from the file's folder. */
bool pdx_config_read(pdx_config *config, const char *path, pdx_error *error);

#endif

/*
 * A file that replaces its path in one step, or not at all. Where the file system allows, it has no
 * name until then, so not even SIGKILL leaves a partial file behind.
 */
#ifndef PDX_STORE_ATOMIC_FILE_H
#define PDX_STORE_ATOMIC_FILE_H

#include "index/base/error.h"

typedef struct pdx_atomic_file {
    int fd;
    char *path;
    char *folder;
    char *temporary; /* the name that it has, or will have just before the rename */
    bool named;
} pdx_atomic_file;

/* Call pdx_atomic_file_close afterwards, whether this succeeds or not. */
bool pdx_atomic_file_open(pdx_atomic_file *file, const char *path, pdx_error *error);

/* Makes the content durable and puts it at the path. */
bool pdx_atomic_file_commit(pdx_atomic_file *file, pdx_error *error);

/* Discards the content unless it was committed. */
void pdx_atomic_file_close(pdx_atomic_file *file);

#endif

/*
 * A file that is read through memory, and that somebody may cut short or overwrite meanwhile. A
 * read past its new end raises SIGBUS, and changed bytes can lead a reader anywhere. So all reading
 * happens under a guard, which turns both into an error.
 */
#ifndef PDX_STORE_MAPPING_H
#define PDX_STORE_MAPPING_H

#include <stdatomic.h>
#include <sys/stat.h>

#include "index/base/error.h"

/* All zeros is one that is not open. */
typedef struct pdx_mapping {
    char *bytes;
    int fd;
    struct stat file;
    atomic_bool spoiled;
} pdx_mapping;

typedef bool pdx_guarded(void *context, pdx_error *error);

/*
 * Maps all of the file, as `file` describes it, and keeps a descriptor of its own. The first call
 * installs handlers for SIGBUS and SIGSEGV, which pass on every fault that is not a mapping's.
 */
bool pdx_mapping_open(pdx_mapping *mapping, int fd, const struct stat *file, pdx_error *error);
void pdx_mapping_close(pdx_mapping *mapping);

/* Once false, it stays so. Renaming or deleting the file does no harm. */
bool pdx_mapping_is_intact(pdx_mapping *mapping);

/*
 * Gives the result of `work`, or PDX_DAMAGED if the file changed before it ended. The work may then
 * have been left at any read of the mapping, so it must hold no lock.
 */
bool pdx_mapping_guard(pdx_mapping *mapping, pdx_guarded *work, void *context, pdx_error *error);

#endif

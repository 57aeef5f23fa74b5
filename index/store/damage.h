/* The one error for a damaged index. */
#ifndef PDX_STORE_DAMAGE_H
#define PDX_STORE_DAMAGE_H

#include "index/base/error.h"

/* True if `sound`, else PDX_DAMAGED naming the section. */
static inline bool pdx_store_require(bool sound, const char *section, pdx_error *error) {
    return sound || pdx_fail(error, PDX_DAMAGED,
                             "the index is damaged (in '%s'); build or copy it again", section);
}

#endif

/* What the index makes of the names in queries of `join`. */
#ifndef PDX_CLI_INPUT_QUERY_NAMES_H
#define PDX_CLI_INPUT_QUERY_NAMES_H

#include "clients/cli/query_stream.h"
#include "index/base/names.h"

/* Start with the session and zeros. */
typedef struct cli_query_names {
    cli_session *session;
    bool has_terms; /* so that the daemon is one that describes them */
    size_t room;    /* for further names to keep */
    pdx_names kept;
} cli_query_names;

/* From the index's `info`. Names are kept only if there may be something to say of them. */
void cli_query_names_open(cli_query_names *names, const msgpack_object *info, bool skips_unknown);

static inline bool cli_query_names_keep(cli_query_names *names, pdx_span name, pdx_error *error) {
    if (names->room == 0 || name.size >= sizeof(pdx_error))
        return true;
    names->room--;
    return pdx_names_add(&names->kept, name, &(uint32_t){0}, error);
}

/* Notes each kept name that is unknown, ambiguous or of an obsolete term. */
bool cli_query_names_note(cli_query_names *names, pdx_error *error);

/* A cli_shape's `count_sound`, whose context is the cli_query_names. */
bool cli_count_known_names(void *context, const pdx_span *cells, size_t count, size_t *known,
                           pdx_error *error);

#endif

/* The answers of mem.align as lines of GAF or JSON. */
#ifndef PDX_CLI_COMMANDS_ALIGN_ROWS_H
#define PDX_CLI_COMMANDS_ALIGN_ROWS_H

#include "clients/cli/commands/gaf.h"
#include "clients/cli/query_stream.h"

/* The further fields of a row. */
enum {
    PATH_END = PATH_START + 1,
    CIGAR,
    QUALITY,
    SCORE,
    MATCHES,
    EDITS,
    IS_PRIMARY,
    ALIGNED_POSITIONS
};

bool cli_is_alignment(const msgpack_object *row, bool has_positions);

/* Each appends one line. */
void cli_put_alignment(pdx_buffer *out, const cli_item *read, const msgpack_object *row, bool json);
void cli_put_unaligned(pdx_buffer *out, const cli_item *read, bool json);

#endif

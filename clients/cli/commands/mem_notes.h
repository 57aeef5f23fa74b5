/* What `pathdex mem` tells a user whose query is much slower or larger than it need be. */
#ifndef PDX_CLI_COMMANDS_MEM_NOTES_H
#define PDX_CLI_COMMANDS_MEM_NOTES_H

#include "clients/cli/query_stream.h"

/* If the stream asks for shorter matches than the index of that `info` is tuned for. */
void cli_note_short_matches(const cli_stream *stream, const msgpack_object *info);

/* All zeros is right before the first read. */
typedef struct cli_flood_gauge {
    uint64_t letters, bytes;
    cli_item last; /* a read's answer may come in several pages */
    bool has_noted;
} cli_flood_gauge;

/* Counts a read's output, and says once what --mode smem would do if that has become a flood. */
void cli_note_flood(cli_flood_gauge *gauge, const cli_stream *stream, const cli_item *read,
                    size_t bytes);

#endif

/*
 * A partial result: what one shard says of one slice of the reads, for `pathdex gather`. GAF would
 * not do: names may repeat, and a match that is filtered out still ends the SMEMs inside it.
 *
 *   pathdex partial 1   the numbers of the header
 *   READ  START  END  ROWS  TEXT      in the order of READ, from 0, and then of START
 *   end   the number of all reads, and their hash
 *
 * Tabs separate the fields. TEXT is the line to print if ROWS is 1. In a count, it is the read's
 * name; every read then has a line, and one with an END of 0 stands for no match in particular.
 *
 * With --max-hits the title is "pathdex partial 2". Each SMEM then also has a line whose TEXT is
 * what to print if all shards together have too many rows. Its ROWS is PARTIAL_CAPPED if this shard
 * alone has, and otherwise PARTIAL_IF_CAPPED.
 */
#ifndef PDX_CLI_SHARDS_PARTIAL_H
#define PDX_CLI_SHARDS_PARTIAL_H

#include "clients/cli/commands/mem_rows.h"

#define PARTIAL_TITLE "pathdex partial 1"
#define PARTIAL_CAPPED_TITLE "pathdex partial 2"
#define PARTIAL_END "end"

enum { PARTIAL_MAX_SLICES = 65536 };
enum { PARTIAL_IF_CAPPED = 2, PARTIAL_CAPPED };

/* The header. From PARTIAL_SHARDS on, all files of one result agree. */
enum {
    PARTIAL_SHARD,
    PARTIAL_SLICE,
    PARTIAL_SHARDS,
    PARTIAL_SLICES,
    PARTIAL_INPUT,   /* a hash of what the shards were built from */
    PARTIAL_OPTIONS, /* a hash of the query's */
    PARTIAL_SMEM,
    PARTIAL_COUNT,
    PARTIAL_JSON,
    PARTIAL_MAX_HITS, /* only under the second title */
    PARTIAL_FIELDS
};

/* cli_stream_run for a stream of mem.find, which prints that slice's partial result instead. */
bool partial_write(const cli_stream *whole, cli_match_style style, cli_session *session,
                   uint32_t slice, uint32_t slices, pdx_error *error);

/* The same for any other stream of reads. START then numbers the lines that it prints. */
bool partial_write_lines(const cli_stream *whole, cli_session *session, uint32_t slice,
                         uint32_t slices, pdx_error *error);

#endif

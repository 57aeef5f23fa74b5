/* The answers of mem.find as lines of GAF or JSON. */
#ifndef PDX_CLI_COMMANDS_MEM_ROWS_H
#define PDX_CLI_COMMANDS_MEM_ROWS_H

#include "clients/cli/commands/gaf.h"
#include "clients/cli/query_stream.h"

/* The further fields of a row. */
enum { NAMES = PATH_START + 1, POSITIONS };

/* What a line has beyond the match itself, and its form. */
typedef struct cli_match_style {
    bool has_names, has_positions, has_cigar, json;
} cli_match_style;

/* For a stream of mem.find. */
static inline cli_match_style cli_style_of(const cli_stream *stream, bool has_cigar) {
    return (cli_match_style){stream->options[PDX_HAPLOTYPE_NAMES] != 0,
                             stream->options[PDX_POSITIONS] != 0, has_cigar, stream->json};
}

/* Whether it is a row of that stream. */
bool cli_is_match(const msgpack_object *row, const cli_stream *stream);

/* Whether the fields are those of the row that stands for more than max_hits. */
static inline bool cli_is_capped(const msgpack_object *fields) {
    return fields[PATH_LENGTH].via.u64 == 0;
}

/* For a stream of mem.find. */
static inline bool cli_asks_for_smems(const cli_stream *stream) {
    const pdx_option *mode = stream->method->options[PDX_MODE];
    return strcmp(mode->choices[stream->options[PDX_MODE]], "smem") == 0;
}

/* Each appends one line. */
void cli_put_match(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                   cli_match_style style);
void cli_put_count(pdx_buffer *out, pdx_span name, uint64_t count, bool json);

#endif

/* What the lines of matches and of alignments share. */
#ifndef PDX_CLI_COMMANDS_GAF_H
#define PDX_CLI_COMMANDS_GAF_H

#include "index/base/digits.h"
#include "protocol/pack.h"

/* The first fields of a row, of either kind. */
enum { QUERY_START, QUERY_END, PATH, PATH_LENGTH, PATH_START };

/* Whether it is a list, and all its items pass. */
bool cli_holds_only(const msgpack_object *list, bool (*is_item)(const msgpack_object *));

/* Whether it is [name, position, strand, offset]. */
bool cli_is_position(const msgpack_object *item);

static inline void cli_put_field(pdx_buffer *out, const char *before, uint64_t value) {
    pdx_buffer_text(out, before);
    pdx_buffer_number(out, value);
}

/* A tab and a number, in room for 1 + PDX_WIDEST_NUMBER. Returns the end. */
static inline char *cli_put_column(char *at, uint64_t value) {
    *at = '\t';
    return pdx_put_number(at + 1, value);
}

/* A name in a tag. The characters that separate the tag's parts are escaped, as is the escape. */
void cli_put_escaped(pdx_buffer *out, const msgpack_object *text, const char *separators);

/* The tag rp:Z:, unless there are no positions. */
void cli_put_positions(pdx_buffer *out, const msgpack_object_array *positions);

/* Opens a JSON object with the fields up to path_start, from those of a row. */
void cli_put_json_stretch(pdx_buffer *out, pdx_span name, uint64_t length,
                          const msgpack_object *row);

#endif

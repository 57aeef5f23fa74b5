/*
 * Streams any number of items through a query method: in batches, several at once, following pages,
 * and printing in input order. Memory is bounded by the batches in flight and a page or two of
 * each.
 */
#ifndef PDX_CLI_QUERY_STREAM_H
#define PDX_CLI_QUERY_STREAM_H

#include "clients/cli/session.h"
#include "index/formats/io/lines.h"
#include "protocol/call_parser.h"

/* What the output says of an item. */
typedef struct cli_item {
    pdx_span label;
    uint64_t length; /* or any number that the command wants back */
} cli_item;

typedef struct cli_stream {
    const pdx_method *method; /* one without a batch needs no `next`, and prints with no item */
    uint64_t options[PDX_MAX_OPTIONS]; /* as in pdx_call; 0 leaves one out */
    /* Packs the next item. `item` need be valid only until the next call. */
    pdx_read (*next)(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error);
    /* Appends the lines for an item's answer, or a page's part of it. False if it is malformed. */
    bool (*print)(const struct cli_stream *stream, const cli_item *item,
                  const msgpack_object *answer, pdx_buffer *out);
    void *context;
    bool json;
    bool limits_items; /* PDX_TOO_LARGE from `next` means that an item passes cli_longest_item */
} cli_stream;

/* A reader of items need hold no longer line or sequence, since the daemon would refuse it. */
uint64_t cli_longest_item(const cli_session *session);

/* The result of such a reader, with PDX_TOO_LARGE for a line that was too long. */
static inline pdx_read cli_limited(pdx_read read, const pdx_lines *lines, pdx_error *error) {
    if (read == PDX_READ_FAILED && lines->is_overlong)
        error->status = PDX_TOO_LARGE;
    return read;
}

/* If the input turns out bad, all before that place is still answered. */
bool cli_stream_run(const cli_stream *stream, cli_session *session, pdx_error *error);

/* Makes flags of the method's options, but for paging. Returns how many: at most PDX_MAX_OPTIONS.
 */
size_t cli_option_flags(const pdx_method *method, pdx_flag *flags);

/* Sets the stream's options from those flags. */
bool cli_options_from_flags(cli_stream *stream, const pdx_flag *flags, pdx_error *error);

/*
 * cli_parse for an index and, for a batch, at least one more operand. `flags` holds
 * CLI_SESSION_FLAGS and has room for those of the method's options. It sets the stream's options
 * and `json`.
 */
bool cli_stream_parse(cli_stream *stream, const cli_command *command, pdx_flag *flags, int argc,
                      char **argv, cli_operands *operands, cli_exit *status);

#endif

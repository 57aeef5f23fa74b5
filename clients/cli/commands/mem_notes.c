#include "clients/cli/commands/mem_notes.h"

#include <inttypes.h>

#include "clients/cli/commands/mem_rows.h"

void cli_note_short_matches(const cli_stream *stream, const msgpack_object *info) {
    const msgpack_object *tuned = pdx_map_get(info, "min_length");
    uint64_t asked = stream->options[PDX_MIN_LENGTH] > 0
                         ? stream->options[PDX_MIN_LENGTH]
                         : stream->method->options[PDX_MIN_LENGTH]->fallback;
    if (pdx_is_number(tuned) && asked < tuned->via.u64)
        cli_say("note: this index is tuned for matches of %" PRIu64
                " letters or more. Shorter ones are "
                "exact but slower; for speed, build it with --min-length %" PRIu64,
                tuned->via.u64, asked);
}

/* Without repeats or forks, a read gives about a byte of GAF for each of its letters. */
void cli_note_flood(cli_flood_gauge *gauge, const cli_stream *stream, const cli_item *read,
                    size_t bytes) {
    enum { BYTES_A_LETTER = 100, LEAST_BYTES = 256 << 10 };
    if (read->label.data != gauge->last.label.data || read->length != gauge->last.length)
        gauge->letters += read->length;
    gauge->last = *read;
    gauge->bytes += bytes;
    if (gauge->has_noted || gauge->bytes < LEAST_BYTES ||
        gauge->bytes < BYTES_A_LETTER * gauge->letters || cli_asks_for_smems(stream))
        return;
    gauge->has_noted = true;
    cli_say(
        "note: these reads give over %d bytes of output for each of their letters, since this mode "
        "reports every copy of a repeat. --mode smem keeps only the matches that lie in no longer "
        "one, "
        "usually a few for each read, and --max-hits limits their copies",
        BYTES_A_LETTER);
}

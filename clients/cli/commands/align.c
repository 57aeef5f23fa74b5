/* pathdex align. */
#include <inttypes.h>

#include "clients/cli/commands/align_rows.h"
#include "clients/cli/commands/mem_rows.h"
#include "clients/cli/commands/read_query.h"
#include "clients/cli/shards/partial.h"
#include "index/base/clock.h"

enum { SURE_QUALITY = 30 };

typedef struct align_query {
    cli_read_query base; /* first, so that the stream's context is the whole */
    pdx_read (*next)(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error);
    /* For the summary. */
    uint64_t taken, reads,
        letters; /* the reads of all slices; those of this one, and their letters */
    uint64_t unaligned, rows, sure_rows, matches, edits;
} align_query;

static pdx_read count_read(void *context, msgpack_packer *packer, cli_item *item,
                           pdx_error *error) {
    align_query *query = context;
    const cli_read_query *base = &query->base;
    const pdx_read read = query->next(context, packer, item, error);
    if (read == PDX_READ_ONE &&
        (base->slices == 0 || query->taken++ % base->slices == base->slice - 1)) {
        query->reads++;
        query->letters += item->length;
    }
    return read;
}

static void count_row(align_query *query, const msgpack_object *fields) {
    if (!fields[IS_PRIMARY].via.boolean)
        return;
    query->rows++;
    query->sure_rows += fields[QUALITY].via.u64 >= SURE_QUALITY;
    query->matches += fields[MATCHES].via.u64;
    query->edits += fields[EDITS].via.u64;
}

static bool print_answer(const cli_stream *stream, const cli_item *read,
                         const msgpack_object *answer, pdx_buffer *out) {
    align_query *query = stream->context;
    if (pdx_is_number(answer)) {
        cli_put_count(out, read->label, answer->via.u64, stream->json);
        return true;
    }
    if (answer->type != MSGPACK_OBJECT_ARRAY)
        return false;
    if (answer->via.array.size == 0) {
        query->unaligned++;
        cli_put_unaligned(out, read, stream->json);
    }
    for (size_t i = 0; i < answer->via.array.size; i++) {
        const msgpack_object *row = &answer->via.array.ptr[i];
        if (!cli_is_alignment(row, stream->options[PDX_ALIGN_POSITIONS] != 0))
            return false;
        count_row(query, row->via.array.ptr);
        cli_put_alignment(out, read, row, stream->json);
    }
    return true;
}

static double percent(uint64_t part, uint64_t whole) {
    return whole > 0 ? 100.0 * (double)part / (double)whole : 0;
}

static void say_summary(const align_query *query, uint64_t started) {
    const uint64_t aligned = query->reads - query->unaligned;
    cli_say("aligned %" PRIu64 " of %" PRIu64 " reads (%.2f%%; %" PRIu64
            " letters) in %.1f s. Primary alignments: %" PRIu64
            ", with %.2f%% identity; %.2f%% have a mapping quality of %d or more",
            aligned, query->reads, percent(aligned, query->reads), query->letters,
            (double)(pdx_now() - started) / (1000.0 * PDX_MILLISECOND), query->rows,
            percent(query->matches, query->matches + query->edits),
            percent(query->sure_rows, query->rows), SURE_QUALITY);
}

static cli_exit run_align(const cli_command *command, int argc, char **argv) {
    align_query query = {
        .base.stream = {&pdx_methods[PDX_METHOD_MEM_ALIGN], .print = print_answer}};
    cli_read_query *base = &query.base;
    cli_stream *stream = &base->stream;
    cli_exit status;
    if (!cli_read_query_parse(base, command, argc, argv, &status))
        return status;
    query.next = stream->next;
    stream->next = count_read;
    pdx_error error;
    bool ok = cli_read_query_open(base, &error);
    const uint64_t started = pdx_now();
    ok = ok && (base->slices > 0
                    ? partial_write_lines(stream, &base->session, base->slice, base->slices, &error)
                    : cli_stream_run(stream, &base->session, &error));
    if (ok && !stream->options[PDX_COUNT_ROWS])
        say_summary(&query, started);
    return cli_read_query_finish(base, ok, &error);
}

const cli_command cli_align = {
    .name = "align",
    .operands = "INDEX READS... [options]",
    .summary = "Align short or long reads, or contigs, to a mem index, and print GAF",
    .example = "pangenome reads.fq.gz --positions > aligned.gaf",
    .run = run_align,
};

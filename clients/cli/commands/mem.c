/* pathdex mem. */
#include "clients/cli/commands/mem_notes.h"
#include "clients/cli/commands/mem_rows.h"
#include "clients/cli/commands/read_query.h"
#include "clients/cli/shards/partial.h"

typedef struct match_query {
    cli_read_query base; /* first, so that the stream's context is the whole */
    cli_flood_gauge flood;
    cli_match_style style;
} match_query;

static bool print_answer(const cli_stream *stream, const cli_item *read,
                         const msgpack_object *answer, pdx_buffer *out) {
    match_query *query = stream->context;
    if (pdx_is_number(answer)) {
        cli_put_count(out, read->label, answer->via.u64, stream->json);
        return true;
    }
    if (answer->type != MSGPACK_OBJECT_ARRAY)
        return false;
    size_t before = out->size;
    for (size_t i = 0; i < answer->via.array.size; i++) {
        const msgpack_object *row = &answer->via.array.ptr[i];
        if (!cli_is_match(row, stream))
            return false;
        cli_put_match(out, read, row, query->style);
    }
    cli_note_flood(&query->flood, stream, read, out->size - before);
    return true;
}

static cli_exit run_mem(const cli_command *command, int argc, char **argv) {
    match_query query = {.base.stream = {&pdx_methods[PDX_METHOD_MEM_FIND], .print = print_answer}};
    cli_read_query *base = &query.base;
    const cli_stream *stream = &base->stream;
    const pdx_flag *cigar = cli_read_query_flag(
        base, (pdx_flag){"cigar", 0, NULL, "add the tag cg:Z:, which gaftools and vg need", NULL});
    cli_exit status;
    if (!cli_read_query_parse(base, command, argc, argv, &status))
        return status;
    if (stream->options[PDX_MAX_HITS] > 0 && !cli_asks_for_smems(stream))
        return cli_usage_error(command, "--max-hits needs --mode smem");
    query.style = cli_style_of(stream, cigar->value != NULL);
    pdx_error error;
    if (!cli_read_query_open(base, &error))
        return cli_read_query_finish(base, false, &error);
    cli_note_short_matches(stream, &base->info);
    bool ok = base->slices > 0 ? partial_write(stream, query.style, &base->session, base->slice,
                                               base->slices, &error)
                               : cli_stream_run(stream, &base->session, &error);
    return cli_read_query_finish(base, ok, &error);
}

const cli_command cli_mem = {
    .name = "mem",
    .operands = "INDEX READS... [options]",
    .summary = "Print the maximal exact matches of FASTA or FASTQ reads as GAF",
    .example = "covid reads.fq.gz -l 12 > matches.gaf",
    .run = run_mem,
};

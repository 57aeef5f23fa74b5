#include "clients/cli/commands/read_query.h"

#include "clients/cli/shards/partial.h"
#include "index/index.h"
#include "index/mem/mem.h"

static void begin_flags(cli_read_query *query) {
    const pdx_flag common[] = {CLI_SESSION_FLAGS};
    memcpy(query->flags, common, sizeof common);
    query->flag_count =
        CLI_SESSION_FLAG_COUNT +
        cli_option_flags(query->stream.method, query->flags + CLI_SESSION_FLAG_COUNT);
    cli_shorten_min_length(query->flags, query->flag_count);
}

const pdx_flag *cli_read_query_flag(cli_read_query *query, pdx_flag flag) {
    if (query->flag_count == 0)
        begin_flags(query);
    query->flags[query->flag_count] = flag;
    return &query->flags[query->flag_count++];
}

static pdx_read next_read(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    return cli_reads_next(&((cli_read_query *)context)->reads, packer, item, error);
}

static bool is_swapped(cli_operands operands) {
    return cli_is_input_file(operands.words[0]) &&
           pdx_span_ends_with(pdx_span_of(operands.words[operands.count - 1]), PDX_INDEX_SUFFIX);
}

bool cli_read_query_parse(cli_read_query *query, const cli_command *command, int argc, char **argv,
                          cli_exit *status) {
    query->mates = cli_read_query_flag(
        query, (pdx_flag){"mates", 0, NULL, "end the names of paired reads in /1 and /2", NULL});
    query->cram_reference = cli_read_query_flag(query, (pdx_flag)CLI_CRAM_REFERENCE_FLAG);
    const pdx_flag *partial = cli_read_query_flag(
        query,
        (pdx_flag){"partial", 0, "I/M",
                   "answer every Mth read from the Ith, for 'pathdex gather' to read", NULL});
    if (!cli_parse(command, query->flags, query->flag_count, argc, argv, 2, SIZE_MAX,
                   &query->operands, status))
        return false;
    query->stream.json = query->flags[CLI_JSON].value != NULL;
    query->stream.next = next_read;
    query->stream.context = query;
    query->stream.limits_items = true;
    pdx_error error;
    if (!cli_options_from_flags(&query->stream, query->flags + CLI_SESSION_FLAG_COUNT, &error) ||
        !cli_parse_part(partial, PARTIAL_MAX_SLICES, &query->slice, &query->slices, &error))
        *status = cli_usage_error(command, "%s", error.message);
    else if (is_swapped(query->operands))
        *status = cli_usage_error(command, "the index '%s' must come before the reads",
                                  query->operands.words[query->operands.count - 1]);
    return *status == CLI_DONE;
}

bool cli_read_query_open(cli_read_query *query, pdx_error *error) {
    const cli_operands paths = {query->operands.words + 1, query->operands.count - 1};
    if (!cli_reads_open(&query->reads, paths, !query->stream.json, error) ||
        !cli_session_open(&query->session, query->flags, query->operands.words[0],
                          pdx_mem_kind.name, true, error))
        return false;
    pdx_error ignored;
    if (!cli_session_info(&query->session, pdx_mem_kind.name, &query->info, &ignored))
        query->info = (msgpack_object){MSGPACK_OBJECT_NIL, {.u64 = 0}};
    const msgpack_object *name = pdx_map_get(&query->info, "alphabet");
    const bool is_text =
        pdx_is_text(name) && pdx_span_is(pdx_text_of(name), pdx_alphabet_name(PDX_TEXT));
    query->reads.fasta.alphabet = is_text ? PDX_TEXT : PDX_DNA;
    query->reads.fasta.longest = cli_longest_item(&query->session);
    query->reads.expects_dna =
        pdx_is_text(name) && pdx_span_is(pdx_text_of(name), pdx_alphabet_name(PDX_DNA));
    query->reads.mates.are_named = query->mates->value != NULL;
    query->reads.cram_reference = query->cram_reference->value;
    return true;
}

cli_exit cli_read_query_finish(cli_read_query *query, bool ok, pdx_error *error) {
    pdx_client_close(query->session.client);
    cli_reads_close(&query->reads);
    return cli_finish(ok, error);
}

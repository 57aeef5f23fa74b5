/* pathdex mem. */
#include "index/mem/mem.h"

#include <unistd.h>

#include "clients/cli/commands/mem_notes.h"
#include "clients/cli/commands/mem_rows.h"
#include "clients/cli/input/query_words.h"
#include "clients/cli/shards/partial.h"
#include "index/formats/sequences/fasta.h"

/* The reads of several files, one after another. */
typedef struct read_source {
    cli_operands paths; /* not yet opened */
    bool open;
    pdx_lines lines;
    pdx_fasta fasta;
    pdx_buffer sequence;
    cli_flood_gauge flood;
    cli_match_style style; /* of their rows */
} read_source;

static void close_file(read_source *source) {
    if (source->open)
        pdx_lines_close(&source->lines);
    source->open = false;
}

static pdx_read next_read(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    read_source *source = context;
    pdx_read read;
    source->sequence.size = 0;
    while ((read = source->open ? pdx_fasta_next(&source->fasta, &source->sequence, error)
                                : PDX_READ_END) == PDX_READ_END) {
        if (source->open && source->fasta.line == 0)
            cli_say("note: %s holds no reads", source->lines.name);
        if (source->open && source->fasta.gap_line > 0)
            cli_say("note: %s:%llu: a gap in a read counts as N, so no match crosses it",
                    source->lines.name, (unsigned long long)source->fasta.gap_line);
        close_file(source);
        if (source->paths.count == 0)
            break;
        source->fasta.line = source->fasta.gap_line = 0;
        source->open = true;
        source->paths.count--;
        if (!pdx_lines_open(&source->lines, *source->paths.words++, &cli_notes, error))
            return PDX_READ_FAILED;
    }
    if (read == PDX_READ_ONE) {
        pdx_pack_span(packer, pdx_buffer_view(&source->sequence));
        *item = (cli_item){pdx_buffer_view(&source->fasta.name), source->sequence.size};
    }
    return read;
}

static bool print_answer(const cli_stream *stream, const cli_item *read,
                         const msgpack_object *answer, pdx_buffer *out) {
    read_source *reads = stream->context;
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
        cli_put_match(out, read, row, reads->style);
    }
    cli_note_flood(&reads->flood, stream, read, out->size - before);
    return true;
}

/* Gives the alphabet to read queries in. Whatever is wrong with the index, the first batch tells.
 */
static pdx_alphabet inspect_index(cli_session *session, const cli_stream *stream) {
    msgpack_object info;
    pdx_error ignored;
    if (!cli_session_info(session, pdx_mem_kind.name, &info, &ignored))
        return PDX_DNA;
    cli_note_short_matches(stream, &info);
    const msgpack_object *name = pdx_map_get(&info, "alphabet");
    return pdx_is_text(name) && pdx_span_is(pdx_text_of(name), pdx_alphabet_name(PDX_TEXT))
               ? PDX_TEXT
               : PDX_DNA;
}

static bool check_readable(const char *path, pdx_error *error) {
    if (strcmp(path, "-") == 0 || access(path, R_OK) == 0)
        return true;
    pdx_fail_errno(error, "%s: cannot open", path);
    if (path[0] != 0 && path[strspn(path, "ACGTUNacgtun")] == 0)
        pdx_error_set(error, error->status,
                      "%s; reads come in a file, and 'pathdex shell' takes a typed sequence",
                      error->message);
    return false;
}

static cli_exit run_mem(const cli_command *command, int argc, char **argv) {
    const pdx_method *method = &pdx_methods[PDX_METHOD_MEM_FIND];
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS + 2] = {CLI_SESSION_FLAGS};
    pdx_flag *own = flags + CLI_SESSION_FLAG_COUNT;
    size_t own_count = cli_option_flags(method, own);
    for (size_t i = 0; i < own_count; i++)
        if (own[i].name == method->options[PDX_MIN_LENGTH]->name)
            own[i].letter = 'l';
    pdx_flag *cigar = &own[own_count++];
    *cigar = (pdx_flag){"cigar", 0, NULL, "add the tag cg:Z:, which gaftools and vg need", NULL};
    pdx_flag *partial = &own[own_count++];
    *partial = (pdx_flag){"partial", 0, "I/M",
                          "answer every Mth read from the Ith, for 'pathdex gather' to read", NULL};
    cli_operands words;
    cli_exit status;
    if (!cli_parse(command, flags, CLI_SESSION_FLAG_COUNT + own_count, argc, argv, 2, SIZE_MAX,
                   &words, &status))
        return status;
    read_source reads = {.paths = {words.words + 1, words.count - 1},
                         .fasta = {.lines = &reads.lines,
                                   .allow_marks = true,
                                   .escape_names = !flags[CLI_JSON].value}};
    cli_stream stream = {.method = method,
                         .json = flags[CLI_JSON].value != NULL,
                         .next = next_read,
                         .context = &reads,
                         .print = print_answer};
    pdx_error error;
    uint32_t slice = 0;
    uint32_t slices = 0;
    if (!cli_options_from_flags(&stream, own, &error) ||
        !cli_parse_part(partial, PARTIAL_MAX_SLICES, &slice, &slices, &error))
        return cli_usage_error(command, "%s", error.message);
    if (stream.options[PDX_MAX_HITS] > 0 && !cli_asks_for_smems(&stream))
        return cli_usage_error(command, "--max-hits needs --mode smem");
    reads.style = cli_style_of(&stream, cigar->value != NULL);
    /* A mistyped last file should not wait for all the others. */
    for (size_t i = 1; i < words.count; i++)
        if (!check_readable(words.words[i], &error))
            return cli_finish(false, &error);
    cli_session session;
    bool ok = cli_session_open(&session, flags, words.words[0], true, &error);
    reads.fasta.alphabet = ok ? inspect_index(&session, &stream) : PDX_DNA;
    ok =
        ok && (partial->value ? partial_write(&stream, reads.style, &session, slice, slices, &error)
                              : cli_stream_run(&stream, &session, &error));
    pdx_client_close(session.client);
    close_file(&reads);
    pdx_fasta_free(&reads.fasta);
    pdx_buffer_free(&reads.sequence);
    return cli_finish(ok, &error);
}

const cli_command cli_mem = {
    .name = "mem",
    .operands = "INDEX READS... [options]",
    .summary = "Print the maximal exact matches of FASTA or FASTQ reads as GAF",
    .example = "covid reads.fq.gz -l 12 > matches.gaf",
    .run = run_mem,
};

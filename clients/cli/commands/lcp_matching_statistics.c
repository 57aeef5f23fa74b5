/* pathdex lcp ms. */
#include "clients/cli/input/query_words.h"
#include "clients/cli/input/reads.h"
#include "clients/cli/json.h"
#include "clients/cli/output_row.h"
#include "clients/cli/query_stream.h"
#include "index/formats/io/latin1.h"

typedef struct pattern_source {
    cli_words words;
    bool is_fasta; /* or SAM, BAM or CRAM */
    pdx_fasta fasta;
    pdx_sam_reads sam;
    pdx_buffer sequence;
} pattern_source;

static pdx_read next_pattern(void *context, msgpack_packer *packer, cli_item *item,
                             pdx_error *error) {
    pattern_source *source = context;
    source->sequence.size = 0;
    pdx_read read = source->sam.is_open
                        ? pdx_sam_next(&source->sam, &source->fasta, &source->sequence, error)
                    : source->is_fasta ? pdx_fasta_next(&source->fasta, &source->sequence, error)
                                       : cli_words_begin_query(&source->words, error);
    if (read != PDX_READ_ONE)
        return cli_limited(read, &source->words.lines, error);
    pdx_span pattern;
    if (!source->is_fasta && cli_words_next(&source->words, &pattern))
        pdx_put_as_utf8(&source->sequence, pattern);
    if (!pdx_buffer_ok(&source->sequence, error))
        return PDX_READ_FAILED;
    pattern = pdx_buffer_view(&source->sequence);
    pdx_pack_span(packer, pattern);
    *item = (cli_item){.label = source->is_fasta ? pdx_buffer_view(&source->fasta.name) : pattern};
    return PDX_READ_ONE;
}

static bool print_lengths(const cli_stream *stream, const cli_item *pattern,
                          const msgpack_object *answer, pdx_buffer *out) {
    if (answer->type != MSGPACK_OBJECT_ARRAY)
        return false;
    cli_row row = {out, stream->json, 0};
    cli_row_text(&row, "query", pattern->label);
    cli_row_field(&row, "lengths");
    if (stream->json)
        cli_json_write(out, answer);
    for (size_t i = 0; !stream->json && i < answer->via.array.size; i++) {
        if (!pdx_is_number(&answer->via.array.ptr[i]))
            return false;
        if (i > 0)
            pdx_buffer_put(out, ' ');
        pdx_buffer_number(out, answer->via.array.ptr[i].via.u64);
    }
    cli_row_end(&row);
    return true;
}

/* Without a format, a file is FASTA or FASTQ if it starts as they do, after any comments. */
static bool choose_format(pattern_source *source, const char *format, pdx_error *error) {
    enum { MOST_COMMENTS = 10000 };
    pdx_lines *lines = &source->words.lines;
    source->is_fasta = format && strcmp(format, "lines") != 0;
    if (!format) {
        pdx_span line;
        pdx_read read;
        size_t comments = 0;
        lines->holds = true;
        while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE &&
               pdx_fasta_is_comment(line) && lines->number < MOST_COMMENTS)
            comments++;
        if (read == PDX_READ_FAILED)
            return false;
        source->is_fasta = read == PDX_READ_ONE && pdx_is_one_of(line.data[0], ">@");
        pdx_lines_rewind(lines);
        /* Patterns may start with such signs too. A failure comes again when they are read. */
        if (source->is_fasta && comments > 0) {
            source->is_fasta = pdx_fasta_recognise(lines, error);
            pdx_lines_rewind(lines);
        }
        lines->holds = false;
    }
    if (source->is_fasta)
        lines->keeps_bytes = false;
    return true;
}

static bool prepare_file(pattern_source *source, const char *format, const char *cram_reference,
                         const cli_session *session, pdx_error *error) {
    pdx_lines *lines = source->fasta.lines = &source->words.lines;
    lines->longest = source->fasta.longest = cli_longest_item(session);
    if (!format && !pdx_sam_open(&source->sam, lines, cram_reference, error))
        return false;
    return choose_format(source, source->sam.is_open ? "fasta" : format, error);
}

static cli_exit run_ms(const cli_command *command, int argc, char **argv) {
    enum { FORMAT = CLI_SESSION_FLAG_COUNT, CRAM_REFERENCE, OPTIONS };
    /* Whatever the index holds: this alphabet has every letter, and marks stay as they are. */
    pattern_source source = {.fasta = {.alphabet = PDX_PROTEIN, .allow_marks = true}};
    cli_stream stream = {.method = &pdx_methods[PDX_METHOD_LCP_MATCHING_STATISTICS],
                         .next = next_pattern,
                         .print = print_lengths,
                         .context = &source,
                         .limits_items = true};
    pdx_flag flags[OPTIONS + PDX_MAX_OPTIONS] = {
        CLI_SESSION_FLAGS,
        {"format", 0, "WORD", "of the file: lines, fasta or fastq (default: recognised)", NULL},
        CLI_CRAM_REFERENCE_FLAG,
    };
    size_t flag_count = OPTIONS + cli_option_flags(stream.method, flags + OPTIONS);
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, flag_count, argc, argv, 2, SIZE_MAX, &operands, &status))
        return status;
    const char *format = flags[FORMAT].value;
    const cli_operands patterns = {operands.words + 1, operands.count - 1};
    pdx_error error;
    if (!cli_options_from_flags(&stream, flags + OPTIONS, &error))
        return cli_usage_error(command, "%s", error.message);
    if (format && strcmp(format, "lines") != 0 &&
        !pdx_span_is_any(pdx_span_of(format), "fasta fastq"))
        return cli_usage_error(command, "--format must be lines, fasta or fastq, not '%s'", format);
    if (format && !(patterns.count == 1 && cli_names_a_file(patterns.words[0])))
        return cli_usage_error(command, "--format needs one file that exists, or -");
    if (patterns.count == 1 && !cli_names_a_file(patterns.words[0]) &&
        strpbrk(patterns.words[0], "./"))
        cli_say("note: there is no file '%s', so that is the pattern", patterns.words[0]);
    stream.json = flags[CLI_JSON].value != NULL;
    cli_session session = {0};
    bool ok = cli_words_open(&source.words, patterns, false, &error) &&
              cli_session_open(&session, flags, operands.words[0], "lcp", true, &error) &&
              (!source.words.from_file ||
               prepare_file(&source, format, flags[CRAM_REFERENCE].value, &session, &error)) &&
              cli_stream_run(&stream, &session, &error);
    pdx_client_close(session.client);
    pdx_sam_close(&source.sam);
    cli_words_close(&source.words);
    pdx_fasta_free(&source.fasta);
    pdx_buffer_free(&source.sequence);
    return cli_finish(ok, &error);
}

const cli_command cli_lcp_ms = {
    .name = "lcp ms",
    .operands = "INDEX PATTERN... | FILE | -",
    .summary = "Print the matching statistics of patterns or reads on a graph's walks",
    .example = "genome.pdx reads.fq.gz",
    .run = run_ms,
};

/* The commands of the mem kind that read an index: export gfa and mem. */
#include "index/mem/mem.h"

#include <unistd.h>

#include "clients/cli/json.h"
#include "clients/cli/stream.h"
#include "index/base/digits.h"
#include "index/formats/fasta.h"
#include "index/index.h"

static cli_exit run_export(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {CLI_HELP_FLAG};
    cli_operands paths;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, 1, &paths, &status))
        return status;
    pdx_error error;
    pdx_index *index = pdx_index_open(paths.words[0], &error);
    bool ok =
        index &&
        (index->kind == &pdx_mem_kind ||
         pdx_fail(&error, PDX_WRONG_KIND, "the kind of %s is %s; only a mem index holds a GFA",
                  paths.words[0], index->kind->name)) &&
        pdx_mem_export_gfa(index->view, stdout, &error);
    pdx_index_close(index);
    return cli_finish(ok, &error);
}

/* The reads of several files, one after another. */
typedef struct read_source {
    cli_operands paths; /* not yet opened */
    bool open;
    pdx_lines lines;
    pdx_fasta fasta;
    pdx_buffer sequence;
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
        close_file(source);
        if (source->paths.count == 0)
            break;
        source->fasta.line = 0;
        source->open = true;
        source->paths.count--;
        if (!pdx_lines_open(&source->lines, *source->paths.words++, NULL, error))
            return PDX_READ_FAILED;
    }
    if (read == PDX_READ_ONE) {
        pdx_pack_span(packer, pdx_buffer_view(&source->sequence));
        *item = (cli_item){pdx_buffer_view(&source->fasta.name), source->sequence.size};
    }
    return read;
}

enum { QUERY_START, QUERY_END, PATH, PATH_LENGTH, PATH_START, NAMES };

static bool is_row(const msgpack_object *row, bool has_names) {
    if (!pdx_is_list_of(row, NAMES + has_names))
        return false;
    const msgpack_object *fields = row->via.array.ptr;
    if (has_names && fields[NAMES].type != MSGPACK_OBJECT_ARRAY)
        return false;
    for (size_t i = 0; has_names && i < fields[NAMES].via.array.size; i++)
        if (!pdx_is_text(&fields[NAMES].via.array.ptr[i]))
            return false;
    return pdx_is_number(&fields[QUERY_START]) && pdx_is_number(&fields[QUERY_END]) &&
           pdx_is_text(&fields[PATH]) && pdx_is_number(&fields[PATH_LENGTH]) &&
           pdx_is_number(&fields[PATH_START]);
}

static void put_field(pdx_buffer *out, const char *before, uint64_t value) {
    pdx_buffer_text(out, before);
    pdx_buffer_number(out, value);
}

/* Commas separate the names, so one inside a name is escaped, as is the escape. */
static void put_tags(pdx_buffer *out, const msgpack_object_array *names) {
    put_field(out, "\thc:i:", names->size);
    for (size_t i = 0; i < names->size; i++) {
        pdx_span name = pdx_text_of(&names->ptr[i]);
        pdx_buffer_text(out, i > 0 ? "," : "\thn:Z:");
        for (const char *c = name.data; c < name.data + name.size; c++)
            if (*c == ',' || *c == '%')
                pdx_buffer_text(out, *c == ',' ? "%2C" : "%25");
            else
                pdx_buffer_put(out, *c);
    }
}

static char *put_column(char *at, uint64_t value) {
    *at = '\t';
    return pdx_put_number(at + 1, value);
}

static void put_gaf(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                    bool has_names) {
    enum { COLUMNS = 12 };
    uint64_t length = row[QUERY_END].via.u64 - row[QUERY_START].via.u64;
    pdx_span path = pdx_text_of(&row[PATH]);
    if (!pdx_buffer_reserve(out, read->label.size + path.size +
                                     (size_t)COLUMNS * (PDX_WIDEST_NUMBER + 1)))
        return;
    char *at = mempcpy(out->data + out->size, read->label.data, read->label.size);
    at = put_column(at, read->length);
    at = put_column(at, row[QUERY_START].via.u64);
    at = put_column(at, row[QUERY_END].via.u64);
    at = mempcpy(at, "\t+\t", 3);
    at = mempcpy(at, path.data, path.size);
    at = put_column(at, row[PATH_LENGTH].via.u64);
    at = put_column(at, row[PATH_START].via.u64);
    at = put_column(at, row[PATH_START].via.u64 + length);
    at = put_column(put_column(at, length), length);
    out->size = (size_t)((char *)mempcpy(at, "\t255", 4) - out->data);
    if (has_names)
        put_tags(out, &row[NAMES].via.array);
    pdx_buffer_put(out, '\n');
}

static void put_json(pdx_buffer *out, const cli_item *read, const msgpack_object *row,
                     bool has_names) {
    uint64_t length = row[QUERY_END].via.u64 - row[QUERY_START].via.u64;
    pdx_buffer_text(out, "{\"query\":");
    cli_json_string(out, read->label);
    put_field(out, ",\"query_length\":", read->length);
    put_field(out, ",\"query_start\":", row[QUERY_START].via.u64);
    put_field(out, ",\"query_end\":", row[QUERY_END].via.u64);
    pdx_buffer_text(out, ",\"path\":");
    cli_json_string(out, pdx_text_of(&row[PATH]));
    put_field(out, ",\"path_length\":", row[PATH_LENGTH].via.u64);
    put_field(out, ",\"path_start\":", row[PATH_START].via.u64);
    put_field(out, ",\"path_end\":", row[PATH_START].via.u64 + length);
    if (has_names) {
        pdx_buffer_text(out, ",\"haplotypes\":");
        cli_json_write(out, &row[NAMES]);
    }
    pdx_buffer_text(out, "}\n");
}

static void put_count(pdx_buffer *out, const cli_item *read, uint64_t count, bool json) {
    if (json) {
        pdx_buffer_text(out, "{\"query\":");
        cli_json_string(out, read->label);
    } else {
        pdx_buffer_span(out, read->label);
    }
    put_field(out, json ? ",\"count\":" : "\t", count);
    pdx_buffer_text(out, json ? "}\n" : "\n");
}

static bool print_answer(const cli_stream *stream, const cli_item *read,
                         const msgpack_object *answer, pdx_buffer *out) {
    bool json = stream->json;
    bool has_names = stream->options[PDX_HAPLOTYPE_NAMES] != 0;
    if (pdx_is_number(answer)) {
        put_count(out, read, answer->via.u64, json);
        return true;
    }
    if (answer->type != MSGPACK_OBJECT_ARRAY)
        return false;
    for (size_t i = 0; i < answer->via.array.size; i++) {
        const msgpack_object *row = &answer->via.array.ptr[i];
        if (!is_row(row, has_names))
            return false;
        (json ? put_json : put_gaf)(out, read, row->via.array.ptr, has_names);
    }
    return true;
}

/* How queries are read depends on it. Whatever is wrong with the index, the first batch tells. */
static pdx_alphabet alphabet_of(cli_session *session) {
    msgpack_object info;
    pdx_error ignored;
    if (!cli_session_info(session, pdx_mem_kind.name, &info, &ignored))
        return PDX_DNA;
    const msgpack_object *name = pdx_map_get(&info, "alphabet");
    return pdx_is_text(name) && pdx_span_is(pdx_text_of(name), pdx_alphabet_name(PDX_TEXT))
               ? PDX_TEXT
               : PDX_DNA;
}

static cli_exit run_mem(const cli_command *command, int argc, char **argv) {
    const pdx_method *method = &pdx_methods[PDX_METHOD_MEM_FIND];
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS] = {CLI_SESSION_FLAGS};
    pdx_flag *own = flags + CLI_SESSION_FLAG_COUNT;
    size_t own_count = cli_option_flags(method, own);
    for (size_t i = 0; i < own_count; i++)
        if (own[i].name == method->options[PDX_MIN_LENGTH]->name)
            own[i].letter = 'l';
    cli_operands words;
    cli_exit status;
    if (!cli_parse(command, flags, CLI_SESSION_FLAG_COUNT + own_count, argc, argv, 2, SIZE_MAX,
                   &words, &status))
        return status;
    read_source reads = {.paths = {words.words + 1, words.count - 1},
                         .fasta = {.lines = &reads.lines, .allow_marks = true}};
    cli_stream stream = {.method = method,
                         .json = flags[CLI_JSON].value != NULL,
                         .next = next_read,
                         .context = &reads,
                         .print = print_answer};
    pdx_error error;
    if (!cli_options_from_flags(&stream, own, &error))
        return cli_usage_error(command, "%s", error.message);
    /* A mistyped last file should not wait for all the others. */
    for (size_t i = 1; i < words.count; i++)
        if (strcmp(words.words[i], "-") != 0 && access(words.words[i], R_OK) != 0)
            return cli_finish(pdx_fail_errno(&error, "%s: cannot open", words.words[i]), &error);
    cli_session session;
    bool ok = cli_session_open(&session, flags, words.words[0], true, &error);
    reads.fasta.alphabet = ok ? alphabet_of(&session) : PDX_DNA;
    ok = ok && cli_stream_run(&stream, &session, &error);
    pdx_client_close(session.client);
    close_file(&reads);
    pdx_fasta_free(&reads.fasta);
    pdx_buffer_free(&reads.sequence);
    return cli_finish(ok, &error);
}

const cli_command cli_export_gfa = {
    .name = "export gfa",
    .operands = "NAME.pdx",
    .summary = "Print the graph of a mem index as GFA or xGFA",
    .example = "covid.pdx > covid.gfa",
    .run = run_export,
};

const cli_command cli_mem = {
    .name = "mem",
    .operands = "INDEX READS... [options]",
    .summary = "Print the maximal exact matches of FASTA or FASTQ reads as GAF",
    .example = "covid reads.fq.gz -l 12 > matches.gaf",
    .run = run_mem,
};

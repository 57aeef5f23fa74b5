/* pathdex lcp array, order and between. */
#include "clients/cli/row.h"
#include "clients/cli/stream.h"
#include "clients/cli/words.h"

static bool is_length(const msgpack_object *value) {
    return pdx_is_number(value) || value->type == MSGPACK_OBJECT_NEGATIVE_INTEGER;
}

static bool print_row(const cli_stream *stream, const msgpack_object *given, cli_row *row) {
    bool is_order = pdx_id_of(stream->method) == PDX_METHOD_LCP_ORDER;
    if (is_order ? !pdx_is_list_of(given, 2) : !is_length(given))
        return false;
    if (is_order) {
        cli_row_value(row, "node", &given->via.array.ptr[0]);
        cli_row_value(row, "side", &given->via.array.ptr[1]);
    } else {
        cli_row_value(row, "lcp", given);
    }
    cli_row_end(row);
    return true;
}

static bool print_rows(const cli_stream *stream, const cli_item *none, const msgpack_object *answer,
                       pdx_buffer *out) {
    (void)none;
    cli_row row = {out, stream->json, 0};
    if (pdx_is_number(answer)) {
        cli_row_value(&row, "count", answer);
        cli_row_end(&row);
        return true;
    }
    bool sound = answer->type == MSGPACK_OBJECT_ARRAY;
    for (size_t i = 0; sound && i < answer->via.array.size; i++)
        sound = print_row(stream, &answer->via.array.ptr[i], &row);
    return sound;
}

static cli_exit run_rows(const cli_command *command, int argc, char **argv) {
    cli_stream stream = {
        .method =
            &pdx_methods[command == &cli_lcp_array ? PDX_METHOD_LCP_ARRAY : PDX_METHOD_LCP_ORDER],
        .print = print_rows};
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS] = {CLI_SESSION_FLAGS};
    cli_operands operands;
    cli_exit status;
    if (!cli_stream_parse(&stream, command, flags, argc, argv, &operands, &status))
        return status;
    pdx_error error;
    cli_session session;
    bool ok = cli_session_open(&session, flags, operands.words[0], true, &error) &&
              cli_stream_run(&stream, &session, &error);
    pdx_client_close(session.client);
    return cli_finish(ok, &error);
}

#define PAIR_SHAPE "a query is 4 words: a node, inf or sup, a node, and inf or sup"

enum { PAIR_WORDS = 4 };

typedef struct pair_source {
    const cli_stream *stream;
    cli_words words;
    pdx_buffer label; /* the query as the output repeats it */
} pair_source;

static bool next_word(cli_words *words, pdx_span *word) {
    if (!words->from_file)
        return cli_words_next(words, word);
    *word = cli_take_name(&words->line, words->separator);
    return word->size > 0;
}

static pdx_read next_pair(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    pair_source *source = context;
    pdx_read read = cli_words_begin_query(&source->words, error);
    if (read != PDX_READ_ONE)
        return read;
    bool json = source->stream->json;
    size_t count = 0;
    source->words.separator = cli_name_separator(source->words.line);
    source->label.size = 0;
    msgpack_pack_array(packer, PAIR_WORDS);
    for (pdx_span word; count < PAIR_WORDS && next_word(&source->words, &word); count++) {
        pdx_pack_span(packer, word);
        pdx_buffer_text(&source->label, count == 0 ? "" : (json ? "," : "\t"));
        cli_put_text(&source->label, word, json);
    }
    if (count < PAIR_WORDS || !cli_words_end_query(&source->words)) {
        pdx_error_set(error, PDX_BAD_INPUT, PAIR_SHAPE);
        cli_words_locate(&source->words, error);
        return PDX_READ_FAILED;
    }
    *item = (cli_item){.label = pdx_buffer_view(&source->label)};
    return pdx_buffer_ok(&source->label, error) ? PDX_READ_ONE : PDX_READ_FAILED;
}

static bool print_length(const cli_stream *stream, const cli_item *pair,
                         const msgpack_object *answer, pdx_buffer *out) {
    cli_row row = {out, stream->json, 0};
    cli_row_field(&row, "query");
    pdx_buffer_text(out, stream->json ? "[" : "");
    pdx_buffer_span(out, pair->label);
    pdx_buffer_text(out, stream->json ? "]" : "");
    cli_row_value(&row, "lcp", answer);
    cli_row_end(&row);
    return is_length(answer);
}

static cli_exit run_between(const cli_command *command, int argc, char **argv) {
    pair_source source = {0};
    cli_stream stream = {.method = &pdx_methods[PDX_METHOD_LCP_BETWEEN],
                         .next = next_pair,
                         .print = print_length,
                         .context = &source};
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS] = {CLI_SESSION_FLAGS};
    cli_operands operands;
    cli_exit status;
    if (!cli_stream_parse(&stream, command, flags, argc, argv, &operands, &status))
        return status;
    const cli_operands queries = {operands.words + 1, operands.count - 1};
    if (queries.count % PAIR_WORDS != 0 &&
        !(queries.count == 1 && cli_names_a_file(queries.words[0])))
        return cli_usage_error(command, PAIR_SHAPE "%s",
                               queries.count == 1 ? "; and there is no such file" : "");
    source.stream = &stream;
    pdx_error error;
    cli_session session = {0};
    bool ok = cli_words_open(&source.words, queries, true, &error) &&
              cli_session_open(&session, flags, operands.words[0], true, &error) &&
              cli_stream_run(&stream, &session, &error);
    pdx_client_close(session.client);
    cli_words_close(&source.words);
    pdx_buffer_free(&source.label);
    return cli_finish(ok, &error);
}

const cli_command cli_lcp_array = {
    .name = "lcp array",
    .operands = "[options] INDEX",
    .summary = "Print a graph's LCP array, a value a line; -1 is infinity",
    .example = "graph.pdx --reduced",
    .run = run_rows,
};

const cli_command cli_lcp_order = {
    .name = "lcp order",
    .operands = "[options] INDEX",
    .summary = "Print the nodes' infima and suprema in sorted order",
    .example = "graph.pdx",
    .run = run_rows,
};

const cli_command cli_lcp_between = {
    .name = "lcp between",
    .operands = "INDEX (U SIDE V SIDE)... | FILE | -",
    .summary = "Print how many letters two infima or suprema share at their start",
    .example = "graph.pdx a inf b sup",
    .run = run_between,
};

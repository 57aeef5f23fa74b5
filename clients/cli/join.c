/* pathdex join reach, predecessors, successors and common. */
#include "clients/cli/row.h"
#include "clients/cli/stream.h"
#include "clients/cli/words.h"

typedef struct query_source {
    const cli_stream *stream;
    size_t width; /* the vertices of a query */
    /* One file of queries, or else the arguments that are left. */
    bool from_file;
    pdx_lines lines;
    cli_operands arguments;
    PDX_VECTOR(pdx_span) words;
    pdx_buffer label; /* the query as the output repeats it */
} query_source;

/* Further columns are passed over, as in an edge list, unless a query is a vertex for each graph.
 */
static bool split_line(query_source *source, pdx_span line, pdx_error *error) {
    char separator = (char)(source->width == 1 ? '\t' : cli_name_separator(line));
    bool takes_all = source->stream->method->item_type == PDX_ITEM_VERTICES;
    while (line.size > 0 && (takes_all || source->words.count < source->width))
        if (!pdx_push(&source->words, cli_take_name(&line, separator), error))
            return false;
    return source->words.count == source->width ||
           pdx_lines_fail(&source->lines, error, "a query is %zu vertices, and this line has %zu",
                          source->width, source->words.count);
}

static pdx_read take_words(query_source *source, pdx_error *error) {
    bool is_first = source->words.count == 0;
    source->words.count = 0;
    if (source->from_file) {
        pdx_span line;
        pdx_read read;
        while ((read = pdx_lines_next_filled(&source->lines, &line, error)) == PDX_READ_ONE &&
               pdx_span_starts_with(line, "# "))
            continue;
        if (read == PDX_READ_END && is_first)
            cli_say("note: the file %s holds no queries", source->lines.name);
        return read != PDX_READ_ONE || split_line(source, line, error) ? read : PDX_READ_FAILED;
    }
    for (; source->arguments.count > 0 && source->words.count < source->width;
         source->arguments.count--)
        if (!pdx_push(&source->words, pdx_span_of(*source->arguments.words++), error))
            return PDX_READ_FAILED;
    return source->words.count > 0 ? PDX_READ_ONE : PDX_READ_END;
}

static bool pack_vertex(query_source *source, pdx_span word, msgpack_packer *packer,
                        pdx_error *error) {
    uint64_t id;
    if (!source->stream->options[PDX_IDS]) {
        pdx_pack_span(packer, word);
        cli_put_text(&source->label, word, source->stream->json);
    } else if (pdx_parse_number(word, &id)) {
        msgpack_pack_uint64(packer, id);
        pdx_buffer_number(&source->label, id);
    } else {
        pdx_error_set(error, PDX_BAD_INPUT, "with --ids a vertex is a number, not '%s'",
                      PDX_SHOW(word));
        return source->from_file && pdx_lines_locate(&source->lines, source->lines.number, error);
    }
    return pdx_buffer_ok(&source->label, error);
}

static pdx_read next_query(void *context, msgpack_packer *packer, cli_item *item,
                           pdx_error *error) {
    query_source *source = context;
    pdx_read read = take_words(source, error);
    if (read != PDX_READ_ONE)
        return read;
    bool is_list = source->stream->method->item_type != PDX_ITEM_VERTEX;
    bool json = source->stream->json;
    if (is_list)
        msgpack_pack_array(packer, source->width);
    source->label.size = 0;
    pdx_buffer_text(&source->label, is_list && json ? "[" : "");
    for (size_t i = 0; i < source->words.count; i++) {
        pdx_buffer_text(&source->label, i == 0 ? "" : (json ? "," : "\t"));
        if (!pack_vertex(source, source->words.items[i], packer, error))
            return PDX_READ_FAILED;
    }
    pdx_buffer_text(&source->label, is_list && json ? "]" : "");
    *item = (cli_item){.label = pdx_buffer_view(&source->label)};
    return PDX_READ_ONE;
}

static bool print_answer(const cli_stream *stream, const cli_item *query,
                         const msgpack_object *answer, pdx_buffer *out) {
    cli_row row = {out, stream->json, 0};
    bool is_list = answer->type == MSGPACK_OBJECT_ARRAY;
    const char *key = is_list ? "vertex" : (pdx_is_number(answer) ? "count" : "answer");
    for (size_t i = 0; i < (is_list ? answer->via.array.size : 1); i++) {
        cli_row_field(&row, "query");
        pdx_buffer_span(out, query->label);
        cli_row_value(&row, key, is_list ? &answer->via.array.ptr[i] : answer);
        cli_row_end(&row);
    }
    return true;
}

static bool find_width(query_source *source, cli_session *session, pdx_error *error) {
    pdx_item_type type = source->stream->method->item_type;
    msgpack_object info;
    source->width = type == PDX_ITEM_VERTICES
                        ? (size_t)__builtin_popcountll(source->stream->options[PDX_GRAPHS])
                        : (type == PDX_ITEM_VERTEX ? 1 : 2);
    if (source->width > 0)
        return true;
    if (!cli_session_info(session, source->stream->method->kind, &info, error))
        return false;
    const msgpack_object *graphs = pdx_map_get(&info, "graph_count");
    source->width = pdx_is_number(graphs) ? graphs->via.u64 : 0;
    return source->width > 0 || pdx_client_fail_shape(error);
}

static cli_exit run_query(const cli_command *command, int argc, char **argv) {
    char name[32];
    snprintf(name, sizeof name, "join.%s", command->name + strlen("join "));
    query_source source = {0};
    cli_stream stream = {.method = pdx_method_named(pdx_span_of(name)),
                         .next = next_query,
                         .print = print_answer,
                         .context = &source};
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS] = {CLI_SESSION_FLAGS};
    cli_operands operands;
    cli_exit status;
    if (!cli_stream_parse(&stream, command, flags, argc, argv, &operands, &status))
        return status;
    source.stream = &stream;
    source.arguments = (cli_operands){operands.words + 1, operands.count - 1};
    source.from_file = operands.count == 2 && cli_names_a_file(operands.words[1]);
    pdx_error error;
    cli_session session = {0};
    bool ok =
        (!source.from_file || pdx_lines_open(&source.lines, operands.words[1], NULL, &error)) &&
        cli_session_open(&session, flags, operands.words[0], true, &error) &&
        find_width(&source, &session, &error);
    if (ok && !source.from_file && source.arguments.count % source.width != 0)
        status = cli_usage_error(command, "a query is %zu vertices%s", source.width,
                                 operands.count == 2 ? ", and there is no such file" : "");
    else
        status = cli_finish(ok && cli_stream_run(&stream, &session, &error), &error);
    pdx_client_close(session.client);
    if (source.from_file)
        pdx_lines_close(&source.lines);
    pdx_free(source.words.items);
    pdx_buffer_free(&source.label);
    return status;
}

const cli_command cli_join_reach = {
    .name = "join reach",
    .operands = "INDEX (A B)... | FILE | -",
    .summary = "Say whether vertex A reaches vertex B in every graph",
    .example = "go GO:0006915 GO:0008150",
    .run = run_query,
};

const cli_command cli_join_predecessors = {
    .name = "join predecessors",
    .operands = "INDEX VERTEX... | FILE | -",
    .summary = "Print the vertices that reach each vertex in every graph",
    .example = "go GO:0006915 --count",
    .run = run_query,
};

const cli_command cli_join_successors = {
    .name = "join successors",
    .operands = "INDEX VERTEX... | FILE | -",
    .summary = "Print the vertices that each vertex reaches in every graph",
    .example = "go GO:0006915 --graphs 0",
    .run = run_query,
};

const cli_command cli_join_common = {
    .name = "join common",
    .operands = "INDEX (B0 B1 ...)... | FILE | -",
    .summary = "Print the vertices that reach B0 in graph 0, B1 in graph 1, and so on",
    .example = "go GO:0006915 GO:0008150",
    .run = run_query,
};

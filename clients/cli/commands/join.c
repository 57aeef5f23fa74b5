/* pathdex join reach, predecessors, successors and common. */
#include "clients/cli/input/query_names.h"
#include "clients/cli/output_row.h"
#include "clients/cli/query_command.h"

typedef struct join_query {
    cli_query query; /* first, as it is the stream's context */
    size_t width;    /* the vertices of a query */
    cli_query_names names;
    size_t skipped; /* queries */
} join_query;

static bool pack_vertex(cli_query *query, pdx_span word, msgpack_packer *packer, pdx_error *error) {
    uint64_t id;
    if (!query->stream.options[PDX_IDS]) {
        pdx_pack_span(packer, word);
        cli_put_text(&query->label, word, query->stream.json);
        if (!cli_query_names_keep(&((join_query *)query)->names, word, error))
            return false;
    } else if (pdx_parse_number(word, &id)) {
        msgpack_pack_uint64(packer, id);
        pdx_buffer_number(&query->label, id);
    } else {
        return pdx_fail(error, PDX_BAD_INPUT, "with --ids a vertex is a number, not '%s'",
                        PDX_SHOW(word));
    }
    return pdx_buffer_ok(&query->label, error);
}

static pdx_read next_query(void *context, msgpack_packer *packer, cli_item *item,
                           pdx_error *error) {
    cli_query *query = context;
    size_t width = ((const join_query *)context)->width;
    cli_words *words = &query->words;
    pdx_read read = cli_words_begin_query(words, error);
    if (read != PDX_READ_ONE)
        return read;
    bool is_list = query->stream.method->item_type != PDX_ITEM_VERTEX;
    bool json = query->stream.json;
    bool ok = !words->from_file || words->table.count == width ||
              pdx_fail(error, PDX_BAD_INPUT, "a query is %zu vertices, and this line has %zu",
                       width, words->table.count);
    if (is_list)
        msgpack_pack_array(packer, width);
    query->label.size = 0;
    pdx_buffer_text(&query->label, is_list && json ? "[" : "");
    pdx_span word;
    for (size_t i = 0; ok && i < width && cli_words_next(words, &word); i++) {
        if (i > 0)
            pdx_buffer_put(&query->label, json ? ',' : '\t');
        ok = pack_vertex(query, word, packer, error);
    }
    if (!ok) {
        cli_words_locate(words, error);
        return PDX_READ_FAILED;
    }
    pdx_buffer_text(&query->label, is_list && json ? "]" : "");
    *item = (cli_item){.label = pdx_buffer_view(&query->label)};
    return PDX_READ_ONE;
}

static bool print_answer(const cli_stream *stream, const cli_item *query,
                         const msgpack_object *answer, pdx_buffer *out) {
    cli_row row = {out, stream->json, 0};
    bool is_list = answer->type == MSGPACK_OBJECT_ARRAY;
    const char *key = stream->options[PDX_COUNT_ROWS]           ? "count"
                      : stream->method->options[PDX_COUNT_ROWS] ? "vertex"
                                                                : "answer";
    ((join_query *)stream->context)->skipped += answer->type == MSGPACK_OBJECT_NIL;
    for (size_t i = 0; i < (is_list ? answer->via.array.size : 1); i++) {
        cli_row_field(&row, "query");
        pdx_buffer_span(out, query->label);
        cli_row_value(&row, key, is_list ? &answer->via.array.ptr[i] : answer);
        cli_row_end(&row);
    }
    return true;
}

/* Finds the width of a query, and what the index can say of names. */
static bool ask_index(join_query *join, pdx_error *error) {
    cli_query *query = &join->query;
    const pdx_method *method = query->stream.method;
    size_t *width = &join->width;
    msgpack_object info;
    if (!cli_session_info(&query->session, method->kind, &info, error))
        return false;
    join->names.session = &query->session;
    cli_query_names_open(&join->names, &info, query->stream.options[PDX_SKIP_UNKNOWN]);
    *width = method->item_type == PDX_ITEM_VERTICES
                 ? (size_t)__builtin_popcountll(query->stream.options[PDX_GRAPHS])
                 : (method->item_type == PDX_ITEM_VERTEX ? 1 : 2);
    if (*width > 0)
        return true;
    const msgpack_object *graphs = pdx_map_get(&info, "graph_count");
    *width = pdx_is_number(graphs) ? graphs->via.u64 : 0;
    return *width > 0 || pdx_fail_response_shape(error);
}

/* Further columns are passed over, as in an edge list, unless a query is a vertex for each graph.
 */
static cli_shape shape_of(join_query *join) {
    const cli_query *query = &join->query;
    bool has_ids = query->stream.options[PDX_IDS];
    return (cli_shape){.width = join->width,
                       .cells = has_ids ? CLI_PLAIN : CLI_NAMES,
                       .expects_more = true,
                       .refuses_more = query->stream.method->item_type == PDX_ITEM_VERTICES,
                       .count_sound = has_ids ? NULL : cli_count_known_names,
                       .context = &join->names};
}

static cli_exit run_query(const cli_command *command, int argc, char **argv) {
    char name[32];
    snprintf(name, sizeof name, "join.%s", command->name + strlen("join "));
    join_query join = {.query.stream = {.method = pdx_method_named(pdx_span_of(name)),
                                        .next = next_query,
                                        .print = print_answer}};
    cli_query *query = &join.query;
    cli_exit status;
    if (!cli_query_parse(query, command, argc, argv, &status))
        return status;
    pdx_error error;
    bool ok = cli_query_open(query, &error) && ask_index(&join, &error);
    if (ok && !query->words.from_file && query->arguments.count % join.width != 0) {
        cli_query_close(query);
        return cli_usage_error(command, "a query is %zu vertices%s", join.width,
                               query->arguments.count == 1 ? ", and there is no such file" : "");
    }
    ok = ok && cli_words_as_table(&query->words, shape_of(&join), &error) &&
         cli_stream_run(&query->stream, &query->session, &error) &&
         cli_query_names_note(&join.names, &error);
    if (ok && join.skipped > 0)
        cli_say("note: queries with an unknown or ambiguous vertex (%zu) have %s as their answer",
                join.skipped, query->stream.json ? "null" : "*");
    pdx_names_free(&join.names.kept);
    cli_query_close(query);
    return cli_finish(ok, &error);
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

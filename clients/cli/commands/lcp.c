/* pathdex lcp array, order and between. */
#include "clients/cli/output_row.h"
#include "clients/cli/query_command.h"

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
    size_t method = command == &cli_lcp_array ? PDX_METHOD_LCP_ARRAY : PDX_METHOD_LCP_ORDER;
    cli_query query = {.stream = {.method = &pdx_methods[method], .print = print_rows}};
    cli_exit status;
    pdx_error error;
    if (!cli_query_parse(&query, command, argc, argv, &status))
        return status;
    return cli_query_finish(&query, cli_query_open(&query, &error), &error);
}

#define PAIR_SHAPE "a query is 4 words: a node, inf or sup, a node, and inf or sup"

enum { PAIR_WORDS = 4 };

/* Any word may be a node, so one counts only with its side. */
static bool count_sound(void *context, const pdx_span *cells, size_t count, size_t *sound,
                        pdx_error *error) {
    (void)context, (void)error;
    for (size_t side = 1; side < count; side += 2)
        *sound += pdx_span_is_any(cells[side], "inf sup") ? 2 : 0;
    return true;
}

static pdx_read next_pair(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    cli_query *query = context;
    pdx_read read = cli_words_begin_query(&query->words, error);
    if (read != PDX_READ_ONE)
        return read;
    bool json = query->stream.json;
    size_t count = 0;
    query->label.size = 0;
    msgpack_pack_array(packer, PAIR_WORDS);
    for (pdx_span word; count < PAIR_WORDS && cli_words_next(&query->words, &word); count++) {
        pdx_pack_span(packer, word);
        pdx_buffer_text(&query->label, count == 0 ? "" : (json ? "," : "\t"));
        cli_put_text(&query->label, word, json);
    }
    if (count < PAIR_WORDS || !cli_words_end_query(&query->words)) {
        pdx_error_set(error, PDX_BAD_INPUT, PAIR_SHAPE);
        cli_words_locate(&query->words, error);
        return PDX_READ_FAILED;
    }
    *item = (cli_item){.label = pdx_buffer_view(&query->label)};
    return pdx_buffer_ok(&query->label, error) ? PDX_READ_ONE : PDX_READ_FAILED;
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
    cli_query query = {.stream = {.method = &pdx_methods[PDX_METHOD_LCP_BETWEEN],
                                  .next = next_pair,
                                  .print = print_length}};
    cli_exit status;
    if (!cli_query_parse(&query, command, argc, argv, &status))
        return status;
    size_t count = query.arguments.count;
    if (count % PAIR_WORDS != 0 && !(count == 1 && cli_names_a_file(query.arguments.words[0])))
        return cli_usage_error(command, PAIR_SHAPE "%s",
                               count == 1 ? "; and there is no such file" : "");
    const cli_shape shape = {.width = PAIR_WORDS, .cells = CLI_PLAIN, .count_sound = count_sound};
    pdx_error error;
    bool ok = cli_query_open(&query, &error) && cli_words_as_table(&query.words, shape, &error);
    return cli_query_finish(&query, ok, &error);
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

/* pathdex paths find, trees and nodes. */
#include "clients/cli/commands/paths_build.h"
#include "clients/cli/input/tree_arguments.h"
#include "clients/cli/input/tree_query.h"
#include "clients/cli/json.h"
#include "clients/cli/output_row.h"
#include "clients/cli/query_command.h"

/* All queries, each a tree of one forest. */
typedef struct query_trees {
    pdx_node_labelled forest;
    pdx_texts names; /* what the output calls each */
    size_t sent;
    size_t unseen; /* labels that the index does not have */
    pdx_u32s chain;
    pdx_buffer path;
} query_trees;

static pdx_read next_tree(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    (void)error;
    query_trees *queries = context;
    const pdx_node_labelled *forest = &queries->forest;
    if (queries->sent == pdx_node_labelled_trees(forest))
        return PDX_READ_END;
    cli_pack_tree(packer, forest, queries->sent);
    *item = (cli_item){pdx_texts_at(&queries->names, queries->sent), queries->sent};
    queries->sent++;
    return PDX_READ_ONE;
}

/* As a query of the form a/b/c would give it. */
static void put_label(pdx_buffer *out, pdx_span label) {
    if (pdx_span_is(label, "*"))
        pdx_buffer_put(out, '\\');
    for (const char *end = label.data + label.size; label.size > 0;) {
        pdx_span part = pdx_span_cut(&label, '/');
        cli_tsv_field(out, part);
        pdx_buffer_text(out, part.data + part.size < end ? "\\/" : "");
    }
}

/* Leaves the field for a leaf's path in `path`. */
static void spell(query_trees *queries, uint32_t leaf, bool json) {
    const pdx_node_labelled *forest = &queries->forest;
    pdx_buffer *path = &queries->path;
    pdx_error ignored;
    queries->chain.count = path->size = 0;
    for (uint32_t v = leaf; v != PDX_NONE; v = forest->parents.items[v])
        path->failed |= !pdx_push(&queries->chain, v, &ignored);
    pdx_buffer_text(path, json ? "[" : "");
    for (size_t i = queries->chain.count; i-- > 0;) {
        (json ? cli_json_string
              : put_label)(path, pdx_node_labelled_label(forest, queries->chain.items[i]));
        pdx_buffer_text(path, i > 0 ? (json ? "," : "/") : (json ? "]" : ""));
    }
}

static bool print_leaf(const cli_stream *stream, const cli_item *query,
                       const msgpack_object *answer, pdx_buffer *out) {
    static const char *const keys[] = {"node", "tree", "name"};
    static const size_t order[] = {1, 0, 2};
    const query_trees *queries = stream->context;
    cli_row row = {out, stream->json, 0};
    bool is_count = pdx_is_number(answer);
    if (!is_count && answer->type != MSGPACK_OBJECT_ARRAY)
        return false;
    out->failed |= queries->path.failed;
    for (size_t i = 0; i < (is_count ? 1 : answer->via.array.size); i++) {
        const msgpack_object *start = is_count ? NULL : &answer->via.array.ptr[i];
        if (start && !pdx_is_list_of(start, PDX_COUNT(keys)))
            return false;
        cli_row_field(&row, "path");
        pdx_buffer_span(out, pdx_buffer_view(&queries->path));
        for (size_t k = 0; start && k < PDX_COUNT(keys); k++)
            cli_row_value(&row, keys[order[k]], &start->via.array.ptr[order[k]]);
        if (is_count)
            cli_row_value(&row, "count", answer);
        cli_row_text(&row, "query", query->label);
        cli_row_end(&row);
    }
    return true;
}

static bool print_starts(const cli_stream *stream, const cli_item *query,
                         const msgpack_object *answer, pdx_buffer *out) {
    query_trees *queries = stream->context;
    const pdx_node_labelled *forest = &queries->forest;
    uint32_t end = forest->tree_starts.items[query->length + 1];
    size_t leaf = 0;
    for (uint32_t v = forest->tree_starts.items[query->length]; v < end; v++) {
        if (v + 1 < end && forest->parents.items[v + 1] == v)
            continue;
        if (answer->type != MSGPACK_OBJECT_ARRAY || leaf == answer->via.array.size)
            return false;
        const msgpack_object *starts = &answer->via.array.ptr[leaf++];
        if (pdx_is_list_of(starts, 0))
            continue;
        spell(queries, v, stream->json);
        if (!print_leaf(stream, query, starts, out))
            return false;
    }
    return true;
}

static bool print_trees(const cli_stream *stream, const cli_item *query,
                        const msgpack_object *answer, pdx_buffer *out) {
    cli_row row = {out, stream->json, 0};
    bool is_list = answer->type == MSGPACK_OBJECT_ARRAY;
    for (size_t i = 0; i < (is_list ? answer->via.array.size : 1); i++) {
        cli_row_value(&row, is_list ? "tree" : "count",
                      is_list ? &answer->via.array.ptr[i] : answer);
        cli_row_text(&row, "query", query->label);
        cli_row_end(&row);
    }
    return is_list || pdx_is_number(answer);
}

static pdx_read next_label(void *context, msgpack_packer *packer, cli_item *item,
                           pdx_error *error) {
    (void)error;
    query_trees *queries = context;
    if (queries->sent == queries->forest.labels.ends.count)
        return PDX_READ_END;
    *item = (cli_item){.label = pdx_names_at(&queries->forest.labels, queries->sent++)};
    msgpack_pack_array(packer, 2);
    msgpack_pack_array(packer, 1);
    pdx_pack_span(packer, item->label);
    msgpack_pack_array(packer, 1);
    msgpack_pack_int64(packer, -1);
    return PDX_READ_ONE;
}

enum { UNSEEN_SHOWN = 5 };

static bool note_if_unseen(const cli_stream *stream, const cli_item *label,
                           const msgpack_object *answer, pdx_buffer *out) {
    (void)out;
    query_trees *queries = stream->context;
    if (!pdx_is_list_of(answer, 1))
        return false;
    if (answer->via.array.ptr[0].via.u64 == 0 && queries->unseen++ < UNSEEN_SHOWN)
        cli_say("note: no node has the label '%s'", PDX_SHOW(label->label));
    return true;
}

/* A typo, or a file that is not there, would look like a path that does not occur. */
static bool note_unseen_labels(query_trees *queries, cli_session *session, pdx_error *error) {
    const cli_stream stream = {.method = &pdx_methods[PDX_METHOD_PATHS_FIND],
                               .options[PDX_COUNT_ROWS] = true,
                               .next = next_label,
                               .print = note_if_unseen,
                               .context = queries};
    bool ok = cli_stream_run(&stream, session, error);
    if (queries->unseen > UNSEEN_SHOWN)
        cli_say("note: nor has any node %zu more labels of the queries",
                queries->unseen - UNSEEN_SHOWN);
    queries->sent = 0;
    return ok;
}

static bool ask(cli_stream *stream, cli_session *session, cli_operands words,
                pdx_node_labelled_options options, pdx_error *error) {
    query_trees queries = {0};
    msgpack_object info;
    if (!cli_session_info(session, stream->method->kind, &info, error))
        return false;
    const msgpack_object *linkages = pdx_map_get(&info, "linkages");
    options.linkages = linkages->type == MSGPACK_OBJECT_BOOLEAN && linkages->via.boolean;
    options.is_query = true;
    stream->context = &queries;
    bool ok = cli_read_query_trees(&queries.forest, &queries.names, words, &options, error) &&
              note_unseen_labels(&queries, session, error) &&
              cli_stream_run(stream, session, error);
    stream->context = NULL;
    pdx_node_labelled_free(&queries.forest);
    pdx_texts_free(&queries.names);
    pdx_free(queries.chain.items);
    pdx_buffer_free(&queries.path);
    return ok;
}

static cli_exit run_search(const cli_command *command, int argc, char **argv) {
    enum { FIRST_OPTION = CLI_SESSION_FLAG_COUNT + CLI_READING_FLAG_COUNT };
    bool finds = command == &cli_paths_find;
    cli_stream stream = {.method =
                             &pdx_methods[finds ? PDX_METHOD_PATHS_FIND : PDX_METHOD_PATHS_TREES],
                         .next = next_tree,
                         .print = finds ? print_starts : print_trees};
    pdx_flag flags[FIRST_OPTION + PDX_MAX_OPTIONS] = {CLI_SESSION_FLAGS, CLI_READING_FLAGS};
    /* The last option of paths.find is `names`, which is always on here. */
    size_t count = FIRST_OPTION + cli_option_flags(stream.method, flags + FIRST_OPTION) - finds;
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, count, argc, argv, 2, SIZE_MAX, &operands, &status))
        return status;
    pdx_node_labelled_options options;
    pdx_error error;
    if (!cli_reading_from_flags(&options, flags + CLI_SESSION_FLAG_COUNT, &error) ||
        !cli_options_from_flags(&stream, flags + FIRST_OPTION, &error))
        return cli_usage_error(command, "%s", error.message);
    stream.json = flags[CLI_JSON].value != NULL;
    stream.options[PDX_NAMES] = finds;
    cli_session session = {0};
    bool ok = cli_session_open(&session, flags, operands.words[0], true, &error) &&
              ask(&stream, &session, (cli_operands){operands.words + 1, operands.count - 1},
                  options, &error);
    pdx_client_close(session.client);
    return cli_finish(ok, &error);
}

static pdx_read next_id(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    cli_words *words = &((cli_query *)context)->words;
    pdx_read read = cli_words_begin_query(words, error);
    if (read != PDX_READ_ONE)
        return read;
    cli_words_next(words, &item->label);
    if (!pdx_parse_number(pdx_span_trim(item->label), &item->length) ||
        !cli_words_end_query(words)) {
        pdx_error_set(error, PDX_BAD_INPUT, "expected one node id, a number from 0, not '%s'",
                      PDX_SHOW(item->label));
        cli_words_locate(words, error);
        return PDX_READ_FAILED;
    }
    msgpack_pack_uint64(packer, item->length);
    return PDX_READ_ONE;
}

static bool print_node(const cli_stream *stream, const cli_item *id, const msgpack_object *node,
                       pdx_buffer *out) {
    static const char *const keys[] = {"label", "name", "tree", "parent"};
    cli_row row = {out, stream->json, 0};
    cli_row_number(&row, "id", id->length);
    for (size_t i = 0; i < PDX_COUNT(keys); i++)
        cli_row_value(&row, keys[i], pdx_map_get(node, keys[i]));
    cli_row_end(&row);
    return node->type == MSGPACK_OBJECT_MAP;
}

static cli_exit run_nodes(const cli_command *command, int argc, char **argv) {
    cli_query query = {.stream = {.method = &pdx_methods[PDX_METHOD_PATHS_NODES],
                                  .next = next_id,
                                  .print = print_node}};
    cli_exit status;
    if (!cli_query_parse(&query, command, argc, argv, &status))
        return status;
    pdx_error error;
    bool ok = cli_query_open(&query, &error) &&
              cli_words_as_table(&query.words, (cli_shape){.width = 1, .cells = CLI_PLAIN}, &error);
    return cli_query_finish(&query, ok, &error);
}

const cli_command cli_paths_find = {
    .name = "paths find",
    .operands = "INDEX QUERY... | FILE | -",
    .summary = "Print the tree and node at which each root-to-leaf path of a query starts",
    .example = "glycans 'Gal(b1-4)[Fuc(a1-3)]GlcNAc' GlcNAc/Gal/Neu5Ac",
    .run = run_search,
};

const cli_command cli_paths_trees = {
    .name = "paths trees",
    .operands = "INDEX QUERY... | FILE | -",
    .summary = "Print the trees that hold every root-to-leaf path of a query",
    .example = "glycans motifs.csv --count",
    .run = run_search,
};

const cli_command cli_paths_nodes = {
    .name = "paths nodes",
    .operands = "INDEX ID... | FILE | -",
    .summary = "Print each node's id, label, name, tree and parent",
    .example = "glycans 0 57",
    .run = run_nodes,
};

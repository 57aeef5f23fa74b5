/* pathdex paths find, trees and nodes. */
#include "clients/cli/commands/tree_query_command.h"
#include "clients/cli/json.h"
#include "clients/cli/output_row.h"
#include "clients/cli/query_command.h"

typedef struct query_trees {
    cli_tree_query base; /* first, so that the stream's context is the whole */
    pdx_u32s chain;
    pdx_buffer path;
} query_trees;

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
    const pdx_node_labelled *forest = &queries->base.forest;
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
    const pdx_node_labelled *forest = &queries->base.forest;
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

static cli_exit run_search(const cli_command *command, int argc, char **argv) {
    const bool finds = command == &cli_paths_find;
    query_trees queries = {
        .base.stream = {&pdx_methods[finds ? PDX_METHOD_PATHS_FIND : PDX_METHOD_PATHS_TREES],
                        .print = finds ? print_starts : cli_print_trees}};
    cli_tree_query *base = &queries.base;
    cli_exit status;
    if (!cli_tree_query_parse(base, command, 1U << PDX_NAMES, argc, argv, &status))
        return status;
    base->stream.options[PDX_NAMES] = finds;
    pdx_error error;
    bool ok =
        cli_tree_query_open(base, &error) && cli_stream_run(&base->stream, &base->session, &error);
    pdx_free(queries.chain.items);
    pdx_buffer_free(&queries.path);
    return cli_tree_query_finish(base, ok, &error);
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

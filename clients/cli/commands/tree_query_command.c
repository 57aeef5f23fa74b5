#include "clients/cli/commands/tree_query_command.h"

#include "clients/cli/input/tree_arguments.h"
#include "clients/cli/input/tree_query.h"
#include "clients/cli/output_row.h"

enum { FIRST_OPTION = CLI_SESSION_FLAG_COUNT + CLI_READING_FLAG_COUNT, UNSEEN_SHOWN = 5 };

static pdx_read next_tree(void *context, msgpack_packer *packer, cli_item *item, pdx_error *error) {
    (void)error;
    cli_tree_query *query = context;
    if (query->sent == pdx_node_labelled_trees(&query->forest))
        return PDX_READ_END;
    (query->reading.is_motif ? cli_pack_motif : cli_pack_tree)(packer, &query->forest, query->sent);
    *item = (cli_item){pdx_texts_at(&query->names, query->sent), query->sent};
    query->sent++;
    return PDX_READ_ONE;
}

bool cli_tree_query_parse(cli_tree_query *query, const cli_command *command, uint64_t hidden,
                          int argc, char **argv, cli_exit *status) {
    const pdx_flag common[] = {CLI_SESSION_FLAGS, CLI_READING_FLAGS};
    pdx_method shown = *query->stream.method;
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        shown.options[i] = hidden >> i & 1 ? NULL : shown.options[i];
    const bool is_motif = shown.item_type == PDX_ITEM_MOTIF;
    pdx_flag *flags = memcpy(query->flags, common, sizeof common);
    const size_t termini = FIRST_OPTION + cli_option_flags(&shown, flags + FIRST_OPTION);
    flags[termini] = (pdx_flag)CLI_TERMINI_FLAG;
    if (!cli_parse(command, flags, termini + is_motif, argc, argv, 2, SIZE_MAX, &query->operands,
                   status))
        return false;
    cli_stream asked = {.method = &shown};
    pdx_error error;
    if (!cli_reading_from_flags(&query->reading, flags + CLI_SESSION_FLAG_COUNT, &error) ||
        !cli_options_from_flags(&asked, flags + FIRST_OPTION, &error))
        *status = cli_usage_error(command, "%s", error.message);
    memcpy(query->stream.options, asked.options, sizeof asked.options);
    query->reading.is_query = true;
    query->reading.is_motif = is_motif;
    query->reading.termini = flags[termini].value;
    query->stream.json = flags[CLI_JSON].value != NULL;
    query->stream.next = next_tree;
    query->stream.context = query;
    return *status == CLI_DONE;
}

/* What a motif forbids need not be in the index. */
static pdx_read next_label(void *context, msgpack_packer *packer, cli_item *item,
                           pdx_error *error) {
    (void)error;
    cli_tree_query *query = context;
    do {
        if (query->sent == query->forest.labels.ends.count)
            return PDX_READ_END;
        *item = (cli_item){.label = pdx_names_at(&query->forest.labels, query->sent++)};
    } while (query->reading.is_motif && pdx_span_starts_with(item->label, "!"));
    cli_pack_label(packer, item->label);
    return PDX_READ_ONE;
}

static bool note_if_unseen(const cli_stream *stream, const cli_item *label,
                           const msgpack_object *answer, pdx_buffer *out) {
    (void)out;
    cli_tree_query *query = stream->context;
    const msgpack_object *count = pdx_is_list_of(answer, 1) ? answer->via.array.ptr : answer;
    if (pdx_is_number(count) && count->via.u64 == 0 && query->unseen++ < UNSEEN_SHOWN)
        cli_say("note: no node has the label '%s'", PDX_SHOW(label->label));
    return pdx_is_number(count);
}

/* A typo, or a file that is not there, would look like a path that does not occur. */
static bool note_unseen_labels(cli_tree_query *query, pdx_error *error) {
    const bool is_motif = query->reading.is_motif;
    const cli_stream stream = {
        .method = &pdx_methods[is_motif ? PDX_METHOD_PATHS_MATCH : PDX_METHOD_PATHS_FIND],
        .options = {[PDX_COUNT_ROWS] = true,
                    [PDX_TREES] = is_motif,
                    [PDX_POSSIBLE] = query->stream.options[PDX_POSSIBLE]},
        .next = next_label,
        .print = note_if_unseen,
        .context = query};
    bool ok = cli_stream_run(&stream, &query->session, error);
    if (query->unseen > UNSEEN_SHOWN)
        cli_say("note: nor has any node %zu more labels of the queries",
                query->unseen - UNSEEN_SHOWN);
    query->sent = 0;
    return ok;
}

bool cli_tree_query_open(cli_tree_query *query, pdx_error *error) {
    const cli_operands words = {query->operands.words + 1, query->operands.count - 1};
    msgpack_object info;
    if (!cli_session_open(&query->session, query->flags, query->operands.words[0], "paths", true,
                          error) ||
        !cli_session_info(&query->session, query->stream.method->kind, &info, error))
        return false;
    const msgpack_object *linkages = pdx_map_get(&info, "linkages");
    query->reading.linkages = !query->reading.is_motif &&
                              linkages->type == MSGPACK_OBJECT_BOOLEAN && linkages->via.boolean;
    if (!cli_read_query_trees(&query->forest, &query->names, words, &query->reading, error))
        return false;
    if (!query->reading.is_motif && query->forest.node_linkages.count > 0)
        cli_say("note: this command drops the query's linkages, and seeks each path on its own; "
                "'pathdex paths match' finds the whole motif");
    return note_unseen_labels(query, error);
}

cli_exit cli_tree_query_finish(cli_tree_query *query, bool ok, pdx_error *error) {
    pdx_client_close(query->session.client);
    pdx_node_labelled_free(&query->forest);
    pdx_texts_free(&query->names);
    return cli_finish(ok, error);
}

bool cli_print_trees(const cli_stream *stream, const cli_item *query, const msgpack_object *answer,
                     pdx_buffer *out) {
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

/* The methods that belong to no index kind, and the table of all handlers. */
#include "server/methods/handlers.h"

static bool ping(const pdx_instant *asked, pdx_error *error) {
    (void)error;
    pdx_pack_text(asked->result, "pong");
    return true;
}

static bool hello(const pdx_instant *asked, pdx_error *error) {
    const pdx_loop_context *context = asked->client->context;
    const pdx_config *config = &context->snapshot->config;
    const struct {
        const char *name;
        uint64_t value;
    } limits[] = {
        {"max_request", config->max_request},   {"max_elements", config->max_elements},
        {"max_nesting", config->max_nesting},   {"max_reply", config->max_reply},
        {"max_buffers", config->max_buffers},   {"max_clients", config->max_clients},
        {"max_pipeline", config->max_pipeline}, {"timeout_ms", config->timeout_ms},
    };
    msgpack_packer *result = asked->result;
    (void)error;
    msgpack_pack_map(result, 7);
    pdx_pack_text_entry(result, "server", "pathdexd");
    pdx_pack_text_entry(result, "version", PDX_VERSION);
    pdx_pack_text(result, "ready");
    pdx_pack_flag(result, context->snapshot->ready);
    pdx_pack_number_entry(result, "threads", config->threads);
    pdx_pack_text(result, "limits");
    msgpack_pack_map(result, PDX_COUNT(limits));
    for (size_t i = 0; i < PDX_COUNT(limits); i++)
        pdx_pack_number_entry(result, limits[i].name, limits[i].value);
    pdx_pack_text_entry(result, "state", pdx_server_readiness(context->server, context->snapshot));
    pdx_pack_text_entry(result, "role", pdx_role_name(pdx_server_client_role(asked->client)));
    return true;
}

static void pack_option(msgpack_packer *result, const pdx_option *option) {
    static const char *const types[] = {[PDX_OPTION_FLAG] = "boolean",
                                        [PDX_OPTION_INTEGER] = "integer",
                                        [PDX_OPTION_CHOICE] = "choice",
                                        [PDX_OPTION_TOKEN] = "token",
                                        [PDX_OPTION_SET] = "list"};
    size_t choices = 0;
    while (option->choices && option->choices[choices])
        choices++;
    msgpack_pack_map(result, 5);
    pdx_pack_text_entry(result, "name", option->name);
    pdx_pack_text_entry(result, "type", types[option->type]);
    pdx_pack_text(result, "default");
    pdx_option_pack(result, option, option->fallback);
    pdx_pack_text(result, "choices");
    msgpack_pack_array(result, choices);
    for (size_t i = 0; i < choices; i++)
        pdx_pack_text(result, option->choices[i]);
    pdx_pack_text_entry(result, "help", option->help);
}

static void pack_method(msgpack_packer *result, const pdx_method *method) {
    static const size_t counts[] = {[PDX_TAKES_INDEX] = 1,
                                    [PDX_TAKES_OPTIONS] = 2,
                                    [PDX_TAKES_BATCH] = 3,
                                    [PDX_TAKES_TOKEN] = 1,
                                    [PDX_TAKES_MSGID] = 1};
    const char *first = method->signature == PDX_TAKES_TOKEN   ? "token"
                        : method->signature == PDX_TAKES_MSGID ? "msgid"
                                                               : "index";
    const char *const arguments[] = {first, method->batch ? method->batch : "options", "options"};
    size_t argument_count = counts[method->signature];
    size_t options = 0;
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        options += method->options[i] != NULL;
    msgpack_pack_map(result, 4);
    pdx_pack_text_entry(result, "name", method->name);
    pdx_pack_text(result, "arguments");
    msgpack_pack_array(result, argument_count);
    for (size_t i = 0; i < argument_count; i++)
        pdx_pack_text(result, arguments[i]);
    pdx_pack_text(result, "options");
    msgpack_pack_array(result, options);
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        if (method->options[i])
            pack_option(result, method->options[i]);
    pdx_pack_text_entry(result, "help", method->help);
}

static bool methods(const pdx_instant *asked, pdx_error *error) {
    (void)error;
    msgpack_pack_array(asked->result, PDX_METHOD_COUNT);
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        pack_method(asked->result, &pdx_methods[i]);
    return true;
}

typedef struct description {
    msgpack_packer *result;
    pdx_span name;
    const pdx_index *index;
    size_t longest_list;
} description;

static bool describe(void *context, pdx_error *error) {
    const description *wanted = context;
    pdx_info info;
    (void)error;
    pdx_index_describe(wanted->index, &info);
    pdx_pack_info(wanted->result, wanted->name, &info, wanted->longest_list);
    return true;
}

/* One whose mapped file has changed gives its error, and does not hide the others. */
static bool indexes(const pdx_instant *asked, pdx_error *error) {
    const pdx_catalogue *catalogue = &asked->client->context->snapshot->catalogue;
    msgpack_packer *result = asked->result;
    pdx_buffer *out = result->data;
    const char *scope = pdx_server_client_scope(asked->client);
    size_t count = 0;
    for (size_t i = 0; i < catalogue->residents.count; i++)
        count += pdx_scope_has(scope, pdx_names_at(&catalogue->names, i));
    msgpack_pack_array(result, count);
    for (size_t i = 0; i < catalogue->residents.count; i++) {
        if (!pdx_scope_has(scope, pdx_names_at(&catalogue->names, i)))
            continue;
        description wanted = {result, pdx_names_at(&catalogue->names, i),
                              catalogue->residents.items[i]->index, 0};
        size_t before = out->size;
        if (pdx_store_guard(wanted.index->store, describe, &wanted, error))
            continue;
        out->size = before;
        msgpack_pack_map(result, 3);
        pdx_pack_text(result, "name");
        pdx_pack_span(result, wanted.name);
        pdx_pack_text_entry(result, "kind", wanted.index->kind->name);
        pdx_pack_text_entry(result, "error", error->message);
    }
    return true;
}

static bool info(const pdx_instant *asked, pdx_error *error) {
    enum { LONGEST_LIST = 4096 }; /* more would hold up the loop */
    description wanted = {asked->result, asked->call->index, asked->index, LONGEST_LIST};
    return pdx_store_guard(asked->index->store, describe, &wanted, error);
}

const pdx_handler pdx_handlers[PDX_METHOD_COUNT] = {
    [PDX_METHOD_PING] = {.instant = ping},
    [PDX_METHOD_HELLO] = {.instant = hello, .while_loading = true, .before_auth = true},
    [PDX_METHOD_METHODS] = {.instant = methods, .while_loading = true},
    [PDX_METHOD_INDEXES] = {.instant = indexes},
    [PDX_METHOD_INFO] = {.instant = info},
    [PDX_METHOD_AUTH] = {.instant = pdx_answer_auth, .while_loading = true, .before_auth = true},
    [PDX_METHOD_CANCEL] = {.instant = pdx_answer_cancel, .while_loading = true},
    [PDX_METHOD_STATS] = {.instant = pdx_answer_stats, .while_loading = true, .for_admins = true},
    [PDX_METHOD_SLOWLOG] = {.instant = pdx_answer_slowlog,
                            .while_loading = true,
                            .for_admins = true},
    [PDX_METHOD_RELOAD] = {.for_admins = true},
    [PDX_METHOD_MEM_FIND] = {.query = &pdx_mem_find_handler},
    [PDX_METHOD_MEM_SAMPLE] = {.query = &pdx_sample_handler},
    [PDX_METHOD_ST_SAMPLE] = {.query = &pdx_sample_handler},
    [PDX_METHOD_LCP_SAMPLE] = {.query = &pdx_sample_handler},
    [PDX_METHOD_PATHS_MATCH] = {.query = &pdx_paths_match_handler},
    [PDX_METHOD_MEM_ALIGN] = {.query = &pdx_mem_align_handler},
    [PDX_METHOD_MEM_LOCATE] = {.query = &pdx_mem_locate_handler},
    [PDX_METHOD_MEM_HAPLOTYPES] = {.query = &pdx_mem_haplotypes_handler},
    [PDX_METHOD_ST_REACH] = {.query = &pdx_st_reach_handler},
    [PDX_METHOD_ST_LOCUS] = {.query = &pdx_st_locus_handler},
    [PDX_METHOD_ST_NODES] = {.query = &pdx_st_nodes_handler},
    [PDX_METHOD_ST_CONTAINS] = {.query = &pdx_st_contains_handler},
    [PDX_METHOD_ST_SUBPATTERNS] = {.query = &pdx_st_subpatterns_handler},
    [PDX_METHOD_ST_RECORDS] = {.query = &pdx_st_records_handler},
    [PDX_METHOD_PATHS_FIND] = {.query = &pdx_paths_rows_handler},
    [PDX_METHOD_PATHS_TREES] = {.query = &pdx_paths_rows_handler},
    [PDX_METHOD_PATHS_NODES] = {.query = &pdx_paths_nodes_handler},
    [PDX_METHOD_JOIN_REACH] = {.query = &pdx_join_reach_handler},
    [PDX_METHOD_JOIN_PREDECESSORS] = {.query = &pdx_join_rows_handler},
    [PDX_METHOD_JOIN_SUCCESSORS] = {.query = &pdx_join_rows_handler},
    [PDX_METHOD_JOIN_COMMON] = {.query = &pdx_join_rows_handler},
    [PDX_METHOD_JOIN_IDS] = {.query = &pdx_join_lookup_handler},
    [PDX_METHOD_JOIN_NAMES] = {.query = &pdx_join_lookup_handler},
    [PDX_METHOD_LCP_ARRAY] = {.query = &pdx_lcp_rows_handler},
    [PDX_METHOD_LCP_ORDER] = {.query = &pdx_lcp_rows_handler},
    [PDX_METHOD_LCP_BETWEEN] = {.query = &pdx_lcp_between_handler},
    [PDX_METHOD_LCP_MATCHING_STATISTICS] = {.query = &pdx_lcp_matching_handler},
};

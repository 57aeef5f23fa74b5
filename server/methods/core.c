/* The methods that belong to no index kind, and the table of all handlers. */
#include "server/methods/handlers.h"

static void ping(const pdx_instant *asked) {
    pdx_pack_text(asked->result, "pong");
}

static void hello(const pdx_instant *asked) {
    const pdx_config *config = asked->service->config;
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
    msgpack_pack_map(result, 5);
    pdx_pack_text_entry(result, "server", "pathdexd");
    pdx_pack_text_entry(result, "version", PDX_VERSION);
    pdx_pack_text(result, "ready");
    pdx_pack_flag(result, asked->service->catalogue != NULL);
    pdx_pack_number_entry(result, "threads", config->threads);
    pdx_pack_text(result, "limits");
    msgpack_pack_map(result, PDX_COUNT(limits));
    for (size_t i = 0; i < PDX_COUNT(limits); i++)
        pdx_pack_number_entry(result, limits[i].name, limits[i].value);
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
    static const size_t counts[] = {
        [PDX_TAKES_INDEX] = 1, [PDX_TAKES_OPTIONS] = 2, [PDX_TAKES_BATCH] = 3};
    const char *const arguments[] = {"index", method->batch ? method->batch : "options", "options"};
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

static void methods(const pdx_instant *asked) {
    msgpack_pack_array(asked->result, PDX_METHOD_COUNT);
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        pack_method(asked->result, &pdx_methods[i]);
}

static void pack_index(msgpack_packer *result, pdx_span name, const pdx_index *index,
                       size_t longest_list) {
    pdx_facts facts;
    pdx_index_describe(index, &facts);
    pdx_pack_facts(result, name, &facts, longest_list);
}

static void indexes(const pdx_instant *asked) {
    const pdx_catalogue *catalogue = asked->service->catalogue;
    pdx_name_list names = pdx_names_list(&catalogue->names);
    msgpack_pack_array(asked->result, names.count);
    for (size_t i = 0; i < names.count; i++)
        pack_index(asked->result, pdx_name_at(&names, i), catalogue->indexes.items[i], 0);
}

static void info(const pdx_instant *asked) {
    enum { LONGEST_LIST = 4096 }; /* more would hold up the loop */
    pack_index(asked->result, asked->call->index, asked->index, LONGEST_LIST);
}

const pdx_handler pdx_handlers[PDX_METHOD_COUNT] = {
    [PDX_METHOD_PING] = {.instant = ping},
    [PDX_METHOD_HELLO] = {.instant = hello, .while_loading = true},
    [PDX_METHOD_METHODS] = {.instant = methods, .while_loading = true},
    [PDX_METHOD_INDEXES] = {.instant = indexes},
    [PDX_METHOD_INFO] = {.instant = info},
    [PDX_METHOD_MEM_FIND] = {.query = &pdx_mem_find_handler},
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

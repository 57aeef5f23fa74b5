/* auth, cancel, stats and slowlog. */
#include "protocol/codes.h"
#include "server/methods/handlers.h"
#include "server/monitor/stats.h"

bool pdx_answer_auth(const pdx_instant *asked, pdx_error *error) {
    if (!pdx_server_client_authenticate(asked->client, asked->call->token, error))
        return false;
    pdx_pack_text(asked->result, pdx_role_name(pdx_server_client_role(asked->client)));
    return true;
}

bool pdx_answer_cancel(const pdx_instant *asked, pdx_error *error) {
    (void)error;
    pdx_pack_flag(asked->result, asked->client->cancel(asked->client, asked->call->msgid));
    return true;
}

bool pdx_answer_slowlog(const pdx_instant *asked, pdx_error *error) {
    (void)error;
    pdx_slowlog_pack(&asked->client->context->server->slowlog, asked->result);
    return true;
}

static void pack_count(msgpack_packer *result, const char *key, uint64_t value) {
    pdx_pack_number_entry(result, key, pdx_min(value, PDX_MAX_INTEGER));
}

static void pack_methods(msgpack_packer *result, const pdx_stats *stats) {
    size_t called = 0;
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        called += pdx_stats_of_method(stats, i)[PDX_CALLS] > 0;
    msgpack_pack_map(result, called);
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++) {
        const uint64_t *counts = pdx_stats_of_method(stats, i);
        if (counts[PDX_CALLS] == 0)
            continue;
        pdx_pack_text(result, pdx_methods[i].name);
        msgpack_pack_map(result, 3);
        pack_count(result, "calls", counts[PDX_CALLS]);
        pack_count(result, "errors", counts[PDX_FAILURES]);
        pack_count(result, "microseconds", counts[PDX_NANOSECONDS] / 1000);
    }
}

bool pdx_answer_stats(const pdx_instant *asked, pdx_error *error) {
    const pdx_loop_context *context = asked->client->context;
    msgpack_packer *result = asked->result;
    pdx_stats stats;
    (void)error;
    pdx_stats_take(&stats, context->server, context->snapshot);
    msgpack_pack_map(result, PDX_PLAIN_STATS + 4);
    pdx_pack_text_entry(result, "state", stats.state);
    for (size_t i = 0; i < PDX_PLAIN_STATS; i++)
        pack_count(result, stats.plain[i].name, stats.plain[i].value);
    pdx_pack_text(result, "errors");
    msgpack_pack_map(result, PDX_INTERNAL - PDX_UNKNOWN_METHOD + 1);
    for (pdx_status status = PDX_UNKNOWN_METHOD; status <= PDX_INTERNAL; status++)
        pack_count(result, pdx_code_name(status), stats.counts[PDX_ERRORS_BY + status]);
    pdx_pack_text(result, "closed_clients");
    msgpack_pack_map(result, PDX_CLOSINGS);
    for (pdx_closing reason = 0; reason < PDX_CLOSINGS; reason++)
        pack_count(result, pdx_closing_name(reason), stats.counts[PDX_CLOSED_BY + reason]);
    pdx_pack_text(result, "methods");
    pack_methods(result, &stats);
    return true;
}

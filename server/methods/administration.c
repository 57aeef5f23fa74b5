/* auth, cancel, stats and slowlog. */
#include "protocol/codes.h"
#include "server/methods/handlers.h"
#include "server/monitor/stats.h"

bool pdx_answer_auth(const pdx_instant *asked, pdx_error *error) {
    if (!pdx_caller_authenticate(asked->caller, asked->call->token, error))
        return false;
    pdx_pack_text(asked->result, pdx_role_name(pdx_caller_role(asked->caller)));
    return true;
}

bool pdx_answer_cancel(const pdx_instant *asked, pdx_error *error) {
    (void)error;
    pdx_pack_flag(asked->result, pdx_caller_cancel(asked->caller, asked->call->msgid));
    return true;
}

bool pdx_answer_slowlog(const pdx_instant *asked, pdx_error *error) {
    (void)error;
    pdx_slowlog_pack(&asked->caller->service->hub->slowlog, asked->result);
    return true;
}

static void pack_count(msgpack_packer *result, const char *key, uint64_t value) {
    pdx_pack_number_entry(result, key, pdx_min(value, PDX_MAX_INTEGER));
}

static void pack_methods(msgpack_packer *result, const pdx_figures *figures) {
    size_t called = 0;
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        called += pdx_figures_of(figures, i)[PDX_CALLS] > 0;
    msgpack_pack_map(result, called);
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++) {
        const uint64_t *counts = pdx_figures_of(figures, i);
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
    const pdx_service *service = asked->caller->service;
    msgpack_packer *result = asked->result;
    pdx_figures figures;
    (void)error;
    pdx_figures_take(&figures, service->hub, service->edition);
    msgpack_pack_map(result, PDX_FIGURES + 4);
    pdx_pack_text_entry(result, "state", figures.state);
    for (size_t i = 0; i < PDX_FIGURES; i++)
        pack_count(result, figures.plain[i].name, figures.plain[i].value);
    pdx_pack_text(result, "errors");
    msgpack_pack_map(result, PDX_INTERNAL - PDX_UNKNOWN_METHOD + 1);
    for (pdx_status status = PDX_UNKNOWN_METHOD; status <= PDX_INTERNAL; status++)
        pack_count(result, pdx_code_name(status), figures.counts[PDX_ERRORS_BY + status]);
    pdx_pack_text(result, "closed_clients");
    msgpack_pack_map(result, PDX_CLOSINGS);
    for (pdx_closing reason = 0; reason < PDX_CLOSINGS; reason++)
        pack_count(result, pdx_closing_name(reason), figures.counts[PDX_CLOSED_BY + reason]);
    pdx_pack_text(result, "methods");
    pack_methods(result, &figures);
    return true;
}

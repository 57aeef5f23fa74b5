#include "server/in_process.h"

#include "server/config/reload.h"

struct pdx_direct {
    pdx_service service;
    pdx_caller caller;
};

static void on_progress(pdx_caller *caller) {
    (void)caller;
}

pdx_direct *pdx_direct_open(const pdx_config_source *source, pdx_origin origin, pdx_error *error) {
    pdx_direct *direct = pdx_allocate(1, sizeof *direct, error);
    pdx_hub *hub = direct ? pdx_hub_open(source, error) : NULL;
    if (hub && pdx_load(hub, error) && pdx_service_open(&direct->service, hub, 0, error)) {
        pdx_caller_init(&direct->caller, &direct->service, origin, on_progress);
        return direct;
    }
    pdx_hub_close(hub);
    pdx_free(direct);
    return NULL;
}

bool pdx_direct_answer(pdx_direct *direct, pdx_span *bytes, pdx_buffer *response,
                       pdx_error *error) {
    pdx_caller *caller = &direct->caller;
    pdx_frame frame = {0};
    pdx_service_refresh(&direct->service);
    const pdx_frame_limits limits = pdx_caller_limits(caller);
    pdx_scan scan = pdx_frame_scan(&frame, *bytes, &limits, error);
    if (scan != PDX_SCAN_WHOLE)
        return scan == PDX_SCAN_PARTIAL && pdx_fail_argument(error, "the message is not whole");
    pdx_caller_take(caller, &(pdx_message){.frame = &frame, .bytes = bytes->data});
    *bytes = pdx_span_skip(*bytes, frame.size);
    pdx_caller_start(caller);
    while (caller->request_count > 0)
        uv_run(&direct->service.loop, UV_RUN_ONCE);
    pdx_outbox_move(&caller->outbox, response);
    return pdx_buffer_ok(response, error);
}

void pdx_direct_close(pdx_direct *direct) {
    if (!direct)
        return;
    pdx_service_close(&direct->service);
    pdx_hub_close(direct->service.hub);
    pdx_free(direct);
}

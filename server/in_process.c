#include "server/in_process.h"

#include "server/config/reload.h"
#include "server/exec/request_queue.h"

struct pdx_in_process {
    pdx_loop_context context;
    pdx_server_client client;
};

static void on_progress(pdx_server_client *client) {
    (void)client;
}

pdx_in_process *pdx_in_process_open(const pdx_config_source *source, pdx_origin origin,
                                    pdx_error *error) {
    pdx_in_process *in_process = pdx_allocate(1, sizeof *in_process, error);
    pdx_server_state *server = in_process ? pdx_server_state_open(source, error) : NULL;
    if (server && pdx_load(server, error) &&
        pdx_loop_context_open(&in_process->context, server, 0, error)) {
        pdx_request_queue_init(&in_process->client, &in_process->context, origin, on_progress);
        return in_process;
    }
    pdx_server_state_close(server);
    pdx_free(in_process);
    return NULL;
}

bool pdx_in_process_answer(pdx_in_process *in_process, pdx_span *bytes, pdx_buffer *response,
                           pdx_error *error) {
    pdx_server_client *client = &in_process->client;
    pdx_frame frame = {0};
    pdx_loop_context_refresh(&in_process->context);
    const pdx_frame_limits limits = pdx_server_client_limits(client);
    pdx_scan scan = pdx_frame_scan(&frame, *bytes, &limits, error);
    if (scan != PDX_SCAN_WHOLE)
        return scan == PDX_SCAN_PARTIAL && pdx_fail_argument(error, "the message is not whole");
    pdx_request_queue_take(client, &(pdx_message){.frame = &frame, .bytes = bytes->data});
    *bytes = pdx_span_skip(*bytes, frame.size);
    pdx_request_queue_start(client);
    while (client->request_count > 0)
        uv_run(&in_process->context.loop, UV_RUN_ONCE);
    pdx_write_buffer_move(&client->write_buffer, response);
    return pdx_buffer_ok(response, error);
}

void pdx_in_process_close(pdx_in_process *in_process) {
    if (!in_process)
        return;
    pdx_loop_context_close(&in_process->context);
    pdx_server_state_close(in_process->context.server);
    pdx_free(in_process);
}

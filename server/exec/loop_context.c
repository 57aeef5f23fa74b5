#include "server/exec/loop_context.h"

bool pdx_loop_context_open(pdx_loop_context *context, pdx_server_state *server, size_t number,
                           pdx_error *error) {
    *context = (pdx_loop_context){.server = server, .counters = &server->counters[number]};
    if (!pdx_mailbox_open_loop(&context->mailbox, &context->loop, error))
        return false;
    context->snapshot = pdx_server_snapshot(server);
    return true;
}

void pdx_loop_context_close(pdx_loop_context *context) {
    pdx_mailbox_close_loop(&context->mailbox);
    if (context->spare)
        context->free_spare(context->spare);
    pdx_free(context->spare_query);
    pdx_snapshot_release(context->snapshot);
}

#include "server/exec/loop_context.h"

#include "server/exec/request.h"

bool pdx_service_open(pdx_service *service, pdx_hub *hub, size_t number, pdx_error *error) {
    *service = (pdx_service){.hub = hub, .counters = &hub->counters[number]};
    if (!pdx_mailbox_open_loop(&service->mailbox, &service->loop, error))
        return false;
    service->edition = pdx_hub_edition(hub);
    return true;
}

void pdx_service_close(pdx_service *service) {
    pdx_mailbox_close_loop(&service->mailbox);
    pdx_request_drop_spare(service);
    pdx_edition_release(service->edition);
}

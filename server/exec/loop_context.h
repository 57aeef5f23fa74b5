/* What one loop's thread needs to answer requests, apart from its connections. */
#ifndef PDX_SERVER_EXEC_LOOP_CONTEXT_H
#define PDX_SERVER_EXEC_LOOP_CONTEXT_H

#include "server/state.h"

typedef struct pdx_service {
    pdx_hub *hub;
    pdx_edition *edition;
    pdx_counters *counters;
    uv_loop_t loop;
    pdx_mailbox mailbox;
    struct pdx_request *spare; /* kept for its buffers, so that a small request allocates less */
    struct pdx_query *spare_query;
} pdx_service;

/* For the hub's loop of that number. On success, close it. */
bool pdx_service_open(pdx_service *service, pdx_hub *hub, size_t number, pdx_error *error);
void pdx_service_close(pdx_service *service);

/* Moves on to the current edition. */
static inline void pdx_service_refresh(pdx_service *service) {
    if (service->edition != service->hub->edition) {
        pdx_edition_release(service->edition);
        service->edition = pdx_hub_edition(service->hub);
    }
}

#endif

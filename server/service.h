/* What answering a request needs, apart from its connection. */
#ifndef PDX_SERVER_SERVICE_H
#define PDX_SERVER_SERVICE_H

#include "server/budget.h"
#include "server/catalogue.h"
#include "server/config.h"
#include "server/pool.h"

typedef struct pdx_service {
    const pdx_config *config;
    const pdx_catalogue *catalogue; /* NULL while the indexes load */
    pdx_pool pool;
    pdx_budget budget;
    struct pdx_request *spare; /* kept for its buffers, so that a small request allocates less */
} pdx_service;

#endif

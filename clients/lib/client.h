/* The client for code inside the project: the library's header, and the helpers of the protocol. */
#ifndef PDX_CLIENTS_LIB_CLIENT_H
#define PDX_CLIENTS_LIB_CLIENT_H

#include "clients/lib/pathdex.h"
#include "protocol/envelope.h"
#include "protocol/pack.h"

enum { PDX_PATIENCE_MS = 5000 };

/* For a load generator, which sends and reads by itself. */
struct pdx_link *pdx_link_of(pdx_client *client);

#endif

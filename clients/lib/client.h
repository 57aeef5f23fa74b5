/* The client for code inside the project: the library's header, and the helpers of the protocol. */
#ifndef PDX_CLIENTS_LIB_CLIENT_H
#define PDX_CLIENTS_LIB_CLIENT_H

#include "clients/lib/pathdex.h"
#include "protocol/pack.h"

/* For a response of a shape that the method does not have. Returns false. */
static inline bool pdx_client_fail_shape(pdx_error *error) {
    return pdx_fail(error, PDX_IO, "the server does not answer as pathdexd does");
}

#endif

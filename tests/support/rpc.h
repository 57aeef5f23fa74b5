/* Talks to a daemon through the client library or a bare socket. Values are written as JSON. */
#ifndef PDX_TESTS_SUPPORT_RPC_H
#define PDX_TESTS_SUPPORT_RPC_H

#include "clients/lib/client.h"
#include "tests/support/programs.h"

/* Both stay open until the test ends. */
pdx_client *connect_to(const process *daemon);
int connect_bare(const process *daemon);

/* Sends a request whose params are the JSON list, and returns its msgid. */
uint64_t send_request(pdx_client *client, const char *method, const char *params);

/* The next result as JSON, or the error as "code: message". `msgid` may be NULL. */
char *next_response(pdx_client *client, uint64_t *msgid);

char *call(pdx_client *client, const char *method, const char *params);

pdx_span pack_json(const char *json);

/* MessagePack values as JSON, one a line. */
char *unpack_all(pdx_span bytes);

void send_bytes(int socket, pdx_span bytes);

/* All that comes until the daemon closes the connection, as unpack_all gives it. */
char *read_until_closed(int socket);

#endif

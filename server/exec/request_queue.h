/* A client's requests that are not answered yet. */
#ifndef PDX_SERVER_EXEC_REQUEST_QUEUE_H
#define PDX_SERVER_EXEC_REQUEST_QUEUE_H

#include "server/exec/client.h"

/* Makes a client without requests. */
void pdx_request_queue_init(pdx_server_client *client, pdx_loop_context *context, pdx_origin origin,
                            void (*on_progress)(pdx_server_client *));

/* Answers a whole message into the write buffer, or has it wait. */
void pdx_request_queue_take(pdx_server_client *client, pdx_message *message);

/* Starts waiting requests, until enough run to keep every worker busy. */
void pdx_request_queue_start(pdx_server_client *client);

/* Has all its requests end soon with `cancelled`, because the daemon is stopping. */
void pdx_request_queue_cancel_all(pdx_server_client *client);

/* No request is answered any more. Those that run still point here until `running_count` is 0. */
void pdx_request_queue_abandon(pdx_server_client *client);

#endif

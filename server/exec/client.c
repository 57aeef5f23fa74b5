#include "server/exec/client.h"

#include "server/monitor/log.h"

static bool needs_token(const pdx_server_client *client) {
    return client->context->snapshot->tokens.count > 0 && client->origin != PDX_FROM_PARENT;
}

pdx_role pdx_server_client_role(pdx_server_client *client) {
    const pdx_snapshot *snapshot = client->context->snapshot;
    if (client->role_snapshot == snapshot->number)
        return client->role;
    client->role_snapshot = snapshot->number;
    if (!needs_token(client))
        client->role = client->origin == PDX_FROM_AFAR ? PDX_ROLE_QUERY : PDX_ROLE_ADMIN;
    else if (client->has_token)
        client->role = pdx_tokens_role(&snapshot->tokens, &client->token);
    else
        client->role = PDX_ROLE_NONE;
    client->scope =
        needs_token(client) ? pdx_tokens_scope(&snapshot->tokens, &client->token) : NULL;
    return client->role;
}

const char *pdx_server_client_scope(pdx_server_client *client) {
    pdx_server_client_role(client);
    return client->scope;
}

bool pdx_server_client_authenticate(pdx_server_client *client, pdx_span token, pdx_error *error) {
    pdx_digest digest;
    if (!pdx_digest_of(token, &digest, error))
        return false;
    if (needs_token(client) &&
        pdx_tokens_role(&client->context->snapshot->tokens, &digest) < PDX_ROLE_QUERY) {
        if (client->bad_tokens++ == 0)
            pdx_log(PDX_LOG_WARNING, "client %s gave a wrong token", client->name.text);
        return pdx_fail(error, PDX_DENIED, "the daemon has no such token for queries");
    }
    client->token = digest;
    client->has_token = true;
    client->role_snapshot = 0;
    return true;
}

pdx_frame_limits pdx_server_client_limits(pdx_server_client *client) {
    const pdx_config *config = &client->context->snapshot->config;
    if (pdx_server_client_role(client) < PDX_ROLE_QUERY)
        return (pdx_frame_limits){.bytes = 1024, .elements = 64, .nesting = 8};
    return (pdx_frame_limits){config->max_request, config->max_elements, config->max_nesting};
}

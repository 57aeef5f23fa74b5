#include "server/net/http.h"

#include <unistd.h>

#include "server/monitor/http_pages.h"

enum { MAX_HEAD = 16 << 10 };

typedef struct pdx_http_client {
    pdx_http *http;
    pdx_channel channel;
    uv_poll_t poll;
    pdx_buffer request, response;
    pdx_span unsent;
    TAILQ_ENTRY(pdx_http_client) link;
} http_client;

static void on_closed(uv_handle_t *handle) {
    http_client *client = handle->data;
    pdx_buffer_free(&client->request);
    pdx_buffer_free(&client->response);
    pdx_free(client);
}

static void close_client(http_client *client) {
    TAILQ_REMOVE(&client->http->clients, client, link);
    client->http->count--;
    uv_close((uv_handle_t *)&client->poll, on_closed);
    close(client->channel.socket);
}

/* Both return whether the connection goes on. */
static bool read_request(http_client *client) {
    pdx_error error;
    if (!pdx_channel_read(&client->channel, &client->request, PDX_LEAST_READ, &error))
        return false;
    pdx_span head = pdx_buffer_view(&client->request);
    if (!pdx_span_find(head, "\n\r\n") && !pdx_span_find(head, "\n\n"))
        return !client->channel.ended && head.size < MAX_HEAD;
    pdx_http_respond(client->http->server, head, &client->response);
    client->unsent = pdx_buffer_view(&client->response);
    return !client->response.failed;
}

static bool write_response(http_client *client) {
    pdx_error error;
    return pdx_channel_write(&client->channel, &client->unsent, &error) && client->unsent.size > 0;
}

static void on_events(uv_poll_t *handle, int status, int events) {
    http_client *client = handle->data;
    (void)events;
    bool goes_on = status == 0 && (client->unsent.size > 0 || read_request(client)) &&
                   (client->unsent.size == 0 || write_response(client));
    if (!goes_on ||
        uv_poll_start(handle, client->unsent.size > 0 ? UV_WRITABLE : UV_READABLE, on_events) != 0)
        close_client(client);
}

static void on_client(void *context, const pdx_arrival *arrival) {
    pdx_http *http = context;
    http_client *client = pdx_allocate_zeroed(1, sizeof *client, &(pdx_error){0});
    if (!client || uv_poll_init(http->listener.poll.loop, &client->poll, arrival->socket) != 0) {
        pdx_free(client);
        close(arrival->socket);
        return;
    }
    if (http->count == PDX_HTTP_CLIENTS)
        close_client(TAILQ_FIRST(&http->clients));
    client->http = http;
    client->channel.socket = arrival->socket;
    client->poll.data = client;
    TAILQ_INSERT_TAIL(&http->clients, client, link);
    http->count++;
    on_events(&client->poll, 0, UV_READABLE);
}

void pdx_http_init(pdx_http *http, pdx_server_state *server) {
    *http = (pdx_http){.server = server,
                       .listener = {.on_client = on_client, .context = http, .flag = "--http"}};
    TAILQ_INIT(&http->clients);
}

void pdx_http_close(pdx_http *http) {
    pdx_listener_close(&http->listener);
    while (http->count > 0)
        close_client(TAILQ_FIRST(&http->clients));
}

#include "tests/support/rpc.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "clients/cli/json.h"
#include "clients/lib/transport.h"
#include "index/base/file_io.h"

static void close_client(void *client) {
    pdx_client_close(client);
}

static void close_transport(void *transport) {
    pdx_transport_close(transport);
}

pdx_client *connect_to(const process *daemon) {
    pdx_client *client = pdx_client_connect(daemon->address, 0, &error);
    assert_ok(client);
    at_end(close_client, client);
    return client;
}

int connect_bare(const process *daemon) {
    const struct timeval patience = {.tv_sec = 60};
    pdx_transport *transport = keep(malloc(sizeof *transport));
    assert_ok(pdx_transport_connect(transport, daemon->address, 60000, &error));
    at_end(close_transport, transport);
    setsockopt(transport->socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return transport->socket;
}

pdx_span pack_json(const char *json) {
    pdx_buffer packed = {0};
    msgpack_packer packer = pdx_packer(&packed);
    assert_ok(cli_json_pack(&packer, json, &error));
    size_t size = packed.size;
    return (pdx_span){keep_text(&packed), size};
}

uint64_t send_request(pdx_client *client, const char *method, const char *params) {
    pdx_span list = pack_json(params);
    uint64_t msgid;
    require((list.data[0] & 0xf0) == 0x90, "params must be a short list");
    msgpack_packer *packer = pdx_client_request(client, method, list.data[0] & 15, &msgid);
    pdx_pack_write(packer->data, list.data + 1, list.size - 1);
    assert_ok(pdx_client_send(client, &error));
    return msgid;
}

char *next_response(pdx_client *client, uint64_t *msgid) {
    pdx_response response;
    pdx_buffer text = {0};
    assert_ok(pdx_client_receive(client, &response, &error));
    if (msgid)
        *msgid = response.msgid;
    if (response.failed)
        pdx_buffer_text(&text, response.error.message);
    else
        cli_json_write(&text, &response.result);
    return keep_text(&text);
}

char *call(pdx_client *client, const char *method, const char *params) {
    uint64_t sent = send_request(client, method, params);
    uint64_t answered;
    char *text = next_response(client, &answered);
    assert_int_equal(answered, sent);
    return text;
}

char *unpack_all(pdx_span bytes) {
    pdx_buffer text = {0};
    msgpack_unpacked value;
    msgpack_unpacked_init(&value);
    for (size_t at = 0; at < bytes.size;) {
        require(msgpack_unpack_next(&value, bytes.data, bytes.size, &at) == MSGPACK_UNPACK_SUCCESS,
                "the bytes from %zu of %zu are no whole value", at, bytes.size);
        cli_json_write(&text, &value.data);
        pdx_buffer_put(&text, '\n');
    }
    msgpack_unpacked_destroy(&value);
    return keep_text(&text);
}

void send_bytes(int socket, pdx_span bytes) {
    require(pdx_write_fully(socket, bytes.data, bytes.size), "cannot send: %s", strerror(errno));
}

char *read_until_closed(int socket) {
    pdx_buffer bytes = {0};
    char chunk[1 << 14];
    ssize_t size;
    while ((size = read(socket, chunk, sizeof chunk)) > 0)
        pdx_buffer_append(&bytes, chunk, (size_t)size);
    require(size == 0, "the connection does not close cleanly: %s", strerror(errno));
    size_t total = bytes.size;
    return unpack_all((pdx_span){keep_text(&bytes), total});
}

#include "clients/lib/dialer.h"

#include "index/base/clock.h"
#include "index/base/memory.h"
#include "protocol/envelope.h"
#include "protocol/tls.h"

enum { FIRST_PAUSE_MS = 5, LONGEST_PAUSE_MS = 250 };

bool pdx_dialer_open(pdx_dialer *dialer, const pdx_client_options *options, pdx_error *error) {
    if (!pdx_addresses_parse(&dialer->addresses,
                             options->address ? options->address : PDX_DEFAULT_ADDRESS, error) ||
        (options->token && !(dialer->token = pdx_format(error, "%s", options->token))))
        return false;
    for (size_t i = 0; i < dialer->addresses.count; i++)
        if (dialer->addresses.items[i].tls)
            return (dialer->tls = pdx_tls_for_client(options->ca_file, error)) != NULL;
    return true;
}

void pdx_dialer_close(pdx_dialer *dialer) {
    if (dialer->token)
        explicit_bzero(dialer->token, strlen(dialer->token));
    pdx_free(dialer->token);
    if (dialer->tls)
        SSL_CTX_free(dialer->tls);
}

/* Calls a method that takes the text, or with NULL nothing. */
static bool ask(pdx_link *link, int patience_ms, msgpack_zone *zone, const char *method,
                const char *text, pdx_response *response, pdx_error *error) {
    msgpack_packer packer = pdx_packer(&link->queue);
    pdx_pack_request(&packer, PDX_OWN_MSGID, method, text != NULL);
    if (text)
        pdx_pack_text(&packer, text);
    if (pdx_link_receive(link, patience_ms, zone, response, error) != PDX_RECEIVED)
        return false;
    /* A daemon from before tokens has no auth, and needs none. */
    if (!response->failed || response->error.status == PDX_UNKNOWN_METHOD)
        return true;
    *error = response->error;
    return false;
}

static bool greet(const pdx_dialer *dialer, pdx_link *link, msgpack_zone *zone, bool until_ready,
                  pdx_error *error) {
    pdx_response response;
    if (dialer->token &&
        !ask(link, dialer->patience_ms, zone, "auth", dialer->token, &response, error))
        return false;
    if (!until_ready)
        return true;
    if (!ask(link, dialer->patience_ms, zone, "hello", NULL, &response, error))
        return false;
    const msgpack_object *ready = pdx_map_get(&response.result, "ready");
    if (ready->type != MSGPACK_OBJECT_BOOLEAN)
        return pdx_fail_response_shape(error);
    return ready->via.boolean || pdx_fail(error, PDX_LOADING, "the daemon is loading");
}

static bool try_next(pdx_dialer *dialer, pdx_link *link, msgpack_zone *zone, bool until_ready,
                     pdx_error *error) {
    const pdx_address *address = &dialer->addresses.items[dialer->next];
    dialer->next = (dialer->next + 1) % dialer->addresses.count;
    pdx_link_close(link);
    if (pdx_link_connect(link, address, dialer->tls, dialer->patience_ms, error) &&
        (greet(dialer, link, zone, until_ready, error) || pdx_fail_in(error, "%s", address->text)))
        return true;
    pdx_link_close(link);
    return false;
}

bool pdx_dialer_dial(pdx_dialer *dialer, pdx_link *link, msgpack_zone *zone, uint64_t wait_ms,
                     bool until_ready, pdx_error *error) {
    uint64_t since = pdx_now();
    for (uint64_t pause = FIRST_PAUSE_MS;; pause = pdx_min(2 * pause, LONGEST_PAUSE_MS)) {
        bool is_loading = false;
        for (size_t i = 0; i < dialer->addresses.count; i++) {
            if (try_next(dialer, link, zone, until_ready, error))
                return true;
            if (error->status != PDX_IO && error->status != PDX_LOADING)
                return false;
            is_loading |= error->status == PDX_LOADING;
        }
        if (is_loading)
            since = pdx_now();
        else if ((pdx_now() - since) / PDX_MILLISECOND >= wait_ms)
            return false;
        pdx_sleep(pause * PDX_MILLISECOND);
    }
}

bool pdx_dialer_finds_frozen(const pdx_dialer *dialer, int patience_ms, msgpack_zone *zone) {
    const size_t count = dialer->addresses.count;
    const pdx_address *address = &dialer->addresses.items[(dialer->next + count - 1) % count];
    const uint64_t start = pdx_now();
    pdx_link probe = {0};
    pdx_response response;
    pdx_error ignored;
    const bool answers = pdx_link_connect(&probe, address, dialer->tls, patience_ms, &ignored) &&
                         ask(&probe, patience_ms, zone, "hello", NULL, &response, &ignored);
    pdx_link_close(&probe);
    /* A prompt refusal comes from a daemon that is full or stopping, and may still answer. */
    return !answers && (pdx_now() - start) / PDX_MILLISECOND >= (uint64_t)patience_ms * 9 / 10;
}

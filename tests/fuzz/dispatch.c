/*
 * Request dispatch. A whole daemon runs in this process, on standard input and output, with an
 * index of every sample. The input is the method and the params of a request. Each request that the
 * frame scanner lets through must get one well-formed response, and each page must lead to the
 * next.
 */
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "index/base/file_io.h"
#include "protocol/envelope.h"
#include "protocol/frame.h"
#include "protocol/unpack.h"
#include "tests/fuzz/common/fuzz.h"
#include "tests/fuzz/common/reshape.h"
#include "tests/support/all_calls.h"

enum { MAX_PAGES = 4, ZONE_BYTES = 4 << 10, CHUNK = 1 << 16 };

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* The Makefile gives pathdexd's main this name. */
int pathdexd_main(int argc, char **argv);

static char folder[PATH_MAX];
static pthread_t daemon_thread;
static int client;

static void *serve(void *unused) {
    char *words[] = {"pathdexd",         "--stdio", "--threads=2", "--timeout-ms=50",
                     "--max-reply=256K", folder,    NULL};
    fuzz_require(pathdexd_main(PDX_COUNT(words) - 1, words) == 0, "the daemon ends well");
    return unused;
}

/* So that what it leaks is reported. */
static void stop_daemon(void) {
    shutdown(client, SHUT_WR);
    pthread_join(daemon_thread, NULL);
}

static void start_daemon(void) {
    int ends[2];
    fuzz_require(getcwd(folder, sizeof folder) && socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 &&
                     dup2(ends[0], STDIN_FILENO) >= 0 && dup2(ends[0], STDOUT_FILENO) >= 0 &&
                     pthread_create(&daemon_thread, NULL, serve, NULL) == 0,
                 "the daemon starts");
    client = ends[1];
    /* This starts OpenSSL, which must not clean up before the daemon has stopped. */
    fuzz_one(pdx_span_of("\244auth\221\241x"));
    atexit(stop_daemon);
}

void fuzz_prepare(void) {
    calls_build_indexes();
    for (size_t i = 0; i < call_count; i++) {
        pdx_buffer body = {0};
        call_pack(i, &body);
        fuzz_seed((uint8_t)body.data[0], pdx_span_skip(pdx_buffer_view(&body), 1));
        pdx_buffer_free(&body);
    }
    start_daemon();
}

/* Returns the response's error and result, which lie in `bytes` and `zone`. */
static const msgpack_object *ask(pdx_span request, pdx_buffer *bytes, msgpack_zone *zone) {
    const pdx_frame_limits limits = {UINT32_MAX, UINT32_MAX, PDX_MAX_NESTING};
    pdx_error error = {0};
    pdx_frame frame = {0};
    pdx_scan scan = PDX_SCAN_PARTIAL;
    fuzz_require(pdx_write_fully(client, request.data, request.size), "the daemon reads");
    for (bytes->size = 0; scan == PDX_SCAN_PARTIAL && pdx_buffer_reserve(bytes, CHUNK);) {
        ssize_t size = pdx_read_some(client, bytes->data + bytes->size, CHUNK);
        fuzz_require(size > 0, "the daemon answers");
        bytes->size += (size_t)size;
        scan = pdx_frame_scan(&frame, pdx_buffer_view(bytes), &limits, &error);
    }
    fuzz_require(scan == PDX_SCAN_WHOLE && frame.size == bytes->size &&
                     frame.type == PDX_RESPONSE && frame.msgid == 1,
                 error.message);
    const msgpack_object *body =
        pdx_unpack_body(pdx_buffer_view(bytes), frame.elements, zone, &error);
    fuzz_require(body, error.message);
    return body;
}

static void check_error(const msgpack_object *fault, bool is_later_page) {
    fuzz_require(pdx_is_list_of(fault, 2) && pdx_is_number(&fault->via.array.ptr[0]) &&
                     pdx_is_text(&fault->via.array.ptr[1]),
                 "an error's shape");
    pdx_span message = pdx_text_of(&fault->via.array.ptr[1]);
    fuzz_require(pdx_is_printable(message) && !pdx_span_starts_with(message, "internal") &&
                     !(is_later_page && pdx_span_starts_with(message, "stale_page")),
                 PDX_SHOW(message));
}

/* The call again, with `after` as its last option. A call that gave a page has options. */
static void pack_next_page(pdx_buffer *request, const msgpack_object *call, pdx_span token) {
    const msgpack_object_array *params = &call[1].via.array;
    const msgpack_object_map *options = &params->ptr[params->size - 1].via.map;
    msgpack_packer packer = pdx_packer(request);
    request->size = 0;
    pdx_pack_request(&packer, 1, PDX_SHOW(pdx_text_of(&call[0])), params->size);
    for (size_t i = 0; i + 1 < params->size; i++)
        msgpack_pack_object(&packer, params->ptr[i]);
    msgpack_pack_map(&packer, options->size + 1);
    for (size_t i = 0; i < options->size; i++) {
        msgpack_pack_object(&packer, options->ptr[i].key);
        msgpack_pack_object(&packer, options->ptr[i].val);
    }
    pdx_pack_text(&packer, "after");
    pdx_pack_span(&packer, token);
}

static void follow_pages(pdx_span first) {
    pdx_error error;
    pdx_buffer request = {0};
    pdx_buffer bytes = {0};
    msgpack_zone zone;
    fuzz_require(msgpack_zone_init(&zone, ZONE_BYTES), "a zone");
    for (size_t page = 0; page < MAX_PAGES; page++) {
        const msgpack_object *body =
            ask(page == 0 ? first : pdx_buffer_view(&request), &bytes, &zone);
        const msgpack_object *next = pdx_map_get(&body[1], "next");
        if (body[0].type != MSGPACK_OBJECT_NIL)
            check_error(&body[0], page > 0);
        if (!pdx_is_text(next))
            break;
        pdx_span token = pdx_text_of(next);
        pack_next_page(&request, pdx_unpack_body(first, first.size, &zone, &error), token);
    }
    msgpack_zone_destroy(&zone);
    pdx_buffer_free(&request);
    pdx_buffer_free(&bytes);
}

/* Makes a request of the input, and says whether that is whole. */
static bool frame_request(pdx_span input, pdx_buffer *request) {
    /* Within the daemon's own, which would close the connection. */
    const pdx_frame_limits limits = {1 << 16, 1 << 15, 16};
    pdx_error error;
    pdx_frame frame = {0};
    pdx_buffer_append(request, "\x94\x00\x01", 3);
    pdx_buffer_span(request, input);
    if (pdx_frame_scan(&frame, pdx_buffer_view(request), &limits, &error) != PDX_SCAN_WHOLE)
        return false;
    request->size = frame.size;
    return true;
}

void fuzz_one(pdx_span input) {
    pdx_buffer request = {0};
    if (frame_request(input, &request))
        follow_pages(pdx_buffer_view(&request));
    pdx_buffer_free(&request);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    pdx_buffer request = {0};
    pdx_buffer changed = {0};
    msgpack_unpacked message;
    msgpack_unpacked_init(&message);
    if (seed % 4 > 0 && frame_request((pdx_span){(const char *)data, size}, &request) &&
        msgpack_unpack_next(&message, request.data, request.size, NULL) > 0) {
        msgpack_object *body = message.data.via.array.ptr + 2;
        msgpack_packer packer = pdx_packer(&changed);
        reshape(&body[0], &body[1], message.zone, seed);
        msgpack_pack_object(&packer, body[0]);
        msgpack_pack_object(&packer, body[1]);
    }
    if (changed.size > 0 && changed.size <= room)
        memcpy(data, changed.data, size = changed.size);
    else
        size = LLVMFuzzerMutate(data, size, room);
    msgpack_unpacked_destroy(&message);
    pdx_buffer_free(&request);
    pdx_buffer_free(&changed);
    return size;
}

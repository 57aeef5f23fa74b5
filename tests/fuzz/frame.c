/*
 * The frame scanner. Its verdict must not depend on how the bytes arrive, and msgpack-c must find
 * the end of a message where it does. The first byte picks the limits and the size of the pieces.
 */
#include "protocol/frame.h"

#include "clients/cli/json.h"
#include "tests/fuzz/common/fuzz.h"

void fuzz_prepare(void) {
    const char *const messages[] = {
        "[0, 1, \"mem.find\", [\"x\", [\"GATTACA\"], {\"min_length\": 300, \"count\": true}]]",
        "[1, 5000000000, [1, \"no_index: x\"], null]", "[2, \"note\", [[[-1, -200, 0.5]], {}]]"};
    for (size_t i = 0; i < PDX_COUNT(messages); i++) {
        pdx_error error;
        pdx_buffer bytes = {0};
        msgpack_packer packer = pdx_packer(&bytes);
        fuzz_require(cli_json_pack(&packer, messages[i], &error), error.message);
        fuzz_seed(UINT8_MAX - i, pdx_buffer_view(&bytes));
        pdx_buffer_free(&bytes);
    }
}

static pdx_scan scan_in_pieces(pdx_frame *frame, pdx_span input, const pdx_frame_limits *limits,
                               size_t piece, bool drops) {
    pdx_error error;
    pdx_scan scan = PDX_SCAN_PARTIAL;
    for (size_t start = 0, end = 0; scan == PDX_SCAN_PARTIAL && end < input.size;) {
        end = pdx_min(end + piece, input.size);
        scan = pdx_frame_scan(frame, (pdx_span){input.data + start, end - start}, limits, &error);
        if (drops && scan == PDX_SCAN_PARTIAL)
            start += pdx_frame_drop(frame, end - start);
    }
    return scan;
}

static void unpack(pdx_span input, size_t size) {
    msgpack_unpacked message;
    size_t end = 0;
    pdx_buffer json = {0};
    msgpack_unpacked_init(&message);
    fuzz_require(msgpack_unpack_next(&message, input.data, input.size, &end) > 0 && end == size,
                 "msgpack-c reads it otherwise");
    cli_json_write(&json, &message.data);
    pdx_buffer_free(&json);
    msgpack_unpacked_destroy(&message);
}

void fuzz_one(pdx_span input) {
    uint64_t first = fuzz_take(&input, 1);
    const pdx_frame_limits limits = {first & 0x80 ? 1 << 16 : 64, first & 0x40 ? 1 << 12 : 16,
                                     first & 0x20 ? PDX_MAX_NESTING : 4};
    pdx_error error;
    pdx_frame whole = {0};
    pdx_frame pieces = {0};
    pdx_scan scan = pdx_frame_scan(&whole, input, &limits, &error);
    fuzz_require(scan_in_pieces(&pieces, input, &limits, 1 + first % 0x10, first & 0x10) == scan &&
                     pieces.size == whole.size && pieces.msgid == whole.msgid,
                 "in pieces it reads otherwise");
    if (scan != PDX_SCAN_WHOLE)
        return;
    fuzz_require(whole.size <= limits.bytes && whole.elements <= limits.elements, "the limits");
    unpack(input, whole.size);
}

/* The frame scanner and the unpacker: they agree with msgpack-c, and the scanner refuses early. */
#include "protocol/frame.h"

#include "protocol/envelope.h"
#include "protocol/tag.h"
#include "protocol/unpack.h"
#include "tests/support/test.h"

static const pdx_frame_limits wide = {1 << 30, 1 << 30, 16};

/* NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it */
static void pack_random(msgpack_packer *packer, size_t depth) {
    static const char filler[70000];
    const size_t sizes[] = {0, 1, 2, 4, 8, 16, 31, 32, 255, 256, random_below(20) ? 3 : 70000};
    size_t size = sizes[random_below(PDX_COUNT(sizes))];
    uint64_t number = random_below(SIZE_MAX) >> random_below(64);
    size_t type = random_below(depth > 0 ? 11 : 9);
    if (type >= 9) {
        size_t count = random_below(20);
        (type == 9 ? msgpack_pack_array : msgpack_pack_map)(packer, count);
        for (size_t i = 0; i < count * (type - 8); i++)
            pack_random(packer, depth - 1);
    } else if (type >= 7) {
        (type == 7 ? msgpack_pack_str_with_body : msgpack_pack_bin_with_body)(packer, filler, size);
    } else if (type == 6) {
        msgpack_pack_ext_with_body(packer, filler, size, 1);
    } else if (type == 5) {
        msgpack_pack_double(packer, 0.5);
    } else if (type == 4) {
        msgpack_pack_float(packer, 0.5F);
    } else if (type == 3) {
        msgpack_pack_int64(packer, -(int64_t)(number >> 1));
    } else if (type == 2) {
        msgpack_pack_uint64(packer, number);
    } else {
        (type == 1 ? msgpack_pack_true : msgpack_pack_nil)(packer);
    }
}

/* Packed again, since msgpack_object_equal knows no extension types. */
static pdx_span packed(const msgpack_object *body) {
    pdx_buffer bytes = {0};
    msgpack_packer packer = pdx_packer(&bytes);
    msgpack_pack_object(&packer, body[0]);
    msgpack_pack_object(&packer, body[1]);
    size_t size = bytes.size;
    return (pdx_span){keep_text(&bytes), size};
}

static void assert_unpacks_alike(pdx_span message, size_t elements) {
    msgpack_zone zone;
    msgpack_object wanted;
    assert_true(msgpack_zone_init(&zone, 256));
    assert_int_equal(msgpack_unpack(message.data, message.size, NULL, &zone, &wanted),
                     MSGPACK_UNPACK_SUCCESS);
    pdx_span bytes = packed(wanted.via.array.ptr + 2);
    const msgpack_object *body =
        pdx_unpack_body(message, elements - (random_below(8) == 0), &zone, &error);
    assert_ok(body);
    assert_true(pdx_span_equal(packed(body), bytes));
    pdx_span cut = {message.data, random_below(message.size)};
    assert_null(pdx_unpack_body(cut, elements, &zone, &error));
    assert_int_equal(pdx_element_size(cut), 0);
    assert_int_equal(pdx_element_size(message), message.size);
    msgpack_zone_destroy(&zone);
}

TEST(a_message_ends_where_it_was_packed_however_it_arrives) {
    for (size_t round = 0; round < 300; round++) {
        pdx_buffer bytes = {0};
        msgpack_packer packer = pdx_packer(&bytes);
        uint64_t msgid = random_below(SIZE_MAX) >> random_between(1, 63);
        msgpack_pack_array(&packer, 4);
        msgpack_pack_int(&packer, 0);
        (round % 2 ? msgpack_pack_fix_int64 : msgpack_pack_int64)(&packer, (int64_t)msgid);
        pack_random(&packer, 0);
        pack_random(&packer, 3);
        size_t size = bytes.size;
        pdx_buffer_text(&bytes, "\x94next");
        pdx_frame frame = {0};
        for (size_t have = 0; have < size; have += 1 + random_below(round % 3 ? 1 : 500)) {
            pdx_span held = {bytes.data + frame.dropped, have - frame.dropped};
            assert_int_equal(pdx_frame_scan(&frame, held, &wide, &error), PDX_SCAN_PARTIAL);
            pdx_frame_drop(&frame, round % 5 == 0 ? held.size : 0);
        }
        pdx_span rest = pdx_span_skip(pdx_buffer_view(&bytes), frame.dropped);
        assert_int_equal(pdx_frame_scan(&frame, rest, &wide, &error), PDX_SCAN_WHOLE);
        assert_int_equal(frame.size, size);
        assert_int_equal(frame.msgid, msgid);
        assert_unpacks_alike((pdx_span){bytes.data, size}, frame.elements);
        pdx_buffer_free(&bytes);
    }
}

TEST(bad_starts_and_large_headers_are_refused_at_once) {
    const pdx_frame_limits limits = {1000, 2000, 4};
    const struct {
        pdx_span bytes;
        const char *cause;
        bool has_msgid;
    } cases[] = {
        {BYTES("G"), "not MessagePack-RPC", false},
        {BYTES("\x91"), "not MessagePack-RPC", false},
        {BYTES("\xdd\xff\xff\xff\xff"), "not MessagePack-RPC", false},
        {BYTES("\x94\x02"), "not MessagePack-RPC", false},
        {BYTES("\x93\x00"), "not MessagePack-RPC", false},
        {BYTES("\x94\x00\xd0\xff"), "not MessagePack-RPC", false},
        {BYTES("\x94\x00\x07\xc1"), "byte 3 is not MessagePack", true},
        {BYTES("\x94\x00\x07\xdb\xff\xff\xff\xff"), "max_request", true},
        {BYTES("\x94\x00\x07\xa0\xdc\x04\x00"), "max_request", true},
        {BYTES("\x94\x00\x07\xa0\xdf\xff\xff\xff\xff"), "max_elements", true},
        {BYTES("\x94\x00\x07\xa0\x91\x91\x91\x91"), "max_nesting", true},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        pdx_frame frame = {0};
        assert_int_equal(pdx_frame_scan(&frame, cases[i].bytes, &limits, &error), PDX_SCAN_INVALID);
        assert_has(error.message, cases[i].cause);
        assert_int_equal(frame.has_msgid, cases[i].has_msgid);
    }
}

TEST(a_message_may_be_exactly_as_large_as_the_limits) {
    pdx_span bytes = BYTES("\x94\x00\x07\xa1x\x91\x91\x90");
    assert_int_equal(pdx_frame_scan(&(pdx_frame){0}, bytes, &(pdx_frame_limits){8, 6, 4}, &error),
                     PDX_SCAN_WHOLE);
    const pdx_frame_limits tighter[] = {{7, 6, 4}, {8, 5, 4}, {8, 6, 3}};
    for (size_t i = 0; i < PDX_COUNT(tighter); i++)
        assert_int_equal(pdx_frame_scan(&(pdx_frame){0}, bytes, &tighter[i], &error),
                         PDX_SCAN_INVALID);
}

TEST(what_the_scanner_passes_msgpack_c_unpacks) {
    const pdx_frame_limits limits = {64, 64, PDX_MAX_NESTING};
    size_t whole = 0;
    for (size_t round = 0; round < rounds_of(200000); round++) {
        char bytes[64] = "\x94\x00\x01";
        for (size_t i = 3; i < sizeof bytes; i++)
            bytes[i] = (char)(random_below(3) ? random_below(4) : random_between(0x80, 0xdf));
        pdx_frame frame = {0};
        if (pdx_frame_scan(&frame, (pdx_span){bytes, sizeof bytes}, &limits, &error) !=
            PDX_SCAN_WHOLE)
            continue;
        msgpack_unpacked value;
        size_t end = 0;
        msgpack_unpacked_init(&value);
        assert_int_equal(msgpack_unpack_next(&value, bytes, sizeof bytes, &end),
                         MSGPACK_UNPACK_SUCCESS);
        assert_int_equal(end, frame.size);
        msgpack_unpacked_destroy(&value);
        assert_unpacks_alike((pdx_span){bytes, end}, frame.elements);
        whole++;
    }
    assert_true(whole > rounds_of(10000));
}

TEST(long_lists_meet_the_same_limits_whole_as_byte_by_byte) {
    size_t refused = 0;
    for (size_t round = 0; round < 300; round++) {
        pdx_buffer bytes = {0};
        msgpack_packer packer = pdx_packer(&bytes);
        size_t count = random_between(9, 600);
        pdx_pack_request(&packer, 1, "m", 1);
        msgpack_pack_array(&packer, count);
        for (size_t i = 0, inner = 0; i < count || inner > 0; i += inner == 0) {
            if (inner == 0 && random_below(2)) {
                msgpack_pack_array(&packer, inner = random_below(17));
                continue;
            }
            if (random_below(3) == 0)
                pdx_pack_text(&packer, random_text(random_below(34), "AC"));
            else
                msgpack_pack_int64(&packer,
                                   (int64_t)(random_below(SIZE_MAX) >> random_below(64)) / 2 - 40);
            inner -= inner > 0;
        }
        pdx_span message = {NULL, bytes.size};
        message.data = keep_text(&bytes);
        pdx_frame whole = {0};
        assert_int_equal(pdx_frame_scan(&whole, message, &wide, &error), PDX_SCAN_WHOLE);
        assert_int_equal(whole.size, message.size);
        assert_unpacks_alike(message, whole.elements);
        pdx_frame_limits limits = {whole.size, whole.elements, 4};
        *(uint64_t *[]){&limits.bytes, &limits.elements, &limits.nesting}[round % 3] -=
            round % 3 == 2 ? random_below(2) : random_below(2) * random_below(count);
        pdx_frame slow = {0};
        pdx_scan wanted = PDX_SCAN_PARTIAL;
        for (size_t size = 1; wanted == PDX_SCAN_PARTIAL; size++)
            wanted = pdx_frame_scan(&slow, (pdx_span){message.data, size}, &limits, &error);
        whole = (pdx_frame){0};
        assert_int_equal(pdx_frame_scan(&whole, message, &limits, &error), wanted);
        assert_true(whole.size == slow.size && whole.elements == slow.elements);
        refused += wanted == PDX_SCAN_INVALID;
    }
    assert_in_range(refused, 50, 250);
}

TEST(the_nesting_limit_counts_the_deepest_list_wherever_it_stands) {
    for (size_t round = 0; round < 2000; round++) {
        pdx_buffer bytes = {0};
        msgpack_packer packer = pdx_packer(&bytes);
        size_t left[PDX_MAX_NESTING] = {1};
        size_t deepest = 2;
        pdx_pack_request(&packer, 1, "m", 1);
        for (size_t depth = 1; depth > 0;) {
            left[depth - 1]--;
            if (depth < 12 && random_below(2)) {
                msgpack_pack_array(&packer, left[depth] = random_below(4));
                deepest = pdx_max(deepest, 2 + depth++);
            } else {
                msgpack_pack_nil(&packer);
            }
            while (depth > 0 && left[depth - 1] == 0)
                depth--;
        }
        for (size_t nesting = deepest - 1; nesting <= deepest; nesting++)
            assert_int_equal(pdx_frame_scan(&(pdx_frame){0}, pdx_buffer_view(&bytes),
                                            &(pdx_frame_limits){1 << 20, 1 << 20, nesting}, &error),
                             nesting < deepest ? PDX_SCAN_INVALID : PDX_SCAN_WHOLE);
        pdx_buffer_free(&bytes);
    }
}

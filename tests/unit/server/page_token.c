/* What the token of a page is signed with. */
#include "server/exec/page_token.h"

#include "tests/support/indexes.h"

TEST(the_unused_bytes_of_a_nil_are_no_part_of_the_signature) {
    msgpack_object nil = {MSGPACK_OBJECT_NIL, {.u64 = 1}};
    const pdx_index index = {0};
    pdx_call call = {
        .method = pdx_method_named(pdx_span_of("paths.match")), .items = &nil, .item_count = 1};
    pdx_u64s bookmark = {0};
    pdx_buffer token = {0};
    pdx_page_token_write(&index, &call, &bookmark, &token);
    call.after = pdx_span_of(keep_text(&token));
    nil.via.u64 = 2;
    assert_ok(pdx_page_token_read(&index, &call, &bookmark, &error));
    nil.type = MSGPACK_OBJECT_POSITIVE_INTEGER;
    const bool is_taken = pdx_page_token_read(&index, &call, &bookmark, &error);
    pdx_free(bookmark.items);
    assert_false(is_taken);
}

/*
 * A token is the bookmark's numbers and then the signature. Each is written five bits a character,
 * lowest first: with the second half of `digits` while more follow, and the first for the last.
 */
#include "server/exec/page_token.h"

#include <xxhash.h>

#include "protocol/items.h"

static const char digits[64] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

enum { DIGIT_BITS = 5, MORE = 1 << DIGIT_BITS };

static uint64_t mix(uint64_t hash, pdx_span bytes) {
    return XXH3_64bits_withSeed(bytes.data, bytes.size, hash);
}

static uint64_t mix_numbers(uint64_t hash, const uint64_t *numbers, size_t count) {
    return mix(hash, (pdx_span){(const char *)numbers, count * sizeof *numbers});
}

/* A nil has no value: its `via` holds whatever the memory held. */
static uint64_t mix_value(uint64_t hash, const msgpack_object *value) {
    if (value->type == MSGPACK_OBJECT_NIL)
        return mix(hash + 1, pdx_span_of(""));
    return pdx_is_text(value) ? mix(hash, pdx_text_of(value))
                              : mix_numbers(hash, &value->via.u64, 1);
}

static uint64_t mix_part(uint64_t hash, const msgpack_object *part) {
    pdx_item_parts values = pdx_parts_of(part);
    for (const msgpack_object *value = values.first; value < values.first + values.count; value++)
        hash = mix_value(hash, value);
    return hash;
}

static uint64_t mix_item(uint64_t hash, const msgpack_object *item) {
    pdx_item_parts parts = pdx_parts_of(item);
    for (size_t i = 0; i < parts.count; i++)
        hash = mix_part(hash, &parts.first[i]);
    return hash + parts.count;
}

/* The page size and the timeout may change between pages. Another version may order differently. */
static uint64_t signature_of(const pdx_index *index, const pdx_call *call,
                             const pdx_u64s *bookmark) {
    uint64_t hash = mix(0, pdx_span_of(PDX_VERSION));
    hash = mix(hash, pdx_span_of(index->checksum));
    hash = mix(hash, pdx_span_of(call->method->name));
    hash = mix_numbers(hash, call->options + PDX_OWN_OPTIONS, PDX_MAX_OPTIONS - PDX_OWN_OPTIONS);
    for (size_t i = 0; i < call->item_count; i++)
        hash = mix_item(hash, &call->items[i]);
    return mix_numbers(hash, bookmark->items, bookmark->count);
}

static void write_number(pdx_buffer *token, uint64_t value) {
    for (; value >= MORE; value >>= DIGIT_BITS)
        pdx_buffer_put(token, digits[MORE + value % MORE]);
    pdx_buffer_put(token, digits[value]);
}

void pdx_page_token_write(const pdx_index *index, const pdx_call *call, const pdx_u64s *bookmark,
                          pdx_buffer *token) {
    for (size_t i = 0; i < bookmark->count; i++)
        write_number(token, bookmark->items[i]);
    write_number(token, signature_of(index, call, bookmark));
}

static bool read_number(pdx_span *token, uint64_t *value) {
    *value = 0;
    for (unsigned shift = 0; shift < 64 && token->size > 0; shift += DIGIT_BITS) {
        const char *digit = memchr(digits, token->data[0], sizeof digits);
        if (!digit)
            return false;
        *token = pdx_span_skip(*token, 1);
        *value |= (uint64_t)((digit - digits) % MORE) << shift;
        if (digit - digits < MORE)
            return true;
    }
    return false;
}

bool pdx_page_token_read(const pdx_index *index, const pdx_call *call, pdx_u64s *bookmark,
                         pdx_error *error) {
    pdx_span token = call->after;
    for (uint64_t value; read_number(&token, &value);) {
        if (token.size == 0 && value == signature_of(index, call, bookmark))
            return true;
        if (!pdx_push(bookmark, value, error))
            return false;
    }
    return pdx_fail(error, PDX_STALE_PAGE,
                    "'after' is not from this index, batch and options; repeat the call that gave "
                    "it, or start again without it");
}

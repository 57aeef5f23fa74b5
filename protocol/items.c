#include "protocol/items.h"

static bool check_text(const msgpack_object *item, pdx_error *error) {
    return pdx_is_text(item) ||
           pdx_fail_argument(error, "expected text, not %s", pdx_type_name(item));
}

static bool check_texts(const msgpack_object *item, pdx_error *error) {
    if (item->type != MSGPACK_OBJECT_ARRAY)
        return pdx_fail_argument(error, "expected a list of patterns, not %s", pdx_type_name(item));
    for (size_t i = 0; i < item->via.array.size; i++)
        if (!check_text(&item->via.array.ptr[i], error))
            return pdx_fail_in(error, "pattern %zu", i);
    return true;
}

static bool check_number(const msgpack_object *part, const char *shape, pdx_error *error) {
    if (part->type == MSGPACK_OBJECT_NEGATIVE_INTEGER)
        return pdx_fail_argument(error, "%lld is out of bounds: it is negative",
                                 (long long)part->via.i64);
    return pdx_is_number(part) ||
           pdx_fail_argument(error, "expected %s, found %s%s", shape, pdx_type_name(part),
                             pdx_is_text(part)
                                 ? "; with the option 'patterns', a pattern may stand for a "
                                   "whole node or range"
                                 : "");
}

/* A list of two operands, each `width` numbers or, if allowed, one text. */
static bool check_pair(const msgpack_object *item, size_t width, bool patterns, const char *shape,
                       pdx_error *error) {
    if (item->type != MSGPACK_OBJECT_ARRAY)
        return pdx_fail_argument(error, "expected %s, not %s", shape, pdx_type_name(item));
    size_t filled = 0;
    for (size_t i = 0; i < item->via.array.size; i++) {
        const msgpack_object *part = &item->via.array.ptr[i];
        bool is_pattern = patterns && pdx_is_text(part) && filled % width == 0;
        if (!is_pattern && !check_number(part, shape, error))
            return false;
        filled += is_pattern ? width : 1;
    }
    return filled == 2 * width ||
           pdx_fail_argument(error, "expected %s, not a list of %u", shape, item->via.array.size);
}

bool pdx_item_check(const pdx_call *call, const msgpack_object *item, pdx_error *error) {
    bool patterns = call->options[PDX_PATTERNS] != 0;
    switch (call->method->item_type) {
    case PDX_ITEM_TEXT:
        return check_text(item, error);
    case PDX_ITEM_TEXTS:
        return check_texts(item, error);
    case PDX_ITEM_NUMBER:
        return pdx_is_number(item) ||
               pdx_fail_argument(error, "expected a number from 0, not %s", pdx_type_name(item));
    case PDX_ITEM_NODE:
        return (patterns && pdx_is_text(item)) || check_number(item, "a node id", error);
    case PDX_ITEM_TWO_NODES:
        return check_pair(item, 1, patterns, "node ids [u, v]", error);
    default:
        return check_pair(item, 2, patterns, "positions [a, b, c, d]", error);
    }
}

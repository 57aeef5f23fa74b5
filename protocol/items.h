/* The shapes of the items of a batch. */
#ifndef PDX_PROTOCOL_ITEMS_H
#define PDX_PROTOCOL_ITEMS_H

#include "protocol/call.h"

/* Whether each has the shape that the method and options ask for. Values are not looked at. */
bool pdx_items_check(const pdx_call *call, pdx_error *error);

/* A checked item itself, or its elements. Their parts in turn are texts, numbers and nils. */
typedef struct pdx_item_parts {
    const msgpack_object *first;
    size_t count;
} pdx_item_parts;

static inline pdx_item_parts pdx_parts_of(const msgpack_object *item) {
    return item->type == MSGPACK_OBJECT_ARRAY
               ? (pdx_item_parts){item->via.array.ptr, item->via.array.size}
               : (pdx_item_parts){item, 1};
}

#endif

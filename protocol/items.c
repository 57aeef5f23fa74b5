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

static bool check_parent(const msgpack_object *parent, size_t node, pdx_error *error) {
    bool is_negative = parent->type == MSGPACK_OBJECT_NEGATIVE_INTEGER;
    if (!is_negative && !pdx_is_number(parent))
        return pdx_fail_argument(error, "the parent of node %zu must be a number, not %s", node,
                                 pdx_type_name(parent));
    return (is_negative ? parent->via.i64 == -1 : parent->via.u64 < node) ||
           pdx_fail_argument(error,
                             "the parent of node %zu must be an earlier node or -1, not %lld; give "
                             "the query in preorder",
                             node, (long long)parent->via.i64);
}

/* The first two of so many lists. */
static bool check_tree(const msgpack_object *item, size_t size, pdx_error *error) {
    const msgpack_object *lists = pdx_is_list_of(item, size) ? item->via.array.ptr : NULL;
    if (!lists || lists[0].type != MSGPACK_OBJECT_ARRAY || lists[1].type != MSGPACK_OBJECT_ARRAY)
        return pdx_fail_argument(error, "expected two lists [labels, parents], like "
                                        "[[\"a\", \"b\"], [-1, 0]]");
    pdx_item_parts labels = pdx_parts_of(&lists[0]);
    pdx_item_parts parents = pdx_parts_of(&lists[1]);
    if (labels.count != parents.count)
        return pdx_fail_argument(error, "there are %zu labels and %zu parents", labels.count,
                                 parents.count);
    for (size_t i = 0; i < labels.count; i++) {
        if (!check_text(&labels.first[i], error))
            return pdx_fail_in(error, "label %zu", i);
        if (!check_parent(&parents.first[i], i, error))
            return false;
    }
    return true;
}

/* nil, or for each node nil or text. `words` are the texts that it may have, or NULL for any. */
static bool check_by_node(const msgpack_object *list, size_t nodes, const char *name,
                          const char *words, pdx_error *error) {
    if (list->type == MSGPACK_OBJECT_NIL)
        return true;
    if (!pdx_is_list_of(list, nodes))
        return pdx_fail_argument(
            error, "expected a list with a %s or nil for each of the %zu labels", name, nodes);
    for (size_t i = 0; i < nodes; i++) {
        const msgpack_object *each = &list->via.array.ptr[i];
        if (each->type != MSGPACK_OBJECT_NIL && !check_text(each, error))
            return pdx_fail_in(error, "%s %zu", name, i);
        if (words && pdx_is_text(each) && !pdx_span_is_any(pdx_text_of(each), words))
            return pdx_fail_argument(error, "%s %zu must be one of: %s", name, i, words);
    }
    return true;
}

static bool check_motif(const msgpack_object *item, pdx_error *error) {
    const pdx_item_parts lists = pdx_parts_of(item);
    return check_tree(item, pdx_min(pdx_max(lists.count, 2), 4), error) &&
           (lists.count < 3 ||
            check_by_node(&lists.first[2], lists.first->via.array.size, "linkage", NULL, error)) &&
           (lists.count < 4 || check_by_node(&lists.first[3], lists.first->via.array.size, "place",
                                             "terminal internal flexible", error));
}

static bool check_vertex(const pdx_call *call, const msgpack_object *vertex, pdx_error *error) {
    if (call->options[PDX_IDS])
        return pdx_is_number(vertex) ||
               pdx_fail_argument(error, "with the option 'ids' a vertex is a number from 0, not %s",
                                 pdx_type_name(vertex));
    return pdx_is_text(vertex) ||
           pdx_fail_argument(error,
                             "a vertex is a name, as text, not %s; the option 'ids' takes numbers",
                             pdx_type_name(vertex));
}

static bool check_vertices(const pdx_call *call, const msgpack_object *item, pdx_error *error) {
    if (call->method->item_type == PDX_ITEM_TWO_VERTICES && !pdx_is_list_of(item, 2))
        return pdx_fail_argument(error, "expected a pair of vertices [a, b]");
    if (item->type != MSGPACK_OBJECT_ARRAY)
        return pdx_fail_argument(error, "expected a list of vertices, not %s", pdx_type_name(item));
    for (size_t i = 0; i < item->via.array.size; i++)
        if (!check_vertex(call, &item->via.array.ptr[i], error))
            return false;
    return true;
}

static bool check_strings(const msgpack_object *item, pdx_error *error) {
    if (!pdx_is_list_of(item, 4))
        return pdx_fail_argument(error, "expected two nodes with their sides, like "
                                        "[\"u\", \"inf\", \"v\", \"sup\"]");
    for (size_t i = 0; i < 4; i++)
        if (!pdx_is_text(&item->via.array.ptr[i]))
            return pdx_fail_argument(error, "%s, as text, not %s",
                                     i % 2 ? "a side is inf or sup" : "a node is a name",
                                     pdx_type_name(&item->via.array.ptr[i]));
    return true;
}

static bool check_stretch(const msgpack_object *item, pdx_error *error) {
    const msgpack_object *parts = pdx_is_list_of(item, 3) ? item->via.array.ptr : NULL;
    return (parts && pdx_is_text(&parts[0]) && pdx_is_number(&parts[1]) &&
            pdx_is_number(&parts[2])) ||
           pdx_fail_argument(error,
                             "expected a path and two positions on it, like [\">12<7\", 5, 38]");
}

static bool check_item(const pdx_call *call, const msgpack_object *item, pdx_error *error) {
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
    case PDX_ITEM_TREE:
        return check_tree(item, 2, error);
    case PDX_ITEM_MOTIF:
        return check_motif(item, error);
    case PDX_ITEM_VERTEX:
        return check_vertex(call, item, error);
    case PDX_ITEM_TWO_VERTICES:
    case PDX_ITEM_VERTICES:
        return check_vertices(call, item, error);
    case PDX_ITEM_TWO_STRINGS:
        return check_strings(item, error);
    case PDX_ITEM_STRETCH:
        return check_stretch(item, error);
    case PDX_ITEM_TWO_NODES:
        return check_pair(item, 1, patterns, "node ids [u, v]", error);
    default:
        return check_pair(item, 2, patterns, "positions [a, b, c, d]", error);
    }
}

static inline bool is_two_numbers(const msgpack_object *item) {
    return pdx_is_list_of(item, 2) && pdx_is_number(&item->via.array.ptr[0]) &&
           pdx_is_number(&item->via.array.ptr[1]);
}

bool pdx_items_check(const pdx_call *call, pdx_error *error) {
    /* The longest batches are pairs of ids, whose check would cost as much as their answer. */
    pdx_item_type type = call->method->item_type;
    bool takes_ids =
        type == PDX_ITEM_TWO_NODES || (type == PDX_ITEM_TWO_VERTICES && call->options[PDX_IDS]);
    for (size_t i = 0; i < call->item_count; i++)
        if (!(takes_ids && is_two_numbers(&call->items[i])) &&
            !check_item(call, &call->items[i], error))
            return pdx_fail_in(error, "item %zu of the batch", i);
    return true;
}

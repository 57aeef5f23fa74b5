#include "server/exec/request_batch.h"

#include "protocol/envelope.h"
#include "protocol/tag.h"
#include "server/exec/request.h"

enum { MOST_MEMBERS = 128, MOST_STEPS = 16 };
enum { LIST_OF_ONE = 0x91, LIST_OF_TWO, LIST_OF_THREE, LIST_OF_FOUR, LIST_16 = 0xdc };

/* The members, and the one request that stands for them. */
typedef struct muster {
    pdx_span head; /* from the method to the header of the batch, which each member repeats */
    pdx_span tail; /* the options, likewise */
    size_t count;
    uint64_t msgids[MOST_MEMBERS];
    size_t sizes[MOST_MEMBERS];
    size_t size;
    char request[PDX_TINY_REQUEST];
} muster;

static bool take_byte(pdx_span *rest, uint8_t byte) {
    bool found = rest->size > 0 && (uint8_t)rest->data[0] == byte;
    *rest = pdx_span_skip(*rest, found);
    return found;
}

static bool take_same(pdx_span *rest, pdx_span same) {
    if (rest->size < same.size || (same.size > 0 && memcmp(rest->data, same.data, same.size) != 0))
        return false;
    *rest = pdx_span_skip(*rest, same.size);
    return true;
}

/* Empty if it is not whole, or too large for a request batch. */
static inline pdx_span take_element(pdx_span *rest) {
    pdx_span element = {rest->data, pdx_min(rest->size, PDX_TINY_REQUEST)};
    element.size = pdx_element_size(element);
    *rest = pdx_span_skip(*rest, element.size);
    return element;
}

static inline bool take_envelope(pdx_span *rest, uint64_t *msgid) {
    if (!take_byte(rest, LIST_OF_FOUR) || !take_byte(rest, PDX_REQUEST) || rest->size == 0)
        return false;
    pdx_tag number = pdx_tag_read((const uint8_t *)rest->data, rest->size);
    if (number.type != PDX_TAG_NUMBER)
        return false;
    *msgid = number.value;
    *rest = pdx_span_skip(*rest, number.size);
    return true;
}

/* From the first request, if it is method(index, [item]) or method(index, [item], options). */
static bool learn_shape(muster *members, pdx_span rest) {
    uint64_t msgid;
    if (!take_envelope(&rest, &msgid))
        return false;
    const char *start = rest.data;
    if (take_element(&rest).size == 0)
        return false;
    bool has_options = take_byte(&rest, LIST_OF_THREE);
    if ((!has_options && !take_byte(&rest, LIST_OF_TWO)) || take_element(&rest).size == 0 ||
        !take_byte(&rest, LIST_OF_ONE))
        return false;
    members->head = pdx_span_between(start, rest.data);
    if (take_element(&rest).size == 0)
        return false;
    members->tail = has_options ? take_element(&rest) : (pdx_span){rest.data, 0};
    return (!has_options || members->tail.size > 0) &&
           members->head.size + members->tail.size < PDX_TINY_REQUEST / 2;
}

static void put(muster *members, pdx_span bytes) {
    memcpy(members->request + members->size, bytes.data, bytes.size);
    members->size += bytes.size;
}

/* Returns the size of the members. */
static size_t gather(muster *members, pdx_span bytes) {
    members->count = members->size = 0;
    put(members, (pdx_span){(const char[]){(char)LIST_OF_FOUR, PDX_REQUEST, 0}, 3});
    put(members, (pdx_span){members->head.data, members->head.size - 1});
    put(members, (pdx_span){(const char[]){(char)LIST_16, 0, 0}, 3});
    char *count = members->request + members->size - 1;
    size_t size = 0;
    for (pdx_span rest = bytes; members->count < MOST_MEMBERS; members->count++) {
        if (!take_envelope(&rest, &members->msgids[members->count]) ||
            !take_same(&rest, members->head))
            break;
        pdx_span item = take_element(&rest);
        if (item.size == 0 || !take_same(&rest, members->tail) ||
            members->size + item.size + members->tail.size > sizeof members->request)
            break;
        put(members, item);
        members->sizes[members->count] = bytes.size - rest.size - size;
        size = bytes.size - rest.size;
    }
    *count = (char)members->count;
    put(members, members->tail);
    return size;
}

static void hand_out(const muster *members, pdx_span answers, pdx_buffer *out) {
    msgpack_packer packer = pdx_packer(out);
    for (size_t i = 0; i < members->count; i++) {
        size_t size = pdx_element_size(answers);
        pdx_pack_success(&packer, members->msgids[i]);
        msgpack_pack_array(&packer, 1);
        pdx_buffer_append(out, answers.data, size);
        answers = pdx_span_skip(answers, size);
    }
}

static bool answer(pdx_server_client *client, const muster *members) {
    pdx_error ignored;
    pdx_frame frame = {0};
    const pdx_frame_limits limits = pdx_server_client_limits(client);
    for (size_t i = 0; i < members->count; i++)
        if (members->sizes[i] > limits.bytes)
            return false;
    /* No member has more elements or levels than the whole. */
    if (pdx_frame_scan(&frame, (pdx_span){members->request, members->size}, &limits, &ignored) !=
        PDX_SCAN_WHOLE)
        return false;
    pdx_request *request =
        pdx_request_try(client, &(pdx_message){.frame = &frame, .bytes = members->request},
                        pdx_min(members->count, MOST_STEPS));
    if (!request)
        return false;
    pdx_span answers = pdx_query_answers(request->query);
    if (answers.data) {
        hand_out(members, answers, &client->write_buffer.gathered);
        pdx_request_record(request, members->sizes, members->count);
    }
    pdx_request_release(request);
    return answers.data != NULL;
}

pdx_request_batch pdx_request_batch_answer(pdx_server_client *client, pdx_span bytes) {
    muster members;
    if (!learn_shape(&members, bytes))
        return (pdx_request_batch){0};
    size_t size = gather(&members, bytes);
    return (pdx_request_batch){members.count, size, members.count > 1 && answer(client, &members)};
}

/* Requests that are answered together get the bytes that they would get alone. */
#include "server/exec/request_batch.h"

#include "protocol/envelope.h"
#include "server/config/reload.h"
#include "server/exec/request_queue.h"
#include "server/in_process.h"
#include "tests/support/all_calls.h"
#include "tests/support/rpc.h"

static pdx_in_process *alone;
static pdx_loop_context context;
static pdx_server_client client;

static void close_both(void *unused) {
    (void)unused;
    pdx_in_process_close(alone);
    pdx_loop_context_close(&context);
    pdx_server_state_close(context.server);
}

static void open_both(const char *settings) {
    static const pdx_config_source source = {.file = "d.conf", .quiet = true};
    calls_build_indexes();
    write_text(source.file, format("index = .\n%s", settings));
    alone = pdx_in_process_open(&source, PDX_FROM_THIS_HOST, &error);
    pdx_server_state *server = pdx_server_state_open(&source, &error);
    assert_ok(alone && server && pdx_load(server, &error) &&
              pdx_loop_context_open(&context, server, 0, &error));
    pdx_request_queue_init(&client, &context, PDX_FROM_THIS_HOST, NULL);
    at_end(close_both, NULL);
}

/* Returns how many were answered together. */
static size_t compare(pdx_span requests) {
    pdx_buffer together = {0};
    pdx_buffer singly = {0};
    uint64_t counted = context.counters->values[PDX_REQUESTS];
    pdx_request_batch batch = pdx_request_batch_answer(&client, requests);
    size_t count = batch.is_answered ? batch.count : 0;
    pdx_write_buffer_move(&client.write_buffer, &together);
    pdx_span rest = requests;
    for (size_t i = 0; i < count; i++)
        assert_ok(pdx_in_process_answer(alone, &rest, &singly, &error));
    assert_int_equal(requests.size - rest.size, count > 0 ? batch.size : 0);
    assert_true(pdx_span_equal(pdx_buffer_view(&together), pdx_buffer_view(&singly)));
    assert_int_equal(context.counters->values[PDX_REQUESTS] - counted, count);
    assert_int_equal(context.server->budget.used, 0);
    pdx_buffer_free(&together);
    pdx_buffer_free(&singly);
    return count;
}

/* The call with one of its items, and without `page` unless that is asked for. */
static void pack_member(pdx_buffer *out, const msgpack_object *call, bool paged) {
    const msgpack_object_array *params = &call[1].via.array;
    const msgpack_object_array *items = &params->ptr[1].via.array;
    msgpack_packer packer = pdx_packer(out);
    pdx_pack_request(&packer, random_below(SIZE_MAX) >> random_below(64),
                     PDX_SHOW(pdx_text_of(&call[0])), params->size);
    msgpack_pack_object(&packer, params->ptr[0]);
    msgpack_pack_array(&packer, 1);
    msgpack_pack_object(&packer, items->ptr[random_below(items->size)]);
    if (params->size < 3)
        return;
    const msgpack_object_map *options = &params->ptr[2].via.map;
    msgpack_pack_map(&packer, options->size);
    for (const msgpack_object_kv *each = options->ptr; each < options->ptr + options->size;
         each++) {
        msgpack_pack_object(&packer, each->key);
        if (!paged && pdx_span_is(pdx_text_of(&each->key), "page"))
            msgpack_pack_nil(&packer);
        else
            msgpack_pack_object(&packer, each->val);
    }
}

TEST(every_method_with_a_batch_answers_the_same_when_batched) {
    size_t methods = 0;
    open_both("");
    for (size_t which = 0; which < call_count; which++) {
        pdx_buffer body = {0};
        msgpack_unpacked call;
        pdx_buffer_text(&body, "\x92");
        call_pack(which, &body);
        msgpack_unpacked_init(&call);
        assert_true(msgpack_unpack_next(&call, body.data, body.size, NULL) > 0);
        const msgpack_object *parts = call.data.via.array.ptr;
        size_t answered = 0;
        for (size_t round = 0; round < 12 && pdx_method_named(pdx_text_of(parts))->batch; round++) {
            pdx_buffer requests = {0};
            for (size_t count = random_between(1, round % 4 ? 20 : 300); count > 0; count--)
                pack_member(&requests, parts, round % 6 == 5);
            requests.size -= round % 2 ? random_below(requests.size / 2) : 0;
            answered += compare(pdx_buffer_view(&requests));
            pdx_buffer_free(&requests);
        }
        methods += answered > 0;
        msgpack_unpacked_destroy(&call);
        pdx_buffer_free(&body);
    }
    assert_in_range(methods, 20, call_count);
}

/* Of three requests for join.reach, of which the last has other params. */
static size_t together_with(const char *last) {
    pdx_buffer requests = {0};
    for (size_t i = 0; i < 3; i++)
        pdx_buffer_span(&requests,
                        pack_json(format("[0, %zu, \"join.reach\", %s]", i,
                                         i < 2 ? "[\"join1\", [[\"0\", \"20\"]], {}]" : last)));
    size_t count = compare(pdx_buffer_view(&requests));
    pdx_buffer_free(&requests);
    return count;
}

TEST(a_request_batch_ends_before_another_shape_and_leaves_errors_to_requests_alone) {
    open_both("max_nesting = 4\n");
    assert_int_equal(together_with("[\"join1\", [[\"20\", \"0\"]], {}]"), 3);
    assert_int_equal(together_with("[\"join0\", [[\"20\", \"0\"]], {}]"), 2);
    assert_int_equal(together_with("[\"join1\", [[\"20\", \"0\"]]]"), 2);
    assert_int_equal(together_with("[\"join1\", [[2, 0]], {\"ids\": true}]"), 2);
    assert_int_equal(together_with("[\"join1\", [[\"2\", \"0\"], [\"0\", \"2\"]], {}]"), 2);
    assert_int_equal(together_with("[\"join1\", [[\"20\", \"nobody\"]], {}]"), 0);
    assert_int_equal(together_with("[\"join1\", [[\"20\", 0]], {}]"), 0);
    assert_int_equal(together_with("[\"join1\", [[[\"20\"], \"0\"]], {}]"), 0);
}

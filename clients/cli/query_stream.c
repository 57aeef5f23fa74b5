#include "clients/cli/query_stream.h"

#include <inttypes.h>

#include "index/base/clock.h"
#include "index/base/memory.h"

enum {
    BATCH_BYTES = 256 << 10,
    BATCH_ITEMS = 8192,
    PAGE_ROWS = 50000,
    MAX_BATCHES = 64,
    HELD_BYTES = 4 << 20, /* of output, past which a batch waits for its turn to print */
    MAX_RETRIES = 12,
    ENVELOPE_BYTES = 512,
};

typedef struct item_record {
    size_t packed_end, label_end;
    uint64_t length;
} item_record;

typedef struct batch {
    pdx_buffer packed, labels;
    PDX_VECTOR(item_record) items;
    size_t first, count; /* the items to ask for next: all, unless the daemon refused that many */
    size_t reached;      /* the items that pages have come to */
    pdx_buffer after;    /* the token of the next page */
    pdx_buffer text;     /* not yet printed */
    uint64_t msgid;      /* 0 unless a request is in flight */
    size_t retries;
    uint64_t asked_at, spent; /* on all its pages, by the pipeline's clock */
    bool answered;
    pdx_error failure;
} batch;

typedef struct pipeline {
    const cli_stream *stream;
    cli_session *session;
    pdx_error *error;
    batch batches[MAX_BATCHES]; /* a ring */
    size_t depth;
    size_t printed, filled; /* batches so far */
    /* It runs only while answers are awaited and formatted, and not for slow input or output. */
    uint64_t clock;
    /* An item that was read, and did not fit the batch before. */
    pdx_buffer packed_item;
    cli_item item;
    pdx_read input;
    pdx_error input_error;
} pipeline;

static batch *batch_at(pipeline *line, size_t number) {
    return &line->batches[number % line->depth];
}

static void blame_max_request(const cli_session *session, pdx_error *error) {
    pdx_error_set(error, PDX_TOO_LARGE,
                  "%s, but the daemon's max_request is %" PRIu64
                  "; raise that, or give the .pdx file as the index",
                  error->message, session->max_request);
}

/* With some room for blanks, and so that an item just past the limit is told with its size. */
uint64_t cli_longest_item(const cli_session *session) {
    const uint64_t most = pdx_min(session->max_request, PDX_MAX_LINE / 2);
    return ((most + most / 4) | ((1 << 20) - 1)) + 1;
}

static void read_item(pipeline *line) {
    const cli_session *session = line->session;
    msgpack_packer packer = pdx_packer(&line->packed_item);
    line->packed_item.size = 0;
    line->input =
        line->stream->next(line->stream->context, &packer, &line->item, &line->input_error);
    if (line->input == PDX_READ_FAILED && line->input_error.status == PDX_TOO_LARGE &&
        line->stream->limits_items)
        blame_max_request(session, &line->input_error);
    if (line->input != PDX_READ_ONE)
        return;
    if (!pdx_buffer_ok(&line->packed_item, &line->input_error)) {
        line->input = PDX_READ_FAILED;
    } else if (line->packed_item.size + ENVELOPE_BYTES > session->max_request) {
        pdx_error_set(&line->input_error, PDX_TOO_LARGE, "'%s' takes %zu bytes",
                      PDX_SHOW(line->item.label), line->packed_item.size);
        blame_max_request(session, &line->input_error);
        line->input = PDX_READ_FAILED;
    }
}

static bool fill(pipeline *line, batch *next) {
    const cli_session *session = line->session;
    /* Well inside the daemon's limits, which leaves room for options and a token. */
    size_t most_bytes = pdx_min(BATCH_BYTES, session->max_request / 2);
    size_t most_items =
        pdx_min(BATCH_ITEMS, pdx_min(session->max_elements, session->max_reply) / 32);
    next->packed.size = next->labels.size = next->items.count = next->after.size = 0;
    next->answered = false;
    next->spent = 0;
    while (line->input == PDX_READ_ONE &&
           (next->items.count == 0 || (next->packed.size + line->packed_item.size <= most_bytes &&
                                       next->items.count < most_items))) {
        pdx_buffer_span(&next->packed, pdx_buffer_view(&line->packed_item));
        pdx_buffer_span(&next->labels, line->item.label);
        if (!pdx_push(&next->items,
                      ((item_record){next->packed.size, next->labels.size, line->item.length}),
                      line->error))
            return false;
        read_item(line);
    }
    next->first = next->reached = 0;
    next->count = next->items.count;
    return pdx_buffer_ok(&next->packed, line->error) && pdx_buffer_ok(&next->labels, line->error);
}

static bool is_paged(const cli_stream *stream) {
    return stream->method->options[PDX_PAGE] && !stream->options[PDX_COUNT_ROWS];
}

static void pack_options(msgpack_packer *packer, const cli_stream *stream, const batch *asked) {
    uint64_t options[PDX_MAX_OPTIONS];
    memcpy(options, stream->options, sizeof options);
    /* The batch goes again with each page, so a long item gets long pages. A busy daemon gets short
     * ones. */
    options[PDX_PAGE] =
        is_paged(stream) ? pdx_max(PAGE_ROWS, asked->packed.size / 8) >> asked->retries : 0;
    options[PDX_AFTER] = asked->after.size > 0;
    size_t count = 0;
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++)
        count += options[i] != 0;
    msgpack_pack_map(packer, count);
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++) {
        if (options[i] == 0)
            continue;
        pdx_pack_text(packer, stream->method->options[i]->name);
        if (i == PDX_AFTER)
            pdx_pack_span(packer, pdx_buffer_view(&asked->after));
        else
            pdx_option_pack(packer, stream->method->options[i], options[i]);
    }
}

static size_t packed_before(const batch *asked, size_t item) {
    return item > 0 ? asked->items.items[item - 1].packed_end : 0;
}

static bool ask(pipeline *line, batch *asked) {
    pdx_client *client = line->session->client;
    const pdx_method *method = line->stream->method;
    msgpack_packer *packer =
        pdx_client_request(client, method->name, method->batch ? 3 : 2, &asked->msgid);
    pdx_pack_span(packer, line->session->index);
    size_t start = packed_before(asked, asked->first);
    if (method->batch)
        msgpack_pack_array(packer, asked->count);
    pdx_pack_write(packer->data, pdx_buffer_view(&asked->packed).data + start,
                   packed_before(asked, asked->first + asked->count) - start);
    pack_options(packer, line->stream, asked);
    asked->asked_at = line->clock;
    return pdx_client_send(client, line->error);
}

static cli_item item_of(const batch *from, size_t i) {
    size_t start = i > 0 ? from->items.items[i - 1].label_end : 0;
    return (cli_item){
        {pdx_buffer_view(&from->labels).data + start, from->items.items[i].label_end - start},
        from->items.items[i].length};
}

/* The user sees no batches, so the item that an error names is shown. */
static void name_the_item(const batch *asked, pdx_error *failure) {
    const char *place = strstr(failure->message, "item ");
    pdx_span rest = pdx_span_of(place ? place + strlen("item ") : "");
    uint64_t item;
    if (!pdx_parse_number(pdx_span_word(&rest), &item) || item >= asked->count ||
        !pdx_span_starts_with(rest, " of the batch"))
        return;
    char label[sizeof(pdx_excerpt)];
    pdx_span whole = item_of(asked, asked->first + item).label;
    snprintf(label, sizeof label, "%.*s", (int)pdx_min(whole.size, sizeof label), whole.data);
    for (char *tab = label; (tab = strchr(tab, '\t')) != NULL;)
        *tab = ' ';
    pdx_error_set(failure, failure->status, "%.*squery '%s'%s", (int)(place - failure->message),
                  failure->message, PDX_SHOW(pdx_span_of(label)),
                  rest.data + strlen(" of the batch"));
}

/*
 * `busy` passes, so it is worth some more tries. A batch that is refused is halved, which gets all
 * answers before a bad item. Any other failure waits for its turn to print.
 */
static void take_failure(batch *asked, const pdx_error *failure) {
    bool refused = failure->status == PDX_TOO_LARGE || failure->status == PDX_BAD_ARGUMENT;
    if (failure->status == PDX_BUSY && asked->retries < MAX_RETRIES) {
        pdx_sleep(5 * PDX_MILLISECOND << asked->retries++);
    } else if (refused && asked->count > 1 && asked->after.size == 0) {
        asked->count /= 2;
    } else {
        asked->answered = true;
        asked->failure = *failure;
        name_the_item(asked, &asked->failure);
    }
}

/* A page has an empty list for each item of another page, and those are left out. */
static bool print_items(const cli_stream *stream, batch *asked, size_t first,
                        msgpack_object_array answers) {
    while (asked->after.size > 0 && answers.size > 0 &&
           pdx_is_list_of(&answers.ptr[answers.size - 1], 0))
        answers.size--;
    for (size_t i = 0; i < answers.size; i++) {
        cli_item item = item_of(asked, first + i);
        if ((first + i >= asked->reached || !pdx_is_list_of(&answers.ptr[i], 0)) &&
            !stream->print(stream, &item, &answers.ptr[i], &asked->text))
            return false;
    }
    asked->reached = pdx_max(asked->reached, first + answers.size);
    return true;
}

/* The daemon times each page alone, so pages without end would never meet its deadline. */
static void check_time(const cli_stream *stream, batch *asked) {
    const uint64_t limit = stream->options[PDX_TIMEOUT_MS];
    if (limit == 0 || asked->spent / PDX_MILLISECOND < limit)
        return;
    asked->answered = true;
    pdx_error_set(&asked->failure, PDX_TIMEOUT,
                  "timeout: the answers were not complete within %" PRIu64
                  " ms; ask for less at once, or raise the option timeout_ms",
                  limit);
}

static bool take_answers(pipeline *line, batch *asked, const msgpack_object *result) {
    const cli_stream *stream = line->stream;
    const msgpack_object *answers = is_paged(stream) ? pdx_map_get(result, "items") : result;
    const msgpack_object *next = pdx_map_get(result, "next");
    asked->retries = asked->after.size = 0;
    size_t first = asked->first;
    size_t count = asked->count;
    if (pdx_is_text(next)) {
        pdx_buffer_span(&asked->after, pdx_text_of(next));
        check_time(stream, asked);
    } else {
        asked->first += count;
        asked->count = pdx_min(count, asked->items.count - asked->first);
        asked->answered = asked->count == 0;
    }
    /* Ask before printing, so that the daemon works meanwhile. */
    if (!pdx_buffer_ok(&asked->after, line->error) ||
        (!asked->answered && asked == batch_at(line, line->printed) && !ask(line, asked)))
        return false;
    if (!stream->method->batch)
        return stream->print(stream, NULL, answers, &asked->text) ||
               pdx_fail_response_shape(line->error);
    return (pdx_is_list_of(answers, count) &&
            print_items(stream, asked, first, answers->via.array)) ||
           pdx_fail_response_shape(line->error);
}

static bool receive(pipeline *line) {
    const uint64_t start = pdx_now();
    pdx_response response;
    if (!pdx_client_receive(line->session->client, &response, line->error))
        return false;
    const uint64_t received = pdx_now();
    line->clock += received - start;
    for (size_t number = line->printed; number < line->filled; number++) {
        batch *asked = batch_at(line, number);
        if (asked->msgid != 0 && asked->msgid == response.msgid) {
            asked->msgid = 0;
            asked->spent += line->clock - asked->asked_at;
            if (response.failed)
                take_failure(asked, &response.error);
            const bool ok = response.failed || take_answers(line, asked, &response.result);
            line->clock += pdx_now() - received;
            return ok;
        }
    }
    return pdx_fail(line->error, PDX_IO, "the response is to no request");
}

/* Prints what is next in order, then asks for all that may go on. */
static bool advance(pipeline *line) {
    for (; line->printed < line->filled; line->printed++) {
        batch *head = batch_at(line, line->printed);
        if (!cli_write(&head->text, line->error))
            return false;
        if (head->failure.status != PDX_OK) {
            *line->error = head->failure;
            return false;
        }
        if (!head->answered)
            break;
    }
    for (size_t number = line->printed; number < line->filled; number++) {
        batch *each = batch_at(line, number);
        if (each->msgid == 0 && !each->answered && each->text.size < HELD_BYTES && !ask(line, each))
            return false;
    }
    /* Without any input one empty batch still goes, so that a wrong index is an error. */
    while (line->filled - line->printed < line->depth &&
           (line->input == PDX_READ_ONE || line->filled == 0)) {
        batch *next = batch_at(line, line->filled++);
        if (!fill(line, next) || !ask(line, next))
            return false;
    }
    return true;
}

bool cli_stream_run(const cli_stream *stream, cli_session *session, pdx_error *error) {
    pipeline line = {.stream = stream,
                     .session = session,
                     .error = error,
                     .depth = pdx_min(2 * session->threads + 1, MAX_BATCHES)};
    pdx_client_set_timeout(session->client, stream->options[PDX_TIMEOUT_MS]);
    pdx_memory_keep_freed(32 << 20, 32 << 20);
    if (stream->method->batch)
        read_item(&line);
    else
        line.input = PDX_READ_END;
    bool ok;
    while ((ok = advance(&line)) && line.printed < line.filled && (ok = receive(&line)))
        continue;
    if (ok && line.input == PDX_READ_FAILED) {
        *error = line.input_error;
        ok = false;
    }
    for (batch *each = line.batches; each < line.batches + line.depth; each++) {
        pdx_buffer_free(&each->packed);
        pdx_buffer_free(&each->labels);
        pdx_buffer_free(&each->after);
        pdx_buffer_free(&each->text);
        pdx_free(each->items.items);
    }
    pdx_buffer_free(&line.packed_item);
    return ok;
}

static bool has_flag(const pdx_method *method, size_t place) {
    return method->options[place] && place != PDX_PAGE && place != PDX_AFTER;
}

size_t cli_option_flags(const pdx_method *method, pdx_flag *flags) {
    static const char *const arguments[] = {[PDX_OPTION_FLAG] = NULL,
                                            [PDX_OPTION_INTEGER] = "N",
                                            [PDX_OPTION_CHOICE] = "WORD",
                                            [PDX_OPTION_SET] = "N,..."};
    size_t count = 0;
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++) {
        const pdx_option *option = method->options[i];
        if (has_flag(method, i))
            flags[count++] = (pdx_flag){
                .name = option->name, .argument = arguments[option->type], .help = option->help};
    }
    return count;
}

static bool parse_set(const pdx_flag *flag, uint64_t *bits, pdx_error *error) {
    pdx_span rest = pdx_span_of(flag->value);
    do {
        uint64_t number;
        if (!pdx_parse_number(pdx_span_cut(&rest, ','), &number) || number >= 64 ||
            *bits >> number != 0)
            return pdx_fail_argument(
                error, "%s must be ascending numbers from 0 to 63, like 0,2, not '%s'",
                pdx_flag_spelling(flag).text, flag->value);
        *bits |= UINT64_C(1) << number;
    } while (rest.size > 0);
    return true;
}

bool cli_options_from_flags(cli_stream *stream, const pdx_flag *flags, pdx_error *error) {
    for (size_t i = 0; i < PDX_MAX_OPTIONS; i++) {
        const pdx_flag *flag = has_flag(stream->method, i) ? flags++ : NULL;
        if (!flag || !flag->value)
            continue;
        const pdx_option *option = stream->method->options[i];
        uint64_t *value = &stream->options[i];
        pdx_span text = pdx_span_of(flag->value);
        const msgpack_object word = {MSGPACK_OBJECT_STR, {.str = {(uint32_t)text.size, text.data}}};
        if (option->type == PDX_OPTION_FLAG)
            *value = true;
        else if ((option->type == PDX_OPTION_CHOICE &&
                  !pdx_option_parse(option, &word, value, error)) ||
                 (option->type == PDX_OPTION_SET && !parse_set(flag, value, error)))
            return false;
        else if (option->type == PDX_OPTION_INTEGER &&
                 (!pdx_parse_number(text, value) || !(*value || option->takes_zero)))
            return pdx_fail(error, PDX_BAD_ARGUMENT, "%s must be a number of at least %d, not '%s'",
                            pdx_flag_spelling(flag).text, !option->takes_zero, flag->value);
    }
    return true;
}

bool cli_stream_parse(cli_stream *stream, const cli_command *command, pdx_flag *flags, int argc,
                      char **argv, cli_operands *operands, cli_exit *status) {
    pdx_flag *own = flags + CLI_SESSION_FLAG_COUNT;
    size_t count = CLI_SESSION_FLAG_COUNT + cli_option_flags(stream->method, own);
    bool has_batch = stream->method->batch != NULL;
    if (!cli_parse(command, flags, count, argc, argv, has_batch ? 2 : 1, has_batch ? SIZE_MAX : 1,
                   operands, status))
        return false;
    pdx_error error;
    stream->json = flags[CLI_JSON].value != NULL;
    if (!cli_options_from_flags(stream, own, &error))
        *status = cli_usage_error(command, "%s", error.message);
    return *status == CLI_DONE;
}

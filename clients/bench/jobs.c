/* Makes a job's requests, from the items in its line, in a file, or drawn from the index. */
#include "clients/bench/bench.h"
#include "clients/bench/query_file.h"
#include "index/formats/sequences/fasta.h"

typedef struct preparer {
    bench_job *job;
    shell *state;
    const char *queries;
    bool is_redis;
    shell_request request;
    pdx_texts items;
    pdx_buffer scratch;
    pdx_error *error;
} preparer;

static bool take_count(const char *word, uint64_t *count, pdx_error *error) {
    return (pdx_parse_number(pdx_span_of(strchr(word, '=') + 1), count) && *count > 0 &&
            *count <= 1000000) ||
           pdx_fail_argument(error, "'%s' must be a number from 1 to 1000000",
                             PDX_SHOW(pdx_span_of(word)));
}

/* Removes the words that are for the load generator. */
static bool take_own_words(preparer *in, shell_word_list *words) {
    size_t kept = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < words->count; i++) {
        const char *text = words->items[i].text;
        pdx_span word = pdx_span_of(words->items[i].is_quoted ? "" : text);
        if (pdx_span_starts_with(word, "weight="))
            ok = take_count(text, &in->job->weight, in->error);
        else if (pdx_span_starts_with(word, "batch="))
            ok = take_count(text, &in->job->batch, in->error);
        else if (pdx_span_starts_with(word, "queries="))
            in->queries = strchr(text, '=') + 1;
        else
            words->items[kept++] = words->items[i];
    }
    words->count = kept;
    return ok && (kept > 0 || pdx_fail_argument(in->error, "a job starts with a method"));
}

static bool keep_scratch(preparer *in, pdx_texts *list) {
    bool ok = pdx_buffer_ok(&in->scratch, in->error) &&
              pdx_texts_add(list, pdx_buffer_view(&in->scratch), in->error);
    in->scratch.size = 0;
    return ok;
}

static bool add_get(preparer *in, const char *key) {
    pdx_buffer_text(&in->scratch, "*2\r\n$3\r\nGET\r\n$");
    pdx_buffer_number(&in->scratch, strlen(key));
    pdx_buffer_text(&in->scratch, "\r\n");
    pdx_buffer_text(&in->scratch, key);
    pdx_buffer_text(&in->scratch, "\r\n");
    return keep_scratch(in, &in->job->requests);
}

static bool add_items(preparer *in, shell_arguments words) {
    msgpack_packer packer = pdx_packer(&in->scratch);
    if (in->is_redis)
        return words.count == 0 || add_get(in, words.words[0].text);
    for (size_t size; words.count > 0; words = shell_skip(words, size)) {
        size = shell_item_size(in->request.method->item_type, words);
        if (size > words.count)
            return pdx_fail_argument(in->error, "%s takes %s, and a word is missing",
                                     in->request.method->name, in->request.method->batch);
        if (!shell_pack_item(&in->request, (shell_arguments){words.words, size}, &packer,
                             in->error) ||
            !keep_scratch(in, &in->items))
            return false;
    }
    return true;
}

static bool read_sequences(preparer *in, pdx_lines *lines) {
    pdx_fasta fasta = {.lines = lines, .allow_marks = true};
    pdx_buffer letters = {0};
    msgpack_packer packer = pdx_packer(&in->scratch);
    pdx_read read;
    for (; (read = pdx_fasta_next(&fasta, &letters, in->error)) == PDX_READ_ONE; letters.size = 0) {
        pdx_pack_span(&packer, pdx_buffer_view(&letters));
        if (!keep_scratch(in, &in->items))
            break;
    }
    pdx_buffer_free(&letters);
    pdx_fasta_free(&fasta);
    return read == PDX_READ_END;
}

static bool read_queries(preparer *in) {
    const pdx_method *method = in->request.method;
    bool may_be_fasta = method && method->item_type == PDX_ITEM_TEXT &&
                        pdx_id_of(method) != PDX_METHOD_MEM_HAPLOTYPES;
    bench_queries file;
    pdx_span text;
    pdx_read read = PDX_READ_FAILED;
    bool ok = bench_queries_open(&file, in->queries, in->state, &in->request, in->error);
    while (ok && (read = bench_queries_next(&file, &text, in->error)) == PDX_READ_ONE) {
        if (may_be_fasta && in->items.ends.count == 0 && pdx_is_one_of(text.data[0], ">@")) {
            pdx_lines_unread(&file.lines);
            ok = read_sequences(in, &file.lines);
            continue;
        }
        shell_line line;
        ok = (bench_queries_split(&file, text, &line, in->error) &&
              add_items(in, (shell_arguments){line.words.items, line.words.count})) ||
             pdx_lines_locate(&file.lines, file.lines.number, in->error);
        shell_line_free(&line);
    }
    bench_queries_close(&file);
    return ok && read == PDX_READ_END &&
           (in->items.ends.count + in->job->requests.ends.count > 0 ||
            pdx_fail(in->error, PDX_BAD_INPUT, "%s holds no queries", in->queries));
}

/* The items go round until every batch is full. */
static bool pack_requests(preparer *in, const char *name) {
    const shell_request *request = &in->request;
    pdx_signature signature = request->method ? request->method->signature : PDX_TAKES_NOTHING;
    size_t count = in->items.ends.count;
    bool has_options = request->option_count > 0;
    msgpack_packer packer = pdx_packer(&in->scratch);
    size_t next = 0;
    do {
        pdx_pack_text(&packer, name);
        msgpack_pack_array(&packer, (size_t)(request->head.size > 0) +
                                        (signature == PDX_TAKES_BATCH) + has_options);
        pdx_buffer_span(&in->scratch, pdx_buffer_view(&request->head));
        if (count > 0)
            msgpack_pack_array(&packer, in->job->batch);
        for (size_t i = 0; count > 0 && i < in->job->batch; i++)
            pdx_buffer_span(&in->scratch, pdx_texts_at(&in->items, next++ % count));
        if (has_options)
            msgpack_pack_map(&packer, request->option_count);
        pdx_buffer_span(&in->scratch, pdx_buffer_view(&request->options));
        if (!keep_scratch(in, &in->job->requests))
            return false;
    } while (next < count);
    return pdx_buffer_ok(&request->head, in->error) && pdx_buffer_ok(&request->options, in->error);
}

static bool prepare_method(preparer *in, shell *state, const bench_settings *settings,
                           shell_arguments words) {
    enum { SAMPLES = 50000 };
    const msgpack_object *listed;
    size_t used = shell_require_method(state, words, &listed, in->error);
    if (used == 0)
        return false;
    pdx_excerpt name = pdx_excerpt_of(shell_text_at(listed, "name"));
    const pdx_method *method = in->request.method = pdx_method_named(pdx_span_of(name.text));
    msgpack_packer head = pdx_packer(&in->request.head);
    words = shell_skip(words, used);
    if (method && method->kind &&
        !shell_request_begin(&in->request, state, listed, &words, in->error))
        return false;
    if (method && method->signature == PDX_TAKES_INDEX)
        pdx_pack_text(&head, state->index);
    if (!method || method->signature != PDX_TAKES_BATCH) {
        in->job->batch = 1;
        return (words.count == 0 || pdx_fail_argument(in->error, "%s takes no items", name.text)) &&
               pack_requests(in, name.text);
    }
    return (words.count > 0 ? add_items(in, words)
            : in->queries
                ? read_queries(in)
                : bench_sample(state, &in->request, settings, pdx_max(SAMPLES, in->job->batch),
                               &in->items, in->error)) &&
           pack_requests(in, name.text);
}

bool bench_prepare(bench_job *job, shell *state, const bench_settings *settings, pdx_error *error) {
    preparer in = {.job = job,
                   .state = state,
                   .queries = settings->queries,
                   .is_redis = settings->is_redis,
                   .error = error};
    shell_line line;
    job->weight = 1;
    job->batch = settings->batch;
    bool ok = shell_split(&line, pdx_span_of(job->name), error) &&
              take_own_words(&in, &line.words) &&
              (in.is_redis ? read_queries(&in)
                           : prepare_method(&in, state, settings,
                                            (shell_arguments){line.words.items, line.words.count}));
    shell_line_free(&line);
    shell_request_free(&in.request);
    pdx_texts_free(&in.items);
    pdx_buffer_free(&in.scratch);
    return ok;
}

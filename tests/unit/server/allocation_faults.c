/*
 * Fails the Nth allocation, for every N of each sample's build and queries. This program has its
 * own malloc, so the allocations of zstd, expat, libdivsufsort and the C library fail as well.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <xxhash.h>

#include "server/methods/handlers.h"
#include "tests/support/all_calls.h"
#include "tests/support/all_queries.h"
#include "tests/support/encodings.h"
#include "tests/support/sample_inputs.h"
#include "tests/support/test.h"

/* They run before a sanitizer has set itself up. */
#define PLAIN __attribute__((no_sanitize("address", "thread", "undefined")))

/* The sanitizer's allocator where there is one, and otherwise glibc's. */
#define DECLARE_REAL(result, name, ...)                                                            \
    result __libc_##name(__VA_ARGS__);                                                             \
    result __interceptor_##name(__VA_ARGS__) __attribute__((weak))
#define REAL(name) (__interceptor_##name ? __interceptor_##name : __libc_##name)

DECLARE_REAL(void *, malloc, size_t size);
DECLARE_REAL(void *, calloc, size_t count, size_t size);
DECLARE_REAL(void *, realloc, void *memory, size_t size);
DECLARE_REAL(void *, memalign, size_t alignment, size_t size);
DECLARE_REAL(void, free, void *memory);

enum { MAX_LIVE = 4096 };

static struct {
    bool armed;
    bool stays_out; /* the later ones fail too */
    size_t failing; /* from 1; 0 for none */
    size_t count;   /* so far */
    size_t live;    /* of those, the ones that are not freed */
    void *blocks[MAX_LIVE];
} heap;

static PLAIN bool refuses(void) {
    if (!heap.armed || ++heap.count < heap.failing || heap.failing == 0 ||
        (heap.count > heap.failing && !heap.stays_out))
        return false;
    errno = ENOMEM;
    return true;
}

static PLAIN void *remember(void *memory) {
    if (heap.armed && memory) {
        if (heap.live == MAX_LIVE)
            abort();
        heap.blocks[heap.live++] = memory;
    }
    return memory;
}

static PLAIN void forget(const void *memory) {
    for (size_t i = heap.armed ? heap.live : 0; i-- > 0;)
        if (heap.blocks[i] == memory) {
            heap.blocks[i] = heap.blocks[--heap.live];
            return;
        }
}

PLAIN void *malloc(size_t size) {
    return refuses() ? NULL : remember(REAL(malloc)(size));
}

PLAIN void *calloc(size_t count, size_t size) {
    return refuses() ? NULL : remember(REAL(calloc)(count, size));
}

PLAIN void *realloc(void *memory, size_t size) {
    if (refuses())
        return NULL;
    forget(memory);
    return remember(REAL(realloc)(memory, size));
}

PLAIN int posix_memalign(void **memory, size_t alignment, size_t size) {
    *memory = refuses() ? NULL : remember(REAL(memalign)(alignment, size));
    return *memory ? 0 : ENOMEM;
}

PLAIN void free(void *memory) {
    forget(memory);
    REAL(free)(memory);
}

static int lowest_free_descriptor(void) {
    int descriptor = dup(STDERR_FILENO);
    close(descriptor);
    return descriptor;
}

typedef struct job {
    const char *name, *arguments;
    const sample *which;
    pdx_span text;
    const pdx_index *index;
    const pdx_call *call;
    uint64_t digest;
} job;

/* Each gives the words of its error, or NULL and a digest of what it made. */
typedef const char *(*attempt)(job *work);

static const char *build(job *work) {
    write_text("x.pdx", "the old index");
    int real_errors = dup(STDERR_FILENO);
    int errors = open(write_text("errors", ""), O_WRONLY | O_CLOEXEC);
    size_t files = count_files();
    dup2(errors, STDERR_FILENO);
    heap.armed = true;
    cli_exit status = sample_build(work->which, work->arguments);
    heap.armed = false;
    dup2(real_errors, STDERR_FILENO);
    close(real_errors);
    close(errors);
    assert_int_equal(count_files(), files);
    pdx_span file = read_file("x.pdx");
    work->digest = XXH3_64bits(file.data, file.size);
    if (status == CLI_DONE)
        return NULL;
    assert_int_equal(status, CLI_FAILED);
    assert_string_equal(file.data, "the old index");
    const char *said = read_file("errors").data;
    const char *before_last = memrchr(said, '\n', pdx_max(strlen(said), 1) - 1);
    return before_last ? before_last + 1 : said;
}

static const char *query(job *work) {
    work->digest = 0;
    heap.armed = true;
    pdx_index *index = pdx_index_open(work->arguments, &error);
    bool ok = index && exercise(index, work->text, &work->digest, &error);
    pdx_index_close(index);
    heap.armed = false;
    assert_ok(ok || error.status == PDX_NO_MEMORY);
    return ok ? NULL : error.message;
}

/* One page of a method's answer, from `bookmark` if that has numbers. It then has those of the
 * next. */
static bool answer_page(job *work, pdx_u64s *bookmark) {
    const pdx_call *call = work->call;
    const pdx_query_handler *handler = pdx_handlers[pdx_id_of(call->method)].query;
    pdx_sink sink = {.counting = call->options[PDX_COUNT_ROWS] != 0,
                     .page_rows = call->options[PDX_PAGE] ? call->options[PDX_PAGE] : UINT64_MAX,
                     .page_bytes = SIZE_MAX};
    void *state = handler->open(work->index, call, 0, call->item_count, &error);
    bool ok = state && (bookmark->count == 0 || handler->resume(state, bookmark, &error));
    pdx_step step = ok ? PDX_STEP_MORE : PDX_STEP_FAILED;
    while (step == PDX_STEP_MORE)
        step = handler->step(state, &sink, &error);
    bookmark->count = 0;
    pdx_sink_skip_to(&sink, call->item_count);
    ok = step != PDX_STEP_FAILED && pdx_buffer_ok(&sink.out, &error) &&
         (step == PDX_STEP_DONE || handler->bookmark(state, bookmark, &error));
    work->digest = XXH3_64bits_withSeed(sink.out.data, sink.out.size, work->digest);
    if (state)
        handler->close(state);
    pdx_buffer_free(&sink.out);
    return ok;
}

static const char *answer(job *work) {
    pdx_u64s bookmark = {0};
    work->digest = 0;
    heap.armed = true;
    bool ok = answer_page(work, &bookmark) && (bookmark.count == 0 || answer_page(work, &bookmark));
    pdx_free(bookmark.items);
    heap.armed = false;
    return ok ? NULL : error.message;
}

static size_t complaints;

static void complain(const job *work, const char *problem) {
    print_error("%s %s, allocation %zu%s: %.*s\n", work->name, work->arguments, heap.failing,
                heap.stays_out ? " and on" : "", (int)strcspn(problem, "\n"), problem);
    complaints++;
}

static void assert_no_complaints(void) {
    size_t count = complaints;
    complaints = 0;
    assert_int_equal(count, 0);
}

/* An allocation that is not needed may fail unseen, but then the result must be the same. */
static void fail_each_allocation(attempt try, job work) {
    /* The C library keeps some memory from the first use of a function. */
    heap.failing = heap.count = heap.live = 0;
    const char *problem = try(&work);
    require(!problem, "%s: %s", work.name, problem);
    uint64_t right = work.digest;
    int descriptor = lowest_free_descriptor();
    size_t errors = 0;
    size_t round = 0;
    do {
        heap.failing = 1 + round / 2;
        heap.stays_out = round++ % 2;
        heap.count = heap.live = 0;
        error = (pdx_error){0};
        problem = try(&work);
        if (heap.live > 0 || lowest_free_descriptor() != descriptor)
            complain(&work, "it leaks");
        if (problem ? !strstr(problem, "out of memory") : work.digest != right)
            complain(&work, problem ? problem : "the result is another");
        errors += problem != NULL;
    } while (heap.count >= heap.failing);
    assert_true(!problem && errors >= round / 2);
}

static void try_sample(const sample *which, packing how, const char *arguments) {
    pdx_buffer text = sample_text(which);
    pdx_buffer packed = {0};
    append_packed(&packed, pdx_buffer_view(&text), how);
    sample_write(which, pdx_buffer_view(&packed));
    pdx_buffer_free(&packed);
    pdx_span plain = pdx_span_of(keep_text(&text));
    fail_each_allocation(build, (job){which->files, arguments, .which = which});
    if (how == AS_IT_IS)
        fail_each_allocation(query, (job){which->files, "x.pdx", .text = plain});
}

static void try_kind(const char *kind) {
    size_t tried = 0;
    for (const sample *each = samples; each < samples + sample_count; each++) {
        if (strcmp(each->kind, kind) != 0)
            continue;
        try_sample(each, AS_IT_IS, tried == 0 ? "-o x.pdx" : "--no-compress -o x.pdx");
        tried++;
    }
    assert_true(tried > 0);
    assert_no_complaints();
}

TEST(mem) {
    try_kind("mem");
}

TEST(st) {
    try_kind("st");
}

TEST(paths) {
    try_kind("paths");
}

TEST(join) {
    try_kind("join");
}

TEST(lcp) {
    try_kind("lcp");
}

TEST(compressed_and_converted_input) {
    for (packing how = AS_GZIP; how < PACKINGS; how++)
        try_sample(&samples[0], how, "--no-compress -o x.pdx");
    assert_no_complaints();
}

TEST(a_triple_that_is_named_by_its_stem) {
    write_text("t.L", "A");
    write_text("t.out", "011");
    write_text("t.in", "101");
    fail_each_allocation(build, (job){"t", "-o x.pdx", .which = &(sample){"lcp", .files = "t"}});
    assert_no_complaints();
}

TEST(an_index_whose_samples_are_derived_on_loading) {
    fail_each_allocation(query, (job){"version 1", from_start("tests/fixtures/mem-1.pdx"),
                                      .text = pdx_span_of("GATTACAGGCTTAACCGT")});
    assert_no_complaints();
}

static void try_call(const pdx_call *call) {
    pdx_index *index = pdx_index_open(format("%s.pdx", PDX_SHOW(call->index)), &error);
    assert_ok(index);
    fail_each_allocation(answer, (job){call->method->name, "", .index = index, .call = call});
    pdx_index_close(index);
}

TEST(the_handler_of_every_query_method) {
    bool tried[PDX_METHOD_COUNT] = {false};
    calls_build_indexes();
    for (size_t i = 0; i < call_count; i++) {
        pdx_buffer bytes = {0};
        msgpack_unpacked body;
        pdx_call call;
        pdx_buffer_text(&bytes, "\x92");
        call_pack(i, &bytes);
        msgpack_unpacked_init(&body);
        assert_true(msgpack_unpack_next(&body, bytes.data, bytes.size, NULL) > 0);
        const msgpack_object *parts = body.data.via.array.ptr;
        if (pdx_call_parse(&call, &parts[0], &parts[1], &error) && call.method->kind) {
            tried[pdx_id_of(call.method)] = true;
            try_call(&call);
        }
        msgpack_unpacked_destroy(&body);
        pdx_buffer_free(&bytes);
    }
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        require(tried[i] || !pdx_methods[i].kind, "no call of %s", pdx_methods[i].name);
    assert_no_complaints();
}

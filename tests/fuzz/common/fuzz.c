#include "tests/fuzz/common/fuzz.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "index/formats/io/document.h"

int LLVMFuzzerInitialize(const int *argc, char **const *argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
const char *__asan_default_options(void);
void __wrap_pdx_memory_warm_heap(void);
__typeof__(pdx_document_read) __wrap_pdx_document_read, __real_pdx_document_read;
void __sanitizer_report_error_summary(const char *summary);

static const char *seed_folder;
static char start_folder[PATH_MAX], own_folder[PATH_MAX];

/* A few bytes may rightly ask for a huge graph. That must end in an error, and soon. */
const char *__asan_default_options(void) {
    return "allocator_may_return_null=1:max_allocation_size_mb=24:quarantine_size_mb=64:"
           "handle_abort=1";
}

/* That tunes glibc's heap, and would only make each input slow. */
void __wrap_pdx_memory_warm_heap(void) {}

/* Takes away the room after the text, in which a reader could overrun it unseen. */
bool __wrap_pdx_document_read(pdx_document *document, const char *name, pdx_source *source,
                              const pdx_progress *progress, pdx_error *error) {
    pdx_buffer *text = &document->text;
    if (!__real_pdx_document_read(document, name, source, progress, error))
        return false;
    text->capacity = text->size + 1;
    text->data = realloc(text->data, text->capacity);
    fuzz_require(text->data, name);
    return true;
}

/* libFuzzer's own paths may be relative. */
static void enter(const char *folder) {
    fuzz_require(chdir(folder) == 0, folder);
}

void fuzz_fail(const char *promise, const char *detail) {
    pdx_error report;
    pdx_error_set(&report, PDX_INTERNAL, "SUMMARY: not true: %s: %s", promise, detail);
    /* Standard error may be closed, but this still reaches the log. */
    __sanitizer_report_error_summary(report.message);
    abort();
}

void fuzz_seed(size_t first, pdx_span rest) {
    static size_t count;
    if (!seed_folder)
        return;
    char path[PATH_MAX];
    pdx_buffer seed = {0};
    pdx_buffer_put(&seed, (char)first);
    pdx_buffer_span(&seed, rest);
    snprintf(path, sizeof path, "%s/seed-%zu", seed_folder, count++);
    enter(start_folder);
    put_file(path, pdx_buffer_view(&seed));
    enter(own_folder);
    pdx_buffer_free(&seed);
}

uint64_t fuzz_take(pdx_span *input, size_t bytes) {
    uint64_t value = 0;
    bytes = pdx_min(bytes, input->size);
    memcpy(&value, input->data, bytes);
    *input = pdx_span_skip(*input, bytes);
    return value;
}

int LLVMFuzzerInitialize(const int *argc, char **const *argv) {
    const char *temporary = getenv("TMPDIR");
    (void)argc, (void)argv;
    seed_folder = getenv("PATHDEX_SEEDS");
    snprintf(own_folder, sizeof own_folder, "%s/pathdex-fuzz-XXXXXX",
             temporary ? temporary : "/tmp");
    fuzz_require(getcwd(start_folder, sizeof start_folder) && mkdtemp(own_folder), own_folder);
    enter(own_folder);
    fuzz_prepare();
    enter(start_folder);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enter(own_folder);
    fuzz_one((pdx_span){(const char *)data, size});
    enter(start_folder);
    return 0;
}

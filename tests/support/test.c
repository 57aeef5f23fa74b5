#include "tests/support/test.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "index/base/random.h"

enum { MAX_TESTS = 128 };

typedef struct cleanup {
    void (*release)(void *);
    void *what;
} cleanup;

pdx_error error;

static struct CMUnitTest tests[MAX_TESTS];
static void (*bodies[MAX_TESTS])(void);
static size_t test_count;
static PDX_VECTOR(cleanup) cleanups;
static char start_folder[PATH_MAX], test_folder[PATH_MAX];
static uint64_t random_state;

void fail_test(const char *file, int line, const char *pattern, ...) {
    char message[2000];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(message, sizeof message, pattern, arguments);
    va_end(arguments);
    _assert_true(false, message, file, line);
    abort();
}

void check_has(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part))
        fail_test(file, line, "'%s' is not in '%s'", part, text);
}

void at_end(void (*release)(void *), void *what) {
    assert_ok(pdx_push(&cleanups, ((cleanup){release, what}), &error));
}

void *keep(void *memory) {
    assert_ok(memory);
    at_end(free, memory);
    return memory;
}

char *format(const char *pattern, ...) {
    char *text;
    va_list arguments;
    va_start(arguments, pattern);
    int size = vasprintf(&text, pattern, arguments);
    va_end(arguments);
    return keep(size >= 0 ? text : NULL);
}

char *keep_text(pdx_buffer *buffer) {
    pdx_buffer_put(buffer, 0);
    assert_ok(pdx_buffer_ok(buffer, &error));
    char *text = keep(buffer->data);
    *buffer = (pdx_buffer){0};
    return text;
}

char *repeat(const char *text, size_t times) {
    pdx_buffer all = {0};
    while (times-- > 0)
        pdx_buffer_text(&all, text);
    return keep_text(&all);
}

size_t count_lines(const char *text) {
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

char *from_start(const char *path) {
    return format("%s/%s", path[0] == '/' ? "" : start_folder, path);
}

const char *write_bytes(const char *path, pdx_span bytes) {
    unlink(path);
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    assert_int_equal(fwrite(bytes.data, 1, bytes.size, file), bytes.size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *write_text(const char *path, const char *text) {
    return write_bytes(path, pdx_span_of(text));
}

pdx_span read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file, "cannot read %s", path);
    pdx_buffer all = {0};
    char chunk[1 << 14];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file)) > 0;)
        pdx_buffer_append(&all, chunk, size);
    fclose(file);
    size_t size = all.size;
    return (pdx_span){keep_text(&all), size};
}

size_t count_files(void) {
    DIR *folder = opendir(".");
    require(folder, "cannot list the test's folder");
    size_t count = 0;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count - 2;
}

size_t rounds_of(size_t all) {
    return IS_SANITIZED && !getenv("PATHDEX_ALL_ROUNDS") ? (all + 4) / 5 : all;
}

size_t random_below(size_t bound) {
    return pdx_random(&random_state) % pdx_max(bound, 1);
}

size_t random_between(size_t least, size_t most) {
    return least + random_below(most - least + 1);
}

char *random_text(size_t length, const char *letters) {
    char *text = keep(calloc(length + 1, 1));
    for (size_t i = 0, choices = strlen(letters); i < length; i++)
        text[i] = letters[random_below(choices)];
    return text;
}

char *mutate(const char *text, size_t changes, const char *letters) {
    char *copy = format("%s", text);
    for (size_t length = strlen(copy); length > 0 && changes > 0; changes--)
        copy[random_below(length)] = letters[random_below(strlen(letters))];
    return copy;
}

char *reverse_complement(const char *dna) {
    static const char bases[] = "ACGT";
    size_t length = strlen(dna);
    char *flipped = format("%s", dna);
    for (size_t i = 0; i < length; i++) {
        const char *base = strchr(bases, dna[i]);
        flipped[length - 1 - i] = "TGCAN"[base ? base - bases : 4];
    }
    return flipped;
}

static int set_up(void **state) {
    const char *seed = getenv("PATHDEX_SEED");
    const char *temporary = getenv("TMPDIR");
    (void)state;
    random_state = seed ? strtoull(seed, NULL, 10) << 32 : UINT64_C(1) << 32;
    snprintf(test_folder, sizeof test_folder, "%s/pathdex-test-XXXXXX",
             temporary ? temporary : "/tmp");
    return mkdtemp(test_folder) ? chdir(test_folder) : -1;
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *place) {
    (void)file, (void)type, (void)place;
    return remove(path);
}

static int tear_down(void **state) {
    (void)state;
    while (cleanups.count > 0) {
        cleanup last = cleanups.items[--cleanups.count];
        last.release(last.what);
    }
    return chdir(start_folder) | nftw(test_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void run_body(void **state) {
    (*(void (**)(void))(*state))();
}

void register_test(const char *name, void (*body)(void)) {
    if (test_count == MAX_TESTS)
        abort();
    bodies[test_count] = body;
    tests[test_count] = (struct CMUnitTest){name, run_body, set_up, tear_down, &bodies[test_count]};
    test_count++;
}

/* An argument is a pattern, like "*page*", for the names of the tests to run. */
int main(int argc, char **argv) {
    if (!getcwd(start_folder, sizeof start_folder) || test_count == 0)
        return 1;
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    signal(SIGPIPE, SIG_IGN);
    unsetenv("PATHDEX_SERVER");
    unsetenv("PATHDEX_TOKEN");
    unsetenv("PATHDEX_TOKEN_FILE");
    unsetenv("PATHDEX_TLS_CA");
    unsetenv("NOTIFY_SOCKET");
    return _cmocka_run_group_tests(argv[0], tests, test_count, NULL, NULL) != 0;
}

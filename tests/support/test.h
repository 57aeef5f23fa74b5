/*
 * What every test uses. TEST(name) { ... } is a cmocka test that registers itself, and runs in an
 * empty folder of its own. Memory from `keep` and `format` lives until the test ends.
 */
#ifndef PDX_TESTS_SUPPORT_TEST_H
#define PDX_TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "index/base/buffer.h"
#include "index/base/memory.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define IS_SANITIZED true
#else
#define IS_SANITIZED false
#endif

void register_test(const char *name, void (*body)(void));

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    static void __attribute__((constructor)) register_##name(void) {                               \
        register_test(#name, name);                                                                \
    }                                                                                              \
    static void name(void)

/* A string literal that may hold NULs. */
#define BYTES(literal) ((pdx_span){literal, sizeof(literal) - 1})

/* The error that tests pass to the library. */
extern pdx_error error;

/* Fails the test with a message. Unlike cmocka's fail_msg, it is known not to return. */
_Noreturn void fail_test(const char *file, int line, const char *pattern, ...) PDX_PRINTF(3, 4);

void check_has(const char *text, const char *part, const char *file, int line);

#define require(condition, ...) ((condition) ? (void)0 : fail_test(__FILE__, __LINE__, __VA_ARGS__))
#define assert_ok(call) require((call), "%s: %s", #call, error.message)
#define assert_has(text, part) check_has((text), (part), __FILE__, __LINE__)
#define assert_fails(call, wanted, part)                                                           \
    do {                                                                                           \
        require(!(call), "%s should fail with '%s'", #call, (part));                               \
        assert_has(error.message, (part));                                                         \
        assert_int_equal(error.status, (wanted));                                                  \
    } while (0)

/* Runs when the test ends, however it ends; the last one first. */
void at_end(void (*release)(void *), void *what);

void *keep(void *memory);
char *format(const char *pattern, ...) PDX_PRINTF(1, 2);

/* Takes the buffer's bytes, with a NUL after them. */
char *keep_text(pdx_buffer *buffer);
char *repeat(const char *text, size_t times);
size_t count_lines(const char *text);

/* A path from the folder that the tests were started in. */
char *from_start(const char *path);

const char *write_bytes(const char *path, pdx_span bytes);
const char *write_text(const char *path, const char *text);
/* With a NUL after the bytes. */
pdx_span read_file(const char *path);
size_t count_files(void);

/*
 * For the longest loops and largest inputs: so many rounds, or a fifth of them under a sanitizer,
 * which is 4 to 15 times slower. $PATHDEX_ALL_ROUNDS keeps them all there too.
 */
size_t rounds_of(size_t all);

/* Each test starts from $PATHDEX_SEED, or 1. */
size_t random_below(size_t bound);
size_t random_between(size_t least, size_t most);
char *random_text(size_t length, const char *letters);
char *mutate(const char *text, size_t changes, const char *letters);
char *reverse_complement(const char *dna);

#endif

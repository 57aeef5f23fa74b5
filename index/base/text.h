/* Borrowed text: comparing, splitting, numbers, UTF-8, and quoting users' text in messages. */
#ifndef PDX_BASE_TEXT_H
#define PDX_BASE_TEXT_H

#include <string.h>

#include "index/base/base.h"

/* Bytes that somebody else owns. They need not end in a NUL, and may hold some. */
typedef struct pdx_span {
    const char *data;
    size_t size;
} pdx_span;

static inline pdx_span pdx_span_of(const char *text) {
    return (pdx_span){text, strlen(text)};
}

static inline bool pdx_span_equal(pdx_span a, pdx_span b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool pdx_span_is(pdx_span span, const char *text) {
    return pdx_span_equal(span, pdx_span_of(text));
}

/* What follows the first `count` bytes, which must exist. */
static inline pdx_span pdx_span_skip(pdx_span span, size_t count) {
    return (pdx_span){span.data + count, span.size - count};
}

static inline bool pdx_is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool pdx_is_letter(char c) {
    return (unsigned char)((c | 0x20) - 'a') < 26;
}

static inline bool pdx_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* A blank, a line end or a form feed. */
static inline bool pdx_is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Never true of a NUL. */
static inline bool pdx_is_one_of(char c, const char *set) {
    return c != 0 && strchr(set, c) != NULL;
}

static inline char pdx_upper(char c) {
    return (char)(pdx_is_letter(c) ? c & ~0x20 : c);
}

bool pdx_span_starts_with(pdx_span span, const char *prefix);
bool pdx_span_ends_with(pdx_span span, const char *suffix);

/* Whether it is one of the words, which single spaces separate. The case of letters is ignored. */
bool pdx_span_is_any(pdx_span span, const char *words);

/* Whether any of such words occurs in it. */
bool pdx_span_mentions(pdx_span span, const char *words);

static inline bool pdx_span_has(pdx_span span, char c) {
    return span.size > 0 && memchr(span.data, c, span.size) != NULL;
}

/* The first occurrence of `part`, or NULL. */
static inline const char *pdx_span_find(pdx_span span, const char *part) {
    return span.size > 0 ? memmem(span.data, span.size, part, strlen(part)) : NULL;
}

static inline pdx_span pdx_span_between(const char *begin, const char *end) {
    return (pdx_span){begin, (size_t)(end - begin)};
}

/* Without the spaces and tabs at both ends. */
pdx_span pdx_span_trim(pdx_span span);

/* Returns what precedes the first `separator` and leaves what follows it in `rest`. */
pdx_span pdx_span_cut(pdx_span *rest, char separator);

/* Returns the first word between spaces or tabs and leaves what follows it in `rest`. */
pdx_span pdx_span_word(pdx_span *rest);

/* Decimal digits and nothing else. False on anything else, and on overflow. */
bool pdx_parse_number(pdx_span text, uint64_t *value);

/*
 * Reads a number as it is printed, without leading zeros and of at most 18 digits, from the start
 * of the text. Returns its size, which is 0 if there is none.
 */
static inline size_t pdx_take_plain_number(pdx_span text, uint64_t *value) {
    size_t most = pdx_min(text.size, text.size > 0 && text.data[0] == '0' ? 1 : 18);
    size_t size = 0;
    uint64_t number = 0;
    for (; size < most && pdx_is_digit(text.data[size]); size++)
        number = 10 * number + ((uint8_t)text.data[size] & 15U);
    *value = number;
    return size;
}

/* Whether the text is such a number and nothing else. */
static inline bool pdx_parse_plain_number(pdx_span text, uint64_t *value) {
    return pdx_take_plain_number(text, value) == text.size && text.size > 0;
}

/* A decimal number, perhaps with a sign, a fraction and an exponent, and nothing else. */
bool pdx_parse_real(pdx_span text, double *value);

/* A number of bytes, with an optional K, M, G or T (powers of 1024), then an optional B or iB. */
bool pdx_parse_size(pdx_span text, uint64_t *value);

/* The size of the UTF-8 character that starts `text`, or 0 where none does. */
size_t pdx_utf8_size(pdx_span text);

/* Whether all of it is UTF-8 without control characters. */
bool pdx_is_printable(pdx_span text);

/* Copies `text` with control characters and stray bytes as \xNN, ending in "..." if it is cut. */
void pdx_escape(pdx_span text, char *out, size_t out_size);

/* An escaped excerpt for a message: pdx_fail(..., "no segment '%s'", PDX_SHOW(name)). */
typedef struct pdx_excerpt {
    char text[128];
} pdx_excerpt;

pdx_excerpt pdx_excerpt_of(pdx_span text);
#define PDX_SHOW(span) (pdx_excerpt_of(span).text)

#endif

#include "index/base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

bool pdx_span_starts_with(pdx_span span, const char *prefix) {
    size_t size = strlen(prefix);
    return span.size >= size && pdx_span_is((pdx_span){span.data, size}, prefix);
}

bool pdx_span_ends_with(pdx_span span, const char *suffix) {
    size_t size = strlen(suffix);
    return span.size >= size && pdx_span_is(pdx_span_skip(span, span.size - size), suffix);
}

bool pdx_span_is_any(pdx_span span, const char *words) {
    for (pdx_span rest = pdx_span_of(words); rest.size > 0;) {
        pdx_span word = pdx_span_cut(&rest, ' ');
        if (word.size == span.size && strncasecmp(word.data, span.data, span.size) == 0)
            return true;
    }
    return false;
}

bool pdx_span_mentions(pdx_span span, const char *words) {
    for (pdx_span rest = pdx_span_of(words); rest.size > 0;) {
        pdx_span word = pdx_span_cut(&rest, ' ');
        for (size_t at = 0; at + word.size <= span.size; at++)
            if (strncasecmp(word.data, span.data + at, word.size) == 0)
                return true;
    }
    return false;
}

pdx_span pdx_span_trim(pdx_span span) {
    while (span.size > 0 && pdx_is_blank(span.data[0]))
        span = pdx_span_skip(span, 1);
    while (span.size > 0 && pdx_is_blank(span.data[span.size - 1]))
        span.size--;
    return span;
}

pdx_span pdx_span_cut(pdx_span *rest, char separator) {
    const char *found = rest->size > 0 ? memchr(rest->data, separator, rest->size) : NULL;
    pdx_span head = {rest->data, found ? (size_t)(found - rest->data) : rest->size};
    *rest = pdx_span_skip(*rest, head.size + (found != NULL));
    return head;
}

pdx_span pdx_span_word(pdx_span *rest) {
    *rest = pdx_span_trim(*rest);
    pdx_span word = {rest->data, 0};
    while (word.size < rest->size && !pdx_is_blank(word.data[word.size]))
        word.size++;
    *rest = pdx_span_skip(*rest, word.size);
    return word;
}

bool pdx_parse_number(pdx_span text, uint64_t *value) {
    *value = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned digit = (unsigned)(text.data[i] - '0');
        if (digit > 9 || __builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, digit, value))
            return false;
    }
    return text.size > 0;
}

bool pdx_parse_real(pdx_span text, double *value) {
    char copy[400];
    char *end;
    if (text.size == 0 || text.size >= sizeof copy)
        return false;
    memcpy(copy, text.data, text.size);
    copy[text.size] = 0;
    *value = strtod(copy, &end);
    return end == copy + text.size && strspn(copy, "0123456789+-.eE") == text.size;
}

bool pdx_parse_size(pdx_span text, uint64_t *value) {
    static const char *const units[][3] = {
        {"", "B", "B"},     {"K", "KB", "KiB"}, {"M", "MB", "MiB"},
        {"G", "GB", "GiB"}, {"T", "TB", "TiB"},
    };
    pdx_span digits = {text.data, 0};
    while (digits.size < text.size && pdx_is_digit(text.data[digits.size]))
        digits.size++;
    pdx_span unit = pdx_span_trim(pdx_span_skip(text, digits.size));
    if (!pdx_parse_number(digits, value))
        return false;
    for (unsigned power = 0; power < PDX_COUNT(units); power++)
        for (size_t i = 0; i < PDX_COUNT(units[0]); i++)
            if (strlen(units[power][i]) == unit.size &&
                strncasecmp(unit.data, units[power][i], unit.size) == 0)
                return !__builtin_mul_overflow(*value, UINT64_C(1) << (10 * power), value);
    return false;
}

size_t pdx_utf8_size(pdx_span text) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.data;
    if (text.size == 0)
        return 0;
    if (bytes[0] < 0x80)
        return 1;
    size_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || size > text.size)
        return 0;
    uint32_t point = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        point = point << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = point >= 0xd800 && point <= 0xdfff;
    return point < smallest[size] || point > 0x10ffff || surrogate ? 0 : size;
}

/* As pdx_utf8_size, but 0 also for the control characters U+0000-001F and U+007F-009F. */
static size_t printable_size(pdx_span text) {
    const unsigned char *bytes = (const unsigned char *)text.data;
    size_t size = pdx_utf8_size(text);
    bool control = (size == 1 && (bytes[0] < 0x20 || bytes[0] == 0x7f)) ||
                   (size == 2 && bytes[0] == 0xc2 && bytes[1] < 0xa0);
    return control ? 0 : size;
}

bool pdx_is_printable(pdx_span text) {
    for (size_t size; (size = printable_size(text)) > 0;)
        text = pdx_span_skip(text, size);
    return text.size == 0;
}

void pdx_escape(pdx_span text, char *out, size_t out_size) {
    enum { WIDEST = 4 };
    size_t used = 0;
    while (text.size > 0 && used + WIDEST + sizeof "..." <= out_size) {
        size_t size = printable_size(text);
        if (size > 0)
            memcpy(out + used, text.data, size);
        else
            snprintf(out + used, WIDEST + 1, "\\x%02x", (unsigned char)text.data[0]);
        used += size > 0 ? size : WIDEST;
        text = pdx_span_skip(text, pdx_max(size, 1));
    }
    snprintf(out + used, out_size - used, "%s", text.size > 0 ? "..." : "");
}

pdx_excerpt pdx_excerpt_of(pdx_span text) {
    pdx_excerpt excerpt;
    pdx_escape(text, excerpt.text, sizeof excerpt.text);
    return excerpt;
}

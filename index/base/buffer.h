/*
 * A byte string that grows. A failed allocation is remembered and later appends may be dropped,
 * so a writer appends freely and asks pdx_buffer_ok once. All zeros is an empty buffer.
 */
#ifndef PDX_BASE_BUFFER_H
#define PDX_BASE_BUFFER_H

#include "index/base/error.h"
#include "index/base/text.h"

typedef struct pdx_buffer {
    char *data;
    size_t size, capacity;
    bool failed;
} pdx_buffer;

bool pdx_buffer_grow(pdx_buffer *buffer, size_t extra);

/* Makes room for `extra` bytes at data + size. */
static inline bool pdx_buffer_reserve(pdx_buffer *buffer, size_t extra) {
    return extra < buffer->capacity - buffer->size || pdx_buffer_grow(buffer, extra);
}

static inline void pdx_buffer_append(pdx_buffer *buffer, const void *bytes, size_t size) {
    if (size > 0 && pdx_buffer_reserve(buffer, size)) {
        memcpy(buffer->data + buffer->size, bytes, size);
        buffer->size += size;
    }
}

static inline void pdx_buffer_put(pdx_buffer *buffer, char byte) {
    pdx_buffer_append(buffer, &byte, 1);
}

static inline void pdx_buffer_span(pdx_buffer *buffer, pdx_span text) {
    pdx_buffer_append(buffer, text.data, text.size);
}

static inline void pdx_buffer_text(pdx_buffer *buffer, const char *text) {
    pdx_buffer_span(buffer, pdx_span_of(text));
}

static inline pdx_span pdx_buffer_view(const pdx_buffer *buffer) {
    return (pdx_span){buffer->data ? buffer->data : "", buffer->size};
}

/* Appends a number in decimal. */
void pdx_buffer_number(pdx_buffer *buffer, uint64_t value);

/* Removes the first `count` bytes. */
void pdx_buffer_drop(pdx_buffer *buffer, size_t count);

/* Gives back the room beyond its size, if the heap lets it. The bytes may move. */
void pdx_buffer_fit(pdx_buffer *buffer);

bool pdx_buffer_ok(const pdx_buffer *buffer, pdx_error *error);

/* Leaves an empty buffer. */
void pdx_buffer_free(pdx_buffer *buffer);

#endif

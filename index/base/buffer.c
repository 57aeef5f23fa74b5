#include "index/base/buffer.h"

#include "index/base/digits.h"
#include "index/base/memory.h"

bool pdx_buffer_grow(pdx_buffer *buffer, size_t extra) {
    pdx_error ignored;
    size_t wanted = pdx_max(buffer->size + extra + 1, 256);
    if (!buffer->failed && !pdx_grow(&buffer->data, &buffer->capacity, wanted, 1, &ignored))
        buffer->failed = true;
    return !buffer->failed;
}

void pdx_buffer_number(pdx_buffer *buffer, uint64_t value) {
    if (pdx_buffer_reserve(buffer, PDX_WIDEST_NUMBER))
        buffer->size = (size_t)(pdx_put_number(buffer->data + buffer->size, value) - buffer->data);
}

void pdx_buffer_drop(pdx_buffer *buffer, size_t count) {
    buffer->size -= count;
    if (count > 0)
        memmove(buffer->data, buffer->data + count, buffer->size);
}

void pdx_buffer_fit(pdx_buffer *buffer) {
    size_t capacity = 0;
    if (pdx_grow(&buffer->data, &capacity, buffer->size + 1, 1, &(pdx_error){0}))
        buffer->capacity = capacity;
}

bool pdx_buffer_ok(const pdx_buffer *buffer, pdx_error *error) {
    return !buffer->failed || pdx_fail_memory(error);
}

void pdx_buffer_free(pdx_buffer *buffer) {
    pdx_free(buffer->data);
    *buffer = (pdx_buffer){0};
}

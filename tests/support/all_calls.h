/* A call of every method, on the indexes of the samples. Nothing here needs cmocka. */
#ifndef PDX_TESTS_SUPPORT_ALL_CALLS_H
#define PDX_TESTS_SUPPORT_ALL_CALLS_H

#include "index/base/buffer.h"

extern const size_t call_count;

/* Appends its method and its params. */
void call_pack(size_t which, pdx_buffer *body);

/* Into the current folder. Each is named by its kind and its place among that kind's samples. */
void calls_build_indexes(void);

#endif

/* Changes that keep a request MessagePack, which a change of bytes seldom does. */
#ifndef PDX_TESTS_FUZZ_COMMON_RESHAPE_H
#define PDX_TESTS_FUZZ_COMMON_RESHAPE_H

#include "protocol/pack.h"

/* libFuzzer's own change of bytes. Returns their new number. */
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

/* Changes one value, list or option somewhere in the params. New parts lie in `zone`. */
void reshape(const msgpack_object *method, msgpack_object *params, msgpack_zone *zone,
             unsigned seed);

#endif

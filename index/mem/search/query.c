#include "index/mem/search/query.h"

/* The compiler maps these to the vectors that every CPU of the architecture has, or to words. */
typedef uint8_t bytes16 __attribute__((vector_size(16)));
typedef uint64_t words2 __attribute__((vector_size(16)));

enum { LANES = 16, GROUP_LETTERS = 1 << 14 };

static size_t packed_size(size_t length) {
    return (length + 3 * (size_t)MEM_PAD) / 4;
}

static size_t encoded_size(size_t length) {
    return 2 * length + 3 * (size_t)MEM_PAD + packed_size(length);
}

/* Writes 16 letters in all three forms, and returns a mask of those that are no bases. */
static inline bytes16 encode_lanes(bytes16 letters, uint8_t *forward, uint8_t *reverse,
                                   uint8_t *packed) {
    letters |= 0x20;
    letters += (bytes16)(letters == 'u'); /* a true comparison is -1, and 'u' - 1 is 't' */
    bytes16 weak = (bytes16)((letters == 'a') | (letters == 't'));
    bytes16 strong = (bytes16)((letters == 'c') | (letters == 'g'));
    bytes16 others = ~(weak | strong);
    words2 bases = (words2)(letters | others);
    words2 paired = bases ^ (words2)((weak & ('a' ^ 't')) | (strong & ('c' ^ 'g')));
    uint64_t flipped[] = {__builtin_bswap64(paired[1]), __builtin_bswap64(paired[0])};
    uint32_t codes = __builtin_bswap32(mem_pack8(bases[0]) << 16 | mem_pack8(bases[1]));
    memcpy(forward, &bases, LANES);
    memcpy(reverse, flipped, LANES);
    memcpy(packed, &codes, sizeof codes);
    return others;
}

static mem_query encode(pdx_span text, uint8_t *bytes) {
    size_t length = text.size;
    uint8_t *forward = bytes + MEM_PAD;
    uint8_t *reverse = forward + length + MEM_PAD;
    uint8_t *packed = reverse + length + MEM_PAD;
    bytes16 others = {0};
    memset(packed, 0, packed_size(length));
    for (size_t i = 0; i < length; i += LANES) {
        bytes16 letters = (bytes16){0} + 'a';
        if (length - i >= LANES)
            memcpy(&letters, text.data + i, LANES);
        else
            memcpy(&letters, text.data + i, length - i);
        others |= encode_lanes(letters, forward + i, reverse + length - i - LANES,
                               packed + (MEM_PAD + i) / 4);
    }
    memset(bytes, MEM_NO_BASE, MEM_PAD);
    memset(forward + length, MEM_NO_BASE, MEM_PAD);
    memset(reverse + length, MEM_NO_BASE, MEM_PAD);
    words2 any = (words2)others;
    return (mem_query){forward, reverse, packed, length, (any[0] | any[1]) != 0};
}

/* There is one strand, and no packed form. */
static mem_query encode_bytes(pdx_alphabet alphabet, pdx_span text, uint8_t *bytes) {
    mem_query query = {.forward = bytes + MEM_PAD, .length = text.size};
    memset(bytes, MEM_NO_BASE, text.size + 2 * (size_t)MEM_PAD);
    for (size_t i = 0; i < text.size; i++) {
        char letter = pdx_fold(alphabet, text.data[i]);
        if (pdx_can_match(alphabet, letter))
            bytes[MEM_PAD + i] = (uint8_t)letter;
        else
            query.has_n = true;
    }
    return query;
}

bool mem_group_load(mem_group *group, pdx_alphabet alphabet, const pdx_span *batch, size_t first,
                    size_t count, pdx_error *error) {
    size_t size = 0;
    size_t taken = 0;
    for (size_t letters = 0; first + taken < count && taken < MEM_GROUP && letters < GROUP_LETTERS;
         taken++) {
        letters += batch[first + taken].size;
        size += encoded_size(batch[first + taken].size);
    }
    if (!pdx_reserve(&group->bytes, size, error))
        return false;
    group->first = first;
    group->count = taken;
    uint8_t *bytes = group->bytes.items;
    for (size_t i = 0; i < taken; i++) {
        group->queries[i] = alphabet == PDX_DNA ? encode(batch[first + i], bytes)
                                                : encode_bytes(alphabet, batch[first + i], bytes);
        bytes += encoded_size(batch[first + i].size);
    }
    return true;
}

#include "index/mem/search/query.h"

enum { GROUP_LETTERS = 1 << 17 };

static size_t strand_bytes(size_t length) {
    return (length + 2 * (size_t)MEM_PAD + MEM_PACKED_AT_ONCE) / 4;
}

static size_t encoded_size(pdx_alphabet alphabet, size_t length) {
    return alphabet == PDX_DNA ? 2 * strand_bytes(length) : length + 2 * (size_t)MEM_PAD;
}

/* The bytes start as zeros. */
static void encode_dna(mem_query *query, const mem_vectors *vectors, uint8_t *forward) {
    size_t length = query->length;
    uint8_t *reverse = forward + strand_bytes(length);
    query->strands[0] = forward;
    query->strands[1] = reverse;
    query->has_n = !vectors->pack((pdx_span){query->letters, length}, forward + MEM_PAD / 4);
    for (size_t done = 0; done < length; done += MEM_COMPARED_LETTERS) {
        uint64_t word = mem_word_flip(mem_packed_before(forward, MEM_PAD + length - done));
        memcpy(reverse + (MEM_PAD + done) / 4, &word, sizeof word);
    }
}

static void encode_bytes(mem_query *query, pdx_alphabet alphabet, uint8_t *bytes) {
    query->strands[0] = bytes;
    for (size_t i = 0; i < query->length; i++) {
        char letter = pdx_fold(alphabet, query->letters[i]);
        if (pdx_can_match(alphabet, letter))
            bytes[MEM_PAD + i] = (uint8_t)letter;
        else
            query->has_n = true;
    }
}

bool mem_group_load(mem_group *group, pdx_alphabet alphabet, const mem_vectors *vectors,
                    const pdx_span *batch, size_t first, size_t count, pdx_error *error) {
    size_t size = 0;
    size_t taken = 0;
    for (size_t letters = 0; first + taken < count && taken < MEM_GROUP && letters < GROUP_LETTERS;
         taken++) {
        letters += batch[first + taken].size;
        size += encoded_size(alphabet, batch[first + taken].size);
    }
    if (!pdx_reserve(&group->bytes, pdx_max(size, 1), error)) /* memset takes no NULL */
        return false;
    group->first = first;
    group->count = taken;
    uint8_t *bytes = memset(group->bytes.items, alphabet == PDX_DNA ? 0 : MEM_NO_LETTER, size);
    for (size_t i = 0; i < taken; i++) {
        mem_query *query = &group->queries[i];
        *query = (mem_query){
            .letters = batch[first + i].data, .length = batch[first + i].size, .number = first + i};
        if (alphabet == PDX_DNA)
            encode_dna(query, vectors, bytes);
        else
            encode_bytes(query, alphabet, bytes);
        bytes += encoded_size(alphabet, query->length);
    }
    return true;
}

mem_range mem_query_stretch(const mem_query *query, size_t x) {
    if (!query->has_n)
        return (mem_range){(uint32_t)x, (uint32_t)query->length};
    while (x < query->length && !mem_is_base(query->letters[x]))
        x++;
    size_t end = x;
    while (end < query->length && mem_is_base(query->letters[end]))
        end++;
    return (mem_range){(uint32_t)x, (uint32_t)end};
}

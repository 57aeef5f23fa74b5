#include "index/base/bit_vector.h"

enum { MAX_LEVELS = 11 };

static size_t level_words(size_t count) {
    return count / 64 + 1;
}

size_t pdx_bits_words(size_t count) {
    size_t total = 0;
    do {
        count = level_words(count);
        total += count;
    } while (count > 1);
    return total;
}

void pdx_bits_summarise(uint64_t *words, size_t count) {
    for (size_t size = level_words(count); size > 1; words += size, size = level_words(size))
        for (size_t i = 0; i < size; i++)
            if (words[i] != 0)
                pdx_bits_set(words + size, i);
}

void pdx_bits_put(uint64_t *words, size_t count, size_t at, bool value) {
    for (size_t size = level_words(count);; words += size, size = level_words(size), at /= 64) {
        uint64_t *word = &words[at / 64];
        *word = (*word & ~(UINT64_C(1) << (at % 64))) | (uint64_t)value << (at % 64);
        value = *word != 0;
        if (size == 1)
            return;
    }
}

size_t pdx_bits_next(const uint64_t *words, size_t count, size_t from) {
    const uint64_t *levels[MAX_LEVELS] = {words};
    size_t sizes[MAX_LEVELS] = {level_words(count)};
    size_t level = 0;
    size_t at = from;
    if (from >= count)
        return count;
    while (levels[level][at / 64] >> (at % 64) == 0) {
        if (sizes[level] == 1)
            return count;
        levels[level + 1] = levels[level] + sizes[level];
        sizes[level + 1] = level_words(sizes[level]);
        level++;
        at = at / 64 + 1;
    }
    at += (size_t)__builtin_ctzll(levels[level][at / 64] >> (at % 64));
    while (level-- > 0) {
        if (at >= sizes[level] || levels[level][at] == 0)
            return count;
        at = at * 64 + (size_t)__builtin_ctzll(levels[level][at]);
    }
    return pdx_min(at, count);
}

#include "index/mem/search/simd.h"

#include "index/mem/tables/packed_dna.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* The compiler maps this to the vectors that every CPU of the architecture has, or to words. */
typedef uint8_t bytes16 __attribute__((vector_size(16)));
typedef uint64_t words2 __attribute__((vector_size(16)));

typedef bool group_packer(const char *letters, uint8_t *packed);

static inline bool pack_groups(pdx_span letters, uint8_t *packed, group_packer *pack_group) {
    bool are_bases = true;
    size_t done = 0;
    for (; done + MEM_PACKED_AT_ONCE <= letters.size; done += MEM_PACKED_AT_ONCE)
        are_bases &= pack_group(letters.data + done, packed + done / 4);
    if (done == letters.size)
        return are_bases;
    char last[MEM_PACKED_AT_ONCE];
    memset(last, 'A', sizeof last);
    memcpy(last, letters.data + done, letters.size - done);
    return pack_group(last, packed + done / 4) && are_bases;
}

static inline uint16_t pack_eight(uint64_t bytes) {
    uint64_t codes = ((bytes >> 1) ^ (bytes >> 2)) & UINT64_C(0x0303030303030303);
    codes = (codes | codes >> 6) & UINT64_C(0x000f000f000f000f);
    codes = (codes | codes >> 12) & UINT64_C(0x000000ff000000ff);
    return (uint16_t)(codes | codes >> 24);
}

static inline bool pack_group_portably(const char *letters, uint8_t *packed) {
    words2 all = {UINT64_MAX, UINT64_MAX};
    for (size_t done = 0; done < MEM_PACKED_AT_ONCE; done += sizeof(bytes16)) {
        bytes16 lower;
        memcpy(&lower, letters + done, sizeof lower);
        lower |= 0x20;
        all &= (words2)((lower == 'a') | (lower == 'c') | (lower == 'g') | ((lower | 1) == 'u'));
        const uint16_t codes[] = {pack_eight(((words2)lower)[0]), pack_eight(((words2)lower)[1])};
        memcpy(packed + done / 4, codes, sizeof codes);
    }
    return (all[0] & all[1]) == UINT64_MAX;
}

static bool pack_portably(pdx_span letters, uint8_t *packed) {
    return pack_groups(letters, packed, pack_group_portably);
}

static uint32_t match_tags_portably(const uint8_t *tags, size_t count, uint16_t tag,
                                    const uint16_t *masks) {
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++) {
        uint16_t differ;
        memcpy(&differ, tags + i * sizeof differ, sizeof differ);
        differ ^= tag;
        found |= (uint32_t)(((differ & masks[0]) == 0) | ((differ & masks[1]) == 0)) << i;
    }
    return found;
}

static uint32_t match_keys_portably(const uint64_t *keys, uint64_t value, uint64_t mask) {
    uint32_t found = 0;
    for (size_t i = 0; i < MEM_KEYS_AT_ONCE; i++)
        found |= (uint32_t)((keys[i] & mask) == value) << i;
    return found;
}

#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2")))

AVX2 static inline __m256i load(const void *bytes) {
    return _mm256_loadu_si256(bytes);
}

/* The low four bits of a letter say which base it would be. */
AVX2 static inline bool pack_group_avx2(const char *letters, uint8_t *packed) {
    const __m256i bases = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 'a', 0, 'c', 't', 'u', 0, 'g', 0, 0, 0, 0, 0, 0, 0, 0));
    __m256i lower = _mm256_or_si256(load(letters), _mm256_set1_epi8(0x20));
    __m256i codes = _mm256_xor_si256(_mm256_srli_epi16(lower, 1), _mm256_srli_epi16(lower, 2));
    codes = _mm256_and_si256(codes, _mm256_set1_epi8(3));
    codes = _mm256_maddubs_epi16(codes, _mm256_set1_epi16(0x0401));
    codes = _mm256_madd_epi16(codes, _mm256_set1_epi32(0x00100001));
    codes = _mm256_shuffle_epi8(codes, _mm256_set1_epi32(0x0c080400));
    const int halves[] = {_mm256_extract_epi32(codes, 0), _mm256_extract_epi32(codes, 4)};
    memcpy(packed, halves, sizeof halves);
    return _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_shuffle_epi8(bases, lower), lower)) == -1;
}

AVX2 static bool pack_avx2(pdx_span letters, uint8_t *packed) {
    return pack_groups(letters, packed, pack_group_avx2);
}

AVX2 static inline uint32_t match_sixteen(const uint8_t *tags, size_t count, uint16_t tag,
                                          const uint16_t *masks) {
    /* The second half repeats the first unless it is needed, which may spare a cache line. */
    __m256i differ = _mm256_loadu2_m128i((const void *)(tags + (count > 8) * sizeof(__m128i)),
                                         (const void *)tags);
    differ = _mm256_xor_si256(differ, _mm256_set1_epi16((short)tag));
    differ = _mm256_min_epu16(_mm256_and_si256(differ, _mm256_set1_epi16((short)masks[0])),
                              _mm256_and_si256(differ, _mm256_set1_epi16((short)masks[1])));
    __m256i equal = _mm256_cmpeq_epi16(differ, _mm256_setzero_si256());
    return (uint32_t)_mm_movemask_epi8(
        _mm_packs_epi16(_mm256_castsi256_si128(equal), _mm256_extracti128_si256(equal, 1)));
}

/* It may read 8 tags past the last. */
AVX2 static uint32_t match_tags_avx2(const uint8_t *tags, size_t count, uint16_t tag,
                                     const uint16_t *masks) {
    uint32_t found = match_sixteen(tags, count, tag, masks);
    if (count > 16)
        found |= match_sixteen(tags + sizeof(__m256i), count - 16, tag, masks) << 16;
    return found & (uint32_t)((UINT64_C(1) << count) - 1);
}

AVX2 static uint32_t match_keys_avx2(const uint64_t *keys, uint64_t value, uint64_t mask) {
    uint32_t found = 0;
    for (size_t i = 0; i < MEM_KEYS_AT_ONCE; i += 4) {
        __m256i masked = _mm256_and_si256(load(keys + i), _mm256_set1_epi64x((long long)mask));
        __m256i equal = _mm256_cmpeq_epi64(masked, _mm256_set1_epi64x((long long)value));
        found |= (uint32_t)_mm256_movemask_pd(_mm256_castsi256_pd(equal)) << i;
    }
    return found;
}
#endif

const mem_vectors *mem_vectors_for(bool portable) {
    static const mem_vectors plain = {pack_portably, match_tags_portably, match_keys_portably};
#ifdef __x86_64__
    static const mem_vectors avx2 = {pack_avx2, match_tags_avx2, match_keys_avx2};
    if (!portable && __builtin_cpu_supports("avx2"))
        return &avx2;
#endif
    (void)portable;
    return &plain;
}

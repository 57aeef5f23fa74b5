/* The building blocks of indexes, against brute force. */
#include <stdlib.h>

#include "index/base/bit_vector.h"
#include "index/base/lce.h"
#include "index/base/suffix_sort.h"
#include "index/base/wavelet.h"
#include "tests/support/test.h"

TEST(bits_find_the_next_one_at_any_distance) {
    const size_t counts[] = {0, 1, 63, 64, 65, 4095, 4096, 4097, 262144, 300000};
    for (size_t round = 0; round < 4 * PDX_COUNT(counts); round++) {
        size_t count = counts[round / 4];
        uint64_t *words = keep(calloc(pdx_bits_words(count), sizeof *words));
        bool *plain = keep(calloc(count + 1, 1));
        for (size_t ones = count > 0 ? round % 4 * (round % 4) * 3 : 0; ones > 0; ones--) {
            size_t at = ones == 27 ? count - 1 : random_below(count);
            pdx_bits_set(words, at);
            plain[at] = true;
        }
        pdx_bits_summarise(words, count);
        for (size_t flips = count > 0 ? round % 3 * 4 : 0; flips > 0; flips--) {
            size_t at = random_below(count);
            at = flips % 2 ? pdx_min(pdx_bits_next(words, count, at), count - 1) : at;
            plain[at] = !plain[at];
            pdx_bits_put(words, count, at, plain[at]);
        }
        for (size_t from = count + 1, next = count; from-- > 0;) {
            next = plain[from] ? from : next;
            assert_int_equal(pdx_bits_next(words, count, from), next);
        }
    }
}

TEST(range_minima_are_those_of_a_scan) {
    for (size_t round = 0; round < 30; round++) {
        size_t count = random_below(700);
        uint32_t *values = keep(calloc(count + 1, sizeof *values));
        uint32_t *table = keep(calloc(pdx_range_min_entries(count) + 1, sizeof *table));
        for (size_t i = 0; i < count; i++)
            values[i] = (uint32_t)random_below(100000);
        pdx_range_min_fill(table, values, count);
        const pdx_range_min minima = {values, table, count};
        for (size_t from = 0; from < count; from += random_between(1, 9)) {
            size_t least = UINT32_MAX;
            for (size_t to = from; to <= count; least = pdx_min(least, values[to++]))
                assert_int_equal(pdx_range_min_of(&minima, from, to), least);
            size_t bound = random_below(100000) >> random_below(12);
            size_t next = from;
            size_t previous = from;
            while (next < count && values[next] >= bound)
                next++;
            while (previous > 0 && values[previous] >= bound)
                previous--;
            assert_int_equal(pdx_range_min_next_below(&minima, from, bound), next);
            assert_int_equal(pdx_range_min_previous_below(&minima, from, bound), previous);
        }
    }
}

TEST(both_sorters_order_the_suffixes) {
    const char *text = random_text(3000, "aab");
    uint32_t *narrow = keep(pdx_suffix_sort((const uint8_t *)text, 3000, &error));
    uint32_t *wide = keep(pdx_suffix_sort_wide((const uint8_t *)text, 3000, &error));
    for (size_t i = 1; i < 3000; i++)
        assert_true(strcmp(text + narrow[i - 1], text + narrow[i]) < 0);
    assert_memory_equal(narrow, wide, 3000 * sizeof *wide);
}

TEST(integer_suffixes_are_ordered_at_every_width) {
    enum { COUNT = 500 };
    for (unsigned bits = 4; bits <= 28; bits += 8) {
        uint32_t text[COUNT];
        for (size_t i = 0; i < COUNT; i++)
            text[i] = (uint32_t)(random_below(2) << bits | random_below(2));
        uint32_t *sorted = keep(pdx_suffix_sort_integers(text, COUNT, &error));
        for (size_t i = 1; i < COUNT; i++) {
            size_t a = sorted[i - 1];
            size_t b = sorted[i];
            while (a < COUNT && b < COUNT && text[a] == text[b])
                a++, b++;
            assert_true(b < COUNT && (a == COUNT || text[a] < text[b]));
        }
    }
}

TEST(common_extensions_are_those_of_a_scan) {
    enum { PAD = 8, LETTERS = 60000, SIZE = LETTERS + 2 * PAD };
    for (size_t round = 0; round < 8; round++) {
        size_t period = random_between(1, 90);
        const char *letters = repeat(random_text(period, "ab"), LETTERS / period + 1);
        uint8_t *text = keep(calloc(SIZE, 1));
        memcpy(text + PAD, mutate(format("%.*s", LETTERS, letters), round, "c"), LETTERS);
        pdx_lce lce;
        assert_ok(
            pdx_lce_build(&lce, text, SIZE, keep(pdx_suffix_sort(text, SIZE, &error)), &error));
        for (size_t trial = 0; trial < 300; trial++) {
            size_t a = PAD + random_below(LETTERS);
            size_t b = PAD + (a - PAD) % period + period * random_below(LETTERS / period);
            size_t ahead = PAD + LETTERS - pdx_max(a, b);
            size_t forward = 0;
            while (forward < ahead && text[a + forward] == text[b + forward])
                forward++;
            assert_int_equal(pdx_lce_forward(&lce, a, b, ahead), forward);
            assert_int_equal(pdx_lce_forward(&lce, a, b, forward / 2), forward / 2);
        }
        pdx_lce_free(&lce);
    }
}

TEST(a_wavelet_matrix_finds_what_a_scan_does) {
    for (size_t round = 0; round < 40; round++) {
        size_t count = round < 10 ? (size_t)1 << round : random_between(1, 700);
        uint32_t *values = keep(calloc(count, sizeof *values));
        pdx_wavelet wavelet;
        for (size_t i = 0; i < count; i++)
            values[i] = (uint32_t)random_below(count);
        assert_ok(pdx_wavelet_build(&wavelet, values, count, &error));
        for (size_t trial = 0; trial < 2000; trial++) {
            size_t begin = random_below(count + 1);
            size_t end = pdx_min(count, begin + (random_below(count + 1) >> random_below(8)));
            size_t least = random_below(count);
            size_t most = least + (random_below(count) >> random_below(8));
            bool any = false;
            for (size_t i = begin; i < end; i++)
                any |= values[i] >= least && values[i] <= most;
            assert_int_equal(pdx_wavelet_any(&wavelet, begin, end, least, most), any);
        }
        pdx_free(wavelet.words);
    }
}

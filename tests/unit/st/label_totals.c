/* The label totals of Higa, Bannai, Inenaga and Takeda, by storing the labels and by counting them.
 */
#include <stdlib.h>

#include "index/st/build_stages.h"
#include "tests/support/indexes.h"

enum { LONGEST = 16 };

static int compare_suffixes(const void *a, const void *b, void *text) {
    return strcmp((char *)text + *(const uint32_t *)a, (char *)text + *(const uint32_t *)b);
}

/* Through the stages of a build and not its file, since there are 65,534 texts. */
static size_t label_total(char *text) {
    uint32_t suffixes[LONGEST];
    uint32_t lcp[LONGEST] = {0};
    uint32_t leaves = (uint32_t)strlen(text) + 1;
    for (uint32_t i = 0; i < leaves; i++)
        suffixes[i] = i;
    qsort_r(suffixes, leaves, sizeof *suffixes, compare_suffixes, text);
    for (size_t i = 1; i < leaves; i++)
        while (text[suffixes[i - 1] + lcp[i]] == text[suffixes[i] + lcp[i]])
            lcp[i]++;
    pdx_st index = {.settings = &(st_settings){0},
                    .records = {{.count = 1}, (const uint32_t[]){0, leaves}},
                    .text = (const uint8_t *)text,
                    .leaves = leaves,
                    .suffixes = suffixes,
                    .lcp = {.values = lcp}};
    uint64_t bound;
    uint64_t counted;
    assert_ok(st_number_nodes(&index, &bound, &error) &&
              st_count_labels(&index, &counted, &error) &&
              st_store_labels(&index, bound, NULL, &error));
    assert_int_equal(index.label_count, counted);
    pdx_free(index.owners);
    pdx_free(index.inner);
    pdx_free(index.labels);
    return counted + leaves + 1;
}

TEST(the_largest_totals_on_two_letters_are_those_of_table_2) {
    const size_t largest[] = {3, 6, 9, 12, 15, 18, 22, 26, 30, 34, 39, 44, 49, 54, 59};
    for (size_t n = 2; n <= LONGEST; n++) {
        size_t most = 0;
        for (size_t bits = 0; bits < (size_t)1 << (n - 1); bits++) {
            char text[LONGEST] = "";
            for (size_t i = 0; i + 1 < n; i++)
                text[i] = "ab"[bits >> i & 1];
            most = pdx_max(most, label_total(text));
        }
        assert_int_equal(most, largest[n - 2]);
    }
}

static void add_run(pdx_buffer *text, size_t length) {
    pdx_buffer_text(text, format("a%s", repeat("b", length)));
}

TEST(the_worst_case_series_meets_its_formula) {
    for (size_t i = 1; i <= 20; i++) {
        pdx_buffer text = {0};
        add_run(&text, i);
        add_run(&text, i + 1);
        for (size_t k = 1; k < i; k++) {
            add_run(&text, i);
            add_run(&text, k % 2 ? (k + 1) / 2 : i - k / 2);
        }
        add_run(&text, i);
        add_run(&text, i);
        add_run(&text, 0);
        for (int stored = 0; stored < 2; stored++) {
            const pdx_index *index =
                st_index_of(pdx_buffer_view(&text), PDX_TEXT_ANY, stored ? UINT32_MAX : 0);
            assert_int_equal(info_number(index, "labels_stored"), stored);
            assert_int_equal(info_number(index, "labels"),
                             (2 * i * i * i + 15 * i * i + 31 * i + 20) / 2);
        }
        pdx_buffer_free(&text);
    }
}

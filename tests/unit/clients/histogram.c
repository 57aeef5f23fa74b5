/* Percentiles against a sorted list. */
#include "clients/bench/histogram.h"

#include <stdlib.h>

#include "index/base/sort.h"
#include "tests/support/test.h"

TEST(percentiles_are_at_most_one_percent_above_the_true_ones) {
    enum { MOST = 3000 };
    for (size_t round = 0; round < 100; round++) {
        bench_histogram *histogram = keep(calloc(1, sizeof *histogram));
        uint64_t values[MOST];
        size_t count = random_between(1, MOST);
        for (size_t i = 0; i < count; i++)
            values[i] = random_below(SIZE_MAX) >> random_below(64);
        count = pdx_sort_unique(values, count);
        for (size_t i = 0; i < count; i++)
            bench_histogram_add(histogram, values[i]);
        for (unsigned thousandths = 1; thousandths <= 1000; thousandths++) {
            uint64_t wanted = values[(count * thousandths + 999) / 1000 - 1];
            assert_in_range(bench_percentile(histogram, thousandths) - wanted, 0, wanted / 100);
        }
        assert_true(bench_percentile(histogram, 1000) == values[count - 1]);
    }
}

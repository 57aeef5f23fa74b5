#include "clients/cli/spelling.h"

/* Insertions, deletions, substitutions and swaps of neighbours. */
static size_t distance(pdx_span a, pdx_span b) {
    enum { LONGEST = 48 };
    uint8_t cost[LONGEST + 1][LONGEST + 1];
    if (a.size > LONGEST || b.size > LONGEST)
        return pdx_span_equal(a, b) ? 0 : SIZE_MAX;
    for (size_t i = 0; i <= a.size; i++) {
        for (size_t j = 0; j <= b.size; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0)
                best = pdx_min(pdx_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] +
                                   (size_t)(pdx_upper(a.data[i - 1]) != pdx_upper(b.data[j - 1])));
            if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] && a.data[i - 2] == b.data[j - 1])
                best = pdx_min(best, cost[i - 2][j - 2] + (size_t)1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a.size][b.size];
}

bool cli_is_near(pdx_span typed, pdx_span name) {
    return distance(typed, name) <= 1 + name.size / 5;
}

/* "reach" and "join.pred" are near too, but less so than any slip. */
static size_t remoteness(pdx_span typed, pdx_span name) {
    enum { FAR = 100, FEWEST_LETTERS = 3 };
    if (cli_is_near(typed, name))
        return distance(typed, name);
    return typed.size >= FEWEST_LETTERS && memmem(name.data, name.size, typed.data, typed.size)
               ? FAR + name.size
               : SIZE_MAX;
}

bool cli_fail_unknown(const char *what, pdx_span typed, const pdx_texts *names, const char *advice,
                      pdx_error *error) {
    pdx_span nearest = {0};
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < names->ends.count; i++) {
        size_t each = remoteness(typed, pdx_texts_at(names, i));
        if (each < least) {
            least = each;
            nearest = pdx_texts_at(names, i);
        }
    }
    if (least == SIZE_MAX)
        return pdx_fail_argument(error, "there is no %s '%s'; %s", what, PDX_SHOW(typed), advice);
    return pdx_fail_argument(error, "there is no %s '%s'; did you mean %s?", what, PDX_SHOW(typed),
                             PDX_SHOW(nearest));
}

#include "index/formats/tables/scores.h"

#include <math.h>

bool pdx_is_missing(pdx_span cell) {
    return cell.size == 0 || (pdx_is_one_of(cell.data[0], "nN#<-.\\") &&
                              pdx_span_is_any(cell, "NA N/A NaN None NULL #N/A <NA> - . \\N"));
}

static bool cut_start(pdx_span *cell, const char *signs) {
    for (pdx_span rest = pdx_span_of(signs); rest.size > 0;) {
        pdx_span sign = pdx_span_cut(&rest, ' ');
        if (cell->size > sign.size && memcmp(cell->data, sign.data, sign.size) == 0) {
            *cell = pdx_span_trim(pdx_span_skip(*cell, sign.size));
            return true;
        }
    }
    return false;
}

static void cut_end(pdx_span *cell, const char *signs) {
    for (pdx_span rest = pdx_span_of(signs); rest.size > 0;) {
        pdx_span sign = pdx_span_cut(&rest, ' ');
        if (cell->size > sign.size &&
            memcmp(cell->data + cell->size - sign.size, sign.data, sign.size) == 0) {
            *cell = pdx_span_trim((pdx_span){cell->data, cell->size - sign.size});
            return;
        }
    }
}

/* The size of a mark at `at` that stands before exactly three digits, or 0. */
static size_t group_mark_size(pdx_span cell, size_t at, char point) {
    pdx_span rest = pdx_span_skip(cell, at);
    if (!cut_start(&rest, point == '.' ? ", ' \xc2\xa0 \xe2\x80\xaf" : ". ' \xc2\xa0 \xe2\x80\xaf"))
        rest = pdx_span_skip(rest, rest.data[0] == ' ');
    size_t digits = 0;
    while (digits < rest.size && pdx_is_digit(rest.data[digits]))
        digits++;
    return digits == 3 ? cell.size - at - rest.size : 0;
}

static bool parse_unsigned(pdx_span cell, char point, double *value) {
    char plain[64];
    size_t size = 0;
    if (cell.size >= sizeof plain)
        return point == '.' && pdx_parse_real(cell, value);
    bool may_group = pdx_is_digit(cell.data[0]) && cell.data[0] != '0';
    for (size_t at = 0; at < cell.size; at++) {
        char c = cell.data[at];
        size_t mark = may_group && !pdx_is_digit(c) ? group_mark_size(cell, at, point) : 0;
        if (mark > 0 && (at <= 3 || size < at)) {
            at += mark - 1;
            continue;
        }
        if (c == '.' && point != '.')
            return false;
        may_group &= pdx_is_digit(c);
        plain[size++] = (char)(c == point ? '.' : c);
    }
    return pdx_parse_real((pdx_span){plain, size}, value);
}

bool pdx_parse_score(pdx_span cell, char point, double *value) {
    uint64_t whole;
    if (pdx_parse_number(cell, &whole)) {
        *value = (double)whole;
        return true;
    }
    if (cell.size == 0 || (pdx_is_letter(cell.data[0]) && pdx_upper(cell.data[0]) != 'I'))
        return false;
    if (!pdx_is_digit(cell.data[0]))
        cut_start(&cell, "= # < > $ € £");
    bool is_negative = !pdx_is_digit(cell.data[0]) && cut_start(&cell, "- −");
    if (!pdx_is_digit(cell.data[cell.size - 1]))
        cut_end(&cell, ". % = st nd rd th € $");
    if (!pdx_is_digit(cell.data[0]) && pdx_span_is_any(cell, "inf +inf infinity"))
        *value = INFINITY;
    else if (!parse_unsigned(cell, point, value))
        return false;
    *value = is_negative ? -*value : *value;
    return true;
}

bool pdx_is_score(pdx_span cell) {
    double value;
    return pdx_parse_score(cell, '.', &value) || pdx_parse_score(cell, ',', &value);
}

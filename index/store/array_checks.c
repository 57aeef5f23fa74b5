/* Checks long arrays when an index is opened, which is most of the time that a mapped one takes. */
#include "index/base/parallel.h"
#include "index/base/sort.h"
#include "index/store/store.h"

enum { PIECE = 1 << 21 };

typedef struct array_check {
    pdx_store *store;
    const char *section;
    pdx_item_test *test;
    const void *context;
    size_t begin, end;
} array_check;

static bool check(void *context, pdx_error *error) {
    const array_check *piece = context;
    return pdx_store_require(piece->test(piece->context, piece->begin, piece->end), piece->section,
                             error);
}

static bool check_piece(void *context, size_t number, pdx_error *error) {
    array_check piece = *(const array_check *)context;
    piece.begin = number * PIECE;
    piece.end = pdx_min(piece.end, piece.begin + PIECE);
    return pdx_store_guard(piece.store, check, &piece, error);
}

bool pdx_store_require_all(const pdx_store *store, const char *section, pdx_item_test *test,
                           const void *context, size_t count, pdx_error *error) {
    /* A guard changes nothing of the store but an atomic mark on a spoiled file. */
    array_check all = {(pdx_store *)store, section, test, context, 0, count};
    return pdx_run_tasks(check_piece, &all, (count + PIECE - 1) / PIECE, true, error);
}

typedef struct bounded {
    const uint32_t *values;
    uint32_t least, span;
} bounded;

static bool are_between(const void *context, size_t begin, size_t end) {
    const bounded all = *(const bounded *)context;
    unsigned outside = 0;
    for (size_t i = begin; i < end; i++)
        outside |= all.values[i] - all.least > all.span;
    return !outside;
}

bool pdx_store_require_between(const pdx_store *store, const char *section, const uint32_t *values,
                               size_t count, size_t least, size_t bound, pdx_error *error) {
    bound = pdx_min(bound, (size_t)UINT32_MAX + 1);
    const bounded all = {values, (uint32_t)least, (uint32_t)(bound - 1 - least)};
    return pdx_store_require(count == 0 || least < bound, section, error) &&
           pdx_store_require_all(store, section, are_between, &all, count, error);
}

static bool ascend(const void *starts, size_t begin, size_t end) {
    return pdx_ascends((const uint32_t *)starts + begin, end - begin + 1);
}

bool pdx_store_get_below(const pdx_store *store, const char *name, const uint32_t **values,
                         size_t count, size_t bound, pdx_error *error) {
    return pdx_store_get_sized(store, name, *values, count, error) &&
           pdx_store_require_between(store, name, *values, count, 0, bound, error);
}

bool pdx_store_get_partition(const pdx_store *store, const char *name, const uint32_t **starts,
                             size_t parts, size_t total, pdx_error *error) {
    return pdx_store_get_sized(store, name, *starts, parts + 1, error) &&
           pdx_store_require((*starts)[0] == 0 && (*starts)[parts] == total, name, error) &&
           pdx_store_require_all(store, name, ascend, *starts, parts, error);
}

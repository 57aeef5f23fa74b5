/*
 * Range reporting for two graphs: a range tree of degree 4, as plain sorted arrays. A range of the
 * outer order is O(log n) blocks, and an inner range is one run in each, found by binary search. So
 * a pair of ranges costs O(log^2 n), and each vertex reported O(1).
 */
#include "index/base/sort.h"
#include "index/join/build_stages.h"

enum { DEGREE = 4 };

size_t join_pair_rows(size_t width) {
    size_t rows = 1;
    for (size_t block = JOIN_FIRST_BLOCK; block <= width; block *= DEGREE)
        rows++;
    return rows;
}

pdx_run join_pair_step(const join_pair *pair, join_ranges inner, uint32_t end, size_t most,
                       join_cursor *cursor, bool *are_held) {
    enum { TESTS_A_SEARCH = 4 };
    size_t place = cursor->place;
    size_t row = 0;
    size_t size = 0;
    for (size_t block = JOIN_FIRST_BLOCK; (place & (block - 1)) == 0 && place + block <= end;
         block *= DEGREE) {
        size = block;
        row++;
    }
    *are_held = row > 0 && size >= TESTS_A_SEARCH * inner.count;
    if (!*are_held) {
        size = pdx_min(JOIN_FIRST_BLOCK - place % JOIN_FIRST_BLOCK, pdx_min(end - place, most));
        *cursor = (join_cursor){(uint32_t)(place + size), 0};
        return (pdx_run){pair->rows + place, size};
    }
    const uint32_t *block = pair->rows + row * pair->width + place;
    size_t range =
        cursor->offset < size ? join_range_after(inner, 0, block[cursor->offset]) : inner.count;
    size_t first = size;
    size_t last = size;
    if (range < inner.count) {
        first = pdx_lower_bound(block, cursor->offset, size, inner.items[range].begin);
        last = pdx_lower_bound(block, first, first + pdx_min(most, size - first),
                               inner.items[range].end);
    }
    /* Only a damaged index would stand still. */
    size_t offset = pdx_max(last, (size_t)cursor->offset + 1);
    *cursor = offset < size ? (join_cursor){cursor->place, (uint32_t)offset}
                            : (join_cursor){(uint32_t)(place + size), 0};
    return (pdx_run){block + first, last - first};
}

static void fill_rows(uint32_t *rows, size_t width, const join_side *outer, const join_side *inner,
                      uint32_t *scratch) {
    for (size_t place = 0, point = 0; place < outer->width; place++) {
        pdx_run places = join_places_of(inner, outer->order[place]);
        for (size_t i = 0; i < places.count; i++)
            rows[point++] = places.items[i];
    }
    for (size_t block = JOIN_FIRST_BLOCK; block <= width; block *= DEGREE) {
        rows = memcpy(rows + width, rows, width * sizeof *rows);
        for (size_t place = 0; place + block <= width; place += block)
            pdx_sort_u32(rows + place, block, scratch);
    }
}

static bool holds_any(const join_pair *pair, join_range outer, join_ranges inner) {
    for (join_cursor cursor = {outer.begin, 0}; cursor.place < outer.end;) {
        bool are_held;
        pdx_run run = join_pair_step(pair, inner, outer.end, JOIN_FIRST_BLOCK, &cursor, &are_held);
        for (size_t i = 0; i < run.count; i++)
            if (are_held || join_ranges_hold(inner, run.items[i]))
                return true;
    }
    return false;
}

/*
 * Between a cover and a tree, a query should not pay for the paths that give no answer (Theorem 4.1
 * f). Where a vertex has few ranges or a small inner set, it pays little anyway.
 */
static bool find_useful(join_pair *pair, const join_side *outer, const join_side *inner,
                        size_t *room, pdx_error *error) {
    enum { FEW_RANGES = 8, FEW_VERTICES = 32 };
    size_t fixed = (pair->width + 1) * sizeof(uint32_t);
    if (fixed > *room)
        return true;
    size_t most = pdx_min((*room - fixed) / sizeof(join_range), UINT32_MAX - pair->width);
    PDX_VECTOR(join_range) useful = {0};
    uint32_t *starts = pdx_allocate_zeroed(pair->width + 1, sizeof *starts, error);
    bool ok = starts != NULL;
    for (uint32_t v = 0; ok && v < pair->width && useful.count <= most; v++) {
        join_range held[JOIN_MAX_TREE_RANGES];
        join_ranges all = join_ranges_of(outer, v, held);
        if (all.count > FEW_RANGES && inner->sets[v].size > FEW_VERTICES) {
            join_ranges wanted = join_ranges_of(inner, v, held);
            for (size_t r = 0; ok && r < all.count; r++)
                ok = !holds_any(pair, all.items[r], wanted) ||
                     pdx_push(&useful, all.items[r], error);
            /* If most are of use, all will do. */
            useful.count = 2 * (useful.count - starts[v]) > all.count ? starts[v] : useful.count;
        }
        starts[v + 1] = (uint32_t)useful.count;
    }
    if (ok && useful.count > 0 && useful.count <= most) {
        pair->useful_starts = starts;
        pair->useful = (join_ranges){useful.items, useful.count};
        *room -= fixed + useful.count * sizeof(join_range);
        return true;
    }
    pdx_free(starts);
    pdx_free(useful.items);
    return ok;
}

/* A vertex is a point for each of its outer places and each of its inner ones. */
static size_t count_points(const join_side *outer, const join_side *inner, uint32_t *starts) {
    size_t count = 0;
    for (size_t place = 0; place < outer->width; place++) {
        count += join_places_of(inner, outer->order[place]).count;
        if (starts)
            starts[place + 1] = (uint32_t)count;
    }
    return count;
}

bool join_build_pair(pdx_join *index, pdx_join_direction direction, size_t *room,
                     pdx_error *error) {
    const join_side *outer = &index->graphs[index->settings->outer].sides[direction];
    const join_side *inner = &index->graphs[!index->settings->outer].sides[direction];
    size_t width = count_points(outer, inner, NULL);
    size_t words = join_pair_rows(width) * width;
    size_t bytes = (words + (inner->place_starts ? outer->width + 1 : 0)) * sizeof(uint32_t);
    size_t more_scratch = (width - join_vertex_count(index)) * sizeof(uint32_t);
    if (join_is_searched(outer) || join_is_searched(inner) || width >= UINT32_MAX ||
        bytes + more_scratch > *room)
        return true;
    *room -= bytes;
    uint32_t *rows = pdx_allocate_table(words, sizeof *rows, error);
    uint32_t *scratch = pdx_allocate(width, sizeof *scratch, error);
    uint32_t *starts =
        inner->place_starts ? pdx_allocate_zeroed(outer->width + 1, sizeof *starts, error) : NULL;
    join_pair *pair = &index->pairs[direction];
    *pair = (join_pair){.rows = rows, .width = width, .point_starts = starts};
    bool ok = rows && scratch && (starts || !inner->place_starts);
    if (starts)
        count_points(outer, inner, starts);
    if (ok)
        fill_rows(rows, width, outer, inner, scratch);
    pdx_free(scratch);
    return ok && (outer->method != PDX_JOIN_COVER || inner->method != PDX_JOIN_TREE ||
                  find_useful(pair, outer, inner, room, error));
}

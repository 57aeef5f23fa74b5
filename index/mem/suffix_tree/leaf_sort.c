#include "index/mem/suffix_tree/leaf_sort.h"

#include "index/base/bit_vector.h"
#include "index/base/sort.h"
#include "index/base/suffix_sort.h"

enum { AHEAD = 16 };

/* Which of 32 letters of the text start a leaf, and how many before them do. */
typedef struct leaf_marks {
    uint32_t bits, before;
} leaf_marks;

/* A leaf's number is its place among the leaves in the order of the text. */
typedef struct sorter {
    const mem_graph *graph;
    const mem_t3_paths *paths;
    uint8_t *text;
    uint32_t *text_starts, *first_leaves; /* of each path, and one more */
    uint32_t *ranks;                      /* by number: the inverse suffix array */
    pdx_error *error;
} sorter;

static size_t first_length(const sorter *sort, size_t path) {
    return mem_label_length(sort->graph, sort->paths->items[path].steps[0] >> 1);
}

static bool lay_out(sorter *sort) {
    const size_t count = sort->paths->count;
    sort->text_starts = pdx_allocate(count + 1, sizeof *sort->text_starts, sort->error);
    sort->first_leaves = pdx_allocate(count + 1, sizeof *sort->first_leaves, sort->error);
    if (!sort->text_starts || !sort->first_leaves)
        return false;
    for (size_t path = 0; path < count; path++) {
        sort->text_starts[path] = sort->paths->items[path].length + 1;
        sort->first_leaves[path] = (uint32_t)first_length(sort, path);
    }
    pdx_counts_to_starts(sort->text_starts, count);
    pdx_counts_to_starts(sort->first_leaves, count);
    return true;
}

static bool spell(sorter *sort) {
    const mem_graph *graph = sort->graph;
    sort->text = pdx_allocate_zeroed(sort->text_starts[sort->paths->count] + PDX_COMPARE_SLACK, 1,
                                     sort->error);
    for (size_t path = 0; sort->text && path < sort->paths->count; path++) {
        const uint32_t *steps = sort->paths->items[path].steps;
        uint8_t *out = sort->text + sort->text_starts[path];
        for (size_t i = 0; i < MEM_PATH_NODES && steps[i] != PDX_NONE; i++) {
            const mem_place first = mem_first_place(graph, steps[i]);
            for (size_t offset = 0, length = mem_room(graph, first); offset < length; offset++)
                *out++ = mem_t3_letter(graph, mem_move(first, offset));
        }
    }
    return sort->text != NULL;
}

static leaf_marks *mark_leaves(const sorter *sort) {
    const size_t words = sort->text_starts[sort->paths->count] / 32 + 1;
    leaf_marks *marks = pdx_allocate_zeroed(words, sizeof *marks, sort->error);
    if (!marks)
        return NULL;
    for (size_t path = 0; path < sort->paths->count; path++)
        for (size_t at = sort->text_starts[path], end = at + first_length(sort, path); at < end;
             at++)
            marks[at / 32].bits |= 1U << at % 32;
    for (size_t i = 1; i < words; i++)
        marks[i].before = marks[i - 1].before + (uint32_t)__builtin_popcount(marks[i - 1].bits);
    return marks;
}

static bool rank_leaves(sorter *sort) {
    const size_t size = sort->text_starts[sort->paths->count];
    uint32_t *suffixes = pdx_suffix_sort(sort->text, size, sort->error);
    leaf_marks *marks = mark_leaves(sort);
    sort->ranks = pdx_allocate_table(sort->first_leaves[sort->paths->count], sizeof *sort->ranks,
                                     sort->error);
    bool ok = suffixes && marks && sort->ranks;
    for (uint32_t i = 0, rank = 0; ok && i < size; i++) {
        __builtin_prefetch(&marks[suffixes[pdx_min(i + AHEAD, size - 1)] / 32]);
        const leaf_marks word = marks[suffixes[i] / 32];
        const uint32_t bit = 1U << suffixes[i] % 32;
        if (word.bits & bit)
            sort->ranks[word.before + (uint32_t)__builtin_popcount(word.bits & (bit - 1))] = rank++;
    }
    pdx_free(suffixes);
    pdx_free(marks);
    return ok;
}

/* The link of a first node's last letter leads to an onward path, or after a sink to any leaf. */
static void place_leaves(const sorter *sort, const mem_sorted_leaves *sorted) {
    for (uint32_t path = 0; path < sort->paths->count; path++) {
        const mem_t3_path *own = &sort->paths->items[path];
        const uint32_t *ranks = sort->ranks + sort->first_leaves[path];
        const size_t last = first_length(sort, path) - 1;
        const uint32_t onward =
            own->steps[1] == PDX_NONE ? 0 : sort->ranks[sort->first_leaves[own->onward.begin]];
        for (uint32_t offset = 0; offset <= last; offset++)
            sorted->leaves[ranks[offset]] =
                (mem_leaf){.path = path,
                           .length = own->length - offset,
                           .link = offset < last ? ranks[offset + 1] : onward};
        sorted->whole_paths[path] = ranks[0];
    }
}

/*
 * Kasai's method along one path. It starts anew after a leaf whose neighbour is at the last letter
 * of its first node, since that neighbour less a letter is no leaf. Each path is such a neighbour
 * once.
 */
static void compare_neighbours(const sorter *sort, const mem_sorted_leaves *sorted, size_t path) {
    size_t same = 0;
    for (size_t number = sort->first_leaves[path]; number < sort->first_leaves[path + 1];
         number++) {
        __builtin_prefetch(
            &sorted->leaves[sort->ranks[pdx_min(number + AHEAD, sorted->count - 1)]] - 1);
        const uint32_t rank = sort->ranks[number];
        mem_leaf *leaf = &sorted->leaves[rank];
        const uint8_t *letters = sort->text + sort->text_starts[path + 1] - 1 - leaf->length;
        if (rank == 0) {
            sorted->lcp[0] = 0;
            same = 0;
            continue;
        }
        const mem_leaf *before = leaf - 1;
        const size_t at = sort->text_starts[before->path + 1] - 1 - before->length;
        same += pdx_common_prefix(letters + same, sort->text + at + same,
                                  pdx_min(leaf->length, before->length) + 1 - same);
        sorted->lcp[rank] = (uint32_t)same;
        leaf->branch = letters[pdx_min(same, leaf->length)];
        bool is_last = at + 1 - sort->text_starts[before->path] == first_length(sort, before->path);
        same = is_last ? 0 : same - (same > 0);
    }
}

static int compare_ranks(const void *a, const void *b) {
    return pdx_order(*(const uint32_t *)a, *(const uint32_t *)b);
}

static void order_whole_paths(const mem_t3_paths *paths, uint32_t *whole_paths) {
    for (size_t first = 0, end = 0; first < paths->count; first = end) {
        end = mem_t3_paths_from(paths, paths->items[first].steps[0], paths->items[first].steps[1])
                  .end;
        pdx_sort(whole_paths + first, end - first, sizeof *whole_paths, compare_ranks);
    }
}

static bool fill_leaves(const sorter *sort, mem_sorted_leaves *sorted) {
    sorted->count = sort->first_leaves[sort->paths->count];
    sorted->leaves = pdx_allocate_table(sorted->count, sizeof *sorted->leaves, sort->error);
    sorted->lcp = pdx_allocate_table(sorted->count, sizeof *sorted->lcp, sort->error);
    sorted->whole_paths =
        pdx_allocate(sort->paths->count, sizeof *sorted->whole_paths, sort->error);
    if (!sorted->leaves || !sorted->lcp || !sorted->whole_paths)
        return false;
    place_leaves(sort, sorted);
    for (size_t path = 0; path < sort->paths->count; path++)
        compare_neighbours(sort, sorted, path);
    order_whole_paths(sort->paths, sorted->whole_paths);
    return true;
}

bool mem_sort_leaves(const mem_graph *graph, const mem_t3_paths *paths, mem_sorted_leaves *sorted,
                     pdx_error *error) {
    sorter sort = {.graph = graph, .paths = paths, .error = error};
    *sorted = (mem_sorted_leaves){0};
    bool ok = lay_out(&sort) && spell(&sort) && rank_leaves(&sort) && fill_leaves(&sort, sorted);
    pdx_free(sort.text);
    pdx_free(sort.text_starts);
    pdx_free(sort.first_leaves);
    pdx_free(sort.ranks);
    return ok;
}

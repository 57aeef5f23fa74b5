#include "index/mem/align/tile.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

static int32_t larger(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static int32_t least_live(const mem_tile_task *task, int32_t score) {
    return larger(task->peak, score) - task->drop;
}

/* Returns the highest score. */
static int32_t fill_column(const mem_tile_task *task, size_t column) {
    const mem_scores *scores = task->scores;
    const uint16_t *before = task->columns + (column - 1) * task->width;
    uint16_t *cells = task->columns + column * task->width;
    int32_t highest = 0;
    int32_t inserted = 0;
    for (size_t i = 0; i < task->width; i++) {
        const bool is_match = task->read[column - 1 + i] == task->letters[column - 1];
        const int32_t deleted = i + 1 < task->width ? task->deletions[i + 1] : 0;
        const int32_t cell = larger(before[i] + (is_match ? scores->match : -scores->mismatch),
                                    larger(deleted, inserted));
        cells[i] = (uint16_t)cell;
        task->deletions[i] =
            (uint16_t)larger(larger(cell - scores->gap_open, deleted) - scores->gap_extend, 0);
        inserted = larger(cell - scores->gap_open, inserted) - scores->gap_extend;
        highest = larger(highest, cell);
    }
    return highest;
}

static mem_tile_summary fill_portably(const mem_tile_task *task) {
    mem_tile_summary summary = {.high = -1};
    for (size_t column = 1; column <= task->letter_count; column++) {
        summary.score = fill_column(task, column);
        summary.highest = larger(summary.highest, summary.score);
    }
    const uint16_t *last = task->columns + task->letter_count * task->width;
    for (int32_t i = (int32_t)task->width; i-- > 0;) {
        if (last[i] == summary.score)
            summary.best = i;
        if (last[i] >= least_live(task, summary.score)) {
            summary.low = i;
            summary.high = larger(summary.high, i);
        }
    }
    return summary;
}

#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2")))

AVX2 static inline __m256i cells_at(const uint16_t *cells) {
    return _mm256_loadu_si256((const void *)cells);
}

AVX2 static inline __m256i all_cells(int32_t value) {
    return _mm256_set1_epi16((short)value);
}

AVX2 static inline int32_t highest_cell(__m256i cells) {
    __m128i half = _mm_max_epu16(_mm256_castsi256_si128(cells), _mm256_extracti128_si256(cells, 1));
    return ~_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_xor_si128(half, _mm_set1_epi16(-1)))) & 0xffff;
}

/* Each cell becomes the highest up to it, `carry` included. That then becomes the highest of all.
 */
AVX2 static inline __m256i running_maximum(__m256i cells, __m256i *carry) {
    cells = _mm256_max_epu16(cells, _mm256_slli_si256(cells, 2));
    cells = _mm256_max_epu16(cells, _mm256_slli_si256(cells, 4));
    cells = _mm256_max_epu16(cells, _mm256_slli_si256(cells, 8));
    const __m256i halves = _mm256_shuffle_epi8(cells, all_cells(0x0f0e));
    const __m256i swapped = _mm256_permute2x128_si256(halves, halves, 0x01);
    cells = _mm256_max_epu16(_mm256_max_epu16(cells, *carry),
                             _mm256_blend_epi32(_mm256_setzero_si256(), swapped, 0xf0));
    *carry = _mm256_max_epu16(*carry, _mm256_max_epu16(halves, swapped));
    return cells;
}

typedef struct wide_scores {
    __m256i substitution, mismatch, gap_open, gap_extend;
    __m256i ramp, ramp_step; /* gap_extend times a cell's number, and times MEM_CELLS_AT_ONCE */
} wide_scores;

/* Once each cell has the ramp added, the best insertion into it is a running maximum. */
AVX2 static inline __m256i fill_column_avx2(const mem_tile_task *task, const wide_scores *scores,
                                            size_t column) {
    const size_t width = task->width;
    const uint8_t *read = task->read + column - 1;
    uint16_t *cells = task->columns + column * width;
    uint16_t *deletions = task->deletions;
    const __m256i letter = all_cells(task->letters[column - 1]);
    __m256i ramp = scores->ramp;
    __m256i carry = _mm256_setzero_si256();
    __m256i highest = carry;
    __m256i next = cells_at(deletions);
    for (size_t i = 0; i < width; i += MEM_CELLS_AT_ONCE) {
        const __m256i these = next;
        next = i + MEM_CELLS_AT_ONCE < width ? cells_at(deletions + i + MEM_CELLS_AT_ONCE)
                                             : _mm256_setzero_si256();
        const __m256i deleted =
            _mm256_alignr_epi8(_mm256_permute2x128_si256(these, next, 0x21), these, 2);
        const __m256i codes = _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)(read + i)));
        const __m256i gain =
            _mm256_and_si256(_mm256_cmpeq_epi16(codes, letter), scores->substitution);
        __m256i cell = _mm256_subs_epu16(_mm256_add_epi16(cells_at(cells - width + i), gain),
                                         scores->mismatch);
        cell = _mm256_max_epu16(cell, deleted);
        highest = _mm256_max_epu16(highest, cell);
        const __m256i inserted = running_maximum(_mm256_add_epi16(cell, ramp), &carry);
        cell = _mm256_max_epu16(
            cell, _mm256_subs_epu16(inserted, _mm256_add_epi16(ramp, scores->gap_open)));
        _mm256_storeu_si256((void *)(cells + i), cell);
        cell = _mm256_max_epu16(_mm256_subs_epu16(cell, scores->gap_open), deleted);
        _mm256_storeu_si256((void *)(deletions + i), _mm256_subs_epu16(cell, scores->gap_extend));
        ramp = _mm256_add_epi16(ramp, scores->ramp_step);
    }
    return highest;
}

/* Two bits for each cell that has at least that score. */
AVX2 static inline uint32_t cells_from(const uint16_t *cells, int32_t score) {
    const __m256i these = cells_at(cells);
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi16(_mm256_max_epu16(these, all_cells(score)), these));
}

/* There is such a cell. */
AVX2 static inline int32_t first_cell_from(const uint16_t *cells, int32_t score) {
    int32_t i = 0;
    while (cells_from(cells + i, score) == 0)
        i += MEM_CELLS_AT_ONCE;
    return i + __builtin_ctz(cells_from(cells + i, score)) / 2;
}

AVX2 static mem_tile_summary fill_avx2(const mem_tile_task *given) {
    const mem_tile_task task = *given; /* which no store of cells can change */
    const __m256i gap_extend = all_cells(task.scores->gap_extend);
    const wide_scores scores = {
        all_cells(mem_substitution_cost(task.scores)),
        all_cells(task.scores->mismatch),
        all_cells(task.scores->gap_open),
        gap_extend,
        _mm256_mullo_epi16(gap_extend,
                           _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)),
        all_cells(task.scores->gap_extend * MEM_CELLS_AT_ONCE)};
    __m256i highest = _mm256_setzero_si256();
    __m256i of_last = highest;
    for (size_t column = 1; column <= task.letter_count; column++) {
        of_last = fill_column_avx2(&task, &scores, column);
        highest = _mm256_max_epu16(highest, of_last);
    }
    const uint16_t *last = task.columns + task.letter_count * task.width;
    mem_tile_summary summary = {highest_cell(highest), highest_cell(of_last), .high = -1};
    const int32_t least = least_live(&task, summary.score);
    summary.best = first_cell_from(last, summary.score);
    if (summary.score < least)
        return summary;
    summary.low = first_cell_from(last, least);
    int32_t i = (int32_t)task.width - MEM_CELLS_AT_ONCE;
    while (cells_from(last + i, least) == 0)
        i -= MEM_CELLS_AT_ONCE;
    summary.high = i + (31 - __builtin_clz(cells_from(last + i, least))) / 2;
    return summary;
}
#endif

mem_tile_filler *mem_tile_filler_for(bool portable) {
#ifdef __x86_64__
    if (!portable && __builtin_cpu_supports("avx2"))
        return fill_avx2;
#endif
    (void)portable;
    return fill_portably;
}

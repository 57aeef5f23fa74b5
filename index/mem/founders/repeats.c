#include "index/mem/founders/repeats.h"

#include "index/base/sort.h"
#include "index/base/suffix_sort.h"

/* The letters, with a 0 for each that matches nothing: a repeat ends there as at a row's end. */
static uint8_t *matching_letters(mem_repeats *repeats, pdx_error *error) {
    const pdx_buffer *letters = &repeats->alignment->letters;
    uint8_t *text = pdx_allocate_table(letters->size, 1, error);
    uint8_t kept[UINT8_MAX + 1];
    size_t zeros = 0;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++)
        kept[byte] = pdx_can_match(repeats->alignment->alphabet, (char)byte) ? (uint8_t)byte : 0;
    for (size_t i = 0; text && i < letters->size; i++) {
        text[i] = kept[(uint8_t)letters->data[i]];
        zeros += text[i] == 0;
    }
    repeats->has_unknown = zeros > pdx_alignment_rows(repeats->alignment);
    return text;
}

/* The permuted LCP array of Karkkainen and others; then each array is turned into its result. */
static void rank_and_compare(const uint8_t *text, size_t size, uint32_t *by_rank,
                             uint32_t *by_offset) {
    for (size_t rank = 0; rank < size; rank++)
        by_offset[by_rank[rank]] = by_rank[rank - (rank > 0)];
    for (size_t at = 0, same = 0; at<size; at++, same -= same> 0) {
        const uint8_t *before = text + by_offset[at];
        while (text[at + same] != 0 && text[at + same] == before[same])
            same++;
        by_offset[at] = (uint32_t)same;
    }
    for (size_t rank = 0; rank < size; rank++) {
        uint32_t at = by_rank[rank];
        by_rank[rank] = by_offset[at];
        by_offset[at] = (uint32_t)rank;
    }
}

bool mem_repeats_build(mem_repeats *repeats, const pdx_alignment *alignment, pdx_error *error) {
    size_t rows = pdx_alignment_rows(alignment);
    size_t size = alignment->letters.size;
    *repeats = (mem_repeats){.alignment = alignment,
                             .rows = pdx_allocate(rows, sizeof *repeats->rows, error),
                             .sorted = pdx_allocate(rows, sizeof *repeats->sorted, error),
                             .shared = pdx_allocate(rows, sizeof *repeats->shared, error)};
    if (!repeats->rows || !repeats->sorted || !repeats->shared)
        return false;
    for (size_t row = 0; row < rows; row++)
        repeats->rows[row] =
            (mem_row){.begin = (uint32_t)pdx_alignment_offset(alignment, row, 0),
                      .end = (uint32_t)pdx_alignment_offset(alignment, row, alignment->columns)};
    uint8_t *text = matching_letters(repeats, error);
    repeats->lcp = text ? pdx_suffix_sort(text, size, error) : NULL;
    repeats->ranks = repeats->lcp ? pdx_allocate_table(size, sizeof *repeats->ranks, error) : NULL;
    if (repeats->ranks)
        rank_and_compare(text, size, repeats->lcp, repeats->ranks);
    pdx_free(text);
    return repeats->ranks != NULL;
}

void mem_repeats_free(mem_repeats *repeats) {
    pdx_free(repeats->rows);
    pdx_free(repeats->ranks);
    pdx_free(repeats->lcp);
    pdx_free(repeats->sorted);
    pdx_free(repeats->shared);
}

/* For each of the sorted ranks, the most letters that it shares with a rank not among them. */
static void find_shared(const mem_repeats *repeats, size_t count) {
    const uint32_t *sorted = repeats->sorted;
    size_t size = repeats->alignment->letters.size;
    size_t least = 0;
    for (size_t i = 0; i < count; i++) {
        bool in_run = i > 0 && sorted[i - 1] + 1 == sorted[i];
        least = pdx_min(repeats->lcp[sorted[i]], in_run ? least : SIZE_MAX);
        repeats->shared[i] = (uint32_t)least;
    }
    for (size_t i = count; i-- > 0;) {
        size_t next = (size_t)sorted[i] + 1;
        bool in_run = i + 1 < count && next == sorted[i + 1];
        least = pdx_min(next < size ? repeats->lcp[next] : 0, in_run ? least : SIZE_MAX);
        repeats->shared[i] = (uint32_t)pdx_max(repeats->shared[i], least);
    }
}

void mem_repeats_measure(mem_repeats *repeats, size_t from, size_t to) {
    const pdx_alignment *alignment = repeats->alignment;
    size_t rows = pdx_alignment_rows(alignment);
    size_t count = 0;
    for (size_t i = 0; i < rows; i++) {
        mem_row *row = &repeats->rows[i];
        row->offset = (uint32_t)pdx_alignment_offset(alignment, i, from);
        row->need = row->offset <
                    (to == alignment->columns ? row->end : pdx_alignment_offset(alignment, i, to));
        if (row->need > 0)
            repeats->sorted[count++] = repeats->ranks[row->offset];
    }
    pdx_sort_u32(repeats->sorted, count, repeats->shared);
    find_shared(repeats, count);
    for (mem_row *row = repeats->rows; row < repeats->rows + rows; row++)
        if (row->need > 0)
            row->need += repeats->shared[pdx_lower_bound(repeats->sorted, 0, count,
                                                         repeats->ranks[row->offset])];
}

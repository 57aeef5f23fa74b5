#include "index/mem/founders/segmentation.h"

#include "index/mem/founders/labels.h"

enum { SHORT_BLOCK = 256 };

typedef struct cutter {
    const pdx_alignment *alignment;
    pdx_mem_objective objective;
    /* By column; PDX_NONE where there is none. */
    uint32_t *nearest; /* the first end of a valid block from there. All later ones are valid */
    uint32_t *chosen;  /* the first such end that keeps the limit and leads on to the last column */
    uint32_t *next_cut; /* the first column from there on that has a chosen end, or is the last */
    uint32_t *next_gap; /* the first column from there on with a gap inside a row, or the last */
    size_t wall;        /* no long block that keeps the limit ends here or later */
    size_t low_from, low_to; /* a long block that keeps the limit */
    mem_labels labels;
    pdx_error *error;
} cutter;

static bool ends_are_exempt(mem_repeats *repeats) {
    const pdx_alignment *alignment = repeats->alignment;
    mem_repeats_measure(repeats, 0, alignment->columns);
    for (size_t i = 0; i < pdx_alignment_rows(alignment); i++) {
        const mem_row *row = &repeats->rows[i];
        if (row->need > row->end - row->begin ||
            pdx_alignment_column(alignment, i, row->begin) > 0 ||
            pdx_alignment_column(alignment, i, row->end - 1) < alignment->columns - 1)
            return true;
    }
    return repeats->has_unknown;
}

/*
 * A row that starts later counts as entering the block. Its start is the start of a node anyway,
 * and with gaps placed a little differently it would seem to repeat a whole row.
 */
static uint32_t nearest_end(mem_repeats *repeats, size_t column, bool exempt_ends) {
    const pdx_alignment *alignment = repeats->alignment;
    size_t first_letter = PDX_NONE - 1;
    size_t last_needed = 0;
    mem_repeats_measure(repeats, column, alignment->columns);
    for (size_t i = 0; i < pdx_alignment_rows(alignment); i++) {
        const mem_row *row = &repeats->rows[i];
        size_t left = row->end - row->offset;
        if (row->need > left && !exempt_ends)
            return PDX_NONE;
        if (left > 0 && first_letter > column)
            first_letter = pdx_min(first_letter, pdx_alignment_column(alignment, i, row->offset));
        if (left > 0 && !(exempt_ends && row->offset == row->begin))
            last_needed = pdx_max(
                last_needed,
                pdx_alignment_column(alignment, i, row->offset + pdx_min(row->need, left) - 1));
    }
    return (uint32_t)(pdx_max(first_letter, last_needed) + 1);
}

/* Counts first how many gaps open at each column, less those that close. */
static void find_gaps(const pdx_alignment *alignment, uint32_t *next_gap) {
    const uint32_t *columns = alignment->piece_columns.items;
    const uint32_t *starts = alignment->piece_starts.items;
    for (size_t row = 0, piece = 0; row < pdx_alignment_rows(alignment);
         piece = alignment->row_ends.items[row++]) {
        for (; piece + 2 < alignment->row_ends.items[row]; piece++) {
            next_gap[columns[piece] + starts[piece + 1] - starts[piece]]++;
            next_gap[columns[piece + 1]]--;
        }
    }
    for (size_t column = 1; column < alignment->columns; column++)
        next_gap[column] += next_gap[column - 1];
    next_gap[alignment->columns] = (uint32_t)alignment->columns;
    for (size_t column = alignment->columns; column-- > 0;)
        next_gap[column] = next_gap[column] > 0 ? (uint32_t)column : next_gap[column + 1];
}

/* In a tandem repeat, every column starts a long block with the same end. One test serves many. */
static bool widen_low_block(cutter *cut, size_t column, size_t end, size_t limit) {
    cut->low_from = column;
    cut->low_to = end;
    for (size_t step = pdx_min(end - column, column); end - column > SHORT_BLOCK && step > 0;
         step /= 2) {
        if (!mem_labels_find(&cut->labels, cut->alignment, column - step, end, cut->error))
            return false;
        if (mem_labels_height(&cut->labels) <= limit) {
            cut->low_from = column - step;
            break;
        }
    }
    return true;
}

/*
 * A block that grows over gaps can get less tall, so ends are tried until none can do. Two rows
 * that agree over a block also agree from any valid start inside it, or a label would repeat. So
 * where no end will do for one start, no earlier start gets past it. Exempt labels can break that
 * rule, so short blocks are tried in spite of it.
 */
static bool choose_by_height(cutter *cut, size_t column, size_t limit) {
    size_t wall = pdx_max(cut->wall, pdx_min(column + SHORT_BLOCK, cut->alignment->columns) + 1);
    size_t lasting = 0;
    for (size_t end = cut->next_cut[cut->nearest[column]]; end < wall && lasting <= limit;
         end = cut->next_cut[(end - column > SHORT_BLOCK ? cut->next_gap[end] : end) + 1]) {
        bool is_known = end == cut->low_to && column >= cut->low_from;
        if (!is_known && !mem_labels_find(&cut->labels, cut->alignment, column, end, cut->error))
            return false;
        if (is_known || mem_labels_height(&cut->labels) <= limit) {
            cut->chosen[column] = (uint32_t)end;
            return is_known || widen_low_block(cut, column, end, limit);
        }
        if (!mem_labels_lasting(&cut->labels, cut->alignment, end, &lasting, cut->error))
            return false;
    }
    cut->wall = pdx_min(cut->wall, cut->nearest[column]);
    return true;
}

/* The limit can be kept if the first column then has a chosen end. */
static bool choose_ends(cutter *cut, size_t limit) {
    size_t columns = cut->alignment->columns;
    cut->wall = columns + 1;
    cut->low_to = 0;
    cut->next_cut[columns + 1] = PDX_NONE;
    cut->next_cut[columns] = (uint32_t)columns;
    for (size_t column = columns; column-- > 0;) {
        uint32_t nearest = cut->nearest[column];
        cut->chosen[column] = PDX_NONE;
        if (nearest != PDX_NONE && cut->objective == PDX_MEM_HEIGHT) {
            if (!choose_by_height(cut, column, limit))
                return false;
        } else if (nearest != PDX_NONE && cut->next_cut[nearest] - column <= limit) {
            cut->chosen[column] = cut->next_cut[nearest];
        }
        cut->next_cut[column] =
            cut->chosen[column] != PDX_NONE ? (uint32_t)column : cut->next_cut[column + 1];
    }
    return true;
}

/* One block of all columns is always valid, which gives the highest limit. */
static bool choose_best(cutter *cut) {
    size_t low = 1;
    size_t high = cut->objective == PDX_MEM_HEIGHT ? pdx_alignment_rows(cut->alignment)
                                                   : cut->alignment->columns;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (!choose_ends(cut, middle))
            return false;
        if (cut->chosen[0] != PDX_NONE)
            high = middle;
        else
            low = middle + 1;
    }
    return choose_ends(cut, high);
}

/* A chain of single nodes spells the same as one node, which needs fewer contexts. */
static bool list_cuts(cutter *cut, pdx_u32s *cuts) {
    size_t columns = cut->alignment->columns;
    size_t row_bytes = pdx_alignment_rows(cut->alignment) * sizeof(uint32_t);
    size_t longest = 0;
    for (size_t column = 0; column < columns; column = cut->chosen[column])
        longest = pdx_max(longest, cut->chosen[column] - column);
    uint32_t *before = pdx_allocate(row_bytes, 1, cut->error);
    bool ok = before != NULL;
    for (uint32_t column = 0; ok && column < columns; column = cut->chosen[column]) {
        ok = mem_labels_find(&cut->labels, cut->alignment, column, cut->chosen[column], cut->error);
        if (!ok)
            break;
        bool joins = column > 0 && mem_labels_height(&cut->labels) == 1 &&
                     memcmp(before, cut->labels.of_row.items, row_bytes) == 0 &&
                     cut->chosen[column] - cuts->items[cuts->count - 1] <= longest;
        memcpy(before, cut->labels.of_row.items, row_bytes);
        ok = joins || pdx_push(cuts, column, cut->error);
    }
    pdx_free(before);
    return ok && pdx_push(cuts, (uint32_t)columns, cut->error);
}

bool mem_segment(mem_repeats *repeats, pdx_mem_objective objective, pdx_u32s *cuts,
                 const pdx_progress *progress, pdx_error *error) {
    enum { REPORT_EVERY = 1024 };
    size_t columns = repeats->alignment->columns;
    cutter cut = {.alignment = repeats->alignment,
                  .objective = objective,
                  .nearest = pdx_allocate_zeroed(columns, sizeof *cut.nearest, error),
                  .chosen = pdx_allocate_zeroed(columns, sizeof *cut.chosen, error),
                  .next_cut = pdx_allocate_zeroed(columns + 2, sizeof *cut.next_cut, error),
                  .next_gap = pdx_allocate_zeroed(columns + 1, sizeof *cut.next_gap, error),
                  .error = error};
    bool ok = cut.nearest && cut.chosen && cut.next_cut && cut.next_gap;
    if (ok)
        find_gaps(cut.alignment, cut.next_gap);
    bool exempt_ends = ends_are_exempt(repeats);
    for (size_t column = 0; ok && column < columns; column++) {
        if (column % REPORT_EVERY == 0)
            pdx_report_progress(progress, "finding repeats", column, columns);
        cut.nearest[column] = nearest_end(repeats, column, exempt_ends);
    }
    pdx_report_progress(progress, "cutting blocks", 0, 0);
    ok = ok && choose_best(&cut) && list_cuts(&cut, cuts);
    pdx_free(cut.nearest);
    pdx_free(cut.chosen);
    pdx_free(cut.next_cut);
    pdx_free(cut.next_gap);
    mem_labels_free(&cut.labels);
    return ok;
}

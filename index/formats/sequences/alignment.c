#include "index/formats/sequences/alignment.h"

#include "index/base/sort.h"

static bool add_piece(pdx_alignment *alignment, size_t column, pdx_error *error) {
    return pdx_push(&alignment->piece_columns, (uint32_t)column, error) &&
           pdx_push(&alignment->piece_starts, (uint32_t)alignment->letters.size, error);
}

static bool add_letters(pdx_alignment *alignment, pdx_span row, pdx_error *error) {
    pdx_alphabet alphabet = alignment->alphabet;
    pdx_buffer *letters = &alignment->letters;
    if (!pdx_buffer_reserve(letters, row.size + 1))
        return pdx_buffer_ok(letters, error);
    for (size_t column = 0; column < row.size; column++) {
        if (pdx_is_gap(alphabet, row.data[column]))
            continue;
        if (!add_piece(alignment, column, error))
            return false;
        for (; column < row.size && !pdx_is_gap(alphabet, row.data[column]); column++)
            letters->data[letters->size++] = pdx_fold(alphabet, row.data[column]);
    }
    if (!add_piece(alignment, row.size, error))
        return false;
    letters->data[letters->size++] = 0;
    return pdx_push(&alignment->row_ends, (uint32_t)alignment->piece_starts.count, error);
}

/* Some programs print '.' for "as in the first row", which leaves very short runs of letters.
 */
static bool has_identity_dots(const pdx_alignment *alignment, pdx_span row) {
    enum { FEWEST_COLUMNS = 20 };
    size_t dots = 0;
    size_t letters = 0;
    size_t pieces = 0;
    if (alignment->alphabet == PDX_TEXT || row.size < FEWEST_COLUMNS || !pdx_span_has(row, '.') ||
        pdx_alignment_rows(alignment) == 0)
        return false;
    for (size_t i = 0; i < row.size; i++) {
        bool letter = !pdx_is_gap(alignment->alphabet, row.data[i]);
        dots += row.data[i] == '.';
        letters += letter;
        pieces += letter && (i == 0 || pdx_is_gap(alignment->alphabet, row.data[i - 1]));
    }
    size_t first = pdx_alignment_slice(alignment, 0, 0, row.size).size;
    return 4 * dots > row.size && 4 * first > 3 * row.size && letters <= 3 * pieces;
}

static bool check_row(const pdx_alignment *alignment, pdx_span name, pdx_span row,
                      pdx_error *error) {
    if (pdx_alignment_rows(alignment) > 0 && row.size != alignment->columns)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "row '%s' has %zu columns, but '%s' has %zu; the rows of an alignment must "
                        "be of equal length",
                        PDX_SHOW(name), row.size, PDX_SHOW(pdx_names_at(&alignment->names, 0)),
                        alignment->columns);
    if (alignment->letters.size + row.size >= UINT32_MAX - 1)
        return pdx_fail(error, PDX_TOO_LARGE,
                        "an alignment holds fewer than %u letters; split it by columns",
                        UINT32_MAX);
    return !has_identity_dots(alignment, row) ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "row '%s' seems to have '.' for the first row's letter, but '.' is a gap; save "
                    "the alignment with all its letters",
                    PDX_SHOW(name));
}

/* Trimming an alignment may leave such a row. */
static bool is_only_gaps(pdx_alphabet alphabet, pdx_span row) {
    for (size_t i = 0; i < row.size; i++)
        if (!pdx_is_gap(alphabet, row.data[i]))
            return false;
    return true;
}

bool pdx_alignment_add_row(pdx_alignment *alignment, pdx_span name, pdx_span row,
                           const pdx_lines *lines, uint64_t line, pdx_error *error) {
    uint32_t id;
    if (!pdx_check_name(name, error) || !check_row(alignment, name, row, error))
        return false;
    if (is_only_gaps(alignment->alphabet, row)) {
        if (alignment->is_strict || row.size == 0)
            return pdx_fail(error, PDX_BAD_INPUT,
                            "row '%s' has no letters, so it is no path; remove it", PDX_SHOW(name));
        pdx_lines_note(lines, line, "row '%s' has only gaps and is left out", PDX_SHOW(name));
        return true;
    }
    if (!pdx_names_add(&alignment->names, name, &id, error))
        return false;
    if (id != pdx_alignment_rows(alignment))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "the name '%s' is used twice, first at line %zu; rename one",
                        PDX_SHOW(name), (size_t)alignment->lines.items[id]);
    alignment->columns = row.size;
    return pdx_push(&alignment->lines, line, error) && add_letters(alignment, row, error);
}

void pdx_alignment_free(pdx_alignment *alignment) {
    pdx_names_free(&alignment->names);
    pdx_free(alignment->lines.items);
    pdx_buffer_free(&alignment->letters);
    pdx_free(alignment->piece_columns.items);
    pdx_free(alignment->piece_starts.items);
    pdx_free(alignment->row_ends.items);
    *alignment =
        (pdx_alignment){.alphabet = alignment->alphabet, .is_strict = alignment->is_strict};
}

static size_t first_piece(const pdx_alignment *alignment, size_t row) {
    return row > 0 ? alignment->row_ends.items[row - 1] : 0;
}

size_t pdx_alignment_offset(const pdx_alignment *alignment, size_t row, size_t column) {
    const uint32_t *columns = alignment->piece_columns.items;
    const uint32_t *starts = alignment->piece_starts.items;
    size_t first = first_piece(alignment, row);
    size_t next = pdx_lower_bound(columns, first, alignment->row_ends.items[row], column);
    return next == first ? starts[first]
                         : pdx_min(starts[next - 1] + (column - columns[next - 1]), starts[next]);
}

size_t pdx_alignment_column(const pdx_alignment *alignment, size_t row, size_t offset) {
    const uint32_t *starts = alignment->piece_starts.items;
    size_t next = pdx_lower_bound(starts, first_piece(alignment, row),
                                  alignment->row_ends.items[row], offset + 1);
    return alignment->piece_columns.items[next - 1] + (offset - starts[next - 1]);
}

pdx_span pdx_alignment_slice(const pdx_alignment *alignment, size_t row, size_t from, size_t to) {
    const char *letters = alignment->letters.data;
    return pdx_span_between(letters + pdx_alignment_offset(alignment, row, from),
                            letters + pdx_alignment_offset(alignment, row, to));
}

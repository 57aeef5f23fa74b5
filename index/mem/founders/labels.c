#include "index/mem/founders/labels.h"

#include "index/base/sort.h"

bool mem_labels_find(mem_labels *labels, const pdx_alignment *alignment, size_t from, size_t to,
                     pdx_error *error) {
    size_t rows = pdx_alignment_rows(alignment);
    if (!pdx_reserve(&labels->of_row, rows, error))
        return false;
    pdx_names_clear(&labels->distinct);
    pdx_span previous = {"", 0};
    uint32_t id = PDX_NONE;
    for (size_t row = 0; row < rows; row++) {
        pdx_span label = pdx_alignment_slice(alignment, row, from, to);
        if (label.size == 0)
            id = PDX_NONE;
        else if (!pdx_span_equal(label, previous) &&
                 !pdx_names_add(&labels->distinct, label, &id, error))
            return false;
        labels->of_row.items[row] = id;
        previous = label;
    }
    labels->of_row.count = rows;
    return true;
}

typedef struct sorted_label {
    pdx_span text;
    bool ends_row;
} sorted_label;

static int compare_labels(const void *a, const void *b) {
    pdx_span left = ((const sorted_label *)a)->text;
    pdx_span right = ((const sorted_label *)b)->text;
    int order = memcmp(left.data, right.data, pdx_min(left.size, right.size));
    return order != 0 ? order : pdx_order(left.size, right.size);
}

bool mem_labels_lasting(const mem_labels *labels, const pdx_alignment *alignment, size_t to,
                        size_t *height, pdx_error *error) {
    size_t count = mem_labels_height(labels);
    sorted_label *sorted = pdx_allocate_zeroed(count, sizeof *sorted, error);
    if (!sorted)
        return false;
    for (size_t id = 0; id < count; id++)
        sorted[id].text = pdx_names_at(&labels->distinct, id);
    for (size_t row = 0; row < labels->of_row.count; row++)
        if (labels->of_row.items[row] != PDX_NONE)
            sorted[labels->of_row.items[row]].ends_row |=
                alignment->letters.data[pdx_alignment_offset(alignment, row, to)] == 0;
    pdx_sort(sorted, count, sizeof *sorted, compare_labels);
    *height = count;
    for (size_t i = 0; i + 1 < count; i++) {
        pdx_span text = sorted[i].text;
        pdx_span next = sorted[i + 1].text;
        next.size = pdx_min(next.size, text.size);
        *height -= !sorted[i].ends_row && pdx_span_equal(text, next);
    }
    pdx_free(sorted);
    return true;
}

void mem_labels_free(mem_labels *labels) {
    pdx_names_free(&labels->distinct);
    pdx_free(labels->of_row.items);
}

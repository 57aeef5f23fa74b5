#include "index/formats/sequences/open_rows.h"

pdx_open_row *pdx_open_row_named(pdx_open_rows *rows, pdx_span name, uint64_t paragraph,
                                 pdx_error *error) {
    const pdx_lines *lines = rows->fasta.lines;
    uint32_t id;
    if (!pdx_names_add(&rows->names, name, &id, error) ||
        (id == rows->all.count &&
         !pdx_push(&rows->all, (pdx_open_row){.first_line = lines->number}, error)))
        return NULL;
    pdx_open_row *row = &rows->all.items[id];
    if (row->last_line > paragraph) {
        pdx_lines_set_error(lines, lines->number, error,
                            "the name '%s' is used twice, first at line %zu; rename one",
                            PDX_SHOW(name),
                            (size_t)(paragraph > 0 ? row->last_line : row->first_line));
        return NULL;
    }
    row->last_line = lines->number;
    return row;
}

bool pdx_open_row_append(pdx_open_rows *rows, pdx_open_row *row, pdx_span letters,
                         pdx_error *error) {
    row->last_line = rows->fasta.lines->number;
    return pdx_fasta_append(&rows->fasta, letters, &row->letters, error);
}

bool pdx_open_rows_copy_first(pdx_open_rows *rows) {
    bool has_dot = false;
    for (size_t i = 1; i < rows->all.count; i++) {
        const pdx_buffer *first = &rows->all.items[0].letters;
        pdx_buffer *row = &rows->all.items[i].letters;
        for (size_t column = 0; column < pdx_min(row->size, first->size); column++)
            if (row->data[column] == '.') {
                row->data[column] = first->data[column];
                has_dot = true;
            }
    }
    return has_dot;
}

bool pdx_open_rows_finish(pdx_open_rows *rows, pdx_alignment *alignment, pdx_error *error) {
    const pdx_lines *lines = rows->fasta.lines;
    for (size_t i = 0; i < rows->all.count; i++) {
        pdx_open_row *row = &rows->all.items[i];
        if (!pdx_alignment_add_row(alignment, pdx_names_at(&rows->names, i),
                                   pdx_buffer_view(&row->letters), lines, row->first_line, error))
            return pdx_lines_locate(lines, row->last_line, error);
        pdx_buffer_free(&row->letters);
    }
    return true;
}

void pdx_open_rows_free(pdx_open_rows *rows) {
    for (size_t i = 0; i < rows->all.count; i++)
        pdx_buffer_free(&rows->all.items[i].letters);
    pdx_names_free(&rows->names);
    pdx_free(rows->all.items);
}

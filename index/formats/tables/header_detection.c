#include "index/formats/tables/header_detection.h"

/* A header gives way only to a wider one, as then it was a title. */
static bool starts_data(const pdx_table_top *above, const pdx_top_row *row) {
    return row->kind == PDX_DATA || row->kind == PDX_FAULTY_DATA ||
           (above->has_header && (row->kind == PDX_WORDS || row->width <= above->header.width));
}

bool pdx_find_table_top(pdx_table_top *top, pdx_row_judge *judge, void *context, pdx_error *error) {
    *top = (pdx_table_top){0};
    for (size_t headings = 0; headings < PDX_MOST_HEADINGS;) {
        pdx_top_row row = {0};
        pdx_read read = judge(context, top, &row, error);
        if (read != PDX_READ_ONE)
            return read != PDX_READ_FAILED;
        if (row.kind == PDX_NO_ROW)
            continue;
        if (starts_data(top, &row)) {
            top->has_data = true;
            top->data = row;
            break;
        }
        top->has_title = headings++ > 0;
        top->has_words |= row.kind == PDX_WORDS;
        top->has_header |= row.kind != PDX_WORDS;
        *(row.kind == PDX_WORDS ? &top->words : &top->header) = row;
    }
    return true;
}

const char *pdx_header_note(const pdx_table_top *top) {
    if (top->has_title)
        return "this line is taken as a header, and what is above it as a title";
    return top->header.kind == PDX_LIKELY_HEADER
               ? "this line is taken as a header; if it is data, put a header above it"
               : NULL;
}

/*
 * What R and pandas add to a table: a first column of row names, or an index, whose heading is
 * empty or left out; and headings of their own, such as V1 and 0, where the columns have none.
 */
#ifndef PDX_FORMATS_TABLES_DATA_FRAMES_H
#define PDX_FORMATS_TABLES_DATA_FRAMES_H

#include "index/formats/tables/table.h"

#define PDX_ROW_NAMES_NOTE                                                                         \
    "the header is one heading short, so the first column is taken as row names; if it is data, "  \
    "give the last column a heading"

/* How many columns the last row heads as an index. They are the first, and never all. */
size_t pdx_index_columns(const pdx_table *table);

/* Whether it heads an index, and has a heading for every other column. */
bool pdx_heads_index(const pdx_table *table);

/* Whether its headings after any index only count the columns, like V1 and V2, or 0 and 1. */
bool pdx_has_stock_headings(const pdx_table *table);

/* Whether the row just read heads an index, or has stock headings unlike the cells below them. */
bool pdx_is_frame_header(pdx_table *table);

/*
 * Whether the row just read is a header that lacks a heading above row names, as R's write.table
 * leaves it. If so it has an empty first field from now on, as write.csv would have given it.
 */
bool pdx_find_row_names(pdx_table *table);

#endif

/* The columns that the header of a file of queries gives to a query. */
#ifndef PDX_FORMATS_TABLES_QUERY_COLUMNS_H
#define PDX_FORMATS_TABLES_QUERY_COLUMNS_H

#include "index/formats/tables/table.h"

typedef struct pdx_query_columns {
    size_t width;      /* the cells of one query */
    bool are_names;    /* of vertices, and not ids */
    bool may_be_words; /* so that a query could itself sound like a heading */
} pdx_query_columns;

/*
 * Whether the first `count` fields of the last row head the columns of a query. `columns` gets
 * those of its first two cells.
 */
bool pdx_find_query_columns(const pdx_table *table, size_t count, pdx_query_columns wanted,
                            size_t *columns);

#endif

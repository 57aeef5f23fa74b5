/* Where a table has its glycans, and what names them. */
#ifndef PDX_FORMATS_NODE_LABELLED_GLYCAN_COLUMNS_H
#define PDX_FORMATS_NODE_LABELLED_GLYCAN_COLUMNS_H

#include "index/formats/node_labelled/reader.h"
#include "index/formats/tables/table.h"

typedef struct glycan_columns {
    size_t glycan, id, termini; /* the last two are SIZE_MAX where there is none */
    bool is_glycoct;
    bool are_headings; /* the glycans, so they are the cells of one row */
} glycan_columns;

/* Leaves the table before the first row that has glycans. */
glycan_columns find_glycan_columns(node_labelled_reader *reader, pdx_table *table, bool is_glycoct);

#endif

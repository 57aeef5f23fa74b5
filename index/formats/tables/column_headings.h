/* The words with which people head the columns of a table. */
#ifndef PDX_FORMATS_TABLES_COLUMN_HEADINGS_H
#define PDX_FORMATS_TABLES_COLUMN_HEADINGS_H

#include "index/formats/tables/table.h"

#define PDX_TAIL_HEADINGS "from source src tail origin subject node1 id1"
#define PDX_HEAD_HEADINGS "to target dst dest destination head object node2 id2"

/*
 * The first column of the last row that one of the words heads, or SIZE_MAX. Case does not count,
 * nor does a tail such as the "_id" of "source_id" or the " Node" of "Source Node".
 */
size_t pdx_column_headed(const pdx_table *table, const char *words);

/* The columns that the last row heads as an arc's tail and head. If it does not, they are 0 and 1.
 */
bool pdx_find_arc_columns(const pdx_table *table, size_t *columns);

/* Whether it holds a word that headings often do, as "gene_a" and "Package name" do. */
bool pdx_sounds_like_heading(pdx_span cell);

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

/* The words with which people head the columns of a table. */
#ifndef PDX_FORMATS_TABLES_COLUMN_HEADINGS_H
#define PDX_FORMATS_TABLES_COLUMN_HEADINGS_H

#include "index/formats/tables/table.h"

#define PDX_TAIL_HEADINGS "from source src tail origin subject node1 id1 participant_a"
#define PDX_HEAD_HEADINGS "to target dst dest destination head object node2 id2 participant_b"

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

/* What a heading says of a column of numbers by which rows could be ranked. */
typedef struct pdx_measure {
    unsigned priority; /* among such columns; 0 for a heading that is not known */
    bool is_rank;
    bool ascends;    /* so the least is the best */
    bool is_certain; /* which way it goes */
} pdx_measure;

pdx_measure pdx_measure_headed(pdx_span cell);

/* Whether the last row heads a rank, a score or a p-value, and no mere word such as "price". */
bool pdx_heads_measure(const pdx_table *table);

#endif

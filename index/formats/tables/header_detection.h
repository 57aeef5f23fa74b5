/* What stands above a table's rows: titles, a header, and a rule below that. */
#ifndef PDX_FORMATS_TABLES_HEADER_DETECTION_H
#define PDX_FORMATS_TABLES_HEADER_DETECTION_H

#include "index/formats/tables/table.h"

#define PDX_TAIL_HEADINGS "from source src tail origin subject node1 id1"
#define PDX_HEAD_HEADINGS "to target dst dest destination head object node2 id2"

/* How many rows at the top may be titles and a header. */
enum { PDX_MOST_HEADINGS = 12 };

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

/* Whether the last row is nothing but dashes and the like. */
bool pdx_is_rule(const pdx_table *table);

typedef enum pdx_header {
    PDX_NO_HEADER,
    PDX_LIKELY_HEADER, /* which gets a note */
    PDX_SURE_HEADER,
} pdx_header;

/* Judges the row just read. It may read on. */
typedef pdx_header pdx_header_test(pdx_table *table, void *context);

/*
 * Passes a header with the titles above it, and leaves it in `fields`; or passes nothing, and
 * returns false. A row with a name that comes again is never taken for a title of several columns.
 */
bool pdx_table_pass_header(pdx_table *table, pdx_header_test *test, void *context);

/* Whether no cell of the row just read comes again, but for numbers. It reads on. */
bool pdx_row_is_unique(pdx_table *table);

#endif

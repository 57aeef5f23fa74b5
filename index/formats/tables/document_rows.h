/*
 * Judges the first rows of a table that is wholly in memory, for header_detection.h. The evidence
 * is whether their words occur again further down, as the names in data do.
 */
#ifndef PDX_FORMATS_TABLES_DOCUMENT_ROWS_H
#define PDX_FORMATS_TABLES_DOCUMENT_ROWS_H

#include "index/formats/tables/column_headings.h"
#include "index/formats/tables/data_frames.h"
#include "index/formats/tables/header_detection.h"

/* Whether the last row is nothing but dashes and the like. */
bool pdx_is_rule(const pdx_table *table);

/* Judges the row just read: a header, or else PDX_WORDS. It may read on. */
typedef pdx_row_kind pdx_header_test(pdx_table *table, void *context);

/*
 * Passes a header with the titles above it, and leaves it in `fields`; or passes nothing, and
 * returns false. A row with a name that comes again is never taken for a title of several columns.
 * The test sees a header above row names with an empty first heading, however it was written.
 */
bool pdx_table_pass_header(pdx_table *table, pdx_header_test *test, void *context);

/* Whether no cell of the row just read comes again, but for numbers. It reads on. */
bool pdx_row_is_unique(pdx_table *table);

#endif

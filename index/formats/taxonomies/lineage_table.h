/*
 * The rows of a table of lineages, as GTDB, QIIME, SILVA, mothur, MetaPhlAn and DADA2 write them:
 * perhaps an id, and taxa from the root down, either in one cell or with a column for each rank.
 */
#ifndef PDX_FORMATS_TAXONOMIES_LINEAGE_TABLE_H
#define PDX_FORMATS_TAXONOMIES_LINEAGE_TABLE_H

#include "index/formats/tables/table.h"

enum { PDX_MAX_LINEAGE = 100, PDX_KNOWN_RANKS = 21 }; /* the first counts the taxa of a row */

typedef struct pdx_lineage_table {
    pdx_table rows;
    size_t id_column;                              /* or SIZE_MAX */
    size_t columns[PDX_KNOWN_RANKS], column_count; /* of the taxa, from the root down */
    bool noted_gap, noted_support;
    /* Of the last row. */
    pdx_span id; /* empty where there is none */
    PDX_VECTOR(pdx_span) taxa;
} pdx_lineage_table;

/* The size of a rank's prefix like "d__" or "D_0__" at the start of a taxon, or 0. */
size_t pdx_rank_prefix(pdx_span taxon);

/* Whether the document is such a table. Unless `is_wary`, semicolons alone may show it. */
bool pdx_shows_lineages(pdx_document *document, char separator, bool is_wary);

/*
 * `separator` is 0, and `column` NULL, to recognise them. The column is a heading, or a number from
 * 1. Close it whether this succeeds or not.
 */
bool pdx_lineage_table_open(pdx_lineage_table *table, pdx_document *document, char separator,
                            const char *column, pdx_error *error);

/* After PDX_BAD_INPUT it goes on with the next row. */
pdx_read pdx_lineage_table_next(pdx_lineage_table *table, pdx_error *error);

void pdx_lineage_table_close(pdx_lineage_table *table);

#endif

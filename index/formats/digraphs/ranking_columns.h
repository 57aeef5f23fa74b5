/* Which column of a table has the names of a ranking, and which one their order. */
#ifndef PDX_FORMATS_DIGRAPHS_RANKING_COLUMNS_H
#define PDX_FORMATS_DIGRAPHS_RANKING_COLUMNS_H

#include "index/formats/digraphs/digraphs.h"
#include "index/formats/tables/column_headings.h"
#include "index/formats/tables/survey.h"

/* How much a table looks like a ranking, and unlike an edge list. */
typedef enum ranking_evidence {
    NO_RANKING,
    MAYBE_RANKING, /* but it is more likely an edge list */
    LIKELY_RANKING,
    SURE_RANKING,
} ranking_evidence;

typedef struct ranking_columns {
    bool has_header;
    size_t names;
    size_t key;            /* by which the rows are ordered, or SIZE_MAX */
    bool has_several_keys; /* and nothing tells which is meant */
    bool is_numbered_list; /* like "1. New York", where all the rest of a line is the name */
    bool guessed_names;    /* though they are not in the first column */
    pdx_excerpt key_title; /* like "'score'" or "column 2" */
    pdx_measure measure;   /* of the key */
    ranking_evidence evidence;
    pdx_survey rows;
} ranking_columns;

/* Passes any header. It fails for lack of memory, and where the options name a column that the
 * table lacks. */
bool find_ranking_columns(pdx_table *table, const pdx_digraph_file_options *options,
                          ranking_columns *found, pdx_error *error);

/* The evidence if the columns are split so. `is_split` is whether its rows have several. */
ranking_evidence weigh_as_ranking(pdx_document *document, char separator, bool *is_split);

#endif

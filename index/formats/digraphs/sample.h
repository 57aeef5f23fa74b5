/* One look at a table's first rows, for all the formats that nothing but their shape gives away. */
#ifndef PDX_FORMATS_DIGRAPHS_SAMPLE_H
#define PDX_FORMATS_DIGRAPHS_SAMPLE_H

#include "index/formats/digraphs/ranking_columns.h"

typedef struct graph_sample {
    char separator;
    pdx_survey rows;               /* with any header among them */
    bool has_header;               /* that names the ends of arcs, or of a data frame */
    bool has_dictionaries;         /* of attributes, as NetworkX ends a row */
    bool has_one_column;           /* in all of the document */
    bool is_matrix, has_row_names; /* of the matrix */
    ranking_evidence ranking;
} graph_sample;

/* `sample` starts as zeros. A `separator` of 0 is found from the text. */
void take_sample(pdx_document *document, char separator, graph_sample *sample);

#endif

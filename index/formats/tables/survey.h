/* What the columns of a table hold. It is the evidence for every guess at what they mean. */
#ifndef PDX_FORMATS_TABLES_SURVEY_H
#define PDX_FORMATS_TABLES_SURVEY_H

#include "index/formats/tables/table.h"

/* Further columns are not looked at, and are taken to be like the last. */
enum { PDX_SURVEY_COLUMNS = 64, PDX_SURVEY_ROWS = 1000 };

typedef struct pdx_column {
    size_t words, numbers; /* a missing value is neither */
    size_t wholes;         /* of the numbers: without a sign or a fraction */
    size_t distinct;
    uint64_t shares; /* a bit for each other column that has one of its cells */
    double least, most, last;
    bool rises, falls;    /* somewhere */
    bool counts_rows;     /* from 0 or 1 */
    bool has_comma;       /* in a number */
    bool needs_points[2]; /* a number reads only with a decimal point; only with a comma */
} pdx_column;

typedef struct pdx_survey {
    size_t rows;
    size_t narrowest, widest; /* of the rows, with the empty fields at their ends */
    uint64_t counts;          /* bit n: a row has n fields, without those */
    bool first_row_recurs;    /* one of its cells does, in a later row */
    pdx_column columns[PDX_SURVEY_COLUMNS];
} pdx_survey;

/* Of the next rows, up to `most`. It goes back to them, but `fields` is left changed. */
void pdx_survey_rows(pdx_table *table, size_t most, pdx_survey *survey);

static inline const pdx_column *pdx_surveyed(const pdx_survey *survey, size_t column) {
    return &survey->columns[pdx_min(column, PDX_SURVEY_COLUMNS - 1)];
}

/* A few names may read as numbers, as the gene 2310009E13 does. */
static inline bool pdx_holds_words(const pdx_column *column) {
    return column->words > column->numbers;
}

static inline bool pdx_holds_numbers(const pdx_column *column) {
    return column->words == 0 && column->numbers > 0;
}

static inline bool pdx_holds_wholes(const pdx_column *column) {
    return pdx_holds_numbers(column) && column->wholes == column->numbers;
}

/* Whether both could hold the names of one graph's vertices. */
static inline bool pdx_are_alike(const pdx_column *a, const pdx_column *b) {
    return (pdx_holds_words(a) && pdx_holds_words(b)) ||
           (pdx_holds_wholes(a) && pdx_holds_wholes(b));
}

static inline bool pdx_columns_share(const pdx_survey *survey, size_t a, size_t b) {
    return pdx_surveyed(survey, a)->shares >> pdx_min(b, PDX_SURVEY_COLUMNS - 1) & 1;
}

#endif

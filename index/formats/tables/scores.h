/* Numbers in cells as people and spreadsheets write them, such as 9,5 and 12% and 2nd. */
#ifndef PDX_FORMATS_TABLES_SCORES_H
#define PDX_FORMATS_TABLES_SCORES_H

#include "index/base/text.h"

/* Whether it is empty, or a mark for a missing value such as NA. */
bool pdx_is_missing(pdx_span cell);

/* `point` is '.' or ','. The other of the two, a blank or an apostrophe may group thousands. */
bool pdx_parse_score(pdx_span cell, char point, double *value);

/* Whether it is such a number with either point. */
bool pdx_is_score(pdx_span cell);

#endif

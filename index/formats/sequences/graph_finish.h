/* Makes a whole graph of a draft. */
#ifndef PDX_FORMATS_SEQUENCES_GRAPH_FINISH_H
#define PDX_FORMATS_SEQUENCES_GRAPH_FINISH_H

#include "index/formats/sequences/graph_draft.h"

/* After the last file. If it fails, the graph can only be freed. */
bool pdx_draft_finish(pdx_graph_draft *draft, pdx_error *error);

#endif

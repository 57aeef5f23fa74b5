/* One table of names for the segments of several files. Any two assemblies have a chr1. */
#ifndef PDX_FORMATS_SEQUENCES_SEGMENT_NAMES_H
#define PDX_FORMATS_SEQUENCES_SEGMENT_NAMES_H

#include "index/formats/sequences/graph_draft.h"

/* Moves the files' names to the graph. If two files share one, all become FILE#NAME. */
bool pdx_join_segment_names(pdx_graph_draft *draft, pdx_error *error);

#endif

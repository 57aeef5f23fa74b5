#include "index/formats/sequences/graph_finish.h"

#include "index/formats/sequences/link_overlaps.h"
#include "index/formats/sequences/path_pieces.h"
#include "index/formats/sequences/segment_names.h"
#include "index/formats/sequences/separate_letters.h"

bool pdx_draft_finish(pdx_graph_draft *draft, pdx_error *error) {
    return pdx_take_separate_letters(draft, error) && pdx_join_segment_names(draft, error) &&
           pdx_settle_overlaps(draft, error) && pdx_split_paths(draft->graph, &draft->cuts, error);
}

/*
 * Which residues and linkages of an index a word of a motif stands for. Either side may be vague,
 * so each word is a set of definite ones. A word fits if the motif's set holds all of it, or with
 * `possible` some of it.
 */
#ifndef PDX_PATHS_MATCH_GLYCAN_WORDS_H
#define PDX_PATHS_MATCH_GLYCAN_WORDS_H

#include "index/base/text.h"

/* Whether it stands for one residue only: no class of SNFG, and no modifier at an unknown place. */
bool paths_is_definite_residue(pdx_span residue);

bool paths_residue_fits(pdx_span asked, pdx_span residue, bool possible);

/* Like "b1-4", "a2-3/6" or "?1-?"; or as GlycoCT has them, like "4+1", "3|4+1" or "-1+1". */
bool paths_linkage_fits(pdx_span asked, pdx_span linkage, bool possible);

#endif

/* Edge lists, rankings, DOT, Newick, METIS, DIMACS and OBO. */
#include "tests/fuzz/common/readers.h"

FUZZ_READERS_OF("join")

/* Edge lists with letters, DOT, triples, GFA and de Bruijn graphs. */
#include "tests/fuzz/common/readers.h"

FUZZ_READERS_OF("lcp")

/* Newick, NEXUS, IUPAC, GlycoCT, KCF, XML, KGML, DOT, tables and paths. */
#include "tests/fuzz/common/readers.h"

FUZZ_READERS_OF("paths")

/* GFA, xGFA, FASTA, FASTQ, Clustal, Stockholm and text. */
#include "tests/fuzz/common/readers.h"

FUZZ_READERS_OF("mem")

/* Plain text, raw bytes, FASTA and FASTQ. */
#include "tests/fuzz/common/readers.h"

FUZZ_READERS_OF("st")

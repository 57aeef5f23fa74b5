/* VCF and BCF, on one reference. The first byte picks the options. */
#include "tests/fuzz/common/readers.h"

/* As tests/fixtures/inputs/reference.fa. */
#define REFERENCE                                                                                  \
    ">one\nACGTTGCAAGGCTTAACCGGATCGATTACAGGCATGCCTAGGATCCATTGACNNGTAC\n>chr2\nGATTACA\n"

void fuzz_prepare(void) {
    for (size_t first = 0; first < 2; first++) {
        readers_seed_file(first, "variants.vcf");
        readers_seed_file(first, "variants.bcf");
    }
}

void fuzz_one(pdx_span input) {
    static const sample reference = {
        .kind = "mem", .files = "reference.fa", .options = "--vcf variants"};
    const bool is_shard = fuzz_take(&input, 1) % 2;
    put_file("variants", input);
    readers_build(&reference, pdx_span_of(REFERENCE), is_shard ? "--shard 1/2" : "--reference all");
}

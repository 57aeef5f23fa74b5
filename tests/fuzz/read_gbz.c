/* GBZ. The first byte picks the options. */
#include "tests/fuzz/common/readers.h"

static const char *const options[] = {"--format gbz", "--segment-names --reference all",
                                      "--shard 2/2"};

void fuzz_prepare(void) {
    for (size_t i = 0; i < PDX_COUNT(options); i++) {
        readers_seed_file(i, "graph.v1.gbz");
        readers_seed_file(i, "graph.v3.gbz");
    }
}

void fuzz_one(pdx_span input) {
    static const sample gbz = {.kind = "mem", .files = "graph.gbz", .options = ""};
    const char *words = options[fuzz_take(&input, 1) % PDX_COUNT(options)];
    readers_build(&gbz, input, words);
}

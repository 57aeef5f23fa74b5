# The fuzz targets, which clang builds in a folder of their own.

FUZZ ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 300
FUZZ_SUPPORT := $(wildcard tests/fuzz/common/*.c) \
    $(addprefix tests/support/,sample_inputs.c all_queries.c encodings.c all_calls.c)

.PHONY: fuzz fuzz-short

$(BUILD)/objects/pathdexd_main.o: $(call objects,server/main.c)
	@objcopy --redefine-sym main=pathdexd_main $< $@

$(BUILD)/targets/%: $(BUILD)/objects/tests/fuzz/%.o $(call objects,$(FUZZ_SUPPORT)) \
                    $(BUILD)/objects/pathdexd_main.o $(BUILD)/objects/all.a
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer -Wl,--wrap=pdx_memory_warm_heap,--wrap=pdx_document_read

fuzz: FUZZ_FLAGS = -O1 -g
fuzz: FUZZ_JOBS = 1
fuzz: FUZZ_LENGTH = $(FUZZ_SECONDS)
# A short run would win back neither the time of optimising nor that of tracing comparisons.
fuzz-short: FUZZ_FLAGS = -O0 -g1 -fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls
fuzz-short: FUZZ_JOBS = $(JOBS)
fuzz-short: FUZZ_LENGTH = short

fuzz fuzz-short:
	@sh conf/packages.sh install build fuzz
	@$(MAKE) $(AGAIN) BUILD=build/$@ CC=clang CFLAGS='$(FUZZ_FLAGS)' \
	    SANITIZE=fuzzer-no-link,address,undefined $(FUZZ:%=build/$@/targets/%)
	@echo $(FUZZ) | xargs -n 1 -P $(FUZZ_JOBS) sh tests/fuzz/run.sh build/$@ $(FUZZ_LENGTH)

# make           the two programs, in build/; installs nothing
# make deps      install the packages that building and testing need
# make demo      build small indexes, serve them and show some queries
# make test      all tests, several at once; ONLY=tests/unit/mem runs those of a folder or a file
# make test-daemon  only those of the daemon
# make test-python  only those in Python
# make soak      the daemon's tests of load, SOAK times as long
# make lint      formatting, includes, dead code, clang-tidy, warnings; also Python and shell
# make lint-quick   the same, but clang-tidy's slow analyzer reads only recently changed files
# make bench     pathdex beside its peers; BENCH=NAME runs one, and DATA=FOLDER has real inputs
#                SIMULATOR=FILE.c invents its human graph and large genomes
# make bench-genome  builds and queries a whole human pangenome; it needs 24 GiB and SIMULATOR
# make fuzz      each fuzz target for FUZZ_SECONDS; FUZZ=NAME runs one. fuzz-short is brief
# make install   to PREFIX, under DESTDIR; also uninstall
# make deb       a Debian package, and make dist a source archive, in build/
#
# SANITIZE=address,undefined or SANITIZE=thread builds and tests in a folder of its own.

PREFIX ?= /usr/local
SANITIZE ?=
RELEASE_FLAGS ?= -O3 -g
CFLAGS ?= $(if $(SANITIZE),-O1 -g1,$(RELEASE_FLAGS))
SIMULATOR ?= $(wildcard ../shared/pangenome/simulate.c)
DATA ?= $(wildcard ../shared/data)
# Its text speaks of the real inputs, so a run without them leaves it alone.
MANUAL ?= $(if $(DATA),docs/benchmarks.md)
comma := ,
BUILD ?= build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))
# One more than the cores, since tests also wait.
JOBS := $(shell echo $$(($$(nproc 2>/dev/null || echo 2) + 1)))
# For the steps that follow the installing of packages, which must ask pkg-config afresh.
AGAIN = --no-print-directory --output-sync $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# pkg-config knows msgpack-c as "msgpack" before version 6.
MSGPACK := $(shell pkg-config --exists msgpack-c 2>/dev/null && echo msgpack-c || echo msgpack)
LIBRARIES := libuv $(MSGPACK) libzstd libdivsufsort libdivsufsort64 libxxhash zlib liblzma \
             jansson expat openssl libedit htslib
LIBRARY_CFLAGS := $(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null)
# libplanarity and Debian's libbz2 have no file for pkg-config.
LIBRARY_LIBS := $(shell pkg-config --libs $(LIBRARIES) 2>/dev/null) -lplanarity -lbz2

LANGUAGE := -std=c11 -D_GNU_SOURCE -I. $(patsubst -I%,-isystem %,$(LIBRARY_CFLAGS))
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wvla
ifneq ($(SANITIZE),)
# Without position independence, each of the tests' thousands of processes starts sooner.
override CFLAGS += -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer -fno-pie
override LDFLAGS += -no-pie
# And sooner still with the runtimes linked in, as clang has them anyway.
$(BUILD)/pathdex $(BUILD)/pathdexd: private override LDFLAGS += $(if \
    $(findstring clang,$(shell $(CC) --version)),,-static-libasan -static-libubsan -static-libtsan)
endif
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -pthread
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -Wl,--as-needed -o $@ $^ $(LIBRARY_LIBS)

# The files that match a pattern, in some folders and below them.
below = $(sort $(shell find $1 -name '$2'))
EXAMPLES := $(call below,clients/lib/example,*.c)
SOURCES := $(filter-out $(EXAMPLES),$(call below,index protocol server clients,*.c))
MAINS := server/main.c clients/cli/main.c
ALL_SOURCES := $(call below,index protocol server clients tests,*.c)
HEADERS := $(call below,index protocol server clients tests,*.h)
PROBE_SOURCES := $(wildcard tests/bench/*.c)
objects = $(1:%.c=$(BUILD)/objects/%.o)

.DEFAULT_GOAL := all
.PHONY: all check-packages deps demo bench bench-genome clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/pathdex $(BUILD)/pathdexd

check-packages:
	@sh conf/packages.sh check build

# The warnings are also kept beside the object, where `make lint` fails on them.
$(BUILD)/objects/%.o: %.c Makefile | check-packages
	@echo "cc $<"; [ -d $(@D) ] || mkdir -p $(@D); \
	    $(COMPILE) -pipe -MMD -MP -c $< -o $@ 2>$@.warnings; status=$$?; \
	    [ ! -s $@.warnings ] || cat $@.warnings >&2; exit $$status

# One archive of everything; each program takes from it only what it uses.
$(BUILD)/objects/all.a: $(call objects,$(filter-out $(MAINS),$(SOURCES)))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/pathdex: $(call objects,clients/cli/main.c) $(BUILD)/objects/all.a
	@echo "link $@"
	@$(LINK)

$(BUILD)/pathdexd: $(call objects,server/main.c) $(BUILD)/objects/all.a
	@echo "link $@"
	@$(LINK)

# libxml2 is a peer of the benchmarks, and no part of the programs.
$(addsuffix /tests/bench/%,$(BUILD)/objects build/tidy build/analyzer): private LANGUAGE += \
    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags libxml-2.0 2>/dev/null))

$(BUILD)/%_probe: $(BUILD)/objects/tests/bench/%_probe.o $(BUILD)/objects/all.a
	@$(LINK) $(shell pkg-config --libs libxml-2.0 2>/dev/null)

-include $(ALL_SOURCES:%.c=$(BUILD)/objects/%.d)

deps:
	@sh conf/packages.sh install build test

demo:
	@sh conf/packages.sh install build
	@$(MAKE) $(AGAIN) all
	@sh docs/demo/run.sh $(BUILD)

bench:
	@sh conf/packages.sh install build bench
	@$(MAKE) $(AGAIN) all $(PROBE_SOURCES:tests/bench/%.c=$(BUILD)/%)
	python3 -B tests/bench/run.py --bin $(BUILD) --work $(BUILD)/bench --data "$(DATA)" \
	    --simulator "$(SIMULATOR)" $(MANUAL:%=--manual %) $(BENCH)

bench-genome:
	@$(MAKE) --no-print-directory bench BENCH=mem_whole_genome

include tests/tests.mk tests/fuzz/fuzz.mk tests/lint/lint.mk conf/install.mk

clean:
	rm -rf build

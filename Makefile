# make           the two programs, in build/; installs nothing
# make deps      install the packages that building and testing need
# make demo      build small indexes, serve them and show some queries
# make test      unit and integration tests
# make test-daemon  only those of the daemon
# make test-python  only those in Python; ONLY=WORD picks by name
# make soak      the daemon's tests of load, SOAK times as long
# make lint      formatting, includes, dead code, clang-tidy, warnings; also Python and shell
# make bench     pathdex beside its peers; BENCH=NAME runs one, and DATA=FOLDER has real inputs
#                SIMULATOR=FILE.c invents its human graph and large genomes
# make fuzz      each fuzz target for FUZZ_SECONDS; FUZZ=NAME runs one. fuzz-short is brief
# make install   to PREFIX, under DESTDIR; also uninstall
# make deb       a Debian package, and make dist a source archive, in build/
#
# SANITIZE=address,undefined or SANITIZE=thread builds and tests in a folder of its own.

PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
SANITIZE ?=
SIMULATOR ?= $(wildcard ../shared/pangenome/simulate.c)
DATA ?= $(wildcard ../shared/data)
# Its text speaks of the real inputs, so a run without them leaves it alone.
MANUAL ?= $(if $(DATA),docs/benchmarks.md)
comma := ,
BUILD ?= build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))
JOBS := $(shell nproc 2>/dev/null || echo 2)
# For the steps that follow the installing of packages, which must ask pkg-config afresh.
AGAIN = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# pkg-config knows msgpack-c as "msgpack" before version 6.
MSGPACK := $(shell pkg-config --exists msgpack-c 2>/dev/null && echo msgpack-c || echo msgpack)
LIBRARIES := libuv $(MSGPACK) libzstd libdivsufsort libdivsufsort64 libxxhash zlib liblzma inih jansson \
             expat openssl libedit
LIBRARY_CFLAGS := $(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null)
# libplanarity and Debian's libbz2 have no file for pkg-config.
LIBRARY_LIBS := $(shell pkg-config --libs $(LIBRARIES) 2>/dev/null) -lplanarity -lbz2

LANGUAGE := -std=c11 -D_GNU_SOURCE -I. $(patsubst -I%,-isystem %,$(LIBRARY_CFLAGS))
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wvla
ifneq ($(SANITIZE),)
override CFLAGS += -O1 -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer
endif
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -pthread
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -Wl,--as-needed -o $@ $^ $(LIBRARY_LIBS)

# The files that match a pattern, in some folders and below them.
below = $(sort $(shell find $1 -name '$2'))
EXAMPLES := $(call below,clients/lib/example,*.c)
SOURCES := $(filter-out $(EXAMPLES),$(call below,index protocol server clients,*.c))
MAINS := server/main.c clients/cli/main.c
TEST_SOURCES := $(call below,tests/unit tests/integration,*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
PROBE_SOURCES := $(wildcard tests/bench/*.c)
ALL_SOURCES := $(SOURCES) $(TEST_SOURCES) $(SUPPORT_SOURCES) $(PROBE_SOURCES) \
               $(wildcard clients/lib/example/*.c)
ALL_SOURCES += $(wildcard tests/fuzz/*.c tests/fuzz/*/*.c)
HEADERS := $(wildcard $(addsuffix *.h,$(sort $(dir $(ALL_SOURCES)))))
TESTS := $(TEST_SOURCES:%.c=$(BUILD)/%)
SOAK ?= 20
LOAD_TESTS := $(addprefix $(BUILD)/tests/integration/daemon/,reload_under_load replicas \
                many_clients)
DAEMON_TESTS := $(filter $(BUILD)/tests/integration/daemon/%,$(TESTS)) \
    $(addprefix $(BUILD)/tests/,unit/server/config unit/server/dispatch unit/server/thread_pool \
                unit/store/mapping integration/cli/mem_and_call)
objects = $(1:%.c=$(BUILD)/objects/%.o)

.PHONY: all deps demo test lint bench clean format
.PHONY: check-packages run-tests run-lint strict
.PHONY: test-daemon soak
.PHONY: test-python run-python-tests
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/pathdex $(BUILD)/pathdexd

check-packages:
	@sh conf/packages.sh check build

$(BUILD)/objects/%.o: %.c Makefile | check-packages
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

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
$(BUILD)/objects/tests/bench/% build/tidy/tests/bench/%: private LANGUAGE += \
    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags libxml-2.0 2>/dev/null))

$(BUILD)/%_probe: $(BUILD)/objects/tests/bench/%_probe.o $(BUILD)/objects/all.a
	@$(LINK) $(shell pkg-config --libs libxml-2.0 2>/dev/null)

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(call objects,$(SUPPORT_SOURCES)) $(BUILD)/objects/all.a
	@mkdir -p $(@D)
	@$(LINK) $(shell pkg-config --libs cmocka 2>/dev/null)

-include $(ALL_SOURCES:%.c=$(BUILD)/objects/%.d)

deps:
	@sh conf/packages.sh install build test

demo:
	@sh conf/packages.sh install build
	@$(MAKE) $(AGAIN) all
	@sh docs/demo/run.sh $(BUILD)

test: deps
	@$(MAKE) $(AGAIN) run-tests
	@$(MAKE) $(AGAIN) run-python-tests

test-python: deps
	@$(MAKE) $(AGAIN) run-python-tests

# Debian's Python packages are seen by this interpreter, whatever comes first in PATH.
run-python-tests: all
	PATHDEX_BIN=$(BUILD) PYTHONPATH=clients/python timeout 900 \
	    /usr/bin/python3 -B -m unittest discover -s tests/python $(if $(ONLY),-k '$(ONLY)')

test-daemon: deps
	@$(MAKE) $(AGAIN) run-tests TESTS='$(DAEMON_TESTS)'

soak: deps
	@PATHDEX_SOAK=$(SOAK) $(MAKE) $(AGAIN) run-tests TESTS='$(LOAD_TESTS)'

run-tests: all $(TESTS)
	@failed=; for test in $(TESTS); do \
	    echo "$$test"; PATHDEX_BIN=$(BUILD) PATHDEX_DATA="$(abspath $(DATA))" \
	        timeout 900 $$test || failed="$$failed $$test"; \
	done; [ -z "$$failed" ] || { echo "failed:$$failed"; exit 1; }

lint:
	@sh conf/packages.sh install build test lint
	@$(MAKE) $(AGAIN) run-lint

run-lint: strict $(ALL_SOURCES:%=build/tidy/%.ok)
	@clang-format --dry-run --Werror $(ALL_SOURCES) $(HEADERS)
	python3 -B tests/lint/includes.py
	python3 -B tests/lint/circles.py
	python3 -B tests/lint/unused.py
	shellcheck .ci/run conf/*.sh docs/demo/*.sh
	shellcheck -x conf/pathdex.bash docs/man/*.sh tests/packaging/*.sh
	shellcheck tests/fuzz/*.sh
	flake8 tests
	mypy --strict --cache-dir build/mypy-cache tests/bench tests/lint
	flake8 clients/python
	mypy --strict --cache-dir build/mypy-cache --config-file clients/python/pyproject.toml \
	    clients/python/pathdex

strict:
	@$(MAKE) --no-print-directory BUILD=build/strict CFLAGS="-O2 -Werror" all

build/tidy/%.ok: % $(HEADERS) $(wildcard .clang-tidy tests/.clang-tidy)
	@mkdir -p $(@D)
	@echo "tidy $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format:
	@clang-format -i $(ALL_SOURCES) $(HEADERS)

bench:
	@sh conf/packages.sh install build bench
	@$(MAKE) $(AGAIN) all $(PROBE_SOURCES:tests/bench/%.c=$(BUILD)/%)
	python3 -B tests/bench/run.py --bin $(BUILD) --work $(BUILD)/bench --data "$(DATA)" \
	    --simulator "$(SIMULATOR)" $(MANUAL:%=--manual %) $(BENCH)

FUZZ ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 300
FUZZ_SUPPORT := $(wildcard tests/fuzz/common/*.c) \
                $(addprefix tests/support/,sample_inputs.c all_queries.c encodings.c all_calls.c)
.PHONY: fuzz fuzz-short fuzz-targets

$(BUILD)/objects/pathdexd_main.o: $(call objects,server/main.c)
	@objcopy --redefine-sym main=pathdexd_main $< $@

$(BUILD)/targets/%: $(BUILD)/objects/tests/fuzz/%.o $(call objects,$(FUZZ_SUPPORT)) \
                    $(BUILD)/objects/pathdexd_main.o $(BUILD)/objects/all.a
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer -Wl,--wrap=pdx_memory_warm_heap,--wrap=pdx_document_read

fuzz-targets:
	@sh conf/packages.sh install build fuzz
	@$(MAKE) $(AGAIN) BUILD=build/fuzz CC=clang SANITIZE=fuzzer-no-link,address,undefined \
	    $(FUZZ:%=build/fuzz/targets/%)

fuzz: fuzz-targets
	@sh tests/fuzz/run.sh build/fuzz $(FUZZ_SECONDS) $(FUZZ)

fuzz-short: fuzz-targets
	@sh tests/fuzz/run.sh build/fuzz short $(FUZZ)

include conf/install.mk

clean:
	rm -rf build

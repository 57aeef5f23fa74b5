# Each file of tests is a target, run/tests/unit/mem/search for one, so that they run side by side.

TEST_FILES := $(call below,tests/unit tests/integration,*.c) $(wildcard tests/python/test_*.py)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
# These take longest, so they start first.
SLOW_TESTS := $(addprefix tests/,unit/mem/search.c integration/daemon/connections.c \
    integration/daemon/many_clients.c integration/cli/shards.c integration/cli/st.c \
    unit/mem/costs.c python/test_manual.py)
LOAD_TESTS := $(addprefix tests/integration/daemon/,reload_under_load replicas many_clients)
DAEMON_TESTS := $(addprefix tests/,integration/daemon integration/cli/mem_and_call \
    unit/store/mapping unit/server/config unit/server/dispatch unit/server/thread_pool)
ONLY ?= tests
SOAK ?= 20

chosen = $(filter $(addsuffix %,$(ONLY)),$(SLOW_TESTS) $(filter-out $(SLOW_TESTS),$(TEST_FILES)))
# Only so that a hang ends.
RUN_TEST = PATHDEX_BIN=$(BUILD) PATHDEX_DATA="$(abspath $(DATA))" timeout 900

.PHONY: test test-daemon test-python soak run-tests

test: deps
	@$(MAKE) $(AGAIN) --keep-going run-tests

test-daemon:
	@$(MAKE) --no-print-directory test ONLY='$(DAEMON_TESTS)'

test-python:
	@$(MAKE) --no-print-directory test ONLY=tests/python

soak:
	@PATHDEX_SOAK=$(SOAK) $(MAKE) --no-print-directory test ONLY='$(LOAD_TESTS)'

run-tests: $(addprefix run/,$(basename $(chosen)))
	$(if $^,,$(error no test's path starts with $(ONLY)))
	@echo "All $(words $^) files of tests have passed."

# The tests themselves need not be fast. The brute force of MEMs must be, and is no product code.
$(addprefix $(BUILD)/objects/tests/,unit/% integration/%): private override CFLAGS += -O1
$(BUILD)/objects/tests/support/mem_model.o: private override CFLAGS += -O2 -fno-sanitize=all

# There are many test programs, and gold links them faster.
TEST_LIBS = $(shell pkg-config --libs cmocka 2>/dev/null) \
    $(if $(shell command -v ld.gold),-fuse-ld=gold)

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(call objects,$(SUPPORT_SOURCES)) \
                  $(BUILD)/objects/all.a
	@mkdir -p $(@D)
	@$(LINK) $(TEST_LIBS)

run/%: $(BUILD)/% all
	@echo $<
	@$(RUN_TEST) $< 2>&1

# Debian's Python packages are seen by this interpreter, whatever comes first in PATH.
run/tests/python/%: tests/python/%.py all
	@echo $<
	@PYTHONPATH=clients/python:tests/python:tests/bench $(RUN_TEST) \
	    /usr/bin/python3 -B -m unittest $* 2>&1

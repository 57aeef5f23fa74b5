# The linters. Each is a target of its own, so that they run side by side.

# How many of the most recently changed C files the analyzer reads in `make lint-quick`.
RECENT ?= 6
ANALYZED ?= $(ALL_SOURCES)
ANALYZER_ALONE := -bugprone-*,-cert-*,-misc-*,-performance-*,-portability-*,-readability-*
LINTERS := lint-layout lint-warnings lint-shell lint-python

.PHONY: lint lint-quick run-lint format $(LINTERS)

lint:
	@sh conf/packages.sh install build test lint
	@$(MAKE) $(AGAIN) run-lint

lint-quick:
	@$(MAKE) --no-print-directory lint ANALYZED="$$(sh tests/lint/recent.sh $(RECENT) | xargs)"

run-lint: $(ANALYZED:%=build/analyzer/%.ok) $(LINTERS) $(ALL_SOURCES:%=build/tidy/%.ok)

lint-layout:
	@clang-format --dry-run --Werror $(ALL_SOURCES) $(HEADERS)
	python3 -B tests/lint/includes.py
	python3 -B tests/lint/circles.py
	python3 -B tests/lint/unused.py

# Warnings are errors here, and not in a user's build, whose compiler may be newer.
lint-warnings: $(call objects,$(SOURCES))
	@warnings=$$(cat $(^:=.warnings)) && [ -z "$$warnings" ] || \
	    { printf '%s\nThe warnings above are errors.\n' "$$warnings"; exit 1; }

lint-shell:
	shellcheck -x .ci/run conf/pathdex.bash $(call below,conf docs tests,*.sh)

lint-python:
	flake8 tests clients/python
	mypy --strict --cache-dir build/mypy-cache tests/bench tests/lint
	mypy --strict --cache-dir build/mypy-cache --config-file clients/python/pyproject.toml \
	    clients/python/pathdex

# Runs clang-tidy with a change to its checks. The stamp depends on the headers that it has read.
define tidy
@echo "$(word 2,$(subst /, ,$@)) $<"; [ -d $(@D) ] || mkdir -p $(@D); \
    clang-tidy --quiet --checks='$1' $< -- $(LANGUAGE) \
    -Wp,-dependency-file,$@.d,-MT,$@,-MP >$@.log 2>&1 || { cat $@.log; exit 1; }; : >$@
endef

build/tidy/%.ok: % .clang-tidy
	$(call tidy,-clang-analyzer-*)

build/analyzer/%.ok: % .clang-tidy
	$(call tidy,$(ANALYZER_ALONE))

-include $(wildcard $(ALL_SOURCES:%=build/tidy/%.ok.d) $(ALL_SOURCES:%=build/analyzer/%.ok.d))

$(addsuffix /clients/lib/example/%,build/tidy build/analyzer): private LANGUAGE += -Iclients/lib

format:
	@clang-format -i $(ALL_SOURCES) $(HEADERS)

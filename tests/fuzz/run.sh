#!/bin/sh
# Usage: run.sh FOLDER short|SECONDS TARGET
# Runs a fuzz target that is built in FOLDER. "short" is a fixed number of inputs, from the seeds
# and from $PATHDEX_SEED. A timed run goes on from the last one's corpus.
set -eu
folder=$1
length=$2
target=$3

# Each input is written to a file, and each build is synced.
[ -w /dev/shm ] && memory=/dev/shm || memory=${TMPDIR:-/tmp}
TMPDIR=$(mktemp -d "$memory/pathdex-fuzz-XXXXXX")
export TMPDIR
trap 'rm -rf "$TMPDIR"' EXIT
trap 'exit 1' INT TERM
mkdir -p "$folder/findings"
PATHDEX_INPUTS=$PWD/tests/fixtures/inputs
export PATHDEX_INPUTS

if [ "$length" = short ]; then
    corpus=$TMPDIR/$target
    limit="-runs=1500 -seed=${PATHDEX_SEED:-1}"
else
    corpus=$folder/corpus/$target
    limit=-max_total_time=$length
fi
mkdir -p "$corpus"
log=$corpus.log
# shellcheck disable=SC2086 # $limit is several words
if PATHDEX_SEEDS=$corpus "$folder/targets/$target" $limit -max_len=4096 -len_control=10 \
    -timeout=60 -malloc_limit_mb=100000000 -close_fd_mask=2 \
    -artifact_prefix="$folder/findings/$target-" "$corpus" >"$log" 2>&1; then
    echo "$target: $(grep -a '^Done' "$log")"
else
    grep -av '^#[0-9]' "$log" | tail -n 80
    echo "$target: failed"
    exit 1
fi

#!/bin/sh
# Usage: recent.sh COUNT
# Prints the C files that were changed last: those that are not committed, and then by commit.
# Outside a checkout it goes by the times of the files.
set -eu

if git rev-parse --verify --quiet HEAD >/dev/null 2>&1; then
    git ls-files --others --exclude-standard '*.c'
    git diff --name-only --relative HEAD -- '*.c'
    git log -n 200 --format= --name-only --relative -- '*.c'
else
    find index protocol server clients tests -name '*.c' -printf '%T@ %p\n' |
        sort -rn | cut -d ' ' -f 2
fi | awk 'NF && !seen[$0]++' | while read -r file; do
    [ ! -f "$file" ] || echo "$file"
done | sed -n "1,$1p"

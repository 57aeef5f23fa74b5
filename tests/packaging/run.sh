#!/bin/bash
# Installs pathdex in each way that it ships, into scratch folders, and uses what was installed.
set -euo pipefail
project=$(pwd)
work=$(mktemp -d)
daemon=
trap '[ -z "$daemon" ] || kill "$daemon"; rm -rf "$work"' EXIT
unset MAKEFLAGS MAKELEVEL PATHDEX_SERVER PATHDEX_TOKEN

expect() {
    [[ $1 == *"$2"* ]] || { printf 'line %s: no "%s" in:\n%s\n' "${BASH_LINENO[0]}" "$2" "$1"; exit 1; }
}

# From a PREFIX that is not in PATH, so that pathdex must find pathdexd beside itself.
run_main_job() {
    local demo=$1/share/doc/pathdex/demo
    "$1/bin/pathdex" build mem "$demo/gene.xgfa" -o "$work/gene.pdx"
    expect "$(PATH=/nowhere "$1/bin/pathdex" mem "$work/gene.pdx" "$demo/reads.fa")" '>left>snp>right'
}

echo 'make install'
prefix="$work/prefix"
make -s install PREFIX="$prefix"
run_main_job "$prefix"
"$prefix/bin/pathdexd" --listen "unix:$work/socket" "$work/gene.pdx" 2>"$work/log" &
daemon=$!
export PATHDEX_SERVER=unix:$work/socket
"$prefix/bin/pathdex" status --wait >/dev/null

echo 'the C library, shared, static and from C++'
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
example=$prefix/share/doc/pathdex/mems.c
read -ra shared < <(pkg-config --cflags --libs pathdex)
read -ra static < <(pkg-config --static --cflags --libs pathdex | sed 's/-lpathdex/-l:libpathdex.a/')
cc -std=c99 -Wall -Wextra -Wpedantic -Werror "$example" "${shared[@]}" -o "$work/shared"
cc "$example" "${static[@]}" -o "$work/static"
printf '#include <pathdex.h>\nint main() { pdx_client_close(nullptr); }\n' |
    c++ -Wall -Werror -x c++ - "${shared[@]}" -o "$work/c++"
words=("$PATHDEX_SERVER" gene CTGAAGCTTCAGTCATAGCGGAT TTTTTTTTTTTTT ATGGCGTACCTGA)
for answer in "$(LD_LIBRARY_PATH=$prefix/lib "$work/shared" "${words[@]}")" "$("$work/static" "${words[@]}")"; do
    expect "$answer" 'gene has 5 nodes'
    expect "$answer" $'CTGAAGCTTCAGTCATAGCGGAT\t0\t23\t>left>snp>right'
    expect "$answer" $'ATGGCGTACCTGA\t0\t13\t>left'
done
expect "$("$work/static" "$PATHDEX_SERVER" other ACGT 2>&1 || true)" 'mems: no_index: '
exported=$(nm -D --defined-only "$prefix/lib/libpathdex.so" | awk '{ print $3 }' | sort)
[ "$exported" = "$(grep -o 'pdx_client_[a-z_]*(' "$prefix/include/pathdex.h" | tr -d '(' | sort -u)" ]

echo 'the man pages'
page() {
    groff -man -ww -Tascii -P-cbou -rLL=200n "$prefix/share/man/$1" 2>"$work/warnings"
    [ ! -s "$work/warnings" ] || { cat "$work/warnings" >&2; exit 1; }
}
manual=$(page man1/pathdex.1)
while read -r command; do
    read -ra words <<<"$command"
    help=$("$prefix/bin/pathdex" "${words[@]}" --help)
    expect "$help" "Example: pathdex $command"
    expect "$manual" "pathdex $command "
    while read -r flag; do expect "$manual" "$flag"; done < <(grep -oE -- '--[a-z-]+' <<<"$help")
done < <("$prefix/bin/pathdex" --help | sed -n 's/^  \([a-z]*\( [a-z][a-z-]*\)\?\) .*/\1/p')
expect "$manual" 'pathdex lcp between'
manual=$(page man1/pathdexd.1)
settings=$(page man5/pathdexd.conf.5)
while read -r flag; do
    expect "$manual" "--$flag"
    expect "$settings" "${flag//-/_} = "
done < <("$prefix/bin/pathdexd" --help | sed -n '/^Settings/,$s/^ *--\([a-z-]*\).*/\1/p')
expect "$manual" '--max-request SIZE'

echo 'completion'
# shellcheck source=conf/pathdex.bash
. "$prefix/share/bash-completion/completions/pathdex"
offers() {
    COMP_WORDS=("$prefix/bin/$1" "${@:2}")
    COMP_CWORD=$(($# - 1))
    (cd "$work" && set +e && "_$1"; echo "<${COMPREPLY[*]}>")
}
expect "$(offers pathdex bu)" '<build>'
expect "$(offers pathdex export j)" '<join-graph>'
expect "$(offers pathdex mem x --min)" '<--min-length>'
expect "$(offers pathdex mem x --mode s)" '<smem>'
expect "$(offers pathdex build join --method pl)" '<planar planar-st>'
expect "$(offers pathdex info '')" '<gene.pdx>'
expect "$(offers pathdex mem g)" 'gene.pdx>'
expect "$(offers pathdex mem x '')" '<>'
expect "$(offers pathdexd --max-req)" '<--max-request>'
kill "$daemon"
daemon=

echo 'make uninstall'
make -s uninstall PREFIX="$prefix"
expect "<$(find "$prefix" ! -type d)>" '<>'

echo 'make deb'
make -s deb >/dev/null
version=$(build/pathdex --version)
deb=build/pathdex_${version#* }_$(dpkg --print-architecture).deb
expect "$(dpkg-deb --field "$deb" Depends)" libuv1
dpkg-deb --extract "$deb" "$work/deb"
run_main_job "$work/deb/usr"
expect "$(PYTHONPATH=$work/deb/usr/lib/python3/dist-packages /usr/bin/python3 -B -c \
    'import pathdex; print(pathdex.__file__)')" "$work/deb/"

# These two are of the last commit.
if git rev-parse --git-dir >/dev/null 2>&1; then
    echo 'make dist, and a clone that is gone once it is installed'
    git clone -q "file://$project" "$work/clone"
    make -s -C "$work/clone" dist
    mkdir "$work/unpacked"
    tar -xzf "$work"/clone/build/pathdex-*.tar.gz -C "$work/unpacked" --strip-components 1
    diff -r -x .git -x build "$work/clone" "$work/unpacked"
    # It takes over the objects of the same sources, which must not know where they were compiled.
    [ -n "$(git status --porcelain)" ] || cp -R build/objects build/pic "$work/clone/build"
    make -s -C "$work/clone" -j"$(nproc)" install CFLAGS=-O0 PREFIX=/opt DESTDIR="$work/a stage" >/dev/null
    rm -rf "$work/clone"
    strip "$work/a stage"/opt/bin/*
    expect "<$(grep -lF "$project/" "$work/a stage"/opt/bin/*)>" '<>'
    run_main_job "$work/a stage/opt"
fi

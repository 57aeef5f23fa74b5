#!/bin/sh
# Usage: packages.sh check|install GROUP...
# Finds what the groups need and this machine lacks. "check" only names it; "install" installs it
# on Debian and Ubuntu, and names it elsewhere.
set -eu

# group, how to find it, what to find, Debian package
needs='
build command    cc              gcc
build header     stdio.h         libc6-dev
build command    pkg-config      pkg-config
build library    libuv           libuv1-dev
build library    msgpack-c,msgpack libmsgpack-dev
build library    libzstd         libzstd-dev
build library    libdivsufsort64 libdivsufsort-dev
build library    libxxhash       libxxhash-dev
build library    zlib            zlib1g-dev
build header     bzlib.h         libbz2-dev
build library    liblzma         liblzma-dev
build library    jansson         libjansson-dev
build library    expat           libexpat1-dev
build library    libedit         libedit-dev
build header     planarity/graph.h libplanarity-dev
build library    openssl         libssl-dev
build library    htslib          libhts-dev
test  library    cmocka          libcmocka-dev
test  command    openssl         openssl
test  file       /usr/sbin/haproxy haproxy
test  command    promtool        prometheus
test  command    systemd-analyze systemd
test  command    redis-server    redis-server
bench command    redis-server    redis-server
test  python     msgpack         python3-msgpack
test  python     pynvim          python3-pynvim
test  python     gfapy           python3-gfapy
test  python     pip             python3-pip
test  python     setuptools      python3-setuptools
test  python     wheel           python3-wheel
test  command    bcftools        bcftools
bench command    bcftools        bcftools
test  command    samtools        samtools
test  command    nvim            neovim
test  command    dot             graphviz
test  command    snakemake       snakemake
lint  command    clang-format    clang-format
lint  command    clang-tidy      clang-tidy
lint  command    shellcheck      shellcheck
lint  command    flake8          flake8
lint  command    mypy            mypy
lint  library    libxml-2.0      libxml2-dev
deb   command    dpkg-shlibdeps  dpkg-dev
shipping command groff           groff-base
shipping command c++             g++
shipping command git             git
fuzz  command    clang           clang
fuzz  runtime    fuzzer          libclang-rt-dev
bench command    python3         python3
bench file       /usr/bin/time   time
bench library    libxml-2.0      libxml2-dev
bench file       /usr/share/EMBOSS/data/TAXONOMY/nodes.dmp emboss-data
bench command    bwa             bwa
bench command    minimap2        minimap2
bench command    sqlite3         sqlite3
bench command    mummer          mummer
bench file       /usr/share/doc/ragout/examples/E.Coli ragout-examples
bench file       /usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz smalt-examples
'

has() {
    case $1 in
    command) command -v "$2" ;;
    header) echo "#include <$2>" | "${CC:-cc}" -E - ;;
    library) pkg-config --exists "${2%,*}" || pkg-config --exists "${2#*,}" ;;
    python) /usr/bin/python3 -c "from importlib.util import find_spec; assert find_spec('$2')" ;;
    runtime) ls "$(clang -print-runtime-dir)/libclang_rt.$2"*.a ;;
    file) test -e "$2" ;;
    esac >/dev/null 2>&1
}

missing() {
    echo "$needs" | while read -r group how what package; do
        case " $* " in
        *" $group "*) has "$how" "$what" || printf '%s ' "$package" ;;
        esac
    done
}

action=$1
shift
packages=$(missing "$@")
[ -n "$packages" ] || exit 0

echo "Missing packages, by their Debian names: $packages" >&2
if ! command -v apt-get >/dev/null; then
    echo "Install their equivalents with this system's package manager, then try again." >&2
    exit 1
fi
if [ "$action" != install ]; then
    echo "'make deps' installs them." >&2
    exit 1
fi
sudo=
if [ "$(id -u)" -ne 0 ]; then
    sudo=sudo
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo here. As root, run: apt-get install $packages" >&2
        exit 1
    fi
fi
echo "Installing them with ${sudo:+sudo }apt-get." >&2
$sudo apt-get update -qq || echo "Could not update every package list; trying anyway." >&2
# The tests start their own servers. Masked, these neither start now nor are enabled for a boot.
masked=
for service in haproxy prometheus redis-server; do
    case " $packages" in
    *" $service "*)
        echo "Masking $service.service; 'systemctl unmask $service' undoes that." >&2
        masked="$masked $service"
        $sudo mkdir -p /etc/systemd/system
        [ -e "/etc/systemd/system/$service.service" ] ||
            $sudo ln -s /dev/null "/etc/systemd/system/$service.service"
        ;;
    esac
done
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
# Without systemd the mask does nothing.
for service in $masked; do
    $sudo env PATH="$PATH:/usr/sbin" service "$service" stop >/dev/null 2>&1 || true
done

packages=$(missing "$@")
if [ -n "$packages" ]; then
    echo "Installed, but still not found: $packages" >&2
    exit 1
fi

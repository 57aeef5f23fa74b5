#!/bin/sh
# Usage: make-deb.sh BUILD VERSION, once `make install` has filled BUILD/deb/debian/pathdex.
set -eu
umask 022
output=$(cd "$1" && pwd)/pathdex_$2_$(dpkg --print-architecture).deb
root=debian/pathdex
python=$1/deb/$root/usr/lib/python3/dist-packages
mkdir -p "$python"
cp -R clients/python/pathdex "$python"
rm -rf "$python/pathdex/__pycache__"
cd "$1/deb"

strip --strip-unneeded $root/usr/bin/* $root/usr/lib/*/libpathdex.so.0
strip --strip-debug $root/usr/lib/*/libpathdex.a
gzip -9n $root/usr/share/man/*/*
mv $root/usr/share/doc/pathdex/LICENSE $root/usr/share/doc/pathdex/copyright
size=$(du -sk $root | cut -f1)

# dpkg-shlibdeps wants to be in a source package.
mkdir $root/DEBIAN
printf 'Source: pathdex\n\nPackage: pathdex\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/* $root/usr/lib/*/libpathdex.so.0)

echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
cat >$root/DEBIAN/control <<END
Package: pathdex
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEB_MAINTAINER:-The pathdex developers}
Installed-Size: $size
Depends: ${depends#shlibs:Depends=}
Recommends: python3-msgpack
Suggests: bash-completion, graphviz, libmsgpack-dev, libssl-dev
Section: science
Priority: optional
Description: index server for sequence graphs, texts, trees and digraphs
 Builds an index once, keeps it in memory, and answers queries over
 MessagePack-RPC: maximal exact matches on pangenome graphs, and more.
 With the command line, the shell, and the clients for C and Python.
END
chmod -R u+rwX,go+rX,go-w $root
dpkg-deb --root-owner-group --build $root "$output"

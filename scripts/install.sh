#!/bin/sh
# Usage: install.sh PREFIX LIBDIR
# Installs the release build, under $DESTDIR if that is set. LIBDIR is relative to PREFIX.
set -eu
cd "$(dirname "$0")/.."

prefix=$1 libdir=${2#"$1"/}
case $libdir in
/*)
    echo "LIBDIR must lie under PREFIX, as lib or lib64 does." >&2
    exit 2
    ;;
esac

# Nothing is compiled again for this.
grep -qxF "CMAKE_INSTALL_LIBDIR:PATH=$libdir" build/CMakeCache.txt ||
    cmake -B build "-DCMAKE_INSTALL_LIBDIR:PATH=$libdir" >/dev/null
cmake --install build --prefix "$prefix"

#!/bin/sh
# Clones the last commit, installs it in every way from one build, and deletes the clone.
# Then tests/install tries what was installed.
set -eu
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM

in_clone() {
    echo "In a clone: make $*"
    make -C "$work/clone" "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2 && exit 1; }
}

git -c advice.detachedHead=false clone --quiet --depth 1 "file://$PWD" "$work/clone"
in_clone install PREFIX="$work/prefix"
in_clone install PREFIX=/opt/gatehouse LIBDIR=lib64 DESTDIR="$work/staged"
in_clone deb
mv "$work"/clone/build/deb/*.deb "$work"
rm -rf "$work/clone"

INSTALLED=$work GATEHOUSE=$work/prefix/bin/gatehouse PYTHONPATH=$PWD/tests/program \
    python3 -B -m unittest discover --start-directory tests/install "$@"

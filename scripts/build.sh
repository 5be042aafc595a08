#!/bin/sh
# Usage: build.sh PRESET [TARGET...]
# Configures a CMake preset if need be, and builds it.
set -eu
cd "$(dirname "$0")/.."

preset=$1
shift
folder=build/$preset
[ "$preset" != release ] || folder=build

[ -f "$folder/build.ninja" ] || cmake --preset "$preset" --log-level=WARNING >/dev/null
cmake --build "$folder" -- "$@"

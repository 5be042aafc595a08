#!/bin/sh
# Prints the names that the public headers export. packaging/exports.txt must hold the same.
set -eu
cd "$(dirname "$0")/.."

# Without comments and macros, an exported name is one that comes before ( [ or ;
cat include/gatehouse/*.h | cc -E -P -Iinclude - | tr '\n' ' ' | tr ';' '\n' |
    sed -n 's/.*visibility("default")))//p' | sed 's/$/;/' |
    grep -oE '\bgh_[a-z0-9_]+[([;]' | tr -d '([;' | LC_ALL=C sort -u

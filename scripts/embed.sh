#!/bin/sh
# Usage: embed.sh OUTPUT SYMBOL ROOT FILE...
# Writes a C table of the files' bytes. A folder among them stands for every file below it.
set -eu

output=$1 symbol=$2 root=$3
shift 3

{
    echo '#include "util/embedded.h"'
    echo "const struct embedded_file ${symbol}[] = {"
    [ $# -eq 0 ] || find "$@" -type f | LC_ALL=C sort | while read -r file; do
        echo "{\"${file#"$root"/}\", $(wc -c <"$file"), (const unsigned char[]){"
        od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
        echo '0}},'
    done
    echo '{0}};'
} >"$output"

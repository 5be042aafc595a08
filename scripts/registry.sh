#!/bin/sh
# Usage: registry.sh OUTPUT TYPE SYMBOL SOURCE...
set -eu

output=$1 type=$2 symbol=$3
shift 3

names=$(sed -n "s/^const struct $type \([a-z0-9_]*\) = {.*/\1/p" "$@" /dev/null | LC_ALL=C sort)
{
    echo "struct $type;"
    for name in $names; do echo "extern const struct $type $name;"; done
    echo "const struct $type *const ${symbol}[] = {"
    for name in $names; do echo "    &$name,"; done
    echo '    0};'
} >"$output"

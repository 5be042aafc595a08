#!/bin/sh
# Fails if a layer includes one that it may not touch. docs/architecture.md explains the layers.
set -eu
cd "${1:-$(dirname "$0")/..}"

may_include() {
    case $1 in
    base) echo base ;;
    proto) echo base proto ;;
    link) echo base link ;;
    client) echo base proto link client ;;
    util) echo base util ;;
    sim) echo base proto link util sim ;;
    decode) echo base proto client util decode ;;
    rules) echo base proto util rules ;;
    files) echo base util files ;;
    store) echo base proto util rules store ;;
    site) echo base proto link client util decode rules files store site ;;
    api) echo base proto link util files store site api ;;
    cli) echo base proto link client util sim decode rules files store site api cli ;;
    esac
}

# The layer of an include's path. Public headers are gatehouse/NAME.h.
layer_of() {
    case $1 in
    gatehouse/api.h | gatehouse/error.h | gatehouse/datetime.h | gatehouse/gb2312.h) echo base ;;
    gatehouse/*_proto.h | gatehouse/mifare.h) echo proto ;;
    gatehouse/link.h) echo link ;;
    gatehouse/*) echo client ;;
    sqlite3.h | store/sql/*) echo sqlite ;;
    *) echo "${1%%/*}" ;;
    esac
}

# check LAYER PATH: the includes of the files at PATH.
check() {
    allowed=" $(may_include "$1") "
    [ "$1" != store ] || allowed="${allowed}sqlite "
    grep -rhoE '^#include ("[^"]+|<(gatehouse/|sqlite3)[^>]+)' "$2" | cut -c11- | sort -u |
        while read -r header; do
            case $allowed in
            *" $(layer_of "$header") "*) ;;
            *) grep -rHnE "^#include .$header" "$2" | sed "s/\$/: not from layer $1/" ;;
            esac
        done
}

faults=$(
    for folder in src/*/; do check "$(basename "$folder")" "$folder"; done
    for header in include/gatehouse/*.h; do check "$(layer_of "${header#include/}")" "$header"; done
)
[ -z "$faults" ] || { echo "$faults" >&2; exit 1; }

#!/bin/sh
# Fails if a layer includes one that it may not touch, or a part of the site does.
# docs/architecture.md explains both.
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

# "FILE:LINE FROM TO" for each include of one part of the site by another. A part is a subject, a
# driver (drivers/NAME), or the core: the files at the top, with fleet/ and clock/.
site_includes() {
    grep -rHn '^#include "site/' src/site 2>/dev/null | awk -F'[:"]' '
        function part(path, names, count) {
            sub(/^(src\/)?site\//, "", path)
            count = split(path, names, "/")
            if (count == 1 || names[1] == "fleet" || names[1] == "clock") return "core"
            return names[1] == "drivers" ? "drivers/" names[2] : names[1]
        }
        part($1) != part($4) { print $1 ":" $2, part($1), part($4) }'
}

check_site() {
    site_includes | awk '
        $3 ~ /^drivers\// { print $1 ": only a driver itself includes " $3 }
        $2 == "core" { print $1 ": the core includes no subject" }'
    site_includes | cut -d' ' -f2- | sort -u | tsort 2>&1 >/dev/null |
        sed 's/^tsort: -:.*/src\/site: these parts include each other in a circle:/; s/^tsort://'
}

# check_circles LAYER: none among its folders, and none among a folder's modules (NAME.c with NAME.h).
check_circles() {
    for cut in '/[^/]*$' '[.][ch]$'; do
        grep -rH "^#include \"$1/" "src/$1" 2>/dev/null | awk -F'[:"]' -v cut="$cut" '
            { from = substr($1, 5); to = $3; sub(cut, "", from); sub(cut, "", to) }
            from != to { print from, to }' | sort -u | tsort 2>&1 >/dev/null |
            sed "s/^tsort: -:.*/src\\/$1: these include each other in a circle:/; s/^tsort://"
    done
}

# A function of the store says so by its name, since it may look just like a pure rule's.
check_store_names() {
    grep -rHnE --include='*.c' '^[a-z][a-z_0-9 *]*[ *][a-z_0-9]+\(' src/store 2>/dev/null |
        grep -vE ':static |[ *](store|db)_[a-z_0-9]+\(' | sed 's/$/: name it store_… or db_…/'
}

# Only a driver knows a door protocol.
check_protocols() {
    grep -rHniE --include='*.[ch]' --exclude-dir=drivers 'gh_(door|wg64)|<gatehouse/(door|wg64)' \
        src/site src/store src/rules 2>/dev/null | sed 's/$/: a door protocol, outside its driver/'
}

faults=$(
    check_site
    check_protocols
    check_circles api
    check_circles files
    check_store_names
    for folder in src/*/; do check "$(basename "$folder")" "$folder"; done
    for header in include/gatehouse/*.h; do check "$(layer_of "${header#include/}")" "$header"; done
)
[ -z "$faults" ] || { echo "$faults" >&2; exit 1; }

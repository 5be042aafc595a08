#!/bin/sh
# Usage: messages.sh [--check [CATALOGUE]]
# Brings the list of messages in po/zh_CN.po in line with the source, or only compares them. Fails
# while a translation is missing, fuzzy or stale, or has other arguments than its message.
set -eu
cd "$(dirname "$0")/.."

catalogue=${2:-po/zh_CN.po}
template=$(mktemp)
trap 'rm -f "$template" "$template.po"' EXIT

# The command line and the simulator speak English only. The demo's panel answers the console.
find src -name '*.[ch]' -not -path 'src/cli/*' -not -path 'src/sim/*' -o -path '*/demo/panel.c' |
    LC_ALL=C sort |
    xgettext --files-from=- --from-code=UTF-8 --no-location --output="$template" --keyword= \
        -kFAIL:3 -kFAIL_FIELD:4 -kREFUSE:2 -kBAD_LINK:2 -kTEXT -kgh_error_set:4 \
        -kgh_error_prefix:2 -kFAIL_BECAUSE:4 --no-wrap po/system.pot
# An argument is text by the time that it is translated, so an id says %d for every size of integer.
sed -E -e '/^"POT-Creation-Date/d' -e 's/(%[-0-9.]*)<PRI([diuxX])[0-9A-Z]*>/\1\2/g' \
    -e 's/(%[-0-9.]*)[hljzt]+([diuxX])/\1\2/g' "$template" >"$template.po"
msguniq --use-first --output="$template" "$template.po"

msgmerge --quiet --no-fuzzy-matching "$catalogue" "$template" |
    msgattrib --no-obsolete --no-wrap --sort-output >"$template.po"
[ "${1:-}" = --check ] || cp "$template.po" "$catalogue"

faults=$(
    msgattrib --untranslated --no-wrap "$template.po" | sed -n 's/^msgid \("..*"\)/missing: \1/p'
    msgattrib --only-fuzzy --no-wrap "$template.po" | sed -n 's/^msgid \("..*"\)/fuzzy: \1/p'
    msgmerge --quiet --no-fuzzy-matching --no-wrap "$catalogue" "$template" |
        sed -n 's/^#~ msgid /stale: /p'
)
[ -z "$faults" ] || { printf '%s:\n%s\n' "$catalogue" "$faults" >&2; exit 1; }
msgfmt --check-format --output-file=/dev/null "$template.po"

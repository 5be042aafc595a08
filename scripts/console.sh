#!/bin/sh
# Installs the console's npm packages, as locked, unless they are there already.
set -eu
cd "$(dirname "$0")/../console"

stamp=node_modules/.package-lock.json
[ ! -f $stamp ] || [ -n "$(find package-lock.json -newer $stamp)" ] || exit 0
if ! command -v npm >/dev/null; then
    echo "The web console needs Node.js and npm, which are not installed." >&2
    exit 1
fi
echo "Installing the web console's npm packages." >&2
npm ci --loglevel=error >&2

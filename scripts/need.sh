#!/bin/sh
# Usage: need.sh PURPOSE...
# Makes sure of the packages that packaging/packages.txt lists for those purposes. On Debian 12 it
# installs the missing ones; elsewhere it names them.
set -eu

list=$(dirname "$0")/../packaging/packages.txt

is_debian_12() {
    grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

is_present() {
    case $1 in
    nodejs | npm) command -v "${1%js}" >/dev/null ;; # often installed outside dpkg
    *) [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ] ;;
    esac
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

packages=$(for purpose in "$@"; do sed -n "s/^$purpose //p" "$list"; done)
missing=
for package in $packages; do
    is_present "$package" || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

if ! is_debian_12; then
    echo "Not found, by their Debian names:$missing" >&2
    echo "This is not Debian 12, so nothing is installed. If the build fails, add their like." >&2
    exit 0
fi
if [ "$(id -u)" -ne 0 ] && ! command -v sudo >/dev/null; then
    echo "Packages are missing and there is no sudo. As root, run: apt-get install$missing" >&2
    exit 1
fi

echo "Installing what is missing:$missing" >&2
as_root apt-get update -qq
# shellcheck disable=SC2086 # one word a package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing

# Debian starts a server as it installs it. The tests need only these two's programs.
for package in $missing; do
    case $package in
    mosquitto | prometheus)
        [ ! -d /run/systemd/system ] || as_root systemctl disable --now --quiet "$package"
        ;;
    esac
done

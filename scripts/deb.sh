#!/bin/sh
# Makes Debian packages of the release build, in build/deb.
set -eu
cd "$(dirname "$0")/.."

version=$(build/gatehouse --version | cut -d' ' -f2)
maintainer=$(sed -n 's/^Maintainer: //p' packaging/debian/control)
moment=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}

rm -rf build/deb
mkdir -p build/deb/source
cp -R packaging/debian build/deb/source
cd build/deb/source
cat >debian/changelog <<END
gatehouse ($version) unstable; urgency=medium

  * Gatehouse $version.

 -- $maintainer  $(date -R -u -d "@$moment")
END
if ! dpkg-buildpackage --build=binary --no-sign -Zgzip >../log 2>&1; then
    cat ../log >&2
    exit 1
fi
cd ../../..
ls build/deb/*.deb

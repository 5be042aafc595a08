"""`make deb`."""

import os
import pathlib
import pwd
import shutil
import unittest

import harness
import installed
from installed import PACKAGES, Running, output

DATA = pathlib.Path("/var/lib/gatehouse")
NAMES = [package.name.split("_")[0] for package in PACKAGES]


def is_throwaway_machine():
    """Only there may a test add a user and packages. With systemd, a service would start too."""
    signs = (DATA, "/usr/bin/gatehouse", "/usr/share/doc/libgatehouse0", "/run/systemd/system")
    return (os.environ.get("CI") == "true" and os.geteuid() == 0
            and not any(map(os.path.exists, signs))
            and all(user.pw_name != "gatehouse" for user in pwd.getpwall()))


class Packages(unittest.TestCase):
    def test_lintian_finds_no_error(self):
        self.assertEqual(set(NAMES), {"gatehouse", "libgatehouse0", "libgatehouse-dev"})
        output("lintian", "--fail-on", "error", *PACKAGES)

    def test_the_package_has_the_manual_and_runs_the_demo(self):
        root = harness.scratch(self.addCleanup)
        output("dpkg-deb", "--extract", PACKAGES[NAMES.index("gatehouse")], root)
        installed.check_demo(self, root / "usr/bin/gatehouse")
        installed.check_manual(self, root / "usr")

    @unittest.skipUnless(is_throwaway_machine(), "it installs packages: for CI's machine only")
    def test_install_serve_upgrade_and_purge(self):
        self.addCleanup(shutil.rmtree, DATA, ignore_errors=True)
        self.addCleanup(output, "userdel", "gatehouse")
        self.addCleanup(output, "dpkg", "--purge", *NAMES)
        output("dpkg", "--install", *PACKAGES)
        self.assertIn("dialout", output("id", "-Gn", "gatehouse").split())
        self.assertEqual((DATA.owner(), DATA.stat().st_mode & 0o777), ("gatehouse", 0o700))
        self.assertEqual(output("systemd-analyze", "verify", "gatehouse.service"), "")
        self.assertEqual(output("pkg-config", "--libs", "gatehouse").split(), ["-lgatehouse"])

        server = Running(self, "/usr/bin/gatehouse", "serve", "--data", DATA, "--listen",
                         "127.0.0.1:0", user="gatehouse", group="gatehouse")
        server.line_with("listening on")
        output("/usr/bin/gatehouse", "api", "GET", "/status")
        self.assertEqual(server.interrupt(), 0)

        database = (DATA / "gatehouse.db").read_bytes()
        output("dpkg", "--install", *PACKAGES)
        output("dpkg", "--purge", *NAMES)
        self.assertFalse(os.path.exists("/usr/bin/gatehouse"))
        self.assertEqual((DATA / "gatehouse.db").read_bytes(), database)

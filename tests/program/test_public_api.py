"""What the source promises to those who link or redistribute it. tests/install has the rest."""

import json
import subprocess
import unittest

from harness import ROOT

HEADERS = sorted((ROOT / "include/gatehouse").glob("*.h"))


class Headers(unittest.TestCase):
    def test_each_stands_alone_in_c_and_cxx(self):
        for compiler in (["cc", "-xc", "-std=c99"], ["c++", "-xc++", "-std=c++11"]):
            done = subprocess.run(
                [*compiler, "-fsyntax-only", "-Wall", "-Wextra", "-Wpedantic", "-Werror",
                 "-I", ROOT / "include", *HEADERS], capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_each_states_its_contract(self):
        for header in HEADERS:
            text = header.read_text()
            for topic in ("Ownership", "Blocking", "Threads", "Errors"):
                self.assertIn(f" * {topic}: ", text.split("#ifndef")[0], header.name)
            self.assertIn("GH_BEGIN_DECLS", text, header.name)

    def test_the_exports_are_the_committed_ones(self):
        declared = subprocess.check_output([ROOT / "scripts/exports.sh"], text=True)
        self.assertEqual(
            set(declared.split()), set((ROOT / "packaging/exports.txt").read_text().split()),
            "if the change is meant: scripts/exports.sh >packaging/exports.txt")


class Copyright(unittest.TestCase):
    def test_it_covers_every_bundled_npm_package(self):
        locked = json.loads((ROOT / "console/package-lock.json").read_text())["packages"]
        bundled = {f"console/{path}/*" for path, package in locked.items()
                   if path and not package.get("dev") and "esbuild" not in path}
        words = (ROOT / "packaging/debian/copyright").read_text().split()
        self.assertEqual({word for word in words if word.startswith("console/")}, bundled)

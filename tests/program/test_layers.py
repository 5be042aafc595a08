"""The check on includes can fail."""

import subprocess
import unittest

from harness import ROOT, scratch


class Layers(unittest.TestCase):
    def check(self, path, include):
        tree = scratch(self.addCleanup)
        for name, text in (("include/gatehouse/api.h", ""), (path, f"#include {include}\n")):
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            (tree / name).write_text(text)
        return subprocess.run([ROOT / "scripts/layers.sh", tree], capture_output=True, text=True)

    def test_an_include_that_points_down_passes(self):
        self.assertEqual(self.check("src/site/a.c", '"store/store.h"').returncode, 0)

    def test_any_other_is_named(self):
        for path, include in (("src/store/a.c", '"site/site.h"'), ("src/site/a.c", '"sim/sim.h"'),
                              ("src/api/a.c", "<sqlite3.h>"), ("src/site/a.c", '"store/sql/db.h"'),
                              ("src/proto/door/a.c", "<gatehouse/link.h>")):
            with self.subTest(path=path, include=include):
                done = self.check(path, include)
                self.assertEqual(done.returncode, 1)
                self.assertIn(f"{path}:1", done.stderr)

"""The check on includes can fail."""

import subprocess
import unittest

from harness import ROOT, scratch


class Layers(unittest.TestCase):
    def check(self, path, include):
        return self.check_files({path: f"#include {include}\n"})

    def check_files(self, files):
        tree = scratch(self.addCleanup)
        for name, text in {"include/gatehouse/api.h": "", **files}.items():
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

    def test_a_driver_may_know_its_protocol_and_its_subject(self):
        done = self.check_files({
            "src/site/drivers/a/a.c": '#include <gatehouse/door.h>\n#include "site/doors/a.h"\n'
                                      '#include "site/drivers/a/a.h"\ngh_door *door;\n',
            "src/site/doors/a.c": '#include "site/op.h"\n',
            "src/site/op.c": '#include "site/fleet/a.h"\n'})
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_each_rule_inside_the_site_can_fail(self):
        for path, text, cause in (
                ("src/site/doors/a.c", '#include "site/drivers/a/a.h"', "only a driver itself"),
                ("src/site/drivers/b/a.c", '#include "site/drivers/a/a.h"', "only a driver itself"),
                ("src/site/fleet/a.c", '#include "site/doors/a.h"', "core includes no subject"),
                ("src/site/access/a.c", "#include <gatehouse/door.h>", "door protocol"),
                ("src/site/doors/a.c", "gh_wg64_card card;", "door protocol"),
                ("src/store/a.c", "gh_door_layout layout;", "door protocol"),
                ("src/rules/a.h", "int doors = GH_DOOR_DOORS;", "door protocol")):
            with self.subTest(path=path, text=text):
                done = self.check_files({path: text + "\n"})
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, f"{path}:1.*{cause}")

    def test_a_circle_of_subjects_is_named(self):
        done = self.check_files({f"src/site/{one}/a.c": f'#include "site/{other}/a.h"\n' for
                                 one, other in (("red", "tan"), ("tan", "sky"), ("sky", "red"))})
        self.assertEqual(done.returncode, 1)
        for word in ("circle", "red", "tan", "sky"):
            self.assertIn(word, done.stderr)

    def test_a_circle_of_folders_or_of_modules_is_named(self):
        for files in ({"src/api/red/a.c": "api/tan/b.h", "src/api/tan/c.c": "api/red/d.h"},
                      {"src/files/red.c": "files/tan.h", "src/files/tan.h": "files/red.h"}):
            done = self.check_files({name: f'#include "{it}"\n' for name, it in files.items()})
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr, "(?s)circle.*(red.*tan|tan.*red)")

    def test_a_function_of_the_store_has_its_prefix(self):
        done = self.check_files({"src/store/a.c": "static int own(void)\nint store_a(void)\n"
                                                  "gh_status card_find(struct db *db)\n"})
        self.assertRegex(done.stderr, r"^src/store/a.c:3:.*card_find.*\n$")

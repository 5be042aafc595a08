"""The installed library: its exports, the ways to link it, and the examples on the simulators."""

import unittest

import harness
import simulator
from installed import PREFIX, Running, output

EXAMPLES = PREFIX / "share/doc/gatehouse/examples"
FOUND = {"LD_LIBRARY_PATH": str(PREFIX / "lib"), "PKG_CONFIG_PATH": str(PREFIX / "lib/pkgconfig")}

CXX_PROGRAM = """
extern "C" int text_copy() { return 0; } // Also one of the library's inner names.
int main() { return text_copy() + gh_door_count_doors(21001); }
"""

CMAKE_PROJECT = f"""
cmake_minimum_required(VERSION 3.16)
project(static C)
find_package(gatehouse REQUIRED)
add_executable(load_cards {EXAMPLES}/load_cards.c)
target_link_libraries(load_cards PRIVATE gatehouse::static)
"""


class Linking(unittest.TestCase):
    def test_only_the_listed_names_are_exported(self):
        listed = set((harness.ROOT / "packaging/exports.txt").read_text().split())
        for table, library in (("-D", "libgatehouse.so"), ("-g", "libgatehouse.a")):
            names = output("nm", table, "--defined-only", "-j", PREFIX / "lib" / library)
            self.assertEqual(set(names.split()), listed, library)

    def test_it_has_a_versioned_soname_and_needs_only_libc(self):
        lines = [line.split() for line in
                 output("objdump", "-p", PREFIX / "lib/libgatehouse.so").splitlines()]
        self.assertIn(["SONAME", "libgatehouse.so.0"], lines)
        self.assertEqual([line[1] for line in lines if line[:1] == ["NEEDED"]
                          and not line[1].startswith("ld-")], ["libc.so.6"])

    def test_cxx_links_it_by_pkg_config_shared_and_static(self):
        folder = harness.scratch(self.addCleanup)
        headers = (PREFIX / "include/gatehouse").iterdir()
        (folder / "main.cpp").write_text(
            "".join(f"#include <gatehouse/{header.name}>\n" for header in headers) + CXX_PROGRAM)
        flags = output("pkg-config", "--cflags", "--libs", "gatehouse", env=FOUND).split()
        for linking, env in (([], FOUND), (["-static"], {})):
            output("c++", folder / "main.cpp", *flags, *linking, "-o", folder / "main")
            output(folder / "main", status=2, env=env)

    def test_cmake_links_it_statically(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "CMakeLists.txt").write_text(CMAKE_PROJECT)
        output("cmake", "-S", folder, "-B", folder, "-GNinja", f"-DCMAKE_PREFIX_PATH={PREFIX}")
        output("cmake", "--build", folder)
        self.assertNotIn("libgatehouse", output("objdump", "-p", folder / "load_cards"))


class Examples(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.built = harness.scratch(cls.addClassCleanup)
        output("cmake", "-S", EXAMPLES, "-B", cls.built, "-GNinja", f"-DCMAKE_PREFIX_PATH={PREFIX}",
               "-DCMAKE_C_FLAGS=-std=c11 -Wall -Wextra -Wpedantic -Werror")
        output("cmake", "--build", cls.built)
        cls.sim = simulator.start(cls.addClassCleanup)

    def test_load_cards_and_watch_a_door(self):
        for layout in ("classic", "v80"):
            with self.subTest(layout):
                board = self.sim.add("door", serial=60001, layout=layout)
                self.assertEqual(
                    output(self.built / "load_cards", board.link, 60001, "0016656113", "0x153E12"),
                    "the board holds 2 permissions\n")
                watch = Running(self, self.built / "watch_door", board.link, 60001)
                watch.line_with(f"watching a {layout} board")
                board.swipe(25409969)
                board.swipe(10100001)
                watch.line_with("granted, door 1, card 0xFE26F1")
                watch.line_with("denied, door 1, card 0x650001")

    def test_run_a_barrier(self):
        hub = self.sim.add("lanehub", link="pty")
        hub.clock(frozen=True)
        barrier = Running(self, self.built / "run_barrier", hub.link, 1193046)
        barrier.line_with("waiting for cars")
        hub.card(777)
        barrier.line_with("unknown card")
        self.assertEqual(hub.account("open"), [])
        hub.card(1193046)
        harness.wait_for(lambda: hub.account("open"))
        hub.advance(5)
        hub.loop("barrier", True)
        hub.loop("barrier", False)
        harness.wait_for(lambda: hub.account("close"))
        self.assertEqual(hub.account("closed_on_car"), [])

    def test_debit_a_card(self):
        reader = self.sim.add("reader", link="pty", uid="01A062BD")
        reader.poke(4, "E8030000" "17FCFFFF" "E8030000" "04FB04FB")
        debit = (self.built / "debit_card", reader.link, 4)
        self.assertEqual(output(*debit, 250), "750 left\n")
        output(*debit, 751, status=1)
        self.assertEqual(output(*debit, 750), "0 left\n")

    def test_open_a_door_from_python(self):
        board = self.sim.add("door", serial=60001)
        script = ("python3", EXAMPLES / "open_door.py", board.link, 60001)
        output(*script, 2, env=FOUND)
        self.assertEqual([entry["door"] for entry in board.account("unlocked")], [2])
        self.assertIn("door", output(*script, 9, status=1, env=FOUND))

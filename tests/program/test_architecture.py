"""The developers' pages name only files and functions that exist."""

import re
import unittest

from harness import ROOT

PAGES = [ROOT / "docs/architecture.md", ROOT / "docs/development.md"]
FOLDERS = "src|include|console|tests|scripts|cmake|packaging|po"


def quoted(text):
    return re.findall(r"`([^`\n]+)`", text)


def defined_functions(source):
    """A definition starts in the first column and, unlike a declaration, has a body."""
    return set(re.findall(r"^\w[\w *]*?\b(\w+)\([^;{]*\)\n\{", source, re.MULTILINE))


class Names(unittest.TestCase):
    def test_every_path_exists(self):
        for page in PAGES:
            paths = [word for word in quoted(page.read_text())
                     if re.fullmatch(rf"({FOLDERS})/\S*", word) and "NAME" not in word]
            self.assertTrue(paths)
            self.assertEqual([path for path in paths if not (ROOT / path).exists()], [], page.name)

    def test_each_step_of_a_walk_names_functions_of_its_file(self):
        walks = re.findall(r"^## (One \w+)\n(.*?)(?=^## )", PAGES[0].read_text(),
                           re.MULTILINE | re.DOTALL)
        self.assertEqual([title for title, _ in walks], ["One swipe", "One block", "One car"])
        for title, text in walks:
            steps = re.findall(r"^\| `(\S+)` \|([^|]+)\|", text, re.MULTILINE)
            self.assertTrue(steps)
            for path, functions in steps:
                with self.subTest(title, path=path):
                    defined = defined_functions((ROOT / path).read_text())
                    self.assertEqual(set(quoted(functions)) - defined, set())

    def test_every_other_function_and_struct_exists(self):
        source = "\n".join(path.read_text() for path in (ROOT / "src").rglob("*.[ch]"))
        known = defined_functions(source) | {path.stem for path in ROOT.glob("tests/program/*.py")}
        known |= set(re.findall(r"^(struct \w+) \{", source, re.MULTILINE))
        known |= set(re.findall(r'"(\w+)"', source))  # Such as an event's reason.
        for page in PAGES:
            names = {word for word in quoted(page.read_text())
                     if re.fullmatch(r"struct \w+|[a-z]\w*_\w+", word)}
            self.assertTrue(names)
            self.assertEqual(names - known, set(), page.name)

"""The READMEs and docs/: the quick start works, and every command and link in them exists."""

import re
import shlex
import signal
import subprocess

import harness
import simulator
from harness import ROOT

READMES = sorted(ROOT.glob("README*.md"))
PAGES = READMES + sorted((ROOT / "docs").rglob("*.md"))


def command_lines(page):
    """Each `gatehouse …`, on a line of its own or in backticks, as the words after that one."""
    text = page.read_text().replace("\\\n", " ")
    lines = re.findall(r"^ *(?:sudo )?(?:build/)?gatehouse ([^`\n]*)$", text, re.MULTILINE)
    for line in lines + re.findall(r"`gatehouse\s([^`]*)`", text):
        yield shlex.split(re.split(r" (?:[|&<>]|2>)", line)[0], comments=True)


def quick_start(readme):
    return [words for words in command_lines(readme) if "…" not in words]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class QuickStart(harness.ProgramTest):
    def in_another_terminal(self, words):
        process = subprocess.Popen([harness.PROGRAM, *words], stdin=subprocess.DEVNULL,
                                   stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.addCleanup(process.communicate, timeout=harness.PATIENCE)
        self.addCleanup(process.send_signal, signal.SIGINT)
        return process

    def test_both_languages_give_the_same_commands(self):
        self.assertEqual(*map(quick_start, READMES))

    def test_a_card_of_the_roster_gets_in_and_is_seen(self):
        board = simulator.start(self.addCleanup).add("door", serial=21001, link="pty")
        here = {"/dev/ttyUSB0": board.link, "site": str(harness.scratch(self.addCleanup) / "site"),
                "examples/roster.csv": str(ROOT / "examples/roster.csv")}
        *steps, last = ([here.get(word, word) for word in words]
                        for words in quick_start(ROOT / "README.md"))
        for words in steps:
            if words[0] == "serve":
                server = self.in_another_terminal([*words, "--listen", "127.0.0.1:0"])
                self.assertIn("listening on", server.stdout.readline())
            else:
                harness.run(*words)
        harness.wait_for(lambda: board.judge(10100001)["granted"], "the roster to reach the board")
        board.swipe(10100001)
        watch = self.in_another_terminal([*last, "--after", "0"])
        seen = next(line for line in watch.stdout if "granted" in line)
        self.assertRegex(seen, "Front.*Sample Person 01|Sample Person 01.*Front")


class Pages(harness.ProgramTest):
    def test_every_command_and_option_exists(self):
        script = harness.run("completions", "bash").stdout
        offered = {key: words.split() for key, words in re.findall(r"\['(.*)'\]='(.*)'", script)}
        for page in PAGES:
            for words in command_lines(page):
                with self.subTest(page.name, words=words):
                    level = "gatehouse"
                    while words and words[0][:1] != "-" and f"{level} {words[0]}" in offered:
                        level += " " + words.pop(0)
                    options = offered[level + " -"]
                    if options == ["--help"] and words:
                        self.assertRegex(words[0], "^(--help|--version|…|[A-Z]+)$")
                    elif level != "gatehouse":
                        given = {word for word in words if re.fullmatch("--[a-z0-9-]+", word)}
                        self.assertEqual(given - set(options), set())

    def test_a_singular_for_a_plural_points_to_the_command_that_was_meant(self):
        for words, meant in (("door open Front", "doors open"), ("tariff list", "tariffs list"),
                             ("doors status", "door status"), ("lane list", "lanes list"),
                             ("door open --door 1", None), ("dors list", None)):
            with self.subTest(words):
                done = subprocess.run([harness.PROGRAM, *words.split()], capture_output=True,
                                      text=True)
                self.assertEqual(done.returncode, 2)
                self.assertEqual(re.findall("did you mean 'gatehouse (.*)'", done.stderr),
                                 [meant] if meant else [])

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page.name, path=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readmes_list_every_page(self):
        for readme in READMES:
            text = readme.read_text()
            self.assertEqual([page.name for page in PAGES if page not in READMES
                              and f"({page.relative_to(ROOT)})" not in text], [])

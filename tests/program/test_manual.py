"""The READMEs and docs/: their walks work, and every command, button and link exists."""

import datetime
import json
import re
import shlex
import signal
import subprocess

import harness
import simulator
from harness import ROOT

READMES = sorted(ROOT.glob("README*.md"))
PAGES = READMES + sorted((ROOT / "docs").rglob("*.md"))
INDEX = ROOT / "docs/README.md"
GUIDES = [ROOT / f"docs/guides/{reader}.md"
          for reader in ("installer", "manager", "guard", "cashier")]
BEFORE_THE_EXAMPLES = datetime.datetime(2030, 1, 15, 9, tzinfo=datetime.timezone.utc)


def command_lines(page):
    """Each `gatehouse …`, on a line of its own or in backticks, as the words after that one."""
    text = page.read_text().replace("\\\n", " ")
    lines = re.findall(r"^ *(?:sudo )?(?:build/)?gatehouse ([^`\n]*)$", text, re.MULTILINE)
    for line in lines + re.findall(r"`gatehouse\s([^`]*)`", text):
        yield shlex.split(re.split(r" (?:[|&<>]|2>)", line)[0], comments=True)


def quick_start(readme):
    return [words for words in command_lines(readme) if "…" not in words]


def in_chinese(page):
    return page.with_suffix(".zh-CN.md")


def blocks(text):
    return re.findall(r"^```.*?\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def links(page):
    """The file and the anchor of each link that stays within the project."""
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        yield (page.parent / path).resolve() if path else page, anchor


def bold(page):
    return [" ".join(text.split()) for text in re.findall(r"\*\*([^*]+)\*\*", page.read_text())]


def console_texts():
    """Each English text of the console's, with its Chinese."""
    quoted = r'"(?:[^"\\]|\\.)*"'
    return {key.strip('"'): json.loads(chinese)
            for file in (ROOT / "console/src/i18n/zh").glob("*.ts")
            for key, chinese in re.findall(rf"^  ({quoted}|\w+):\s+({quoted})", file.read_text(),
                                           re.MULTILINE)}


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
                done = harness.run(*words)
                self.assertNotIn("warning", (done.stdout + done.stderr).lower(), words)
        self.assertEqual(steps[-1][:2], ["roster", "import"])
        [again] = harness.run_json(*steps[-1])
        self.assertEqual((again["unchanged"], again["warnings"]), (24, []))
        harness.wait_for(lambda: board.judge(10100001)["granted"], "the roster to reach the board")
        board.swipe(10100001)
        watch = self.in_another_terminal([*last, "--after", "0"])
        seen = next(line for line in watch.stdout if "granted" in line)
        self.assertRegex(seen, "Front.*Sample Person 01|Sample Person 01.*Front")


class Walks(harness.ProgramTest):
    """Pages' commands as they are written, with simulators in place of the example devices."""

    def setUp(self):
        clock = harness.Clock(harness.scratch(self.addCleanup))
        clock.set(BEFORE_THE_EXAMPLES)
        self.sim = simulator.start(self.addCleanup, env=clock.env)
        self.server = harness.serve(self.addCleanup, "--cameras", "127.0.0.1:0", env=clock.env)
        self.env = {"GATEHOUSE_DATA": str(self.server.data), **clock.env}
        self.lobby = self.sim.add("door", serial=21001, link="pty")
        self.here = {"/dev/ttyUSB0": self.lobby.link}

    def commands(self, text):
        """Runs the next command of the text's blocks at each step, and gives what it printed."""
        for line in "".join(blocks(text)).replace("\\\n", " ").splitlines():
            program, *words = shlex.split(line.removeprefix("sudo "), comments=True)
            self.assertEqual(program, "gatehouse")
            places = {word for word in words if re.search(r"/|\d\.\d+\.\d", word)}
            self.assertEqual(places - set(self.here), set(), "it needs a stand-in")
            done = harness.run(*(self.here.get(word, word) for word in words), env=self.env)
            yield " ".join(words), done.stdout

    def test_the_guides_lead_to_a_working_site(self):
        store = self.sim.add("door", serial=50002)
        drive = harness.scratch(self.addCleanup)
        self.here |= {"udp://192.0.2.10": store.link, "/mnt/usb": str(drive),
                      "/dev/ttyUSB1": self.sim.add("reader", link="pty").link}
        said = {}
        for command, output in self.commands("".join(guide.read_text() for guide in GUIDES)):
            said[command] = output
            if "--kind door" in command:
                self.server.wait_in_step()

        self.assertRegex(said["doctor --link /dev/ttyUSB0 --serial 21001"], r"(?s)21001.*lost")
        self.assertRegex(said["doctor --link udp://192.0.2.10"], r"(?s)50002.*lost")
        self.assertRegex(said["devices list"], r"lobby .*\nstore ")
        self.assertEqual([entry["door"] for entry in self.lobby.account("unlocked")], [1])

        self.assertFalse(self.lobby.swipe(10100001)["granted"])
        self.server.wait_for_event(kind="denied", door="Front", card="10100001")

        camera = self.sim.add("camera", model="vzenith", car_ms=1, barrier_ms=1,
                              url=self.server.device("gate-in")["push_url"])
        camera.car("SAMPLE1")
        harness.wait_for(lambda: camera.account("passed"), "the barrier to let the car in")
        self.assertEqual([(stay["plate"], stay["lot"]) for stay in self.server.items("/stays")],
                         [("SAMPLE1", "Yard")])

        harness.wait_for(lambda: self.server.device("desk")["online"], "the desk reader")
        self.assertEqual(len(list(drive.glob("*.db"))), 1)

    def test_the_visitors_card_opens_the_door_until_its_pass_ends(self):
        self.server.post("/devices", {"name": "lobby", "kind": "door", "link": self.lobby.link,
                                      "serial": 21001, "doors": ["Front"]})
        page = (ROOT / "docs/access.md").read_text()
        opens = {}
        for command, _ in self.commands(page.split("\n## Visitors\n")[1].split("\n## ")[0]):
            self.server.wait_in_step()
            opens[" ".join(command.split()[:2])] = [
                self.lobby.judge(2115891, time=f"2030-01-15T{time}")["granted"]
                for time in ("16:59:00", "17:00:00")]
        self.assertEqual(opens["visitors add"], [True, False])
        self.assertEqual(opens["visitors end"], [False, False])


class Guides(harness.ProgramTest):
    def test_both_languages_give_the_same_commands(self):
        for guide in GUIDES:
            self.assertEqual(blocks(guide.read_text()), blocks(in_chinese(guide).read_text()))

    def test_what_is_in_bold_is_a_text_of_the_consoles_and_the_same_in_both_languages(self):
        texts = console_texts()
        for guide in GUIDES:
            with self.subTest(guide.name):
                names = set(bold(guide))
                self.assertGreater(len(names), 10)
                self.assertEqual(names - set(texts), set())
                self.assertEqual(set(bold(in_chinese(guide))), {texts[name] for name in names})

    def test_screenshots_are_small_and_in_their_pages_language(self):
        shown = set()
        for page in PAGES:
            for image in (path for path, _ in links(page) if path.suffix == ".png"):
                self.assertEqual(".zh-CN" in image.name, ".zh-CN" in page.name, (page, image))
                self.assertLess(image.stat().st_size, 100_000, image)
                shown.add(image)
        self.assertEqual(shown, set((ROOT / "docs/images").iterdir()))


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
        for page in [*PAGES, ROOT / "CONTRIBUTING.md", ROOT / "SECURITY.md"]:
            for target, anchor in links(page):
                with self.subTest(page.name, target=target, anchor=anchor):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_index_lists_every_page(self):
        listed = {target for target, _ in links(INDEX)}
        self.assertEqual(set(PAGES) - listed - {INDEX, *READMES}, set())

    def test_the_readmes_lead_to_the_guides_in_their_language_and_to_the_rest(self):
        rest = [ROOT / name for name in ("docs/README.md", "docs/supported.md",
                                         "docs/troubleshooting.md", "CONTRIBUTING.md",
                                         "SECURITY.md")]
        for readme, guides in zip(READMES, (GUIDES, map(in_chinese, GUIDES))):
            listed = {target for target, _ in links(readme)}
            self.assertEqual({*guides, *rest} - listed, set(), readme.name)

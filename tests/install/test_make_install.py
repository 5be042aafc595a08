"""`make install`: the program, its service, its man pages and its completions."""

import re
import unittest

import installed
from installed import PREFIX, WORK, output

BASH = """
source "$1"; shift
COMP_WORDS=(gatehouse "$@") COMP_CWORD=$#
_gatehouse; echo "${COMPREPLY[@]}"
"""

# Types a line and a tab at a real zsh, and prints what the line has become.
ZSH = r"""
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=($1 \$fpath); autoload compinit; compinit -u -D; print REA''DY"
zpty -r shell seen '*READY*'
zpty -w -n shell "$2"$'\t\C-aprint -r -- BECA\'\'ME \C-e E\'\'ND\n'
zpty -r shell seen '*BECAME*END*'
zpty -d shell
print -r -- ${${seen##*BECAME }% END*}
"""


def listed_commands(*words):
    shown = output(PREFIX / "bin/gatehouse", *words, "--help")
    return set(re.findall(r"^  (?!gatehouse )([a-z][a-z0-9-]*)", shown, re.MULTILINE))


class Program(unittest.TestCase):
    def test_it_runs_the_demo(self):
        installed.check_demo(self, PREFIX / "bin/gatehouse")

    def test_destdir_leaves_no_trace_in_the_files(self):
        staged = WORK / "staged/opt/gatehouse"
        flags = output("pkg-config", "--cflags", "--libs", "gatehouse",
                       env={"PKG_CONFIG_PATH": str(staged / "lib64/pkgconfig")})
        self.assertEqual(
            flags.split(), ["-I/opt/gatehouse/include", "-L/opt/gatehouse/lib64", "-lgatehouse"])
        self.assertIn("ExecStart=/opt/gatehouse/bin/gatehouse serve",
                      (staged / "lib/systemd/system/gatehouse.service").read_text())
        output("grep", "-rlI", WORK, staged, status=1)

    def test_systemd_accepts_the_unit_and_finds_it_hardened(self):
        unit = PREFIX / "lib/systemd/system/gatehouse.service"
        self.assertEqual(
            output("systemd-analyze", "verify", unit, env={"MANPATH": str(PREFIX / "share/man")}),
            "")
        output("systemd-analyze", "security", "--offline=true", "--threshold=25", unit)


class Reference(unittest.TestCase):
    def bash(self, *words):
        script = PREFIX / "share/bash-completion/completions/gatehouse"
        return set(output("bash", "-c", BASH, "bash", script, *words).split())

    def test_the_manual_is_there(self):
        installed.check_manual(self, PREFIX)

    def test_every_command_has_a_sound_man_page(self):
        pages = sorted((PREFIX / "share/man/man1").iterdir())
        self.assertEqual({page.stem for page in pages},
                         {"gatehouse", *(f"gatehouse-{word}" for word in listed_commands())})
        self.assertEqual(output("mandoc", "-Tlint", "-Wwarning", *pages), "")
        self.assertIn(r"\-\-tls\-cert FILE",
                      (PREFIX / "share/man/man1/gatehouse-serve.1").read_text())

    def test_bash_completes_commands_options_and_choices(self):
        self.assertEqual(self.bash(""), listed_commands())
        self.assertEqual(self.bash("tcc202", ""), listed_commands("tcc202"))
        self.assertEqual(self.bash("serve", "--json", "--tls"), {"--tls-cert", "--tls-key"})
        self.assertEqual(self.bash("lanehub", "open", "--firmware", ""), {"draft", "2014"})
        self.assertEqual(self.bash("completions", "z"), {"zsh"})
        self.assertEqual(self.bash("serve", "--data", ""), set())

    def test_zsh_completes_commands_options_and_choices(self):
        for typed, whole in {
            "laneh": "lanehub",
            "lanehub hands": "lanehub handshake",
            "serve --json --tls-c": "serve --json --tls-cert",
            "lanehub open --firmware d": "lanehub open --firmware draft",
            "completions z": "completions zsh",
        }.items():
            line = output("zsh", "-fc", ZSH, "zsh", PREFIX / "share/zsh/site-functions",
                          "gatehouse " + typed, env={"TERM": "vt100", "EDITOR": "", "VISUAL": ""})
            self.assertEqual(line.strip(), "gatehouse " + whole)

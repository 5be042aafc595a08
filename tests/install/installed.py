"""What scripts/test-install.sh has installed, and ways to run it."""

import json
import os
import pathlib
import signal
import subprocess
import urllib.request

import harness

WORK = pathlib.Path(os.environ["INSTALLED"])
PREFIX = WORK / "prefix"
PACKAGES = sorted(WORK.glob("*.deb"))


def output(*command, status=0, env=None):
    """Runs a command outside the checkout, and returns all that it printed."""
    done = subprocess.run(
        list(map(str, command)), cwd=WORK, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, encoding="utf-8", timeout=600, env={**os.environ, **(env or {})})
    if done.returncode != status:
        raise AssertionError(f"{command} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout


class Running:
    """A program that runs as long as a test, with its output in a file."""

    def __init__(self, test, *command, **options):
        self.log = harness.scratch(test.addCleanup) / "output"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                list(map(str, command)), cwd="/", stdin=subprocess.DEVNULL, stdout=log,
                stderr=log, **options)
        test.addCleanup(self.process.wait)
        test.addCleanup(self.process.kill)

    def line_with(self, text):
        def lines():
            ended, printed = self.process.poll() is not None, self.log.read_text(errors="replace")
            found = [line for line in printed.split("\n")[:-1] if text in line]
            if ended and not found:
                raise AssertionError(f"it ended without printing {text!r}:\n{printed}")
            return found
        return harness.wait_for(lines, repr(text))[0]

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(harness.PATIENCE)


def check_demo(test, program):
    """Somebody gets in, and the console is served."""
    data = harness.scratch(test.addCleanup) / "site"
    demo = Running(test, program, "demo", "--speed", 20, "--data", data)
    url = next(word for word in demo.line_with("http://").split() if word.startswith("http://"))
    origin = "/".join(url.split("/")[:3])

    def somebody_got_in():
        events = output(program, "api", "GET", "/events?kind=granted", "--data", data)
        return json.loads(events)["items"]
    harness.wait_for(somebody_got_in, "a granted swipe")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(origin + "/", timeout=harness.PATIENCE) as page:
        test.assertIn(b"console.js", page.read())
    test.assertEqual(demo.interrupt(), 0)


def check_manual(test, prefix):
    """The guides and their pictures are there, and not compressed, so that links still work."""
    docs = prefix / "share/doc/gatehouse/docs"
    for name in ("README.md", "guides/installer.md", "guides/guard.zh-CN.md", "images/live.png"):
        test.assertTrue((docs / name).is_file(), name)

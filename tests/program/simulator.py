"""Drives `gatehouse sim` over its control socket. docs/simulator.md lists the commands."""

import json
import os
import socket
import subprocess
import threading

import harness


class Refused(AssertionError):
    """The simulator did not accept a command."""


def door_frame(serial, function, data=b""):
    """A door board's 34 bytes, made without the program's help."""
    body = serial.to_bytes(2, "little") + function.to_bytes(2, "little") + data.ljust(26, b"\0")
    return b"\x7e" + body + sum(body).to_bytes(2, "little") + b"\r"


def word(value):
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, Device):
        return value.name
    return '"' + str(value).replace("\\", "\\\\").replace('"', '\\"') + '"'


class Device:
    """One simulated device. Any other method is the command of that name: `board.swipe(123)`."""

    def __init__(self, simulator, description):
        self.simulator = simulator
        self.__dict__.update(description)

    def do(self, verb, /, *values, **named):
        return self.simulator.do(self.name, verb, *values, **named)

    def __getattr__(self, verb):
        if verb.startswith("_"):
            raise AttributeError(verb)
        return lambda *values, **named: self.do(verb, *values, **named)

    def account(self, what=None, after=None):
        return self.do("account", what=what, after=after)["items"]


class Simulator:
    def __init__(self, folder, seed=1, zone="UTC", env=None):
        self.control = folder / "sim.sock"
        self.lock = threading.Lock()
        self.process = subprocess.Popen(
            [harness.PROGRAM, "sim", "run", "--json", "--quiet", "--control", str(self.control),
             "--seed", str(seed), "--zone", zone],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            env={**os.environ, "TMPDIR": str(folder), **(env or {})})
        if not self.process.stdout.readline():
            self.process.communicate()
            raise AssertionError("the simulator did not start")
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(self.control))
            connection.settimeout(harness.PATIENCE)
            self.stream = connection.makefile("rw", encoding="utf-8")

    def do(self, /, *values, **named):
        """Runs a command and returns its answer. Values that are None are left out."""
        words = [*map(word, values),
                 *(f"{name}={word(value)}" for name, value in named.items() if value is not None)]
        with self.lock:
            print(*words, file=self.stream, flush=True)
            answer = json.loads(self.stream.readline())
        if "error" in answer:
            raise Refused(answer["error"]["message"])
        return answer

    def add(self, family, /, **options):
        """The device has the attributes name, link, and its address (such as serial)."""
        return Device(self, self.do("add", family, **options))

    def stop(self):
        self.stream.close()
        self.process.terminate()
        try:
            self.process.communicate(timeout=harness.PATIENCE)
        finally:
            self.process.kill()
        if self.process.returncode != 0:
            raise AssertionError(f"the simulator exited with {self.process.returncode}")


def start(add_cleanup, **settings):
    """A simulator that lasts as long as a test (addCleanup) or a class (addClassCleanup)."""
    simulator = Simulator(harness.scratch(add_cleanup), **settings)
    add_cleanup(simulator.stop)
    return simulator

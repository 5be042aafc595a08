"""A simulator and servers for one row, through the tests' own harness."""

import contextlib
import functools
import pathlib
import random
import subprocess
import time
import urllib.parse
from collections.abc import Callable, Sequence

import harness
import simulator
from door_site import card
from harness import Server
from simulator import Device, Simulator
from usage import Usage

BARE = str(pathlib.Path(harness.PROGRAM).with_name("bare"))
DOORS_BY_FIRST_DIGIT = {1: 1, 2: 2, 3: 2}


class Rig:
    def __init__(self, cleanup: contextlib.ExitStack) -> None:
        self.cleanup = cleanup
        self.random = random.Random(1)

    @functools.cached_property
    def sim(self) -> Simulator:
        return simulator.start(self.cleanup.callback)

    def serve(self) -> Server:
        return harness.serve(self.cleanup.callback)


def usage_of(server: Server) -> Usage:
    return Usage(server.process.pid)


def join(server: Server, board: Device, **settings: object) -> list[str]:
    """Adds a door board to the site, and returns the names of its doors."""
    doors = [f"{board.name}-{n + 1}" for n in range(DOORS_BY_FIRST_DIGIT[board.serial // 10000])]
    server.post("/devices", {"name": board.name, "kind": "door", "link": board.link,
                             "serial": board.serial, "doors": doors, **settings})
    return doors


def roster(count: int, doors: Sequence[str] = (), first: int = 0, group: str = "") -> bytes:
    """People with a card each, in no order, who may use those doors and those of that group."""
    indexes = list(range(first, first + count))
    random.Random(1).shuffle(indexes)
    rows = [",".join(["Card,Name,ID,Department,Groups", *doors])]
    rows += (f"{card(i)},Sample Person {i},S{i},Department {i % 20},{group}" + ",Y" * len(doors)
             for i in indexes)
    return "\n".join(rows).encode()


def line_bytes(board: Device) -> int:
    """All that has crossed its link, both ways."""
    line = board.stats()["line"]
    return line["bytes_in"] + line["bytes_out"]


def port_of(device: Device) -> int:
    return urllib.parse.urlsplit(device.link).port


def read_singly(board: Device, what: str, count: int) -> float:
    """The seconds that the bare loop takes over a board's records or permissions."""
    return float(subprocess.check_output(
        [BARE, what, str(count), str(port_of(board)), str(board.serial)]))


def seconds_for(work: Callable[[], object]) -> float:
    began = time.monotonic()
    work()
    return time.monotonic() - began


def watch(condition: Callable[[], object], what: str, every: float = 0.005) -> None:
    """Waits at an even pace, so that the time at which it returns means something."""
    deadline = time.monotonic() + harness.PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(every)


def download(server: Server, path: str) -> int:
    """Fetches a file and throws it away. Returns its count of lines."""
    with contextlib.closing(server.connect()) as connection:
        connection.request("GET", "/api/v1" + path)
        reply = connection.getresponse()
        if reply.status != 200:
            raise AssertionError(f"GET {path} answered {reply.status}: {reply.read()}")
        return sum(block.count(b"\n") for block in iter(lambda: reply.read(65536), b""))

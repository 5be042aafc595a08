"""Importing new people into an empty site."""

import statistics
from collections.abc import Iterator

from figures import Figure
from rig import Rig, join, roster, seconds_for

ROUNDS = 3


def import_seconds(rig: Rig, rows: int, with_board: bool = False) -> float:
    server = rig.serve()
    doors = join(server, rig.sim.add("door", serial=11001, baud=38400)) if with_board else []
    file = roster(rows, doors)
    seconds = seconds_for(lambda: server.post("/roster", file))
    server.stop()
    return seconds


def imports(rig: Rig) -> Iterator[Figure]:
    rounds = [(import_seconds(rig, 30_000), import_seconds(rig, 30_000, with_board=True),
               import_seconds(rig, 300_000)) for _ in range(ROUNDS)]
    small, planned, large = (statistics.median(seconds) for seconds in zip(*rounds))
    yield Figure("30,000 rows", small, "s", 1)
    yield Figure("30,000 rows that fill a board", planned, "s", 1)
    yield Figure("300,000 rows", large, "s", 12 * small, small)

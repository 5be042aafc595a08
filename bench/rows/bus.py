"""Sharing a line that is paced at 9600 baud."""

import itertools
import time
from collections.abc import Iterator

from door_site import card
from figures import Figure, percentile
from rig import Rig, join, line_bytes, roster, watch
from simulator import Device
from tap import Passage, Tap

BAUD = 9600
BYTE_SECONDS = 10 / BAUD
EXCHANGE_SECONDS = 68 * BYTE_SECONDS
OPEN_DOOR = 0x109D

FULL_BOARD = 30_000
BACKLOG = 40_000
LOAD_SECONDS = 20
BLOCKS = 12
DEAD_BOARD_TURNS = 3


def paced(link: str) -> str:
    return f"{link}?baud={BAUD}"


def load(rig: Rig) -> Iterator[Figure]:
    server = rig.serve()
    board = rig.sim.add("door", serial=11001, layout="classic", link="pty", baud=BAUD)
    doors = join(server, board, link=paced(board.link))
    server.wait_in_step()
    server.post("/roster", roster(FULL_BOARD, doors))
    watch(lambda: board.show()["permissions"], "the load to begin")

    began, carried, loaded = time.monotonic(), line_bytes(board), board.show()["permissions"]
    time.sleep(LOAD_SECONDS)
    seconds = time.monotonic() - began
    busy = (line_bytes(board) - carried) * BYTE_SECONDS
    loading = (board.show()["permissions"] - loaded) * EXCHANGE_SECONDS
    yield Figure("Time that the line is busy", 100 * busy / seconds, "%", 95, 100, True)
    yield Figure("Time that it carries the load itself", 100 * loading / seconds, "%", 85, 100,
                 True)


def start_download(board: Device) -> None:
    before = line_bytes(board)
    board.fill(BACKLOG)
    watch(lambda: line_bytes(board) > before + 2 / BYTE_SECONDS, "the download to begin")


def block(rig: Rig) -> Iterator[Figure]:
    server = rig.serve()
    board = rig.sim.add("door", serial=11001, layout="classic", link="pty")
    server.post("/roster", roster(FULL_BOARD, join(server, board, link=paced(board.link))))
    server.wait_in_step()
    reload_seconds = line_bytes(board) * BYTE_SECONDS
    board.line(baud=BAUD)
    start_download(board)

    took = []
    for count, index in enumerate(rig.random.sample(range(FULL_BOARD), BLOCKS), 1):
        time.sleep(rig.random.uniform(0.3, 1))
        began = time.monotonic()
        server.post(f"/cards/{card(index)}/block")
        watch(lambda: board.show()["permissions"] == FULL_BOARD - count, "the card to go")
        # The simulator acts on a request at once, where a board would first have to receive it.
        took.append(time.monotonic() - began + EXCHANGE_SECONDS / 2)
    assert server.last_event_id() < BACKLOG, "the download ended too soon"
    yield Figure(f"One card of 30,000 off the board, worst of {BLOCKS}", max(took), "s", 1,
                 reload_seconds)


def serial_of(request: Passage) -> int:
    return int.from_bytes(request.data[1:3], "little")


def is_open(request: Passage) -> bool:
    return int.from_bytes(request.data[3:5], "little") == OPEN_DOOR


def share_of(serial: int, requests: list[Passage]) -> float:
    """The percentage of the time spent waiting for a board, from its first turn to its last."""
    turns = [(request.time, following.time) for request, following in itertools.pairwise(requests)
             if serial_of(request) == serial]
    return 100 * sum(end - start for start, end in turns[:-1]) / (turns[-1][0] - turns[0][0])


def remote_open(rig: Rig) -> Iterator[Figure]:
    server = rig.serve()
    busy = rig.sim.add("door", serial=11001, layout="classic", link="tcp", baud=BAUD)
    dead, wanted = (rig.sim.add("door", serial=n, bus=busy) for n in (11002, 11003))
    tap = Tap(rig, busy)
    for board in (busy, dead):
        join(server, board, link=paced(tap.link))
    door, = join(server, wanted, link=paced(tap.link))
    server.wait_in_step()
    dead.power(False)
    watch(lambda: not server.device(dead.name)["online"], "the board to be missed")
    start_download(busy)

    start, waits, overtaken = len(tap.from_host), [], []
    while sum(serial_of(r) == dead.serial for r in tap.from_host[start:-1]) <= DEAD_BOARD_TURNS:
        time.sleep(rig.random.uniform(0.2, 0.8))
        began = time.monotonic()
        server.post(f"/doors/{door}/open")
        sent = next(filter(is_open, reversed(tap.from_host))).time
        waits.append(1000 * (sent - began))
        # One that starts while the HTTP request is on its way is the exchange in flight.
        overtaken.append(sum(began + 0.01 < r.time < sent for r in tap.from_host))
    yield Figure(f"Exchanges begun ahead of an open, worst of {len(waits)}", max(overtaken), "", 0)
    yield Figure("Wait for the exchange in flight, median", percentile(waits, 50), "ms")
    yield Figure("Wait for the exchange in flight, worst", max(waits), "ms",
                 baseline=1000 * BYTE_SECONDS * max(34 + len(p.data) for p in tap.from_device))
    yield Figure("The dead board's share of the bus",
                 share_of(dead.serial, tap.from_host[start:]), "%", 10)

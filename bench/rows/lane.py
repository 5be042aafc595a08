"""From a hub's report of a card to the server's order to open, as timed on their link."""

import concurrent.futures
import itertools
import threading
import time
from collections.abc import Callable, Iterator

from car_park import HOURLY, QUICK
from door_site import card
from figures import Figure, percentile
from harness import Server
from history import add_history
from rig import Rig, download, join, roster, seconds_for, watch
from simulator import Device
from tap import Passage, Tap

LANE = 51
CARD_REPORT = bytes([0x4B, 0x00, LANE])
OPEN_ORDER = bytes([0x4F, 0x00, LANE])

CARS = 100
BUSY_CARS_A_SECOND = 2
QUIET_CARS_A_SECOND = 50
PEOPLE = 1000
IMPORT_ROWS = 30_000
EVENTS = 100_000


class Entry:
    """An entry lane, and the holders of passes who come to it."""

    def __init__(self, rig: Rig, server: Server) -> None:
        self.random = rig.random
        self.hub: Device = rig.sim.add("lanehub", link="tcp", lanes=LANE, voice_ms=1, **QUICK)
        self.tap = Tap(rig, self.hub)
        self.cards = iter(map(card, range(2 * CARS)))
        server.post("/devices", {"name": "hub", "kind": "lanehub", "link": self.tap.link})
        server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
        server.post("/lots", {"name": "Yard", "capacity": PEOPLE, "tariff": "Hourly"})
        server.post("/lanes", {"name": "In", "lot": "Yard", "direction": "entry", "device": "hub",
                               "address": LANE, "close_ms": 0})
        for index in range(2 * CARS):
            server.post("/passes", {"card": card(index), "kind": "free"})
        watch(lambda: server.get("/lanes/In")["car_at_reader"] is False, "the lane")

    def _is_clear_after(self, cars: int) -> bool:
        lane = self.hub.show()["lanes"][str(LANE)]
        return lane["passed"] == cars and lane["barrier"] == "down"

    def admit(self, cars_a_second: float) -> float:
        """The milliseconds that the next car waits."""
        time.sleep(self.random.expovariate(cars_a_second))
        passed = self.hub.show()["lanes"][str(LANE)]["passed"]
        area, number = divmod(int(next(self.cards)), 100_000)
        self.hub.car(area << 16 | number)
        watch(lambda: self._is_clear_after(passed + 1), "the car to pass", every=0.02)
        return 1000 * (latest(self.tap.from_host, OPEN_ORDER)
                       - latest(self.tap.from_device, CARD_REPORT))


def latest(passages: list[Passage], part: bytes) -> float:
    return next(passage.time for passage in reversed(passages) if part in passage.data)


def repeat(work: Callable[[], object], done: threading.Event) -> list[float]:
    """The seconds that it took each time."""
    took = []
    while not done.is_set():
        took.append(seconds_for(work))
    return took


def card_to_open(rig: Rig) -> Iterator[Figure]:
    server = rig.serve()
    join(server, rig.sim.add("door", serial=11001))
    server.post("/roster", roster(PEOPLE))
    add_history(server, EVENTS)
    entry = Entry(rig, server)
    quiet = [entry.admit(QUIET_CARS_A_SECOND) for _ in range(CARS)]

    # Each import renames everybody in it, so each writes all of its rows.
    file = roster(IMPORT_ROWS, first=PEOPLE)
    files = itertools.cycle([file, file.replace(b"Person", b"Holder")])
    done = threading.Event()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        imports = pool.submit(repeat, lambda: server.post("/roster", next(files)), done)
        exports = pool.submit(repeat, lambda: download(server, "/events?format=csv"), done)
        try:
            busy = [entry.admit(BUSY_CARS_A_SECOND) for _ in range(CARS)]
        finally:
            done.set()
    assert exports.result() and server.get("/lots/Yard")["inside"] == 2 * CARS
    for name, percent, target in (("median", 50, None), ("p99", 99, 20), ("worst", 100, None)):
        yield Figure(f"Card to open during imports and exports, {name}", percentile(busy, percent),
                     "ms", target, percentile(quiet, percent))
    yield Figure(f"An import meanwhile, worst of {len(imports.result())}", max(imports.result()),
                 "s")

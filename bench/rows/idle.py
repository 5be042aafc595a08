"""What a small site costs while nothing happens."""

import time
from collections.abc import Iterator

from car_park import HOURLY
from figures import Figure
from harness import Server
from rig import Rig, join, roster, usage_of

PEOPLE = 500
SETTLE_SECONDS = 2
SECONDS = 20


def add_car_park(rig: Rig, server: Server) -> None:
    hub = rig.sim.add("lanehub", link="tcp", lanes="51")
    controller = rig.sim.add("tcc202", link="pty", serves="exit", baud=9600)
    server.post("/devices", {"name": "hub", "kind": "lanehub", "link": hub.link})
    server.post("/devices", {"name": "tcc", "kind": "tcc202", "link": controller.link,
                             "address": controller.address})
    server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
    server.post("/lots", {"name": "Yard", "capacity": 100, "tariff": "Hourly"})
    server.post("/lanes", {"name": "In", "lot": "Yard", "direction": "entry", "device": "hub",
                           "address": 51})
    server.post("/lanes", {"name": "Out", "lot": "Yard", "direction": "exit", "device": "tcc"})


def ten_devices(rig: Rig) -> Iterator[Figure]:
    server = rig.serve()
    boards = [rig.sim.add("door", serial=30001 + i, layout="v80", link="udp") for i in range(5)]
    boards.append(rig.sim.add("door", serial=21001, layout="classic", link="pty"))
    boards.append(rig.sim.add("door", serial=21002, layout="classic", bus=boards[-1]))
    server.post("/roster", roster(PEOPLE, [join(server, board)[0] for board in boards]))
    add_car_park(rig, server)
    reader = rig.sim.add("reader", link="pty", baud=9600)
    server.post("/devices", {"name": "desk", "kind": "reader", "link": reader.link})
    server.wait_in_step()
    boards[-1].line(baud=38400)
    time.sleep(SETTLE_SECONDS)

    usage = usage_of(server)
    written = usage.bytes_written()
    yield Figure("CPU of ten idle devices, of one core", usage.percent_of_a_core(SECONDS), "%", 1)
    yield Figure("Memory", usage.resident_mb(), "MB", 20)
    yield Figure(f"Written to disk in {SECONDS} s", usage.bytes_written() - written, "bytes", 0)

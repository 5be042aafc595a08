"""From the first byte of a camera's push to the last of the reply, in a lot with a long past."""

import contextlib
import http.server
import sqlite3
import threading
import time
from collections.abc import Iterator

import camera_pushes
import harness
from car_park import HOURLY
from figures import Figure, percentile
from harness import Server
from rig import Rig

PAST_STAYS, INSIDE = 1_000_000, 5_000
PLATES = 100_000  # So that most cars have been here before.
A_DAY = 2_000
CARS = 300
CARS_A_SECOND = 25
PICTURE_SIZE = 1024 * 1024

# Each stay has its entry's read. Those that have ended lasted an hour, and were paid in cash.
PAST = """
CREATE TEMP TABLE cars AS
WITH RECURSIVE up (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM up WHERE id < {count})
SELECT id, {now} - 7200 - ({count} - id) * 86400 / {a_day} AS came, id > {past} AS inside,
       printf('T%05d', id % {plates}) AS serial FROM up;
INSERT INTO plate_reads (id, time, lane_id, camera_id, camera_key, camera_time, live, plate,
                         first_id, outcome, stay_id, opened)
SELECT id, came, 1, 1, id, came, 1, '京' || serial, id, 'admitted', id, 1 FROM cars;
INSERT INTO stays (id, lot_id, tariff_version, state, kind, plate, plate_key, entered_at, left_at,
                   entry_lane, entry_read, doubtful, overtimes, lost_card, fixed_fee, fee)
SELECT id, 1, 1, iif(inside, 'inside', 'ended'), 'visitor', '京' || serial, serial, came,
       iif(inside, NULL, came + 3600), 'entry', id, 0, 0, 0, 0, iif(inside, 0, 500) FROM cars;
INSERT INTO parking_ledger (time, kind, method, amount, lot_id, stay_id, operator)
SELECT came + 3600, 'payment', 'cash', 500, 1, id, 'cashier' FROM cars WHERE NOT inside;
"""


class Sink(http.server.BaseHTTPRequestHandler):
    """The baseline: it reads a push, and does nothing with it."""

    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response_only(200)
        self.end_headers()


def start_sink(rig: Rig) -> str:
    sink = rig.cleanup.enter_context(http.server.HTTPServer(("127.0.0.1", 0), Sink))
    threading.Thread(target=sink.serve_forever).start()
    rig.cleanup.callback(sink.shutdown)
    return f"http://127.0.0.1:{sink.server_port}/"


def furnish(rig: Rig) -> Server:
    server = harness.serve(rig.cleanup.callback, "--cameras", "127.0.0.1:0")
    server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
    server.post("/lots", {"name": "Yard", "capacity": 2 * INSIDE, "tariff": "Hourly"})
    for way in ("entry", "exit"):
        server.post("/devices", {"name": way, "kind": "camera", "model": "vzenith"})
        server.post("/lanes", {"name": way, "lot": "Yard", "direction": way, "device": way})
    server.stop()
    with contextlib.closing(sqlite3.connect(server.data / "gatehouse.db")) as db:
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA cache_size = -200000; BEGIN;"
                         + PAST.format(count=PAST_STAYS + INSIDE, past=PAST_STAYS, plates=PLATES,
                                       now=int(time.time()), a_day=A_DAY) + "COMMIT")
    server.start()
    return server


def time_pushes(rig: Rig, url: str, plates: list[str], opens: bool) -> list[float]:
    """In milliseconds, each on a new connection."""
    picture = camera_pushes.jpeg(rig.random.randbytes(PICTURE_SIZE))
    took = []
    for plate in plates:
        push = camera_pushes.read("vzenith", plate, picture=picture)
        time.sleep(rig.random.expovariate(CARS_A_SECOND))
        began = time.monotonic()
        reply = camera_pushes.send(url, push)
        took.append(1000 * (time.monotonic() - began))
        assert camera_pushes.opens(reply) == opens, (plate, reply)
    return took


def pushes(rig: Rig) -> Iterator[Figure]:
    server = furnish(rig)
    outside = [f"京T{n:05}" for n in rig.random.sample(range(INSIDE + 1, PLATES), CARS)]
    inside = [f"京T{n:05}" for n in rig.random.sample(range(1, INSIDE), CARS)]
    bare = time_pushes(rig, start_sink(rig), outside, False)
    for what, way, plates, opens in (
            ("A push that admits", "entry", outside, True),
            ("A push of a car that owes", "exit", inside, False),
            ("A push that matches no stay", "exit", [f"沪X{n:05}" for n in range(CARS)], False)):
        took = time_pushes(rig, server.device(way)["push_url"], plates, opens)
        for name, percent, target in (("median", 50, None), ("p99", 99, 30)):
            yield Figure(f"{what}, {name}", percentile(took, percent), "ms", target,
                         percentile(bare, percent))
    assert server.get("/lots/Yard")["inside"] == INSIDE + CARS

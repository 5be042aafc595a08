"""Attendance at a site whose people all swipe in and out on every working day."""

import contextlib
import datetime
import os
import sqlite3
from collections.abc import Iterator

from figures import Figure, percentile
from harness import Server
from rig import Rig, download, join, roster, seconds_for

PEOPLE = 30_000
REPEATS = 20

# In from 08:31 to 09:01 and out from 17:00 to 17:20, in order of time as a board gives them.
SWIPES = """
INSERT INTO events (time, kind, door_id, person_id, person, direction, raw)
SELECT :midnight + iif(:direction = 1, 30660 + (id * 7919 + :midnight / 86400) % 1801,
                       61200 + id * 104729 % 1200),
       'granted', 1, id, name, :direction, zeroblob(8)
FROM people ORDER BY 1
"""


def add_swipes(server: Server, days: list[datetime.date]) -> None:
    server.stop()
    with contextlib.closing(sqlite3.connect(server.data / "gatehouse.db")) as db:
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                         "PRAGMA cache_size = -200000;")
        # Building the indexes afterwards is many times quicker.
        parts = db.execute("SELECT type, name, sql FROM sqlite_schema"
                           " WHERE tbl_name = 'events' AND type != 'table'").fetchall()
        for kind, name, _ in parts:
            db.execute(f"DROP {kind} {name}")
        db.executemany(SWIPES, [{"midnight": (day - datetime.date(1970, 1, 1)).days * 86400,
                                 "direction": direction} for day in days for direction in (1, 2)])
        db.executescript(";".join(sql for *_, sql in parts))
    with (server.data / "gatehouse.db").open("rb") as file:
        os.fsync(file.fileno())
    server.start()


def page_figures(server: Server, state: str, days: list[datetime.date]) -> Iterator[Figure]:
    day = f"days?from={days[7]}"
    span = f"days?from={days[0]}&to={days[-1]}"
    month = f"month?month={days[0]:%Y-%m}"
    for what, query in {
        "A day": day,
        "A day, only late": f"{day}&only=late",
        "A day, only off (no match)": f"{day}&only=off",
        "A month's days, only late": f"{span}&only=late",
        "A month's days, no match": f"{span}&only=holiday",
        "A month's totals": month,
        "A department's totals": f"{month}&department=Department+7",
    }.items():
        samples = [1000 * seconds_for(lambda: download(server, f"/reports/attendance/{query}"))
                   for _ in range(REPEATS)]
        yield Figure(f"{state}: {what}, p95", percentile(samples, 95), "ms", 50)
    yield Figure(f"{state}: All pages of a day's search", seconds_for(
        lambda: server.items("/reports/attendance/days", only="off", **{"from": days[7]})), "s")
    yield Figure(f"{state}: The sheet as xlsx", seconds_for(lambda: download(
        server, f"/reports/attendance/sheet?month={days[0]:%Y-%m}&format=xlsx")), "s")


def payroll(rig: Rig) -> Iterator[Figure]:
    first = (datetime.date.today() - datetime.timedelta(days=62)).replace(day=1)
    dates = (first + datetime.timedelta(days=count) for count in range(31))
    days = [day for day in dates if day.month == first.month and day.weekday() < 5]
    server = rig.serve()
    join(server, rig.sim.add("door", name="gate", serial=30001, layout="v80"))
    server.post("/roster", roster(PEOPLE))
    server.post("/work-shifts", {"name": "Day", "start": "09:00", "end": "17:00"})
    server.post("/work-assignments", {"shift": "Day"})
    add_swipes(server, days)
    yield from page_figures(server, "Open", days)
    yield Figure("Closing the month", seconds_for(
        lambda: server.post("/closed-months", {"month": f"{first:%Y-%m}"})), "s")
    yield from page_figures(server, "Closed", days)

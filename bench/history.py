"""Gives a site a past, written straight into its database while the server is stopped."""

import contextlib
import os
import sqlite3
import time

from harness import Server

# A longer history goes further back at this same pace, so a query finds as much in either.
EVENTS_A_DAY = 2500
REGULARS = 625  # The first people; the rest never come.

EVENTS = """
WITH RECURSIVE countdown (n) AS (SELECT :count UNION ALL SELECT n - 1 FROM countdown WHERE n > 1)
INSERT INTO events (time, kind, reason, device_id, device, door_id, door, reader, card, person_id,
                    person, raw)
SELECT :now - n * 86400 / :a_day,
       CASE WHEN n % 1009 = 0 THEN 'forced' WHEN n % 23 = 0 THEN 'denied' ELSE 'granted' END,
       iif(n % 23 = 0, 'out_of_time', NULL), d.device_id, d.device, d.id, d.name,
       1 + n / :regulars % 2, p.number, p.id, p.name, zeroblob(8)
FROM countdown
CROSS JOIN used_doors d ON d.rowid = 1 + n % (SELECT count(*) FROM used_doors)
CROSS JOIN regulars p ON p.rowid = 1 + n % :regulars
"""
CAST = f"""
CREATE TEMP TABLE used_doors AS SELECT o.id, o.name, o.device_id, d.name AS device
    FROM doors o JOIN devices d ON d.id = o.device_id WHERE o.number = 1;
CREATE TEMP TABLE regulars AS SELECT p.id, p.name, c.number
    FROM people p JOIN cards c ON c.person_id = p.id ORDER BY p.id LIMIT {REGULARS};
"""
CONSEQUENCES = """
INSERT INTO alarms (event_id, acknowledged_at)
    SELECT id, iif(time < unixepoch() - 7 * 86400, time, NULL) FROM events WHERE kind = 'forced';
INSERT OR REPLACE INTO presence SELECT person_id, time, door, direction FROM passages
    WHERE time > unixepoch() - 86400 ORDER BY time;
"""


def add_history(server: Server, count: int) -> None:
    """Swipes up to now, at the first door of each board. The site must have both, and people."""
    server.stop()
    with contextlib.closing(sqlite3.connect(server.data / "gatehouse.db")) as db:
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA threads = 4;"
                         "PRAGMA cache_size = -200000;" + CAST)
        # Building the indexes afterwards is many times quicker.
        parts = db.execute("SELECT type, name, sql FROM sqlite_schema"
                           " WHERE tbl_name = 'events' AND type != 'table'").fetchall()
        for kind, name, _ in parts:
            db.execute(f"DROP {kind} {name}")
        db.execute(EVENTS, {"count": count, "now": int(time.time()), "a_day": EVENTS_A_DAY,
                            "regulars": REGULARS})
        db.executescript(";".join(sql for *_, sql in parts) + ";" + CONSEQUENCES)
    with (server.data / "gatehouse.db").open("rb") as file:
        os.fsync(file.fileno())  # Or the server's first commit would wait for all of it.
    server.start()

"""The attendance of a released site's finished days, after an upgrade."""

import contextlib
import datetime
import gzip
import json
import sqlite3

import harness

EPOCH = datetime.date(1970, 1, 1)
# The upgrade goes by the machine's clock, so these days do too.
TODAY = datetime.datetime.now(datetime.UTC).date()
FIRST = (TODAY - EPOCH).days - 60


def noon(day):
    return (FIRST + day) * 86400 + 43200


def import_answer(added, *changes):
    return json.dumps({"added": added, "dry_run": False, "changes": [
        {"action": "add", "card": card, "after": {"id": key}} for card, key in changes]})


class UpgradeTest(harness.ProgramTest):
    def test_absences_stay_but_for_those_before_joining(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "site").mkdir(mode=0o700)
        path = folder / "site/gatehouse.db"
        path.write_bytes(gzip.decompress(
            (harness.ROOT / "tests/released/format-11.db.gz").read_bytes()))
        people = {  # The staff ID, the card's From and To, and which of 20 days expect work.
            101: ("NEVER SWIPED", None, None, range(20)),
            102: (None, None, None, range(20)),
            103: ("NOT LISTED", None, None, range(2, 20)),
            104: ("NEWCOMER", None, None, range(10, 20)),
            105: ("TEMP", FIRST + 5, FIRST + 8, range(5, 9)),
            106: ("RENEWED", FIRST + 15, None, range(20)),
        }
        with contextlib.closing(sqlite3.connect(path)) as db, db:
            shift = db.execute(
                "INSERT INTO work_shifts (name, days, start_minute, end_minute, break_minutes,"
                " grace_minutes, ignore_holidays) VALUES ('All', 127, 0, 1440, 0, 0, 1)").lastrowid
            for person, (key, first, last, _) in people.items():
                db.execute("INSERT INTO people (id, key, name) VALUES (?, ?, 'S')", (person, key))
                db.execute("INSERT INTO cards (number, low24, person_id, first_day, last_day)"
                           " VALUES (?1, ?1, ?2, ?3, ?4)", (7 << 16 | person, person, first, last))
                db.execute("INSERT INTO work_assignments (shift_id, person_id) VALUES (?, ?)",
                           (shift, person))
            db.execute("INSERT INTO events (kind, person_id, time) VALUES ('granted', 106, ?)",
                       (noon(3),))
            db.executemany(
                "INSERT INTO audit (time, who, action, after) VALUES (?, 'A', 'roster import', ?)",
                [(noon(-5), import_answer(4, ("700101", "NEVER SWIPED"), ("700102", None),
                                          ("700105", "TEMP"), ("700106", "RENEWED"))),
                 (noon(2), import_answer(1)),
                 (noon(10), import_answer(1, ("700104", "NEWCOMER")))])
        server = harness.Server(folder, zone="UTC")
        self.addCleanup(server.stop)
        span = {"from": EPOCH + datetime.timedelta(FIRST),
                "to": EPOCH + datetime.timedelta(FIRST + 19)}
        for person, (key, _, _, due) in people.items():
            with self.subTest(key):
                days = server.items("/reports/attendance/days", person=person, **span)
                self.assertEqual([day["status"] == "absent" for day in days],
                                 [day in due for day in range(20)])

"""Who is inside, attendance and work shifts, from a history written into the site's database."""

import contextlib
import datetime
import socket
import sqlite3
import zoneinfo

import harness

ZONE = zoneinfo.ZoneInfo("Europe/Berlin")
ROSTER = b"""Card,ID,Name,Department,From
101,A,Sample Person 01,Office,2027-01-01
102,B,Sample Person 02,Plant,2027-01-01
103,C,Sample Person 03,Office,2027-01-01
"""
# Person, wall time, door and reader. The board has two doors: readers 1 and 3 are their entries.
SWIPES = [
    ("A", "2027-03-25 09:20", "Front", 1), ("A", "2027-03-25 16:00", "Lab", 3),
    ("A", "2027-03-25 16:30", "Front", 2), ("B", "2027-03-27 22:00", "Front", 1),
    ("B", "2027-03-28 06:00", "Front", 2), ("C", "2027-03-31 09:00", "Front", 1),
    ("A", "2027-03-31 08:55", "Front", 1), ("C", "2027-03-31 10:00", "Lab", 4),
    ("A", "2027-03-30 17:00", "Front", 2),  # Collected late, from a board that was away.
]


def moment(text):
    return datetime.datetime.fromisoformat(text).replace(tzinfo=ZONE)


class ReportsTest(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        clock = harness.Clock(harness.scratch(cls.addClassCleanup))
        clock.set(moment("2027-03-31 12:00"))
        cls.server = server = harness.serve(cls.addClassCleanup, zone=ZONE.key, env=clock.env)
        silent = socket.socket(type=socket.SOCK_DGRAM)
        cls.addClassCleanup(silent.close)
        silent.bind(("127.0.0.1", 0))
        server.post("/devices", {"name": "lobby", "kind": "door", "serial": 60001,
                                 "link": f"udp://127.0.0.1:{silent.getsockname()[1]}",
                                 "doors": ["Front", "Lab"]})
        server.post("/roster", ROSTER)
        server.post("/holidays", {"name": "Good Friday", "from": "2027-03-26"})
        server.post("/work-shifts", {"name": "Day", "start": "9:00", "end": "17:00"})
        server.post("/work-shifts", {"name": "Night", "start": "22:00", "end": "06:00",
                                     "days": ["sat"], "break_minutes": 30})
        server.post("/work-assignments", {"shift": "Day", "from": "2027-03-25"})
        server.post("/work-assignments", {"shift": "Night", "department": "Plant",
                                          "from": "2027-03-25"})
        database = sqlite3.connect(server.data / "gatehouse.db", timeout=harness.PATIENCE)
        with contextlib.closing(database), database:
            database.executemany(
                "INSERT INTO events (kind, person_id, time, door, door_id, reader) VALUES"
                " ('granted', (SELECT id FROM people WHERE key = :key), :time, :door,"
                " (SELECT id FROM doors WHERE name = :door), :reader)",
                [dict(key=key, time=int(moment(time).timestamp()), door=door, reader=reader)
                 for key, time, door, reader in SWIPES])

    def days(self, first, last, **query):
        return self.server.items("/reports/attendance/days", **{"from": first, "to": last}, **query)

    def inside(self, **query):
        return [person["key"] for person in self.server.items("/reports/inside", **query)]

    def test_who_is_inside_follows_how_the_doors_count(self):
        self.assertEqual(self.inside(), ["A"])
        self.addCleanup(self.server.put, "/reports/doors/Lab", {"counts_as": "readers"})
        self.server.put("/reports/doors/Lab", {"counts_as": "none"})
        self.assertEqual(self.inside(limit=1), ["A", "C"])
        self.assertEqual(self.server.get("/reports/inside", limit=1)["total"], 2)
        self.assertEqual(self.inside(department="Plant") + self.inside(hours=2), [])

    def test_a_day(self):
        day = self.days("2027-03-25", "2027-03-25")[0]
        del day["person_id"]
        self.assertEqual(day, {
            "key": "A", "name": "Sample Person 01", "department": "Office", "date": "2027-03-25",
            "shift": "Day", "status": "present", "first_in": "2027-03-25T09:20:00+01:00",
            "last_out": "2027-03-25T16:30:00+01:00", "hours": 7.17, "late_minutes": 20,
            "early_minutes": 30, "day_type": "working", "overtime_minutes": 0, "away_minutes": 0,
            "leave_minutes": 0, "leave_kinds": [], "corrections": 0, "late_records": 0,
            "closed": False})

    def test_a_night_across_the_change_of_the_clocks(self):
        night, rest = self.days("2027-03-27", "2027-03-28", department="Plant")
        self.assertEqual((night["hours"], night["last_out"], rest["status"]),
                         (6.5, "2027-03-28T06:00:00+02:00", "off"))

    def test_pages_join_up_and_filters_choose(self):
        week = self.days("2027-03-25", "2027-03-31")
        self.assertEqual([day["status"] for day in week[:7]],
                         ["present", "holiday", "off", "off", "absent", "incomplete", "present"])
        for limit in (1, 5, 7):
            self.assertEqual(self.days("2027-03-25", "2027-03-31", limit=limit), week)
        for status in ("absent", "present", "incomplete"):
            self.assertEqual(self.days("2027-03-25", "2027-03-31", only=status, limit=2),
                             [day for day in week if day["status"] == status])
        self.assertEqual(self.days("2027-03-25", "2027-03-31", only="late"),
                         [day for day in week if day["late_minutes"]])

    def test_each_status_is_found_on_each_day_with_or_without_a_swipe(self):
        for date in ("2027-03-24", "2027-03-26", "2027-03-27", "2027-03-29", "2027-04-06"):
            everybody = self.days(date, date)
            for status in ("absent", "expected", "holiday", "off"):
                self.assertEqual(self.days(date, date, only=status),
                                 [day for day in everybody if day["status"] == status])

    def test_a_month_and_its_export(self):
        month = self.server.items("/reports/attendance/month", limit=2)
        self.assertEqual([(row["expected"], row["present"], row["absent"], row["late"])
                          for row in month], [(4, 3, 1, 1), (1, 1, 0, 0), (4, 1, 3, 0)])
        lines = self.server.get("/reports/attendance/month", format="csv").splitlines()
        self.assertEqual(len(lines), 4)
        self.assertIn(b"B,Sample Person 02,Plant,1,1,0,0,6.5", lines[2])

    def test_shifts_and_assignments_can_be_changed_and_removed(self):
        server = self.server
        person = self.days("2027-04-05", "2027-04-05")[0]["person_id"]
        server.post("/work-shifts", {"name": "Erly", "start": "06:00", "end": "14:00"})
        server.patch("/work-shifts/Erly", {"name": "Early"})
        made = server.post("/work-assignments", {"shift": "early", "person": person,
                                                 "from": "2027-04-01"})
        server.patch(f"/work-assignments/{made['id']}", {"to": "2027-04-05"})
        self.assertEqual([day["shift"] for day in self.days("2027-04-05", "2027-04-06",
                                                            person=person)], ["Early", "Day"])
        self.assertEqual(server.refusal("DELETE", "/work-shifts/Early")["status"], 409)
        server.delete(f"/work-assignments/{made['id']}")
        server.delete("/work-shifts/Early")
        self.assertEqual([shift["name"] for shift in server.items("/work-shifts")],
                         ["Day", "Night"])

    def test_bad_input_names_its_field(self):
        for field, method, path, body in [
            ("start", "POST", "/work-shifts", {"name": "X", "start": "9", "end": "17:00"}),
            ("name", "POST", "/work-shifts", {"name": "day", "start": "9:00", "end": "17:00"}),
            ("month", "GET", "/reports/attendance/month?month=2027-13", None),
            ("to", "GET", "/reports/attendance/days?from=2027-01-02&to=2027-01-01", None),
            ("to", "GET", "/reports/attendance/days?from=2027-01-01&to=2029-01-01", None),
            ("department", "GET", "/reports/inside?department=Nowhere", None),
        ]:
            self.assertEqual(self.server.refusal(method, path, body)["field"], field)

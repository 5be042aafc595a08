"""Finished days keep their attendance; corrections, leave, rotas, closing and the sheet.

Today is Monday 2027-04-05. Each test has people of its own, on shifts of their own.
"""

import contextlib
import csv
import datetime
import io
import itertools
import socket
import sqlite3
import zipfile
import zoneinfo

import harness
import simulator

ZONE = zoneinfo.ZoneInfo("Asia/Shanghai")
DAY = {"start": "09:00", "end": "17:30", "break_minutes": 60}
MARCH = {"from": "2027-03-01", "to": "2027-03-31"}
IN, OUT = 1, 2


def moment(text):
    return datetime.datetime.fromisoformat("2027-" + text).replace(tzinfo=ZONE)


class AttendanceSite(harness.ProgramTest):
    numbers = itertools.count(101)

    @classmethod
    def setUpClass(cls):
        clock = cls.clock = harness.Clock(harness.scratch(cls.addClassCleanup))
        clock.set(moment("04-05 12:00"))
        cls.server = harness.serve(cls.addClassCleanup, zone=ZONE.key, env=clock.env)
        cls.silent = socket.socket(type=socket.SOCK_DGRAM)
        cls.addClassCleanup(cls.silent.close)
        cls.silent.bind(("127.0.0.1", 0))
        cls.add_board("hall", 60001, "Front")
        cls.server.post("/work-shifts", {"name": "Day", **DAY})

    @classmethod
    def add_board(cls, name, serial, door):
        cls.server.post("/devices", {"name": name, "kind": "door", "serial": serial,
                                     "link": f"udp://127.0.0.1:{cls.silent.getsockname()[1]}",
                                     "doors": [door]})

    @classmethod
    def sql(cls, statement, *rows):
        database = sqlite3.connect(cls.server.data / "gatehouse.db", timeout=harness.PATIENCE)
        with contextlib.closing(database), database:
            database.executemany(statement, rows or [()])

    @classmethod
    def hire(cls, *shifts, **fields):
        number = next(cls.numbers)
        person = cls.server.post("/people", {"name": f"Sample {number}", "key": f"E{number}",
                                             "cards": [str(number)], **fields})
        for shift in shifts:
            cls.server.post("/work-assignments", {"shift": shift, "person": person["id"],
                                                  "from": "2027-01-01"})
        return person["id"]

    @classmethod
    def swipe(cls, person, *times, door="Front", first=IN):
        """In and out by turns."""
        cls.sql("INSERT INTO events (kind, person_id, time, door_id, direction) VALUES"
                " ('granted', ?, ?, (SELECT id FROM doors WHERE name = ?), ?)",
                *[(person, int(moment(time).timestamp()), door, 1 + (first - 1 + i) % 2)
                  for i, time in enumerate(times)])

    def days(self, person, span=MARCH, **query):
        rows = self.server.items("/reports/attendance/days", person=person, **span, **query)
        return {row["date"][5:]: row for row in rows}

    def month(self, person, month="2027-03"):
        return self.server.items("/reports/attendance/month", person=person, month=month)

    def assertHas(self, row, **wanted):
        self.assertEqual({name: row[name] for name in wanted}, wanted)

    @contextlib.contextmanager
    def unchanged(self, person):
        before = self.days(person), self.month(person)
        self.assertEqual(len(before[0]), 31)
        yield
        self.assertEqual((self.days(person), self.month(person)), before)


class ThePastTest(AttendanceSite):
    def test_a_card_is_renewed_and_passed_on_and_its_holder_leaves(self):
        person, newcomer = self.hire("Day"), self.hire("Day")
        self.swipe(person, "03-01 09:30", "03-01 17:30")
        self.assertHas(self.month(person)[0], hours=7, late_minutes=30, absent=22)
        held = self.server.get(f"/people/{person}")
        card = held["cards"][0]
        with self.unchanged(person):
            self.server.post("/roster", f"Card,ID,From\n{card},{held['key']},2027-04-01".encode())
            self.server.patch(f"/cards/{card}", {"person": newcomer})
            self.server.delete(f"/people/{person}")
        self.assertEqual(self.month(newcomer) + self.month(person, "2027-05"), [])
        after = self.days(person, {"from": "2027-04-05", "to": "2027-04-06"})
        self.assertEqual([day["status"] for day in after.values()], ["expected", "off"])

    def test_no_work_is_expected_once_all_cards_have_run_out(self):
        self.server.post("/roster", b"Card,ID,From,To\n901,T1,2027-03-01,2027-03-05\n"
                                    b"902,T2,2027-03-01,2027-03-05\n903,T2,2027-03-06,\n")
        temp, stayer = (self.server.get(f"/cards/{card}")["person"] for card in (901, 902))
        for person in (temp, stayer):
            self.server.post("/work-assignments", {"shift": "Day", "person": person, "from": None})

        def expected(person):
            return [self.month(person, f"2027-0{month}")[0]["expected"] for month in (3, 4, 5)]

        self.assertEqual((expected(temp), expected(stayer)), ([5, 0, 0], [23, 22, 21]))
        self.assertEqual(len(self.days(temp, only="absent")), 5)
        self.server.patch("/cards/901", {"to": "2027-04-09"})
        self.server.patch("/cards/903", {"to": "2027-03-10"})
        self.assertEqual((expected(temp), expected(stayer)), ([5, 5, 0], [23, 2, 0]))
        self.server.patch("/cards/901", {"to": None})
        for card in (902, 903):
            self.server.delete(f"/cards/{card}")
        self.assertEqual((expected(temp), expected(stayer)), ([5, 20, 21], [23, 2, 0]))

    def test_a_shift_changes_from_the_day_that_is_given(self):
        self.server.post("/work-shifts", {"name": "Desk", **DAY})
        person = self.hire("Desk")
        self.swipe(person, *(f"03-0{day} {time}" for day in "123" for time in ("09:30", "17:30")))
        with self.unchanged(person):
            self.server.patch("/work-shifts/Desk", {"start": "08:00"})
        for start, day, late in (("09:20", "03", [30, 30, 10]), ("09:25", "02", [30, 5, 5])):
            self.server.patch("/work-shifts/Desk", {"start": start, "holds_from": f"2027-03-{day}"})
            self.assertEqual([day["late_minutes"] for day in self.days(person).values()][:3], late)

        self.server.patch("/work-shifts/Desk", {"start": "10:00", "holds_from": "2027-05-01"})
        changed = self.server.patch("/work-shifts/Desk", {"grace_minutes": 5})
        self.assertEqual(changed["last_changed_from"], "2027-05-01")
        with self.unchanged(person):
            assignment, = self.server.items("/work-assignments", person=person)
            self.server.delete(f"/work-assignments/{assignment['id']}")
            self.server.delete("/work-shifts/Desk")
        self.assertEqual(self.month(person, "2027-04")[0]["expected"], 2)

    def test_an_assignment_with_no_first_day_reaches_back_only_at_setting_up(self):
        early, later = self.hire(joined="2027-01-01"), self.hire(joined="2027-01-01")
        self.server.post("/work-assignments", {"shift": "Day", "person": early})
        self.sql("UPDATE work_assignments SET made_on = made_on - 1")
        self.addCleanup(self.sql, "UPDATE work_assignments SET made_on = made_on + 1")
        made = self.server.post("/work-assignments", {"shift": "Day", "person": later})
        self.assertHas(made, holds_from="2027-04-05")
        self.assertEqual([self.month(who)[0]["absent"] for who in (early, later)], [23, 0])
        self.server.post("/work-assignments", {"shift": "Day", "person": later, "to": "2027-03-05"})
        self.assertHas(self.month(later)[0], absent=5)

    def test_a_department_changes_from_the_day_that_is_given(self):
        person = self.hire(department="Stores", joined="2027-01-01")
        self.server.post("/work-assignments", {"shift": "Day", "department": "Stores", **MARCH})
        with self.unchanged(person):
            self.server.patch(f"/people/{person}", {"department": "Sales"})
        key = self.server.get(f"/people/{person}")["key"]
        for day, move in (
                (22, lambda when: self.server.patch(f"/people/{person}", when)),
                (15, lambda when: self.server.post(
                    "/people/changes", {"people": [person], "set_department": "Yard", **when})),
                (8, lambda when: self.server.post(f"/roster?holds_from={when['holds_from']}",
                                                  f"Card,ID,Department\n999,{key},Lab".encode()))):
            move({"holds_from": f"2027-03-{day:02}"})
            stores = self.server.items("/reports/attendance/days", department="Stores", **MARCH)
            self.assertEqual(len(stores), day - 1)
        self.assertHas(self.month(person)[0], department="Lab", absent=5)
        with self.unchanged(person):
            self.server.delete("/departments/Stores")
            self.server.delete("/departments/Lab")
        self.assertEqual(len(self.days(person, department="Stores")), 7)
        error = self.server.refusal("PATCH", f"/people/{person}", {"holds_from": "2027-04-06"})
        self.assertEqual(error["field"], "holds_from")

    def test_a_holiday_that_is_moved_or_removed_keeps_its_past_days(self):
        person = self.hire("Day", joined="2027-01-01")
        week = {"from": "2027-02-08", "to": "2027-02-12"}

        def off():
            return list(self.days(person, week, only="holiday"))

        path = f"/holidays/{self.server.post('/holidays', {'name': 'Sample', **week})['id']}"
        self.server.patch(path, {"to": "2027-02-10", "holds_from": "2027-02-12"})
        self.assertEqual(off(), ["02-08", "02-09", "02-10", "02-11"])
        self.server.patch(path, {"from": "2028-01-26", "to": "2028-01-27"})
        self.server.delete(path)
        made = self.server.post("/holidays", {"name": "Slip", "from": "2027-02-09"})
        self.server.delete(f"/holidays/{made['id']}?holds_from=2027-02-09")
        self.assertEqual(off(), ["02-08", "02-10", "02-11"])
        self.assertEqual(self.days(person, {"from": "2028-01-26"})["01-26"]["status"], "expected")

    def test_a_door_stops_counting_and_is_removed(self):
        self.add_board("annex", 60002, "Side")
        person = self.hire("Day")
        self.swipe(person, "03-01 09:00", "03-01 17:30", "03-02 09:00", "03-02 17:30", door="Side")
        with self.unchanged(person):
            self.server.put("/reports/doors/Side", {"counts_as": "none"})
        self.server.put("/reports/doors/Side", {"counts_as": "none", "holds_from": "2027-03-02"})
        self.assertEqual(list(self.days(person, only="present")), ["03-01"])
        with self.unchanged(person):
            self.server.delete("/devices/annex")

    def test_old_events_are_deleted(self):
        person = self.hire("Day")
        self.swipe(person, "01-04 09:10", "01-04 17:30")
        january = {"from": "2027-01-01", "to": "2027-01-31"}
        before = self.days(person, january)
        self.addCleanup(self.server.put, "/retention", {"days": 0})
        self.server.put("/retention", {"days": 80})
        harness.wait_for(lambda: not self.server.events(person=person), "the events to go")
        self.assertEqual(self.days(person, january), before)
        self.assertEqual(list(self.days(person, january, only="late")), ["01-04"])


class AMonthTest(AttendanceSite):
    def test_long_duties_split_days_and_overtime_past_midnight(self):
        for name, start, end, days in (("Duty", "08:00", "08:00", ["mon", "thu"]),
                                       ("Breakfast", "07:00", "11:00", ["mon"]),
                                       ("Dinner", "17:00", "21:00", ["mon"])):
            self.server.post("/work-shifts", dict(name=name, start=start, end=end, days=days))
        guard, cook, clerk = self.hire("Duty"), self.hire("Breakfast", "Dinner"), self.hire("Day")
        self.swipe(guard, "03-08 07:55", "03-09 08:05")
        self.swipe(cook, "03-08 06:55", "03-08 11:05", "03-08 16:55", "03-08 21:05")
        self.swipe(clerk, "03-08 08:55", "03-09 02:30", "03-13 10:00", "03-13 12:00")
        duty, office = self.days(guard), self.days(clerk)
        self.assertEqual([(duty[day]["status"], duty[day]["hours"])
                          for day in ("03-07", "03-08", "03-09")],
                         [("off", 0), ("present", 24.17), ("off", 0)])
        self.assertHas(self.days(cook)["03-08"], hours=8.33, shift="Breakfast + Dinner")
        self.assertHas(office["03-08"], hours=16.58, overtime_minutes=540)
        self.assertHas(office["03-09"], status="absent", early_minutes=0)
        self.assertHas(self.month(clerk)[0], overtime_minutes=660, rest_day_overtime_minutes=120)

    def test_a_rota_cycles_from_its_first_day(self):
        self.server.post("/work-shifts", {"name": "Night", "start": "20:00", "end": "08:00"})
        self.server.cli("rotas", "add", "--name", "Guards", "--days", "Day", "--days", "night",
                        "--days", "-")
        person = self.hire(joined="2027-01-01")
        body = {"rota": "Guards", "person": person, "from": "2027-03-05", "rota_day": 2}
        for field, wrong in (("from", None), ("rota_day", 4), ("shift", "Day")):
            self.assertEqual(self.server.refusal("POST", "/work-assignments",
                                                 {**body, field: wrong})["field"], field)
        made = self.server.post("/work-assignments", body)
        self.assertEqual([day["shift"] for day in self.days(person).values()][3:9],
                         [None, "Night", None, "Day", "Night", None])
        for path in ("/work-shifts/Night", "/work-rotas/Guards"):
            self.assertEqual(self.server.refusal("DELETE", path)["status"], 409)
        with self.unchanged(person):
            for path in (f"/work-assignments/{made['id']}", "/work-rotas/Guards",
                         "/work-shifts/Night"):
                self.server.delete(path)

    def test_a_corrected_swipe_completes_a_day_and_says_who_and_why(self):
        person = self.hire("Day")
        self.swipe(person, "03-01 09:00")
        self.server.cli("corrections", "add", "--person", person, "--time", "2027-03-02T02:00",
                        "--direction", "out", "--reason", "Stocktaking")
        entry, = self.server.items("/swipe-corrections", person=person)
        self.assertHas(entry, date="2027-03-01", reason="Stocktaking")
        self.assertTrue(entry["entered_by"])
        self.assertHas(self.days(person, only="corrected")["03-01"], status="present", hours=16)
        body = {"person": person, "time": "2027-03-02T02:00", "direction": "out", "reason": "A"}
        for field, wrong in (("time", body["time"]), ("time", "2027-04-06"), ("reason", " ")):
            self.assertEqual(self.server.refusal("POST", "/swipe-corrections",
                                                 {**body, field: wrong})["field"], field)
        self.server.delete(f"/swipe-corrections/{entry['id']}")
        self.assertHas(self.days(person)["03-01"], status="incomplete", corrections=0)

    def test_a_wrong_swipe_is_voided_and_counts_again_when_that_is_withdrawn(self):
        person = self.hire("Day")
        self.swipe(person, "03-01 09:00", "03-01 17:30", "03-02 00:29:59", "03-02 00:30:40")
        body = {"person": person, "direction": "void", "reason": "Lent the card"}
        with self.unchanged(person):
            made = [self.server.post("/swipe-corrections", {**body, "time": f"2027-03-02T{time}"})
                    for time in ("00:30", "00:29:59")]
            self.assertHas(self.days(person, only="corrected")["03-01"], hours=7.5, corrections=2)
            self.assertHas(made[0], date="2027-03-01", direction="void")
            for time in ("2027-03-02T00:30", "2027-03-01T17:31"):
                error = self.server.refusal("POST", "/swipe-corrections", {**body, "time": time})
                self.assertEqual(error["field"], "time")
            made.append(self.server.post("/swipe-corrections", {
                **body, "time": "2027-03-02T00:30", "direction": "out"}))
            self.assertHas(self.days(person)["03-01"], hours=14.5)
            for entry in made:
                self.server.delete(f"/swipe-corrections/{entry['id']}")

    def test_leave_excuses_whole_days_and_parts(self):
        person = self.hire("Day")
        self.swipe(person, "03-01 13:00", "03-01 15:00", "03-01 15:20", "03-01 17:30")
        body = {"person": person, "reason": "Sample", "kind": "sick", "from": "2027-03-01"}
        self.server.post("/leave", {**body, "end": "13:00"})
        long = self.server.post("/leave", {**body, "kind": "annual", "from": "2027-03-05",
                                           "to": "2027-03-10"})
        for field, wrong in (("from", {"start": "12:00"}), ("to", {"to": "2027-02-01"}),
                             ("end", {"start": "15:00", "end": "14:00"})):
            self.assertEqual(self.server.refusal("POST", "/leave", body | wrong)["field"], field)
        self.server.delete(f"/leave/{long['id']}?holds_from=2027-03-09")
        days = self.days(person, only="leave")
        self.assertEqual(list(days), ["03-01", "03-05", "03-08"])
        self.assertHas(days["03-01"], late_minutes=0, leave_minutes=240, away_minutes=20)
        self.assertHas(self.month(person)[0], leave=2, absent=20,
                       leave_minutes_by_kind={"sick": 240, "annual": 900})

    def test_the_sheet_has_a_day_a_column_in_the_readers_language(self):
        person = self.hire("Day", name="=Sample", department="Office")
        self.swipe(person, "03-01 09:00", "03-01 17:30", "03-02 09:30", "03-02 17:30")
        path = f"/reports/attendance/sheet?month=2027-03&person={person}"
        for language, wanted in (
                ("en", {"Department": "Office", "03-01 Mon": "7.5", "03-02 Tue": "7 (Late)",
                        "03-03 Wed": "Absent", "03-06 Sat": "Off", "Hours worked": "14.5",
                        "Minutes late": "30", "Other leave (hours)": "0"}),
                ("zh", {"部门": "Office", "03-02 周二": "7 (迟到)", "缺勤（天）": "21"})):
            _, text = self.server.request("GET", path, headers={"Accept-Language": language})
            row, = csv.DictReader(io.StringIO(text.decode("utf-8-sig")))
            self.assertHas(row, **wanted)
            self.assertNotIn("=Sample", row.values())
        book = harness.scratch(self.addCleanup) / "march.xlsx"
        self.server.cli("reports", "sheet", "--month", "2027-03", "--language", "zh",
                        "--output", book)
        with zipfile.ZipFile(book) as parts:
            self.assertIn("工号", parts.read("xl/worksheets/sheet1.xml").decode())


class SettingUpTest(AttendanceSite):
    def test_a_board_may_be_added_before_its_people(self):
        board = simulator.start(self.addCleanup, zone=ZONE.key).add("door", serial=21003)
        for card in (10100001, 10100002):
            board.grant(card, 1)
            for reader, time in ((1, "09:30"), (2, "17:30")):
                board.clock(f"2027-03-01T{time}:00", frozen="on")
                board.swipe(card, reader=reader)
        board.clock("2027-04-05T12:00:00", frozen="off")
        self.server.post("/devices", {"name": "old", "kind": "door", "serial": 21003,
                                      "link": board.link, "doors": ["Gate"]})
        harness.wait_for(lambda: len(self.server.events(kind="granted")) == 4, "the records")
        person = self.hire("Day", cards=["10100001"])
        self.assertHas(self.month(person)[0], hours=7, late_minutes=30, absent=22)

        self.clock.advance(25 * 3600)
        self.assertEqual(self.month(self.hire("Day", cards=["10100002"])), [])

    def test_a_small_sites_search_is_one_page(self):
        self.server.post("/roster", b"Card,From\n" + b"".join(b"%d,2027-01-01\n" % (3000 + i)
                                                              for i in range(100)))
        self.sql("INSERT INTO department_history SELECT id, 20000 + 1000, NULL FROM people")
        self.assertEqual(self.server.get("/reports/attendance/days", only="overtime",
                                         **{"from": "2027-01-01", "to": "2027-12-31"}),
                         {"items": []})


class ClosingTest(AttendanceSite):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        server = cls.server
        server.post("/roster", b"Card,From\n" + b"".join(b"%d,2027-01-01\n" % (2000 + i)
                                                         for i in range(110)))
        cls.person = cls.hire("Day", department="Office")
        cls.swipe(cls.person, "03-01 09:30", "03-01 19:00", "03-02 09:00")
        who = cls.who = {"person": cls.person, "reason": "Sample"}
        server.post("/swipe-corrections", {**who, "time": "2027-03-31T09:00", "direction": "in"})
        server.post("/leave", {**who, "kind": "sick", "from": "2027-03-03"})
        server.post("/holidays", {"name": "Sample", "from": "2027-03-08"})
        cls.while_open = cls.everything()
        server.cli("reports", "close", "--month", "2027-03", "--yes")

    @classmethod
    def everything(cls):
        rows = (cls.server.items("/reports/attendance/days", limit=1000, **MARCH)
                + cls.server.items("/reports/attendance/month", month="2027-03"))
        return ([row | {"closed": None, "late_records": None} for row in rows],
                cls.server.get("/reports/attendance/sheet", month="2027-03"))

    def test_edits_that_would_reach_it_are_refused(self):
        since, who = {"holds_from": "2027-03-31"}, self.who
        for method, path, body in (
                ("PATCH", "/work-shifts/Day", {"start": "10:00", **since}),
                ("POST", "/work-assignments", {"shift": "Day", "from": "2027-03-31"}),
                ("POST", "/work-assignments", {"shift": "Day", "from": None}),
                ("PATCH", "/work-assignments/1", {"to": "2027-03-30"}),
                ("PATCH", "/work-assignments/1", {"from": "2027-04-01"}),
                ("DELETE", "/work-assignments/1?holds_from=2027-03-31", None),
                ("POST", "/holidays", {"name": "Late", "from": "2027-03-09"}),
                ("POST", "/holidays/import?from=2027-03-01", b"Name,Date\nLate,2027-03-09\n"),
                ("DELETE", "/holidays/1?holds_from=2027-03-01", None),
                ("PATCH", f"/people/{self.person}", {"department": "Sales", **since}),
                ("PUT", "/reports/doors/Front", {"counts_as": "none", **since}),
                ("POST", "/leave", {**who, "kind": "sick", "from": "2027-03-31"}),
                ("DELETE", "/leave/1", None),
                ("POST", "/swipe-corrections",
                 {**who, "time": "2027-04-01T02:00", "direction": "out"}),
                ("DELETE", "/swipe-corrections/1", None)):
            with self.subTest(f"{method} {path}"):
                error = self.server.refusal(method, path, body)
                self.assertEqual(error["status"], 409)
                self.assertIn("2027-03, and that month is closed", error["message"])
        self.server.patch("/work-assignments/1", {"to": "2027-03-31"})
        self.assertIn("from 2027-05-02", self.server.refusal(
            "POST", "/closed-months", {"month": "2027-04"})["message"])

    def test_a_late_record_is_shown_and_changes_nothing(self):
        self.swipe(self.person, "03-02 17:30", first=OUT)
        self.assertHas(self.days(self.person, only="late_records")["03-02"],
                       status="incomplete", late_records=1, closed=True)
        self.assertEqual(self.everything(), self.while_open)

        # As if the server had been killed after the first people were stored.
        self.sql("UPDATE closed_months SET finished = 0, frozen_through = 32")
        self.sql("DELETE FROM closed_days WHERE person_id > 32")
        self.assertEqual(self.everything(), self.while_open)
        self.assertTrue(self.server.post("/closed-months", {"month": "2027-03"})["finished"])
        self.assertEqual(self.everything(), self.while_open)
        self.assertHas(self.month(self.person)[0], late_records=1, closed=True)

    def test_a_long_search_goes_on_from_page_to_page(self):
        search = {"from": "2027-01-01", "to": "2027-12-31", "only": "late"}
        first = self.server.get("/reports/attendance/days", **search)
        self.assertEqual((first["items"], "next" in first), ([], True))
        self.assertEqual([(day["person_id"], day["date"])
                          for day in self.server.items("/reports/attendance/days", **search)],
                         [(self.person, "2027-03-01")])

    def test_days_of_joining_and_leaving_do_not_change_it(self):
        self.hire(joined="2027-01-01")
        self.server.patch("/people/1", {"last_day": "2027-02-01"})
        self.assertEqual(self.everything(), self.while_open)

"""The audit trail and exported files, as people read them in either language."""

import csv
import io
import json

import harness

CHINESE = {"Accept-Language": "zh-CN"}


class Words(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup)
        cls.server.post("/lots", {"name": "Yard", "capacity": 9, "tariff": "beijing-2"})

    def fetch(self, path, headers=None):
        connection = self.server.connect()
        self.addCleanup(connection.close)
        connection.request("GET", "/api/v1" + path, headers=headers or {})
        return connection.getresponse().read()

    def latest(self, action, headers=None):
        items = json.loads(self.fetch("/audit", headers))["items"]
        return next(entry for entry in items if entry["action"] == action)

    def headings(self, path, headers=None):
        return next(csv.reader(io.StringIO(self.fetch(path, headers).decode("utf-8-sig"))))

    def test_a_person_keeps_the_name_of_the_time_until_they_are_erased(self):
        server = self.server
        person = server.post("/people", {"name": "Orla Sample"})["id"]
        leave = server.post("/leave", {"person": person, "kind": "sick", "reason": "Flu",
                                       "from": "2098-01-05", "to": "2098-01-05"})
        server.delete(f"/leave/{leave['id']}")
        server.patch(f"/people/{person}", {"name": "Orla Renamed"})
        self.assertIn("Person: Orla Sample", self.latest("leave add")["summary"])
        self.assertIn("类型：病假", self.latest("leave add", CHINESE)["summary"])
        removal = self.latest("leave remove")
        self.assertEqual(removal["request"], {"id": leave["id"]})
        self.assertEqual(removal["summary"], "Entry for: Orla Sample")
        self.assertEqual(self.latest("people change", CHINESE)["changes"], [
            {"field": "name", "caption": "姓名", "was": "Orla Sample", "now": "Orla Renamed"}])
        self.assertIn("Entry for: Orla Sample", server.cli("audit").stdout)

        server.post(f"/people/{person}/erase")
        self.assertNotIn(b"Orla", self.fetch("/audit"))
        self.assertEqual(self.latest("leave remove")["summary"], f"Entry for: [#{person}]")

    def test_a_stay_has_its_plate_and_its_amounts_are_money(self):
        stay = self.server.post("/stays", {"lot": "Yard", "plate": "SAMPLE1", "reason": "Name",
                                           "entered": "2020-01-06T08:00:00Z"})
        self.assertIn("2020-01-06 08:00:00", self.latest("stays add")["summary"])
        self.assertIn("原因：Name", self.latest("stays add", CHINESE)["summary"])
        self.server.post(f"/stays/{stay['id']}/discount",
                         {"amount": 2000, "reason": "Guest", "key": "discount-1"})
        self.assertEqual(self.latest("stays discount")["summary"],
                         "Stay: SAMPLE1 · Amount: ¥20.00 · Reason: Guest")

    def test_a_change_to_a_long_list_shows_the_items_that_differ(self):
        doors = [f"门 {number}" for number in range(10, 70)]
        for at in range(0, len(doors), 4):
            self.server.post("/devices", {"name": f"b{at}", "kind": "door", "serial": 40001 + at,
                                          "link": f"/dev/no-such-port-{at}",
                                          "doors": doors[at:at + 4]})
        rights = [{"door": door} for door in doors]
        self.server.post("/groups", {"name": "Guards", "doors": rights[:-1]})
        self.server.patch("/groups/Guards", {"doors": rights[:-2] + rights[-1:]})
        change, = self.latest("groups change")["changes"]
        self.assertRegex(change["was"], r"^Door: 门 68[^;]* \(58 more are unchanged\)$")
        self.assertRegex(change["now"], r"^Door: 门 69[^;]* \(58 more are unchanged\)$")
        self.server.patch("/groups/Guards", {"doors": rights[:-2]})
        self.assertEqual(self.latest("groups change")["changes"][0]["now"],
                         "only the 58 that are unchanged")

    def test_a_tariff_is_in_its_own_currency(self):
        self.server.post("/tariffs", {"name": "Yen", "rules": {
            "currency": "JPY", "visit_fee": 300, "hourly_totals": [500] * 24}})
        self.assertIn("Fee for each visit: 300 JPY", self.latest("tariffs add")["summary"])

    def test_an_export_has_the_released_headings_unless_chinese_is_asked_for(self):
        self.assertEqual(self.headings("/audit?format=csv"), [
            "id", "time", "who", "action", "request", "failure", "before", "after",
            "doubtful_time"])
        self.assertEqual(self.headings("/roster")[:2], ["Card", "Name"])
        self.assertIn("金额（分）", self.headings("/payments?format=csv", CHINESE))
        for path in ("/audit?format=csv", "/events?format=csv", "/roster", "/roster/template"):
            self.assertNotRegex("".join(self.headings(path, CHINESE)), "[A-Za-z]", path)

    def test_chinese_exports_import_again_unchanged(self):
        post = self.server.post
        post("/devices", {"name": "hall", "kind": "door", "link": "/dev/no-such-port",
                          "serial": 21001, "doors": ["前门", "部门"]})
        post("/people", {"name": "样本", "key": "S1", "phone": "100 5550 0100", "to": "2098-01-01",
                         "department": "样本部", "cards": ["10100001"]})
        post("/passes", {"kind": "monthly", "plates": ["SAMPLE2"], "plate": "a note",
                         "monthly_fee": 30000, "from": "2098-01-01", "to": "2098-01-31"})
        post("/holidays", {"name": "样本节", "from": "2098-02-01", "to": "2098-02-02"})
        for export, route in (("/roster", "/roster?"), ("/passes?format=csv", "/passes/import?"),
                              ("/holidays?format=csv", "/holidays/import?from=2098-01-01&")):
            with self.subTest(route):
                english, chinese = (post(route + "dry_run=1", self.fetch(export, headers))
                                    for headers in (None, CHINESE))
                self.assertEqual((chinese["added"], chinese["unchanged"]), (0, 1))
                self.assertEqual(len(chinese["warnings"]), len(english["warnings"]))

    def test_the_command_line_prints_an_error_without_its_captions(self):
        done = self.server.cli("schedules", "add", "--name", "x" * 65, status=2)
        self.assertEqual(done.stderr, "gatehouse: name can have at most 64 characters\n")

    def test_an_error_gives_the_captions_of_its_field(self):
        error = self.server.refusal("POST", "/groups", {"name": "G", "doors": [{"door": ""}]})
        self.assertEqual((error["field"], error["captions"]), ("doors[0].door", ["Doors", "Door"]))

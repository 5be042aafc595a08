"""What holds on every route of a kind: for edits, for lists and for renames."""

import harness
from car_park import HOURLY

CARD, LENT = "2115890", "20100001"
FRONT, BACK = ({"door": door, "schedule": "Always"} for door in ("Front", "Back"))
PERIOD = {"days": ["mon"], "start": "09:00", "end": "17:00"}

THINGS = [
    ("/devices", {"name": "hall", "kind": "door", "link": "/dev/no-such-port", "serial": 21001,
                  "doors": ["Front", "Back"]}),
    ("/devices", {"name": "hub", "kind": "lanehub", "link": "/dev/no-such-hub"}),
    ("/groups", {"name": "Staff", "doors": [FRONT]}),
    ("/schedules", {"name": "Days", "id": 2, "periods": [PERIOD]}),
    ("/holidays", {"name": "Sample Day", "from": "2040-01-02"}),
    ("/people", {"name": "Sample Person", "cards": [CARD], "department": "Sales"}),
    ("/work-shifts", {"name": "Day", "start": "09:00", "end": "17:00"}),
    ("/work-assignments", {"shift": "Day", "from": "2040-01-01"}),
    ("/operators", {"name": "guard1", "role": "guard", "password": None}),
    ("/webhooks", {"name": "hook", "url": "http://127.0.0.1:9/", "enabled": False}),
    ("/notices", {"name": "chat", "via": "slack", "url": "http://127.0.0.1:9/", "enabled": False}),
    ("/tariffs", {"name": "Hourly", "rules": HOURLY}),
    ("/lots", {"name": "Basement", "capacity": 10, "tariff": "Hourly"}),
    ("/lanes", {"name": "In", "lot": "Basement", "direction": "entry", "device": "hub",
                "address": 51}),
    ("/passes", {"card": CARD, "kind": "free"}),
    ("/visitor-cards", {"cards": [LENT]}),
    ("/stays", {"lot": "Basement", "fee": 500, "reason": "Sample"}),
]

# Each route: its path; where a form reads the thing; and two edits that clash.
EDITS = {
    "PATCH /settings": ("/settings", "/settings", {"name": "North"}, {"name": "South"}),
    "PATCH /devices/{device}": ("/devices/hall", "/devices", {"purge_at": 9}, {"purge_at": 8}),
    "PATCH /doors/{name}": ("/doors/Back", "/doors", {"sensor": "normal"}, {"sensor": "none"}),
    "PATCH /groups/{group}": ("/groups/Staff", "/groups", {"doors": []}, {"doors": [FRONT]}),
    "PUT /groups/{group}/doors/{door}":
        ("/groups/Staff/doors/Back", "/groups", {"schedule": "Days"}, {"schedule": "Always"}),
    "PATCH /schedules/{schedule}":
        ("/schedules/2", "/schedules/2", {"periods": []}, {"periods": [PERIOD]}),
    "PATCH /holidays/{holiday}": ("/holidays/1", "/holidays", {"name": "A"}, {"name": "B"}),
    "PATCH /people/{person}": ("/people/1", "/people/1", {"groups": ["Staff"]}, {"groups": []}),
    "PUT /departments/{department}/groups":
        ("/departments/Sales/groups", "/departments", {"groups": ["Staff"]}, {"groups": []}),
    "PATCH /cards/{card}": (f"/cards/{CARD}", "/cards", {"doors": [BACK]}, {"doors": []}),
    "PUT /cards/{card}/doors/{door}":
        (f"/cards/{CARD}/doors/Front", "/cards", {"schedule": "Days"}, {"schedule": "Always"}),
    "PATCH /doors/{door}/options":
        ("/doors/Front/options", "/doors/Front/options", {"open_ms": 500}, {"open_ms": 600}),
    "PATCH /devices/{device}/options": ("/devices/hall/options", "/devices/hall/options",
                                        {"interlock": "1+2"}, {"interlock": "off"}),
    "PUT /devices/{device}/outputs/{number}": ("/devices/hall/outputs/1", "/devices/hall/options",
                                               {"doors": [1], "events": ["forced"]}, {}),
    "PATCH /work-shifts/{shift}":
        ("/work-shifts/Day", "/work-shifts", {"grace_minutes": 5}, {"grace_minutes": 0}),
    "PATCH /work-assignments/{id}":
        ("/work-assignments/1", "/work-assignments", {"to": "2040-02-01"}, {"to": None}),
    "PUT /reports/doors/{door}":
        ("/reports/doors/Back", "/reports/doors", {"counts_as": "in"}, {"counts_as": "out"}),
    "PATCH /operators/{operator}":
        ("/operators/guard1", "/operators", {"disabled": True}, {"disabled": False}),
    "PATCH /mqtt": ("/mqtt", "/mqtt", {"commands": True}, {"commands": False}),
    "PATCH /webhooks/{webhook}":
        ("/webhooks/hook", "/webhooks", {"kinds": ["fire"]}, {"kinds": []}),
    "PATCH /picture-limits": ("/picture-limits", "/picture-limits", {"days": 9}, {"days": 8}),
    "PATCH /notices/{channel}": ("/notices/chat", "/notices", {"kinds": ["fire"]}, {"kinds": []}),
    "PATCH /backups/daily": ("/backups/daily", "/backups/daily", {"keep": 9}, {"keep": 8}),
    "PUT /retention": ("/retention", "/retention", {"days": 9000}, {"days": 8000}),
    "PATCH /tariffs/{tariff}": ("/tariffs/Hourly", "/tariffs/Hourly",
                                {"rules": {**HOURLY, "free_minutes": 5}}, {"rules": HOURLY}),
    "PATCH /lots/{lot}": ("/lots/Basement", "/lots", {"capacity": 11}, {"capacity": 10}),
    "PATCH /lanes/{lane}": ("/lanes/In", "/lanes", {"close_ms": 500}, {"close_ms": 600}),
    "PATCH /passes/{card}": (f"/passes/{CARD}", "/passes", {"reserved": True}, {"reserved": False}),
    "PATCH /visitor-cards/{card}":
        (f"/visitor-cards/{LENT}", "/visitor-cards", {"state": "blocked"}, {"state": "valid"}),
    "PATCH /stays/{stay}": ("/stays/1", "/stays", {"plate": "A1"}, {"plate": "A2"}),
}
# Where the body does not name the member that it overwrites.
OVERWRITTEN = {"PUT /groups/{group}/doors/{door}": "doors",
               "PUT /cards/{card}/doors/{door}": "doors",
               "PUT /devices/{device}/outputs/{number}": "outputs"}


def identity(item):
    """Without what may change from one request to the next."""
    return item.get("id") or item.get("name") or item


class EveryRoute(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup)
        for path, body in THINGS:
            cls.server.post(path, body)
        cls.paths = cls.server.get("/openapi.json")["paths"]

    def read(self, source, path):
        answer = self.server.get(source)
        named = [item for item in answer.get("items", [answer])
                 if {item.get("name"), item.get("door")} & set(path.split("/"))]
        return (named or answer.get("items", [answer]))[0]

    def test_each_route_refuses_the_second_of_two_edits_and_says_what_changed(self):
        for route, (path, source, theirs, mine) in EDITS.items():
            with self.subTest(route):
                method, pattern = route.split()
                body = self.paths[pattern][method.lower()]["requestBody"]
                fields = body["content"]["application/json"]["schema"]["properties"]
                member = OVERWRITTEN.get(route) or next(iter(mine))
                before = self.read(source, path)
                seen = {name: before.get(name) for name in {*fields, member} - {"seen", "after"}}

                self.server.call(method, path, {**theirs, "seen": seen})
                now = self.read(source, path)[member]
                error = self.server.refusal(method, path, {**mine, "seen": seen})
                self.assertEqual((error["status"], error["changed"]),
                                 (409, [{"field": member, "seen": seen[member], "now": now}]))
                self.assertEqual(self.read(source, path)[member], now)

                self.server.call(method, path, {**mine, "seen": {**seen, member: now}})
                self.assertNotEqual(self.read(source, path)[member], now)
                self.server.call(method, path, theirs)  # A client that sends nothing of the kind.
                self.assertEqual(self.read(source, path)[member], now)

    def test_a_removal_does_not_undo_what_its_author_never_saw(self):
        card, lent = "2115892", "2115893"
        visit = {"card": lent, "until": "2040-01-01T12:00", "doors": [FRONT]}
        post, patch = self.server.post, self.server.patch
        post("/groups", {"name": "Spare"})
        person = post("/people", {"name": "Sample Three", "cards": [card]})["id"]
        post("/passes", {"card": card, "kind": "monthly", "to": "2040-01-01"})
        post("/visitors", {"name": "Sample Guest", **visit})
        post("/lockdown", {"mode": "open"})
        for path, source, members, change in (
                ("/lockdown", "/lockdown", "mode since", lambda: post("/lockdown")),
                ("/groups/Spare", "/groups/Spare", "doors people",
                 lambda: patch(f"/people/{person}", {"groups": ["Spare"]})),
                (f"/passes/{card}", f"/passes/{card}", "person_id kind to",
                 lambda: patch(f"/passes/{card}", {"to": "2040-02-01"})),
                (f"/visitors/{lent}", f"/cards/{lent}", "person name",
                 lambda: (self.server.delete(f"/visitors/{lent}"),
                          post("/visitors", {"name": "Next Guest", **visit}))),
                (f"/people/{person}", f"/people/{person}", "cards",
                 lambda: post("/cards", {"card": "2115894", "person": person}))):
            with self.subTest(path):
                before = self.server.get(source)
                change()
                now = self.server.get(source)
                stale, fresh = ({"seen": {name: thing[name] for name in members.split()}}
                                for thing in (before, now))
                self.assertEqual(self.server.refusal("DELETE", path, stale)["status"], 409)
                self.assertEqual(self.server.get(source), now)
                self.server.call("DELETE", path, fresh)

    def test_the_table_above_has_every_route_that_edits(self):
        """A department has only its name, so a form for a renamed one finds nothing."""
        editing = {f"{method.upper()} {path}" for path, entries in self.paths.items()
                   for method in entries.keys() & {"patch", "put"}
                   if not path.endswith("/password")}
        self.assertEqual(editing, {*EDITS, "PATCH /departments/{department}"})

    def test_every_list_takes_limit(self):
        names = {"{card}": CARD, "{device}": "hall", "{lane}": "In", "{stay}": "1"}
        cut = 0
        for pattern, entries in self.paths.items():
            path = "/".join(names.get(part, part) for part in pattern.split("/"))
            if "get" not in entries or "{" in path or path.endswith(("/stream", "/backup")):
                continue
            status, whole = self.server.request("GET", path)
            if status != 200 or not isinstance(whole, dict) or "items" not in whole:
                continue
            with self.subTest(pattern):
                self.assertIn("limit", [field["name"] for field in entries["get"]["parameters"]])
                first = self.server.get(path, limit=1)
                self.assertEqual(len(first["items"]), min(len(whole["items"]), 1))
                if len(whole["items"]) > 1:
                    cut += 1
                    second = self.server.get(path, limit=1, after=first["next"])["items"]
                    self.assertEqual([identity(item) for item in first["items"] + second],
                                     [identity(item) for item in whole["items"][:2]])
        self.assertGreater(cut, 5)
        self.assertEqual(len(self.server.items("/doors", limit=1)), 2)
        self.assertEqual(len(harness.run_json("doors", "list", "--limit", 1, "--data",
                                              self.server.data)), 1)
        self.assertEqual(self.server.refusal("GET", "/doors?limit=0")["field"], "limit")

    def test_every_rename_takes_name(self):
        for route, (path, source, _, _) in EDITS.items():
            method, pattern = route.split()
            body = self.paths[pattern][method.lower()]["requestBody"]
            fields = body["content"]["application/json"]["schema"]["properties"]
            if not any(field.endswith("name") for field in fields.keys() - {"username"}):
                continue
            with self.subTest(route):
                self.assertIn("name", fields)
                old = self.read(source, path)["name"]
                self.assertEqual(self.server.patch(path, {"name": "Renamed"})["name"], "Renamed")
                self.server.patch(path.replace(f"/{old}", "/Renamed"), {"name": old})

    def test_a_door_is_renamed_in_each_spelling(self):
        self.server.patch("/doors/Back", {"new_name": "A"})
        self.server.patch("/doors/A", {"name": "A", "new_name": "B"})
        self.server.cli("doors", "change", "B", "--new-name", "C")
        self.server.cli("doors", "change", "--name", "C", "--new-name", "D")
        self.server.cli("doors", "change", "--name", "Back", "D")
        self.assertEqual([door["name"] for door in self.server.items("/doors")].count("Back"), 1)
        error = self.server.refusal("PATCH", "/doors/Back", {"name": "A", "new_name": "B"})
        self.assertIn("twice", error["message"])

    def test_an_import_counts_as_an_edit_and_the_same_edit_is_no_clash(self):
        person = self.server.post("/people", {"name": "Sample Two", "cards": ["2115891"]})
        path, seen = f"/people/{person['id']}", {"department": None}
        self.server.post("/roster", b"Card,Department\n2115891,Stores\n")
        error = self.server.refusal("PATCH", path, {"department": "Sales", "seen": seen})
        self.assertEqual(error["changed"][0]["now"], "Stores")
        self.server.patch(path, {"department": "Stores", "seen": seen})
        self.assertEqual(self.server.refusal("PATCH", path, {"seen": 3})["field"], "seen")
        self.assertEqual(self.server.refusal("PATCH", "/people/999", {"seen": seen})["status"], 404)

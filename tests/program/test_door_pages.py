"""Areas, who can open a door, and what an event says of a door."""

import csv
import io
import json
import time

import harness
import web
from door_site import DoorSiteTest, WEEKDAYS

NIGHT = {"days": WEEKDAYS, "start": "22:00", "end": "23:00"}
DAY = {"days": WEEKDAYS, "start": "08:00", "end": "18:00"}
LEFT = {"joined": "2030-01-01", "last_day": "2031-03-02"}


class DoorPages(DoorSiteTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.server.post("/schedules", {"name": "Night", "periods": [NIGHT]})
        cls.server.post("/schedules", {"name": "Day", "periods": [DAY]})

    def give(self, number, door=None, schedule="Always", name="Sample Person", **terms):
        doors = [{"door": door, "schedule": schedule}] if door else []
        return self.server.post("/cards", {"card": number, "name": name, "doors": doors, **terms})

    def refusal_of(self, board, number):
        after = self.server.last_event_id()
        self.assertFalse(board.swipe(number)["granted"])
        return self.server.wait_for_event(after, kind="denied", card=number)

    def test_a_refusal_keeps_the_boards_reason_and_gains_its_real_cause(self):
        for board in (self.board(), self.join(self.sim.add("door", serial=223000001))):
            door, numbers = board.doors[0], self.cards(7)
            unknown, blocked, expired, early, night, elsewhere, leaver = numbers
            self.give(blocked, door)
            self.server.post(f"/cards/{blocked}/block")
            self.give(expired, door, to="2030-12-31")
            self.give(early, door, **{"from": "2031-04-01"})
            self.give(night, door, "Night")
            self.give(elsewhere, board.doors[1])
            person = self.give(leaver, door)["person"]
            self.server.patch(f"/people/{person}", LEFT)
            self.server.wait_in_step()
            events = [self.refusal_of(board, number) for number in numbers]
            self.assertEqual([event["cause"] for event in events],
                             ["unknown_card", "blocked", "expired", "not_yet_valid",
                              "outside_schedule", "no_access", "holder_left"])
            for event in events:
                self.assertIn(event["reason"], ("no_permission", "out_of_time"))
                self.assertEqual(event["direction"], "in")
                self.assertEqual(self.explain(event["card"], door)["reason"], event["cause"])

            self.server.patch(f"/cards/{expired}", {"to": None})
            self.assertEqual(self.server.events(card=expired)[0]["cause"], "expired")

    def test_a_swipe_that_is_collected_late_is_not_judged_by_newer_rules(self):
        board = self.board()
        expired, blocked_later, unsent = self.cards(3)
        self.give(expired, board.doors[0], to="2030-12-31")
        self.give(blocked_later, board.doors[0], "Night")
        self.server.wait_in_step()
        board.unplug()
        self.give(unsent, board.doors[0])
        self.clock.advance(5)
        for number in (expired, blocked_later, unsent):
            self.assertFalse(board.swipe(number)["granted"])
        self.clock.advance(100)
        self.server.post(f"/cards/{blocked_later}/block")
        board.plug()
        causes = [self.server.wait_for_event(kind="denied", card=number)["cause"]
                  for number in (expired, blocked_later, unsent)]
        self.assertEqual(causes, ["expired", None, "board_behind"])

    def test_a_remote_opening_names_who_gave_it_and_no_other_does(self):
        self.server.post("/operators", {"name": "guard1", "role": "guard", "password": None})
        guard = web.Client(self.server)
        guard.log_in(link=self.server.post("/operators/guard1/link")["link"])
        for board in (self.board(), self.join(self.sim.add("door", serial=223000002))):
            door = board.doors[1]
            board.clock(time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(self.clock.now() - 30)))
            harness.wait_for(lambda b=board: self.server.get(b.path)["state"]["clock_drift"] < -20)
            self.assertEqual(guard.status("POST", f"/doors/{door}/open"), 200)
            self.server.post(f"/doors/{door}/open")
            harness.run("door", "open", "--link", board.link, "--serial", board.serial, "--door", 2)

            def openers(door=door):
                events = self.server.events(door=door, kind="remote_open")
                return len(events) == 3 and [(event["detail"] or {}).get("by") for event in events]
            self.assertEqual(harness.wait_for(openers), ["guard1", "local", None])

    def test_a_forced_door_is_a_problem_until_it_is_acknowledged_which_its_event_then_shows(self):
        board = self.board()
        self.server.patch(board.path + "/options", {"alarms": ["forced"], "record_alarms": True})
        self.server.wait_in_step()
        board.close(2)
        board.open(2)
        event = self.server.wait_for_event(kind="forced", door=board.doors[1])
        board.close(2)
        self.assertEqual((event["alarm"], event["acknowledged_by"]), (True, None))
        self.assertEqual([(door["name"], door["alarms"])
                          for door in self.server.items("/doors", problems=1)],
                         [(board.doors[1], ["forced"])])
        alarm = self.server.post(f"/alarms/{event['id']}/acknowledge", {"note": "A delivery"})
        [event] = self.server.events(kind="forced", door=board.doors[1])
        self.assertEqual((event["acknowledged_by"], event["acknowledged_at"], event["note"]),
                         ("local", alarm["acknowledged_at"], "A delivery"))
        harness.wait_for(lambda: not self.server.items("/doors", problems=1))

    def test_events_are_found_by_any_form_of_a_card_that_nobody_owns(self):
        narrow = self.board()
        wide = self.join(self.new_board("v80", card_bits=32), card_bits=32)
        narrow.swipe("0xFE26F1")
        wide.swipe("0x0AFE26F1")
        wide.swipe("0x0BFE26F1")
        narrow.swipe("0xFE26F2")
        short, long, twin = "25409969", "0184428273", "0201205489"
        for number in (short, long, twin):
            self.server.wait_for_event(card=number)

        def found(text):
            return {event["card"] for event in self.server.events(any_card=text)}
        for text in ("25409969", "254,09969", "254-09969", " 254 9969", "0016656113", "16656113",
                     "0xFE26F1", "fe26f1", "２５４，０９９６９"):
            self.assertEqual(found(text), {short, long, twin}, text)
        for text in (long, "184428273", "0AFE26F1", "F1:26:FE:0A", "0a fe 26 f1"):
            self.assertEqual(found(text), {short, long}, text)
        at_one_door = self.server.events(any_card=short, order="newest", door=wide.doors[0])
        self.assertEqual(len(at_one_door), 2)
        self.assertIn("not a card number",
                      self.server.refusal("GET", "/events?any_card=nobody")["message"])

    def test_doors_are_put_in_an_area_and_given_to_a_group_many_at_once(self):
        first, second = self.board(), self.board()
        north = [*first.doors, second.doors[0]]
        self.server.cli("doors", "set-area", "--area", "North", "--doors", north[0],
                        "--doors", north[1])
        third = self.server.patch(f"/doors/{north[2]}", {"area": "NORTH"})
        self.assertEqual(third["area"], "North")
        error = self.server.refusal("POST", "/doors/area", {"area": "X", "doors": [north[0], "No"]})
        self.assertEqual(error["status"], 404)
        self.assertEqual(self.server.items("/areas"), [{"name": "North", "doors": north}])
        self.assertEqual([door["name"] for door in self.server.items("/doors", q="ort")], north)

        self.server.post("/doors/area", {"area": "South", "doors": second.doors[1:]})
        error = self.server.refusal("POST", "/areas/North/rename", {"name": "south"})
        self.assertEqual(error["status"], 409)
        self.server.post("/areas/north/rename", {"name": "Depot"})
        self.assertEqual(len(self.server.items("/doors", area="depot")), 3)
        self.server.cli("doors", "set-area", "--area", "", "--doors", second.doors[1])
        self.assertIsNone(self.server.get(f"/doors/{second.doors[1]}")["area"])

        self.server.post("/groups", {"name": "Packers", "doors": [{"door": second.doors[1]}]})
        self.server.cli("groups", "set-doors", "Packers", "--areas", "Depot", "--schedule", "Day")
        path = "/groups/Packers/doors"
        group = self.server.post(path, {"doors": north[:1], "remove": True})
        self.assertEqual({right["door"]: right["schedule"] for right in group["doors"]},
                         {north[1]: "Day", north[2]: "Day", second.doors[1]: "Always"})
        self.assertEqual(self.server.refusal("POST", path, {"areas": ["North"]})["status"], 404)

    def test_a_door_lists_who_opens_it_and_why_in_pages_and_as_a_file(self):
        board = self.board()
        door, (both, night, expired, other, *crowd) = board.doors[0], self.cards(254)
        self.server.post("/groups", {"name": "Days", "doors": [{"door": door, "schedule": "Day"}]})
        self.give(both, door, "Night", "Sample A", groups=["Days"])
        self.give(night, door, "Night", "Sample B")
        self.give(expired, door, name="Sample C", to="2030-12-31")
        self.give(other, board.doors[1], name="Sample D")
        path = f"/doors/{door}/access"

        def rows(**query):
            return [(row["name"], row["through"], row["schedule"], row["reason"])
                    for row in self.server.items(path, **query)]
        current = [("Sample A", "card", "Night", "outside_schedule"),
                   ("Sample A", "group", "Day", "allowed"),
                   ("Sample B", "card", "Night", "outside_schedule")]
        self.assertEqual(rows(limit=1), current)
        self.assertEqual(rows(show="all"), [*current, ("Sample C", "card", "Always", "expired")])
        self.assertEqual(rows(show="opening", time="2031-03-03T22:30"),
                         [(name, "card", "Night", "allowed") for name in ("Sample A", "Sample B")])
        self.assertEqual((rows(q="ple b"), rows(q=night)), (current[2:], current[2:]))
        line = self.server.cli("doors", "who", door, "--show", "opening", "--json").stdout
        self.assertEqual(json.loads(line)["hours"], "mon,tue,wed,thu,fri 08:00-18:00")

        self.server.post("/departments", {"name": "Stores", "groups": ["Days"]})
        person = f"/people/{self.server.get('/cards/' + other)['person']}"
        self.server.patch(person, {"department": "Stores"})
        self.assertEqual(rows(q=other), [("Sample D", "department", "Day", "allowed")])
        self.server.patch(person, LEFT)
        [row] = self.server.items(path, q=other, show="all")
        self.assertEqual((rows(q=other), row["reason"], row["to"]),
                         ([], "holder_left", "2031-03-02"))

        names = ["Sample 2", "Sample 10", "安娜", "张三"]
        for name, number in zip(reversed(names), self.cards(4)):
            self.give(number, board.doors[1], name=name)
        by_name = self.server.items(f"/doors/{board.doors[1]}/access", limit=1)
        self.assertEqual([row["name"] for row in by_name], names)

        self.enrol(crowd, [door])
        _, sheet = self.server.request("GET", path + "?format=csv&show=opening")
        exported = [row["card"] for row in csv.DictReader(io.StringIO(sheet.decode("utf-8-sig")))]
        self.assertEqual(sorted(exported), [both, *crowd])
        paged = self.server.items(path, show="opening", limit=99)
        self.assertEqual([row["card"] for row in paged], exported)

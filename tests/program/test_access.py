"""People, cards, groups, schedules and visitors, as far as the boards' own decisions."""

import datetime
import json

from door_site import DoorSiteTest, MONDAY, WEEKDAYS, card, held

OFFICE = {"days": WEEKDAYS, "start": "08:00", "end": "18:00"}


class PeopleTest(DoorSiteTest):
    def names(self, **query):
        return [person["name"] for person in self.server.items("/people", **query)]

    def test_a_search_finds_a_card_by_any_spelling(self):
        self.server.post("/people", {"name": "Sample 张三", "key": "E-17", "cards": ["021,15890"]})
        for text in ("2115890", "021,15890", "0001392146", "1392146", "0x153E12", "153e12", "张三",
                     "sample 张", "E-17"):
            with self.subTest(text):
                self.assertEqual(self.names(q=text), ["Sample 张三"])
                self.assertEqual([c["card"] for c in self.server.items("/cards", q=text)],
                                 ["2115890"])
        self.server.post("/people", {"name": "ÉCHANTILLON Пример 7"})
        self.assertEqual(self.names(q="échantillon пРИМЕР ７"), ["ÉCHANTILLON Пример 7"])
        self.assertEqual(self.names(q="%"), [])
        self.assertIn("already belongs to 'Sample 张三'",
                      self.server.refusal("POST", "/cards", {"card": "0x153E12"})["message"])
        self.assertIn("could not tell",
                      self.server.refusal("POST", "/cards", {"card": "0x01153E12"})["message"])

    def test_people_come_in_pages_by_name_within_a_department(self):
        for name in ("Sample b", "Sample C", "Sample a", "Sample b"):
            self.server.post("/people", {"name": name, "department": "Stores"})
        self.server.patch("/departments/stores", {"name": "Depot"})
        [entry] = [e for e in self.server.items("/audit") if "departments" in e["action"]]
        self.assertEqual((entry["before"]["name"], entry["after"]["name"]), ("Stores", "Depot"))
        self.assertEqual(self.names(department="Depot", limit=1),
                         ["Sample a", "Sample b", "Sample b", "Sample C"])

    def test_a_replacement_card_takes_over_and_no_pin_is_shown(self):
        board, (old, second, new) = self.board(), self.cards(3)
        person = self.server.post("/people", {"name": "Sample Person 01", "cards": [old],
                                              "pin": "918273", "to": "2031-12-31"})
        self.server.put(f"/cards/{old}/doors/{board.doors[0]}")
        self.server.post("/cards", {"card": second, "person": person["id"]})
        replacement = self.server.post(f"/cards/{old}/replace", {"with": new})
        self.server.wait_in_step()
        self.assertEqual((replacement["to"], replacement["has_pin"]), ("2031-12-31", True))
        self.assertEqual(held(board), {(second, 1), (new, 1)})
        self.assertEqual(self.server.get("/cards/" + old)["replaced_by"], new)
        shown = [self.server.items(path) for path in ("/people", "/cards", "/audit")]
        self.assertNotIn("918273", json.dumps(shown) + self.server.log())
        self.server.delete(f"/people/{person['id']}")
        self.server.wait_in_step()
        self.assertEqual(held(board), set())

    def test_a_visitors_pass_stops_at_its_minute_and_frees_its_card(self):
        board, [number] = self.board("v80"), self.cards(1)
        visit = {"name": "Sample Visitor", "card": number, "doors": [{"door": board.doors[0]}]}
        self.server.post("/visitors", {**visit, "until": "2031-03-03T11:30"})
        self.server.wait_in_step()
        for at, granted in (("03T11:29:59", True), ("03T11:30:00", False), ("04T09:00:00", False)):
            self.assertEqual(board.judge(number, time="2031-03-" + at)["granted"], granted)
        later = {**visit, "until": "2031-03-04T00:00"}
        self.assertEqual(self.server.refusal("POST", "/visitors", later)["status"], 409)
        self.clock.advance(3 * 3600)
        self.assertEqual(self.server.post("/visitors", later)["to"], "2031-03-03")
        self.server.delete("/visitors/" + number)
        self.assertEqual(self.server.items("/visitors"), [])

    def test_explain_gives_the_reason(self):
        board, (number, stranger) = self.board(), self.cards(2)
        self.server.cli("schedules", "add", "--name", "Office", "--periods", json.dumps(OFFICE))
        self.server.cli("groups", "add", "--name", "Staff")
        self.server.cli("groups", "allow", "Staff", board.doors[0], "--schedule", "Office")
        self.server.cli("holidays", "add", "--name", "Fair", "--from", "2031-03-12")
        self.server.cli("cards", "add", "--card", number, "--groups", "Staff",
                        "--from", "2031-03-10", "--to", "2031-03-20")
        for day, reason in (("07", "not_yet_valid"), ("11", "allowed"), ("12", "holiday"),
                            ("15", "outside_schedule"), ("21", "expired")):
            answer = self.explain(number, board.doors[0], time=f"2031-03-{day}T10:00")
            self.assertEqual((answer["reason"], answer["opens"]), (reason, reason == "allowed"))
        self.assertEqual(answer["paths"], [{"group": "Staff", "by_department": False,
                                            "schedule": "Office", "open": True}])
        self.assertEqual(self.explain(number, board.doors[1], time="2031-03-11")["reason"],
                         "no_access")
        self.assertEqual(self.explain(stranger, board.doors[0])["reason"], "unknown_card")
        self.assertIn("in use", self.server.refusal("DELETE", "/schedules/Office")["message"])

    def test_bad_input_is_refused_with_its_cause(self):
        def schedule(**period):
            return "/schedules", {"name": "Bad", "periods": [{**OFFICE, **period}]}

        for (path, body), cause in (
                (schedule(end="25:00"), "not a time of day"),
                (schedule(end="08:00"), "cannot end when it starts"),
                (("/schedules", {"name": "7"}), "cannot be a number"),
                *((("/schedules", {"name": word}), "as yes or no")
                  for word in ("Y", "no", "是", "Ｎ", "1.0", "-")),
                (("/people", {"name": "Bad", "pin": "1234567"}), "six digits"),
                (("/people", {"name": "Bad", "groups": ["Nobody"]}), "no access group 'Nobody'"),
                (("/people", {"name": "Bad", "cards": ["7"]}), "7"),
                (("/people", {"name": "Bad", "from": "2031-02-02", "to": "2031-02-01"}), "before"),
                (("/groups", {"name": "Bad", "doors": [{"door": "Nowhere"}]}), "no door named"),
                (("/visitors", {"name": "Bad", "card": "1000", "until": "2020-01-01"}), "run out"),
                (("/cards/1001/block", None), "no card 1001")):
            with self.subTest(cause):
                self.assertIn(cause, self.server.refusal("POST", path, body)["message"])
        self.assertEqual(self.names(q="Bad"), [])

    def test_a_group_that_a_board_could_not_hold_is_refused_whole(self):
        board, other = self.board(), self.board()  # With two, the cards are counted by a sample.
        cards = [card(200000 + i) for i in range(7502)]
        board.power(False)
        self.server.patch(board.path, {"doors": [*board.doors, "Attic", "Cellar"]})
        self.server.post("/groups", {"name": "Throng"})
        rows = [f"{number},Throng," + "NY"[number == cards[0]] for number in cards]
        self.server.post("/roster", "\n".join(["Card,Groups,Attic", *rows]).encode())
        self.server.post(f"/cards/{cards[1]}/block")
        doors = {"doors": [{"door": door}
                           for door in (*board.doors, "Attic", "Cellar", other.doors[0])]}
        self.assertIn("30004 permissions",
                      self.server.refusal("PATCH", "/groups/Throng", doors)["message"])
        self.assertEqual(self.server.get("/groups/Throng")["doors"], [])

    def test_a_change_past_a_boards_limits_is_refused_whole(self):
        board = self.board()
        board.power(False)
        self.server.patch(board.path, {"doors": [*board.doors, "Third", "Fourth"]})
        self.enrol([card(100000 + i) for i in range(7500)], [*board.doors, "Third", "Fourth"])
        extra = {"card": card(99999), "doors": [{"door": "Third"}]}
        self.assertRegex(self.server.refusal("POST", "/cards", extra)["message"],
                         f"^b{board.serial}: .* 30001 permissions")
        self.assertEqual(self.server.items("/cards", q=card(99999)), [])

        days = [str(MONDAY.date() + datetime.timedelta(2 * i)) for i in range(255)]
        self.server.post("/schedules", {"name": "Many", "periods": [
            {"days": WEEKDAYS + ["sat", "sun"], "start": "00:00", "from": day, "to": day,
             "end": f"{1 + i // 60}:{i % 60:02}"} for i, day in enumerate(days)]})
        refusal = self.server.refusal("PUT", f"/cards/{card(100000)}/doors/Third",
                                      {"schedule": "Many"})
        self.assertIn("254 time profiles", refusal["message"])

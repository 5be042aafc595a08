"""People join, leave and come back, and their history stays."""

import datetime

import harness
from door_site import DoorSiteTest, held


class LeaversTest(DoorSiteTest):
    def day(self, offset=0):
        moment = self.clock.now() + offset * 86400
        return str(datetime.datetime.fromtimestamp(moment, datetime.timezone.utc).date())

    def hire(self, board=None, **details):
        [number] = self.cards(1)
        person = self.server.post("/people", {"name": f"Sample {number}", "key": f"K{number}",
                                              "cards": [number], **details})
        if board:
            self.server.put(f"/cards/{number}/doors/{board.doors[0]}")
        return person, f"/people/{person['id']}", number

    def ids(self, **query):
        return [person["id"] for person in self.server.items("/people", **query)]

    def test_boards_stop_a_leavers_card_by_themselves(self):
        for board in (self.board(), self.board("v80")):
            _, path, number = self.hire(board, to=self.day(300))
            self.assertEqual(self.server.patch(path, {"last_day": self.day(5)})["status"],
                             "leaving")
            self.server.patch("/cards/" + number, {"to": self.day(600)})
            self.server.wait_in_step()
            for at, reason in ((self.day(5) + "T23:59:00", "allowed"),
                               (self.day(6) + "T00:00:00", "holder_left")):
                self.assertEqual((self.explain(number, board.doors[0], time=at)["reason"],
                                  board.judge(number, time=at)["granted"]),
                                 (reason, reason == "allowed"))
            self.server.patch(path, {"last_day": None})
            self.server.wait_in_step()
            self.assertTrue(board.judge(number, time=self.day(500) + "T12:00:00")["granted"])

    def test_a_card_that_starts_after_the_last_day_never_reaches_a_board(self):
        board = self.board()
        self.hire(board, last_day=self.day(2), **{"from": self.day(9)})
        self.server.wait_in_step()
        self.assertEqual(held(board), set())

    def test_a_leaver_is_listed_apart_and_can_rejoin(self):
        board = self.board()
        person, path, number = self.hire(board, joined=self.day(-50))
        self.assertIn("has not left", self.server.refusal("POST", path + "/rejoin", {})["message"])
        self.assertEqual(self.server.refusal("PATCH", path, {"last_day": self.day(-51)})["field"],
                         "last_day")
        [card] = self.server.patch(path, {"last_day": self.day(-10)})["card_details"]
        self.assertEqual((card["status"], card["holder_left"]), ("expired", True))
        self.assertEqual([self.ids(q=number, status=status) for status in ("current", "left")],
                         [[], [person["id"]]])
        self.assertIn("has left", self.server.refusal(
            "POST", "/cards", {"card": self.cards(1)[0], "person": person["id"]})["message"])

        self.server.cli("people", "rejoin", str(person["id"]), "--day", self.day(-2))
        back = self.server.get(path)
        self.assertEqual((back["status"], back["joined"]), ("current", self.day(-50)))
        self.server.wait_in_step()
        self.assertTrue(board.judge(number)["granted"])
        self.assertEqual(self.server.refusal("PATCH", path, {"last_day": self.day(-5)})["field"],
                         "last_day")

    def test_removing_keeps_the_history_and_frees_the_id(self):
        board = self.board()
        person, path, number = self.hire(board)
        self.server.wait_in_step()
        mark = self.server.last_event_id()
        board.swipe(number)
        self.server.wait_for_event(mark, kind="granted")
        self.server.delete(path)
        gone = self.server.get(path)
        self.assertEqual((gone["status"], gone["last_day"], gone["cards"]),
                         ("left", self.day(), []))
        self.assertEqual(self.ids(q=person["key"]), [])
        self.assertEqual(len(self.server.events(person=person["id"])), 1)
        self.assertIn("rejoin", self.server.refusal("PATCH", path, {"last_day": None})["message"])

        again = {"name": person["name"], "key": person["key"]}
        self.assertEqual(self.server.post("/people", again)["id"], person["id"])
        self.server.delete(path)
        self.assertNotEqual(self.server.post("/people", {**again, "name": "Sample Other"})["id"],
                            person["id"])
        self.assertEqual(self.server.refusal("POST", path + "/rejoin", {})["field"], "key")

    def test_a_swipe_that_is_collected_after_a_removal_is_still_theirs(self):
        board = self.board()
        person, path, number = self.hire(board)
        self.server.wait_in_step()
        self.server.stop()
        board.swipe(number)
        board.power("off")
        self.server.start()
        self.server.delete(path)
        board.power("on")
        self.assertEqual(self.server.wait_for_event(kind="granted", card=number)["person_id"],
                         person["id"])

    def test_a_leavers_card_goes_to_the_next_person_without_their_rights(self):
        board = self.board()
        _, path, number = self.hire(board, pin="1234", **{"from": self.day(-400)})
        newcomer = {"name": "Sample Newcomer", "cards": [number]}
        self.assertEqual(self.server.refusal("POST", "/people", newcomer)["status"], 409)
        self.server.patch(path, {"last_day": self.day(-1)})
        self.server.post(f"/cards/{number}/block", {"reason": "lost"})
        self.assertEqual(self.server.refusal("POST", "/people", newcomer)["status"], 409)
        self.server.post(f"/cards/{number}/block", {"reason": "returned"})
        self.assertEqual(self.server.post("/people", newcomer)["joined"], self.day())
        card = self.server.get("/cards/" + number)
        self.assertEqual((card["status"], card["has_pin"], card["doors"]), ("valid", False, []))
        self.assertEqual(self.server.get(path)["joined"], self.day(-400))

    def test_the_joining_day_outlasts_renewals_and_old_events(self):
        _, path, number = self.hire(**{"from": self.day(-30)})
        self.server.patch("/cards/" + number, {"from": self.day(1)})
        heir = self.server.post("/people", {"name": "Sample Heir"})
        self.server.patch("/cards/" + number, {"from": self.day(-20)})
        self.server.patch("/cards/" + number, {"person": heir["id"]})
        self.assertEqual([self.server.get(it)["joined"] for it in (path, f"/people/{heir['id']}")],
                         [self.day(-30), self.day()])

        board, [number] = self.new_board(), self.cards(1)
        board.swipe(number)
        self.clock.advance(3 * 86400)
        person = self.server.post("/people", {"name": "Sample Early", "cards": [number]})
        path = f"/people/{person['id']}"
        self.join(board)
        self.server.wait_for_event(card=number)
        self.assertEqual(self.server.get(path)["joined"], self.day(-3))
        self.server.put("/retention", {"days": 2})
        harness.wait_for(lambda: not self.server.events(person=person["id"]))
        self.assertEqual(self.server.get(path)["joined"], self.day(-3))

    def test_a_stopped_card_has_a_reason_until_it_works_again(self):
        _, _, number = self.hire()
        path = "/cards/" + number
        self.assertIsNone(self.server.post(path + "/block")["block_reason"])
        self.server.cli("cards", "block", number, "--reason", "suspended")
        self.assertEqual(self.server.post(path + "/block")["block_reason"], "suspended")
        self.assertIsNone(self.server.post(path + "/unblock")["block_reason"])
        self.server.post(path + "/replace", {"with": self.cards(1)[0], "reason": "damaged"})
        self.assertEqual(self.server.get(path)["block_reason"], "damaged")


class RosterLeaversTest(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup)

    def replace(self, *rows):
        return self.server.post("/roster?replace=1", "\n".join(rows).encode())

    def holder(self, card):
        return self.server.get("/cards/" + card)["person"]

    def test_replacing_makes_leavers_who_come_back_as_themselves(self):
        for header, stays, goes in (("Card,Name,ID", "1001,Sample A,A", "1002,Sample B,B"),
                                    ("Card,Name", "1001,Sample A", "1003,Sample C")):
            self.replace(header, stays, goes)
            leaver = self.holder(goes[:4])
            self.assertEqual(self.replace(header, stays)["leavers"], 1)
            self.assertEqual(self.server.get(f"/people/{leaver}")["status"], "left")
            self.replace(header, stays, goes)
            self.assertEqual(self.holder(goes[:4]), leaver)
            self.assertEqual(self.server.get(f"/people/{leaver}")["status"], "current")

    def test_a_file_neither_revives_nor_renames_a_leaver(self):
        self.replace("Card,Name,PIN", "2001,Sample D,1234")
        path = f"/people/{self.holder('2001')}"
        self.server.patch(path, {"last_day": "2020-01-01"})
        self.assertIn("has left", self.replace("Card,Name", "2001,Sample D")["warnings"][0])
        self.assertNotIn(b"Sample D", self.server.get("/roster"))
        self.replace("Card,Name", "2001,Sample E")
        card, leaver = self.server.get("/cards/2001"), self.server.get(path)
        self.assertEqual((card["name"], card["status"], card["has_pin"]),
                         ("Sample E", "valid", False))
        self.assertEqual((leaver["name"], leaver["status"]), ("Sample D", "left"))

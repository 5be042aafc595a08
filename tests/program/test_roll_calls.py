"""Roll-calls: who is on one, who shares one, and what becomes of a mark that arrives late."""

import concurrent.futures

import door_site
import harness
from harness import wait_for


class RollCalls(door_site.DoorSiteTest):
    def staff(self, board, *departments):
        """A person in each, who has come in. Returns their ids and cards."""
        cards = self.cards(len(departments))
        rows = [f"{card},Sample {card},{department},Y,Y"
                for card, department in zip(cards, departments)]
        heading = "Card,Name,Department," + ",".join(board.doors)
        self.server.post("/roster", "\n".join([heading, *rows]).encode())
        self.server.put("/reports/doors/" + board.doors[1], {"counts_as": "out"})
        self.server.wait_in_step()
        return [self.swipe(board, card, 1) for card in cards], cards

    def swipe(self, board, card, reader):
        after = self.server.last_event_id()
        board.swipe(card, reader)
        return self.server.wait_for_event(after, kind="granted", card=card)["person_id"]

    def start(self, **options):
        call = self.server.post("/roll-calls", options)
        call["path"] = f"/roll-calls/{call['id']}"
        self.addCleanup(self.server.post, call["path"] + "/end")
        return call

    def fire(self, board):
        after = self.server.last_event_id()
        board.fire(True)
        self.server.wait_for_event(after, kind="fire")

    def people(self, call, ids, **query):
        return [person for person in self.server.get(call["path"] + "/people", **query)["items"]
                if person["person_id"] in ids]

    def test_it_is_frozen_and_by_department_and_two_guards_share_it(self):
        board = self.board("v80")
        ids, cards = self.staff(board, "Stores", "Admin", "Stores", "Admin")
        self.swipe(board, cards[3], 2)
        with concurrent.futures.ThreadPoolExecutor() as pool:
            calls = list(pool.map(lambda _: self.start(), range(4)))
        self.assertEqual(len({call["id"] for call in calls}), 1)
        self.assertEqual(sorted(call["joined"] for call in calls), [False, True, True, True])
        self.assertEqual(calls[0]["boards"], [])

        self.swipe(board, cards[0], 2)
        self.swipe(board, cards[3], 1)
        self.server.patch(f"/people/{ids[1]}", {"department": "Stores"})
        self.assertEqual([(person["person_id"], person["department"], person["door"])
                          for person in self.people(calls[0], ids)],
                         [(ids[1], "Admin", board.doors[0]), (ids[0], "Stores", board.doors[0]),
                          (ids[2], "Stores", board.doors[0])])
        self.server.cli("roll-calls", "mark", calls[0]["id"], "--people", ids[1])
        listed = harness.run_json("roll-calls", "people", calls[0]["id"], "--since", 0,
                                  "--data", self.server.data)
        self.assertEqual([(row["person_id"], row["safe"]) for row in listed], [(ids[1], True)])

    def test_an_erased_person_stays_on_it_with_no_name_or_phone(self):
        [person], [card] = self.staff(self.board("v80"), "Stores")
        self.server.patch(f"/people/{person}", {"phone": "010 5550 0100"})
        call = self.start()
        self.assertEqual(self.people(call, [person])[0]["phone"], "010 5550 0100")
        self.server.post(f"/people/{person}/erase")
        [listed] = self.people(call, [person])
        self.assertNotRegex(str(listed), f"{card}|5550")

    def test_a_late_mark_undoes_nothing_that_was_said_since(self):
        ids, _ = self.staff(self.board("v80"), "Stores", "Stores")
        call = self.start()

        def mark(phone, version, safe, people=ids[:1]):
            body = {"people": people, "safe": safe, "version": version, "from": phone}
            return self.server.post(call["path"] + "/marks", body)

        def safe():
            return [person["safe"] for person in self.people(call, ids)]

        mark("a", 0, True)
        self.assertEqual((mark("a", 0, False)["overtaken"], safe()), ([], [False, False]))
        version = mark("a", 0, True)["version"]
        mark("b", version, False)
        self.assertEqual((mark("a", 0, True, ids)["overtaken"], safe()), (ids[:1], [False, True]))
        error = self.server.refusal("POST", call["path"] + "/marks", {"people": [ids[0], 999999]})
        self.assertEqual((error["field"], safe()), ("people", [False, True]))

        self.server.post(call["path"] + "/end")
        mark("a", 99, True)
        self.assertEqual(safe(), [True, True])

    def test_a_forgotten_drill_does_not_stand_in_for_a_fire(self):
        board = self.board("v80")
        self.server.patch(board.path + "/options", {"alarms": ["fire"]})
        ids, _ = self.staff(board, "Stores")
        drill = self.start()
        self.server.post(drill["path"] + "/marks", {"people": ids})
        self.clock.advance(20 * 60)
        self.assertEqual(self.start()["id"], drill["id"])
        self.server.post(drill["path"] + "/marks", {"people": ids})
        self.fire(board)
        self.server.post(drill["path"] + "/marks", {"people": ids})
        self.assertTrue(self.server.get(drill["path"] + "/people")["outdated"])
        real = self.start()
        self.assertEqual((drill["fire"], real["fire"], real["joined"]), (False, True, False))
        self.assertFalse(self.people(real, ids)[0]["safe"])
        self.assertTrue(self.server.get(drill["path"] + "/people")["ended"])
        self.clock.advance(20 * 60)
        self.assertEqual(self.start()["id"], real["id"])
        self.clock.advance(4 * 3600)
        later = self.start(hours=1)
        self.assertEqual((later["joined"], later["people"]), (False, 0))
        self.assertGreater(later["left_out"], 0)

    def test_boards_that_raise_one_fire_share_a_list_and_a_later_alarm_has_its_own(self):
        boards = [self.board("v80") for _ in range(3)]
        for board in boards:
            self.server.patch(board.path + "/options", {"alarms": ["fire"]})
        ids, _ = self.staff(boards[0], "Stores")
        self.fire(boards[0])
        first = self.start()
        self.server.post(first["path"] + "/marks", {"people": ids})
        self.fire(boards[1])
        self.assertEqual(self.start()["id"], first["id"])
        self.clock.advance(120)
        self.fire(boards[2])
        self.assertFalse(self.people(self.start(), ids)[0]["safe"])

    def test_it_warns_of_each_board_that_is_offline_behind_or_wrong_about_the_time(self):
        dead, wrong, slow = self.board("v80"), self.board("v80"), self.board("classic", link="pty")
        _, [card] = self.staff(wrong, "Stores")
        with harness.frozen(self.server.process):
            wrong.clock("2031-12-01T09:00:00")
            wrong.swipe(card, 1)
        self.server.wait_for_event(kind="granted", card=card, doubtful_time=True)
        dead.power(False)
        self.server.wait_for_event(kind="offline", device=f"b{dead.serial}")
        slow.fill(100000)
        wait_for(lambda: self.server.get(slow.path)["state"]["records"] >= 100000)
        boards = self.start()["boards"]
        self.assertEqual(
            [(board["doors"], board["offline"], board["unread"] > 0, board["doubtful"])
             for board in boards],
            [(dead.doors, True, False, 0), (wrong.doors, False, False, 1),
             (slow.doors, False, True, 0)])
        self.assertIsNotNone(boards[0]["last_seen"])
